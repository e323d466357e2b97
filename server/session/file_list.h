/* Listing the files that a user may see, a few at a time. On the store's thread. */
#ifndef SERVER_SESSION_FILE_LIST_H
#define SERVER_SESSION_FILE_LIST_H

#include "server/session/file_job.h"

#define SCOPE_SHARED_PROGRAMS "/"

typedef struct {
    /* Empty for the user's own files, $ or * for a library's, a user's name for what they share, or
     * SCOPE_SHARED_PROGRAMS. */
    char scope[STORED_NAME_MAX + 2];
    StoredFile last; /* that has been looked at; zeroed to begin with */
    bool is_done;
} FileList;

typedef struct {
    const StoredFile *file;
    char path[FILE_NAME_MAX + 1]; /* that the user would type: GAME, $GAME or ann/GAME */
    Access access;
} ListedFile;

typedef void (*EachListed)(Database *database, void *context, const ListedFile *listed);

bool file_list_is_scope(const char *text);

/* Looks at the next `count` files, and gives `each` those of them that the user may see. */
StoreStatus file_list_more(Database *database, FileJob *job, FileList *list, int64_t count,
                           EachListed each, void *context);

/* What a program says of itself; empty for another file, or if it cannot be read. */
void file_list_summary(Database *database, const StoredFile *file,
                       char summary[ADVICE_SUMMARY_SIZE]);

#endif
