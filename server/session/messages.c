#include "server/session/messages.h"

enum {
    MESSAGE_INTERVAL_MS = 2000,
    MESSAGE_BURST = 10
};

bool messages_may_send(Session *session)
{
    const uint64_t now = uv_now(session->server->loop);
    uint64_t *next = &session->preferences.next_message_time;
    if (*next < now)
        *next = now;
    if (*next >= now + (uint64_t)MESSAGE_BURST * MESSAGE_INTERVAL_MS) {
        session_reply(session, "That is too many messages. Please wait a moment.");
        return false;
    }
    *next += MESSAGE_INTERVAL_MS;
    return true;
}

bool session_is_quiet(const Session *session)
{
    return account_is_quiet(&session->user.account, session->server->console.quiet_groups);
}

static bool teaches(const Account *teacher, const Account *pupil)
{
    const Authority authority = account_authority(teacher);
    return authority_teaches(&authority, pupil);
}

/* Nothing keeps a teacher from a pupil, and QUIET does not keep a pupil from the teacher. */
bool messages_are_welcome(const Account *recipient, const Account *sender, const char *quiet_groups)
{
    if (teaches(sender, recipient))
        return true;
    return !text_list_has(recipient->ignores, sender->name) &&
           (teaches(recipient, sender) ||
            !(account_is_quiet(sender, quiet_groups) || account_is_quiet(recipient, quiet_groups)));
}

void messages_refuse(Session *session, const char *recipient)
{
    if (session_is_quiet(session))
        session_reply(session, CLASS_IS_QUIET);
    else
        session_reply(session, "%s is not accepting messages.", recipient);
}
