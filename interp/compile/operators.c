#include "interp/compile/operators.h"

#include <string.h>

#include "interp/vm/substrings.h"

static void emit_result(Compiler *compiler, Opcode opcode, unsigned x, Register b, Register c)
{
    const Register result = push_temporary(compiler);
    compiler->last_result = emit(compiler, opcode, x, result, b, c);
}

static void mark_as_truth(Compiler *compiler)
{
    if (!compiler->failed)
        compiler->operands[compiler->depth - 1].is_truth = true;
}

/* Pushes whether a number is 0, by turning round the relation that has just made it if one has. */
static void emit_is_zero(Compiler *compiler, Register operand)
{
    Instruction *last = producer_of(compiler, operand);
    if (last != NULL && last->opcode == OP_RELATE && last->x != RELATION_ANY) {
        last->x ^= RELATION_ANY;
        push_register(compiler, operand);
    } else {
        emit_result(compiler, OP_RELATE, RELATION_EQ, operand, add_integer(compiler, 0));
    }
    mark_as_truth(compiler);
}

static void apply_prefix(Compiler *compiler, const Operator *op)
{
    if (top_is_string(compiler))
        compile_fail(compiler, FAULT_STRING_OPERATOR);
    const bool is_truth = compiler->operands[compiler->depth - 1].is_truth;
    const Register operand = pop_number(compiler);
    if (op->form == PREFIX_IS_ZERO ||
        (op->form == PREFIX_NATIVE && op->variant == OP_NOT && is_truth)) {
        emit_is_zero(compiler, operand);
    } else if (op->form == PREFIX_NATIVE) {
        emit_number_source(compiler, (Native){op->native, op->name, (Opcode)op->variant}, operand,
                           0);
    } else if (op->form == PREFIX_PLUS) {
        push_register(compiler, operand);
    } else if (operand < 0) {
        const Machine *machine = compiler->machine;
        const Value negated = number_negate(machine->number, machine->variables.registers[operand]);
        push_register(compiler, add_constant(compiler, negated));
    } else if (compiler->compilation->is_plain) {
        emit_result(compiler, OP_SUBTRACT, 0, add_integer(compiler, 0), operand);
    } else {
        emit_result(compiler, OP_NEGATE, 0, operand, 0);
    }
}

static void apply_to_strings(Compiler *compiler, const Operator *op)
{
    compiler->depth -= 2;
    const StringSource right = take_back_string(compiler, true);
    if (op->form == INFIX_RELATION) {
        const StringSource left =
            right != FROM_STACK ? take_back_string(compiler, false) : FROM_STACK;
        emit_number_source(compiler, NATIVE(string_relate), left * RELATION_FACTOR + op->variant,
                           right);
        mark_as_truth(compiler);
    } else if (op->form == INFIX_ARITHMETIC && op->variant == ARITHMETIC_ADD) {
        emit_string_source(compiler, NATIVE(string_join), right, 0);
    } else {
        compile_fail(compiler, FAULT_STRING_OPERATOR);
    }
}

/* Two constants make a third, unless there is a fault, which must show when it is reached. */
static void emit_arithmetic(Compiler *compiler, Arithmetic operation, Register left, Register right)
{
    const Machine *machine = compiler->machine;
    const Value *registers = machine->variables.registers;
    Value result;
    if (left < 0 && right < 0 && !compiler->compilation->is_plain &&
        number_apply(machine->number, operation, registers[left], registers[right], &result) ==
            NUMBER_OK)
        push_register(compiler, add_constant(compiler, result));
    else
        emit_result(compiler, (Opcode)(OP_ADD + operation), 0, left, right);
}

static void make_truth(Compiler *compiler, int depth)
{
    Operand *operand = &compiler->operands[depth];
    if (!operand->is_truth) {
        emit(compiler, OP_RELATE, RELATION_NE, depth, operand->place, add_integer(compiler, 0));
        operand->place = depth;
    }
}

/* Applies BOTH or EITHER. */
static void apply_logic(Compiler *compiler, Opcode opcode)
{
    make_truth(compiler, compiler->depth - 2);
    make_truth(compiler, compiler->depth - 1);
    const Register right = pop_number(compiler);
    const Register left = pop_number(compiler);
    emit_result(compiler, opcode, 0, left, right);
    mark_as_truth(compiler);
}

