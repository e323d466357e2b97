/* Bringing a stored program into the workspace. */
#ifndef SERVER_ACTIVITIES_LOAD_PROGRAM_H
#define SERVER_ACTIVITIES_LOAD_PROGRAM_H

#include "server/session/session.h"

/* Fetches it with the user's own rights and loads it, changing dialect if need be. It asks no
 * question. If it cannot, it says why and prompts. */
void load_program(Session *session, const char *name, BasicLoadKind how);

#endif
