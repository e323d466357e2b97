/* The system commands for seeing what a program does. Neither disturbs a run that is stopped. */
#include <strings.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"

void command_trace(Session *session, const char *arguments)
{
    const bool is_on = strcasecmp(arguments, "ON") == 0;
    if (is_on || strcasecmp(arguments, "OFF") == 0) {
        basic_set_tracing(session->basic, is_on);
        session_prompt(session);
    } else {
        session_reply(session, "Type TRACE ON or TRACE OFF. It is %s now.",
                      basic_is_tracing(session->basic) ? "on" : "off");
    }
}

typedef struct {
    Listing base;
    BasicVariableWalk walk;
    bool has_shown_any;
} VariableList;

static bool show_next_variable(Session *session, Listing *listing)
{
    VariableList *list = (VariableList *)listing;
    char line[BASIC_VARIABLE_SIZE];
    const bool goes_on = basic_next_variable(session->basic, &list->walk, line);
    if (line[0] != '\0') {
        session_say(session, "%s", line);
        list->has_shown_any = true;
    } else if (!goes_on && !list->has_shown_any) {
        session_say(session, "No variable has a value. Type VARIABLES when a run has stopped.");
    }
    return goes_on;
}

void command_variables(Session *session, const char *arguments)
{
    static const ActivityKind kind = LISTING_KIND(VariableList);
    (void)arguments;
    listing_begin(session, &kind, show_next_variable);
}
