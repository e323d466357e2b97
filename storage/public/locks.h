/* Locks: who has a file open. Any number may read it, until one claims it to write; then the
 * others' locks are void, and nobody else gets one until the writer lets go. A holder is any number
 * but 0. */
#ifndef STORAGE_PUBLIC_LOCKS_H
#define STORAGE_PUBLIC_LOCKS_H

#include "storage/public/status.h"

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

#endif
