#include "interp/compile/fields.h"

Target compile_string_target(Compiler *compiler)
{
    const Target target = compile_target(compiler);
    if (!target.name.is_string)
        compile_fail(compiler, FAULT_STRING_EXPECTED);
    pin_operands(compiler, target.depth);
    return target;
}

static void emit_on_string(Compiler *compiler, Native native, int32_t a, const Target *target)
{
    if (target->subscript_count == 0)
        emit_native(compiler, native, a, target->index, 0);
    else
        emit_native(compiler, native, a, target->depth,
                    target->index * RANK_FACTOR + target->subscript_count);
}

void compile_fields(Compiler *compiler, Native add)
{
    const int depth = compiler->depth > 0 ? compiler->depth - 1 : 0;
    push_register(compiler, add_integer(compiler, 0));
    pin_operands(compiler, depth);
    while (accept_char(compiler, ',')) {
        compile_number(compiler);
        pin_operands(compiler, depth);
        if (!accept_word(compiler, "AS "))
            compile_fail(compiler, FAULT_SYNTAX);
        const Target target = compile_string_target(compiler);
        emit_on_string(compiler, add, depth, &target);
        compiler->depth = depth + FIELD_WIDTH;
    }
    compiler->depth = depth;
}

void emit_justify(Compiler *compiler, const Target *target, int32_t how)
{
    emit_on_string(compiler, NATIVE(field_justify), how, target);
}

/* PRINT USING. The operand above the format says how much of that has been used. It is kept in a
 * temporary, as a function among the values may have a PRINT USING of its own. */

enum {
    FORMAT,
    USED,
    VALUE
};

void compile_using_format(Compiler *compiler)
{
    compiler->depth = FORMAT;
    compile_string(compiler);
    push_register(compiler, add_integer(compiler, 0));
    pin_operands(compiler, FORMAT);
}

void emit_using_text(Compiler *compiler, Native print)
{
    const bool is_under_string = compiler->depth > VALUE && top_is_string(compiler);
    emit_native(compiler, NATIVE(using_seek_field), 0, USED, is_under_string);
    emit_call(compiler, print);
}

void emit_using_value(Compiler *compiler, Native print)
{
    if (top_is_string(compiler)) {
        pop_string(compiler);
        emit_native(compiler, NATIVE(using_fill_string), 0, USED, 0);
    } else {
        const NumberType type = top_type(compiler);
        emit_native(compiler, NATIVE(using_fill_number), pop_as(compiler, type), USED,
                    (int32_t)type);
    }
    emit_call(compiler, print);
}

void emit_using_end(Compiler *compiler, Native print)
{
    emit_native(compiler, NATIVE(using_finish), 0, USED, 0);
    emit_call(compiler, print);
    compiler->depth = FORMAT;
}
