#include "interp/compile/statements.h"

void compile_whole_line(Compiler *compiler, Native native)
{
    expect_line_end(compiler);
    emit_call(compiler, native);
}

void emit_command_end(Compiler *compiler)
{
    emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_COMMAND, 0);
}

void compile_two_numbers(Compiler *compiler, Native native)
{
    compile_number(compiler);
    expect_char(compiler, ',');
    compile_number(compiler);
    emit_with_operands(compiler, native, 0);
}

bool at_colon_or_line_end(Compiler *compiler)
{
    return compile_peek(compiler) == '\0' || compile_peek(compiler) == ':';
}

void compile_missing_end(Compiler *compiler)
{
    compile_fail(compiler, FAULT_NO_END);
}

void compile_leave_for_system(Compiler *compiler)
{
    emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_SYSTEM, 0);
}

void compile_continue(Compiler *compiler)
{
    compile_whole_line(compiler, NATIVE(control_continue));
}

void compile_remark(Compiler *compiler)
{
    skip_rest_of_line(compiler);
}

void compile_end(Compiler *compiler)
{
    emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_END, 0);
}

void compile_stop(Compiler *compiler)
{
    emit_native(compiler, NATIVE(machine_end_with), 0, ENDING_STOP, 0);
}

void compile_return(Compiler *compiler)
{
    emit(compiler, OP_RETURN, 0, 0, 0, 0);
}

void compile_restore(Compiler *compiler)
{
    emit_native(compiler, NATIVE(data_restore), 0, NO_LINE, 0);
}

static int32_t expect_destination(Compiler *compiler)
{
    const Syntax *syntax = compiler->syntax;
    return syntax->destination != NULL ? syntax->destination(compiler)
                                       : expect_line_number(compiler);
}

void compile_goto(Compiler *compiler)
{
    const int32_t line = expect_destination(compiler);
    aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), line);
}

void compile_gosub(Compiler *compiler)
{
    const int32_t line = expect_destination(compiler);
    aim_at_line(compiler, emit(compiler, OP_GOSUB, 0, 0, 0, 0), line);
}

void compile_branch_to_line(Compiler *compiler)
{
    const int32_t line = expect_destination(compiler);
    aim_at_line(compiler, emit_branch(compiler, true), line);
}

void emit_on(Compiler *compiler, bool as_gosub, const int32_t *lines, int32_t count)
{
    emit_native(compiler, NATIVE(control_on), as_gosub, pop_number(compiler), count);
    for (int32_t i = 0; i < count; i++)
        aim_at_line(compiler, emit(compiler, OP_JUMP, 0, 0, 0, 0), lines[i]);
}

void compile_on_list(Compiler *compiler, bool as_gosub, bool ends_line)
{
    int32_t lines[BASIC_LINE_MAX];
    int32_t count = 0;
    do
        lines[count++] = expect_line_number(compiler);
    while (accept_char(compiler, ','));
    if (ends_line)
        expect_line_end(compiler);
    emit_on(compiler, as_gosub, lines, count);
}

void compile_on(Compiler *compiler)
{
    compile_number(compiler);
    const bool as_gosub = accept_word(compiler, "GOSUB");
    if (!as_gosub && !accept_word(compiler, "GOTO"))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    compile_on_list(compiler, as_gosub, false);
}

/* True if it is an integer. */
static bool compile_parameter(Compiler *compiler, Function *function)
{
    Name name = {0};
    if (function->parameter_count == PARAMETER_MAX)
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    if (!scan_variable(compiler, &compiler->scan, &name) ||
        (name.is_string && !compiler->syntax->shares_parameters &&
         !compiler->machine->rules->control.saves_string_parameters))
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    if (compiler->failed)
        return false;
    if (!compiler->syntax->shares_parameters)
        compiler->parameters[compiler->parameter_count++] = name;
    const NumberType type = type_of_name(name.text);
    function->string_parameters |= (uint32_t)name.is_string << function->parameter_count;
    function->precise_parameters |= (uint32_t)(type == TYPE_PRECISE) << function->parameter_count;
    function->parameters[function->parameter_count++] =
        resolve_name(compiler, &name, name.is_string ? SYMBOL_STRING : SYMBOL_NUMBER);
    return type == TYPE_INTEGER;
}

