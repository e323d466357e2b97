#include "interp/runtime/memory.h"

#include <string.h>

#include "interp/runtime/runtime.h"

void memory_apply_limit(Runtime *runtime)
{
    /* The user's own limit is for the program and its data, and leaves out the private memory. */
    const size_t chosen =
        runtime->memory.chosen_area + (runtime->memory.bus != NULL ? sizeof(Bus) : 0);
    const size_t allowed = runtime->memory.work_area;
    runtime->machine.heap.limit =
        runtime->memory.chosen_area != 0 && chosen < allowed ? chosen : allowed;
}

static Step read_port(Runtime *runtime, uint8_t port, uint8_t *byte)
{
    if (runtime->rules->ports.read != NULL)
        return runtime->rules->ports.read(runtime, port, byte);
    *byte = runtime->memory.ports[port];
    return STEP_NEXT;
}

static Step write_port(Runtime *runtime, uint8_t port, uint8_t byte)
{
    if (runtime->rules->ports.write != NULL)
        return runtime->rules->ports.write(runtime, port, byte);
    runtime->memory.ports[port] = byte;
    return STEP_NEXT;
}

static bool read_for_bus(void *runtime, uint8_t port, uint8_t *byte)
{
    return read_port(runtime, port, byte) == STEP_NEXT;
}

static bool write_for_bus(void *runtime, uint8_t port, uint8_t byte)
{
    return write_port(runtime, port, byte) == STEP_NEXT;
}

Step memory_make(Runtime *runtime)
{
    Machine *machine = &runtime->machine;
    Memory *memory = &runtime->memory;
    if (memory->bus != NULL)
        return STEP_NEXT;
    machine->heap.limit = memory->work_area;
    memory->bus = heap_allocate(&machine->heap, sizeof *memory->bus);
    memory_apply_limit(runtime);
    if (memory->bus == NULL)
        return fail(machine, FAULT_MEMORY);
    memory->bus->ports = (Ports){read_for_bus, write_for_bus, runtime};
    memcpy(memory->bus->bytes, memory->first_page, sizeof memory->first_page);
    return STEP_NEXT;
}

uint8_t memory_read(const Runtime *runtime, uint16_t address)
{
    if (runtime->memory.bus != NULL)
        return runtime->memory.bus->bytes[address];
    return address < FIRST_PAGE_SIZE ? runtime->memory.first_page[address] : 0;
}

void memory_show(Runtime *runtime, uint8_t address, uint8_t byte)
{
    Memory *memory = &runtime->memory;
    (memory->bus != NULL ? memory->bus->bytes : memory->first_page)[address] = byte;
}

Step memory_write(Runtime *runtime, uint16_t address, uint8_t byte)
{
    TRY(memory_make(runtime));
    bus_write(runtime->memory.bus, address, byte);
    return STEP_NEXT;
}

Step memory_peek(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT16_MAX, "An address", &address));
    return give_integer(machine, instruction, memory_read(runtime_of(machine), (uint16_t)address));
}

Step memory_poke(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    uint32_t byte;
    TRY(ranged_integer(machine, REGISTER(a), 0, UINT16_MAX, "An address", &address));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A byte", &byte));
    return memory_write(runtime_of(machine), (uint16_t)address, (uint8_t)byte);
}

Step memory_read_port(Machine *machine, const Instruction *instruction)
{
    uint32_t port;
    TRY(ranged_integer(machine, REGISTER(b), 0, PORT_COUNT - 1, "A port", &port));
    uint8_t byte;
    TRY(read_port(runtime_of(machine), (uint8_t)port, &byte));
    return give_integer(machine, instruction, byte);
}

Step memory_write_port(Machine *machine, const Instruction *instruction)
{
    uint32_t port;
    uint32_t byte;
    TRY(ranged_integer(machine, REGISTER(a), 0, PORT_COUNT - 1, "A port", &port));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A byte", &byte));
    return write_port(runtime_of(machine), (uint8_t)port, (uint8_t)byte);
}
