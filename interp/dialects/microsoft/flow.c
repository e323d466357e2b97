/* Branches and loops. */
#include "interp/compile/inspection.h"
#include "interp/dialects/microsoft/microsoft.h"

/* No digits at all mean line 0. */
static int32_t take_line_number(Compiler *compiler)
{
    int32_t line = 0;
    note_line_number(compiler);
    if (scan_unsigned(&compiler->scan, &line) && line > MICROSOFT_HIGHEST_LINE)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    return line;
}

/* The rest of the statement is never looked at. */
int32_t microsoft_expect_destination(Compiler *compiler)
{
    const int32_t line = take_line_number(compiler);
    microsoft_skip_statement(&compiler->scan);
    return line;
}

bool microsoft_accept_jump(Compiler *compiler)
{
    Scanner number = compiler->scan;
    scan_word(&number, MICROSOFT_GOTO);
    Scanner ahead = number;
    int32_t line;
    if (!scan_unsigned(&ahead, &line) || line > MICROSOFT_HIGHEST_LINE)
        return false;
    compiler->scan = number;
    return true;
}

static Step choose_line(Machine *machine, const Instruction *instruction)
{
    uint32_t choice;
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "The value after ON", &choice));
    return control_on(machine, instruction);
}

void microsoft_compile_on(Compiler *compiler)
{
    compile_number(compiler);
    const bool as_gosub =
        accept_word(compiler, compiler->scan.rules->whole_words ? "GO SUB" : "GOSUB");
    if (!as_gosub && !accept_word(compiler, MICROSOFT_GOTO))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    int32_t lines[STORED_LINE_MAX];
    int32_t count = 0;
    do
        lines[count++] = take_line_number(compiler);
    while (accept_char(compiler, ','));
    microsoft_skip_statement(&compiler->scan);
    emit_native(compiler, NATIVE_WITH(OP_ON, choose_line), as_gosub, pop_number(compiler), count);
    for (int32_t i = 0; i < count; i++)
        aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), lines[i]);
}

void microsoft_compile_next(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler)) {
        emit_next(compiler, NO_REGISTER);
        return;
    }
    do
        emit_next(compiler, expect_loop_variable(compiler));
    while (accept_char(compiler, ','));
}

void microsoft_forget_functions(Machine *machine)
{
    for (uint32_t i = 0; i < machine->variables.functions.count; i++)
        machine->variables.functions.items[i].entry =
            machine->variables.functions.items[i].definition = 0;
}
