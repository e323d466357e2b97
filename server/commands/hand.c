/* HAND: a pupil's call for the teacher. */
#include <strings.h>

#include "server/commands/commands.h"
#include "server/session/messages.h"

/* One who is giving a demonstration would show the news to the whole class. */
static void tell_teachers(const Session *session)
{
    const Account *pupil = &session->user.account;
    FOR_EACH_SESSION (other, session->server) {
        if (account_role(&other->user.account) == ROLE_NONE || !other->preferences.takes_messages ||
            demo_is_on(other))
            continue;
        const Authority authority = session_authority(other);
        if (authority_teaches(&authority, pupil))
            session_notify(other, "%s asks for help.", pupil->name);
    }
}

void command_hand(Session *session, const char *arguments)
{
    if (!account_is_in_class(&session->user.account)) {
        session_reply(session, "HAND calls a teacher, and you are in no class.");
    } else if (strcasecmp(arguments, "OFF") == 0 || strcasecmp(arguments, "DOWN") == 0) {
        pupil_lower_hand(session);
        session_reply(session, "Your hand is down.");
    } else if (session->pupil.hand_raised_at != 0) {
        session_reply(session, "Your hand is still up. HAND OFF takes it down.");
    } else if (messages_may_send(session)) {
        session->pupil.hand_raised_at = uv_now(session->server->loop);
        tell_teachers(session);
        session_reply(session, "Your hand is up, until your teacher looks or you type HAND OFF.");
    }
}
