/* Locks are kept in memory: none outlives the process that has the file open. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "storage/database.h"

enum {
    QUEUE_BYTE = 0, /* of the lock file; no file has this id */
    QUEUE_WAIT_MS = 50,
};

/* A byte for each file, which every process that updates it shares. */
#define UPDATED_BYTES (INT64_C(1) << 58)

/* The index of the first lock on `file`, or of where it would go. */
static size_t seek(const Database *database, int64_t file)
{
    size_t low = 0;
    for (size_t high = database->lock_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (database->locks[middle].file < file)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_on(const Database *database, size_t index, int64_t file)
{
    return index < database->lock_count && database->locks[index].file == file;
}

static FileLock *find(Database *database, int64_t file, uint64_t holder)
{
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        if (database->locks[i].holder == holder)
            return &database->locks[i];
    }
    return NULL;
}

bool lock_file_set_range(const Database *database, int64_t first, int64_t count, short type)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = first, .l_len = count};
    return database->lock_fd < 0 || fcntl(database->lock_fd, F_OFD_SETLK, &lock) == 0;
}

bool lock_file_set(const Database *database, int64_t byte, short type)
{
    return lock_file_set_range(database, byte, 1, type);
}

bool lock_file_is_taken(const Database *database, int64_t first, int64_t count, short type)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = first, .l_len = count};
    return database->lock_fd >= 0 && fcntl(database->lock_fd, F_OFD_GETLK, &lock) == 0 &&
           lock.l_type != F_UNLCK;
}

bool file_lock_is_written(Database *database, int64_t file, uint64_t holder)
{
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        if (database->locks[i].mode == FILE_LOCK_WRITES)
            return database->locks[i].holder != holder;
    }
    return lock_file_is_taken(database, file, 1, F_RDLCK);
}

bool file_lock_is_open_to_others(Database *database, int64_t file, uint64_t holder)
{
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        const FileLock *lock = &database->locks[i];
        if (lock->mode != FILE_LOCK_COPIES && !lock->is_visitor && lock->holder != holder)
            return true;
    }
    return lock_file_is_taken(database, file, 1, F_RDLCK);
}

bool file_lock_is_open(Database *database, int64_t file)
{
    return file_lock_is_open_to_others(database, file, 0);
}

static bool is_updated_here(const Database *database, int64_t file)
{
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        if (database->locks[i].mode == FILE_LOCK_UPDATES)
            return true;
    }
    return false;
}

bool file_lock_is_updated(Database *database, int64_t file)
{
    return is_updated_here(database, file) ||
           lock_file_is_taken(database, UPDATED_BYTES + file, 1, F_WRLCK);
}

bool file_lock_exists(Database *database, int64_t file, uint64_t holder)
{
    return find(database, file, holder) != NULL;
}

StoreStatus file_lock_open(Database *database, int64_t file, uint64_t holder)
{
    if (file_lock_is_written(database, file, holder))
        return STORE_IN_USE;
    if (find(database, file, holder) != NULL)
        return file_lock_check(database, file, holder);
    if (database->lock_count == database->lock_capacity) {
        const size_t capacity = database->lock_capacity * 2 + 16;
        FileLock *locks = realloc(database->locks, capacity * sizeof *locks);
        if (locks == NULL)
            return database_out_of_memory(database);
        database->locks = locks;
        database->lock_capacity = capacity;
    }
    const size_t index = seek(database, file);
    FileLock *slot = &database->locks[index];
    memmove(slot + 1, slot, (database->lock_count++ - index) * sizeof *slot);
    *slot = (FileLock){.file = file, .holder = holder};
    return STORE_OK;
}

StoreStatus file_lock_visit(Database *database, int64_t file, uint64_t holder)
{
    STORE_TRY(file_lock_open(database, file, holder));
    find(database, file, holder)->is_visitor = true;
    return STORE_OK;
}

StoreStatus file_lock_to_copy(Database *database, int64_t file, uint64_t holder)
{
    STORE_TRY(file_lock_open(database, file, holder));
    find(database, file, holder)->mode = FILE_LOCK_COPIES;
    return lock_file_set(database, file, F_RDLCK) ? STORE_OK : STORE_IN_USE;
}

StoreStatus file_lock_check(Database *database, int64_t file, uint64_t holder)
{
    const FileLock *lock = find(database, file, holder);
    return lock != NULL && lock->mode != FILE_LOCK_VOID && !lock->is_for_blocks &&
                   !file_lock_is_written(database, file, holder)
               ? STORE_OK
               : STORE_IN_USE;
}

