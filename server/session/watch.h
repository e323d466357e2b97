/* One session's watch of another's terminal, whether it is shown at a terminal or in the page. */
#ifndef SERVER_SESSION_WATCH_H
#define SERVER_SESSION_WATCH_H

#include "server/session/mirror.h"

/* Zeroed, it is of nobody. */
typedef struct {
    Viewer viewer;
    bool is_announced; /* to the one who is watched */
} Watch;

/* Whether the other is logged in at a terminal, and in the session's reach. */
bool watch_is_allowed(const Session *session, const Session *other);

/* Starts one that is allowed, logs it, and takes it as the answer to a raised hand. False if memory
 * is short. */
bool watch_start(Watch *watch, Session *session, Session *other);

typedef enum {
    WATCH_IS_OVER,
    WATCH_IS_UNANNOUNCED, /* as its terminal can take no message just now; nothing may be shown */
    WATCH_IS_ON,
} WatchState;

/* Ask before showing anything. It stops a watch that is no longer allowed. */
WatchState watch_check(Watch *watch);

/* Tells the one who was watched. It may be over already. */
void watch_stop(Watch *watch);

#endif
