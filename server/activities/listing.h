/* A system command's answer that may be long. It is made a little at a time, as the terminal takes
 * it, and an interrupt stops it. */
#ifndef SERVER_ACTIVITIES_LISTING_H
#define SERVER_ACTIVITIES_LISTING_H

#include "server/session/session.h"

/* The start of a command's own state. */
typedef struct Listing Listing;
struct Listing {
    Activity base;
    bool (*show_next)(Session *session, Listing *listing);
    bool was_held_up; /* by the terminal */
    size_t steps;
};

/* A listing's state is a few kilobytes at most, which a session's fixed share of memory covers. */
#define LISTING_KIND(State)                         \
    {                                               \
        sizeof(State), listing_step, .lapses = true \
    }

/* Starts one, and gives its state. `show_next` prints a line or two, or submits a job that will
 * fetch some. When it returns false, the prompt comes back. */
void *listing_begin(Session *session, const ActivityKind *kind,
                    bool (*show_next)(Session *session, Listing *listing));

bool listing_step(Session *session, Activity *activity);

#endif