StoreStatus file_lock_claim(Database *database, int64_t file, uint64_t holder)
{
    STORE_TRY(file_lock_check(database, file, holder));
    if (file_lock_is_updated(database, file) || !lock_file_set(database, file, F_WRLCK))
        return STORE_IN_USE;
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        FileLock *lock = &database->locks[i];
        if (!lock->is_for_blocks)
            lock->mode = lock->holder == holder ? FILE_LOCK_WRITES : FILE_LOCK_VOID;
    }
    blocks_outdate(database, file);
    return STORE_OK;
}

static bool keeps_updaters_out(const FileLock *lock)
{
    return !lock->is_for_blocks && lock->mode == FILE_LOCK_READS && !lock->is_visitor;
}

StoreStatus file_lock_update(Database *database, int64_t file, uint64_t holder, bool writes,
                             bool is_visitor)
{
    FileLock *lock = find(database, file, holder);
    if (lock != NULL && lock->mode == FILE_LOCK_UPDATES)
        return STORE_OK;
    if ((lock != NULL && !lock->is_for_blocks) || file_lock_is_written(database, file, holder))
        return STORE_IN_USE;
    for (size_t i = seek(database, file); writes && is_on(database, i, file); i++) {
        if (keeps_updaters_out(&database->locks[i]))
            return STORE_IN_USE;
    }
    if (lock == NULL)
        STORE_TRY(file_lock_open(database, file, holder));
    *find(database, file, holder) =
        (FileLock){file, holder, writes ? FILE_LOCK_UPDATES : FILE_LOCK_READS, is_visitor, true};
    if (writes)
        lock_file_set(database, UPDATED_BYTES + file, F_RDLCK);
    return STORE_OK;
}

static void stop_updating(Database *database, FileLock *lock)
{
    lock->mode = FILE_LOCK_READS;
    blocks_yield(database, lock->file, lock->holder);
    if (!is_updated_here(database, lock->file))
        lock_file_set(database, UPDATED_BYTES + lock->file, F_UNLCK);
}

void file_lock_yield(Database *database, int64_t file, uint64_t holder)
{
    for (size_t i = 0; i < database->lock_count; i++) {
        FileLock *lock = &database->locks[i];
        if (lock->is_for_blocks &&
            (holder != 0 ? lock->holder == holder : lock->file == file && lock->is_visitor))
            stop_updating(database, lock);
    }
}

static bool needs_byte(const FileLock *lock)
{
    return lock->mode == FILE_LOCK_WRITES || lock->mode == FILE_LOCK_COPIES;
}

static void make_void(Database *database, FileLock *lock)
{
    const int64_t file = lock->file;
    bool unlocks = needs_byte(lock);
    lock->mode = FILE_LOCK_VOID;
    for (size_t i = seek(database, file); unlocks && is_on(database, i, file); i++)
        unlocks = !needs_byte(&database->locks[i]);
    if (unlocks)
        lock_file_set(database, file, F_UNLCK);
}

void file_lock_make_void(Database *database, int64_t file, uint64_t holder)
{
    FileLock *lock = find(database, file, holder);
    if (lock != NULL)
        make_void(database, lock);
}

void file_lock_void_readers(Database *database, int64_t file)
{
    for (size_t i = seek(database, file); is_on(database, i, file); i++) {
        if (!database->locks[i].is_for_blocks)
            make_void(database, &database->locks[i]);
    }
}

static void drop(Database *database, FileLock *lock)
{
    if (lock->is_for_blocks) {
        stop_updating(database, lock);
        blocks_release(database, lock->file, lock->holder);
    }
    make_void(database, lock);
    turn_end(database, lock->file, lock->holder);
    const FileLock *last = &database->locks[--database->lock_count];
    memmove(lock, lock + 1, (size_t)(last - lock) * sizeof *lock);
}

void file_lock_release(Database *database, int64_t file, uint64_t holder)
{
    FileLock *lock = find(database, file, holder);
    if (lock != NULL)
        drop(database, lock);
}

void file_lock_release_all(Database *database, uint64_t holder)
{
    for (size_t i = database->lock_count; i-- > 0;) {
        if (database->locks[i].holder == holder)
            drop(database, &database->locks[i]);
    }
}

void writers_join_queue(const Database *database)
{
    for (int waited = 0; !lock_file_set(database, QUEUE_BYTE, F_WRLCK) && waited < QUEUE_WAIT_MS;
         waited++)
        uv_sleep(1);
}

void writers_leave_queue(const Database *database)
{
    lock_file_set(database, QUEUE_BYTE, F_UNLCK);
}
