#include "server/session/session.h"

#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/base/log.h"
#include "server/session/open_files.h"
#include "server/session/slice.h"

static void on_wake(void *owner, bool typed)
{
    Session *session = owner;
    if (typed)
        session->usage.active_at = uv_now(session->server->loop);
    /* A paste earns no extra turn. Nor does typing ahead at a program, unless it is to stop it. */
    const Terminal *terminal = session->terminal;
    const bool is_urgent = session_awaits_input(session) ? !terminal_has_bulk_input(terminal)
                                                         : terminal_has_interrupt(terminal);
    if (typed && is_urgent)
        session_wake(session, PRIORITY_TYPED);
    else if (session->runner.priority == PRIORITY_ASLEEP)
        session_wake(session,
                     terminal_has_bulk_input(terminal) ? PRIORITY_COMPUTING : PRIORITY_RETURNED);
}

static void on_hang_up(void *owner)
{
    session_drop(owner, true);
}

static void on_show(void *owner, const char *text, size_t length)
{
    mirror_add(owner, text, length);
}

static const TerminalEvents terminal_events = {on_wake, on_hang_up, on_show};

Session *session_new(Server *server, const Command *commands, Terminal *terminal, const char *place)
{
    Session *session = calloc(1, sizeof *session);
    if (session == NULL)
        return NULL;
    session->server = server;
    session->commands = commands;
    session->number = ++server->last_session_number;
    randombytes_buf(&session->holder, sizeof session->holder);
    session->holder = session->holder >> 1 | 1;
    session->checkpoint.id = (int64_t)session->holder;
    session->preferences.explains = session->preferences.takes_messages = true;
    TEXT_COPY(session->connection.place, place);
    TEXT_COPY(session->connection.origin, place);
    TEXT_COPY(session->preferences.tape, "TAPE");
    runner_init(&session->runner, session_work);
    session->usage.started_at = uv_now(server->loop);
    uv_timer_init(server->loop, &session->alarms.timer);

    lookup_add(session);
    server_hold(server);
    session_attach(session, terminal);
    return session;
}

Session *session_after(const Server *server, const Session *session)
{
    IndexEntry *entry =
        session != NULL ? TAILQ_NEXT(&session->index, in_all) : TAILQ_FIRST(&server->index.all);
    while (entry != NULL && session_at(entry)->presence == PRESENCE_ENDING)
        entry = TAILQ_NEXT(entry, in_all);
    return entry != NULL ? session_at(entry) : NULL;
}

void session_attach(Session *session, Terminal *terminal)
{
    session->terminal = terminal;
    session->presence = PRESENCE_ATTACHED;
    session->usage.attached_at = session->usage.active_at = uv_now(session->server->loop);
    session->alarms.due[ALARM_EXPIRY] = 0;
    memory_use_update(session);
    terminal_set_owner(terminal, &terminal_events, session);
    session_wake(session, PRIORITY_RETURNED);
}

void session_move_side_channel(Session *from, Session *to)
{
    SideChannel *channel = from->connection.side_channel;
    from->connection.side_channel = NULL;
    if (to != NULL)
        to->connection.side_channel = channel;
    if (channel != NULL)
        channel->move(channel, to);
}

void session_let_go(Session *session, bool link_is_lost)
{
    Terminal *terminal = session->terminal;
    watch_stop(&session->watch);
    demo_let_go(session);
    mirror_dismiss_viewers(session);
    if (terminal == NULL)
        return;
    activity_lose_terminal(session);
    if (link_is_lost)
        tab_await(session);
    session->connection.exhibit = NULL;
    session_move_side_channel(session, NULL);
    usage_bill(session);
    session->terminal = NULL;
    lookup_remove_connection(session);
    TerminalLender *lender = session->connection.lender;
    if (lender != NULL)
        lender->take_back(lender, link_is_lost);
    else
        terminal_close(terminal);
    session->connection.lender = NULL;
}

