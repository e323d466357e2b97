#include "server/activities/interpreter.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include <sodium.h>

#include "interp/program_reader.h"
#include "server/activities/command_line.h"
#include "server/activities/explanation.h"
#include "server/activities/file_request.h"
#include "server/activities/system_prompt.h"
#include "server/session/clock.h"
#include "server/session/open_files.h"
#include "terminals/emulation.h"

/* About a tenth of a slice, so that the clock is read seldom but in time. */
enum {
    QUANTUM = 4000,
    HALVINGS_MAX = 6,
    SLOW_QUANTUM_NS = 100000,
    LARGE_WORK_AREA = 512 * 1024,
};

/* A client that shows its own typing has shown all of a paste before we have read it, and the
 * prompts for its lines would come in a row. So each waits this long for another line, which
 * Nagle's algorithm may keep back until our kernel's acknowledgement goes, after 40 ms. */
enum {
    PASTE_GAP_MS = 60
};

typedef struct {
    Activity base;
    BasicStop stop;
    bool is_served; /* it has had what it stopped for */
    bool has_run;   /* since it was given a command */
    bool is_over_cpu_limit;
    bool may_be_in_paste; /* its last line was a numbered one, from such a client */
    bool is_timed;        /* the alarm is for the end of a sleep, or of the time for a reply */
    bool was_cut_short;   /* that time ran out, perhaps with part of a line typed */
    bool has_printed;     /* since then */
    unsigned halvings;    /* of its quantum, while its instructions are slow */
    int32_t line_to_edit; /* goes in the editor after the next prompt, unless it is negative */
} Interpreter;

static Interpreter *interpreter_of(const Session *session);

/* Lets it run again, after the host has done something to it. */
static void let_run(Interpreter *state)
{
    state->stop = BASIC_FINISHED;
    state->is_served = true;
}

static void resume(Session *session)
{
    basic_resume(session->basic);
    let_run(interpreter_of(session));
}

/* Each step below returns false if the session can do no more for now. */

static void interrupt(Session *session, Interpreter *state)
{
    if (basic_is_busy(session->basic)) {
        basic_interrupt(session->basic, terminal_interrupt_was_break(session->terminal));
    } else {
        const char *echo = basic_keys(session->basic).interrupt_text;
        if (echo != NULL)
            session_write(session, echo, strlen(echo));
        session_fresh_line(session);
        basic_prompt_again(session->basic);
    }
    state->is_served = true;
}

/* A command is read as a line of a file would be, unless the editor has had to cut it. */
static void give_line(Session *session, const char *line, size_t length, bool is_command)
{
    char plain[LINE_CAPACITY + 1];
    if (is_command && length < LINE_CAPACITY && program_read_typed(line, plain, sizeof plain))
        basic_give_line(session->basic, plain, strlen(plain));
    else
        basic_give_line(session->basic, line, length);
}

/* Returns whether the reply to a program's question was meant for the system. */
static bool take_system_reply(Session *session, Interpreter *state, const char *line)
{
    if (strcasecmp(line, TERMINAL_STOP_LINE) != 0 || session_is_local(session))
        return strcasecmp(line, "/DETACH") == 0 && session_detach(session);
    basic_interrupt(session->basic, true);
    state->is_served = true;
    return true;
}

/* A script's replies are all typed ahead, and are meant for the questions to come. */
static void drop_type_ahead(Session *session)
{
    enum {
        KEYS_MAX = 4096
    };
    uint8_t key;
    if (session_is_piped(session))
        return;
    for (int i = 0; i < KEYS_MAX && !terminal_has_interrupt(session->terminal); i++) {
        if (terminal_read_key(session->terminal, &key) != TYPED_SOMETHING)
            break;
    }
}

static bool take_line(Session *session, Interpreter *state)
{
    const BasicKeys keys = basic_keys(session->basic);
    const BasicLineRequest request = basic_line_request(session->basic);
    const LineStyle style = {request.is_hidden,
                             request.holds_line,
                             keys.rub_out,
                             keys.cancel,
                             keys.cancel_text,
                             keys.echoes_rubbed_out,
                             keys.line_feed_cancels,
                             keys.line_feed_ignored,
                             keys.has_north_star_keys,
                             request.is_command,
                             keys.brackets_rubbed_out,
                             (char)(request.is_command ? 0 : keys.end_of_file)};
    if (request.drops_type_ahead)
        drop_type_ahead(session);
    if (state->was_cut_short && state->has_printed)
        terminal_retype(session->terminal);
    state->was_cut_short = false;
    if (request.offered_line != NULL)
        terminal_remember(session->terminal, request.offered_line);
    const char *to_edit = basic_program_line(session->basic, state->line_to_edit);
    if (to_edit != NULL)
        terminal_preload(session->terminal, to_edit);
    state->line_to_edit = -1;
    const char *line = NULL;
    size_t length = 0;
    switch (terminal_read_line(session->terminal, &style, &line, &length)) {
    case TYPED_NOTHING:
        return false;
    case TYPED_PART:
        return true;
    case TYPED_END:
        session_end_of_input(session);
        return true;
    case TYPED_INTERRUPT:
        interrupt(session, state);
        return true;
    default:
        break;
    }
    if (!request.is_command && take_system_reply(session, state, line))
        return true;
    state->base.alarm_due = 0;
    state->may_be_in_paste = request.is_command && !terminal_echoes(session->terminal) &&
                             !session_is_local(session) &&
                             isdigit((unsigned char)line[strspn(line, " ")]);
    session->tail.length = 0;
    if (!basic_is_busy(session->basic))
        session->usage.run_cpu = 0;
    state->has_run = false;
    if (!request.is_command || !command_line_take(session, line, false)) {
        give_line(session, line, length, request.is_command);
        state->is_served = true;
    }
    return true;
}

