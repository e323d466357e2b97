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

bool messages_are_welcome(const Account *recipient, const char *sender)
{
    return !text_list_has(recipient->ignores, sender);
}
