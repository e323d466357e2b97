#include "interp/dialects/microsoft/microsoft.h"

static Step take_bits(Machine *machine, Value value, uint32_t *bits)
{
    return ranged_integer(machine, value, INT16_MIN, INT16_MAX, "A value for AND, OR or NOT", bits);
}

Step microsoft_not(Machine *machine, const Instruction *instruction)
{
    uint32_t bits;
    TRY(take_bits(machine, REGISTER(b), &bits));
    return give_integer(machine, instruction, whole_wrap(~bits));
}

/* Which bits of the result are set: those where the operands have both, only one, or neither. */
enum {
    BOTH = 1,
    ONLY_LEFT = 2,
    ONLY_RIGHT = 4,
    NEITHER = 8
};

static Step combine(Machine *machine, const Instruction *instruction, unsigned table)
{
    uint32_t left;
    uint32_t right;
    TRY(take_bits(machine, REGISTER(b), &left));
    TRY(take_bits(machine, REGISTER(c), &right));
    const uint32_t bits =
        (table & BOTH ? left & right : 0) | (table & ONLY_LEFT ? left & ~right : 0) |
        (table & ONLY_RIGHT ? ~left & right : 0) | (table & NEITHER ? ~(left | right) : 0);
    return give_integer(machine, instruction, whole_wrap(bits));
}

Step microsoft_and(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, BOTH);
}

Step microsoft_or(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, BOTH | ONLY_LEFT | ONLY_RIGHT);
}

Step microsoft_xor(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, ONLY_LEFT | ONLY_RIGHT);
}

Step microsoft_eqv(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, BOTH | NEITHER);
}

Step microsoft_imp(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, BOTH | ONLY_RIGHT | NEITHER);
}