static void apply_to_numbers(Compiler *compiler, const Operator *op)
{
    const Operand *operands = &compiler->operands[compiler->depth - 2];
    if (op->form == INFIX_LOGIC) {
        apply_logic(compiler, (Opcode)op->variant);
        return;
    }
    if (op->form == INFIX_NATIVE && (op->variant == OP_AND || op->variant == OP_OR) &&
        operands[0].is_truth && operands[1].is_truth) {
        apply_logic(compiler, op->variant == OP_AND ? OP_BOTH : OP_EITHER);
        return;
    }
    const Register right = pop_number(compiler);
    const Register left = pop_number(compiler);
    if (op->form == INFIX_NATIVE) {
        emit_number_source(compiler, (Native){op->native, op->name, (Opcode)op->variant}, left,
                           right);
    } else if (op->form == INFIX_RELATION) {
        emit_result(compiler, OP_RELATE, (unsigned)op->variant, left, right);
        mark_as_truth(compiler);
    } else {
        emit_arithmetic(compiler, (Arithmetic)op->variant, left, right);
    }
}

void apply_operator(Compiler *compiler, const Operator *op)
{
    if (compiler->failed)
        return;
    if (op->form >= PREFIX_PLUS) {
        apply_prefix(compiler, op);
        return;
    }
    const bool left_is_string = compiler->operands[compiler->depth - 2].is_string;
    if (left_is_string != top_is_string(compiler)) {
        const bool takes_strings = op->form == INFIX_RELATION ||
                                   (op->form == INFIX_ARITHMETIC && op->variant == ARITHMETIC_ADD);
        compile_fail(compiler, takes_strings ? FAULT_MIXED_TYPES : FAULT_STRING_OPERATOR);
        return;
    }
    if (left_is_string)
        apply_to_strings(compiler, op);
    else
        apply_to_numbers(compiler, op);
}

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
    if (*wanted == 'N' || *wanted == 'S')
        compile_fail(compiler, FAULT_ARGUMENT_COUNT);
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

void apply_builtin(Compiler *compiler, const Builtin *builtin, int depth)
{
    check_arguments(compiler, builtin, depth);
    if (compiler->failed)
        return;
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
    } else if (native.run == substring_left || native.run == substring_right ||
               native.run == substring_middle) {
        emit_native(compiler, native, take_back_string(compiler, true), operands[0], operands[1]);
        push_string(compiler);
    } else if (strchr(builtin->name, '$') != NULL) {
        emit_string_source(compiler, native, operands[0], operands[1]);
    } else {
        emit_number_source(compiler, native, operands[0], operands[1]);
    }
}

void apply_function(Compiler *compiler, const Name *name, int depth)
{
    const int count = compiler->depth - depth;
    uint32_t strings = 0;
    if (count > PARAMETER_MAX)
        compile_fail(compiler, FAULT_TOO_COMPLEX);
    for (int i = 0; i < count && !compiler->failed; i++)
        strings |= (uint32_t)compiler->operands[depth + i].is_string << i;

    /* The function may assign to a variable whose value is already waiting to be used. */
    pin_operands(compiler, 0);
    compiler->depth = depth;
    const int32_t function = resolve_name(compiler, name, SYMBOL_FUNCTION);
    emit_native(compiler, NATIVE(control_call), depth, function * ARGUMENT_FACTOR + count,
                (int32_t)strings);
    if (name->is_string)
        push_string(compiler);
    else
        push_temporary(compiler);
}

bool subscripts_pick_part(const Compiler *compiler, const Name *name)
{
    return name->is_string && compiler->syntax->get_part != NULL;
}

void check_subscripts(Compiler *compiler, const Name *name, int depth)
{
    for (int i = depth; i < compiler->depth; i++) {
        if (compiler->operands[i].is_string)
            compile_fail(compiler, FAULT_NUMBER_EXPECTED);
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

void apply_subscripts(Compiler *compiler, const Name *name, int depth)
{
    check_subscripts(compiler, name, depth);
    if (compiler->failed)
        return;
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
