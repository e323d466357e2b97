/* Branches, loops and defined functions. */
#include "interp/compile/inspection.h"
#include "interp/dialects/altair/altair.h"
#include "interp/text/characters.h"

/* No digits at all mean line 0. */
static int32_t take_line_number(Compiler *compiler)
{
    int32_t line = 0;
    note_line_number(compiler);
    if (scan_unsigned(&compiler->scan, &line) && line > ALTAIR_HIGHEST_LINE)
        compile_fail(compiler, FAULT_LINE_NUMBER_HIGH);
    return line;
}

/* The rest of the statement is never looked at. */
int32_t altair_expect_destination(Compiler *compiler)
{
    const int32_t line = take_line_number(compiler);
    altair_skip_statement(&compiler->scan);
    return line;
}

/* Whether a jump to a possible line is next; if so, goes on to its number. */
static bool accept_jump(Compiler *compiler)
{
    Scanner number = compiler->scan;
    scan_word(&number, ALTAIR_GOTO);
    Scanner ahead = number;
    int32_t line;
    if (!scan_unsigned(&ahead, &line) || line > ALTAIR_HIGHEST_LINE)
        return false;
    compiler->scan = number;
    return true;
}

void altair_compile_if(Compiler *compiler)
{
    compile_number(compiler);
    if (!accept_word(compiler, "THEN") && !scan_sees_word(compiler->scan, ALTAIR_GOTO))
        compile_fail(compiler, ALTAIR_THEN_EXPECTED);
    if (accept_jump(compiler)) {
        compile_branch_to_line(compiler);
        if (compile_peek(compiler) != '\0')
            aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
        return;
    }
    aim_at_line_end(compiler, emit_branch(compiler, false));
    if (is_digit(compile_peek(compiler)))
        compile_goto(compiler);
    else if (scan_sees_word(compiler->scan, "DATA")) /* READ does not find it here */
        altair_skip_statement(&compiler->scan);
    else
        compiler->goes_on = true;
}

static Step choose_line(Machine *machine, const Instruction *instruction)
{
    uint32_t choice;
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "The value after ON", &choice));
    return control_on(machine, instruction);
}

void altair_compile_on(Compiler *compiler)
{
    compile_number(compiler);
    const bool as_gosub = accept_word(compiler, "GOSUB");
    if (!as_gosub && !accept_word(compiler, ALTAIR_GOTO))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    int32_t lines[BASIC_LINE_MAX];
    int32_t count = 0;
    do
        lines[count++] = take_line_number(compiler);
    while (accept_char(compiler, ','));
    altair_skip_statement(&compiler->scan);
    emit_native(compiler, NATIVE_WITH(OP_ON, choose_line), as_gosub, pop_number(compiler), count);
    for (int32_t i = 0; i < count; i++)
        aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), lines[i]);
}

void altair_compile_next(Compiler *compiler)
{
    if (at_colon_or_line_end(compiler)) {
        emit_next(compiler, NO_REGISTER);
        return;
    }
    do
        emit_next(compiler, expect_loop_variable(compiler));
    while (accept_char(compiler, ','));
}

/* However often it is continued, the program ends again. */
void altair_compile_past_end(Compiler *compiler)
{
    const Address end = next_address(compiler);
    compile_end(compiler);
    emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)end);
}

/* a is the function and b its parameter. The body comes next, and ends before c. */
static Step define(Machine *machine, const Instruction *instruction)
{
    machine->variables.functions.items[instruction->a] =
        (Function){machine->pc + 1, .parameter_count = 1, .parameters = {instruction->b}};
    return jump_to(machine, (Address)instruction->c);
}

static int32_t expect_numeric_name(Compiler *compiler, SymbolClass class)
{
    Name name = {0};
    if (!altair_scan_name(&compiler->scan, &name))
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    else if (name.is_string)
        compile_fail(compiler, ALTAIR_STRING_FUNCTION);
    return resolve_name(compiler, &name, class);
}

static void expect_in_definition(Compiler *compiler, const char *word)
{
    if (!accept_word(compiler, word))
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
}

/* The original did not look at the body until it was called, so only then does a mistake show. */
void altair_compile_def(Compiler *compiler)
{
    expect_in_definition(compiler, "FN");
    const int32_t function = expect_numeric_name(compiler, SYMBOL_FUNCTION);
    expect_in_definition(compiler, "(");
    const Register parameter = expect_numeric_name(compiler, SYMBOL_NUMBER);
    expect_in_definition(compiler, ") =");
    const Address definition = emit_native(compiler, NATIVE(define), function, parameter, 0);
    if (compiler->failed)
        return;

    const Scanner body = compiler->scan;
    compiler->origin.blames_caller = true;
    compile_number(compiler);
    altair_expect_statement_end(compiler);
    emit_return_value(compiler, TYPE_USUAL);
    compiler->origin.blames_caller = false;
    altair_recover(compiler, body);
    aim_here(compiler, definition);
}

void altair_forget_functions(Machine *machine)
{
    for (uint32_t i = 0; i < machine->variables.functions.count; i++)
        machine->variables.functions.items[i].entry = 0;
}
