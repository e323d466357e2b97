/* What a session knows of the exhibit that it is one showing of. daemon/exhibits.c runs it. */
#ifndef SERVER_SESSION_EXHIBIT_H
#define SERVER_SESSION_EXHIBIT_H

#include "interp/base/file_request.h"
#include "server/session/types.h"

typedef struct {
    char program[FILE_NAME_MAX + 1];
    bool gives_prompt; /* to this visitor, from now on */

    /* These two are called in place of the prompt, until that is given. `why` is NULL if the
     * loading was interrupted. */
    void (*on_run_end)(Session *session);
    void (*on_load_failure)(Session *session, const char *why);

    /* Called in place of hanging up on an idle user, and sooner than is due if need be. */
    void (*check_idle)(Session *session);
} Exhibit;

/* Gives the terminal, with all that comes with it, to a new session that has not logged in, and
 * ends this one. NULL, with nothing changed, if there is no memory. */
Session *session_renew(Session *session);

#endif
