/* Running one of the operator's commands for a session, with that session's authority. */
#ifndef SERVER_ADMIN_SESSION_TASK_H
#define SERVER_ADMIN_SESSION_TASK_H

#include "server/admin/admin.h"
#include "server/session/session.h"

typedef struct {
    char *const *words; /* as they would follow `tsbasic admin`; they are copied */
    int count;
    const char *payload; /* a password or a file, which is copied; or NULL */
    size_t payload_length;
    bool is_file; /* the payload stands for the path in the words */
    bool json;
    bool in_background; /* the session does not wait */

    /* It may be called at once, or later, even if the session is ending, and takes over the
     * outcome's output. */
    void (*then)(Session *session, Outcome outcome, void *context);
    void *context;
} SessionOrder;

/* False, with the cause, if it cannot be started; `then` is then not called. */
bool session_task_start(Session *session, const SessionOrder *order, char why[SETTINGS_WHY_MAX]);

#endif
