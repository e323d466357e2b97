#include "server/session/take_over.h"

#include <string.h>
#include <strings.h>

#include "server/base/log.h"
#include "server/session/session.h"

bool session_is_same_user(const Session *session, const Session *other)
{
    if (other == session || !other->user.is_logged_in ||
        other->user.is_guest != session->user.is_guest)
        return false;
    if (session->user.is_guest)
        return session->connection.lender != NULL && other->terminal == NULL &&
               strcmp(other->connection.place, session->connection.place) == 0;
    return strcasecmp(other->user.account.name, session->user.account.name) == 0;
}

/* `to` has no terminal. */
static void move_terminal(Session *from, Session *to)
{
    Terminal *terminal = from->terminal;
    log_limited(LOG_VISITS, "session %u: resumed by %s from %s", to->number, to->user.account.name,
                from->connection.place);

    usage_bill(from);
    to->connection.lender = from->connection.lender;
    TEXT_COPY(to->connection.place, from->connection.place);
    TEXT_COPY(to->connection.origin, from->connection.origin);
    to->connection.is_secure = from->connection.is_secure;
    if (from->connection.is_counted)
        lookup_add_connection(to, from->connection.origin);
    if (to->connection.lender != NULL)
        to->connection.lender->session = to;
    session_move_side_channel(from, to);
    from->terminal = NULL;
    from->connection.lender = NULL;
    lookup_remove_connection(from);
    session_drop(from, false);

    session_attach(to, terminal);
}

bool session_return_to(Session *from, Session *to, uint64_t drawn)
{
    /* A page knows that its link is lost long before we do. */
    if (to->terminal != NULL)
        session_drop(to, true);
    if (!tab_is_awaited(&to->tab))
        return false;
    tab_restore(to, from->terminal, drawn);
    move_terminal(from, to);
    return true;
}

void session_take_over(Session *from, Session *to)
{
    session_say_aside(to, "Your workspace has been taken over from another terminal. Goodbye.");
    tab_forget(to);
    session_let_go(to, false);
    move_terminal(from, to);

    const char *name = basic_program_name(to->basic);
    session_say_aside(to, "Your workspace is resumed as you left it, in %s%s%s.",
                      dialect_name(basic_dialect(to->basic)), name[0] != '\0' ? ", with " : "",
                      name);
    activity_regain_terminal(to);
}
