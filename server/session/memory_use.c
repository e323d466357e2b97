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

/* A queue of a zeroed index is made ready when it is first used. */
static Link *ready(Link *queue)
{
    if (queue->next == NULL)
        list_init(queue);
    return queue;
}

static void count_as(Session *session, Holder holder)
{
    Server *server = session->server;
    memory_count(&server->memory, &session->memory.share, holder, session->memory.share.bytes);
    list_remove(ready(&session->index.queue));
    if (holder == HOLDER_CALLER && session->connection.is_counted)
        list_append(ready(&server->index.callers), &session->index.queue);
    else if (holder == HOLDER_ABSENT)
        list_append(ready(&server->index.absent), &session->index.queue);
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

void memory_use_end(Session *session)
{
    count_as(session, HOLDER_NONE);
}

/* Ends the workspaces that have had no terminal for longest, as keep_time would in the end. Only
 * one whose text is safe on the disk may go. */
static void put_away_absent(Server *server, Claim claim, size_t bytes)
{
    Link *queue = ready(&server->index.absent);
    Link *link = queue->next;
    for (int looked = 0; looked < ABSENT_LOOKED_AT && link != queue; looked++) {
        const size_t shortfall = memory_shortfall(&server->memory, claim, bytes);
        if (shortfall == 0 || shortfall > server->memory.held[HOLDER_ABSENT])
            return;
        Session *session = CONTAINER_OF(link, Session, index.queue);
        link = link->next;
        if (session->jobs.count > 0 || session->checkpoint.is_stale)
            continue;
        log_event("session %u: memory is short, so the waiting workspace of %s is put away",
                  session->number, session->user.account.name);
        session_end(session);
        /* It is freed within a few turns, and its room is wanted in this one. */
        memory_use_end(session);
    }
}

static bool find_room(Session *session, Claim claim, size_t bytes)
{
    Server *server = session->server;
    if (memory_shortfall(&server->memory, claim, bytes) == 0)
        return true;
    if (!session->user.is_guest && session->terminal != NULL)
        put_away_absent(server, claim, bytes);
    if (memory_shortfall(&server->memory, claim, bytes) == 0)
        return true;
    server->memory.refusals++;
    log_limited(LOG_MEMORY, "session %u: refused %s: the system is short of memory",
                session->number, session->user.account.name);
    return false;
}

bool memory_use_admit(Session *session)
{
    return find_room(session, session->user.is_guest ? CLAIM_GUEST : CLAIM_ACCOUNT_LOGIN,
                     MEMORY_SESSION_COST + MEMORY_PREPAID);
}

/* Any typed command may be one that saves, and needs a little to get as far as saying so. */
static bool is_little_for_command(const Session *session, size_t bytes)
{
    const MemoryUse *use = &session->memory;
    return basic_is_busy(session->basic) && !basic_is_in_program(session->basic) &&
           use->share.bytes + bytes <= use->granted + COMMAND_ALLOWANCE;
}

bool memory_use_take(Session *session, size_t bytes, bool is_for_saving)
{
    Memory *memory = &session->server->memory;
    MemoryUse *use = &session->memory;
    const size_t growth = memory_growth(&use->share, bytes);
    const Claim to_work = session->user.is_guest ? CLAIM_GUEST : CLAIM_ACCOUNT_WORK;
    const Claim to_save = session->user.is_guest ? CLAIM_GUEST_SAVE : CLAIM_ACCOUNT_SAVE;
    const bool uses_reserve = memory_shortfall(memory, to_work, growth) > 0 &&
                              (is_for_saving || is_little_for_command(session, bytes));
    if (!find_room(session, uses_reserve ? to_save : to_work, growth))
        return false;
    memory_count(memory, &use->share, use->share.holder, use->share.bytes + bytes);
    if (!uses_reserve)
        use->granted = use->share.bytes;
    return true;
}

void memory_use_give_back(Session *session, size_t bytes)
{
    MemoryUse *use = &session->memory;
    memory_count(&session->server->memory, &use->share, use->share.holder,
                 use->share.bytes - bytes);
    if (use->granted > use->share.bytes)
        use->granted = use->share.bytes;
}

static bool take(void *session, size_t bytes, bool needed)
{
    return bytes == 0 || memory_use_take(session, bytes, needed);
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

MemoryPool memory_use_pool(Session *session)
{
    return (MemoryPool){take, give_back, session, can_spare};
}

bool memory_use_make_room_for_caller(Server *server)
{
    Link *queue = ready(&server->index.callers);
    if (!memory_has_room_for(&server->memory, HOLDER_HUNG_UP)) {
        server->memory.refusals++;
        return false;
    }
    /* To refuse the newcomer would let those who never log in keep everyone else out. */
    if (!memory_has_room_for(&server->memory, HOLDER_CALLER) && !list_is_empty(queue)) {
        Session *session = lookup_slowest_caller(server);
        server->memory.refusals++;
        log_limited(LOG_MEMORY, "session %u: hung up on %s: the system is short of memory",
                    session->number, session->connection.place);
        session_say(session, SHORT_OF_MEMORY ", and others are calling. Please try again later.");
        session_end(session);
    }
    return true;
}
