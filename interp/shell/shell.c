#include "interp/shell/shell.h"

#include <stdio.h>
#include <string.h>

#include "interp/shell/load.h"
#include "interp/text/characters.h"
#include "interp/vm/bookmarks.h"

/* What a command may use beyond a full work area, so that the user can still save and clear. */
enum {
    COMMAND_GRACE = 32 * 1024
};

void shell_init(Shell *shell, const ShellRules *rules, const Syntax *syntax)
{
    shell->rules = rules;
    shell->compilation = (Compilation){&shell->runtime.machine, syntax, &shell->program};
    shell->offered_line = shell->stored_line = NO_LINE;
    history_start(&shell->history, &shell->runtime.machine.heap);
}

void shell_free(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    shell_clear_variables(machine);
    history_clear(&shell->history);
    compile_free(&shell->compilation);
    program_free(&machine->heap, &shell->program);
    program_free(&machine->heap, &shell->staged);
    runtime_free(&shell->runtime);
}

Step shell_enter_phase(Shell *shell, Phase phase)
{
    Machine *machine = &shell->runtime.machine;
    shell->phase = phase;
    machine->was_waiting = false;
    machine->progress = (Progress){0};
    return STEP_LEAVE;
}

/* Leaves the machine ready for CONT, or for a fresh start, as the ending demands. */
static void wind_down(Shell *shell, Ending ending, bool in_program)
{
    Machine *machine = &shell->runtime.machine;
    const Input *input = &shell->runtime.input;
    const bool awaits_key = input->asked && machine->stop == BASIC_WANTS_KEY;
    const bool drops_changes =
        in_program && ending != ENDING_END && channels_hold_changes(&shell->runtime);
    if (drops_changes)
        shell->runtime.caution = "The run stopped before CLOSE, so the shared file is as it was.";
    const bool pauses =
        machine->rules->control.can_continue && !drops_changes &&
        (!awaits_key || shell->rules->continues_key_wait) &&
        (ending == ENDING_STOP || ending == ENDING_BREAK || ending == ENDING_SYSTEM ||
         (ending == ENDING_END && machine->rules->control.continues_after_end));
    Pause *pause = &machine->control.pause;
    if (in_program && ending == ENDING_ERROR && shell->rules->continues_after_error &&
        !drops_changes) {
        const Address statement = statement_start(&machine->code, trap_failed_address(machine));
        pause->active = false;
        control_unwind(machine, true);
        control_pause(machine, statement);
    } else if (in_program && pauses) {
        if (input->asked)
            machine_end_statement(machine);
        const Address interrupted = input->asked && !awaits_key ? input->restart : machine->pc;
        control_pause(machine, ending == ENDING_BREAK ? interrupted : machine->pc + 1);
    } else if (in_program) {
        pause->active = false;
    }
    if (pause->active)
        string_drop_to(machine, pause->string_count);
    else
        control_unwind(machine, true);
}

static Review review_due(const Shell *shell)
{
    const Line *stored = program_find(&shell->program, shell->stored_line);
    if (stored != NULL)
        return (Review){{stored->text, stored->body, shell->runtime.scan}, stored->number};
    const char *typed = shell->ending == ENDING_STATEMENT ? shell->typed : NULL;
    return (Review){{typed, 0, shell->runtime.scan}, NO_LINE};
}

static Step shell_end(Shell *shell, Ending ending)
{
    Runtime *runtime = &shell->runtime;
    Machine *machine = &shell->runtime.machine;
    const Origin origin = code_origin(&machine->code, machine->pc);
    machine->variables.keeps = KEEPS_NONE;
    shell->ending = ending;
    shell->ended_line = origin.typed ? NO_LINE : origin.line;
    shell->interrupt = INTERRUPT_NONE;
    if (shell->phase == PHASE_EXECUTE || shell->phase == PHASE_LOAD)
        wind_down(shell, ending, !origin.typed);
    if (ending == ENDING_ERROR && machine->failure.fault == FAULT_MEMORY)
        control_reset(machine);
    input_abandon(runtime);
    runtime->input.is_hidden = false;
    runtime->input.patience = 0;
    program_free(&machine->heap, &shell->staged);
    host_drop_data(runtime);
    shell->review = review_due(shell);
    return shell_enter_phase(shell, PHASE_SETTLE);
}

