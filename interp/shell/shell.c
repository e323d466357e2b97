#include "interp/shell/shell.h"

#include <stdio.h>
#include <string.h>

#include "interp/compile/compiler.h"
#include "interp/shell/commands.h"
#include "interp/text/characters.h"

/* What a command may use beyond a full work area, so that the user can still save and clear. */
enum {
    COMMAND_GRACE = 32 * 1024
};

static Step enter_phase(Basic *basic, Phase phase)
{
    basic->shell.phase = phase;
    basic->shell.was_waiting = false;
    basic->progress = (Progress){0};
    return STEP_LEAVE;
}

/* Leaves the machine ready for CONT, or for a fresh start, as the ending demands. */
static void wind_down(Basic *basic, Ending ending, bool in_program)
{
    const Input *input = &basic->input;
    const bool awaits_key = input->asked && basic->stop == BASIC_WANTS_KEY;
    const bool pauses =
        basic->dialect->control.can_continue && !awaits_key &&
        (ending == ENDING_STOP || ending == ENDING_BREAK || ending == ENDING_SYSTEM);
    Pause *pause = &basic->control.pause;
    if (in_program && pauses) {
        if (input->asked)
            print_end_statement(basic);
        const Address interrupted = input->asked ? input->restart : basic->pc;
        control_pause(basic, ending == ENDING_BREAK ? interrupted : basic->pc + 1);
    } else if (in_program) {
        pause->active = false;
    }
    if (pause->active)
        string_drop_to(basic, pause->string_count);
    else
        control_unwind(basic, true);
}

Step shell_end(Basic *basic, Ending ending)
{
    Shell *shell = &basic->shell;
    const Origin origin = code_origin(&basic->code, basic->pc);
    shell->ending = ending;
    shell->ended_line = origin.typed ? NO_LINE : origin.line;
    shell->interrupt = INTERRUPT_NONE;
    if (shell->phase == PHASE_EXECUTE || shell->phase == PHASE_LOAD)
        wind_down(basic, ending, !origin.typed);
    if (ending == ENDING_ERROR && basic->trouble.fault == FAULT_MEMORY)
        control_reset(basic);
    basic->input.asked = basic->input.arrived = basic->input.holds_line = false;
    program_free(&basic->heap, &shell->staged);
    host_drop_data(basic);
    return enter_phase(basic, PHASE_SETTLE);
}

Step shell_end_with(Basic *basic, const Instruction *instruction)
{
    return shell_end(basic, (Ending)instruction->b);
}

Step shell_run(Basic *basic, int32_t line)
{
    basic->shell.sequel = THEN_RUN;
    basic->shell.start_line = line;
    return enter_phase(basic, PHASE_COMPILE);
}

Step shell_refuse(Basic *basic, Fault fault, size_t column)
{
    fail(basic, fault);
    if (fault != FAULT_MEMORY)
        entry_explain(basic->dialect, fault, basic->trouble.why);
    basic->trouble.line = NO_LINE;
    basic->trouble.column = (uint8_t)(column < UINT8_MAX ? column : UINT8_MAX);
    return STEP_FAIL;
}

void shell_program_changed(Basic *basic)
{
    basic->shell.revision++;
    basic->code.is_current = false;
    control_reset(basic);
    basic->control.next_datum = 0;
    if (basic->dialect->entry.clears_variables)
        shell_clear_variables(basic);
}

void shell_clear_variables(Basic *basic)
{
    control_reset(basic);
    variables_clear(basic);
    routines_reset(basic);
    basic->control.next_datum = 0;
    if (basic->dialect->clear != NULL)
        basic->dialect->clear(basic);
}

void shell_scratch(Basic *basic)
{
    program_free(&basic->heap, &basic->program);
    shell_program_changed(basic);
    basic->shell.name[0] = '\0';
    compile_free(basic);
    if (basic->dialect->control.keeps_variables)
        return;
    shell_clear_variables(basic);
    variables_free(basic);
}

/* The phases. */

