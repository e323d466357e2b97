#include "server/activities/trial.h"

#include <stdlib.h>
#include <string.h>

#include "server/session/clock.h"

enum {
    QUANTUM = 1000,
    SEED = 1, /* so that every run has the same random numbers */
};

#define SEPARATORS " ,;"

static void finish(Trial *trial, TrialState state, const char *why)
{
    trial->state = state;
    TEXT_COPY(trial->why, why);
    basic_free(trial->basic);
    trial->basic = NULL;
}

void trial_stop(Trial *trial, const char *why)
{
    if (trial->basic != NULL)
        finish(trial, TRIAL_STOPPED, why);
}

/* Files. It may read the libraries, as a guest in its group would. It takes no locks or turns, so
 * it can keep nobody waiting, and it changes nothing. */

typedef struct {
    FileJob base;
    Trial *trial;
} TrialJob;

static StoreStatus serve_file(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    const FileRequest *request = &job->request;
    if (request->operation == FILE_LOAD)
        return files_serve(database, work);
    if (request->operation == FILE_READ) {
        STORE_TRY(files_find_id(database, job, request->id));
        return files_read_part(database, job, (int64_t)request->page * FILE_PAGE_SIZE,
                               FILE_PAGE_SIZE);
    }
    STORE_TRY(files_settle_names(database, job));
    STORE_TRY(files_find(database, job, request->name));
    if (request->checks_type && job->file.type != request->type)
        return files_refuse(job, FILE_WRONG_TYPE, "%s is of another type.", request->name);
    return STORE_OK;
}

static void answer(Basic *basic, FileJob *job)
{
    FileReply reply = {
        FILE_OK,   "",          job->file.id,         job->file.type, (uint32_t)job->file.size,
        job->data, job->length, .source = job->source};
    if (!files_succeeded(job)) {
        reply = (FileReply){job->status, job->why};
    } else if (job->request.operation == FILE_LOAD &&
               load_may_change_dialect(job->request.purpose) &&
               dialect_find(job->file.dialect) != job->dialect) {
        reply = (FileReply){FILE_WRONG_TYPE, "Under TRY, a program cannot change its dialect."};
    } else if (job->request.operation == FILE_LOAD) {
        reply.block = job->data;
        job->data = NULL;
    }
    basic_file_done(basic, &reply);
}

static void after_serving(Session *session, SessionJob *finished)
{
    TrialJob *job = (TrialJob *)finished;
    (void)session;
    if (finished->job.status == STORE_CANCELLED)
        job->trial->is_interrupted = true;
    if (job->trial->basic != NULL)
        answer(job->trial->basic, &job->base);
    free(job->base.data);
}

static bool reads_a_library(const FileRequest *request)
{
    const FileOperation operation = request->operation;
    const bool finds = operation == FILE_STAT || operation == FILE_LOAD ||
                       (operation == FILE_OPEN && request->existence != FILE_MUST_BE_NEW);
    return operation == FILE_READ ||
           (finds && !request->on_tape && owner_is_library(request->name));
}

static void request_file(Session *session, Trial *trial)
{
    const FileRequest *request = basic_file_request(trial->basic);
    if (++trial->file_requests > TRIAL_FILE_REQUESTS_MAX) {
        trial_stop(trial, "it used files too often.");
    } else if (request->operation == FILE_CHECK || request->operation == FILE_CLOSE) {
        basic_file_done(trial->basic, &(FileReply){FILE_OK, ""});
    } else if (!reads_a_library(request)) {
        basic_file_done(trial->basic,
                        &(FileReply){FILE_READ_ONLY, "Under TRY, a program may only read files, "
                                                     "and only the libraries'."});
    } else {
        TrialJob job = {files_job(session, false, serve_file, after_serving), trial};
        job.base.asker = trial->asker;
        job.base.dialect = basic_dialect(trial->basic);
        job.base.time = trial->time;
        job.base.is_for_dialect = true;
        job.base.request = *request;
        session_submit(session, &job.base.base, sizeof job);
    }
}

