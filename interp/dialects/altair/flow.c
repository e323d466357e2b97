/* IF, and defined functions. */

#include "interp/dialects/altair/altair.h"
#include "interp/text/characters.h"

void altair_compile_if(Compiler *compiler)
{
    compile_number(compiler);
    if (!accept_word(compiler, "THEN") && !scan_sees_word(compiler->scan, MICROSOFT_GOTO))
        compile_fail(compiler, MICROSOFT_THEN_EXPECTED);
    if (microsoft_accept_jump(compiler)) {
        compile_branch_to_line(compiler);
        if (compile_peek(compiler) != '\0')
            aim_at_line_end(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0));
        return;
    }
    aim_at_line_end(compiler, emit_branch(compiler, false));
    if (is_digit(compile_peek(compiler)))
        compile_goto(compiler);
    else if (scan_sees_word(compiler->scan, "DATA")) /* READ does not find it here */
        microsoft_skip_statement(&compiler->scan);
    else
        compiler->goes_on = true;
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
    if (!microsoft_scan_name(&compiler->scan, &name))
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
    microsoft_expect_statement_end(compiler);
    emit_return_value(compiler, TYPE_USUAL);
    compiler->origin.blames_caller = false;
    microsoft_recover(compiler, body);
    aim_here(compiler, definition);
}
