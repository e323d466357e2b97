/* The commands about other sessions: WHO, TELL and RESUME. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"
#include "server/session/messages.h"
#include "server/session/take_over.h"

enum {
    WHO_MAX = 200,
    WHO_WIDTH = 45,
    RECIPIENTS_MAX = 50,
    RECIPIENTS_LOOKED_AT = 1000,
};

static void show_row(Session *session, const char *number, const char *user, const char *dialect,
                     const char *state)
{
    const bool is_narrow = session_width(session) < WHO_WIDTH;
    session_say(session, "%*s %-*s %-8s %s", is_narrow ? 4 : 6, number, is_narrow ? 12 : 16, user,
                dialect, state);
}

/* Addresses and the names of programs are for the operator alone. */
static void show_session(Session *session, const Session *other)
{
    show_row(session, other->index.number, other->user.account.name,
             dialect_name(basic_dialect(other->basic)),
             other == session ? "ready (you)" : session_state(other));
}

/* Sessions are noted by number, as any may end before the terminal is ready for its line. */
typedef struct {
    Listing base;
    unsigned numbers[WHO_MAX + 1];
    size_t count, shown;
    size_t logged_in;
} Who;

static bool show_next(Session *session, Listing *listing)
{
    Who *who = (Who *)listing;
    if (who->shown == who->count) {
        if (who->logged_in > WHO_MAX)
            session_say(session, "There are %zu in all.", who->logged_in);
        return false;
    }
    char number[16];
    snprintf(number, sizeof number, "%u", who->numbers[who->shown++]);
    const Session *other = lookup_number(session->server, number);
    if (other != NULL)
        show_session(session, other);
    return true;
}

void command_who(Session *session, const char *arguments)
{
    static const ActivityKind kind = LISTING_KIND(Who);
    (void)arguments;
    Who *who = listing_begin(session, &kind, show_next);
    who->logged_in = session->server->index.logged_in;
    bool has_own = false;
    FOR_EACH_SESSION (other, session->server) {
        if (!other->user.is_logged_in)
            continue;
        who->numbers[who->count++] = other->number;
        has_own |= other == session;
        if (who->count == WHO_MAX || who->count == who->logged_in)
            break;
    }
    if (!has_own)
        who->numbers[who->count++] = session->number;
    show_row(session, session_width(session) < WHO_WIDTH ? "NO." : "NUMBER", "USER", "DIALECT",
             "STATE");
}

/* `named` is empty for all that the user teaches. */
static void tell_class(Session *session, const char *named, const char *text)
{
    const Authority authority = session_authority(session);
    char group[STORED_NAME_MAX + 1];
    size_t told = 0;
    if (authority.role == ROLE_NONE) {
        session_reply(session, account_role(&session->user.account) != ROLE_NONE
                                   ? ROLE_NEEDS_SECURITY
                                   : "Only a teacher can TELL a class.");
        return;
    }
    if (!command_take_class(session, named, group))
        return;
    FOR_EACH_SESSION (other, session->server) {
        const Account *account = &other->user.account;
        const bool is_meant = group[0] == '\0' ? authority_teaches(&authority, account)
                                               : strcasecmp(group, account->group) == 0;
        if (is_meant && other != session && authority_reaches_session(&authority, other))
            told += session_notify(other, "Message from %s to the class: %s", authority.name, text);
    }
    role_log(session, "TELL *", text);
    session_reply(session, "Sent to %zu terminal%s.", told, told == 1 ? "" : "s");
}

void command_tell(Session *session, const char *arguments)
{
    char name[STORED_NAME_MAX + 1];
    if (!text_take_word(&arguments, name, sizeof name) || arguments[0] == '\0') {
        session_reply(session, "Type TELL, a user's name or a number from WHO, and your message.");
        return;
    }
    if (!messages_may_send(session))
        return;
    if (name[0] == '*') {
        tell_class(session, name + 1, arguments);
        return;
    }
    const Addressee addressee = session_addressee(session->server, name);
    size_t found = 0;
    size_t told = 0;
    FOR_EACH_ADDRESSEE (other, session->server, addressee) {
        if (!other->user.is_logged_in || other->terminal == NULL || other == session)
            continue;
        if (++found > RECIPIENTS_LOOKED_AT || told == RECIPIENTS_MAX)
            break;
        if (other->preferences.takes_messages && other->connection.exhibit == NULL &&
            messages_are_welcome(&other->user.account, &session->user.account,
                                 session->server->console.quiet_groups))
            told += session_notify(other, "Message from %s (%u): %s", session->user.account.name,
                                   session->number, arguments);
    }
    const bool could_mail = !session->user.is_guest || strcasecmp(name, "operator") == 0;
    if (found == 0 && could_mail && !isdigit((unsigned char)name[0]) &&
        strcasecmp(name, "GUEST") != 0)
        session_reply(session,
                      "%s is not logged in at another terminal. MAIL %s text leaves a message.",
                      name, name);
    else if (found == 0)
        session_reply(session, "%s is not logged in at another terminal.", name);
    else if (told == 0)
        messages_refuse(session, name);
    else
        session_prompt(session);
}

/* The longest idle of the user's other sessions that `name` picks out, or NULL. */
static Session *choose_to_resume(const Session *session, const char *name)
{
    if (session->user.is_guest && session->connection.lender == NULL)
        return NULL;
    const Addressee addressee =
        session_addressee(session->server, name[0] != '\0' ? name : session->user.account.name);
    if (addressee.user != NULL && strcasecmp(addressee.user, session->user.account.name) != 0)
        return NULL;
    Session *chosen = NULL;
    FOR_EACH_ADDRESSEE (other, session->server, addressee) {
        if (session_is_same_user(session, other) &&
            (chosen == NULL || other->usage.active_at <= chosen->usage.active_at))
            chosen = other;
    }
    return chosen;
}

void command_resume(Session *session, const char *arguments)
{
    Session *chosen = choose_to_resume(session, arguments);
    if (chosen == NULL) {
        session_reply(session, "You have no such session to take over. WHO lists them.");
        return;
    }
    /* This workspace waits in its turn, unless there is nothing in it. */
    const bool is_empty = basic_program_length(session->basic) == 0;
    session_take_over(session, chosen);
    if (is_empty)
        session_end(session);
}