Step shell_refuse(Shell *shell, Fault fault, size_t column)
{
    Machine *machine = &shell->runtime.machine;
    fail(machine, fault);
    if (fault != FAULT_MEMORY)
        entry_explain(&shell->rules->entry, &machine->rules->errors, fault, machine->failure.why);
    machine->failure.line = NO_LINE;
    machine->failure.column = (uint8_t)(column < UINT8_MAX ? column : UINT8_MAX);
    return STEP_FAIL;
}

static void note_change(Shell *shell)
{
    shell->revision++;
    shell->source.is_exact = false;
    shell->compilation.is_current = shell->compilation.is_open = false;
}

void shell_program_changed(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    note_change(shell);
    control_reset(machine);
    machine->control.next_datum = 0;
    if (shell->rules->entry.clears_variables)
        shell_clear_variables(machine);
}

/* A stopped run keeps its place as bookmarks, until the program has been compiled again. */
void shell_program_edited(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    if (!shell->rules->continues_after_edit || !machine->control.pause.active) {
        shell_program_changed(shell);
        return;
    }
    const Address pc = machine->pc;
    if (!shell->compilation.is_again)
        bookmarks_place(machine);
    machine->pc = pc;
    shell->compilation.is_again = true;
    note_change(shell);
}

void shell_program_saved(Shell *shell, const char *name)
{
    /* A new program with a name of its own is not to be written over the one that was there. */
    if (shell->name[0] == '\0' && name[0] != '\0')
        shell->output_name[0] = '\0';
    if (name != shell->name)
        snprintf(shell->name, sizeof shell->name, "%s", name);
    shell->saved_revision = shell->revision;
}

void shell_program_stored(Shell *shell, int64_t file)
{
    shell->source = (ProgramSource){file, true};
}

bool shell_is_in_program(const Shell *shell)
{
    const Machine *machine = &shell->runtime.machine;
    if (shell->phase == PHASE_COMPILE_AGAIN)
        return shell->resume < BOOKMARK_TYPED;
    if (shell->phase == PHASE_LOAD || shell->phase == PHASE_CHECK || shell->phase == PHASE_COMPILE)
        return shell->sequel >= THEN_RUN;
    return shell->runtime.input.channel != NO_CHANNEL ||
           (shell->phase == PHASE_EXECUTE && !code_origin(&machine->code, machine->pc).typed);
}

Requester shell_requester(const Shell *shell)
{
    if (shell->is_whole_run)
        return shell->source.is_exact ? REQUESTER_WHOLE_RUN : REQUESTER_PROGRAM;
    const bool has_just_run = shell->phase == PHASE_SETTLE && shell->ended_line != NO_LINE;
    return has_just_run || shell->is_typed_from_file || shell_is_in_program(shell)
               ? REQUESTER_PROGRAM
               : REQUESTER_USER;
}

const char *shell_failed_line(const Shell *shell, size_t *body)
{
    const int32_t number = shell->runtime.machine.failure.line;
    const Line *line = program_find(&shell->program, number);
    *body = line != NULL ? line->body : 0;
    if (number == NO_LINE)
        return shell->typed;
    return line != NULL ? line->text : NULL;
}

/* The phases. */

static Step prompt(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    machine->output.head = HEAD_TERMINAL;
    TRY(print_ready(&shell->runtime));
    shell->is_typed_for_user = false;
    shell->rules->prompt(machine, shell->ending);
    machine_end_statement(machine);
    machine->pc = ADDRESS_DONE;
    shell->stored_line = NO_LINE;

    /* Only here is it sure that nothing of somebody else's is left, to fill an empty workspace. */
    if (shell->program.lines.count == 0 && shell->runtime.input.channel == NO_CHANNEL)
        shell->source = (ProgramSource){0};
    return shell_enter_phase(shell, PHASE_READ);
}

Step shell_store_line(Shell *shell, const char *line)
{
    Entry entry;
    const bool from_file = shell->runtime.input.channel != NO_CHANNEL;
    const Fault fault =
        entry_parse(&shell->rules->entry, shell->compilation.syntax, line, from_file, &entry);
    if (fault != FAULT_NONE)
        return shell_refuse(shell, fault, entry.body);
    if (!entry.is_empty) {
        const bool stays_open =
            shell->compilation.is_open &&
            program_seek(&shell->program, entry.number) == shell->program.lines.count;
        if (!change_line(shell, &entry))
            return shell_refuse(shell, FAULT_MEMORY, entry.body);
        shell->compilation.is_open = stays_open;
        shell->stored_line = entry.number;
    } else if (!change_by_deleting(shell, &(LineRange){entry.number, entry.last}, 1) &&
               shell->rules->entry.delete_must_find) {
        return shell_refuse(shell, FAULT_NOTHING_TO_DELETE, entry.body);
    }
    return STEP_NEXT;
}

