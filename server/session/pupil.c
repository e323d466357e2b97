#include "server/session/pupil.h"

#include <string.h>
#include <strings.h>

#include "server/session/session.h"

bool class_has(const Authority *authority, const char *group, const Account *account)
{
    if (group[0] == '\0')
        return authority_teaches(authority, account);
    return account_is_in_class(account) && strcasecmp(group, account->group) == 0 &&
           authority_reaches(authority, account);
}

/* Listing or changing the program between two errors does not part them: that is how one is stuck.
 */
void pupil_note_outcome(Session *session, HostCommands commands)
{
    Standing *pupil = &session->pupil;
    const Basic *basic = session->basic;
    if (basic_ran_to_end(basic))
        pupil->error_count = 0;
    if (basic_outcome(basic) != OUTCOME_ERROR || !account_is_in_class(&session->user.account))
        return;
    Advice advice;
    basic_explain_error(basic, commands, &advice);
    pupil->error_count = strcmp(pupil->error, advice.text) == 0 ? pupil->error_count + 1 : 1;
    pupil->error_line = basic_error_line(basic);
    TEXT_COPY(pupil->error, advice.text);
}

void pupil_lower_hand(const Session *session)
{
    if (session->user.is_guest)
        return;
    FOR_EACH_SESSION_OF (own, session->server, session->user.account.name)
        own->pupil.hand_raised_at = 0;
}

uint64_t pupil_idle_seconds(const Session *session)
{
    const bool is_idle = session->terminal == NULL || session_awaits_input(session);
    return is_idle ? (uv_now(session->server->loop) - session->usage.active_at) / 1000 : 0;
}
