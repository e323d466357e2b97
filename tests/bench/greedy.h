/* Callers who take all that they can, for the benchmark in greedy.c. */
#ifndef TESTS_BENCH_GREEDY_H
#define TESTS_BENCH_GREEDY_H

#include <stddef.h>

#include "tests/bench/users.h"

enum {
    GREEDY_COUNT = 20, /* those with accounts are U0 to U19 */
    CROWD_COUNT = 900
};

typedef enum {
    AS_STRANGER,  /* does not log in, and calls again if it is cut off */
    AS_GUESSER,   /* tries a new name on each call, and hangs up when it is refused */
    AS_REDIALLER, /* hangs up as soon as it is answered */
    AS_GUEST,
    AS_ACCOUNT,
    AS_ACCOUNT_TWICE, /* with a second workspace, prepared in the same way */
} Manner;

/* Keys to type: `lead`, `body` so many times, and `end`. Those that are not wanted may be NULL. */
typedef struct {
    const char *lead, *body;
    size_t times;
    const char *end;
} Keys;

typedef struct {
    const char *name, *title;
    Manner manner;
    Keys once;  /* after which one who has logged in must be shown 42 */
    Keys round; /* typed again and again */

    /* What is shown for each round that the server has done. If NULL, rounds count as sent. */
    const char *proof;
    const char *setting; /* for the server, or NULL */

    /* If not NULL, a crowd calls as well, and each of them does this. */
    void (*stall)(User *user);
} Greed;

/* Prepares the callers, and sets them going on a thread of their own. */
void greedy_callers_start(const Greed *greed, int port);

/* Hangs them up, and gives how many rounds they did in all. */
size_t greedy_callers_stop(void);

/* greedy_crowds.c. The server must have ports for the page, with and without TLS. */

void greedy_crowd_start(void (*stall)(User *user));
void greedy_crowd_stop(void);

void stall_in_huge_hello(User *user);
void stall_in_allowed_hello(User *user);
void stall_in_request(User *user);
void stall_in_upload(User *user);
void stall_in_catalog(User *user);
void stall_in_xmodem(User *user);
void stall_with_full_buffers(User *user);

#endif
