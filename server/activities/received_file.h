/* Storing a file that a user has sent. */
#ifndef SERVER_ACTIVITIES_RECEIVED_FILE_H
#define SERVER_ACTIVITIES_RECEIVED_FILE_H

#include "interp/program_reader.h"
#include "server/activities/xmodem.h"
#include "server/session/file_job.h"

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

    size_t text_length; /* less any padding, which received_file_examine finds */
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

/* The steps of those two, for a job that comes by its file in some other way. */

/* On the store's thread, once job->file is the file that would be replaced, or its place. What was
 * sent away and comes back is still of its own kind and dialect. */
void received_file_inherit(Destination *destination, const FileJob *job);

/* Settles the destination's type, and reads a program in the dialect that suits it. This is slow,
 * so it is for job_compute. False if it is a program that cannot be read. */
bool received_file_examine(Destination *destination, const CountedBuffer *file,
                           ProgramText *program);

/* On the store's thread: stores it under the destination's name, as it was found to be. */
StoreStatus received_file_put(Database *database, FileJob *job, const Destination *destination,
                              const CountedBuffer *file, const ProgramText *program);

#endif
