/* ON ERROR, RESUME and ERROR, and the errors that are only warnings. */
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"
#include "interp/vm/bookmarks.h"

void mbasic_note_error(Machine *machine)
{
    Mbasic *own = mbasic_of(machine);
    const int32_t line = machine->failure.line;
    own->error_code = mbasic_error_code(&machine->failure);
    own->error_line = (uint16_t)(line != NO_LINE ? line : MBASIC_TYPED_LINE);
    if (line != NO_LINE)
        own->current_line = line;
}

bool mbasic_trap(Machine *machine)
{
    if (!trap_catch(machine))
        return false;
    mbasic_note_error(machine);
    return true;
}

/* Takes the number of a line, where 0 has a meaning of its own and is not to be renumbered. */
static int32_t expect_line_or_zero(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    int32_t line;
    if (!scan_unsigned(&ahead, &line) || line != 0)
        return mbasic_expect_destination(compiler);
    compiler->scan = ahead;
    return 0;
}

void mbasic_compile_on(Compiler *compiler)
{
    if (!accept_word(compiler, "ERROR")) {
        microsoft_compile_on(compiler);
        return;
    }
    if (!accept_word(compiler, MICROSOFT_GOTO))
        compile_fail(compiler, FAULT_SYNTAX);
    emit_native(compiler, NATIVE(trap_set), 0, expect_line_or_zero(compiler), 0);
}

enum {
    RESUME_AGAIN = 0,
    RESUME_NEXT = -1
};

/* b is a line, or one of those. */
static Step resume(Machine *machine, const Instruction *instruction)
{
    const Address failed = machine->control.trap.failed_at;
    if (!trap_leave(machine))
        return fail(machine, MBASIC_RESUME_WITHOUT_ERROR);
    mbasic_of(machine)->error_code = 0;
    if (instruction->b == RESUME_AGAIN)
        return jump_to(machine, statement_start(&machine->code, failed));
    if (instruction->b == RESUME_NEXT)
        return jump_to(machine, statement_after(&machine->code, failed));
    return control_go_to_line(machine, instruction->b);
}

void mbasic_compile_resume(Compiler *compiler)
{
    int32_t line = RESUME_AGAIN;
    if (accept_word(compiler, "NEXT"))
        line = RESUME_NEXT;
    else if (is_digit(compile_peek(compiler)))
        line = expect_line_or_zero(compiler);
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(resume), 0, line, 0);
}

static Step raise_error(Machine *machine, const Instruction *instruction)
{
    uint32_t code;
    TRY(ranged_integer(machine, REGISTER(a), 1, UINT8_MAX, "An error's code", &code));
    machine->failure.detail = (int32_t)code;
    return fail_because(machine, MBASIC_RAISED, "ERROR %u was run, and nothing trapped it.", code);
}

void mbasic_compile_error(Compiler *compiler)
{
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE(raise_error), 0);
}

Step mbasic_number_fault(Machine *machine, NumberStatus status)
{
    Runtime *runtime = runtime_of(machine);
    const bool has_nearest =
        status == NUMBER_OVERFLOW || status == NUMBER_DIVIDE_ZERO || status == NUMBER_INDEFINITE;
    if (!has_nearest || machine->control.trap.line != 0)
        return fail_for_number(machine, status);
    TRY(print_terminal_ready(runtime));
    const OutputMode output = machine->output;
    machine->output.head = HEAD_TERMINAL;
    print_words(runtime,
                mbasic_errors[status == NUMBER_OVERFLOW ? MBASIC_OVERFLOW : MBASIC_DIVISION].name);
    print_line_end(runtime);
    machine->output = output;
    return STEP_NEXT;
}
