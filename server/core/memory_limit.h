/* The limit on the memory of all sessions together, and who is refused first as it is neared. */
#ifndef SERVER_CORE_MEMORY_LIMIT_H
#define SERVER_CORE_MEMORY_LIMIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "server/core/gaps.h"

enum {
    /* A session with its terminal's buffers full. */
    MEMORY_SESSION_COST = 64 * 1024,
    /* More for a terminal over TLS: the cipher's state, and a whole record each way. */
    MEMORY_TLS_COST = 48 * 1024,
    /* Of a work area, counted from the login on, so that whoever is let in can write a program. */
    MEMORY_PREPAID = 32 * 1024,
};

typedef enum {
    HOLDER_NONE,    /* it is not counted */
    HOLDER_CALLER,  /* has not logged in */
    HOLDER_HUNG_UP, /* a caller who has gone, whose session is yet to be freed */
    HOLDER_GUEST,
    HOLDER_ACCOUNT,
    HOLDER_ABSENT, /* an account's workspace with no terminal */
    HOLDER_COUNT,
} Holder;

/* Zeroed, it has no limit. */
typedef struct {
    size_t limit;
    size_t held[HOLDER_COUNT];
    size_t held_by_calls; /* that have no session yet */
    Gaps gaps;
    size_t freed; /* and perhaps not yet given back to the kernel */
    uint64_t refusals;
} Memory;

/* One session's part of it. Zeroed, it is empty. */
typedef struct {
    Holder holder;
    size_t bytes; /* of its work area and its tape */
    bool has_tls;
} MemoryShare;

/* What memory is wanted for. Each may fill more of the limit than the one before. */
typedef enum {
    CLAIM_GUEST, /* a login, or a work area */
    CLAIM_ACCOUNT_WORK,
    CLAIM_GUEST_SAVE,
    CLAIM_ACCOUNT_LOGIN,
    CLAIM_ACCOUNT_SAVE,
} Claim;

/* Changes the share, whether or not there is room. */
void memory_count(Memory *memory, MemoryShare *share, MemoryShare changed);

/* How much more the share would cost if it grew by `bytes`. */
size_t memory_growth(const MemoryShare *share, size_t bytes);

/* How much would have to be freed for `bytes` more to be allowed; 0 if they are. */
size_t memory_shortfall(const Memory *memory, Claim claim, size_t bytes);

/* Whether there is room for one more of HOLDER_CALLER or HOLDER_HUNG_UP. Each has a part of the
 * limit to itself, so neither can take from those who have logged in. */
bool memory_has_room_for(const Memory *memory, Holder holder);

/* The most that calls may hold: the reserve for saving, as far as nobody is using it. */
size_t memory_room_for_calls(const Memory *memory);

size_t memory_used(const Memory *memory);

/* The most that users' memory may come to by this claim. */
size_t memory_ceiling(const Memory *memory, Claim claim);

#endif