Heading compile_heading(Compiler *compiler)
{
    Heading heading = {0};
    Name name = {0};
    if (!accept_word(compiler, "FN ") || !scan_variable(compiler, &compiler->scan, &name))
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    const bool has_parameters = accept_char(compiler, '(');
    if (!has_parameters && !compiler->syntax->has_bare_functions)
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    heading.index = resolve_name(compiler, &name, SYMBOL_FUNCTION);
    heading.type = type_of_name(name.text);
    heading.function.returns_string = name.is_string;
    compiler->scope = heading.index + 1;
    if (!has_parameters)
        return heading;
    do {
        if (compile_parameter(compiler, &heading.function))
            heading.integer_parameters |= UINT32_C(1) << (heading.function.parameter_count - 1);
    } while (accept_char(compiler, ','));
    if (!accept_char(compiler, ')'))
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    return heading;
}

void emit_function_entry(Compiler *compiler, Heading *heading)
{
    Function *function = &heading->function;
    function->entry = next_address(compiler);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        if ((heading->integer_parameters >> i) & 1)
            emit(compiler, OP_TO_INTEGER, 0, function->parameters[i], function->parameters[i], 0);
    }
}

Address compile_definition_head(Compiler *compiler, bool *is_repeated, Heading *heading)
{
    *heading = compile_heading(compiler);
    *is_repeated = false;
    if (compiler->failed)
        return 0;

    Function *slot = &compiler->machine->variables.functions.items[heading->index];
    *is_repeated = slot->entry != 0;
    if (*is_repeated) {
        compile_fail(compiler, FAULT_DEFINED_TWICE);
        return 0;
    }
    const Address over = emit(compiler, OP_JUMP, 0, 0, 0, 0);
    emit_function_entry(compiler, heading);
    *slot = heading->function;
    return over;
}

void emit_return_value(Compiler *compiler, NumberType type)
{
    Register value = NO_REGISTER;
    if (top_is_string(compiler))
        pop_string(compiler);
    else
        value = pop_as(compiler, type);
    emit_native(compiler, NATIVE(control_return_value), 0, value, 0);
}

void compile_def(Compiler *compiler)
{
    bool is_repeated;
    Heading heading;
    const Address over = compile_definition_head(compiler, &is_repeated, &heading);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, FAULT_DEFINITION_EQUALS);
    compile_expression(compiler);
    if (top_is_string(compiler))
        compile_fail(compiler, FAULT_NUMBER_EXPECTED);
    expect_line_end(compiler);
    emit_return_value(compiler, heading.type);
    aim_past_definition(compiler, over);
}

void aim_past_definition(Compiler *compiler, Address over)
{
    aim_here(compiler, over);
    /* A mistake in the body shows when the line is reached, as well as when it is called. */
    if (compiler->failed && over != 0)
        compiler->machine->code.instructions.items[over].c--;
}

void add_datum(Compiler *compiler, Datum datum)
{
    Machine *machine = compiler->machine;
    datum.line = compiler->origin.line;
    datum.column = (uint8_t)compiler->scan.at;
    if (!compiler->origin.typed && !VECTOR_PUSH(&machine->heap, machine->code.data, datum))
        compile_run_out_of_memory(compiler);
}

Datum scan_datum(Compiler *compiler)
{
    Datum datum = {.is_string = scan_peek(&compiler->scan) == '"'};
    datum.is_number = !datum.is_string;
    if (datum.is_string) {
        char text[BASIC_LINE_MAX + 1];
        size_t length;
        datum.fault = scan_quoted(&compiler->scan, text, &length) ? FAULT_NONE : FAULT_OPEN_QUOTE;
        datum.text = add_literal(compiler, text, length);
    } else {
        datum.fault = scan_number(&compiler->scan, compiler->machine->number, "+-", &datum.number);
    }
    if (datum.fault == FAULT_OPERAND_EXPECTED)
        datum.fault = FAULT_CONSTANT_EXPECTED;
    return datum;
}
