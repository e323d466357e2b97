/* The rules that TELL and MAIL share. */
#ifndef SERVER_SESSION_MESSAGES_H
#define SERVER_SESSION_MESSAGES_H

#include "server/session/session.h"

/* Counts a message against the session's rate. If it may send none just now, it says so, prompts,
 * and returns false. */
bool messages_may_send(Session *session);

/* `sender` is an account's name, or GUEST. */
bool messages_are_welcome(const Account *recipient, const char *sender);

#endif
