#include "interp/compile/applications.h"

#include <string.h>

#include "interp/text/characters.h"
#include "interp/vm/substrings.h"

static void check_arguments(Compiler *compiler, const Builtin *builtin, int depth)
{
    const char *wanted = builtin->arguments;
    for (int i = depth; i < compiler->depth; i++) {
        if (*wanted == '\0') {
            compile_fail(compiler, FAULT_ARGUMENT_COUNT);
            return;
        }
        const bool wants_string = *wanted == 'S' || *wanted == 's';
        if (compiler->operands[i].is_string != wants_string && *wanted != 'A')
            compile_fail(compiler, wants_string ? FAULT_STRING_ARGUMENT : FAULT_NUMBER_ARGUMENT);
        wanted += wanted[1] != '*';
    }
    if (is_required(*wanted) && *wanted != 'A')
        compile_fail(compiler, FAULT_ARGUMENT_COUNT);
}

static void convert_arguments(Compiler *compiler, const Builtin *builtin, int depth)
{
    const char *wanted = builtin->arguments;
    for (int i = depth; i < compiler->depth; i++) {
        const char letter = upper_case(*wanted);
        convert_operand(compiler, i,
                        letter == 'I'   ? TYPE_INTEGER
                        : letter == 'P' ? TYPE_PRECISE
                                        : TYPE_USUAL);
        wanted += wanted[1] != '*';
    }
}

/* Turns the division that has just made the operand into one that is rounded down. */
static bool floor_in_place(Compiler *compiler, Register operand)
{
    Instruction *last = producer_of(compiler, operand);
    if (last == NULL || last->opcode != OP_DIVIDE)
        return false;
    last->opcode = OP_QUOTIENT;
    push_register(compiler, operand);
    return true;
}

static void emit_builtin(Compiler *compiler, const Builtin *builtin, int depth)
{
    size_t most_numbers = 0;
    for (const char *wanted = builtin->arguments; *wanted != '\0'; wanted++)
        most_numbers += *wanted != 'S' && *wanted != 's';

    int32_t operands[] = {NO_REGISTER, most_numbers < 2 ? builtin->variant : NO_REGISTER};
    if (most_numbers > 2) {
        pin_operands(compiler, depth);
        operands[0] = depth;
        operands[1] = compiler->depth - depth;
    } else {
        for (int i = depth, count = 0; i < compiler->depth && count < 2; i++) {
            if (!compiler->operands[i].is_string)
                operands[count++] = compiler->operands[i].place;
        }
    }
    compiler->depth = depth;

    if (builtin->native == NULL && builtin->variant == OP_FLOOR &&
        floor_in_place(compiler, operands[0]))
        return;
    const Native native = {builtin->native, builtin->name, builtin->shortcut};
    if (native.run == NULL) {
        emit_result(compiler, (Opcode)builtin->variant, 0, operands[0], 0);
    } else if (native.run == string_length || native.run == substring_code) {
        emit_number_source(compiler, native, take_back_string(compiler, true), operands[1]);
    } else if (builtin->cuts_string || native.run == substring_left ||
               native.run == substring_right || native.run == substring_middle) {
        emit_native(compiler, native, take_back_string(compiler, true), operands[0], operands[1]);
        push_string(compiler);
    } else if (builtin->gives_string || builtin->name[strlen(builtin->name) - 1] == '$') {
        emit_string_source(compiler, native, operands[0], operands[1]);
    } else {
        emit_number_source(compiler, native, operands[0], operands[1]);
    }
}

void apply_builtin(Compiler *compiler, const Builtin *builtin, int depth)
{
    if (builtin->apply != NULL) {
        builtin->apply(compiler, builtin, depth);
        return;
    }
    check_arguments(compiler, builtin, depth);
    if (compiler->failed)
        return;
    if (builtin->for_precise != NULL && top_type(compiler) == TYPE_PRECISE) {
        const Builtin precise = {builtin->name, "P", builtin->for_precise, builtin->variant};
        emit_builtin(compiler, &precise, depth);
        set_top_type(compiler, top_is_string(compiler) ? TYPE_USUAL : TYPE_PRECISE);
        return;
    }
    convert_arguments(compiler, builtin, depth);
    emit_builtin(compiler, builtin, depth);
    set_top_type(compiler, builtin->type);
}

