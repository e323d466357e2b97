/* Asking before a command throws away a program that is not saved. */
#ifndef SERVER_ACTIVITIES_CONFIRM_DISCARD_H
#define SERVER_ACTIVITIES_CONFIRM_DISCARD_H

#include "server/session/session.h"

typedef void (*Discard)(Session *session, const char *argument);

/* Calls `discard` with a copy of `argument`: at once if nothing would be lost, and else on a yes.
 */
void confirm_discard(Session *session, Discard discard, const char *argument);

/* The same before logging out, where an account is also offered to leave its program waiting. */
void confirm_leaving(Session *session, Discard log_out);

#endif