static Step run_typed(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    machine->heap.grace = COMMAND_GRACE;
    const Step step = compile_typed(&shell->compilation, shell->typed);
    machine->heap.grace = 0;
    return step == STEP_NEXT ? shell_enter_phase(shell, PHASE_EXECUTE) : step;
}

/* A file of commands is a program like any other, and may be somebody else's. */
static Step fetch_command(Shell *shell)
{
    Runtime *runtime = &shell->runtime;
    if (shell->is_typed_for_user) {
        shell->is_typed_for_user = runtime->input.overflowed = false;
        memcpy(runtime->input.line, shell->typed, sizeof shell->typed);
        return STEP_NEXT;
    }
    shell->is_typed_from_file = runtime->input.channel != NO_CHANNEL;
    if (!shell->is_typed_from_file)
        return input_line(runtime, NULL);
    const uint32_t channel = (uint32_t)runtime->input.channel;
    TRY(input_record(runtime, channel));
    program_source_add_author(&shell->source, channel_at(runtime, channel)->file->author);
    return STEP_NEXT;
}

static bool needs_no_code(const Shell *shell)
{
    Scanner scanner = {shell->typed, 0, shell->runtime.scan};
    const Keyword *keyword = syntax_find_keyword(shell->compilation.syntax, &scanner);
    return keyword != NULL && (keyword->use & NEEDS_NO_CODE) != 0;
}

static Step read_command(Shell *shell)
{
    Runtime *runtime = &shell->runtime;
    Machine *machine = &shell->runtime.machine;
    TRY(fetch_command(shell));
    charge(machine, 100);

    /* Whatever the line does, an INPUT is not to take it for a reply. */
    memcpy(shell->typed, runtime->input.line, sizeof shell->typed);
    runtime->input.at = strlen(runtime->input.line);
    characters_straighten(shell->typed);
    if (runtime->input.overflowed)
        return shell_refuse(shell, FAULT_LINE_TOO_LONG, shell->rules->entry.longest + 1U);
    const Fault fault = shell->rules->intercept != NULL
                            ? shell->rules->intercept(machine, shell->typed)
                            : FAULT_NONE;
    if (fault != FAULT_NONE)
        return shell_refuse(shell, fault, 0);

    Scanner scanner = {shell->typed, 0, runtime->scan};
    if (scan_peek(&scanner) == '\0')
        return shell_end(shell, ENDING_EDIT);
    if (is_digit(scan_peek(&scanner))) {
        TRY(shell_store_line(shell, shell->typed));
        shell->sequel = THEN_PROMPT;
        return shell->rules->report_entry != NULL && shell->stored_line != NO_LINE
                   ? shell_enter_phase(shell, PHASE_CHECK)
                   : shell_end(shell, ENDING_EDIT);
    }
    if (character_count(shell->typed) > shell->rules->entry.longest)
        return shell_refuse(shell, FAULT_LINE_TOO_LONG, shell->rules->entry.longest + 1U);

    /* Where lines are checked on entry, even LIST wants to know how they compile. */
    if (needs_no_code(shell) && shell->rules->report_entry == NULL)
        return run_typed(shell);
    shell->sequel = THEN_TYPED;
    return shell_enter_phase(shell, PHASE_COMPILE);
}

static Step go_on_from_load(Shell *shell)
{
    if (shell->sequel == THEN_PROMPT)
        return shell_end(shell, shell->load.is_fresh_start ? ENDING_START : ENDING_COMMAND);
    return shell_enter_phase(shell, PHASE_COMPILE);
}

static Step load(Shell *shell)
{
    TRY(load_continue(shell));
    Variables *variables = &shell->runtime.machine.variables;
    if (variables->keeps != KEEPS_NONE)
        variables->keeps = KEEPS_ALL; /* the rest have gone */
    shell->stored_line = NO_LINE;
    return shell->rules->report_entry != NULL ? shell_enter_phase(shell, PHASE_CHECK)
                                              : go_on_from_load(shell);
}