void apply_function(Compiler *compiler, const Name *name, int depth)
{
    const int count = compiler->depth - depth;
    uint32_t strings = 0;
    uint32_t precise = 0;
    if (compiler->syntax->note_use != NULL)
        compiler->syntax->note_use(compiler, name, SYMBOL_FUNCTION, depth);
    if (count > PARAMETER_MAX || depth == TEMPORARY_COUNT)
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    for (int i = 0; i < count && !compiler->failed; i++) {
        strings |= (uint32_t)compiler->operands[depth + i].is_string << i;
        precise |= (uint32_t)(compiler->operands[depth + i].type == TYPE_PRECISE) << i;
    }
    if (precise >> PRECISE_ARGUMENT_MAX != 0)
        compile_fail(compiler, FAULT_TOO_COMPLEX);

    /* The function may assign to a variable whose value is already waiting to be used. */
    pin_operands(compiler, 0);
    compiler->depth = depth;
    const int32_t function = resolve_name(compiler, name, SYMBOL_FUNCTION);
    emit_native(compiler, NATIVE(control_call), (int32_t)(precise * TEMPORARY_COUNT) | depth,
                function * ARGUMENT_FACTOR + count, (int32_t)strings);
    if (name->is_string)
        push_string(compiler);
    else
        push_temporary(compiler);
    set_top_type(compiler, type_of_name(name->text));
}

bool subscripts_pick_part(const Compiler *compiler, const Name *name)
{
    return name->is_string && compiler->syntax->get_part != NULL;
}

void check_subscripts(Compiler *compiler, const Name *name, int depth)
{
    if (compiler->syntax->note_use != NULL)
        compiler->syntax->note_use(compiler, name, SYMBOL_ARRAY, depth);
    for (int i = depth; i < compiler->depth; i++) {
        if (compiler->operands[i].is_string)
            compile_fail(compiler, FAULT_NUMBER_EXPECTED);
        convert_operand(compiler, i, TYPE_USUAL);
    }
    if (compiler->depth - depth > (subscripts_pick_part(compiler, name) ? 2 : RANK_MAX))
        compile_fail(compiler, FAULT_SUBSCRIPT_COUNT);
}

bool prepare_element(Compiler *compiler, const Name *name, int depth)
{
    const int count = compiler->depth - depth;
    const bool needs_native = name->is_string || count > 2;
    if (needs_native && count > 1)
        pin_operands(compiler, depth);
    return needs_native;
}

static void emit_subscripted(Compiler *compiler, const Name *name, int depth)
{
    const int count = compiler->depth - depth;
    const bool is_part = subscripts_pick_part(compiler, name);
    const int32_t index = resolve_name(compiler, name, is_part ? SYMBOL_STRING : SYMBOL_ARRAY);
    if (!is_part && prepare_element(compiler, name, depth)) {
        const Register subscripts = compiler->operands[depth].place;
        compiler->depth = depth;
        (name->is_string ? emit_string_source : emit_number_source)(
            compiler, NATIVE(array_get), subscripts, index * RANK_FACTOR + count);
        return;
    }
    const Register second = count == 2 ? pop_number(compiler) : NO_REGISTER;
    const Register first = pop_number(compiler);
    if (is_part) {
        emit_native(compiler, (Native){compiler->syntax->get_part, "get_part"}, index, first,
                    second);
        push_string(compiler);
    } else {
        emit_result(compiler, count == 1 ? OP_GET1 : OP_GET2, (unsigned)index, first, second);
    }
}

void apply_subscripts(Compiler *compiler, const Name *name, int depth)
{
    check_subscripts(compiler, name, depth);
    if (!compiler->failed)
        emit_subscripted(compiler, name, depth);
    set_top_type(compiler, type_of_name(name->text));
}