static Step prompt(Basic *basic)
{
    basic->print.statement.head = HEAD_TERMINAL;
    TRY(print_ready(basic));
    basic->shell.own_prompt = false;
    basic->dialect->prompt(basic, basic->shell.ending);
    print_end_statement(basic);
    basic->pc = ADDRESS_DONE;
    return enter_phase(basic, PHASE_READ);
}

static Step edit(Basic *basic)
{
    Entry entry;
    const bool from_file = basic->shell.input_channel != NO_CHANNEL;
    const Fault fault = entry_parse(basic->dialect, basic->shell.typed, from_file, &entry);
    if (fault != FAULT_NONE)
        return shell_refuse(basic, fault, entry.body);
    if (!entry.is_empty) {
        if (!program_put(&basic->heap, &basic->program, (uint16_t)entry.number, entry.text,
                         entry.body))
            return shell_refuse(basic, FAULT_MEMORY, entry.body);
    } else if (program_delete(&basic->heap, &basic->program, entry.number, entry.last) == 0) {
        if (basic->dialect->entry.delete_must_find)
            return shell_refuse(basic, FAULT_NOTHING_TO_DELETE, entry.body);
        return shell_end(basic, ENDING_EDIT);
    }
    shell_program_changed(basic);
    return shell_end(basic, ENDING_EDIT);
}

static Step run_typed(Basic *basic)
{
    basic->heap.grace = COMMAND_GRACE;
    const Step step = compile_typed(basic, basic->shell.typed);
    basic->heap.grace = 0;
    return step == STEP_NEXT ? enter_phase(basic, PHASE_EXECUTE) : step;
}

static Step read_command(Basic *basic)
{
    Shell *shell = &basic->shell;
    const Dialect *dialect = basic->dialect;
    if (shell->input_channel != NO_CHANNEL)
        TRY(input_record(basic, (uint32_t)shell->input_channel));
    else
        TRY(input_line(basic, NULL));
    charge(basic, 100);

    /* Whatever the line does, an INPUT is not to take it for a reply. */
    memcpy(shell->typed, basic->input.line, sizeof shell->typed);
    basic->input.at = strlen(basic->input.line);
    characters_straighten(shell->typed);
    if (basic->input.overflowed)
        return shell_refuse(basic, FAULT_LINE_TOO_LONG, dialect->entry.longest + 1U);
    const Fault fault =
        dialect->intercept != NULL ? dialect->intercept(basic, shell->typed) : FAULT_NONE;
    if (fault != FAULT_NONE)
        return shell_refuse(basic, fault, 0);

    Scanner scanner = {shell->typed, 0, &dialect->syntax.scan};
    if (scan_peek(&scanner) == '\0')
        return shell_end(basic, ENDING_EDIT);
    if (is_digit(scan_peek(&scanner)))
        return edit(basic);
    if (character_count(shell->typed) > dialect->entry.longest)
        return shell_refuse(basic, FAULT_LINE_TOO_LONG, dialect->entry.longest + 1U);

    const Keyword *keyword = syntax_find_keyword(&dialect->syntax, &scanner);
    if (keyword != NULL && (keyword->use & NEEDS_NO_CODE) != 0)
        return run_typed(basic);
    shell->sequel = THEN_TYPED;
    return enter_phase(basic, PHASE_COMPILE);
}

static Step load(Basic *basic)
{
    TRY(command_continue_load(basic));
    if (basic->shell.sequel == THEN_PROMPT)
        return shell_end(basic, ENDING_COMMAND);
    return enter_phase(basic, PHASE_COMPILE);
}

