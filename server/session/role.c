#include "server/session/role.h"

#include "server/base/log.h"
#include "server/session/session.h"

Role account_role(const Account *account)
{
    if (account->locked)
        return ROLE_NONE;
    return account->is_operator          ? ROLE_OPERATOR
           : account->teaches[0] != '\0' ? ROLE_TEACHER
                                         : ROLE_NONE;
}

Authority account_authority(const Account *account)
{
    Authority authority = {account_role(account)};
    TEXT_COPY(authority.name, account->name);
    if (authority.role != ROLE_NONE)
        TEXT_COPY(authority.teaches, account->teaches);
    return authority;
}

static bool has_secure_line(const Session *session)
{
    const Connection *connection = &session->connection;
    return connection->is_secure || session_is_local(session) ||
           (connection->lender != NULL && connection->lender->is_local) ||
           session->server->settings.roles_in_the_clear == SWITCH_ON;
}

Authority session_authority(const Session *session)
{
    const User *user = &session->user;
    if (!user->is_logged_in || user->is_removed || session->terminal == NULL ||
        !has_secure_line(session))
        return (Authority){ROLE_NONE};
    return account_authority(&user->account);
}

static bool teaches_group(const Authority *authority, const char *group)
{
    return group[0] != '\0' && text_list_has(authority->teaches, group);
}

bool authority_has_group(const Authority *authority, const char *group)
{
    return authority->role >= ROLE_OPERATOR || teaches_group(authority, group);
}

/* A lock does not take a role away, or a teacher could unlock an operator and set the password. */
static bool is_pupil(const Account *account)
{
    return !account->is_operator && account->teaches[0] == '\0' && !account->librarian;
}

bool authority_teaches(const Authority *authority, const Account *account)
{
    return is_pupil(account) && teaches_group(authority, account->group);
}

bool authority_reaches(const Authority *authority, const Account *account)
{
    return authority->role >= ROLE_OPERATOR || authority_teaches(authority, account);
}

bool authority_reaches_session(const Authority *authority, const Session *session)
{
    return authority->role >= ROLE_OPERATOR ||
           (session->user.is_logged_in && authority_teaches(authority, &session->user.account));
}

bool account_is_in_class(const Account *account)
{
    return account->group[0] != '\0' && is_pupil(account);
}

bool account_is_quiet(const Account *account, const char *quiet_groups)
{
    return account_is_in_class(account) && text_list_has(quiet_groups, account->group);
}

void role_log(const Session *session, const char *use, const char *detail)
{
    const Account *account = &session->user.account;
    log_event("session %u: %s %s: %s%s%s", session->number,
              account->is_operator ? "operator" : "teacher", account->name, use,
              detail[0] != '\0' ? " " : "", detail);
}
