/* Locks on the blocks of a file that several update at once. Other processes see them as a range of
 * the lock file.
 *
 * The lock of someone who is away yields: others pass through it. If one of them writes there, what
 * its holder read is out of date, and may not be written back. */
#include <fcntl.h>
#include <stdlib.h>

#include "storage/database.h"

#define BLOCK_BYTES (INT64_C(1) << 59)
#define BLOCKS_PER_FILE (INT64_C(1) << 16)

struct BlockLock {
    LIST_ENTRY(BlockLock) link;
    BlockRange range;
    bool yields, is_out_of_date;
};

#define FOR_EACH_LOCK(lock, database)                                       \
    for (BlockLock * (lock) = LIST_FIRST(&(database)->block_locks), *after; \
         (lock) != NULL && (after = LIST_NEXT(lock, link), true); (lock) = after)

static int64_t first_byte(const BlockRange *range)
{
    return BLOCK_BYTES + range->file * BLOCKS_PER_FILE + range->first;
}

static bool is_held_by(const BlockLock *lock, int64_t file, uint64_t holder)
{
    return lock->range.file == file && lock->range.holder == holder;
}

static bool is_channels(const BlockLock *lock, const BlockRange *range)
{
    return is_held_by(lock, range->file, range->holder) && lock->range.channel == range->channel;
}

static bool overlaps(const BlockLock *lock, const BlockRange *range)
{
    return lock->range.file == range->file && lock->range.first < range->first + range->count &&
           range->first < lock->range.first + lock->range.count;
}

static void yield(const Database *database, BlockLock *lock)
{
    if (!lock->yields)
        lock_file_set_range(database, first_byte(&lock->range), lock->range.count, F_UNLCK);
    lock->yields = true;
}

static void drop(const Database *database, BlockLock *lock)
{
    yield(database, lock);
    LIST_REMOVE(lock, link);
    free(lock);
}

StoreStatus blocks_check(Database *database, const BlockRange *range)
{
    FOR_EACH_LOCK (lock, database) {
        if (!lock->yields && overlaps(lock, range) && !is_channels(lock, range))
            return STORE_LOCKED;
    }
    return lock_file_is_taken(database, first_byte(range), range->count, F_WRLCK) ? STORE_LOCKED
                                                                                  : STORE_OK;
}

StoreStatus blocks_lock(Database *database, const BlockRange *range, bool yields)
{
    blocks_unlock(database, range);
    STORE_TRY(blocks_check(database, range));
    BlockLock *lock = malloc(sizeof *lock);
    if (lock == NULL)
        return database_out_of_memory(database);
    if (!yields && !lock_file_set_range(database, first_byte(range), range->count, F_WRLCK)) {
        free(lock);
        return STORE_LOCKED;
    }
    *lock = (BlockLock){.range = *range, .yields = yields};
    LIST_INSERT_HEAD(&database->block_locks, lock, link);
    return STORE_OK;
}

StoreStatus blocks_claim(Database *database, const BlockRange *range)
{
    STORE_TRY(blocks_check(database, range));
    FOR_EACH_LOCK (lock, database) {
        if (lock->is_out_of_date && is_channels(lock, range) && overlaps(lock, range))
            return STORE_LOCKED;
    }
    /* Another process is copying the file, or writing it in the ordinary way. */
    if (lock_file_is_taken(database, range->file, 1, F_WRLCK))
        return STORE_LOCKED;
    FOR_EACH_LOCK (lock, database)
        lock->is_out_of_date |= overlaps(lock, range) && !is_channels(lock, range);
    file_lock_void_readers(database, range->file);
    return STORE_OK;
}

void blocks_unlock(Database *database, const BlockRange *range)
{
    FOR_EACH_LOCK (lock, database) {
        if (is_channels(lock, range))
            drop(database, lock);
    }
}

void blocks_yield(Database *database, int64_t file, uint64_t holder)
{
    FOR_EACH_LOCK (lock, database) {
        if (is_held_by(lock, file, holder))
            yield(database, lock);
    }
}

void blocks_release(Database *database, int64_t file, uint64_t holder)
{
    FOR_EACH_LOCK (lock, database) {
        if (is_held_by(lock, file, holder))
            drop(database, lock);
    }
}

void blocks_outdate(Database *database, int64_t file)
{
    FOR_EACH_LOCK (lock, database)
        lock->is_out_of_date |= lock->range.file == file;
}

void blocks_free(Database *database)
{
    FOR_EACH_LOCK (lock, database)
        free(lock);
    LIST_INIT(&database->block_locks);
}
