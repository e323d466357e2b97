#include "server/activities/file_request.h"

#include <stdlib.h>
#include <string.h>

#include "server/activities/explanation.h"
#include "server/activities/interpreter.h"
#include "server/activities/tape_punch.h"
#include "server/activities/tape_reader.h"
#include "server/session/open_files.h"
#include "server/session/save_notices.h"
#include "server/session/whoami.h"

void file_request_refuse(Session *session, FileStatus status, const char *why)
{
    basic_file_done(session->basic, &(FileReply){status, why});
}

/* To the interpreter, the terminal's tape is just a file that is saved or loaded. */
static void serve_from_terminal(Session *session, const FileRequest *request)
{
    if (session->terminal == NULL)
        file_request_refuse(session, FILE_MISSING,
                            "The tape is on the terminal, and there was none.");
    else if (request->operation == FILE_SAVE)
        tape_punch_begin(session, request->data, request->length);
    else if (request->operation == FILE_LOAD)
        tape_reader_begin(session);
    else
        file_request_refuse(session, FILE_WRONG_TYPE,
                            "The terminal's tape holds only whole programs.");
}

/* A lock is in memory, so it is not undone with a job whose commit failed, or that never ran. */
static void release_lock(Session *session, int64_t id)
{
    FileJob job = files_job(session, false, files_serve, NULL);
    job.base.in_background = true;
    job.request = (FileRequest){FILE_CLOSE, .id = id};
    session_submit(session, &job.base, sizeof job);
}

/* Loads the program into a new interpreter if it is in another dialect, and says whether it did. */
static bool changed_dialect(Session *session, FileJob *job)
{
    const FileRequest *request = &job->request;
    const Dialect *dialect = dialect_find(job->file.dialect);
    if (request->operation != FILE_LOAD || !load_may_change_dialect(request->purpose) ||
        dialect == job->dialect)
        return false;
    if (job->asker.requester != REQUESTER_USER)
        program_source_add_author(&job->source, job->asker.program.author);
    if (interpreter_load(session, job, request->name,
                         request->purpose == LOAD_TO_CHAIN ? LOAD_AND_RUN : LOAD_ONLY))
        return true;
    job->status = FILE_WRONG_TYPE;
    return false;
}

static void note_success(Session *session, const FileJob *job)
{
    SaveNotices notices;
    const FileOperation operation = job->request.operation;
    if (operation == FILE_LOAD && job->why[0] != '\0') {
        session_say(session, "%s", job->why);
    } else if (operation == FILE_SAVE) {
        session->server->statistics.saves++;
        save_notices_make(job, &notices);
        for (size_t i = 0; i < notices.count; i++)
            explain_aside(session, notices.texts[i]);
    } else if (operation == FILE_OPEN && job->file.id == WHOAMI_ID) {
        session->user.whoami_time = job->time;
    } else if (operation == FILE_OPEN) {
        session->user.may_have_turns |= open_files_take_turns(job);
    }
}

static void answer(Session *session, FileJob *job)
{
    const bool takes_turns = open_files_take_turns(job);
    FileReply reply = {job->status,
                       job->why,
                       job->file.id,
                       job->file.type,
                       (uint32_t)job->file.size,
                       job->data,
                       job->status == FILE_OK ? job->length : 0,
                       .has_uncut_name = strcmp(job->request.name, job->request.uncut_name) == 0,
                       .is_foreign = job->request.operation == FILE_STAT &&
                                     dialect_find(job->file.dialect) != job->dialect,
                       .is_of_same_owner = job->is_of_same_owner,
                       .source = job->source,
                       .takes_turns = takes_turns,
                       .may_write = takes_turns && job->access >= ACCESS_WRITE,
                       .is_read_only = job->access < ACCESS_WRITE,
                       .is_open_elsewhere = job->is_open_elsewhere,
                       .ends_with_run = takes_turns || (job->request.updates &&
                                                        job->file.sharing == SHARING_PROGRAMS)};
    if (job->request.operation == FILE_LOAD) {
        reply.block = job->data;
        job->data = NULL;
    }
    basic_file_done(session->basic, &reply);
}

static void after_serving(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    const FileOperation operation = job->request.operation;
    if (finished->job.turn.was_forced)
        open_files_doubt(session->server, finished->job.turn.file);
    if (finished->job.status == STORE_CANCELLED && session->presence != PRESENCE_ENDING) {
        basic_file_interrupt(session->basic, session->terminal == NULL ||
                                                 terminal_interrupt_was_break(session->terminal));
        free(job->data);
        return;
    }
    if (files_succeeded(job)) {
        job->status = FILE_OK;
        note_success(session, job);
    } else if (finished->job.status == STORE_FAILED &&
               (operation == FILE_OPEN || operation == FILE_CLOSE || job->request.closes)) {
        release_lock(session, job->request.id);
    }
    if (job->status != FILE_OK || !changed_dialect(session, job))
        answer(session, job);
    free(job->data);
}

static bool changes_files(const FileRequest *request)
{
    switch (request->operation) {
    case FILE_OPEN:
        return request->existence != FILE_MUST_EXIST;
    case FILE_CLOSE:
        return request->remove;
    case FILE_CREATE:
    case FILE_DESTROY:
    case FILE_RENAME:
    case FILE_WRITE:
    case FILE_SAVE:
    case FILE_PUT:
    case FILE_GET: /* as it locks */
        return true;
    default:
        return false;
    }
}

void file_request_serve(Session *session)
{
    const FileRequest *request = basic_file_request(session->basic);
    if (request->on_tape && session->preferences.tape[0] == '\0') {
        serve_from_terminal(session, request);
        return;
    }
    FileJob job = files_job(session, changes_files(request), files_serve, after_serving);
    job.request = *request;
    job.asker.requester = basic_requester(session->basic);
    job.is_for_dialect = true;
    if (job.asker.requester != REQUESTER_USER || request->operation == FILE_OPEN ||
        request->id != 0)
        job.asker.authority = (Authority){ROLE_NONE};
    job.base.is_dispensable = request->operation == FILE_OPEN; /* as it may wait for its turn */
    if (request->id == WHOAMI_ID)
        job.time = session->user.whoami_time;
    session->user.may_have_files_open |= request->operation == FILE_OPEN;
    session->user.may_have_blocks |=
        !job.is_unattended &&
        (request->updates || request->operation == FILE_GET || request->operation == FILE_PUT);
    if (request->on_tape)
        TEXT_COPY(job.request.name, session->preferences.tape);
    session_submit(session, &job.base, sizeof job);
}
