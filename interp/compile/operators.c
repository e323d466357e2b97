#include "interp/compile/operators.h"

static void mark_as_truth(Compiler *compiler)
{
    set_top_type(compiler, TYPE_INTEGER);
    if (!compiler->failed)
        compiler->operands[compiler->depth - 1].is_truth = true;
}

static bool is_whole(Operand operand)
{
    return operand.type == TYPE_INTEGER || operand.is_whole;
}

static void mark_as_whole(Compiler *compiler, bool is_so)
{
    if (!compiler->failed)
        compiler->operands[compiler->depth - 1].is_whole = is_so;
}

/* Arithmetic. */

/* Two constants make a third, unless there is a fault, which must show when it is reached. */
static void emit_arithmetic(Compiler *compiler, NumberType type, Arithmetic operation,
                            Register left, Register right)
{
    static const Opcode additions[] = {
        [TYPE_USUAL] = OP_ADD, [TYPE_INTEGER] = OP_INTEGER_ADD, [TYPE_PRECISE] = OP_PRECISE_ADD};
    const Machine *machine = compiler->machine;
    const Value *registers = machine->variables.registers;
    Value result;
    if (left < 0 && right < 0 && !compiler->compilation->is_plain &&
        type_apply(machine, type, operation, registers[left], registers[right], &result) ==
            NUMBER_OK)
        push_register(compiler, add_constant(compiler, result));
    else
        emit_result(compiler, (Opcode)((int)additions[type] + (int)operation), 0, left, right);
    set_top_type(compiler, type);
}

/* The type in which arithmetic on these is done. Integers that do not wrap are worked as usual
 * numbers, which gives the same answer, and has room for a larger one. */
static NumberType working_type(const Compiler *compiler, Operand left, Operand right)
{
    if (left.type == TYPE_PRECISE || right.type == TYPE_PRECISE)
        return TYPE_PRECISE;
    const bool are_integers = left.type == TYPE_INTEGER && right.type == TYPE_INTEGER;
    return are_integers && compiler->machine->rules->integers_wrap ? TYPE_INTEGER : TYPE_USUAL;
}

static void apply_arithmetic(Compiler *compiler, Arithmetic operation)
{
    const Operand *operands = &compiler->operands[compiler->depth - 2];
    const bool stays_whole =
        operation != ARITHMETIC_DIVIDE && is_whole(operands[0]) && is_whole(operands[1]);
    NumberType type = working_type(compiler, operands[0], operands[1]);
    if (type == TYPE_INTEGER && !stays_whole)
        type = TYPE_USUAL;
    const Register right = pop_as(compiler, type);
    const Register left = pop_as(compiler, type);
    emit_arithmetic(compiler, type, operation, left, right);
    mark_as_whole(compiler, stays_whole);
}

static void apply_minus(Compiler *compiler)
{
    const Machine *machine = compiler->machine;
    const Operand operand = compiler->operands[--compiler->depth];
    const NumberType type = working_type(compiler, operand, operand);
    if (type == TYPE_USUAL && operand.place < 0)
        push_constant(compiler, type,
                      number_negate(machine->number, machine->variables.registers[operand.place]));
    else if (type == TYPE_USUAL && !compiler->compilation->is_plain)
        emit_result(compiler, OP_NEGATE, 0, operand.place, 0);
    else
        emit_arithmetic(compiler, type, ARITHMETIC_SUBTRACT, add_integer(compiler, 0),
                        operand.place);
    mark_as_whole(compiler, is_whole(operand));
}

/* Relations and logic. */

