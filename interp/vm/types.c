#include "interp/vm/types.h"

#include <string.h>

#include "interp/vm/machine.h"

NumberType type_of_name(const char *name)
{
    if (strchr(name, '%') != NULL)
        return TYPE_INTEGER;
    return strchr(name, '#') != NULL ? TYPE_PRECISE : TYPE_USUAL;
}

NumberType type_of_variable(Machine *machine, Register variable)
{
    const Variables *variables = &machine->variables;
    charge(machine, variables->symbols.count);
    for (uint32_t i = 0; i < variables->symbols.count; i++) {
        const Symbol *symbol = &variables->symbols.items[i];
        if (symbol->class == SYMBOL_NUMBER && symbol->index == variable)
            return type_of_name(symbol->name);
    }
    return TYPE_USUAL;
}

const NumberFormat *type_format(const Machine *machine, NumberType type)
{
    return type == TYPE_PRECISE ? &precise_format : machine->number;
}

static NumberStatus make_integer(const Machine *machine, int64_t integer, Value *result)
{
    *result = number_from_integer(machine->number, fits_16_bits(integer) ? integer : 0);
    return fits_16_bits(integer) ? NUMBER_OK : NUMBER_INTEGER_OVERFLOW;
}

NumberStatus type_convert(const Machine *machine, NumberType from, NumberType to, Value *value)
{
    const NumberFormat *usual = machine->number;
    if (from == to || (from == TYPE_INTEGER && to == TYPE_USUAL))
        return NUMBER_OK;
    if (to == TYPE_PRECISE)
        return precise_from_double(number_to_double(usual, *value), &value->precise);
    if (from == TYPE_USUAL)
        return make_integer(machine, integer_of(machine, *value), value);
    const double near = precise_to_double(value->precise);
    if (to == TYPE_USUAL)
        return number_from_double(usual, near, value);
    return make_integer(machine, number_make_whole(usual, near), value);
}

static NumberStatus apply_to_integers(const Machine *machine, Arithmetic operation, int64_t a,
                                      int64_t b, Value *result)
{
    int64_t exact;
    *result = (Value){0};
    if (operation == ARITHMETIC_ADD || operation == ARITHMETIC_SUBTRACT)
        exact = operation == ARITHMETIC_ADD ? a + b : a - b;
    else if (operation == ARITHMETIC_MULTIPLY)
        exact = a * b;
    else if (b != 0)
        exact = a / b;
    else
        return NUMBER_INTEGER_DIVIDE_ZERO;
    return make_integer(machine, machine->rules->integers_wrap ? whole_wrap(exact) : exact, result);
}

NumberStatus type_apply(const Machine *machine, NumberType type, Arithmetic operation, Value a,
                        Value b, Value *result)
{
    if (type != TYPE_INTEGER)
        return number_apply(type_format(machine, type), operation, a, b, result);
    return apply_to_integers(machine, operation, integer_of(machine, a), integer_of(machine, b),
                             result);
}

static Step give_applied(Machine *machine, const Instruction *instruction, NumberType type,
                         Arithmetic operation)
{
    Value result;
    const NumberStatus status =
        type_apply(machine, type, operation, REGISTER(b), REGISTER(c), &result);
    return give_result(machine, instruction, status, result, FAULT_RANGE);
}

/* Unless integers wrap, the operands may be whole numbers of any size. */
Step types_on_integers(Machine *machine, const Instruction *instruction)
{
    const Arithmetic operation = (Arithmetic)(instruction->opcode - OP_INTEGER_ADD);
    if (machine->rules->integers_wrap)
        return give_applied(machine, instruction, TYPE_INTEGER, operation);
    Value result;
    number_apply(machine->number, operation, REGISTER(b), REGISTER(c), &result);
    const NumberStatus status = type_convert(machine, TYPE_USUAL, TYPE_INTEGER, &result);
    return give_result(machine, instruction, status, result, FAULT_RANGE);
}

Step types_on_precise(Machine *machine, const Instruction *instruction)
{
    return give_applied(machine, instruction, TYPE_PRECISE,
                        (Arithmetic)(instruction->opcode - OP_PRECISE_ADD));
}

static Step give_converted(Machine *machine, const Instruction *instruction, NumberType from,
                           NumberType to)
{
    Value value = REGISTER(b);
    const NumberStatus status = type_convert(machine, from, to, &value);
    return give_result(machine, instruction, status, value, FAULT_RANGE);
}

Step types_to_integer(Machine *machine, const Instruction *instruction)
{
    return give_converted(machine, instruction, TYPE_USUAL, TYPE_INTEGER);
}

Step types_convert(Machine *machine, const Instruction *instruction)
{
    return give_converted(machine, instruction, (NumberType)(instruction->c / TYPE_FACTOR),
                          (NumberType)(instruction->c % TYPE_FACTOR));
}

static Step divide(Machine *machine, const Instruction *instruction, bool wants_remainder)
{
    const int64_t a = INTEGER(b);
    const int64_t b = INTEGER(c);
    Value result = {0};
    NumberStatus status = NUMBER_INTEGER_OVERFLOW;
    if (fits_16_bits(a) && fits_16_bits(b))
        status = wants_remainder && b != 0
                     ? make_integer(machine, a % b, &result)
                     : apply_to_integers(machine, ARITHMETIC_DIVIDE, a, b, &result);
    return give_result(machine, instruction, status, result, FAULT_RANGE);
}

Step types_divide(Machine *machine, const Instruction *instruction)
{
    return divide(machine, instruction, false);
}

Step types_remainder(Machine *machine, const Instruction *instruction)
{
    return divide(machine, instruction, true);
}

Step types_precise_absolute(Machine *machine, const Instruction *instruction)
{
    const Precise a = REGISTER(b).precise;
    REGISTER(a).precise = a < 0 ? -a : a;
    return STEP_NEXT;
}

Step types_precise_floor(Machine *machine, const Instruction *instruction)
{
    REGISTER(a).precise = precise_floor(REGISTER(b).precise);
    return STEP_NEXT;
}