static Step check(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    machine->pc = ADDRESS_DONE;
    TRY(compile_lines(&shell->compilation));
    TRY(shell->rules->report_entry(machine, shell->stored_line));
    return shell->stored_line != NO_LINE ? shell_end(shell, ENDING_EDIT) : go_on_from_load(shell);
}

static Step compile_after_edits(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    TRY(compile_program(&shell->compilation));
    if (shell->compilation.is_again)
        bookmarks_follow(machine);
    shell->compilation.is_again = false;
    machine->pc = ADDRESS_DONE;
    return STEP_NEXT;
}

/* A dialect's RUN may be no more than a jump from the typed line. */
static bool is_starting_run(const Shell *shell)
{
    return shell->sequel != THEN_TYPED ||
           scan_sees_word((Scanner){shell->typed, 0, shell->runtime.scan}, "RUN");
}

static Step compile(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    const Program *program = &shell->program;
    machine->pc = ADDRESS_DONE;

    /* To compile again would end a stopped run, so TRACE shows remarks only from the next RUN. */
    if (machine->tracing && shell->compilation.has_untraceable_lines && is_starting_run(shell))
        shell->compilation.is_current = shell->compilation.is_open = false;
    if (shell->sequel == THEN_TYPED) {
        const Step step = compile_after_edits(shell);
        return step == STEP_NEXT || (step == STEP_FAIL && needs_no_code(shell)) ? run_typed(shell)
                                                                                : step;
    }

    shell->is_whole_run |= shell->sequel == THEN_RUN && !shell->is_steered;
    if (!machine->rules->control.keeps_variables && machine->progress.phase == 0)
        shell_clear_variables(machine);
    TRY(compile_after_edits(shell));
    if (shell->rules->start != NULL)
        TRY(shell->rules->start(machine));
    machine->variables.keeps = KEEPS_NONE;
    if (shell->sequel == THEN_RUN && shell->start_line != NO_LINE &&
        program_find(program, shell->start_line) == NULL)
        return fail_no_line(machine, shell->start_line);
    const uint32_t index =
        program_seek(program, shell->start_line + (shell->sequel == THEN_RUN_ONWARD));
    if (index == program->lines.count)
        return shell_end(shell, ENDING_END);
    machine->pc = shell->compilation.early_fault != 0 ? shell->compilation.early_fault
                                                      : machine->code.lines.items[index].address;
    return shell_enter_phase(shell, PHASE_EXECUTE);
}

static Step compile_again(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    Compilation *compilation = &shell->compilation;
    TRY(compile_program(compilation));
    if (shell->has_typed_code)
        TRY(compile_typed(compilation, shell->typed));
    compilation->is_again = false;
    machine->pc = shell->resume;
    bookmarks_follow(machine);
    shell->rules->compiled_again(machine);
    return shell_enter_phase(shell, PHASE_EXECUTE);
}

/* Passes on a step of what the host has asked for. */
static Step serve_host(Shell *shell, Step step)
{
    if (step == STEP_WAIT)
        return step;
    return shell_end(shell, step == STEP_NEXT ? ENDING_COMMAND : ENDING_REFUSED);
}

static void improve_explanation(Shell *shell)
{
    size_t body;
    const char *text = shell_failed_line(shell, &body);
    if (text != NULL && shell->rules->explain != NULL)
        shell->rules->explain((Scanner){text, body, shell->runtime.scan},
                              &shell->runtime.machine.failure);
}

static Step review(Shell *shell)
{
    if (shell->review.line.text == NULL || shell->rules->review == NULL)
        return STEP_NEXT;
    if (shell->interrupt == INTERRUPT_NONE)
        TRY(shell->rules->review(&shell->runtime.machine, &shell->review));
    else
        shell->review.warning[0] = '\0';
    shell->review.line.text = NULL;
    return STEP_NEXT;
}

static Step settle(Shell *shell)
{
    Runtime *runtime = &shell->runtime;
    Machine *machine = &shell->runtime.machine;
    machine->output = (OutputMode){HEAD_TERMINAL, machine->standing_output.style};
    TRY(review(shell));
    if (shell->ending == ENDING_END || shell->ending == ENDING_STOP)
        TRY(routines_finish(runtime));
    if (shell->ended_line != NO_LINE || shell->is_whole_run || shell->ending == ENDING_END)
        TRY(channels_end_turns(runtime, shell->ending == ENDING_END));
    const bool closes =
        shell->ended_line != NO_LINE && (shell->rules->closes_files >> shell->ending & 1) != 0;
    TRY(channels_close_from(runtime, closes ? 0 : CHANNEL_PRINTER));
    TRY(channels_flush(runtime));
    TRY(pages_check(runtime));
    TRY(print_ready(runtime));
    if (shell->ending == ENDING_ERROR)
        improve_explanation(shell);
    runtime->print.is_muted = false;
    if (machine->tracing && machine->rules->trace == NULL)
        print_fresh_line(runtime);
    shell->rules->announce(machine, shell->ending);
    shell->interrupt = INTERRUPT_NONE;
    shell->is_whole_run = false;
    shell_enter_phase(shell, PHASE_PROMPT);
    return wait_for(machine, BASIC_FINISHED);
}

