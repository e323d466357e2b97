/* `tsbasic run`: one session on standard input and output, with no server. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "interp/program_reader.h"
#include "server/activities/admission.h"
#include "server/activities/interpreter.h"
#include "server/activities/tape_reader.h"
#include "server/base/log.h"
#include "server/commands/commands.h"
#include "server/dump.h"
#include "server/modes.h"
#include "server/program_file.h"
#include "terminals/transports/standard.h"

static const int stopping_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* The process has one of these, as it has one terminal. */
static struct {
    const char *path; /* NULL for a terminal */
    const Dialect *dialect;
    bool dialect_is_given, dialect_is_auto;
    char *bytes; /* of the file */
    size_t length;
    ProgramText program;
    Server *server;
    LocalRun local;
    uv_signal_t signals[COUNT_OF(stopping_signals)];
    int status;
} run;

static void on_signal(uv_signal_t *handle, int number)
{
    (void)handle;
    FOR_EACH_SESSION (session, run.server) {
        if (number == SIGINT && session->basic != NULL && basic_is_busy(session->basic) &&
            !tape_reader_is_current(session)) {
            interpreter_break(session);
        } else {
            run.status = EXIT_FAILED;
            session_end(session);
        }
    }
}

static DialectHint hint_for_file(void)
{
    return run.dialect_is_auto ? (DialectHint){0}
                               : program_hint(run.dialect, run.bytes, run.length);
}

static void tell_warnings(void)
{
    const ProgramText *program = &run.program;
    const DialectHint hint = program->left_out > 0 ? hint_for_file() : (DialectHint){0};
    for (size_t i = 0; i < program->warning_count && i < PROGRAM_WARNINGS_MAX; i++)
        complain(EXIT_DONE, "%s:%u: %s%s", run.path, program->warnings[i].line,
                 program->warnings[i].text, i == 0 ? hint.text : "");
    if (program->warning_count > PROGRAM_WARNINGS_MAX)
        complain(EXIT_DONE, "%s: %zu more lines were left out", run.path,
                 program->warning_count - PROGRAM_WARNINGS_MAX);
}

/* Settles the dialect, of which run.dialect is so far only the usual one, and reads the file in it.
 */
static bool read_program(DialectSet allowed)
{
    const ProgramText *program = &run.program;
    const Dialect *tokenised = program_tokenised_for(run.bytes, run.length);
    if (run.dialect_is_auto) {
        const DialectWishes wishes = {allowed, .present = run.dialect};
        run.dialect = program_choose_dialect(&wishes, run.bytes, run.length).dialect;
        complain(EXIT_DONE, "%s is read as a program in %s", run.path, dialect_name(run.dialect));
    } else if (tokenised != NULL && !run.dialect_is_given) {
        run.dialect = tokenised;
    }
    const bool good = program_read(run.dialect, run.bytes, run.length, &run.program);
    if (good)
        tell_warnings();
    else if (program->why_line != 0)
        complain(EXIT_USAGE, "%s:%u: %s%s", run.path, program->why_line, program->why,
                 hint_for_file().text);
    else
        complain(EXIT_USAGE, "%s: %s", run.path, program->why);
    if (good && program->length == 0)
        complain(EXIT_DONE, "%s has no program lines in it", run.path);
    return good;
}

static void on_finish(Session *session, bool input_ran_out)
{
    session_fresh_line(session);
    terminal_flush(session->terminal);
    if (run.path == NULL)
        return;
    const BasicOutcome outcome = basic_outcome(session->basic);
    const DialectHint hint = outcome == OUTCOME_ERROR ? hint_for_file() : (DialectHint){0};
    if (input_ran_out)
        run.status =
            complain(EXIT_FAILED, "%s: the program asked for more input than there was", run.path);
    else if (outcome == OUTCOME_ERROR || outcome == OUTCOME_INTERRUPTED)
        run.status =
            complain(EXIT_FAILED, "%s: %s%s", run.path, basic_why(session->basic), hint.text);
    else
        run.status = EXIT_DONE;
}

