/* Accounts, files and workspaces, in one SQLite file.
 *
 * The functions that take a Database wait for the disk. In a running program they are called only
 * from a Job, on the store's own thread, where each job is all or nothing. Those that are said to
 * go in pieces return STORE_MORE, for the job to pass on, until they have finished. */
#ifndef STORAGE_STORAGE_H
#define STORAGE_STORAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

#include <uv.h>

typedef struct Database Database;

typedef enum {
    STORE_OK,
    STORE_MISSING,
    STORE_EXISTS,
    STORE_IN_USE,
    STORE_OVER_QUOTA,
    STORE_TOO_MANY,    /* files for one owner */
    STORE_GUESTS_FULL, /* see DiskLimits */
    STORE_DISK_LOW,
    STORE_NO_TURN,   /* see file_take_turn */
    STORE_LOCKED,    /* see BlockRange */
    STORE_REFUSED,   /* for a job's own reasons */
    STORE_FAILED,    /* see database_error */
    STORE_CANCELLED, /* see store_cancel */

    /* A job never ends with these: it is run again from the top. */
    STORE_MORE,   /* what it has changed so far is kept, and must be out of everyone's sight */
    STORE_WAIT,   /* what it changed is undone, and it rests until other work has been done */
    STORE_QUEUED, /* the same, but until its turn comes */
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
    STORED_PATH_MAX = 2 * STORED_NAME_MAX, /* of a file's name with its owner's: ann/GAME */
    STORED_ADDRESS_SIZE = 64,
    REAL_NAME_SIZE = 128,
    NAME_LIST_SIZE = 400,
    STORED_PAGE_SIZE = 4096,
    STORE_PIECE_SIZE = 32 * STORED_PAGE_SIZE, /* the most bytes that a job moves at a time */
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

/* Whether a path that was given for a folder is a file, and so is to be taken for a backup. */
bool database_is_backup(const char *path);

/* As database_open, for jobs that only read. The file is left as it is, whatever its format. */
Database *database_open_backup(const char *path, char why[STORE_WHY_MAX]);

/* The cause of the last STORE_FAILED. */
const char *database_error(const Database *database);

/* Lets a database that cannot shrink do so from now on, by rewriting it if that leaves `keep_free`
 * bytes on the disk. If not, the result is false, with the cause, and it can be used as it is. It
 * takes as long as a backup, so it is for before the store starts. */
bool database_make_shrinkable(Database *database, int64_t keep_free, char why[STORE_WHY_MAX]);

/* These three use a connection of their own, so they run on any thread and hold nobody up. They
 * take a backup in place of a folder too. */

/* Writes a consistent copy to a new file. */
bool database_backup(const char *folder, const char *path, char why[STORE_WHY_MAX]);

/* The same by way of `draft`, which is renamed once it has passed database_check, or else removed.
 * Any file at either path is replaced. */
bool database_backup_checked(const char *folder, const char *draft, const char *path,
                             _Atomic bool *is_cancelled, char why[STORE_WHY_MAX]);

/* Reports each thing that is wrong, and returns how many there were. Another thread may set
 * `is_cancelled`, if that is not NULL; the check then stops, and reports that as a problem. */
size_t database_check(const char *folder, void (*report)(void *context, const char *problem),
                      void *context, _Atomic bool *is_cancelled);

/* The operator's choices that are kept with the data. An option that is not set reads as empty. */
StoreStatus option_get(Database *database, const char *name, char *value, size_t size);
StoreStatus option_set(Database *database, const char *name, const char *value);

/* The store's thread. */

typedef struct Store Store;
typedef struct Job Job;

/* What a job may not go beyond by adding to the database. Nothing limits deleting. */
typedef struct {
    int64_t guest_bytes; /* of all guests' files together */
    int64_t keep_free;   /* on the disk; guests must leave twice as much */
} DiskLimits;

/* How far a job has got with a large file. */
typedef struct {
    int64_t source, draft; /* the files that it is reading and making, or 0 */
    int64_t offset;
    int64_t guest_bytes; /* that are set aside for the draft */
    unsigned restarts;
} Transfer;

/* The turn at a file that a job has asked for. */
typedef struct {
    int64_t file;
    uint64_t holder;
    uint64_t deadline; /* by uv_hrtime */
    bool was_forced;   /* from the last holder, who has yet to find out */
} TurnRequest;

/* The lanes take turns at the threads, and each has its own memory for copies. So however many jobs
 * there are in one, those in another do not queue behind them. */
typedef enum {
    JOB_LANE_ACCOUNTS, /* and the operator */
    JOB_LANE_GUESTS,
    JOB_LANE_CHECKPOINTS,
    JOB_LANE_COUNT,
} JobLane;

struct Job {
    bool writes;

    /* On the store's thread. Unless it returns STORE_OK or STORE_MORE, what it changed is undone.
     */
    StoreStatus (*work)(Database *database, Job *job);

    /* On the loop, once what it changed is on disk. It may free the job. */
    void (*done)(Job *job);

    DiskLimits limits;
    JobLane lane;

    /* The size of a copy that it holds until it is done. It waits until the store can allow that
     * much. */
    size_t memory;

    StoreStatus status;
    char error[100];           /* if the status is STORE_FAILED */
    _Atomic bool is_cancelled; /* store_cancel has been called, in time or not */

    /* The rest is the store's own, and starts as zeros. */
    STAILQ_ENTRY(Job) in_queue;
    size_t memory_granted;
    StoreStatus (*compute)(Job *job);
    void (*fetch)(Job *job);
    bool is_long;           /* it has had its first piece */
    uint64_t transaction;   /* that its last piece was in */
    uint64_t patience_ends; /* by uv_hrtime, if it has waited for room on the disk */
    Transfer transfer;
    TurnRequest turn;
};

/* Takes over the database. NULL if the thread cannot start. */
Store *store_start(uv_loop_t *loop, Database *database);

/* The jobs of a lane start in order, and those that are waiting together are committed together.
 * But one that needs memory or goes in pieces is overtaken, so what depends on it must wait for its
 * `done`. */
void store_submit(Store *store, Job *job);

/* Ends a job with STORE_CANCELLED, and nothing changed, as soon as it has to wait for memory, a
 * turn or another piece. So one that takes a single piece and no memory is always done. Either way
 * `done` is called, later. */
void store_cancel(Store *store, Job *job);

/* For a job's `work` to return. The job goes on with `compute`, on a thread where it holds up no
 * use of the database. What that returns is its status, or STORE_MORE to have `work` run again. */
StoreStatus job_compute(Job *job, StoreStatus (*compute)(Job *job));

/* For a job's `work` to return. `fetch` is called on the loop, and then `work` is run again. */
StoreStatus job_fetch(Job *job, void (*fetch)(Job *job));

typedef struct {
    int64_t guest_bytes;
    int64_t free_bytes; /* on the database's disk; -1 if that is not known */
} DiskFigures;

/* On the loop. They are as of the last write, and at most a few seconds old. */
DiskFigures store_disk_figures(Store *store);

/* Closes the database and frees the store, as soon as no job is left and the trash is empty. */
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
    char real_name[REAL_NAME_SIZE];
    char teaches[NAME_LIST_SIZE]; /* groups, with commas between */
    bool is_operator;
    char ignores[NAME_LIST_SIZE];              /* users, or GUEST, in the same way */
    char login_program[STORED_PATH_MAX + 1];   /* or empty */
    char registered_from[STORED_ADDRESS_SIZE]; /* empty if the operator made it */
    char last_address[STORED_ADDRESS_SIZE];

    /* These are only read. */
    int64_t cpu_milliseconds, connect_seconds, last_seen, disk_used;
} Account;

