/* A user's view of the file store: what a name means, and what they may do with it. Every file
 * operation of a session is a FileJob, whether the interpreter or a system command asked for it. */
#ifndef SERVER_SESSION_FILE_JOB_H
#define SERVER_SESSION_FILE_JOB_H

#include "server/session/session.h"

typedef struct {
    SessionJob base;

    /* A copy of the user's rights, for the store's thread. */
    char owner[STORED_NAME_MAX + 2];
    char group[STORED_NAME_MAX + 2]; /* with its star; empty for none */
    bool is_librarian;
    int64_t quota, library_quota;
    uint64_t holder;
    const Dialect *dialect;

    FileRequest request;
    char other_name[FILE_NAME_MAX + 1];

    /* The result. */
    FileStatus status;
    char why[2 * BASIC_WHY_MAX];
    StoredFile file;
    char *data; /* `then` must free it */
    size_t length;
    CountedBuffer content; /* from files_read_content; `then` must free it or take it over */
    bool is_short_of_memory;
} FileJob;

#define NO_MEMORY_FOR_FILE SHORT_OF_MEMORY ". Please try again later."

FileJob files_job(Session *session, bool writes, StoreStatus (*work)(Database *database, Job *job),
                  void (*then)(Session *session, SessionJob *job));

/* Reads a typed file name as the dialect would mean it, less any blanks and quotation marks around
 * it. False if it will not do. */
bool files_read_name(const Session *session, const char *text, size_t length,
                     char name[FILE_NAME_MAX + 1]);

/* The same for the next word of a command's arguments, which it moves on past. */
bool files_take_name(const Session *session, const char **arguments, char name[FILE_NAME_MAX + 1]);

/* "program", "text" or "data". */
const char *files_kind_of(int type);

/* The limits on the whole system's disk, as they are set at this moment. */
DiskLimits files_disk_limits(const Session *session);

/* In `then`: turns a failure of the store's into the job's status and why, and returns whether the
 * job worked. */
bool files_succeeded(FileJob *job);

/* Lets go of all the files that the session has open. */
void files_close_all(Session *session);

/* The rest are for the store's thread. What they refuse, they have explained in the job. */

StoreStatus files_refuse(FileJob *job, FileStatus status, const char *format, ...) PRINTF_LIKE(3);

/* Fills in the owner and name that the user means by `name`. */
StoreStatus files_place(FileJob *job, const char *name, StoredFile *file);

StoreStatus files_may_write(FileJob *job, const StoredFile *file);
int64_t files_quota(const FileJob *job, const StoredFile *file);

/* Finds a file that must exist, into job->file. */
StoreStatus files_find(Database *database, FileJob *job, const char *name);

/* Reads all of job->file, as it is at one moment, once the session has been given the memory. */
StoreStatus files_read_content(Database *database, FileJob *job);

/* Finds and reads the file that job->request names. */
StoreStatus files_fetch(Database *database, Job *work);

/* Carries out job->request. In file_operations.c. */
StoreStatus files_serve(Database *database, Job *work);

#endif
