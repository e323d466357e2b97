/* The types of operands, and the conversions between them. */
#include "interp/compile/compiler.h"

NumberType top_type(const Compiler *compiler)
{
    return compiler->depth > 0 ? compiler->operands[compiler->depth - 1].type : TYPE_USUAL;
}

void set_top_type(Compiler *compiler, NumberType type)
{
    if (!compiler->failed)
        compiler->operands[compiler->depth - 1].type = type;
}

void push_constant(Compiler *compiler, NumberType type, Value value)
{
    push_register(compiler, add_constant(compiler, value));
    set_top_type(compiler, type);
}

/* A fault must show when it is reached, so a constant that has one is left to be converted then. */
static bool convert_constant(Compiler *compiler, Operand *operand, NumberType type)
{
    if (operand->place >= 0)
        return false;
    Value value = compiler->machine->variables.registers[operand->place];
    if (type_convert(compiler->machine, operand->type, type, &value) != NUMBER_OK)
        return false;
    operand->place = add_constant(compiler, value);
    return true;
}

/* Has the arithmetic on whole numbers that has just made the operand check its own result. */
static bool check_in_place(Compiler *compiler, const Operand *operand)
{
    Instruction *last = producer_of(compiler, operand->place);
    if (!operand->is_whole || last == NULL || last->opcode < OP_ADD || last->opcode > OP_MULTIPLY ||
        compiler->compilation->is_plain)
        return false;
    last->opcode = (uint8_t)(last->opcode - OP_ADD + OP_INTEGER_ADD);
    return true;
}

static void emit_conversion(Compiler *compiler, int depth, NumberType type)
{
    Operand *operand = &compiler->operands[depth];
    const int32_t types = (int32_t)operand->type * TYPE_FACTOR + (int32_t)type;
    compiler->last_result =
        operand->type == TYPE_USUAL && type == TYPE_INTEGER
            ? emit(compiler, OP_TO_INTEGER, 0, depth, operand->place, 0)
            : emit_native(compiler, NATIVE(types_convert), depth, operand->place, types);
    operand->place = depth;
}

void convert_operand(Compiler *compiler, int depth, NumberType type)
{
    if (compiler->failed)
        return;
    Operand *operand = &compiler->operands[depth];
    const bool will_do = operand->type == TYPE_INTEGER && type == TYPE_USUAL;
    if (operand->is_string || operand->type == type || will_do)
        return;
    if (!convert_constant(compiler, operand, type) &&
        !(type == TYPE_INTEGER && check_in_place(compiler, operand)))
        emit_conversion(compiler, depth, type);
    *operand = (Operand){.place = operand->place, .type = type};
}

void convert_top(Compiler *compiler, NumberType type)
{
    if (compiler->depth > 0)
        convert_operand(compiler, compiler->depth - 1, type);
}
