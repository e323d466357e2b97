/* A teacher's terminal, shown to the class. While a pupil sees it, the pupil's own session stands
 * still, with its program and whatever is typed, and afterwards its screen is printed again. */
#ifndef SERVER_SESSION_DEMO_H
#define SERVER_SESSION_DEMO_H

#include "server/session/mirror.h"
#include "storage/storage.h"

/* The one that a session gives. */
typedef struct Demo Demo;
struct Demo {
    Viewer start; /* where it began; it keeps the mirror, and is of nobody while there is no demo */
    char group[STORED_NAME_MAX + 1]; /* empty for all that the user teaches */
    uint64_t id;
    LIST_ENTRY(Demo) link;
};

/* A pupil's place at one. */
typedef struct {
    Viewer viewer;
    bool is_seated;               /* so the pupil's own screen is yet to be given back */
    uint64_t demo, walked_out_of; /* the ids of that one, and of the last that was left */
} Seat;

/* Starts one in place of any other of the user's, and logs it. False if memory is short. */
bool demo_start(Session *session, const char *group);

/* Ends those of all the user's sessions. False if there was none. */
bool demo_stop(Session *session);

bool demo_is_on(const Session *session);

/* For a session that is losing its terminal. */
void demo_let_go(Session *session);

/* Call it before each step of a session. It ends the session's own demo if its role has gone, and
 * seats it at another's, or gives it its screen back. True if it is to see a demo in place of
 * taking that step, with viewer_show_more. */
bool demo_holds(Session *session);

#endif