static Step compile(Basic *basic)
{
    const Shell *shell = &basic->shell;
    const Program *program = &basic->program;
    basic->pc = ADDRESS_DONE;
    if (shell->sequel == THEN_TYPED) {
        TRY(compile_program(basic));
        return run_typed(basic);
    }

    if (!basic->dialect->control.keeps_variables && basic->progress.phase == 0)
        shell_clear_variables(basic);
    TRY(compile_program(basic));
    if (basic->dialect->start != NULL)
        TRY(basic->dialect->start(basic));
    if (shell->sequel == THEN_RUN && shell->start_line != NO_LINE &&
        program_find(program, shell->start_line) == NULL)
        return fail_no_line(basic, shell->start_line);
    const uint32_t index =
        program_seek(program, shell->start_line + (shell->sequel == THEN_RUN_ONWARD));
    if (index == program->lines.count)
        return shell_end(basic, ENDING_END);
    basic->pc = basic->code.early_fault != 0 ? basic->code.early_fault
                                             : program->lines.items[index]->address;
    return enter_phase(basic, PHASE_EXECUTE);
}

static Step settle(Basic *basic)
{
    Shell *shell = &basic->shell;
    const Dialect *dialect = basic->dialect;
    basic->print.statement = (PrintStatement){HEAD_TERMINAL, basic->print.standing.style};
    if (shell->ending == ENDING_END || shell->ending == ENDING_STOP)
        TRY(routines_finish(basic));
    const bool closes =
        shell->ended_line != NO_LINE && (dialect->closes_files >> shell->ending & 1) != 0;
    TRY(channels_close_from(basic, closes ? 0 : CHANNEL_PRINTER));
    TRY(channels_flush(basic));
    TRY(pages_check(basic));
    TRY(print_ready(basic));
    dialect->announce(basic, shell->ending);
    shell->interrupt = INTERRUPT_NONE;
    enter_phase(basic, PHASE_PROMPT);
    return wait_for(basic, BASIC_FINISHED);
}

static Step work_on_phase(Basic *basic)
{
    switch (basic->shell.phase) {
    case PHASE_PROMPT:
        return prompt(basic);
    case PHASE_READ:
        return read_command(basic);
    case PHASE_LOAD:
        return load(basic);
    case PHASE_COMPILE:
        return compile(basic);
    case PHASE_EXECUTE:
        return machine_execute(basic);
    default:
        return settle(basic);
    }
}

/* Offers the last fault to the program, and otherwise ends the run. */
static void trap_or_end(Basic *basic, Ending ending, bool may_trap)
{
    const Phase phase = basic->shell.phase;
    const bool is_running = (phase == PHASE_EXECUTE || phase == PHASE_LOAD) &&
                            basic->code.is_current && !code_origin(&basic->code, basic->pc).typed;
    if (!may_trap || !is_running || basic->dialect->trap == NULL || !basic->dialect->trap(basic)) {
        shell_end(basic, ending);
        return;
    }
    /* The handler may leave the functions that an earlier STOP was in. */
    basic->control.pause.active = false;
    control_unwind(basic, false);
    basic->input.asked = basic->input.arrived = basic->input.holds_line = false;
    program_free(&basic->heap, &basic->shell.staged);
    charge(basic, 100);
    enter_phase(basic, PHASE_EXECUTE);
}

static void take_interrupt(Basic *basic)
{
    Shell *shell = &basic->shell;
    if (shell->phase == PHASE_SETTLE) {
        /* Storing files soon ends, but a routine's finish might not. */
        routines_abandon(basic);
    } else if (basic->host.answered || basic->input.arrived) {
        /* The instruction that asked must have its answer first, and then no more is run. */
        basic->budget = 1;
    } else if (shell->phase != PHASE_PROMPT) {
        const bool is_soft = shell->interrupt == INTERRUPT_SOFT;
        shell->interrupt = INTERRUPT_NONE;
        fail(basic, FAULT_INTERRUPTED);
        trap_or_end(basic, ENDING_BREAK, is_soft);
    }
}

BasicStop shell_work(Basic *basic)
{
    for (;;) {
        if (basic->shell.interrupt != INTERRUPT_NONE)
            take_interrupt(basic);
        const Step step = work_on_phase(basic);
        if (step == STEP_WAIT)
            return basic->stop;
        if (step == STEP_FAIL)
            trap_or_end(basic, ENDING_ERROR, true);
        if (basic->budget <= 0 && basic->shell.phase != PHASE_SETTLE)
            return BASIC_BUDGET_SPENT;
    }
}
