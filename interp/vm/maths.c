#include "interp/vm/maths.h"

#include "interp/vm/machine.h"

Step ranged_integer(Machine *machine, Value value, int64_t least, int64_t most, const char *what,
                    uint32_t *integer)
{
    const int64_t cut = integer_of(machine, value);
    *integer = (uint32_t)cut;
    if (cut < least || cut > most)
        return fail_because(machine, range_fault(machine, cut, FAULT_RANGE),
                            "%s must be from %lld to %lld.", what, (long long)least,
                            (long long)most);
    return STEP_NEXT;
}

Step settle_result(Machine *machine, NumberStatus status, Value *result, Fault domain_fault)
{
    if (machine->rules->faults_give_zero)
        *result = (Value){0};
    return check_number(machine, status, domain_fault);
}

Step give_result(Machine *machine, const Instruction *instruction, NumberStatus status,
                 Value result, Fault domain_fault)
{
    if (status != NUMBER_OK)
        TRY(settle_result(machine, status, &result, domain_fault));
    REGISTER(a) = result;
    return STEP_NEXT;
}

Step maths_arithmetic(Machine *machine, const Instruction *instruction)
{
    const Arithmetic operation = (Arithmetic)(instruction->opcode - OP_ADD);
    Value result;
    const NumberStatus status =
        number_apply(machine->number, operation, REGISTER(b), REGISTER(c), &result);
    return give_result(machine, instruction, status, result, FAULT_RANGE);
}

Step maths_quotient(Machine *machine, const Instruction *instruction)
{
    const NumberFormat *format = machine->number;
    Value result;
    const NumberStatus status =
        number_apply(format, ARITHMETIC_DIVIDE, REGISTER(b), REGISTER(c), &result);
    if (format->kind == KIND_REAL)
        result.real = real_floor(result.real);
    else if (format->kind == KIND_WIDE)
        result.wide = wide_floor(result.wide);
    else if (format->kind == KIND_IEEE)
        result.ieee = ieee_floor(result.ieee);
    else if (format->kind == KIND_DECIMAL)
        result.decimal = decimal_floor(result.decimal);
    return give_result(machine, instruction, status, result, FAULT_RANGE);
}

ALWAYS_INLINE Value operand_at(const Machine *machine, const Value *place)
{
    return machine->number->kind == KIND_REAL ? value_copy(place, sizeof(float)) : *place;
}

Step maths_function(Machine *machine, const Instruction *instruction)
{
    const Maths function = (Maths)instruction->c;
    Value result;
    const NumberStatus status =
        number_maths(machine->number, function, operand_at(machine, &REGISTER(b)), &result);
    charge(machine, MATHS_COST);
    return give_result(machine, instruction, status, result,
                       function == MATHS_SQUARE_ROOT ? FAULT_SQUARE_ROOT : FAULT_LOGARITHM);
}

Step maths_power(Machine *machine, const Instruction *instruction)
{
    Value result;
    const NumberStatus status = number_power(machine->number, operand_at(machine, &REGISTER(b)),
                                             operand_at(machine, &REGISTER(c)), &result);
    charge(machine, MATHS_COST);
    return give_result(machine, instruction, status, result, FAULT_POWER);
}

Step maths_absolute(Machine *machine, const Instruction *instruction)
{
    const Value value = REGISTER(b);
    REGISTER(a) =
        number_sign(machine->number, value) < 0 ? number_negate(machine->number, value) : value;
    return STEP_NEXT;
}

Step maths_sign(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, number_sign(machine->number, REGISTER(b)));
}
