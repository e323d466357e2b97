/* Starting the public program that a link names. Anyone can make a link, so the name is only ever
 * looked up in the library: it is never typed for the user. */
#include <ctype.h>
#include <string.h>

#include "server/activities/load_program.h"
#include "server/daemon/browser_requests.h"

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
