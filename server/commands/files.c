/* The system commands on stored files of any kind. */
#include <stdlib.h>
#include <string.h>

#include "server/activities/show_file.h"
#include "server/commands/commands.h"
#include "server/session/save_notices.h"
#include "server/session/unsaved_program.h"

#define NAME_RULE "of up to %d characters, with no blanks, as in %s."

bool command_take_name(Session *session, const char *arguments, char name[FILE_NAME_MAX + 1],
                       const char *example)
{
    if (files_take_name(session, &arguments, name) && arguments[0] == '\0')
        return true;
    session_reply(session, "Give a file name " NAME_RULE, STORED_NAME_MAX - 1, example);
    return false;
}

/* The same for two, which go in the job. */
static bool take_names(Session *session, const char *arguments, FileJob *job, const char *example)
{
    if (files_take_name(session, &arguments, job->request.name) &&
        files_take_name(session, &arguments, job->other_name) && arguments[0] == '\0')
        return true;
    session_reply(session, "Give two file names " NAME_RULE, STORED_NAME_MAX - 1, example);
    return false;
}

/* Ends a command that has nothing to say unless it failed. */
static void report(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    if (!files_succeeded(job))
        session_say(session, "%s", job->why);
    free(job->data);
    session_prompt(session);
}

void command_unsave(Session *session, const char *arguments)
{
    FileJob job = files_job(session, true, files_serve, report);
    job.request.operation = FILE_DESTROY;
    if (command_take_name(session, arguments, job.request.name, "UNSAVE GAME"))
        session_submit(session, &job.base, sizeof job);
}

void command_rename(Session *session, const char *arguments)
{
    FileJob job = files_job(session, true, files_rename, report);
    if (take_names(session, arguments, &job, "RENAME OLD NEW"))
        session_submit(session, &job.base, sizeof job);
}

static StoreStatus copy_file(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    STORE_TRY(files_place(database, job, job->other_name));
    const StoredFile place = job->file;
    if (place.id != 0)
        return STORE_EXISTS;
    STORE_TRY(files_find(database, job, job->request.name));
    STORE_TRY(files_must_be_stored(job));
    const StoredFile source = job->file;
    TEXT_COPY(job->source.author, access_author(&job->asker, &source));
    TEXT_COPY(job->file.owner, place.owner);
    TEXT_COPY(job->file.name, place.name);
    job->access = ACCESS_OWN;
    const StoreStatus status =
        source.id == UNSAVED_PROGRAM_ID
            ? file_put(database, &job->file, job->base.scratch, job->quota)
            : file_copy(database, &source, job->holder, &job->file, job->quota);
    /* The message is to name the file that is in use. */
    if (status == STORE_IN_USE)
        job->file = source;
    return status;
}

static void after_copying(Session *session, SessionJob *finished)
{
    const FileJob *job = (FileJob *)finished;
    if (finished->job.status == STORE_OK && job->file.type != FILE_TYPE_DATA &&
        job->source.author[0] != '\0')
        session_say(session, "%s is a copy of %s's %s. " NOW_YOURS, job->other_name,
                    strcmp(job->source.author, SEVERAL_AUTHORS) == 0 ? "somebody else"
                                                                     : job->source.author,
                    job->file.type == FILE_TYPE_PROGRAM ? "program" : "text");
    report(session, finished);
}

void command_copy(Session *session, const char *arguments)
{
    FileJob job = files_job(session, true, copy_file, after_copying);
    if (take_names(session, arguments, &job, "COPY $TOUR MINE"))
        session_submit(session, &job.base, sizeof job);
}

void command_show(Session *session, const char *arguments)
{
    char name[FILE_NAME_MAX + 1];
    if (command_take_name(session, arguments, name, "SHOW PRINTER"))
        show_file_begin(session, name);
}

void command_mount(Session *session, const char *arguments)
{
    char name[FILE_NAME_MAX + 1];
    if (arguments[0] != '\0') {
        if (!command_take_name(session, arguments, name, "MOUNT REEL2"))
            return;
        TEXT_COPY(session->preferences.tape, strcmp(name, "TTY") == 0 ? "" : name);
    }
    if (session->preferences.tape[0] == '\0')
        session_reply(session, "The tape is your terminal's own reader and punch.");
    else
        session_reply(session, "The tape is the file %s.", session->preferences.tape);
}
