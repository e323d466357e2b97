#include "server/activities/fresh_start.h"

#include <stdlib.h>
#include <string.h>

#include "server/activities/confirm_discard.h"
#include "server/activities/interpreter.h"
#include "server/session/file_job.h"

/* Reads IN into the job's request, and OUT, or else IN again, as its other name. */
static bool read_names(const Session *session, const char *names, FileJob *job)
{
    const size_t length = strcspn(names, ",");
    const char *output = names[length] == ',' ? names + length + 1 : names;
    return strchr(output, ',') == NULL &&
           files_read_name(session, names, length, job->request.name) &&
           files_read_name(session, output, strlen(output), job->other_name);
}

static void start(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    const char *name = job->request.name;
    const bool is_loaded = files_succeeded(job);
    const bool is_new = !is_loaded && job->status == FILE_MISSING && text_is_file_name(name);
    const Dialect *dialect = dialect_find(job->file.dialect);
    if (is_new)
        session_say(session, "%s is a new file.", name);
    else if (is_loaded && job->why[0] != '\0')
        session_say(session, "%s", job->why);

    const bool may_load = is_loaded || is_new;
    if (may_load && dialect == job->dialect && !interpreter_start(session, dialect))
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
    else if (!may_load || !interpreter_load(session, job, job->other_name, LOAD_AFRESH))
        session_reply(session, "%s", job->why);
    free(job->data);
}

static void fetch(Session *session, const char *names)
{
    FileJob job = files_job(session, false, files_serve, start);
    job.request = (FileRequest){FILE_LOAD, .purpose = LOAD_TO_REPLACE};
    read_names(session, names, &job);
    session_submit(session, &job.base, sizeof job);
}

void fresh_start_begin(Session *session, const char *names)
{
    FileJob job;
    if (!read_names(session, names, &job))
        session_reply(session, "Type BASIC, BASIC NAME, or BASIC IN,OUT with two file names.");
    else if (basic_saving_was_declined(session->basic))
        fetch(session, names);
    else
        confirm_discard(session, fetch, names);
}