StoreStatus account_get(Database *database, const char *name, Account *account);

/* The same, but quicker, as it leaves `disk_used` at 0. */
StoreStatus account_get_briefly(Database *database, const char *name, Account *account);

StoreStatus account_add(Database *database, const Account *account);
StoreStatus account_update(Database *database, const Account *account);

/* Adds an account, and gives it the files of a guest. */
StoreStatus account_add_for_guest(Database *database, const Account *account, const char *guest);
StoreStatus account_count_in_group(Database *database, const char *group, int64_t *count);

/* With its files, versions, workspaces and mail. */
StoreStatus account_remove(Database *database, const char *name);

StoreStatus account_list(Database *database, void (*each)(void *context, const Account *account),
                         void *context);

/* The same for one group's. Both go in order of name. */
StoreStatus account_list_group(Database *database, const char *group,
                               void (*each)(void *context, const Account *account), void *context);

/* Notes that the account was seen now, and where from. */
StoreStatus account_note_login(Database *database, const char *name, const char *address);

/* Adds to what the account has used, and notes that it was seen now. */
StoreStatus account_charge(Database *database, const char *name, int64_t cpu_milliseconds,
                           int64_t connect_seconds);

/* Groups. One exists while it has a member, a library file or a collection. Names ignore case. */

typedef struct {
    char name[STORED_NAME_MAX + 1];
    int64_t members, disk_used; /* by the members */
    int64_t library_files, library_bytes;
} Group;

