/* CALL, which runs Z80 code. */
#include "interp/dialects/bazic/bazic.h"

/* The entry points that the manual names. */
enum {
    /* The interpreter began at one of these, and had three ways in that count from there. */
    ORIGIN = 0x100,
    NORTH_STAR_ORIGIN = 0x2D00,
    CLEAR_ALL = 0,
    KEEP_PROGRAM = 4,
    KEEP_VARIABLES = 0x14,

    CPM_ENTRY = 5,
    CPM_ENTRY_SAVING_INDEXES = 0x2934,
    MOVE_CURSOR = 0x11A,
    ENABLE_INTERRUPTS = 0x125,
    CLEAR_SCREEN = 0x147
};

static const uint16_t entries[] = {
    ORIGIN + CLEAR_ALL,
    ORIGIN + KEEP_PROGRAM,
    ORIGIN + KEEP_VARIABLES,
    NORTH_STAR_ORIGIN + CLEAR_ALL,
    NORTH_STAR_ORIGIN + KEEP_PROGRAM,
    NORTH_STAR_ORIGIN + KEEP_VARIABLES,
    CPM_ENTRY,
    CPM_ENTRY_SAVING_INDEXES,
    MOVE_CURSOR,
    ENABLE_INTERRUPTS,
    CLEAR_SCREEN,
};

/* Both are where the interpreter was, below any program's. */
enum {
    STACK_TOP = 0x3100,
    BACK_TO_BASIC = 0x3180,
};

static Step enter(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    Z80 *cpu = &code->z80;
    uint32_t argument = 0;
    if (instruction->c != NO_REGISTER)
        TRY(ranged_integer(machine, REGISTER(c), 0, UINT16_MAX, "CALL's second argument",
                           &argument));
    TRY(bazic_variables_to_memory(machine, code->bus));
    z80_set_pair(cpu, Z80_DE, argument);
    cpu->pc = code->routine;
    cpu->sp = STACK_TOP;
    z80_push(cpu, code->bus, BACK_TO_BASIC);
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        bus_add_entry(code->bus, entries[i]);
    return STEP_NEXT;
}

/* Ends the run at READY, by the way in that is `offset` from the origin. */
static Step restart(Machine *machine, const Bus *bus, unsigned offset)
{
    TRY(channels_close_from(runtime_of(machine), 0));
    if (offset == KEEP_VARIABLES)
        TRY(bazic_variables_from_memory(machine, bus));
    else if (offset == KEEP_PROGRAM)
        shell_clear_variables(machine);
    else
        shell_erase(machine);
    return machine_end(machine, ENDING_COMMAND);
}

/* CP/M takes the call's number in C and a character in E, and answers in both HL and BA. */
static Step call_cpm(Machine *machine, MachineCode *code, uint16_t entry)
{
    Z80 *cpu = &code->z80;
    if (!bazic_is_console_call(cpu->r[Z80_C]))
        return fail_because(machine, FAULT_NO_ROUTINE,
                            "There is no CP/M here: address %u does only the console calls 1, 2, 6 "
                            "and 11. The routine at %u (hex %04X) asked for %u.",
                            entry, code->routine, code->routine, cpu->r[Z80_C]);
    uint8_t byte = cpu->r[Z80_E];
    TRY(bazic_console_call(runtime_of(machine), cpu->r[Z80_C], &byte));
    z80_set_pair(cpu, Z80_HL, byte);
    cpu->r[Z80_A] = byte;
    cpu->r[Z80_B] = 0;
    return STEP_NEXT;
}

static Step serve(Machine *machine, const Instruction *instruction, MachineCode *code,
                  uint16_t entry)
{
    (void)instruction;
    Z80 *cpu = &code->z80;
    switch (entry) {
    case CPM_ENTRY:
    case CPM_ENTRY_SAVING_INDEXES:
        TRY(call_cpm(machine, code, entry));
        break;
    case MOVE_CURSOR:
        TRY(bazic_move_cursor(runtime_of(machine), cpu->r[Z80_E], cpu->r[Z80_D]));
        break;
    case CLEAR_SCREEN:
        TRY(bazic_clear_screen(runtime_of(machine)));
        break;
    case ENABLE_INTERRUPTS: /* none ever comes */
        break;
    default:
        return restart(machine, code->bus, entry % BUS_PAGE_SIZE);
    }
    cpu->pc = z80_pop(cpu, code->bus);
    return STEP_NEXT;
}

static Step leave(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    TRY(bazic_variables_from_memory(machine, code->bus));
    return give_integer(machine, instruction, z80_pair(&code->z80, Z80_HL));
}

Step bazic_call(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_Z80, BACK_TO_BASIC, enter, serve, leave};
    uint32_t routine = 0;
    if (!machine_code_is_under_way(machine))
        TRY(ranged_integer(machine, REGISTER(b), 0, UINT16_MAX, "An address", &routine));
    return machine_code_call(machine, instruction, &rules, (uint16_t)routine);
}
