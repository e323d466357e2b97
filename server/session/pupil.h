/* How a pupil is getting on, as CLASS and the page's wall show it. */
#ifndef SERVER_SESSION_PUPIL_H
#define SERVER_SESSION_PUPIL_H

#include "interp/basic.h"
#include "server/session/role.h"

typedef struct {
    uint64_t hand_raised_at; /* by uv_now; 0 while it is down */
    char error[ADVICE_SIZE]; /* as WHY explains it */
    int32_t error_line;      /* negative for a line that was typed */
    unsigned error_count;    /* of that one in a row; 0 once a run has ended well */
    char
        wall_viewers[4 * (STORED_NAME_MAX + 1)]; /* whom it has been told of, with commas between */
    uint64_t on_wall_at;                         /* by uv_now: when it was last on a wall */
} Standing;

/* Whether the account is in the class: that `group`, or if it is empty, any that is taught. */
bool class_has(const Authority *authority, const char *group, const Account *account);

/* For when BASIC has finished something. */
void pupil_note_outcome(Session *session, HostCommands commands);

/* In each of that user's sessions. */
void pupil_lower_hand(const Session *session);

/* For one at a terminal, the time since its last key, unless it is busy. */
uint64_t pupil_idle_seconds(const Session *session);

#endif
