#include "server/session/memory_use.h"

#include "server/base/log.h"
#include "server/session/session.h"

/* How far along a queue to look for a session that can give way. */
enum {
    ABSENT_LOOKED_AT = 256
};

enum {
    COMMAND_ALLOWANCE = 64 * 1024
};

static void count_as(Session *session, Holder holder)
{
    Server *server = session->server;
    MemoryShare *share = &session->memory.share;
    const bool has_tls = session->terminal != NULL && terminal_has_tls(session->terminal);
    memory_count(&server->memory, share, (MemoryShare){holder, share->bytes, has_tls});

    IndexEntry *entry = &session->index;
    if (entry->queue != NULL)
        TAILQ_REMOVE(entry->queue, entry, in_queue);
    entry->queue = NULL;
    if (holder == HOLDER_CALLER && session->connection.is_counted)
        entry->queue = &server->index.callers;
    else if (holder == HOLDER_ABSENT)
        entry->queue = &server->index.absent;
    if (entry->queue != NULL)
        TAILQ_INSERT_TAIL(entry->queue, entry, in_queue);
}

void memory_use_update(Session *session)
{
    const bool is_ending = session->presence == PRESENCE_ENDING;
    if (!session->user.is_logged_in)
        count_as(session, is_ending ? HOLDER_HUNG_UP : HOLDER_CALLER);
    else if (session->user.is_guest)
        count_as(session, HOLDER_GUEST);
    else
        count_as(session, is_ending || session->terminal != NULL ? HOLDER_ACCOUNT : HOLDER_ABSENT);
}

/* A cache never grows without some memory being taken, so a session is listed then. */
static void list(Session *session)
{
    if (!session->index.may_have_caches)
        LIST_INSERT_HEAD(&session->server->index.with_caches, &session->index, in_with_caches);
    session->index.may_have_caches = true;
}

static void unlist(Session *session)
{
    if (session->index.may_have_caches)
        LIST_REMOVE(&session->index, in_with_caches);
    session->index.may_have_caches = false;
}

void memory_use_end(Session *session)
{
    unlist(session);
    count_as(session, HOLDER_NONE);
}

/* Ends the workspaces that have had no terminal for longest, as keep_time would in the end. Only
 * one whose text is safe on the disk may go. */
static void put_away_absent(Server *server, Claim claim, size_t bytes)
{
    IndexEntry *next = TAILQ_FIRST(&server->index.absent);
    for (int looked = 0; looked < ABSENT_LOOKED_AT && next != NULL; looked++) {
        const size_t shortfall = memory_shortfall(&server->memory, claim, bytes);
        if (shortfall == 0 || shortfall > server->memory.held[HOLDER_ABSENT])
            return;
        Session *session = session_at(next);
        next = TAILQ_NEXT(next, in_queue);
        if (session->jobs.count > 0 || session->checkpoint.is_stale)
            continue;
        log_event("session %u: memory is short, so the waiting workspace of %s is put away",
                  session->number, session->user.account.name);
        session_end(session);
        /* The session is freed within a few turns, and its room is wanted in this one. */
        memory_use_end(session);
    }
}

/* Memory that a session wants. What it costs may fall as the session's own caches are evicted. */
typedef struct {
    Session *session;
    Claim claim;
    size_t bytes;
} Request;

static size_t cost_of(const Request *request)
{
    const Session *session = request->session;
    return session->user.is_logged_in ? memory_growth(&session->memory.share, request->bytes)
                                      : request->bytes;
}

static bool is_short(const Request *request)
{
    const Memory *memory = &request->session->server->memory;
    return memory_shortfall(memory, request->claim, cost_of(request)) > 0;
}

/* Evicting what is within the prepaid part of another's share would make no room. */
static size_t evictable(const Session *session, const Request *request)
{
    const bool helps = session == request->session || session->memory.share.bytes > MEMORY_PREPAID;
    return helps && session->basic != NULL ? basic_memory_cached(session->basic) : 0;
}

static bool may_put_away(const Session *session)
{
    return !session->user.is_guest && session->terminal != NULL;
}

/* Whether evicting might lead to room. If it cannot, nobody is to lose their history for nothing.
 */
static bool is_worth_evicting(const Request *request)
{
    const Server *server = request->session->server;
    const Memory *memory = &server->memory;
    size_t most_freed = gaps_size(&memory->gaps);
    most_freed += may_put_away(request->session) ? memory->held[HOLDER_ABSENT] : 0;
    IndexEntry *entry;
    LIST_FOREACH (entry, &server->index.with_caches, in_with_caches)
        most_freed += evictable(session_at(entry), request);
    return most_freed >= memory_shortfall(memory, request->claim, cost_of(request));
}