static bool take_key(Session *session, Interpreter *state)
{
    uint8_t key = 0;
    const Typed typed = terminal_take_stop_line(session->terminal)
                            ? TYPED_INTERRUPT
                            : terminal_read_key(session->terminal, &key);
    if (typed == TYPED_END) {
        session_end_of_input(session);
    } else if (typed == TYPED_INTERRUPT) {
        interrupt(session, state);
    } else if (typed == TYPED_SOMETHING) {
        basic_give_key(session->basic, key);
        state->is_served = true;
    }
    return typed != TYPED_NOTHING;
}

static bool wants_to_detach(Session *session)
{
    return session_may_detach(session) && (terminal_take_line(session->terminal, "DETACH") ||
                                           terminal_take_line(session->terminal, "/DETACH"));
}

/* Takes an interrupt, or the word to detach, from among what has been typed ahead. */
static bool doze(Session *session, Interpreter *state)
{
    Terminal *terminal = session->terminal;
    if (!terminal_take_interrupt(terminal))
        return wants_to_detach(session) && session_detach(session);
    interrupt(session, state);
    return true;
}

static bool finish(Session *session, Interpreter *state)
{
    const BasicOutcome outcome = basic_outcome(session->basic);
    state->is_served = true;
    terminal_settle_emulation(session->terminal);
    if (state->is_over_cpu_limit)
        usage_explain_cpu_limit(session);
    state->is_over_cpu_limit = false;
    if (session_is_batch(session)) {
        session->local->on_finish(session, false);
        session_end(session);
        return true;
    }
    if (session_is_confined(session)) {
        session->connection.exhibit->on_run_end(session);
        return true;
    }
    pupil_note_outcome(session, explanation_commands(session));
    explain_outcome(session);
    if (outcome == OUTCOME_SYSTEM)
        system_prompt_begin(session, resume);
    else if (outcome == OUTCOME_LOG_OFF)
        command_line_take(session, "BYE", true);
    return true;
}

static void take_output(Session *session, Interpreter *state)
{
    size_t length;
    const char *output = basic_take_output(session->basic, &length);
    if (length > 0 && output[0] != '\r' && state->was_cut_short && !state->has_printed &&
        session->terminal != NULL && terminal_is_amid_line(session->terminal))
        session_fresh_line(session);
    state->has_printed |= length > 0;
    if (state->may_be_in_paste && state->stop == BASIC_WANTS_LINE && length > 0 &&
        memchr(output, '\n', length) == NULL) {
        session_note_written(session, output, length);
        activity_set_alarm(session, &state->base, PASTE_GAP_MS);
    } else {
        session_write_from_basic(session, output, length);
    }
}

/* A message that came meanwhile has shown the prompt already. */
static void after_paste(Session *session, Activity *activity)
{
    if (session->terminal != NULL && session->activity == activity &&
        session_awaits_input(session) && terminal_column(session->terminal) == 0)
        session_repeat_prompt(session);
}

static void start_timing(Session *session, Interpreter *state)
{
    const bool waits = state->stop == BASIC_WANTS_SLEEP || state->stop == BASIC_WANTS_LINE ||
                       state->stop == BASIC_WANTS_KEY;
    const uint32_t milliseconds = waits ? basic_wait_time(session->basic) : 0;
    if (state->is_timed)
        state->base.alarm_due = 0;
    state->is_timed = milliseconds > 0;
    if (state->is_timed)
        activity_set_alarm(session, &state->base, milliseconds);
}

static void on_alarm(Session *session, Activity *activity)
{
    Interpreter *state = (Interpreter *)activity;
    if (!state->is_timed) {
        after_paste(session, activity);
        return;
    }
    if (!state->is_served && state->stop != BASIC_WANTS_SLEEP) {
        basic_time_out(session->basic);
        state->was_cut_short = true;
        state->has_printed = false;
    }
    state->is_served = true;
}

