/* Logging in. */
#ifndef SERVER_ACTIVITIES_LOGIN_H
#define SERVER_ACTIVITIES_LOGIN_H

#include "server/session/session.h"

/* Greets the caller, and asks who they are. */
void login_begin(Session *session);

/* Gives GUEST as the name, in place of whatever is being typed, if the login is asking. */
void login_answer_guest(Session *session);

/* Logs in with no password, as GUEST or an account. */
void login_as(Session *session, const char *name);

#endif