/* Returns the size of the largest that is left. */
static size_t evict_down_to(const Request *request, size_t kept)
{
    size_t largest = 0;
    IndexEntry *next = LIST_FIRST(&request->session->server->index.with_caches);
    while (next != NULL) {
        Session *session = session_at(next);
        next = LIST_NEXT(next, in_with_caches);
        while (evictable(session, request) > kept && is_short(request) &&
               basic_evict(session->basic))
            continue;
        const size_t left = evictable(session, request);
        largest = left > largest ? left : largest;
        if (left == 0 && session != request->session)
            unlist(session);
    }
    return largest;
}

/* The largest caches give way first. Returns whether there is room. */
static bool evict_caches(const Request *request)
{
    if (!is_short(request))
        return true;
    size_t largest = evict_down_to(request, SIZE_MAX);
    if (!is_worth_evicting(request))
        return false;
    while (largest > 0 && is_short(request))
        largest = evict_down_to(request, largest / 4);
    return !is_short(request);
}

static bool find_room(const Request *request)
{
    const Session *session = request->session;
    Server *server = session->server;
    if (evict_caches(request))
        return true;
    if (may_put_away(session))
        put_away_absent(server, request->claim, cost_of(request));
    if (!is_short(request))
        return true;
    server->memory.refusals++;
    log_limited(LOG_MEMORY, "session %u: refused %s: the system is short of memory",
                session->number, session->user.account.name);
    return false;
}

bool memory_use_admit(Session *session)
{
    return find_room(&(Request){session, session->user.is_guest ? CLAIM_GUEST : CLAIM_ACCOUNT_LOGIN,
                                MEMORY_SESSION_COST + MEMORY_PREPAID});
}

/* Any typed command may be one that saves, and needs a little to get as far as saying so. */
static bool is_little_for_command(const Session *session, size_t bytes)
{
    const MemoryUse *use = &session->memory;
    return basic_is_busy(session->basic) && !basic_is_in_program(session->basic) &&
           use->share.bytes + bytes <= use->granted + COMMAND_ALLOWANCE;
}

static void count_bytes(Session *session, size_t bytes)
{
    MemoryShare *share = &session->memory.share;
    memory_count(&session->server->memory, share,
                 (MemoryShare){share->holder, bytes, share->has_tls});
}

static bool take(void *context, size_t bytes, MemoryPurpose purpose)
{
    Session *session = context;
    MemoryUse *use = &session->memory;
    if (bytes == 0)
        return true;
    list(session);
    Request request = {session, session->user.is_guest ? CLAIM_GUEST : CLAIM_ACCOUNT_WORK, bytes};
    const bool is_full = session->user.is_logged_in && !evict_caches(&request);
    if (is_full && purpose == MEMORY_FOR_CACHE)
        return false;
    const bool uses_reserve =
        is_full && (purpose == MEMORY_FOR_SAVING || is_little_for_command(session, bytes));
    if (uses_reserve)
        request.claim = session->user.is_guest ? CLAIM_GUEST_SAVE : CLAIM_ACCOUNT_SAVE;
    if (is_full && !find_room(&request))
        return false;
    count_bytes(session, use->share.bytes + bytes);
    if (!uses_reserve)
        use->granted = use->share.bytes;
    return true;
}

bool memory_use_take(Session *session, size_t bytes, bool is_for_saving)
{
    return take(session, bytes, is_for_saving ? MEMORY_FOR_SAVING : MEMORY_FOR_WORK);
}

void memory_use_give_back(Session *session, size_t bytes)
{
    MemoryUse *use = &session->memory;
    count_bytes(session, use->share.bytes - bytes);
    if (use->granted > use->share.bytes)
        use->granted = use->share.bytes;
}

static void give_back(void *session, size_t bytes)
{
    memory_use_give_back(session, bytes);
}

/* A cache stops at half of the lowest ceiling, well short of where anyone is refused. */
static bool can_spare(void *session, size_t bytes)
{
    const Memory *memory = &((Session *)session)->server->memory;
    return memory_used(memory) + bytes <= memory_ceiling(memory, CLAIM_GUEST) / 2;
}

static void note_block(void *session, const void *block, size_t size, bool is_in_use)
{
    gaps_note_block(&((Session *)session)->server->memory.gaps, block, size, is_in_use);
}

MemoryPool memory_use_pool(Session *session)
{
    const bool has_limit = session->server->memory.limit != 0;
    return (MemoryPool){take, give_back, session, can_spare, has_limit ? note_block : NULL};
}

bool memory_use_make_room_for_caller(Server *server)
{
    if (!memory_has_room_for(&server->memory, HOLDER_HUNG_UP)) {
        server->memory.refusals++;
        return false;
    }
    /* To refuse the newcomer would let those who never log in keep everyone else out. */
    while (!memory_has_room_for(&server->memory, HOLDER_CALLER) &&
           !TAILQ_EMPTY(&server->index.callers)) {
        Session *session = lookup_slowest_caller(server);
        server->memory.refusals++;
        log_limited(LOG_MEMORY, "session %u: hung up on %s: the system is short of memory",
                    session->number, session->connection.place);
        session_say(session, SHORT_OF_MEMORY ", and others are calling. Please try again later.");
        session_end(session);
    }
    return true;
}