static void describe_terminal(Session *session)
{
    Terminal *terminal = session->terminal;
    const TerminalType *type = terminal_type_for_programs(terminal);
    basic_set_terminal(session->basic,
                       &(BasicTerminal){terminal_width(terminal), type->clear_screen,
                                        type->move_cursor, session->preferences.tape[0] == '\0',
                                        !terminal_echoes(terminal), terminal_sends_lines(terminal),
                                        session_is_piped(session)});
    basic_set_key_ready(session->basic, terminal_has_input(terminal));
}

/* A command that was typed ahead of an interrupt is let finish, unless it is a long one. */
static bool may_interrupt(const Session *session, const Interpreter *state)
{
    return state->has_run && basic_is_busy(session->basic) &&
           (state->stop == BASIC_BUDGET_SPENT || state->stop == BASIC_OUTPUT_FULL ||
            basic_is_in_program(session->basic));
}

/* The first touch of each page of a large array is a fault, which takes as long as a thousand
 * instructions and which the budget knows nothing of. So there, a quantum that was slow makes the
 * next ones short. */
static BasicStop run_quantum(Session *session, Interpreter *state)
{
    Basic *basic = session->basic;
    const size_t before = basic_memory_used(basic);
    const uint64_t start = uv_hrtime();
    const BasicStop stop = basic_run(basic, QUANTUM >> state->halvings);
    const size_t after = basic_memory_used(basic);
    if (after < LARGE_WORK_AREA && state->halvings == 0)
        return stop;
    const uint64_t took = uv_hrtime() - start;
    if (took > SLOW_QUANTUM_NS || after > before + LARGE_WORK_AREA)
        state->halvings = HALVINGS_MAX;
    else if (took < SLOW_QUANTUM_NS / 4 && stop == BASIC_BUDGET_SPENT && state->halvings > 0)
        state->halvings--;
    return stop;
}

static bool run(Session *session, Interpreter *state)
{
    Basic *basic = session->basic;
    Terminal *terminal = session->terminal;
    if (usage_is_over_cpu_limit(session) && basic_is_busy(basic)) {
        state->is_over_cpu_limit = true;
        basic_interrupt(basic, true);
    }
    if (terminal != NULL) {
        if (may_interrupt(session, state) && terminal_take_interrupt(terminal))
            basic_interrupt(basic, terminal_interrupt_was_break(terminal));
        if (may_interrupt(session, state) && wants_to_detach(session))
            return session_detach(session);
        if (may_interrupt(session, state) &&
            terminal_take_discard_key(terminal, basic_keys(basic).mute))
            basic_toggle_output(basic);
        if (terminal_output_full(terminal))
            return false;
        describe_terminal(session);
    }

    state->stop = run_quantum(session, state);
    state->has_run = true;
    start_timing(session, state);
    state->is_served =
        state->stop == BASIC_BUDGET_SPENT || (state->stop == BASIC_OUTPUT_FULL && terminal != NULL);
    if (state->stop == BASIC_FINISHED && session->checkpoint.restoring)
        checkpoint_restored(session);
    if (terminal != NULL) {
        take_output(session, state);
        terminal_set_interrupt_keys(terminal, !basic_ignores_interrupt(basic),
                                    basic_keys(basic).interrupt);
    }
    return true;
}

static bool has_file_request(const Interpreter *state)
{
    return state->stop == BASIC_WANTS_FILE && !state->is_served;
}

static bool serve_file_request(Session *session, Interpreter *state)
{
    /* The session's account has been removed, and the name may be another's by the time of the job.
     */
    if (session->checkpoint.discards_work)
        return false;
    state->is_served = true;
    file_request_serve(session);
    return true;
}

static bool step(Session *session, Activity *activity)
{
    Interpreter *state = (Interpreter *)activity;
    if (has_file_request(state))
        return serve_file_request(session, state);
    take_output(session, state); /* there is some if it ran while it was detached */
    if (state->is_served || state->stop == BASIC_OUTPUT_FULL)
        return run(session, state);
    if (state->stop == BASIC_WANTS_SLEEP)
        return doze(session, state);
    if (state->stop == BASIC_WANTS_LINE)
        return take_line(session, state);
    return state->stop == BASIC_WANTS_KEY ? take_key(session, state) : finish(session, state);
}

/* A detached program runs on. Otherwise all that is left is to get its data to the disk. */
static bool step_unattended(Session *session, Activity *activity)
{
    Interpreter *state = (Interpreter *)activity;
    if (has_file_request(state))
        return serve_file_request(session, state);
    if (session->presence == PRESENCE_DETACHED && state->is_served && session->activity == activity)
        return run(session, state);
    if (session->presence == PRESENCE_DROPPED)
        open_files_lose_turns(session);
    if (!basic_sync(session->basic))
        return false;
    file_request_serve(session);
    return true;
}

