/* One bounded run of somebody's program, in an interpreter of its own. It has no terminal: its
 * replies are given beforehand, and what it prints is kept. */
#ifndef SERVER_ACTIVITIES_TRIAL_H
#define SERVER_ACTIVITIES_TRIAL_H

#include "server/session/collections.h"

enum {
    TRIAL_SECONDS = 1,
    TRIAL_OUTPUT_MAX = 4096,
    TRIAL_LINES_MAX = 100,
    TRIAL_FILE_REQUESTS_MAX = 500,
};

typedef enum {
    TRIAL_RUNNING,
    TRIAL_ENDED,
    TRIAL_FAILED,
    TRIAL_STOPPED,
} TrialState;

typedef struct {
    TrialState state;
    char why[2 * BASIC_WHY_MAX];       /* it failed or was stopped */
    char output[TRIAL_OUTPUT_MAX + 1]; /* with LF line ends; it may have control codes */
    size_t length;
    bool is_interrupted; /* while it waited for a file, which took the interrupt */

    Basic *basic; /* NULL unless it is running */
    Asker asker;
    time_t time;
    const char *replies; /* that are left */
    uint64_t nanoseconds;
    unsigned lines, file_requests;
} Trial;

/* Takes over the text of `loaded`, which is a copy in `collection`. `replies` must outlast it. */
void trial_begin(Session *session, Trial *trial, FileJob *loaded, const StoredFile *collection,
                 const char *replies);

/* Runs it a little. It may submit a job, which the trial must outlast. */
void trial_step(Session *session, Trial *trial);

/* Ends it, if it is running. */
void trial_stop(Trial *trial, const char *why);

#endif
