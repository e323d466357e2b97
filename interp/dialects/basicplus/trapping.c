/* ON ERROR and RESUME, and the errors that are only warnings if nothing traps them. */
#include "interp/dialects/basicplus/basicplus.h"
#include "interp/vm/bookmarks.h"

enum {
    LAST_TRAPPED_ERROR = 70,
    ILLEGAL_VERB = 76,
    WHAT = 109
};

static void print_place(Runtime *runtime, int32_t line)
{
    if (line != NO_LINE)
        print_formatted(runtime, " at line %d ", line);
    print_line_end(runtime);
}

void basicplus_print_message(Machine *machine, const char *text, int32_t line)
{
    Runtime *runtime = runtime_of(machine);
    const uint32_t head = machine->output.head;
    machine->output.head = HEAD_TERMINAL;
    print_fresh_line(runtime);
    print_source(runtime, text);
    print_place(runtime, line);
    machine->output.head = head;
}

void basicplus_print_failure(Machine *machine)
{
    const int32_t line = machine->failure.line;
    const unsigned error = failure_error(machine);
    basicplus_print_message(
        machine, basicplus_errors[error == ILLEGAL_VERB && line == NO_LINE ? WHAT : error].name,
        line);
}

Step basicplus_warn(Machine *machine, Fault fault)
{
    Trap *trap = &machine->control.trap;
    TRY(print_terminal_ready(runtime_of(machine)));
    fail(machine, fault);
    if (trap->line != 0 && !trap->is_handling && machine->failure.line != NO_LINE)
        return STEP_FAIL;
    if (!trap->is_handling)
        trap->caught = machine->failure; /* for ERR and ERL */
    basicplus_print_failure(machine);
    charge(machine, MATHS_COST);
    return STEP_NEXT;
}

Step basicplus_number_fault(Machine *machine, NumberStatus status)
{
    if (status == NUMBER_OVERFLOW || status == NUMBER_UNDERFLOW)
        return basicplus_warn(machine, BASICPLUS_FLOATING_POINT);
    return basicplus_warn(machine, status == NUMBER_INTEGER_OVERFLOW ? BASICPLUS_INTEGER
                                                                     : FAULT_DIVIDE_ZERO);
}

/* A program that wants Control-C must ask again each time, so that two can always stop it. */
bool basicplus_trap(Machine *machine)
{
    BasicPlus *own = machine->own;
    const Trap *trap = &machine->control.trap;
    if (machine->failure.fault == FAULT_INTERRUPTED && own->traps_control_c && trap->line != 0 &&
        !trap->is_handling) {
        own->traps_control_c = false;
        fail(machine, BASICPLUS_CONTROL_C);
    }
    return failure_error(machine) <= LAST_TRAPPED_ERROR && trap_catch(machine);
}

/* Gives 0 for none. */
static int32_t take_line_or_zero(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    int32_t line = 0;
    if (scan_unsigned(&ahead, &line) && line != 0)
        return basicplus_expect_destination(compiler);
    compiler->scan = ahead;
    return 0;
}

void basicplus_compile_on_error(Compiler *compiler)
{
    if (!basicplus_accept_goto(compiler))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    emit_native(compiler, NATIVE(trap_set), 0, take_line_or_zero(compiler), true);
}

/* b is the line, or 0. */
static Step resume(Machine *machine, const Instruction *instruction)
{
    if (!trap_leave(machine))
        return fail(machine, BASICPLUS_RESUME_WITHOUT_ERROR);
    if (instruction->b != 0)
        return control_go_to_line(machine, instruction->b);
    return jump_to(machine, statement_start(&machine->code, machine->control.trap.failed_at));
}

void basicplus_compile_resume(Compiler *compiler)
{
    emit_native(compiler, NATIVE(resume), 0, take_line_or_zero(compiler), 0);
}

Step basicplus_error_number(Machine *machine, const Instruction *instruction)
{
    const Fault fault = machine->control.trap.caught.fault;
    return give_integer(machine, instruction,
                        fault != FAULT_NONE ? basicplus_faults[fault].error : 0);
}

Step basicplus_error_line(Machine *machine, const Instruction *instruction)
{
    const int32_t line = machine->control.trap.caught.line;
    return give_integer(machine, instruction, line != NO_LINE ? line : 0);
}
