/* SAVE, LOAD and RUN name: moving a program between the workspace and its file. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/activities/confirm_discard.h"
#include "server/activities/interpreter.h"
#include "server/activities/load_program.h"
#include "server/commands/commands.h"
#include "server/session/collections.h"
#include "server/session/save_notices.h"

static void after_save(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    SaveNotices notices;
    free(job->data);
    if (!files_succeeded(job)) {
        session_reply(session, "%s", job->why);
        return;
    }
    basic_program_saved(session->basic, job->request.name, job->file.id);
    session->server->statistics.saves++;
    session_say(session, "Saved %s.%s", job->request.name,
                session->user.is_guest && !session_is_local(session)
                    ? " A guest's files last only for this visit."
                    : "");
    save_notices_make(job, &notices);
    for (size_t i = 0; i < notices.count; i++)
        session_say(session, "%s", notices.texts[i]);
    session_prompt(session);
}

/* The session waits for this job, so its program stands still, and can be copied off the loop. */
static StoreStatus save_program(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    if (job->data == NULL) {
        job->request.data = job->data = malloc(job->request.length);
        if (job->data == NULL)
            return files_refuse(job, FILE_DISK_FAILED, "There is no memory to save it just now.");
        basic_program_copy(job->base.session->basic, job->data);
    }
    const StoreStatus status = files_serve(database, work);
    if (status != STORE_MORE) {
        free(job->data);
        job->data = NULL;
    }
    return status;
}

void command_save_file(Session *session, const char *arguments)
{
    FileJob job = files_job(session, true, save_program, after_save);
    const size_t length = basic_program_length(session->basic);
    if (!command_take_name(session,
                           arguments[0] != '\0' ? arguments : basic_program_name(session->basic),
                           job.request.name, "SAVE GAME"))
        return;
    if (length == 0) {
        session_reply(session, "There is no program to save.");
        return;
    }
    job.base.job.memory = length > STORE_PIECE_SIZE ? length : 0;
    job.request.operation = FILE_SAVE;
    job.request.existence = FILE_EITHER;
    job.request.length = length;
    session_submit(session, &job.base, sizeof job);
}

/* LOAD and RUN. A question is put only once it is known that there is something to load. */

static void load(Session *session, const char *name)
{
    load_program(session, name, LOAD_ONLY);
}

static void confirm_load(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    if (files_succeeded(job))
        confirm_discard(session, load, job->request.name);
    else
        session_reply(session, "%s", job->why);
}

void command_load_file(Session *session, const char *arguments)
{
    FileJob job = files_job(session, false, files_serve, confirm_load);
    job.request.operation = FILE_STAT;
    if (!command_take_name(session, arguments, job.request.name, "LOAD GAME"))
        return;
    if (basic_program_unsaved(session->basic))
        session_submit(session, &job.base, sizeof job);
    else
        load(session, job.request.name);
}

typedef struct {
    FileJob base;
    char line[LINE_CAPACITY + 1]; /* for the dialect, if it names no program; or empty */
} RunJob;

static void run(Session *session, const char *name)
{
    load_program(session, name, LOAD_AND_RUN);
}

/* Puts the name of the program's compiled form in the request, if there is one. */
static StoreStatus find_to_run(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    const char *suffix = dialect_compiled_suffix(job->dialect);
    char name[sizeof job->request.name];
    if (suffix != NULL &&
        (size_t)snprintf(name, sizeof name, "%s%s", job->request.name, suffix) < sizeof name &&
        file_name_fits(name, strlen(name)) && files_look_up(database, job, name) == STORE_OK &&
        job->file.id != 0)
        TEXT_COPY(job->request.name, name);
    return files_serve(database, work);
}

static void confirm_run(Session *session, SessionJob *finished)
{
    RunJob *job = (RunJob *)finished;
    const bool is_found = files_succeeded(&job->base);
    if (job->line[0] != '\0' && (!is_found || job->base.file.type != FILE_TYPE_PROGRAM))
        interpreter_give_line(session, job->line);
    else if (is_found)
        confirm_discard(session, run, job->base.request.name);
    else
        session_reply(session, "%s", job->base.why);
}

/* After a dialect's own RUN there may be a line's number, values, options or another statement. */
bool command_run_claims(const char *arguments)
{
    return (isalpha((unsigned char)arguments[0]) || owner_is_library(arguments) ||
            arguments[0] == '"' ||
            (arguments[0] == COPY_SIGN && isalnum((unsigned char)arguments[1]) &&
             strchr(arguments, '/')) ||
            (isdigit((unsigned char)arguments[0]) && strchr(arguments, '/'))) &&
           strchr(arguments, ' ') == NULL && strstr(arguments, "\",") == NULL;
}

/* A word that names no program is the dialect's, to refuse in its own way, or to take for values.
 * One that does take values has single letters too, as in RUN A or RUN A/B, and strings. */
void command_run_file(Session *session, const char *arguments)
{
    RunJob job = {files_job(session, false, find_to_run, confirm_run)};
    const size_t first_length = strcspn(arguments, "/");
    const bool has_owner =
        owner_is_library(arguments) || (first_length > 1 && arguments[first_length] == '/');
    job.base.request.operation = FILE_STAT;
    if (!session->is_command_forced && !has_owner)
        snprintf(job.line, sizeof job.line, "RUN %s", arguments);
    const bool takes_values = advice_accepts_statement(basic_dialect(session->basic), job.line);
    if (job.line[0] != '\0' &&
        ((takes_values &&
          (arguments[0] == '"' || (first_length == 1 && strlen(arguments) <= strlen("A/B")))) ||
         !files_read_name(session, arguments, strlen(arguments), job.base.request.name)))
        interpreter_give_line(session, job.line);
    else if (command_take_name(session, arguments, job.base.request.name, "RUN $TOUR"))
        session_submit(session, &job.base.base, sizeof job);
}
