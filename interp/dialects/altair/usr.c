/* USR, which calls 8080 code. The two routines of BASIC's that the code may call, and its stack,
 * are at the top of memory, where an Altair had its boot loader and so no program's code. */
#include "interp/dialects/altair/altair.h"

enum {
    AT_ARGUMENT_ROUTINE = 4,
    AT_RESULT_ROUTINE = 6,
    AT_USER_ROUTINE = 73,

    ARGUMENT_ROUTINE = 0xFFFD,
    RESULT_ROUTINE = 0xFFFE,
    RETURN_ADDRESS = 0xFFFF,
    STACK_TOP = ARGUMENT_ROUTINE
};

static uint16_t word_at(const Runtime *runtime, uint16_t address)
{
    return (uint16_t)(memory_read(runtime, address) | memory_read(runtime, address + 1U) << 8);
}

static uint8_t read_memory(const Runtime *runtime, uint16_t address)
{
    const uint16_t word = (uint16_t)(address - address % 2);
    if (word != AT_ARGUMENT_ROUTINE && word != AT_RESULT_ROUTINE)
        return memory_read(runtime, address);
    return microsoft_read_pointer(
        runtime, word, word == AT_ARGUMENT_ROUTINE ? ARGUMENT_ROUTINE : RESULT_ROUTINE, address);
}

Step altair_peek(Machine *machine, const Instruction *instruction)
{
    uint32_t address;
    TRY(microsoft_take_address(machine, REGISTER(b), &address));
    return give_integer(machine, instruction, read_memory(runtime_of(machine), (uint16_t)address));
}

static Step enter(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    ((Altair *)machine->own)->usr_value = REGISTER(b);
    microsoft_name_routine(code, AT_ARGUMENT_ROUTINE, ARGUMENT_ROUTINE);
    microsoft_name_routine(code, AT_RESULT_ROUTINE, RESULT_ROUTINE);
    code->z80.sp = STACK_TOP;
    code->z80.pc = code->routine;
    z80_push(&code->z80, code->bus, RETURN_ADDRESS);
    return STEP_NEXT;
}

static Step serve(Machine *machine, const Instruction *instruction, MachineCode *code,
                  uint16_t entry)
{
    Value *value = &((Altair *)machine->own)->usr_value;
    Z80 *cpu = &code->z80;
    (void)instruction;
    if (entry == RESULT_ROUTINE) {
        *value =
            number_from_integer(machine->number, whole_wrap(cpu->r[Z80_A] << 8 | cpu->r[Z80_B]));
    } else {
        uint32_t argument;
        TRY(ranged_integer(machine, *value, INT16_MIN, INT16_MAX, "USR's argument", &argument));
        z80_set_pair(cpu, Z80_DE, argument);
    }
    cpu->pc = z80_pop(cpu, code->bus);
    return STEP_NEXT;
}

static Step leave(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    (void)code;
    REGISTER(a) = ((Altair *)machine->own)->usr_value;
    return STEP_NEXT;
}

Step altair_usr(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_8080, RETURN_ADDRESS, enter, serve, leave};
    const uint16_t routine = word_at(runtime_of(machine), AT_USER_ROUTINE);
    if (routine == 0 && !machine_code_is_under_way(machine))
        return fail(machine, FAULT_NO_ROUTINE);
    return machine_code_call(machine, instruction, &rules, routine);
}
