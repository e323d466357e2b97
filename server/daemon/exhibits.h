/* A terminal that shows one program to whoever comes by, on a serial line or in a page.
 *
 * Each showing is a session of its own, with a fresh guest, so that nothing can be left over from
 * the last. Between two showings the next one's session has the terminal, and has not logged in. */
#ifndef SERVER_DAEMON_EXHIBITS_H
#define SERVER_DAEMON_EXHIBITS_H

#include "server/session/session.h"

enum {
    EXHIBIT_USUAL_IDLE = -1
};

/* It belongs to the line or the page, which fills in the first three members and leaves the rest
 * zeroed. It must last for as long as a session has the terminal. */
typedef struct Stand Stand;
struct Stand {
    int64_t idle_seconds; /* 0 for never, or EXHIBIT_USUAL_IDLE */

    /* Asked before each showing. If it says no, the session ends. */
    bool (*is_wanted)(Stand *stand);

    /* Puts back the terminal's own settings, and drops its waiting output, for a new visitor. */
    void (*restore_terminal)(Stand *stand);

    Exhibit exhibit;
    const Dialect *dialect; /* for the prompt */
    uint64_t began_at;      /* the latest showing, by uv_now */
    bool shows_visitor;     /* the screen still has something that a visitor did */
    bool shows_apology;
    char trouble[2 * BASIC_WHY_MAX]; /* the last that was logged, or empty */
};

/* Starts to show `program`, in a session that has not begun to log in. */
void exhibit_open(Stand *stand, Session *session, const char *program);

/* The rest are for a session that is an exhibit's. */

/* Starts afresh, as it does when a visitor has been idle. */
void exhibit_reset(Session *session);

/* Whether a key has been pressed in this showing. */
bool exhibit_has_visitor(const Session *session);

/* Why it is showing nothing, or empty. */
const char *exhibit_trouble(const Session *session);

#endif
