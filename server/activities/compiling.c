#include "server/activities/compiling.h"

#include <stdio.h>

#include "interp/basic.h"
#include "server/session/file_job.h"

typedef struct {
    Activity base;
    char name[FILE_NAME_MAX + 1];
    RcaCompiler *compiler;
    unsigned errors;
} Compiling;

/* Storing. The job owns the compiler, whose output it reads on the store's thread. */

typedef struct {
    FileJob base;
    char name[FILE_NAME_MAX + 1];
    RcaCompiler *compiler;
    OutputForm form;
} OutputJob;

static void store(Session *session, const char *name, RcaCompiler *compiler, OutputForm form);

static StoreStatus put_text(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    STORE_TRY(files_place(database, job, job->request.name));
    if (job->file.id != 0 && job->file.type != FILE_TYPE_TEXT)
        return files_refuse(job, FILE_WRONG_TYPE,
                            "%s is there already, and is not text. Use another name, or UNSAVE it.",
                            job->request.name);
    TEXT_COPY(job->file.dialect, dialect_name(job->dialect));
    job->file.type = FILE_TYPE_TEXT;
    job->file.size = (int64_t)job->request.length;
    return file_put(database, &job->file, job->request.data, job->quota);
}

static void after_storing(Session *session, SessionJob *finished)
{
    OutputJob *job = (OutputJob *)finished;
    const char *name = job->name;
    const bool is_stored = files_succeeded(&job->base);
    if (is_stored && job->form == OUTPUT_HEX && session->presence != PRESENCE_ENDING) {
        store(session, name, job->compiler, OUTPUT_ASSEMBLY);
        return;
    }
    if (!is_stored && job->form != OUTPUT_HEX)
        session_say(session, "Stored %s" HEX_ENDING ", but not the assembly.", name);
    if (is_stored)
        session_say(session,
                    "Stored %s" ASSEMBLY_ENDING " and %s" HEX_ENDING
                    ": %zu bytes of code. GO %s runs it.",
                    name, name, rca_compiler_code_size(job->compiler), name);
    else
        session_say(session, "%s", job->base.why);
    rca_compiler_free(job->compiler);
    session_prompt(session);
}

static void store(Session *session, const char *name, RcaCompiler *compiler, OutputForm form)
{
    OutputJob job = {files_job(session, true, put_text, after_storing), "", compiler, form};
    FileRequest *request = &job.base.request;
    TEXT_COPY(job.name, name);
    snprintf(request->name, sizeof request->name, "%s%s", name,
             form == OUTPUT_HEX ? HEX_ENDING : ASSEMBLY_ENDING);
    request->data = rca_compiler_output(compiler, form, &request->length);
    session_submit(session, &job.base.base, sizeof job);
}

/* Compiling. */

static const char *line_at(void *session, size_t index)
{
    return basic_program_line_at(((Session *)session)->basic, index);
}

static void report(void *context, size_t line, const char *message)
{
    Session *session = context;
    (void)line;
    ((Compiling *)session->activity)->errors++;
    session_say(session, "%s", message);
}

static void abandon(Activity *activity)
{
    Compiling *state = (Compiling *)activity;
    rca_compiler_free(state->compiler);
    state->compiler = NULL;
}

static bool step(Session *session, Activity *activity)
{
    Compiling *state = (Compiling *)activity;
    const bool is_interrupted = terminal_take_interrupt(session->terminal);
    if (!is_interrupted && terminal_output_full(session->terminal))
        return false;
    const bool is_over_limit = usage_is_over_cpu_limit(session);
    const RcaCompilerStatus status =
        is_interrupted || is_over_limit ? COMPILER_FAILED : rca_compiler_step(state->compiler);
    if (status == COMPILER_WORKING)
        return true;
    const Compiling finished = *state;
    activity_end(session);
    if (status == COMPILER_DONE) {
        store(session, finished.name, finished.compiler, OUTPUT_HEX);
        return true;
    }
    rca_compiler_free(finished.compiler);
    if (is_over_limit)
        usage_explain_cpu_limit(session);
    if (is_interrupted || is_over_limit)
        session_reply(session, "Stopped; nothing was stored.");
    else
        session_reply(session, "%u ERROR%s; nothing was stored.", finished.errors,
                      finished.errors == 1 ? "" : "S");
    return true;
}

static const ActivityKind kind = {sizeof(Compiling), step, .computes = true, .abandon = abandon};

void compiling_begin(Session *session, const char *name)
{
    char why[BASIC_WHY_MAX];
    RcaCompilerOptions options = {.forms = 1U << OUTPUT_ASSEMBLY | 1U << OUTPUT_HEX,
                                  .memory_limit = session_work_area(session),
                                  .pool = memory_use_pool(session),
                                  .line_at = line_at,
                                  .report = report,
                                  .context = session};
    rca_target_parse("uart", &options.target, why);
    RcaCompiler *compiler = rca_compiler_new(&options);
    if (compiler == NULL) {
        session_reply(session, "There is not enough memory to compile it.");
        return;
    }
    Compiling *state = activity_begin(session, &kind);
    TEXT_COPY(state->name, name);
    state->compiler = compiler;
}
