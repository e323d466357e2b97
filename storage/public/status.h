/* What every part of the storage has in common: how a call comes out, and the sizes of things. */
#ifndef STORAGE_PUBLIC_STATUS_H
#define STORAGE_PUBLIC_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

#endif