static bool awaits_input(const Activity *activity)
{
    const Interpreter *state = (const Interpreter *)activity;
    return !state->is_served && (state->stop == BASIC_WANTS_LINE || state->stop == BASIC_WANTS_KEY);
}

static void prompt(Session *session, Activity *activity)
{
    session_fresh_line(session);
    basic_prompt_again(session->basic);
    let_run((Interpreter *)activity);
}

static void regain_terminal(Session *session, Activity *activity)
{
    const Interpreter *state = (Interpreter *)activity;
    if (!basic_is_busy(session->basic)) {
        session->tail.length = 0;

        /* The end of a run may have yet to be shown, and a prompt will follow that. */
        if (state->is_served || state->stop != BASIC_FINISHED)
            prompt(session, activity);
    } else if (awaits_input(activity)) {
        session_repeat_prompt(session);
    } else if (basic_is_in_program(session->basic)) {
        session_say_aside(
            session,
            "Your program is still running. To stop it, press Control-C or type " TERMINAL_STOP_LINE
            ".");
    }
}

static const ActivityKind kind = {sizeof(Interpreter), step,   step_unattended,
                                  awaits_input,        prompt, regain_terminal,
                                  .alarm = on_alarm};

static Interpreter *interpreter_of(const Session *session)
{
    return activity_find(session, &kind);
}

/* Makes BASIC what the session is doing, whatever it was doing before. */
static void return_to_basic(Session *session)
{
    Interpreter *state = interpreter_of(session);
    activity_end_above(session, (Activity *)state);
    if (state == NULL)
        state = activity_begin(session, &kind);
    state->line_to_edit = -1;
    let_run(state);
}

static Basic *new_basic(Session *session, const Dialect *dialect)
{
    const Server *server = session->server;
    BasicOptions options = {
        .work_area = session_work_area(session),
        .seed = server->seed,
        .entropy = server->seed,
        .modules = server->modules,
        .pool = memory_use_pool(session),
        .clock = clock_of_session(session),
    };
    if (!server->has_seed)
        randombytes_buf(&options.entropy, sizeof options.entropy);
    return basic_new(dialect, &options);
}

static void replace_basic(Session *session, Basic *basic)
{
    if (session->basic != NULL) {
        open_files_close_all(session);
        basic_hand_over(session->basic, basic);
    }
    basic_free(session->basic);
    session->basic = basic;
    return_to_basic(session);
}

bool interpreter_start(Session *session, const Dialect *dialect)
{
    Basic *basic = new_basic(session, dialect);
    if (basic == NULL)
        return false;
    if (session->basic != NULL)
        basic_erase(session->basic);
    replace_basic(session, basic);
    explain_changes(session);
    return true;
}

bool interpreter_start_for_undo(Session *session, const Dialect *dialect)
{
    Basic *basic = new_basic(session, dialect);
    if (basic != NULL)
        replace_basic(session, basic);
    return basic != NULL;
}

bool interpreter_load(Session *session, FileJob *job, const char *name, BasicLoadKind how)
{
    const Dialect *dialect = dialect_find(job->file.dialect);
    if (dialect == NULL || dialect != basic_dialect(session->basic)) {
        snprintf(job->why, sizeof job->why, "%s is written in %s, which is not open to you.", name,
                 dialect != NULL ? dialect_name(dialect) : "a dialect");
        if (dialect == NULL || !session_may_use(session, dialect) ||
            !interpreter_start(session, dialect))
            return false;
        if (!session_is_confined(session))
            session_say(session, "%s is written in %s, so that is now your dialect.", name,
                        dialect_name(dialect));
    }
    basic_load_block(session->basic, name, job->data, job->length, &job->source, how);
    job->data = NULL;
    return_to_basic(session);
    return true;
}

void interpreter_renumber(Session *session, int32_t first, int32_t gap)
{
    basic_renumber(session->basic, first, gap);
    return_to_basic(session);
}

void interpreter_change(Session *session, const char *old, const char *new)
{
    basic_change(session->basic, old, new);
    return_to_basic(session);
}

void interpreter_edit_line(Session *session, int32_t number)
{
    return_to_basic(session);
    interpreter_of(session)->line_to_edit = number;
    session_prompt(session);
}

void interpreter_give_line(Session *session, const char *line)
{
    basic_give_line(session->basic, line, strlen(line));
    interpreter_of(session)->is_served = true;
}

void interpreter_break(Session *session)
{
    Interpreter *state = interpreter_of(session);
    basic_interrupt(session->basic, true);
    state->is_served |= session_awaits_input(session) || state->stop == BASIC_WANTS_SLEEP;
    session_wake(session, PRIORITY_TYPED);
}
