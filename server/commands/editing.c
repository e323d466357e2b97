/* The system commands for working on the program, where the dialect has none of its own. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "server/activities/confirm_discard.h"
#include "server/activities/explanation.h"
#include "server/activities/interpreter.h"
#include "server/commands/commands.h"

enum {
    USUAL_STEP = 10,
    NUMBER_MAX = 1000000 /* more than any line's */
};

/* Reads a number and the blanks after it, if one is next. */
static bool take_number(const char **text, int32_t *number)
{
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    const long value = strtol(*text, &end, 10);
    *number = value < NUMBER_MAX ? (int32_t)value : NUMBER_MAX;
    *text = end + strspn(end, " ");
    return true;
}

static void erase(Session *session, const char *arguments)
{
    (void)arguments;
    basic_erase(session->basic);
    explain_changes(session);
    session_prompt(session);
}

void command_new(Session *session, const char *arguments)
{
    confirm_discard(session, erase, arguments);
}

void command_edit(Session *session, const char *arguments)
{
    int32_t number;
    if (!take_number(&arguments, &number) || arguments[0] != '\0') {
        session_reply(session, "Give the number of one line, as in EDIT 10.");
        return;
    }
    const char *line = basic_program_line(session->basic, number);
    if (line == NULL) {
        session_reply(session, "There is no such line. LIST shows the program.");
    } else if (terminal_echoes(session->terminal)) {
        interpreter_edit_line(session, number);
    } else {
        /* The user's end does the editing, and would know nothing of a line that we had put there.
         */
        session_say(session, "%s", line);
        session_reply(session, "Your terminal sends whole lines, so type it again to change it.");
    }
}

void command_renumber(Session *session, const char *arguments)
{
    int32_t first = USUAL_STEP;
    int32_t step = USUAL_STEP;
    take_number(&arguments, &first);
    if (arguments[0] == ',')
        arguments += 1 + strspn(arguments + 1, " ");
    take_number(&arguments, &step);
    if (arguments[0] != '\0' || step == 0)
        session_reply(session, "Type RENUMBER alone, or with the first number and a step of at "
                               "least 1, as in RENUMBER 100,10.");
    else if (basic_program_length(session->basic) == 0)
        session_reply(session, "There is no program to renumber.");
    else
        interpreter_renumber(session, first, step);
}

/* Says why not, if it cannot. */
static bool go_back_to(Session *session, const Dialect *dialect)
{
    if (!session_may_use(session, dialect)) {
        session_reply(session, "That program is in %s, which the operator no longer allows you.",
                      dialect_name(dialect));
        return false;
    }
    if (!interpreter_start_for_undo(session, dialect)) {
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
        return false;
    }
    session_say(session, "Your dialect is %s again.", dialect_name(dialect));
    return true;
}

void command_undo(Session *session, const char *arguments)
{
    const Dialect *dialect = basic_undo_dialect(session->basic);
    (void)arguments;
    if (dialect == NULL || dialect == basic_dialect(session->basic) ||
        go_back_to(session, dialect)) {
        char report[BASIC_WHY_MAX];
        basic_undo(session->basic, report);
        session_reply(session, "%s", report);
    }
}

void command_cls(Session *session, const char *arguments)
{
    const char *clear = terminal_type(session->terminal)->clear_screen;
    (void)arguments;
    if (clear == NULL) {
        session_reply(session, "A terminal of this type cannot clear its screen. See HELP SET.");
    } else {
        session_write(session, clear, strlen(clear));
        session_prompt(session);
    }
}
