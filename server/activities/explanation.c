#include "server/activities/explanation.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/activities/command_line.h"
#include "server/session/file_job.h"
#include "terminals/base/columns.h"
#include "terminals/emulation.h"

enum {
    INDENT = 2,
    SHOWN_AFTER_PLACE = 12, /* columns, of a line that is too long to show whole */
};

static const char *command_name(const void *session, size_t index)
{
    const Command *command = &((const Session *)session)->commands[index];
    return command_is_known(session, command) ? command->name : NULL;
}

HostCommands explanation_commands(const Session *session)
{
    return (HostCommands){command_name, session};
}

static bool is_scripted(const Session *session)
{
    return session_is_batch(session) || session_is_piped(session);
}

static bool wants_errors_alone(const Session *session)
{
    return is_scripted(session) && dialect_has_worded_errors(basic_dialect(session->basic));
}

static unsigned columns_between(const char *text, size_t from, size_t to)
{
    ColumnCounter counter = {0};
    int columns = 0;
    for (size_t i = from; i < to; i++)
        columns += columns_count(&counter, (uint8_t)text[i]);
    return columns > 0 ? (unsigned)columns : 0;
}

static size_t next_character(const char *text, size_t at)
{
    do
        at++;
    while ((text[at] & 0xC0) == 0x80);
    return at;
}

/* Shows as much of the line as fits around the place, with a mark under that. */
static void point(Session *session, const Advice *advice)
{
    char line[sizeof advice->line];
    TEXT_COPY(line, advice->line);
    for (char *tab = line; (tab = strchr(tab, '\t')) != NULL;)
        *tab = ' ';
    text_make_harmless(line);
    const size_t length = strlen(line);
    const size_t place = advice->place < length ? advice->place : length;
    const unsigned room = session_width(session) - 1 - INDENT;
    const bool fits = length < room;
    if (advice->line_was_shown && fits && strcmp(line, advice->line) == 0) {
        session_say(session, "%*s^", (int)columns_between(line, 0, place), "");
        return;
    }

    /* A byte never takes more than a column, so counting bytes errs on the safe side. */
    size_t from = 0;
    while (!fits && place + SHOWN_AFTER_PLACE > from + room)
        from = next_character(line, from);
    size_t to = from;
    while (to < length && next_character(line, to) - from <= room)
        to = next_character(line, to);
    session_say(session, "%*s%.*s", INDENT, "", (int)(to - from), line + from);
    session_say(session, "%*s^", (int)(INDENT + columns_between(line, from, place)), "");
}

static void give_advice(Session *session, const Advice *advice)
{
    if (advice->line[0] != '\0')
        point(session, advice);
    session_say(session, "%s", advice->text);
}

void explain_last_error(Session *session)
{
    Advice advice;
    basic_explain_error(session->basic, explanation_commands(session), &advice);
    advice.line_was_shown = false;
    give_advice(session, &advice);
}

/* Nothing has gone wrong, so a script's output is to be the dialect's alone. */
void explain_aside(Session *session, const char *notice)
{
    if (is_scripted(session))
        fprintf(stderr, "%s\n", notice);
    else
        session_say(session, "%s", notice);
}

void explain_changes(Session *session)
{
    char notice[BASIC_WHY_MAX];
    while (basic_take_notice(session->basic, notice)) {
        if (session->preferences.explains && !session_is_batch(session))
            explain_aside(session, notice);
    }
}

static void hint_at_emulation(Session *session)
{
    const Emulation *wanted = terminal_take_wanted_emulation(session->terminal);
    char notice[BASIC_WHY_MAX];
    if (wanted == NULL || !session->preferences.explains)
        return;
    snprintf(notice, sizeof notice,
             "That program seems to draw for another terminal. If it looked wrong, type SET "
             "EMULATE %s and run it again.",
             emulation_name(wanted));
    explain_aside(session, notice);
}

static void explain_error(Session *session)
{
    Advice advice;
    basic_explain_error(session->basic, explanation_commands(session), &advice);
    give_advice(session, &advice);
}

/* A word that was typed alone, or after RUN, may be the name of a program, here or in the library.
 */
static StoreStatus find_program(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    char *name = job->request.name;
    STORE_TRY(files_look_up(database, job, name));
    if (job->file.id == 0 && !owner_is_library(name)) {
        snprintf(name, sizeof job->request.name, "$%s", job->file.name);
        STORE_TRY(files_look_up(database, job, name));
    }
    return job->file.type == FILE_TYPE_PROGRAM ? STORE_OK : STORE_MISSING;
}

static void suggest_running(Session *session, SessionJob *finished)
{
    const char *name = ((FileJob *)finished)->request.name;
    if (finished->job.status == STORE_OK)
        session_say(session, "%s is a program. To start it, type RUN %s.", name, name);
    else
        explain_error(session);
}

static void explain_error_or_name(Session *session)
{
    const char *typed = basic_failed_command(session->basic);
    const char *rest = typed + strspn(typed, " ");
    char name[FILE_NAME_MAX + 1];
    if (strncasecmp(rest, "RUN ", strlen("RUN ")) == 0)
        rest += strlen("RUN") + strspn(rest + strlen("RUN"), " ");
    if (!files_take_name(session, &rest, name) || rest[0] != '\0') {
        explain_error(session);
        return;
    }
    FileJob job = files_job(session, false, find_program, suggest_running);
    TEXT_COPY(job.request.name, name);
    session_submit(session, &job.base, sizeof job);
}

static void warn_of_stored_line(Session *session)
{
    Advice advice;
    const int32_t line =
        basic_check_stored_line(session->basic, explanation_commands(session), &advice);
    if (line < 0)
        return;
    if (wants_errors_alone(session)) {
        explain_aside(session, advice.text);
        return;
    }
    session_say(session, "Line %d is stored, but it will fail when a run gets here:", line);
    give_advice(session, &advice);
}

void explain_outcome(Session *session)
{
    const BasicOutcome outcome = basic_outcome(session->basic);
    char report[BASIC_WHY_MAX];
    if (basic_take_report(session->basic, report))
        session_say(session, "%s", report);
    if (outcome == OUTCOME_REFUSED) {
        session_say(session, "%s", basic_why(session->basic));
    } else if (session->preferences.explains && outcome == OUTCOME_ERROR) {
        if (wants_errors_alone(session))
            explain_aside(session, basic_why(session->basic));
        else
            explain_error_or_name(session);
    } else if (session->preferences.explains) {
        warn_of_stored_line(session);
    }
    hint_at_emulation(session);
    explain_changes(session);
}
