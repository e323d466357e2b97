/* The ports. On an Altair two are the console's serial card, and the rest are latches. */
#include "interp/dialects/microsoft/microsoft.h"

enum {
    STATUS_PORT = 16,
    DATA_PORT = 17,

    /* The bits of the status. */
    KEY_WAITING = 1,
    READY_TO_SEND = 2
};

static MicrosoftConsole *console_of(const Runtime *runtime)
{
    return &((Microsoft *)runtime->machine.own)->console;
}

/* Waits for a key, and keeps it in the card. */
static Step receive(Runtime *runtime)
{
    MicrosoftConsole *console = console_of(runtime);
    TRY(input_key(runtime, &console->key));
    console->is_unread = true;
    return STEP_NEXT;
}

void microsoft_drop_key(Runtime *runtime)
{
    console_of(runtime)->is_unread = false;
}

/* With no key waiting, the card gives the last one again. */
Step microsoft_read_port(Runtime *runtime, uint8_t port, uint8_t *byte)
{
    MicrosoftConsole *console = console_of(runtime);
    const bool is_typed = runtime->input.key_ready || runtime->input.asked;
    if (port == STATUS_PORT) {
        *byte = READY_TO_SEND | (console->is_unread || is_typed ? KEY_WAITING : 0);
    } else if (port == DATA_PORT) {
        if (is_typed && !console->is_unread)
            TRY(receive(runtime));
        console->is_unread = false;
        *byte = console->key;
    } else {
        *byte = runtime->memory.ports[port];
    }
    return STEP_NEXT;
}

Step microsoft_write_port(Runtime *runtime, uint8_t port, uint8_t byte)
{
    if (port == DATA_PORT) {
        TRY(print_ready(runtime));
        print_raw(runtime, (const char *)&byte, 1);
    } else {
        runtime->memory.ports[port] = byte;
    }
    return STEP_NEXT;
}

void microsoft_compile_out(Compiler *compiler)
{
    compile_two_numbers(compiler, NATIVE(memory_write_port));
}

/* Only a key changes a port. A WAIT for one sleeps, and any other goes on until it is interrupted.
 */
static Step wait_for_port(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    uint32_t port;
    uint32_t mask;
    uint32_t inverted = 0;
    TRY(ranged_integer(machine, REGISTER(a), 0, PORT_COUNT - 1, "A port", &port));
    TRY(ranged_integer(machine, REGISTER(b), 0, UINT8_MAX, "A mask", &mask));
    if (instruction->c != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(c), 0, UINT8_MAX, "A mask", &inverted));
    if (runtime->input.asked)
        TRY(receive(runtime));
    const bool has_console = runtime->rules->ports.read != NULL;
    uint8_t byte = runtime->memory.ports[port];
    if (has_console)
        TRY(microsoft_read_port(runtime, (uint8_t)port, &byte));
    if (((byte ^ inverted) & mask) != 0)
        return STEP_NEXT;
    if (has_console &&
        (port == DATA_PORT || (port == STATUS_PORT && (mask & ~inverted & KEY_WAITING) != 0)))
        return receive(runtime);
    return jump_to(machine, machine->pc);
}

void microsoft_compile_wait(Compiler *compiler)
{
    compile_number(compiler);
    expect_char(compiler, ',');
    compile_number(compiler);
    if (accept_char(compiler, ','))
        compile_number(compiler);
    emit_with_operands(compiler, NATIVE(wait_for_port), 0);
}
