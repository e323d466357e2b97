#include "server/session/usage.h"

#include "server/session/session.h"

typedef struct {
    SessionJob base;
    char owner[STORED_NAME_MAX + 2];
    int64_t cpu_milliseconds, connect_seconds;
} Bill;

static StoreStatus charge(Database *database, Job *job)
{
    const Bill *bill = (Bill *)job;
    return account_charge(database, bill->owner, bill->cpu_milliseconds, bill->connect_seconds);
}

static uint64_t unbilled_connection(const Session *session)
{
    const uint64_t connected =
        session->terminal != NULL ? uv_now(session->server->loop) - session->usage.attached_at : 0;
    return connected + session->usage.owed_milliseconds;
}

void usage_unbilled(const Session *session, int64_t *cpu_milliseconds, int64_t *connect_seconds)
{
    *cpu_milliseconds = (int64_t)((session->usage.cpu - session->usage.charged_cpu) / 1000000);
    *connect_seconds = (int64_t)((unbilled_connection(session) + 500) / 1000);
}

static void send_bill(Session *session);

static void on_billed(Session *session, SessionJob *job)
{
    const bool is_due_again = session->usage.billing == BACKGROUND_DUE_AGAIN;
    (void)job;
    session->usage.billing = BACKGROUND_NONE;
    if (is_due_again)
        send_bill(session);
}

static void send_bill(Session *session)
{
    Bill job = {{{true, charge}, .then = on_billed, .in_background = true}};
    usage_unbilled(session, &job.cpu_milliseconds, &job.connect_seconds);
    TEXT_COPY(job.owner, session->user.owner);
    session->usage.charged_cpu += (uint64_t)job.cpu_milliseconds * 1000000;
    session->usage.attached_at = uv_now(session->server->loop);
    session->usage.owed_milliseconds = 0;
    session->usage.billing = BACKGROUND_UNDER_WAY;
    session_submit(session, &job.base, sizeof job);
}

void usage_bill(Session *session)
{
    Usage *usage = &session->usage;
    int64_t cpu_milliseconds;
    int64_t connect_seconds;
    usage_unbilled(session, &cpu_milliseconds, &connect_seconds);
    if (!session->user.is_logged_in || session->user.is_guest ||
        (session->terminal == NULL && cpu_milliseconds == 0 && connect_seconds == 0))
        return;
    /* The last bill does not wait, lest the operator's list miss it. */
    if (usage->billing == BACKGROUND_NONE || session->presence == PRESENCE_ENDING) {
        send_bill(session);
        return;
    }
    usage->billing = BACKGROUND_DUE_AGAIN;
    usage->owed_milliseconds = unbilled_connection(session);
    session->usage.attached_at = uv_now(session->server->loop);
}

typedef struct {
    SessionJob base;
    char owner[STORED_NAME_MAX + 2];
    char address[STORED_ADDRESS_SIZE];
} LoginNote;

static StoreStatus note_login(Database *database, Job *job)
{
    const LoginNote *note = (LoginNote *)job;
    return account_note_login(database, note->owner, note->address);
}

void usage_note_login(Session *session)
{
    if (session->user.is_guest)
        return;
    LoginNote job = {{{true, note_login}, .in_background = true}};
    TEXT_COPY(job.owner, session->user.owner);
    TEXT_COPY(job.address, session->connection.place);
    session_submit(session, &job.base, sizeof job);
}

static int64_t cpu_seconds_allowed(const Session *session)
{
    return session_limit(session->user.account.cpu_limit, session->server->settings.cpu_seconds);
}

bool usage_is_over_cpu_limit(const Session *session)
{
    const uint64_t nanoseconds = (uint64_t)cpu_seconds_allowed(session) * UINT64_C(1000000000);
    return nanoseconds != 0 && session->usage.run_cpu > nanoseconds;
}

void usage_explain_cpu_limit(Session *session)
{
    session_say(session, "The run was stopped: it used up its %lld s of processor time.",
                (long long)cpu_seconds_allowed(session));
}
