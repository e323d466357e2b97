#include "server/session/slice.h"

#include "server/session/session.h"

enum {
    BILLING_SECONDS = 10
};

#define NANOSECONDS UINT64_C(1000000000)

/* Returns false if the session can do no more for now. */
static bool step(Session *session)
{
    if (session->jobs.is_waiting)
        session_cancel_unwanted(session);
    if (session->jobs.is_waiting || session_is_behind(session))
        return false;
    if (demo_holds(session))
        return viewer_show_more(&session->seat.viewer);
    const bool was_ending = session->presence == PRESENCE_ENDING;
    if (activity_step(session))
        return true;
    if (was_ending)
        session_finish(session);
    return false;
}

/* Only time spent waiting for input counts as idle. */
static void watch_for_idling(Session *session, bool was_awaiting_input)
{
    const Server *server = session->server;
    if (!was_awaiting_input)
        session->usage.active_at = uv_now(server->loop);
    if (session->alarms.due[ALARM_IDLE] == 0 && server->settings.idle_seconds != 0 &&
        session->user.is_logged_in && !session_is_local(session) && session_awaits_input(session))
        session_set_alarm(session, ALARM_IDLE, (uint64_t)server->settings.idle_seconds * 1000);
}

Priority session_work(Runner *runner, uint64_t now, uint64_t deadline)
{
    Session *session = CONTAINER_OF(runner, Session, runner);
    const uint64_t start = now;
    const bool was_awaiting_input = session_awaits_input(session);
    bool has_more = true;
    for (; has_more && now < deadline; now = uv_hrtime())
        has_more = step(session);
    if (session->connection.side_channel != NULL)
        session->connection.side_channel->attend(session->connection.side_channel);
    session->usage.cpu += now - start;
    session->usage.run_cpu += now - start;
    session->server->statistics.cpu_nanoseconds += now - start;

    if (session->terminal != NULL) {
        const bool was_full = terminal_output_full(session->terminal);
        terminal_flush(session->terminal);
        has_more |= was_full && !terminal_output_full(session->terminal);
        watch_for_idling(session, was_awaiting_input);
    }
    checkpoint_watch(session);
    /* So that a crash does not lose the record of a long run. */
    if (session->usage.cpu - session->usage.charged_cpu > BILLING_SECONDS * NANOSECONDS &&
        !session->is_closed)
        usage_bill(session);
    if (!has_more || session->is_closed)
        return PRIORITY_ASLEEP;
    if ((session->terminal != NULL && terminal_has_bulk_input(session->terminal)) ||
        (session->activity != NULL && session->activity->kind->computes))
        return PRIORITY_COMPUTING;
    return session->basic != NULL && basic_is_in_program(session->basic) ? PRIORITY_COMPUTING
                                                                         : PRIORITY_RETURNED;
}
