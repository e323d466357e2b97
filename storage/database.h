/* The inside of a Database, and the few calls that all its SQL goes through. */
#ifndef STORAGE_DATABASE_H
#define STORAGE_DATABASE_H

#include <sqlite3.h>

#include "storage/storage.h"

enum {
    STATEMENT_CACHE_SIZE = 200
};

/* The owner of files that nobody can see. One that a job is writing is a draft; the rest are trash.
 */
#define HIDDEN_OWNER "#"

/* The owner of the files that are versions. */
#define VERSION_OWNER "^"

/* With a user's name after it, the owner of the texts of their large workspaces. */
#define WORKSPACE_SIGN "~"

/* SQL for whether an owner is a guest, in a form that can use an index. */
#define IS_GUEST(owner) "(" owner " > '#' AND " owner " < '$')"

typedef enum {
    FILE_LOCK_READS,
    FILE_LOCK_COPIES, /* for a job; it does not keep the file from being replaced or removed */
    FILE_LOCK_WRITES,
    FILE_LOCK_UPDATES,
    FILE_LOCK_VOID,
} FileLockMode;

typedef struct {
    int64_t file;
    uint64_t holder;
    FileLockMode mode;
    bool is_visitor;    /* see file_lock_visit */
    bool is_for_blocks; /* from file_lock_update; its mode is to update or to read */
} FileLock;

typedef struct BlockLock BlockLock;
typedef struct Turn Turn;

typedef STAILQ_HEAD(Queue, Job) Queue;

static inline void queue_append(Queue *queue, Job *job)
{
    STAILQ_INSERT_TAIL(queue, job, in_queue);
}

/* NULL if it is empty. */
static inline Job *queue_take(Queue *queue)
{
    Job *job = STAILQ_FIRST(queue);
    if (job != NULL)
        STAILQ_REMOVE_HEAD(queue, in_queue);
    return job;
}

typedef struct {
    char (*names)[STORED_NAME_MAX + 2];
    size_t count, capacity;
} OwnerList;

typedef enum {
    SWEEP_DONE,
    SWEEP_DUE,
    SWEEP_LATER, /* it failed, or what is left is being written */
} SweepState;

struct Database {
    sqlite3 *connection;
    char error[100];
    bool was_locked; /* by another process, when we last tried to write */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } cache[STATEMENT_CACHE_SIZE];

    FileLock *locks; /* in order of file */
    size_t lock_count, lock_capacity;
    int lock_fd; /* a byte for each file, locked by its writer for other processes to see; or -1 */
    LIST_HEAD(, BlockLock) block_locks;
    LIST_HEAD(, Turn) turns; /* that are held or wanted */

    char *folder;         /* NULL if it is in memory */
    Job *job;             /* that is running, if any */
    int64_t guest_drafts; /* bytes set aside for files that guests are making */
    OwnerList departed;   /* guests whose files are yet to go in the trash */
    OwnerList expected;   /* see workspace_expect */
    SweepState sweep;
    bool was_sweep_due;    /* as the running job's piece began */
    int64_t unswept_pages; /* written since the last sweep */
};

/* Opens the file in `folder`, or with none, memory. The connection is to be closed even if this
 * fails. */
bool database_connect(const char *folder, int flags, sqlite3 **connection);

/* The same for any file. Beside one that `is_immutable`, no log or lock is made or looked for. */
bool database_connect_to_file(const char *path, bool is_immutable, int flags, sqlite3 **connection);

/* The same, for a reader beside the store. `folder` may be a backup. */
bool database_connect_to_read(const char *folder, sqlite3 **connection);

/* backup_reader.c. The same for a backup, which is checked, and is seen in the present format. */
bool backup_connect(const char *path, sqlite3 **connection, char why[STORE_WHY_MAX]);

/* Prepares `sql`, which must be a literal, and binds a parameter for each letter of `types`: i for
 * an int64_t, t for a string, and b for a pointer and a size_t. NULL if it cannot. */
sqlite3_stmt *database_query(Database *database, const char *sql, const char *types, ...);

/* STORE_OK if there is another row. Otherwise the statement is finished with, and the result is
 * STORE_MISSING unless it failed. `statement` may be NULL, from a query that failed. */
StoreStatus database_step(Database *database, sqlite3_stmt *statement);

/* Runs a statement to its end. */
StoreStatus database_finish(Database *database, sqlite3_stmt *statement);

#define DATABASE_RUN(database, ...) database_finish(database, database_query(database, __VA_ARGS__))

/* Begins a transaction that writes. */
StoreStatus database_begin(Database *database);

/* Runs a query for one number. */
StoreStatus database_number(Database *database, sqlite3_stmt *statement, int64_t *number);

void database_copy_text(sqlite3_stmt *statement, int column, char *out, size_t size);

/* Notes that as the cause, and returns STORE_FAILED. */
StoreStatus database_out_of_memory(Database *database);

/* owner_list.c. A name may be on a list more than once. */
StoreStatus owner_list_add(Database *database, OwnerList *list, const char *owner);
bool owner_list_has(const OwnerList *list, const char *owner);
void owner_list_remove(OwnerList *list, const char *owner);

/* file_locks.c. */

