#include "server/core/memory_limit.h"

enum {
    HUNG_UP_COST = 4 * 1024,
    CALLERS_PERCENT = 8,
    HUNG_UP_PERCENT = 2,
    GUESTS_OWN_PERCENT = 60, /* or guests who save to a stalled punch could crowd out accounts */

    /* These two are part of the margin beyond the limit. */
    GAPS_UNCOUNTED = 1024 * 1024,
    CALLS_ROOM_MIN = 2 * 1024 * 1024,
};

/* With the parts of those who have not logged in, the last comes to 100. */
static const size_t ceiling_percents[] = {
    [CLAIM_GUEST] = 50,         [CLAIM_ACCOUNT_WORK] = 70, [CLAIM_GUEST_SAVE] = 78,
    [CLAIM_ACCOUNT_LOGIN] = 80, [CLAIM_ACCOUNT_SAVE] = 90,
};

static size_t part(const Memory *memory, size_t percent)
{
    return memory->limit != 0 ? memory->limit / 100 * percent : SIZE_MAX;
}

static size_t excess(size_t amount, size_t most)
{
    return amount > most ? amount - most : 0;
}

static size_t greater(size_t a, size_t b)
{
    return a > b ? a : b;
}

static size_t cost(MemoryShare share)
{
    const size_t session = MEMORY_SESSION_COST + (share.has_tls ? MEMORY_TLS_COST : 0);
    switch (share.holder) {
    case HOLDER_NONE:
        return 0;
    case HOLDER_CALLER:
        return session;
    case HOLDER_HUNG_UP:
        return HUNG_UP_COST;
    default:
        return session + greater(share.bytes, MEMORY_PREPAID);
    }
}

void memory_count(Memory *memory, MemoryShare *share, MemoryShare changed)
{
    memory->held[share->holder] -= cost(*share);
    memory->held[changed.holder] += cost(changed);
    /* A workspace that is put away stops being counted before its bytes are freed. */
    memory->freed +=
        greater(excess(cost(*share), cost(changed)), excess(share->bytes, changed.bytes));
    *share = changed;
}

size_t memory_growth(const MemoryShare *share, size_t bytes)
{
    MemoryShare grown = *share;
    grown.bytes += bytes;
    return cost(grown) - cost(*share);
}

static size_t held_by_users(const Memory *memory)
{
    return memory->held[HOLDER_GUEST] + memory->held[HOLDER_ACCOUNT] + memory->held[HOLDER_ABSENT] +
           excess(gaps_size(&memory->gaps), GAPS_UNCOUNTED);
}

size_t memory_ceiling(const Memory *memory, Claim claim)
{
    return part(memory, ceiling_percents[claim]);
}

size_t memory_shortfall(const Memory *memory, Claim claim, size_t bytes)
{
    if (bytes == 0)
        return 0;
    const size_t in_all = excess(held_by_users(memory) + bytes, memory_ceiling(memory, claim));
    if (in_all > 0 || claim != CLAIM_GUEST_SAVE)
        return in_all;
    return excess(memory->held[HOLDER_GUEST] + bytes, part(memory, GUESTS_OWN_PERCENT));
}

bool memory_has_room_for(const Memory *memory, Holder holder)
{
    return memory->held[holder] + cost((MemoryShare){holder}) <=
           part(memory, holder == HOLDER_CALLER ? CALLERS_PERCENT : HUNG_UP_PERCENT);
}

size_t memory_room_for_calls(const Memory *memory)
{
    const size_t taken = greater(held_by_users(memory), memory_ceiling(memory, CLAIM_ACCOUNT_WORK));
    return greater(excess(memory_ceiling(memory, CLAIM_ACCOUNT_SAVE), taken), CALLS_ROOM_MIN);
}

size_t memory_used(const Memory *memory)
{
    return held_by_users(memory) + memory->held[HOLDER_CALLER] + memory->held[HOLDER_HUNG_UP] +
           memory->held_by_calls;
}