/* STORE_MISSING if there is no such group. */
StoreStatus group_find(Database *database, const char *name);
StoreStatus group_list(Database *database, void (*each)(void *context, const Group *group),
                       void *context);
StoreStatus group_remove_library(Database *database, const char *name);

/* Bans. One that has expired is as if it had been removed. */

enum {
    BANS_MAX = 4096
};

typedef struct {
    char network[STORED_ADDRESS_SIZE];
    int64_t made, expires; /* 0 for never */
} StoredBan;

/* Replaces any on the same network. STORE_TOO_MANY if there would be more than BANS_MAX. */
StoreStatus ban_put(Database *database, const StoredBan *ban);
StoreStatus ban_remove(Database *database, const char *network);

/* The oldest comes first. */
StoreStatus ban_list(Database *database, void (*each)(void *context, const StoredBan *ban),
                     void *context);

/* Files. An owner is a user, "$", "*GROUP", or for a guest, a name that starts with "#". */

/* These numbers are stored. */
typedef enum {
    SHARING_OFF,
    SHARING_READ,
    SHARING_WRITE,
    SHARING_PROGRAMS
} Sharing;

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 2];
    char name[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    int type;
    int64_t size;
    int64_t modified;
    Sharing sharing;
    bool is_for_group; /* the sharing is only with its owner's group */
    int64_t replaced;  /* once it has been stored: the id of the one that had its name, or 0 */
} StoredFile;

static inline bool owner_is_library(const char *owner)
{
    return owner[0] == '$' || owner[0] == '*';
}

StoreStatus file_find(Database *database, const char *owner, const char *name, StoredFile *file);
StoreStatus file_find_id(Database *database, int64_t id, StoredFile *file);
StoreStatus file_list(Database *database, const char *owner,
                      void (*each)(void *context, const StoredFile *file), void *context);

/* The same in parts: the first `count` files whose names come after `name`. */
StoreStatus file_list_after(Database *database, const char *owner, const char *name, int64_t count,
                            void (*each)(void *context, const StoredFile *file), void *context);

/* The same for the shared programs of all users, by owner and then by name. */
StoreStatus file_list_shared_programs(Database *database, const StoredFile *after, int64_t count,
                                      void (*each)(void *context, const StoredFile *file),
                                      void *context);

StoreStatus file_space_used(Database *database, const char *owner, int64_t *bytes);

/* Makes or replaces a whole file, and sets its id. With no `bytes` it reads as zeros. It is shared
 * as the one that it replaces was, and that becomes a version. A file that is open cannot be
 * replaced, renamed or removed. It goes in pieces. */
StoreStatus file_put(Database *database, StoredFile *file, const void *bytes, int64_t quota);

/* These two go in pieces, and give STORE_IN_USE if anyone but `holder` writes to the source
 * meanwhile. They start again if they are given another source, as when it has been replaced. */

/* As file_put, with the contents of `source`. */
StoreStatus file_copy(Database *database, const StoredFile *source, uint64_t holder,
                      StoredFile *copy, int64_t quota);

/* Reads it all into `*bytes`, which starts as NULL, and which the caller frees in any case. */
StoreStatus file_read_all(Database *database, const StoredFile *source, uint64_t holder,
                          char **bytes);

StoreStatus file_read(Database *database, const StoredFile *file, int64_t offset, void *out,
                      size_t length);

/* A deep cut may return STORE_MORE, having done nothing. */
StoreStatus file_resize(Database *database, StoredFile *file, int64_t size, int64_t quota);

/* What lies past the end of the file is not kept. */
StoreStatus file_write_page(Database *database, const StoredFile *file, uint32_t number,
                            const void *bytes);

/* Writes over part of the file, which must be long enough. */
StoreStatus file_write(Database *database, const StoredFile *file, int64_t offset,
                       const void *bytes, size_t length);

/* Makes all of it read as zeros. */
StoreStatus file_blank(Database *database, const StoredFile *file);

StoreStatus file_set_type(Database *database, StoredFile *file, int type);

/* `holder`, which may be 0, is the only one that may have it open. */
StoreStatus file_rename(Database *database, const StoredFile *file, const char *name,
                        uint64_t holder);

/* Stores its `sharing` and `is_for_group`. */
StoreStatus file_share(Database *database, const StoredFile *file);

/* It becomes a version. */
StoreStatus file_remove(Database *database, const StoredFile *file);