/* As file_lock_open, with FILE_LOCK_COPIES. No other process can write the file while it lasts. */
StoreStatus file_lock_to_copy(Database *database, int64_t file, uint64_t holder);

void file_lock_make_void(Database *database, int64_t file, uint64_t holder);

/* Makes void the locks of those who are reading a file that is being updated. */
void file_lock_void_readers(Database *database, int64_t file);

bool lock_file_set_range(const Database *database, int64_t first, int64_t count, short type);

/* Locks or unlocks a byte of the lock file. False if another process is in the way. */
bool lock_file_set(const Database *database, int64_t byte, short type);

/* Whether another process would be in the way of a lock of that type. */
bool lock_file_is_taken(const Database *database, int64_t first, int64_t count, short type);

/* Processes take turns to write, or one with a long run of transactions would shut the others out.
 * The first call waits briefly for any that is in the queue. */
void writers_join_queue(const Database *database);
void writers_leave_queue(const Database *database);

/* block_locks.c. The first two are for all of a holder's locks on the file. */
void blocks_yield(Database *database, int64_t file, uint64_t holder);
void blocks_release(Database *database, int64_t file, uint64_t holder);
void blocks_outdate(Database *database, int64_t file); /* as it is written in the ordinary way */
void blocks_free(Database *database);

/* turns.c. */

/* For a job that has returned STORE_QUEUED. */
void turn_enqueue(Database *database, Job *job);

/* Outside a transaction, hands on turns, and adds to `ready` the jobs that are to be run again.
 * Returns when it is next to be called, by uv_hrtime, if no job is run before that. */
uint64_t turns_attend(Database *database, Queue *ready);

void turn_end(Database *database, int64_t file, uint64_t holder);

/* Gives up a turn that the job was given, unless it has gone on to lock the file. */
void turn_end_unused(Database *database, const Job *job);
void turns_free(Database *database);

/* versions.c. */

/* Makes a version of the file, which is then gone. */
StoreStatus version_keep(Database *database, const StoredFile *file);

/* Drops versions until they fit beside the owner's files. */
StoreStatus versions_make_room(Database *database, const char *owner, int64_t quota);

/* Frees the pages of one at once. STORE_MISSING if there is none. */
StoreStatus versions_delete_oldest(Database *database, bool only_guests);

StoreStatus versions_have_expired(Database *database, int64_t *any);
StoreStatus versions_drop_expired(Database *database); /* one of them */

/* files.c. */

/* Reads the columns from `id` to `modified`, and returns how many those are. */
int file_read_row(sqlite3_stmt *row, StoredFile *file);

/* Deletes it, and keeps no version. */
StoreStatus file_discard(Database *database, const StoredFile *file);

/* Gives a hidden file the owner and name in `file`, and the sharing of `old`, which has gone. */
StoreStatus file_install(Database *database, StoredFile *file, const StoredFile *old,
                         int64_t quota);

/* Whether `file` may be stored. Gives the one that it would replace, or one with an id of 0. */
StoreStatus file_check_put(Database *database, const StoredFile *file, int64_t quota,
                           StoredFile *old);

/* Makes or replaces a file in one step. */
StoreStatus file_put_at_once(Database *database, StoredFile *file, const void *bytes,
                             int64_t quota);

/* Stores the pages from `offset` up to `end` of the file whose contents are `bytes`. */
StoreStatus file_store_pages(Database *database, const StoredFile *file, const void *bytes,
                             int64_t offset, int64_t end);

/* transfer.c. */

/* STORE_MORE until the running job is allowed to hold that many bytes. */
StoreStatus transfer_reserve_memory(Database *database, size_t size);

/* Lets go of what the job was reading or making. A draft that it had not finished becomes trash. */
void transfer_end(Database *database, Job *job);

/* space.c. */

/* Starts to keep the total of guests' files. */
bool space_start_counting(sqlite3 *connection, char why[STORE_WHY_MAX]);

bool owner_is_guest(const char *owner);

/* Whether the running job's limits let the owner's files grow, and the database. */
StoreStatus space_check_guests(Database *database, const char *owner, int64_t growth);
StoreStatus space_check_disk(Database *database, const char *owner, int64_t growth);

/* Whether the disk has room for that with nothing giving way. */
bool space_is_ample(Database *database, const char *owner, int64_t growth);

/* Whether guests' files and versions together are beyond the running job's limit. */
StoreStatus space_guests_are_over(Database *database, bool *is_over);

/* A figure that cannot be read is left as it was. */
void space_measure(Database *database, DiskFigures *figures);

/* trash.c. */

StoreStatus trash_file(Database *database, int64_t id);
StoreStatus trash_files_of(Database *database, const char *owner); /* and their versions */

/* In a transaction of its own, deletes more trash than has been written since the last call, and
 * gives space back to the disk. It goes on for `nanoseconds` if there is more, and sets `sweep`. */
void trash_sweep(Database *database, uint64_t nanoseconds);

/* schema.c. Checks the file without changing it, and gives its version. */
bool schema_inspect(sqlite3 *connection, int *version, char why[STORE_WHY_MAX]);
bool schema_is_current(int version);
bool schema_migrate(sqlite3 *connection, int version, char why[STORE_WHY_MAX]);

#endif
