#include "server/activities/load_program.h"

#include <stdlib.h>

#include "server/activities/interpreter.h"

static void fail(Session *session, const FileJob *job)
{
    if (session_is_confined(session))
        session->connection.exhibit->on_load_failure(
            session, job->base.job.status != STORE_CANCELLED ? job->why : NULL);
    else
        session_reply(session, "%s", job->why);
}

static void load_if_found(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    const BasicLoadKind how = job->request.purpose == LOAD_TO_CHAIN ? LOAD_AND_RUN : LOAD_ONLY;
    session_fresh_line(session);
    if (finished->job.status == STORE_OK && job->why[0] != '\0')
        session_say(session, "%s", job->why);
    if (session->presence != PRESENCE_ENDING &&
        (!files_succeeded(job) || !interpreter_load(session, job, job->request.name, how)))
        fail(session, job);
    free(job->data);
}

void load_program(Session *session, const char *name, BasicLoadKind how)
{
    FileJob job = files_job(session, false, files_serve, load_if_found);
    job.request =
        (FileRequest){FILE_LOAD, .purpose = how == LOAD_AND_RUN ? LOAD_TO_CHAIN : LOAD_TO_REPLACE};
    TEXT_COPY(job.request.name, name);
    session_submit(session, &job.base, sizeof job);
}
