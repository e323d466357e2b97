/* Accounts, files and workspaces, in one SQLite file.
 *
 * The functions that take a Database wait for the disk. In a running program they are called only
 * from a Job, on the store's own thread, where each job is all or nothing. */
#ifndef STORAGE_STORAGE_H
#define STORAGE_STORAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <uv.h>

typedef struct Database Database;

typedef enum {
    STORE_OK,
    STORE_MISSING,
    STORE_EXISTS,
    STORE_IN_USE,
    STORE_OVER_QUOTA,
    STORE_TOO_MANY, /* files for one owner */
    STORE_REFUSED,  /* for a job's own reasons */
    STORE_FAILED,   /* see database_error */
} StoreStatus;

/* Passes on any status but STORE_OK. */
#define STORE_TRY(call)                          \
    do {                                         \
        const StoreStatus tried_status = (call); \
        if (tried_status != STORE_OK)            \
            return tried_status;                 \
    } while (0)

enum {
    STORE_WHY_MAX = 400,
    STORED_NAME_MAX = 32,
    STORED_PAGE_SIZE = 4096,
    FILES_PER_OWNER = 1000,
    PASSWORD_HASH_SIZE = 128,
};

#define DATABASE_NAME "tsbasic.db"

/* The database. */

/* Opens the one in `folder`, making it if `may_create`, and brings its schema up to date. With no
 * folder it is in memory. One that is damaged, newer or not ours is refused untouched: the result
 * is NULL, with the cause. */
Database *database_open(const char *folder, bool may_create, char why[STORE_WHY_MAX]);
void database_close(Database *database);

/* The cause of the last STORE_FAILED. */
const char *database_error(const Database *database);

/* These two use a connection of their own, so they run on any thread and hold nobody up. */

/* Writes a consistent copy to a new file. */
bool database_backup(const char *folder, const char *path, char why[STORE_WHY_MAX]);

/* Reports each thing that is wrong, and returns how many there were. */
size_t database_check(const char *folder, void (*report)(void *context, const char *problem),
                      void *context);

/* The operator's choices that are kept with the data. An option that is not set reads as empty. */
StoreStatus option_get(Database *database, const char *name, char *value, size_t size);
StoreStatus option_set(Database *database, const char *name, const char *value);

/* The store's thread. */

typedef struct Store Store;
typedef struct Job Job;

struct Job {
    bool writes;

    /* On the store's thread. Unless it returns STORE_OK, what it changed is undone. */
    StoreStatus (*work)(Database *database, Job *job);

    /* On the loop, once what it changed is on disk. It may free the job. */
    void (*done)(Job *job);

    StoreStatus status;
    char error[100]; /* if the status is STORE_FAILED */
    Job *next;
};

/* Takes over the database. NULL if the thread cannot start. */
Store *store_start(uv_loop_t *loop, Database *database);

/* Jobs are done in order, and those that are waiting together are committed together. */
void store_submit(Store *store, Job *job);

/* Closes the database and frees the store, as soon as no job is left. */
void store_stop(Store *store);

/* Accounts. Names ignore case. */

/* A limit that follows the settings. */
#define ACCOUNT_DEFAULT INT64_C(-1)

typedef struct {
    char name[STORED_NAME_MAX + 1];
    char password_hash[PASSWORD_HASH_SIZE]; /* empty if no password opens it */
    char dialect[STORED_NAME_MAX + 1];      /* to start in; empty for the default */
    char dialects[256];                     /* allowed, with commas between; empty for all */
    char group[STORED_NAME_MAX + 1];
    bool librarian;
    bool locked;
    int64_t disk_quota, work_area, terminals, cpu_limit;

    /* These are only read. */
    int64_t cpu_milliseconds, connect_seconds, last_seen, disk_used;
} Account;

StoreStatus account_get(Database *database, const char *name, Account *account);
StoreStatus account_add(Database *database, const Account *account);
StoreStatus account_update(Database *database, const Account *account);

/* With its files and workspaces. */
StoreStatus account_remove(Database *database, const char *name);

StoreStatus account_list(Database *database, void (*each)(void *context, const Account *account),
                         void *context);

/* Adds to what the account has used, and notes that it was seen now. */
StoreStatus account_charge(Database *database, const char *name, int64_t cpu_milliseconds,
                           int64_t connect_seconds);

/* Files. An owner is a user, "$", "*GROUP", or for a guest, a name that starts with "#". */

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 2];
    char name[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    int type;
    int64_t size;
    int64_t modified;
} StoredFile;

StoreStatus file_find(Database *database, const char *owner, const char *name, StoredFile *file);
StoreStatus file_find_id(Database *database, int64_t id, StoredFile *file);
StoreStatus file_list(Database *database, const char *owner,
                      void (*each)(void *context, const StoredFile *file), void *context);
StoreStatus file_space_used(Database *database, const char *owner, int64_t *bytes);

/* Makes or replaces a whole file, and sets its id. With no `bytes` it reads as zeros. A file that
 * is open cannot be replaced, renamed or removed. */
StoreStatus file_put(Database *database, StoredFile *file, const void *bytes, int64_t quota);

StoreStatus file_read(Database *database, const StoredFile *file, int64_t offset, void *out,
                      size_t length);
StoreStatus file_resize(Database *database, StoredFile *file, int64_t size, int64_t quota);

/* What lies past the end of the file is not kept. */
StoreStatus file_write_page(Database *database, const StoredFile *file, uint32_t number,
                            const void *bytes);

StoreStatus file_rename(Database *database, const StoredFile *file, const char *name);
StoreStatus file_remove(Database *database, const StoredFile *file);
StoreStatus file_remove_all(Database *database, const char *owner);
StoreStatus file_remove_guests(Database *database);

/* Holds: who has a file open. Any number may read it, until one claims it to write; then the
 * others' holds are void, and nobody else gets one until the writer lets go. A holder is any number
 * but 0. */

StoreStatus hold_open(Database *database, int64_t file, uint64_t holder);
StoreStatus hold_claim(Database *database, int64_t file, uint64_t holder);

/* STORE_IN_USE if the holder's hold is void. */
StoreStatus hold_check(Database *database, int64_t file, uint64_t holder);

/* Whether someone other than `holder` is writing it, in this process or another. */
bool hold_is_written(Database *database, int64_t file, uint64_t holder);

bool hold_is_open(Database *database, int64_t file);
void hold_release(Database *database, int64_t file, uint64_t holder);
void hold_release_all(Database *database, uint64_t holder);

/* Workspaces: unsaved program text, kept against a crash. */

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    char name[STORED_NAME_MAX + 1];
    char *text;
    size_t length;
} Workspace;

StoreStatus workspace_put(Database *database, const Workspace *workspace);
StoreStatus workspace_remove(Database *database, int64_t id);

/* Gives the owner's latest that is not one of `taken`. The caller frees its text. */
StoreStatus workspace_find(Database *database, const char *owner, const int64_t *taken,
                           size_t count, Workspace *workspace);

#endif
