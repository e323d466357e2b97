#include "server/activities/password_check.h"

#include <string.h>

#include "server/base/log.h"

typedef enum {
    STAGE_DELAY_BEFORE,
    STAGE_CHECKING,
    STAGE_DELAY_AFTER,
    STAGE_HASHING, /* a new password */
} Stage;

typedef struct {
    Activity base;
    Session *session;
    Stage stage;
    char name[THROTTLE_KEY_SIZE];
    bool is_too_long;  /* what was typed is more than any password */
    bool has_password; /* there is such an account, and a password opens it */
    PasswordTask task;
    PasswordDone done;
} Check;

static void conclude(Check *check, PasswordVerdict verdict)
{
    Session *session = check->session;
    const PasswordDone done = check->done;
    char hash[PASSWORD_HASH_SIZE];
    TEXT_COPY(hash, check->task.hash);
    if (session->presence == PRESENCE_ENDING)
        return;
    activity_end(session);
    done(session, verdict, hash);
}

static void give_up(Check *check, const char *reason)
{
    session_say(check->session, "%s", reason);
    conclude(check, PASSWORD_UNCHECKED);
}

static void refuse_as_busy(Check *check)
{
    const Session *session = check->session;
    session->server->statistics.refusals++;
    log_limited(LOG_REFUSALS, "session %u: refused %s: too many passwords are waiting",
                session->number, session->connection.place);
    give_up(check, "The system is busy checking passwords. Please try again in a minute.");
}

static void refuse_for_memory(Check *check)
{
    const Session *session = check->session;
    const char *verb = check->stage == STAGE_HASHING ? "store" : "check";
    session->server->statistics.refusals++;
    log_limited(LOG_MEMORY,
                "session %u: cannot %s a password from %s: the system is short of memory",
                session->number, verb, session->connection.place);
    session_say(check->session,
                SHORT_OF_MEMORY ", and cannot %s a password just now. Please try again later.",
                verb);
    conclude(check, PASSWORD_UNCHECKED);
}

/* Counts and logs a wrong password, and waits as long as it has earned. */
static void punish(Check *check)
{
    Session *session = check->session;
    Server *server = session->server;
    server->statistics.wrong_passwords++;

    /* A name that is no user's may be a password typed too soon. */
    log_event("session %u: wrong password for %s from %s", session->number,
              check->has_password ? check->name : "an unknown user", session->connection.place);
    check->stage = STAGE_DELAY_AFTER;
    activity_set_alarm(session, &check->base,
                       throttle_note_wrong(&server->throttle, check->name,
                                           session->connection.origin, uv_now(server->loop)));
}

static void judge(Check *check)
{
    Server *server = check->session->server;
    if (check->task.result != HASH_GOOD || !check->has_password || check->is_too_long) {
        punish(check);
    } else if (check->session->presence != PRESENCE_ENDING) {
        throttle_note_right(&server->throttle, check->name, uv_now(server->loop));
        conclude(check, PASSWORD_GOOD);
    }
}

static void on_hashed(PasswordTask *task)
{
    Check *check = CONTAINER_OF(task, Check, task);
    session_end_wait(check->session);
    if (task->result == HASH_CANCELLED) {
        session_take_interrupt(check->session);
        give_up(check, "Stopped.");
    } else if (task->result == HASH_CROWDED_OUT) {
        refuse_as_busy(check);
    } else if (task->result == HASH_NO_MEMORY) {
        refuse_for_memory(check);
    } else if (check->stage == STAGE_HASHING) {
        conclude(check, PASSWORD_GOOD);
    } else {
        judge(check);
    }
}

static void cancel(void *work)
{
    Check *check = work;
    hasher_cancel(&check->session->server->hasher, &check->task);
}

static void queue_task(Check *check)
{
    Session *session = check->session;
    Server *server = session->server;
    const char *origin = session->connection.origin;
    PasswordTask *task = &check->task;
    task->memory = (size_t)server->settings.password_memory;
    task->origin = name_hash(origin);
    task->rank = throttle_failures_from(&server->throttle, origin, uv_now(server->loop));
    task->done = on_hashed;
    if (hasher_submit(&server->hasher, task, (size_t)server->settings.password_queue))
        session_begin_wait(session, cancel, check);
    else
        refuse_as_busy(check);
}

static void check_against_account(Session *session, SessionJob *job)
{
    Check *check = (Check *)session->activity;
    if (session->presence == PRESENCE_ENDING)
        return;
    if (job->job.status == STORE_FAILED) {
        give_up(check, ACCOUNTS_UNREADABLE);
        return;
    }
    if (job->job.status == STORE_OK)
        TEXT_COPY(check->task.hash, ((AccountLookUp *)job)->account.password_hash);
    check->has_password = check->task.hash[0] != '\0';
    queue_task(check);
}

static void after_delay(Session *session, Activity *activity)
{
    Check *check = (Check *)activity;
    if (check->stage == STAGE_DELAY_AFTER) {
        conclude(check, PASSWORD_BAD);
    } else {
        check->stage = STAGE_CHECKING;
        account_look_up(session, check->name, check_against_account);
    }
}

static Check *begin(Session *session, Stage stage, const char *password, PasswordDone done)
{
    static const ActivityKind kind = {sizeof(Check), .alarm = after_delay};
    Check *check = activity_begin(session, &kind);
    check->session = session;
    check->stage = stage;
    check->done = done;
    TEXT_COPY(check->task.password, password);
    check->is_too_long = strlen(password) > PASSWORD_MAX;
    return check;
}

void password_check_begin(Session *session, const char *name, const char *password,
                          PasswordDone done)
{
    Server *server = session->server;
    Check *check = begin(session, STAGE_DELAY_BEFORE, password, done);
    TEXT_COPY(check->name, name);
    const uint64_t delay = throttle_delay_before(&server->throttle, name,
                                                 session->connection.origin, uv_now(server->loop));
    if (delay > 0)
        activity_set_alarm(session, &check->base, delay);
    else
        after_delay(session, &check->base);
}

void password_hash_begin(Session *session, const char *password, PasswordDone done)
{
    queue_task(begin(session, STAGE_HASHING, password, done));
}
