#include "server/session/user.h"

#include <stdio.h>
#include <string.h>

#include "server/session/session.h"

void session_identify(Session *session, const Account *account)
{
    static const Account guest = {"GUEST", .disk_quota = ACCOUNT_DEFAULT,
                                  .work_area = ACCOUNT_DEFAULT, .terminals = ACCOUNT_DEFAULT,
                                  .cpu_limit = ACCOUNT_DEFAULT};
    session->user.is_guest = account == NULL;
    session->user.account = account != NULL ? *account : guest;
    if (account != NULL)
        TEXT_COPY(session->user.owner, account->name);
    else
        snprintf(session->user.owner, sizeof session->user.owner, "#%llx",
                 (unsigned long long)session->holder);
    lookup_add_user(session);
}

DialectSet account_dialects(const Account *account, DialectSet offered)
{
    const Dialect *dialect;
    for (size_t i = 0; account->dialects[0] != '\0' && (dialect = dialect_at(i)) != NULL; i++) {
        if (!text_list_has(account->dialects, dialect_name(dialect)))
            offered &= ~dialect_bit(dialect);
    }
    return offered;
}

DialectSet session_dialects(const Session *session)
{
    return account_dialects(&session->user.account, server_dialects(session->server));
}

bool session_may_use(const Session *session, const Dialect *dialect)
{
    return (session_dialects(session) & dialect_bit(dialect)) != 0;
}

int64_t session_limit(int64_t own, int64_t usual)
{
    return own != ACCOUNT_DEFAULT ? own : usual;
}

size_t session_work_area(const Session *session)
{
    return (size_t)session_limit(session->user.account.work_area,
                                 session->server->settings.work_area);
}

static StoreStatus find_account(Database *database, Job *job)
{
    AccountLookUp *look_up = (AccountLookUp *)job;
    return account_get(database, look_up->name, &look_up->account);
}

void account_look_up(Session *session, const char *name,
                     void (*then)(Session *session, SessionJob *job))
{
    AccountLookUp job = {{{false, find_account}, .then = then}};
    TEXT_COPY(job.name, name);
    session_submit(session, &job.base, sizeof job);
}

/* A workspace with no program is not worth keeping in a dialect that its user is to leave. */
static void withdraw_dialect(Session *session, bool has_new_start)
{
    if (session->user.is_logged_in && session->terminal == NULL &&
        basic_program_length(session->basic) == 0 &&
        (has_new_start || !session_may_use(session, basic_dialect(session->basic))))
        session_end(session);
}

void sessions_apply_settings(Server *server)
{
    FOR_EACH_SESSION (session, server) {
        if (session->basic != NULL)
            basic_set_work_area(session->basic, session_work_area(session));
        if (session->user.is_logged_in)
            session_set_alarm(session, ALARM_IDLE, 1);
        withdraw_dialect(session, false);
    }
}

void sessions_apply_account(Server *server, const Account *account)
{
    FOR_EACH_SESSION_OF (session, server, account->name) {
        if (!session->user.is_logged_in && !session->connection.has_fixed_user &&
            strcmp(session->user.account.password_hash, account->password_hash) != 0) {
            session_turn_away(session, "The password has just been changed. Please call again.");
            continue;
        }
        const bool has_new_start = strcmp(session->user.account.dialect, account->dialect) != 0;
        if (strcmp(session->user.account.password_hash, account->password_hash) != 0)
            tab_forget(session);
        session->user.account = *account;
        mirror_review(session);
        session_wake(session, PRIORITY_RETURNED); /* so that its page and its role follow */
        if (session->basic != NULL)
            basic_set_work_area(session->basic, session_work_area(session));
        if (account->locked) {
            session_say_aside(session, "The operator has locked this account. Your work is kept.");
            session_drop(session, false);
        }
        withdraw_dialect(session, has_new_start);
    }
}
