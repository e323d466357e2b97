#include "interp/compile/call.h"

#include "interp/compile/statements.h"

/* Compiles `A()`, which means the array's first element. */
static bool accept_whole_array(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Name name;
    if (!scan_variable(compiler, &ahead, &name) || name.is_string || !name.takes_subscripts ||
        !scan_char(&ahead, '(') || !scan_char(&ahead, ')'))
        return false;
    compiler->scan = ahead;
    emit_native(compiler, NATIVE(routines_pass), PASS_ELEMENT,
                add_integer(compiler, compiler->machine->rules->arrays.first),
                resolve_name(compiler, &name, SYMBOL_ARRAY) * RANK_FACTOR + 1);
    return true;
}

static void compile_argument(Compiler *compiler)
{
    Name name;
    if (accept_whole_array(compiler))
        return;
    const int depth = compiler->depth;
    Scanner ahead = compiler->scan;
    const bool is_part =
        scan_variable(compiler, &ahead, &name) && name.is_string && scan_peek(&ahead) == '(';
    if (is_part || !sees_target(compiler, ",)", &name)) {
        compile_expression(compiler);
        if (top_is_string(compiler))
            emit_native(compiler, NATIVE(routines_pass), PASS_STRING, 0, 0);
        else
            emit_native(compiler, NATIVE(routines_pass), PASS_NUMBER, pop_number(compiler), 0);
    } else {
        const Target target = compile_target(compiler);
        pin_operands(compiler, depth);
        if (target.subscript_count > 0)
            emit_native(compiler, NATIVE(routines_pass), PASS_ELEMENT, depth,
                        target.index * RANK_FACTOR + target.subscript_count);
        else
            emit_native(compiler, NATIVE(routines_pass),
                        name.is_string ? PASS_STRING_VARIABLE : PASS_VARIABLE, target.index, 0);
    }
    compiler->depth = depth;
}

void compile_routine_call(Compiler *compiler)
{
    expect_char(compiler, '(');
    compile_number(compiler);
    emit_call(compiler, NATIVE(routines_begin_call));
    while (accept_char(compiler, ','))
        compile_argument(compiler);
    expect_char(compiler, ')');
    emit_native(compiler, NATIVE(routines_call), 0, pop_number(compiler), 0);
}
