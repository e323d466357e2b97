/* Jumps, loops, END, RESTORE and TRON. */
#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"
#include <stdio.h>

int32_t mbasic_expect_destination(Compiler *compiler)
{
    if (mbasic_is_cpm(compiler->machine) && !is_digit(compile_peek(compiler)))
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    return microsoft_expect_destination(compiler);
}

void mbasic_compile_next(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler)) {
        compile_paired_next(compiler, true);
        return;
    }
    do
        compile_paired_next(compiler, false);
    while (accept_char(compiler, ','));
}

void mbasic_compile_wend(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    compile_wend(compiler);
}

static Step end(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    TRY(mbasic_close_files(machine));
    trap_leave(machine);
    return machine_end(machine, ENDING_END);
}

void mbasic_compile_end(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(end));
}

void mbasic_compile_restore(Compiler *compiler)
{
    const int32_t line =
        microsoft_at_statement_end(compiler) ? NO_LINE : expect_line_number(compiler);
    emit_native(compiler, NATIVE(data_restore), 0, line, 0);
}

/* Remarks have no code until it is wanted for tracing them. */
static Step set_tracing(Machine *machine, const Instruction *instruction)
{
    machine->tracing = instruction->b;
    return machine->tracing && !shell_can_trace(machine) ? shell_compile_again(machine) : STEP_NEXT;
}

void mbasic_compile_tron(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(set_tracing), 0, true, 0);
}

void mbasic_compile_troff(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_native(compiler, NATIVE(set_tracing), 0, false, 0);
}

Step mbasic_trace(Machine *machine, unsigned line)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_terminal_ready(runtime));
    const OutputMode output = machine->output;
    machine->output.head = HEAD_TERMINAL;
    char mark[sizeof "[4294967295]"];
    snprintf(mark, sizeof mark, "[%u]", line);
    print_words(runtime, mark);
    machine->output = output;
    return STEP_NEXT;
}
