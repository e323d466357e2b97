/* The secret token by which a browser's tab comes back to its session, with no login. */
#ifndef SERVER_SESSION_TAB_H
#define SERVER_SESSION_TAB_H

#include "server/core/server.h"
#include "server/session/types.h"
#include "terminals/receipts.h"

enum {
    TAB_SECRET_BYTES = 16,
    TAB_TOKEN_SIZE = sizeof "4294967295." + (size_t)2 * TAB_SECRET_BYTES,
    TAB_GUEST_WAIT_SECONDS = 600,
};

typedef struct {
    char token[TAB_TOKEN_SIZE]; /* the session's number, a dot and the secret; empty for none */
    TerminalState *lost;        /* while the session waits for the tab; counted in its memory */
} Tab;

/* Gives the session a new token, in place of any that it had. */
void tab_issue_token(Session *session);

/* Ends the token, and frees what was kept for the tab. */
void tab_forget(Session *session);

/* For a session that is losing its link. Keeps the terminal's state if there is a token and the
 * memory, and else ends the token. */
void tab_await(Session *session);

static inline bool tab_is_awaited(const Tab *tab)
{
    return tab->lost != NULL;
}

/* The session that has this token, or NULL. */
Session *tab_find_session(const Server *server, const char *token);

/* Gives an awaited tab's state to its new terminal: see terminal_state_restore. */
void tab_restore(Session *session, Terminal *terminal, uint64_t drawn);

#endif
