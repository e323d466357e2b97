/* What a page gains by saying that it is a tab: a token to come back by, output at the pace of its
 * drawing, and news of its session. Any other client is sent none of this. */
#include <string.h>

#include "server/daemon/browser_requests.h"
#include "server/session/take_over.h"
#include "terminals/transports/websocket.h"

enum {
    SIGN_OF_LIFE_MS = 2000
};

static uint64_t bytes_in(const json_t *message)
{
    return (uint64_t)json_integer_value(json_object_get(message, "bytes"));
}

static void send_heard(Browser *browser)
{
    const Traffic traffic = terminal_traffic(browser->terminal);
    browser->tab.heard_at = uv_now(browser->session->server->loop);
    browser_send(browser, json_pack("{ss sI}", "type", "heard", "keys", (json_int_t)traffic.keys));
}

static bool resume(Browser *browser, const json_t *message)
{
    Session *caller = browser->session;
    const char *token = json_string_value(json_object_get(message, "token"));
    if (token == NULL || caller->user.account.name[0] != '\0' || !session_awaits_input(caller))
        return false;
    Session *session = tab_find_session(caller->server, token);
    if (session == NULL || !session_return_to(caller, session, bytes_in(message)))
        return false;
    browser->tab.token_session = session->number;
    browser->tab.has_token = true;
    browser->state.is_secret = terminal_hides_input(browser->terminal);
    browser_note_user(browser);
    return true;
}

void browser_tab_begin(Browser *browser, const json_t *message)
{
    if (browser->tab.is_on)
        return;
    browser->tab.is_on = true;
    terminal_want_receipts(browser->terminal);
    const bool is_resumed = resume(browser, message);
    const Traffic traffic = terminal_traffic(browser->terminal);
    browser_send(browser,
                 json_pack("{ss sb sI sI sb}", "type", "tab", "resumed", is_resumed, "keys",
                           (json_int_t)traffic.keys, "bytes", (json_int_t)traffic.output, "guests",
                           browser->session->server->allows_guests));
    websocket_grant_afresh(browser->terminal);
    browser_send_state(browser);
}

void browser_tab_take_receipt(Browser *browser, const json_t *message)
{
    terminal_take_receipt(browser->terminal, bytes_in(message));
    send_heard(browser);
}

void browser_tab_show_life(Browser *browser)
{
    if (browser->tab.is_on &&
        uv_now(browser->session->server->loop) >= browser->tab.heard_at + SIGN_OF_LIFE_MS)
        send_heard(browser);
}

void browser_tab_send(Browser *browser, json_t *message)
{
    if (browser->tab.is_on)
        browser_send(browser, message);
    else
        json_decref(message);
}

void browser_tab_report_hold(Browser *browser)
{
    const bool is_held = terminal_output_is_held(browser->terminal);
    if (is_held == browser->tab.is_held)
        return;
    browser->tab.is_held = is_held;
    browser_tab_send(browser, json_pack("{ss sb}", "type", "held", "held", is_held));
}

void browser_tab_attend(Browser *browser)
{
    Session *session = browser->session;
    PageTab *tab = &browser->tab;
    const char *token = session->tab.token;
    tab->parting[0] = '\0';
    /* With a token, an exhibit's guest could come back to the session as an ordinary one. */
    if (!tab->is_on || !session->user.is_logged_in || session->connection.exhibit != NULL)
        return;
    /* A token that a new password has ended is not replaced until the next login. */
    if (tab->token_session != session->number)
        tab_issue_token(session);
    else if (tab->has_token == (token[0] != '\0'))
        return;
    tab->token_session = session->number;
    tab->has_token = token[0] != '\0';
    browser_send(browser,
                 json_pack("{ss ss?}", "type", "token", "token", tab->has_token ? token : NULL));
}

void browser_tab_end(Browser *browser)
{
    if (tab_is_awaited(&browser->session->tab))
        return;
    browser_tab_send(browser, json_pack("{ss so?}", "type", "ended", "reason",
                                        json_string(browser->tab.parting)));
}
