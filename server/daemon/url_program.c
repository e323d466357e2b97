/* Starting the public program that a link names, once or as an exhibit. Anyone can make a link, so
 * the name is only ever looked up in the library: it is never typed for the user. */
#include <ctype.h>
#include <string.h>

#include "server/activities/load_program.h"
#include "server/daemon/browser_requests.h"

enum {
    IDLE_SECONDS_MAX = 3600
};

static bool is_public_name(const char *name)
{
    if (name[0] != '$' || name[1] == '\0' || strlen(name) > FILE_OWN_NAME_MAX)
        return false;
    for (const char *at = name + 1; *at != '\0'; at++) {
        if (!isascii(*at) || !(isalnum(*at) || strchr("._-", *at) != NULL))
            return false;
    }
    return true;
}

void url_program_note(Browser *browser, const char *name)
{
    if (browser->state.user[0] != '\0' || browser->program[0] != '\0' || !is_public_name(name))
        return;
    TEXT_COPY(browser->program, name);
    text_upper_case(browser->program);
}

void url_program_start_when_ready(Browser *browser)
{
    Session *session = browser->session;
    if (browser->program[0] == '\0' || session->jobs.is_waiting || session->checkpoint.restoring)
        return;
    const bool is_at_prompt = session->activity->beneath == NULL && !basic_is_busy(session->basic);
    if (!session_awaits_input(session) && !basic_is_in_program(session->basic))
        return;
    if (is_at_prompt && !basic_program_unsaved(session->basic)) {
        load_program(session, browser->program, LOAD_AND_RUN);
    } else {
        session_notify(session, "%s was not started, as your workspace %s. LOAD %s will fetch it.",
                       browser->program, is_at_prompt ? "has an unsaved program" : "is in use",
                       browser->program);
    }
    browser->program[0] = '\0';
}

static bool are_guests_allowed(Stand *stand)
{
    return CONTAINER_OF(stand, Browser, stand)->session->server->allows_guests;
}

static void restore_terminal(Stand *stand)
{
    static const char full_reset[] = "\033c";
    Browser *browser = CONTAINER_OF(stand, Browser, stand);
    Terminal *terminal = browser->terminal;
    terminal_detect_petscii(terminal, false);
    terminal_set_type(terminal, terminal_type_find("ansi"));
    terminal_set_width(terminal, browser->columns);
    terminal_set_baud(terminal, browser->baud);
    terminal_set_echo(terminal, true);
    terminal_drop_output(terminal);
    terminal_write(terminal, full_reset, sizeof full_reset - 1);
    browser_send(browser, json_pack("{ss}", "type", "afresh"));
}

void url_exhibit_open(Browser *browser, const char *name, const char *idle)
{
    Session *session = browser->session;
    if (session->user.is_logged_in || session->connection.exhibit != NULL || !is_public_name(name))
        return;
    char why[SETTINGS_WHY_MAX];
    Stand *stand = &browser->stand;
    *stand = (Stand){EXHIBIT_USUAL_IDLE, are_guests_allowed, restore_terminal};
    if (!session->server->allows_guests) {
        session_notify(session, "This exhibit cannot be shown, as guests are not allowed here.");
    } else if (idle[0] != '\0' && !value_read_number(idle, UNIT_SECONDS, 1, IDLE_SECONDS_MAX,
                                                     &stand->idle_seconds, why)) {
        session_notify(session, "This exhibit's idle time is wrong: %s.", why);
    } else {
        browser->program[0] = '\0';
        session = session_renew(session);
        if (session != NULL)
            exhibit_open(stand, session, name);
    }
}