/* Has the store remove the files of a guest who has left, or of all the guests that there are, and
 * keep trying until they are gone. These do not write, so they work on a locked database. */
StoreStatus file_abandon(Database *database, const char *guest);
StoreStatus file_abandon_guests(Database *database);

/* Versions: files that have been replaced or removed. They lie in the part of their owner's quota
 * that is not in use, and give way to anything that needs it. */

enum {
    VERSIONS_PER_NAME = 10,
    VERSIONS_PER_OWNER = 2000,
    VERSION_DAYS = 30,
};

typedef struct {
    StoredFile file; /* as it was, but not shared */
    int64_t number;  /* a name's later versions have higher ones */
    int64_t kept;    /* when it was replaced or removed */
} Version;

/* Of one name, or if that is empty, of all: by name, and then the newest first. */
StoreStatus version_list(Database *database, const char *owner, const char *name, int64_t skipped,
                         int64_t count, void (*each)(void *context, const Version *version),
                         void *context);

/* A `number` of 0 is the newest. */
StoreStatus version_find(Database *database, const char *owner, const char *name, int64_t number,
                         Version *version);

/* Whether the file that had this id is kept. */
bool version_exists(Database *database, int64_t file);

/* Puts a version's file back, as a replacement of any that has its name. */
StoreStatus version_recover(Database *database, StoredFile *file, int64_t quota);

/* For a file that is about to be written over. A large one may return STORE_MORE, having done
 * nothing. */
StoreStatus version_keep_copy(Database *database, const StoredFile *file, int64_t quota);

/* Collections. Each is a file of the owner +GROUP, whose text says who handed in what. Its copies
 * are files that are named for the pupils. They have no versions. */

typedef struct {
    char text[STORED_NAME_MAX + 2];
} CollectionOwner;

static inline bool owner_has_collections(const char *owner)
{
    return owner[0] == '+';
}

static inline bool owner_has_copies(const char *owner)
{
    return owner[0] == '=';
}

CollectionOwner collection_owner(const char *group);
CollectionOwner collection_owner_of_copies(const StoredFile *collection);
StoreStatus collection_of_copy(Database *database, const StoredFile *copy, StoredFile *collection);

/* These two move their last argument, which starts zeroed, on to the next: by group and name, or by
 * pupil. An empty `name` is any. STORE_MISSING at the end. */
StoreStatus collection_next(Database *database, const char *name, StoredFile *collection);
StoreStatus collection_next_copy(Database *database, const StoredFile *collection,
                                 StoredFile *copy);

StoreStatus collection_measure(Database *database, const StoredFile *collection, int64_t *copies,
                               int64_t *bytes);
StoreStatus collection_remove(Database *database, const StoredFile *collection);

/* These two are for all of a group's. */
StoreStatus collections_space_used(Database *database, const char *group, int64_t *bytes);
StoreStatus collections_remove(Database *database, const char *group);

/* Locks: who has a file open. Any number may read it, until one claims it to write; then the
 * others' locks are void, and nobody else gets one until the writer lets go. A holder is any number
 * but 0. */

StoreStatus file_lock_open(Database *database, int64_t file, uint64_t holder);
StoreStatus file_lock_claim(Database *database, int64_t file, uint64_t holder);

/* As file_lock_open, but it does not keep the file from being replaced, renamed or removed. */
StoreStatus file_lock_visit(Database *database, int64_t file, uint64_t holder);

/* STORE_IN_USE if the holder's lock is void. */
StoreStatus file_lock_check(Database *database, int64_t file, uint64_t holder);

/* Whether someone other than `holder` is writing it, in this process or another. */
bool file_lock_is_written(Database *database, int64_t file, uint64_t holder);

/* Whether anyone but `holder` keeps it from being replaced, renamed or removed. */
bool file_lock_is_open_to_others(Database *database, int64_t file, uint64_t holder);

bool file_lock_exists(Database *database, int64_t file, uint64_t holder);
bool file_lock_is_open(Database *database, int64_t file);
void file_lock_release(Database *database, int64_t file, uint64_t holder);
void file_lock_release_all(Database *database, uint64_t holder);

/* Updating. Any number of holders may write a file a few blocks at a time, while nobody has it open
 * in the ordinary way. A job that locks or writes blocks must be one that `writes`, which puts it
 * in order with those of other processes. */

/* Opens the file for that, or confirms that it still may be. One that only reads is in nobody's
 * way. `is_visitor` is as for file_lock_visit. */
