/* The part of basic.h that gives help beyond the dialect's own messages. */
#include <stdio.h>
#include <string.h>

#include "interp/basic_state.h"
#include "interp/compile/inspection.h"

void basic_keep_failed_line(Basic *basic)
{
    const Failure *failure = &basic->shell.runtime.machine.failure;
    size_t body;
    const char *text = shell_failed_line(&basic->shell, &body);
    basic->failed = (FailedLine){"", failure->fault, failure->line};
    snprintf(basic->failed.text, sizeof basic->failed.text, "%s", text != NULL ? text : "");
}

void basic_explain_error(const Basic *basic, HostCommands commands, Advice *advice)
{
    const Failure *failure = &basic->shell.runtime.machine.failure;
    const FailedLine *failed = &basic->failed;

    /* A program may have trapped a later error. */
    const bool is_current = failed->fault == failure->fault && failed->number == failure->line;
    advice_on_error(basic->dialect, commands, is_current ? failed->text : "", failure->fault,
                    failure->why, advice);
    advice->line_was_shown =
        basic->shell.rules->shows_failed_line && strcmp(advice->line, failed->text) == 0;
}

const char *basic_failed_command(const Basic *basic)
{
    return basic->failed.number == NO_LINE ? basic->failed.text : "";
}

/* A statement that changes how the rest are read stands near the top. */
static unsigned mode_of_program(const Basic *basic)
{
    enum {
        HEAD_LINES = 8
    };
    const Dialect *dialect = basic->dialect;
    const Program *program = &basic->shell.program;
    Inspection inspection = {0};
    for (uint32_t i = 0; i < program->lines.count && i < HEAD_LINES && inspection.mode == 0; i++)
        inspect_line_in(0, &dialect->machine, &dialect->syntax, program->lines.items[i]->text,
                        program->lines.items[i]->body, &inspection);
    return inspection.mode;
}

bool basic_check_line(const Basic *basic, HostCommands commands, const char *line, Advice *advice)
{
    if (!advice_on_line(basic->dialect, 0, commands, line, advice))
        return false;
    const unsigned mode = mode_of_program(basic);
    return mode == 0 || advice_on_line(basic->dialect, mode, commands, line, advice);
}

int32_t basic_check_stored_line(const Basic *basic, HostCommands commands, Advice *advice)
{
    if (basic->shell.rules->report_entry != NULL && basic->shell.ending == ENDING_EDIT)
        return NO_LINE;
    const int32_t number = basic->shell.stored_line;
    const char *text = basic_program_line(basic, number);
    return text != NULL && basic_check_line(basic, commands, text, advice) ? number : NO_LINE;
}

/* Typing a line again is the usual way to change it, so that is mentioned only once. */
static bool describe_loss(Basic *basic, const Change *change, char notice[BASIC_WHY_MAX])
{
    const Program *removed = &change->removed;
    if (removed->lines.count == 0 || change->kind == CHANGE_RENUMBERING)
        return false;
    if (change->kind == CHANGE_PROGRAM) {
        snprintf(notice, BASIC_WHY_MAX, "Your unsaved program is gone. UNDO brings it back.");
        return !change->was_saved;
    }
    const bool is_deletion = change->added.count == 0;
    const char *fate = is_deletion ? "deleted" : "replaced";
    if (removed->lines.count > 1) {
        snprintf(notice, BASIC_WHY_MAX, "%u lines are %s. UNDO brings them back.",
                 removed->lines.count, fate);
        return is_deletion || !change->was_saved;
    }
    snprintf(notice, BASIC_WHY_MAX, "Line %u is %s. UNDO brings %s back.",
             removed->lines.items[0]->number, fate, is_deletion ? "it" : "the old one");
    if (is_deletion || change->was_saved || basic->told.about_replacing)
        return is_deletion;
    basic->told.about_replacing = true;
    return true;
}

bool basic_take_notice(Basic *basic, char notice[BASIC_WHY_MAX])
{
    Change *change = history_latest(&basic->shell.history);
    if (change != NULL && !change->is_reported) {
        change->is_reported = true;
        if (describe_loss(basic, change, notice))
            return true;
    }
    char *warning = basic->shell.review.warning;
    if (warning[0] != '\0') {
        memcpy(notice, warning, BASIC_WHY_MAX);
        warning[0] = '\0';
        return true;
    }
    const char *caution = basic->shell.runtime.caution;
    if (caution == NULL || caution == basic->told.caution)
        return false;
    basic->told.caution = caution;
    snprintf(notice, BASIC_WHY_MAX, "%s", caution);
    return true;
}
