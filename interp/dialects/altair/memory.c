/* The private memory. */
#include "interp/dialects/altair/altair.h"

/* The original's addresses were signed, so the upper half may be named either way. */
static Step take_address(Machine *machine, Value value, uint32_t *address)
{
    return ranged_integer(machine, value, INT16_MIN, UINT16_MAX, "An address", address);
}

Step altair_peek(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    TRY(take_address(machine, REGISTER(b), &address));
    return give_integer(machine, instruction,
                        altair_read_memory(runtime_of(machine), (uint16_t)address));
}

static Step poke(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    uint32_t byte;
    TRY(take_address(machine, REGISTER(a), &address));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A byte", &byte));
    return memory_write(runtime_of(machine), (uint16_t)address, (uint8_t)byte);
}

void altair_compile_poke(Compiler *compiler)
{
    compile_two_numbers(compiler, NATIVE(poke));
}
