#include "server/session/alarms.h"

#include "server/base/log.h"
#include "server/session/session.h"

static void check_idle(Session *session)
{
    if (session->connection.exhibit != NULL) {
        session->connection.exhibit->check_idle(session);
        return;
    }
    const uint64_t limit = (uint64_t)session->server->settings.idle_seconds * 1000;
    const uint64_t now = uv_now(session->server->loop);
    const uint64_t printed_at = session->alarms.printed_at;
    const uint64_t due =
        limit + (printed_at > session->usage.active_at ? printed_at : session->usage.active_at);
    if (limit == 0 || session->terminal == NULL || !session_awaits_input(session))
        return;
    if (now < due) {
        session_set_alarm(session, ALARM_IDLE, due - now);
        return;
    }
    log_event("session %u: %s was idle too long", session->number, session->user.account.name);
    session_say_aside(session, "You have been idle too long.%s Goodbye.",
                      session->user.is_guest ? ""
                                             : " Your workspace will be here at your next login.");
    session_drop(session, false);
}

static void expire(Session *session)
{
    log_event("session %u: %s did not come back, so the workspace is put away", session->number,
              session->user.account.name);
    session_end(session);
}

static void (*const rings[ALARM_COUNT])(Session *session) = {
    [ALARM_IDLE] = check_idle,
    [ALARM_CHECKPOINT] = checkpoint_write,
    [ALARM_EXPIRY] = expire,
};

static uint64_t earlier(uint64_t first, uint64_t due)
{
    return due != 0 && due < first ? due : first;
}

static void on_timer(uv_timer_t *timer);

static void arm_timer(Session *session)
{
    const uint64_t now = uv_now(session->server->loop);
    uint64_t first = UINT64_MAX;
    for (Alarm alarm = 0; alarm < ALARM_COUNT; alarm++)
        first = earlier(first, session->alarms.due[alarm]);
    for (const Activity *activity = session->activity; activity != NULL;
         activity = activity->beneath)
        first = earlier(first, activity->alarm_due);
    if (first != UINT64_MAX && !session->is_closed)
        uv_timer_start(&session->alarms.timer, on_timer, first > now ? first - now : 1, 0);
}

/* Turns the alarm off if its time has come, and returns whether it had. */
static bool goes_off(Session *session, uint64_t *due)
{
    if (*due == 0 || *due > uv_now(session->server->loop))
        return false;
    *due = 0;
    session_wake(session, PRIORITY_COMPUTING);
    return true;
}

static void on_timer(uv_timer_t *timer)
{
    Session *session = CONTAINER_OF(timer, Session, alarms.timer);
    for (Alarm alarm = 0; alarm < ALARM_COUNT; alarm++) {
        if (goes_off(session, &session->alarms.due[alarm]))
            rings[alarm](session);
    }

    /* Only one is rung at a time, as it may end others. */
    Activity *activity = session->activity;
    while (activity != NULL && !goes_off(session, &activity->alarm_due))
        activity = activity->beneath;
    if (activity != NULL)
        activity->kind->alarm(session, activity);
    arm_timer(session);
}

static void set(Session *session, uint64_t *due, uint64_t milliseconds)
{
    if (session->presence == PRESENCE_ENDING)
        return;
    *due = uv_now(session->server->loop) + milliseconds;
    arm_timer(session);
}

void session_set_alarm(Session *session, Alarm alarm, uint64_t milliseconds)
{
    set(session, &session->alarms.due[alarm], milliseconds);
}

void activity_set_alarm(Session *session, Activity *activity, uint64_t milliseconds)
{
    set(session, &activity->alarm_due, milliseconds);
}
