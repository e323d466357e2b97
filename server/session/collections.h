/* Collections: the frozen copies of one file of each pupil in a group. These are for a FileJob's
 * work, on the store's thread. What the asker's role does not reach is taken not to be there. */
#ifndef SERVER_SESSION_COLLECTIONS_H
#define SERVER_SESSION_COLLECTIONS_H

#include "server/session/file_job.h"

enum {
    COPY_SIZE_MAX = STORE_PIECE_SIZE,
    COLLECTED_BYTES_MAX = 8 * 1024 * 1024, /* at one go */
    COLLECTED_PUPILS_MAX = 500,
    COLLECTION_REPORT_SIZE = 24 * 1024,
};

/* It starts the name of a copy, as in +HW1/ann. */
#define COPY_SIGN '+'

/* Which collections are meant. Either may be empty, for any. */
typedef struct {
    char name[STORED_NAME_MAX + 1];
    char group[STORED_NAME_MAX + 1];
} CollectionChoice;

/* False if the name is no file's, or the group, unless it is empty, is no group's. */
bool collection_choose(CollectionChoice *choice, const char *name, const char *group);

static inline const char *collection_group(const StoredFile *collection)
{
    return collection->owner + 1;
}

/* Moves `collection`, which starts zeroed, on to the next of those chosen. STORE_MISSING at the
 * end. */
StoreStatus collections_next(Database *database, const FileJob *job, const CollectionChoice *choice,
                             StoredFile *collection);

/* The same for the first, but it refuses if there is none. */
StoreStatus collections_first(Database *database, FileJob *job, const CollectionChoice *choice,
                              StoredFile *collection);

/* Finds the copy that a name such as +HW1/ann means. */
StoreStatus collections_find_copy(Database *database, const FileJob *job, const char *name,
                                  StoredFile *copy);

/* Adds to the text in job->data, which `then` must free. What is beyond COLLECTION_REPORT_SIZE is
 * left off. */
void collections_report(FileJob *job, const char *format, ...) PRINTF_LIKE(2);

/* collecting.c. Collects the chosen name from the chosen group, or else from each that the asker
 * teaches, all at one moment. The job must write. It reports in lines that end in LF. */
StoreStatus collections_make(Database *database, FileJob *job, const CollectionChoice *choice);

/* collection_archive.c. Leaves a ZIP archive of the first that is chosen in job->content, and a
 * name for it, with no ending, in job->file.name. */
StoreStatus collections_archive(Database *database, FileJob *job, const CollectionChoice *choice);

#endif
