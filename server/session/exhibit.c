#include "server/session/exhibit.h"

#include "server/session/session.h"

Session *session_renew(Session *session)
{
    Connection *old = &session->connection;
    Session *next = session_new(session->server, session->commands, session->terminal, old->place);
    if (next == NULL)
        return NULL;
    activity_lose_terminal(session);
    next->connection = *old;
    if (old->is_counted)
        lookup_add_connection(next, old->origin);
    if (old->lender != NULL)
        old->lender->session = next;
    session_move_side_channel(session, next);
    lookup_remove_connection(session);
    session->terminal = NULL;
    old->lender = NULL;
    old->exhibit = NULL;
    session_end(session);
    return next;
}
