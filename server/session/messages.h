/* The rules that TELL and MAIL share. */
#ifndef SERVER_SESSION_MESSAGES_H
#define SERVER_SESSION_MESSAGES_H

#include "server/session/session.h"

/* Counts a message against the session's rate. If it may send none just now, it says so, prompts,
 * and returns false. */
bool messages_may_send(Session *session);

#define CLASS_IS_QUIET "TELL and MAIL are off for now: your class is to be quiet."

bool session_is_quiet(const Session *session);

/* `quiet_groups` is as in ConsoleSettings. A guest's account has the name GUEST. */
bool messages_are_welcome(const Account *recipient, const Account *sender,
                          const char *quiet_groups);

/* Replies that a message was not welcome. */
void messages_refuse(Session *session, const char *recipient);

#endif
