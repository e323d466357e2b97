/* The message of the day: the start of $MOTD, shown at each login. */
#ifndef SERVER_ACTIVITIES_MOTD_H
#define SERVER_ACTIVITIES_MOTD_H

#include "server/session/session.h"

/* Shows it, if there is one and it can be read. Either way it goes on with `then`, later, unless
 * the caller has gone. */
void motd_show(Session *session, void (*then)(Session *session));

#endif
