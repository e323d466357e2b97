#include "interp/dialects/microsoft/microsoft.h"

enum {
    RUN_COST = 100
};

void microsoft_compile_continue(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    emit_call(compiler, NATIVE(control_continue));
}

Step microsoft_run_from(Machine *machine, const Instruction *instruction)
{
    if (program_find(shell_program(machine), instruction->b) == NULL)
        return fail_no_line(machine, instruction->b);
    charge(machine, RUN_COST);
    return shell_run(machine, instruction->b);
}
