#include "server/session/tab.h"

#include <stdio.h>
#include <string.h>

#include <sodium.h>

#include "server/base/log.h"
#include "server/session/session.h"

void tab_issue_token(Session *session)
{
    uint8_t secret[TAB_SECRET_BYTES];
    char digits[2 * TAB_SECRET_BYTES + 1];
    tab_forget(session);
    randombytes_buf(secret, sizeof secret);
    snprintf(session->tab.token, sizeof session->tab.token, "%u.%s", session->number,
             sodium_bin2hex(digits, sizeof digits, secret, sizeof secret));
}

void tab_forget(Session *session)
{
    Tab *tab = &session->tab;
    if (tab_is_awaited(tab))
        memory_use_give_back(session, terminal_state_size(tab->lost));
    terminal_state_free(tab->lost);
    *tab = (Tab){0};
}

typedef struct {
    int64_t count;
    Session *first; /* to be given up on */
} WaitingGuests;

static void count_guest(WaitingGuests *guests, Session *guest)
{
    guests->count++;
    if (guests->first == NULL ||
        guest->alarms.due[ALARM_EXPIRY] < guests->first->alarms.due[ALARM_EXPIRY])
        guests->first = guest;
}

/* Anyone can leave a guest waiting, so no more may wait than may be connected. */
static void make_room_for_guest(const Session *session)
{
    const Settings *settings = &session->server->settings;
    WaitingGuests all = {0};
    WaitingGuests from_here = {0};
    FOR_EACH_SESSION_OF (other, session->server, session->user.account.name) {
        if (!tab_is_awaited(&other->tab))
            continue;
        count_guest(&all, other);
        if (strcmp(other->connection.origin, session->connection.origin) == 0)
            count_guest(&from_here, other);
    }
    Session *ended = from_here.count >= settings->max_per_address ? from_here.first
                     : all.count >= settings->max_sessions        ? all.first
                                                                  : NULL;
    if (ended == NULL)
        return;
    log_limited(LOG_REFUSALS, "session %u: ended, as too many guests are waiting for their pages",
                ended->number);
    session_end(ended);
}

void tab_await(Session *session)
{
    if (session->tab.token[0] == '\0')
        return;
    if (session->user.is_guest)
        make_room_for_guest(session);
    TerminalState *state = terminal_state_take(session->terminal);
    if (state != NULL && memory_use_take(session, terminal_state_size(state), true)) {
        session->tab.lost = state;
    } else {
        terminal_state_free(state);
        tab_forget(session);
    }
}

Session *tab_find_session(const Server *server, const char *token)
{
    char padded[TAB_TOKEN_SIZE] = "";
    char number[TAB_TOKEN_SIZE];
    if (strlen(token) >= sizeof padded)
        return NULL;
    TEXT_COPY(padded, token);
    snprintf(number, sizeof number, "%.*s", (int)strcspn(token, "."), token);
    Session *session = lookup_number(server, number);
    return session != NULL && sodium_memcmp(padded, session->tab.token, sizeof padded) == 0
               ? session
               : NULL;
}

void tab_restore(Session *session, Terminal *terminal, uint64_t drawn)
{
    memory_use_give_back(session, terminal_state_size(session->tab.lost));
    terminal_state_restore(session->tab.lost, terminal, drawn);
    session->tab.lost = NULL;
}
