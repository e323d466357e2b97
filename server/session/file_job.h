/* A user's view of the file store: what a name means, and what they may do with it. Every file
 * operation of a session is a FileJob, whether the interpreter or a system command asked for it. */
#ifndef SERVER_SESSION_FILE_JOB_H
#define SERVER_SESSION_FILE_JOB_H

#include "server/session/access.h"
#include "server/session/session.h"

typedef struct {
    SessionJob base;

    /* A copy of the user's rights, for the store's thread. */
    Asker asker;
    struct {
        int64_t own, usual, library;
    } quotas;
    uint64_t holder;
    const Dialect *dialect;
    time_t time;         /* for $WHOAMI */
    bool is_for_dialect; /* and not for a system command */
    bool is_unattended;  /* the session has no terminal */

    FileRequest request;
    char other_name[FILE_NAME_MAX + 1];

    /* The result. */
    FileStatus status;
    char why[2 * BASIC_WHY_MAX];
    StoredFile file;
    Access access;                    /* to that */
    int64_t quota;                    /* of its owner, after files_need */
    ProgramSource source;             /* after FILE_LOAD and FILE_OPEN */
    char role_use[FILE_NAME_MAX + 2]; /* what only the role has allowed, for the log; or empty */
    bool is_open_elsewhere;           /* after FILE_OPEN: at another of its owner's terminals */
    bool is_of_same_owner;            /* after FILE_LOAD: as the whole run that asked for it */
    bool is_old_kept;                 /* after FILE_SAVE: the file that was replaced is a version */
    char *data;                       /* `then` must free it */
    size_t length;
    CountedBuffer content; /* from files_read_content; `then` must free it or take it over */
    bool is_short_of_memory;

    /* For unsaved_program.c. */
    struct {
        enum {
            UNSAVED_UNSOUGHT,
            UNSAVED_IN_CHECKPOINT,
            UNSAVED_READ
        } stage;
        StoredFile file;
    } unsaved;
} FileJob;

#define NO_MEMORY_FOR_FILE SHORT_OF_MEMORY ". Please try again later."

FileJob files_job(Session *session, bool writes, StoreStatus (*work)(Database *database, Job *job),
                  void (*then)(Session *session, SessionJob *job));

/* Whether it could be a file's, with or without an owner. */
bool files_is_name(const char *name);

/* Reads a typed file name as the dialect would mean it, less any blanks and quotation marks around
 * it. False if it will not do. */
bool files_read_name(const Session *session, const char *text, size_t length,
                     char name[FILE_NAME_MAX + 1]);

/* The same for the next word of a command's arguments, which it moves on past. */
bool files_take_name(const Session *session, const char **arguments, char name[FILE_NAME_MAX + 1]);

/* "program", "text" or "data". */
const char *files_kind_of(int type);

/* "bas", "txt" or "dat", for its name on another system. */
const char *files_ending_of(int type);

/* The limits on the whole system's disk, as they are set at this moment. */
DiskLimits files_disk_limits(const Session *session);

/* In `then`: turns a failure of the store's into the job's status and why, and returns whether the
 * job worked. */
bool files_succeeded(FileJob *job);

/* The rest are for the store's thread. What they refuse, they have explained in the job. */

StoreStatus files_refuse(FileJob *job, FileStatus status, const char *format, ...) PRINTF_LIKE(3);

/* These, in file_names.c, set job->file and job->access. One that the user may not see is taken not
 * to be there. */

/* If there is no such file, job->file is the place for one, with an id of 0. */
StoreStatus files_look_up(Database *database, FileJob *job, const char *name);

/* For a file that must exist. */
StoreStatus files_find(Database *database, FileJob *job, const char *name);
StoreStatus files_find_id(Database *database, FileJob *job, int64_t id);

/* For a file that is to be made or replaced. It is files_look_up, and then the next two. */
StoreStatus files_place(Database *database, FileJob *job, const char *name);

/* Refuses unless the user may change job->file that much. */
StoreStatus files_need(Database *database, FileJob *job, Access needed);

/* Refuses a name that job->file may not be stored under. */
StoreStatus files_check_name(Database *database, FileJob *job);

/* Notes for the log if it is the user's role that allows that much of the file. */
void files_note_role(Database *database, FileJob *job, const StoredFile *file, Access access);

/* Gives `place` the owner that is meant by nothing, a library's sign, *GROUP or a user's name. */
StoreStatus files_find_owner_of(FileJob *job, const char *scope, StoredFile *place);

/* Reads some of job->file into job->data, with a NUL after it. */
StoreStatus files_read_part(Database *database, FileJob *job, int64_t offset, size_t length);

/* Refuses $WHOAMI. */
StoreStatus files_must_be_stored(FileJob *job);

/* As file_read_all, for job->file. */
StoreStatus files_read_all(Database *database, FileJob *job, uint64_t holder, char **bytes);

/* Has the session pay for `length` bytes of job->content, which are yet to be allocated. */
StoreStatus files_reserve_content(FileJob *job, size_t length);

/* Reads all of job->file, as it is at one moment, once the session has been given the memory. */
StoreStatus files_read_content(Database *database, FileJob *job);

/* Finds and reads the file that job->request names. */
StoreStatus files_fetch(Database *database, Job *work);

/* file_operations.c. */

/* Of the names that job->request may mean, leaves in it those that it does. */
StoreStatus files_settle_names(Database *database, FileJob *job);

/* Carries out job->request. */
StoreStatus files_serve(Database *database, Job *work);

/* The rest of FILE_LOAD, once job->file has been found. */
StoreStatus files_load(Database *database, FileJob *job);

/* These are for the file that job->request names. */
StoreStatus files_rename(Database *database, Job *work); /* to job->other_name */

/* A `number` of 0 is the newest version, and becomes that one's. */
StoreStatus files_recover(Database *database, FileJob *job, int64_t *number);

#endif
