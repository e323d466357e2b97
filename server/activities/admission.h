/* What a login finds: a workspace that is waiting, one that is in use, a checkpoint, or nothing. */
#ifndef SERVER_ACTIVITIES_ADMISSION_H
#define SERVER_ACTIVITIES_ADMISSION_H

#include "server/session/session.h"

/* Gives a user who has been identified the workspace that is waiting, or a new one. */
void admission_begin(Session *session);

/* Starts the user's interpreter, in their starting dialect if `dialect` is NULL. If it cannot, it
 * ends the session. */
bool admission_start_workspace(Session *session, const Dialect *dialect);

/* The same, but says nothing, and gives the reason for a refusal, or NULL. */
const char *admission_make_workspace(Session *session, const Dialect *dialect);

#endif