/* The terminal. */

static void keep_output(Trial *trial, const char *text, size_t length)
{
    for (size_t i = 0; i < length && trial->basic != NULL; i++) {
        if (text[i] == '\r' || text[i] == '\0')
            continue;
        if (trial->length == TRIAL_OUTPUT_MAX || trial->lines == TRIAL_LINES_MAX) {
            trial_stop(trial, "it printed too much.");
            return;
        }
        trial->output[trial->length++] = text[i];
        trial->lines += text[i] == '\n';
    }
}

/* A reply is a word, or whatever is between quotation marks. NULL if none is left. */
static const char *take_reply(Trial *trial, size_t *length)
{
    const char *reply = trial->replies + strspn(trial->replies, SEPARATORS);
    if (*reply == '\0')
        return NULL;
    const bool is_quoted = *reply == '"';
    reply += is_quoted;
    *length = strcspn(reply, is_quoted ? "\"" : SEPARATORS);
    trial->replies = reply + *length + (reply[*length] != '\0');
    return reply;
}

static void give_reply(Trial *trial, BasicStop stop)
{
    size_t length = 0;
    const char *reply = take_reply(trial, &length);
    if (reply == NULL) {
        trial_stop(trial, "it asked for input, and no reply was left.");
    } else if (stop == BASIC_WANTS_KEY) {
        basic_give_key(trial->basic, length > 0 ? (uint8_t)reply[0] : '\r');
    } else {
        const bool holds_line = basic_line_request(trial->basic).holds_line;
        basic_give_line(trial->basic, reply, length);
        keep_output(trial, reply, length);
        keep_output(trial, "\n", !holds_line);
    }
}

/* Running. */

void trial_begin(Session *session, Trial *trial, FileJob *loaded, const StoredFile *collection,
                 const char *replies)
{
    const Dialect *dialect = dialect_find(loaded->file.dialect);
    const BasicOptions options = {session_work_area(session),
                                  SEED,
                                  SEED,
                                  session->server->modules,
                                  memory_use_pool(session),
                                  .clock = clock_of_session(session)};
    *trial = (Trial){
        .basic = dialect != NULL ? basic_new(dialect, &options) : NULL,
        .asker = {.is_guest = true, .requester = REQUESTER_PROGRAM, .program = loaded->source},
        .time = (time_t)collection->modified,
        .replies = replies,
    };
    if (trial->basic == NULL) {
        finish(trial, TRIAL_STOPPED,
               dialect != NULL ? "the system is short of memory." : "its dialect is unknown.");
        return;
    }
    TEXT_COPY(trial->asker.name, loaded->file.name);
    TEXT_COPY(trial->asker.group, collection_group(collection));
    basic_load_block(trial->basic, collection->name, loaded->data, loaded->length, &loaded->source,
                     LOAD_AND_RUN);
    loaded->data = NULL;
}

void trial_step(Session *session, Trial *trial)
{
    const uint64_t start = uv_hrtime();
    const BasicStop stop = basic_run(trial->basic, QUANTUM);
    trial->nanoseconds += uv_hrtime() - start;
    size_t length = 0;
    const char *output = basic_take_output(trial->basic, &length);
    keep_output(trial, output, length);
    if (trial->basic == NULL)
        return;
    if (stop == BASIC_FINISHED && basic_outcome(trial->basic) == OUTCOME_ERROR)
        finish(trial, TRIAL_FAILED, basic_why(trial->basic));
    else if (stop == BASIC_FINISHED)
        finish(trial, TRIAL_ENDED, "");
    else if (trial->nanoseconds > TRIAL_SECONDS * UINT64_C(1000000000))
        trial_stop(trial, "it ran out of time.");
    else if (stop == BASIC_WANTS_FILE)
        request_file(session, trial);
    else if (stop == BASIC_WANTS_LINE || stop == BASIC_WANTS_KEY)
        give_reply(trial, stop);
}