static void apply_relation(Compiler *compiler, Relation relation)
{
    const Operand *operands = &compiler->operands[compiler->depth - 2];
    const NumberType type = working_type(compiler, operands[0], operands[1]);
    Register right = pop_as(compiler, type);
    Register left = pop_as(compiler, type);
    if (type == TYPE_PRECISE) {
        emit_result(compiler, OP_PRECISE_ORDER, 0, left, right);
        left = pop_number(compiler);
        right = add_integer(compiler, 0);
    }
    emit_result(compiler, OP_RELATE, relation, left, right);
    mark_as_truth(compiler);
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

static void make_truth(Compiler *compiler, int depth)
{
    Operand *operand = &compiler->operands[depth];
    if (!operand->is_truth) {
        convert_operand(compiler, depth, TYPE_USUAL);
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

/* Any operator, by its form and its operands. */

static void apply_prefix(Compiler *compiler, const Operator *op)
{
    const bool is_truth = compiler->operands[compiler->depth - 1].is_truth;
    if (top_is_string(compiler) && !(op->form == PREFIX_PLUS && op->variant)) {
        compile_fail(compiler, FAULT_STRING_OPERATOR);
    } else if (op->needs_integers && top_type(compiler) != TYPE_INTEGER) {
        compile_fail(compiler, FAULT_INTEGER_EXPECTED);
    } else if (op->form == PREFIX_IS_ZERO ||
               (op->form == PREFIX_NATIVE && op->variant == OP_NOT && is_truth)) {
        emit_is_zero(compiler, pop_number(compiler));
    } else if (op->form == PREFIX_NATIVE) {
        emit_number_source(compiler, (Native){op->native, op->name, (Opcode)op->variant},
                           pop_number(compiler), 0);
        set_top_type(compiler, op->type);
    } else if (op->form == PREFIX_MINUS) {
        apply_minus(compiler);
    }
}

static void apply_native(Compiler *compiler, Native native, NumberType type)
{
    const Operand *operands = &compiler->operands[compiler->depth - 2];
    const bool are_integers = operands[0].type == TYPE_INTEGER && operands[1].type == TYPE_INTEGER;
    const Register right = pop_number(compiler);
    const Register left = pop_number(compiler);
    emit_number_source(compiler, native, left, right);

    Instruction *last = producer_of(compiler, compiler->depth - 1);
    if (are_integers && last != NULL && last->opcode >= OP_INTEGER_DIVIDE && last->opcode <= OP_XOR)
        last->opcode = (uint8_t)(last->opcode - OP_INTEGER_DIVIDE + OP_SURE_DIVIDE);
    set_top_type(compiler, type);
}

static void apply_own_relation(Compiler *compiler, const Operator *op)
{
    apply_native(compiler, (Native){op->native, op->name}, TYPE_INTEGER);
    mark_as_truth(compiler);
}

static void apply_to_numbers(Compiler *compiler, const Operator *op)
{
    const Operand *operands = &compiler->operands[compiler->depth - 2];
    const bool are_integers = operands[0].type == TYPE_INTEGER && operands[1].type == TYPE_INTEGER;
    if (op->needs_integers && !are_integers)
        compile_fail(compiler, FAULT_INTEGER_EXPECTED);
    else if (op->for_integers != NULL && are_integers)
        apply_native(compiler, (Native){op->for_integers, op->name}, TYPE_INTEGER);
    else if (op->form == INFIX_ARITHMETIC)
        apply_arithmetic(compiler, (Arithmetic)op->variant);
    else if (op->form == INFIX_RELATION && op->native != NULL)
        apply_own_relation(compiler, op);
    else if (op->form == INFIX_RELATION)
        apply_relation(compiler, (Relation)op->variant);
    else if (op->form == INFIX_LOGIC)
        apply_logic(compiler, (Opcode)op->variant);
    else if ((op->variant == OP_AND || op->variant == OP_OR) && operands[0].is_truth &&
             operands[1].is_truth)
        apply_logic(compiler, op->variant == OP_AND ? OP_BOTH : OP_EITHER);
    else
        apply_native(compiler, (Native){op->native, op->name, (Opcode)op->variant}, op->type);
}

static void apply_to_strings(Compiler *compiler, const Operator *op)
{
    compiler->depth -= 2;
    if (op->for_strings != NULL) {
        emit_number_source(compiler, (Native){op->for_strings, op->name}, 0, 0);
        mark_as_truth(compiler);
        return;
    }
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