void session_drop(Session *session, bool link_is_lost)
{
    if (link_is_lost && session->user.is_logged_in)
        log_limited(LOG_VISITS, "session %u: %s lost the line from %s", session->number,
                    session->user.account.name, session->connection.place);
    /* A guest at a port that was unplugged has not gone away. */
    const bool guest_stays =
        link_is_lost && session->connection.lender != NULL && session->connection.lender->is_local;
    if (!link_is_lost)
        tab_forget(session);
    session_let_go(session, link_is_lost);
    if (!session->user.is_logged_in || session_is_local(session) ||
        (session->user.is_guest && !guest_stays && !tab_is_awaited(&session->tab))) {
        session_end(session);
        return;
    }
    session->presence = PRESENCE_DROPPED;
    open_files_yield_blocks(session);
    memory_use_update(session);
    int64_t seconds = session->server->settings.keep_seconds;
    if (session->user.is_guest && !guest_stays && seconds > TAB_GUEST_WAIT_SECONDS)
        seconds = TAB_GUEST_WAIT_SECONDS;
    session_set_alarm(session, ALARM_EXPIRY, (uint64_t)seconds * 1000);
    checkpoint_write(session);
    session_wake(session, PRIORITY_RETURNED);
}

void session_end(Session *session)
{
    if (session->presence == PRESENCE_ENDING)
        return;
    tab_forget(session);
    session_let_go(session, false);
    session->presence = PRESENCE_ENDING;
    session->server->index.logged_in -= session->user.is_logged_in;
    mirror_review(session);
    memory_use_update(session);
    session_cancel_unwanted(session);
    activity_abandon(session);
    memset(session->alarms.due, 0, sizeof session->alarms.due);
    session_wake(session, PRIORITY_RETURNED);
}

void session_turn_away(Session *session, const char *reason)
{
    session_say(session, "%s", reason);
    session_end(session);
}

void session_end_of_input(Session *session)
{
    if (session_is_local(session))
        session->local->on_finish(session, true);
    session_drop(session, true);
}

bool session_may_detach(const Session *session)
{
    return !session->user.is_guest && !session_is_local(session);
}

bool session_detach(Session *session)
{
    if (!session_may_detach(session))
        return false;
    session_say_aside(session, "Detached. Your workspace will be here at your next login.");
    log_limited(LOG_VISITS, "session %u: %s detached", session->number, session->user.account.name);
    session_drop(session, false);
    session->presence = PRESENCE_DETACHED;
    return true;
}

static StoreStatus abandon_files(Database *database, Job *job)
{
    return file_abandon(database, ((OwnerJob *)job)->owner);
}

void session_finish(Session *session)
{
    checkpoint_write_last(session);
    usage_bill(session);
    open_files_close_all(session);
    if (session->user.uses_files && session->user.is_guest)
        session_tell_store(session, JOB_LANE_GUESTS, abandon_files);
    session_close(session);
}

static void free_session(uv_handle_t *timer)
{
    Session *session = CONTAINER_OF(timer, Session, alarms.timer);
    Server *server = session->server;
    lookup_remove(session);
    memory_use_end(session);
    activity_end_above(session, NULL);
    free(session);
    server_release(server);
}

/* A large program takes a while to free, so that has a slice of its own. */
static Priority free_workspace(Runner *runner, uint64_t now, uint64_t deadline)
{
    Session *session = CONTAINER_OF(runner, Session, runner);
    (void)now;
    (void)deadline;
    basic_free(session->basic);
    session->basic = NULL;
    uv_close((uv_handle_t *)&session->alarms.timer, free_session);
    return PRIORITY_ASLEEP;
}

void session_close(Session *session)
{
    session->is_closed = true;
    scheduler_remove(&session->server->scheduler, &session->runner);
    if (session->jobs.count > 0)
        return;
    session->runner.work = free_workspace;
    scheduler_wake(&session->server->scheduler, &session->runner, PRIORITY_RETURNED);
}

void session_wake(Session *session, Priority priority)
{
    if (!session->is_closed)
        scheduler_wake(&session->server->scheduler, &session->runner, priority);
}

const char *session_state(const Session *session)
{
    if (!session->user.is_logged_in)
        return session->connection.exhibit != NULL ? "waiting" : "login";
    if (session->presence != PRESENCE_ATTACHED)
        return session->presence == PRESENCE_DETACHED ? "detached" : "dropped";
    if (session->jobs.is_waiting)
        return "disk";
    if (terminal_output_full(session->terminal))
        return "output";
    if (!session_awaits_input(session))
        return "running";
    return basic_is_busy(session->basic) ? "input" : "ready";
}

void *session_allocate(size_t size)
{
    /* Users' memory is capped elsewhere. With none left for this, nothing more could be stored, and
     * what has been is safest if the process stops. */
    void *block = calloc(1, size);
    if (block == NULL)
        abort();
    return block;
}