static Step work_on_phase(Shell *shell)
{
    switch (shell->phase) {
    case PHASE_PROMPT:
        return prompt(shell);
    case PHASE_READ:
        return read_command(shell);
    case PHASE_LOAD:
        return load(shell);
    case PHASE_CHECK:
        return check(shell);
    case PHASE_COMPILE:
        return compile(shell);
    case PHASE_COMPILE_AGAIN:
        return compile_again(shell);
    case PHASE_EXECUTE:
        return machine_execute(&shell->runtime.machine);
    case PHASE_RENUMBER:
        return serve_host(shell, shell_renumber(&shell->runtime.machine, &shell->numbering));
    case PHASE_REWRITE:
        return serve_host(shell, shell_rewrite(&shell->runtime.machine, &shell->rewrite));
    default:
        return settle(shell);
    }
}

/* Offers the last fault to the program, and otherwise ends the run. */
static void trap_or_end(Shell *shell, Ending ending, bool may_trap)
{
    Machine *machine = &shell->runtime.machine;
    const Phase phase = shell->phase;
    const bool is_running =
        (phase == PHASE_EXECUTE || phase == PHASE_LOAD) && shell->compilation.is_current &&
        (shell->rules->traps_typed_lines || !code_origin(&machine->code, machine->pc).typed);
    if (!may_trap || !is_running || shell->rules->trap == NULL || !shell->rules->trap(machine)) {
        shell_end(shell, ending);
        return;
    }
    /* The handler may leave the functions that an earlier STOP was in. */
    machine->variables.keeps = KEEPS_NONE;
    machine->control.pause.active = false;
    control_unwind(machine, false);
    input_abandon(&shell->runtime);
    program_free(&machine->heap, &shell->staged);
    charge(machine, 100);
    shell_enter_phase(shell, PHASE_EXECUTE);
}

static void take_interrupt(Shell *shell)
{
    Runtime *runtime = &shell->runtime;
    Machine *machine = &shell->runtime.machine;
    if (shell->phase == PHASE_SETTLE) {
        /* Storing files soon ends, but a routine's finish might not. */
        routines_abandon(runtime);
    } else if (runtime->host.answered || runtime->input.arrived) {
        /* The instruction that asked must have its answer first, and then no more is run. */
        machine->budget = 1;
    } else if (shell->phase != PHASE_PROMPT && shell->phase != PHASE_COMPILE_AGAIN) {
        const bool is_soft = shell->interrupt == INTERRUPT_SOFT;
        shell->interrupt = INTERRUPT_NONE;
        fail(machine, FAULT_INTERRUPTED);
        trap_or_end(shell, ENDING_BREAK, is_soft);
    }
}

/* Somebody else's program may not log the user out, or call for the system's commands. */
static Ending permitted_ending(const Shell *shell, Ending ending)
{
    const bool is_confined =
        shell->source.author[0] != '\0' && shell_requester(shell) != REQUESTER_USER;
    return is_confined && (ending == ENDING_SYSTEM || ending == ENDING_LOG_OFF) ? ENDING_END
                                                                                : ending;
}

BasicStop shell_work(Shell *shell)
{
    Machine *machine = &shell->runtime.machine;
    for (;;) {
        if (shell->interrupt != INTERRUPT_NONE)
            take_interrupt(shell);
        const Step step = work_on_phase(shell);
        if (step == STEP_WAIT)
            return machine->stop;
        if (step == STEP_END)
            shell_end(shell, permitted_ending(shell, machine->ending));
        if (step == STEP_FAIL)
            trap_or_end(shell, ENDING_ERROR, true);
        if (machine->budget <= 0 && shell->phase != PHASE_SETTLE)
            return BASIC_BUDGET_SPENT;
    }
}
