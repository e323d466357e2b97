/* Storing a file that a user has sent. */
#ifndef SERVER_ACTIVITIES_RECEIVED_FILE_H
#define SERVER_ACTIVITIES_RECEIVED_FILE_H

#include "interp/program_reader.h"
#include "server/activities/xmodem.h"

/* The type is then that of the file that is replaced, or else goes by the contents. */
enum {
    FILE_TYPE_UNSAID = -1
};

typedef struct {
    /* What the user asked for. */
    char name[FILE_NAME_MAX + 1];
    int type;
    XmodemCheck check;

    /* What received_file_prepare finds. */
    bool replaces;
    const Dialect *dialect; /* of text or data. A program has the one that suits it */
    DialectWishes wishes;
    size_t room; /* the most bytes that it may have */
} Destination;

typedef void (*DestinationReady)(Session *session, const Destination *destination);

/* Finds out, before anything is sent, whether the file could be stored. If not it replies why, and
 * `then` is not called. */
void received_file_prepare(Session *session, const Destination *destination, DestinationReady then);

/* `report` says what was stored, or why nothing was. */
typedef void (*FileStored)(Session *session, bool is_stored, const char *report);

/* Takes over the file's bytes, and stores all of them or nothing. The session waits. */
void received_file_store(Session *session, const Destination *destination, CountedBuffer *file,
                         FileStored then);

#endif
