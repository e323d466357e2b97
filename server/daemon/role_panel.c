/* Telling a page of its user's role, and its WATCH and DEMO. */
#include <string.h>

#include "server/daemon/browser_requests.h"

static void tell_of_role(Browser *browser)
{
    static const char *const names[] = {[ROLE_TEACHER] = "teacher", [ROLE_OPERATOR] = "operator"};
    RolePanel *panel = &browser->role_panel;
    const Authority authority = session_authority(browser->session);
    if (panel->is_role_told && authority.role == panel->told.role &&
        strcmp(authority.teaches, panel->told.teaches) == 0)
        return;
    panel->is_role_told = true;
    panel->told = authority;
    browser_send(browser, json_pack("{ss ss? ss}", "type", "role", "role", names[authority.role],
                                    "teaches", authority.teaches));
}

void role_panel_attend(Browser *browser)
{
    watch_check(&browser->role_panel.watch);
    if (browser->tab.is_on)
        tell_of_role(browser);
}

void role_panel_call_off(Browser *browser)
{
    RolePanel *panel = &browser->role_panel;
    watch_stop(&panel->watch);
    counted_buffer_free(browser->session, &panel->attachment);
    *panel = (RolePanel){.is_called_off = true};
}

bool role_panel_admits(Browser *browser, const json_t *message, char group[STORED_NAME_MAX + 1])
{
    const Session *session = browser->session;
    const Authority authority = session_authority(session);
    const char *named = panel_text(message, "group");
    text_copy(group, STORED_NAME_MAX + 1, named);
    if (authority.role == ROLE_NONE)
        browser_refuse(browser,
                       account_role(&session->user.account) != ROLE_NONE
                           ? ROLE_NEEDS_SECURITY
                           : "That is only for a teacher or an operator.",
                       false);
    else if (named[0] != '\0' &&
             !(text_is_account_name(named) && authority_has_group(&authority, named)))
        browser_refuse(browser, "You have no such class.", false);
    else
        return true;
    return false;
}

void role_panel_watch(Browser *browser, const json_t *message)
{
    Session *session = browser->session;
    Watch *watch = &browser->role_panel.watch;
    const json_int_t number = json_integer_value(json_object_get(message, "session"));
    char text[24];
    snprintf(text, sizeof text, "%lld", (long long)number);
    Session *other = lookup_number(session->server, text);
    session->usage.active_at = uv_now(session->server->loop);
    watch_stop(watch);
    if (number != 0 && (other == NULL || !watch_is_allowed(session, other)))
        browser_refuse(browser, "Nobody whom you may watch is at that terminal.", false);
    else if (number != 0 && !watch_start(watch, session, other))
        browser_refuse(browser, SHORT_OF_MEMORY ".", false);
    else
        panel_done(browser, "");
}

void role_panel_demo(Browser *browser, const json_t *message)
{
    Session *session = browser->session;
    char group[STORED_NAME_MAX + 1];
    if (!role_panel_admits(browser, message, group))
        return;
    if (!json_is_true(json_object_get(message, "on"))) {
        demo_stop(session);
        panel_done(browser, "Your pupils have their own terminals back.");
    } else if (demo_start(session, group)) {
        session_notify(session, "The class sees this terminal from now on.");
        panel_done(browser, "Your class sees your terminal.");
    } else {
        browser_refuse(browser, SHORT_OF_MEMORY ".", false);
    }
}