static void begin(Session *session, const Account *account)
{
    session_identify(session, account);
    const Dialect *own = dialect_find(session->user.account.dialect);
    if (own != NULL && !run.dialect_is_given)
        run.dialect = own;
    if (run.path != NULL && !read_program(session_dialects(session))) {
        session_end(session);
        return;
    }
    if (!admission_start_workspace(session, run.dialect))
        return;
    /* Until it has finished, it has failed. */
    run.status = run.path != NULL ? EXIT_FAILED : EXIT_DONE;
    if (run.path != NULL)
        basic_load(session->basic, "", run.program.text, run.program.length, LOAD_AND_RUN);
}

static void begin_if_found(Session *session, SessionJob *job)
{
    const AccountLookUp *look_up = (AccountLookUp *)job;
    if (session->presence == PRESENCE_ENDING)
        return;
    if (job->job.status == STORE_OK) {
        begin(session, &look_up->account);
        return;
    }
    if (job->job.status == STORE_FAILED)
        run.status = complain(EXIT_FAILED, "cannot read the database: %s", job->job.error);
    else
        run.status = complain(
            EXIT_USAGE, "there is no user %s; make one with tsbasic admin user add", look_up->name);
    session_end(session);
}

static bool take_options(const Options *options, const Settings *settings, int64_t *seed)
{
    char why[SETTINGS_WHY_MAX] = "--data and --user go together";
    run.dialect_is_auto =
        options->dialect != NULL && strcasecmp(options->dialect, DIALECT_AUTO) == 0;
    run.dialect_is_given = options->dialect != NULL && !run.dialect_is_auto;
    const char *dialect = run.dialect_is_given ? options->dialect : settings->dialect;
    if (options->has_data != (options->user != NULL) ||
        !server_setting_checks.dialect(dialect, why) ||
        (options->seed != NULL &&
         !value_read_number(options->seed, UNIT_COUNT, 0, INT64_MAX, seed, why))) {
        complain(EXIT_USAGE, "%s", why);
        return false;
    }
    run.dialect = dialect_find(dialect);
    run.path = options->word_count > 0 ? options->words[0] : NULL;
    if (run.path == NULL && (options->dump || run.dialect_is_auto)) {
        complain(EXIT_USAGE, "%s needs a program file",
                 options->dump ? "--dump" : "--dialect auto");
        return false;
    }
    if (run.path != NULL)
        run.bytes = program_file_read(run.path, &run.length);
    return run.path == NULL || run.bytes != NULL;
}

static void start_session(const Options *options)
{
    Terminal *terminal = terminal_open_standard(run.server->loop);
    Session *session =
        terminal != NULL ? session_new(run.server, system_commands, terminal, "local") : NULL;
    if (session == NULL) {
        run.status = complain(EXIT_FAILED, "out of memory");
        return;
    }
    run.local = (LocalRun){run.path != NULL, on_finish, !isatty(STDIN_FILENO)};
    session->local = &run.local;
    for (size_t i = 0; i < COUNT_OF(stopping_signals); i++) {
        uv_signal_init(run.server->loop, &run.signals[i]);
        uv_signal_start(&run.signals[i], on_signal, stopping_signals[i]);
        uv_unref((uv_handle_t *)&run.signals[i]);
    }
    if (options->user != NULL)
        account_look_up(session, options->user, begin_if_found);
    else
        begin(session, NULL);
}

/* Takes over the settings. */
static void run_session(const Options *options, Settings *settings, int64_t seed)
{
    run.server = server_open(settings, options->user != NULL ? DATA_MUST_EXIST : DATA_IN_MEMORY);
    if (run.server == NULL)
        return;
    run.server->has_seed = options->seed != NULL;
    run.server->seed = (uint64_t)seed;
    start_session(options);
    server_stop(run.server);
    server_run(run.server);
}

int run_main(const Options *options)
{
    Settings settings;
    int64_t seed = 0;
    if (!options_load_settings(options, &settings))
        return EXIT_USAGE;

    run.status = EXIT_USAGE;
    const bool is_good = take_options(options, &settings, &seed);
    if (is_good && !options->dump) {
        run_session(options, &settings, seed);
    } else {
        if (is_good && read_program(DIALECTS_ALL))
            run.status =
                dump_program(run.path, run.dialect, &run.program, (size_t)settings.work_area);
        settings_free(&settings);
    }
    program_text_free(&run.program);
    free(run.bytes);
    return run.status;
}
