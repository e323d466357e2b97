/* The time that a session uses, and adding it to the user's account. */
#ifndef SERVER_SESSION_USAGE_H
#define SERVER_SESSION_USAGE_H

#include "server/session/jobs.h"

typedef struct {
    uint64_t cpu, run_cpu, charged_cpu;          /* in nanoseconds */
    uint64_t started_at, attached_at, active_at; /* by uv_now */
    BackgroundJob billing;
    uint64_t owed_milliseconds; /* of connection, put by while a bill was under way */
} Usage;

/* What has not been added to the account yet; and adding it. */
void usage_unbilled(const Session *session, int64_t *cpu_milliseconds, int64_t *connect_seconds);
void usage_bill(Session *session);

/* Notes in the account, if it is no guest's, that it was seen now, and where from. */
void usage_note_login(Session *session);

/* Whether the run under way has had all the processor time that one may; and saying so. */
bool usage_is_over_cpu_limit(const Session *session);
void usage_explain_cpu_limit(Session *session);

#endif
