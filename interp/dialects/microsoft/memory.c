/* The private memory. */
#include "interp/dialects/microsoft/microsoft.h"

/* The original's addresses were signed, so the upper half may be named either way. */
Step microsoft_take_address(Machine *machine, Value value, uint32_t *address)
{
    return ranged_integer(machine, value, INT16_MIN, UINT16_MAX, "An address", address);
}

Step microsoft_poke(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    uint32_t byte;
    TRY(microsoft_take_address(machine, REGISTER(a), &address));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A byte", &byte));
    return memory_write(runtime_of(machine), (uint16_t)address, (uint8_t)byte);
}

void microsoft_compile_poke(Compiler *compiler)
{
    compile_two_numbers(compiler, NATIVE(microsoft_poke));
}

uint8_t microsoft_read_pointer(const Runtime *runtime, uint16_t pointer, uint16_t routine,
                               uint16_t address)
{
    if (memory_read(runtime, pointer) != 0 || memory_read(runtime, pointer + 1U) != 0)
        return memory_read(runtime, address);
    return (uint8_t)(address == pointer ? routine : routine >> 8);
}

void microsoft_name_routine(MachineCode *code, uint16_t pointer, uint16_t routine)
{
    if (z80_read_word(code->bus, pointer) == 0)
        z80_write_word(code->bus, pointer, routine);
    bus_reserve_entry(code->bus, routine);
}