StoreStatus file_lock_update(Database *database, int64_t file, uint64_t holder, bool writes,
                             bool is_visitor);

/* Whether anyone who may write has it open so, in this process or another. */
bool file_lock_is_updated(Database *database, int64_t file);

/* Puts updaters in nobody's way until they next use the file: a holder on all its files, or if that
 * is 0, the visitors to one file. */
void file_lock_yield(Database *database, int64_t file, uint64_t holder);

/* Each of a holder's channels may have one of these locked. Nobody waits for it: the functions give
 * STORE_LOCKED. */
typedef struct {
    int64_t file;
    uint64_t holder;
    uint32_t channel;
    uint32_t first, count;
} BlockRange;

/* Whether another channel's lock is in the way. */
StoreStatus blocks_check(Database *database, const BlockRange *range);

/* Locks it, in place of whatever the channel had. A lock that `yields` is in nobody's way. */
StoreStatus blocks_lock(Database *database, const BlockRange *range, bool yields);

/* To be called before it is written. It fails too if the channel's lock has yielded to a write. */
StoreStatus blocks_claim(Database *database, const BlockRange *range);

/* Frees the channel's lock, on whichever blocks. */
void blocks_unlock(Database *database, const BlockRange *range);

/* Turns. One holder at a time has a file, in all processes, from when it takes its turn until it
 * releases its lock. */

enum {
    TURN_WAIT_SECONDS = 10, /* before STORE_NO_TURN */
    TURN_HOLD_SECONDS = 5,  /* that a holder may keep another waiting, before its lock is void */
};

/* The job is to pass on any status but STORE_OK, and else to take a lock on the file. */
StoreStatus file_take_turn(Database *database, int64_t file, uint64_t holder);

bool file_turn_is_held(Database *database, int64_t file);

/* Makes the holder's locks void on the files where it has the turn. */
void file_lose_turns(Database *database, uint64_t holder);

/* Mail. A `recipient` is a user, or NULL for the operator. */

enum {
    LETTER_SIZE = 256,
    MAILBOX_MAX = 100,
    OPERATORS_MAILBOX_MAX = 1000, /* of which guests may fill half */
    LETTERS_TO_ONE_MAX = 20,      /* from one sender in one mailbox */
    LETTERS_UNREAD_MAX = 200,     /* from one sender in all */
};

typedef struct {
    int64_t id; /* later ones have higher ones */
    char sender[STORED_NAME_MAX + 1];
    char origin[STORED_ADDRESS_SIZE]; /* which tells one guest from another; else empty */
    int64_t sent;
    char text[LETTER_SIZE];
    bool was_read;
} Letter;

typedef struct {
    int all, unread;
} MailCount;

/* STORE_OVER_QUOTA if the mailbox is full, and STORE_TOO_MANY if the sender has sent enough. */
StoreStatus mail_send(Database *database, const char *recipient, const Letter *letter);
StoreStatus mail_count(Database *database, const char *recipient, MailCount *count);

/* The first `count` whose ids come after `after`. */
StoreStatus mail_list(Database *database, const char *recipient, int64_t after, int64_t count,
                      void (*each)(void *context, const Letter *letter), void *context);

/* These two are for the letters with ids up to `last`. */
StoreStatus mail_mark_read(Database *database, const char *recipient, int64_t last);
StoreStatus mail_clear(Database *database, const char *recipient, int64_t last, int *count);

/* Workspaces: unsaved program text, kept against a crash. */

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    char name[STORED_PATH_MAX + 1];
    char *text;
    size_t length;
    int64_t source;                   /* the file that it came from, or 0 */
    char author[STORED_NAME_MAX + 1]; /* if it is somebody else's program */
    bool is_saved;
} Workspace;

/* `quota` is for all the owner's workspaces together. It goes in pieces. */
StoreStatus workspace_put(Database *database, const Workspace *workspace, int64_t quota);
StoreStatus workspace_remove(Database *database, int64_t id);
StoreStatus workspace_any_unsaved(Database *database, const char *owner, bool *any);

/* Between these two calls a last change to one of the owner's workspaces is on its way, and
 * workspace_find waits for it. */
StoreStatus workspace_expect(Database *database, const char *owner);
void workspace_stop_expecting(Database *database, const char *owner);

/* Gives the owner's latest that is not one of `taken`. Its text starts as NULL, and the caller
 * frees it in any case. It goes in pieces. */
StoreStatus workspace_find(Database *database, const char *owner, const int64_t *taken,
                           size_t count, Workspace *workspace);

#endif
