/* The time, as an interpreter is told it. */
#ifndef SERVER_SESSION_CLOCK_H
#define SERVER_SESSION_CLOCK_H

#include <time.h>

#include "interp/basic.h"
#include "server/session/types.h"

BasicMoment clock_moment(time_t time);

/* It lasts as long as the session. */
BasicClock clock_of_session(Session *session);

#endif
