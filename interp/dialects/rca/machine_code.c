/* USR, GOSUB @ and GOTO @: the interpreter's entry points, and 1802 code of the user's own. */
#include "interp/dialects/rca/rca.h"

/* The routines that were part of the interpreter, by their addresses. */
enum {
    COLD_START = 0x100,
    WARM_START = 0x103,
    GET_KEY = 0x106,
    PUT_CHARACTER = 0x109,
    TEST_BREAK = 0x10C,
    PEEK_BYTE = 0x114,
    PEEK_WORD = 0x116,
    POKE_BYTE = 0x118,
    POKE_WORD = 0x144
};

/* Those that return. */
static const uint16_t built_in[] = {GET_KEY,   PUT_CHARACTER, TEST_BREAK, PEEK_BYTE,
                                    PEEK_WORD, POKE_BYTE,     POKE_WORD};

/* BASIC's own places are at the end of where the interpreter was, below any program's. */
enum {
    STACK_TOP = 0x15FC,
    CALL_ROUTINE,
    RETURN_ROUTINE,
    BACK_TO_BASIC
};

enum {
    STACK = 2,
    PROGRAM = 3,
    CALLER = 4,
    RETURNER = 5,
    LINK = 6,
    FIRST_ARGUMENT = 8,
    ACCUMULATOR = 0xA,
    SCRATCH = 0xE
};

/* An argument that is left out repeats the one before it. */
static uint16_t argument(const Machine *machine, const Instruction *instruction, int32_t index)
{
    return (uint16_t)(&REGISTER(b))[index < instruction->c ? index : instruction->c - 1].whole;
}

/* `value` is the last argument, and becomes the result. */
static Step do_built_in(Runtime *runtime, uint16_t routine, uint16_t address, uint16_t *value)
{
    enum {
        KEY_OFFSET = 256,
        PUT_RESULT = 251
    };
    const uint16_t next = (uint16_t)(address + 1);
    uint8_t byte = (uint8_t)*value;
    switch (routine) {
    case GET_KEY:
        TRY(print_ready(runtime));
        TRY(input_key(runtime, &byte));
        input_echo_key(runtime, byte);
        *value = KEY_OFFSET + byte;
        return STEP_NEXT;
    case PUT_CHARACTER:
        TRY(print_ready(runtime));
        print_raw(runtime, (const char *)&byte, 1);
        *value = PUT_RESULT;
        return STEP_NEXT;
    case TEST_BREAK: /* a break stops the program before it can ask */
        *value = 0;
        return STEP_NEXT;
    case PEEK_BYTE:
        *value = memory_read(runtime, address);
        return STEP_NEXT;
    case PEEK_WORD:
        *value = (uint16_t)(memory_read(runtime, address) << 8 | memory_read(runtime, next));
        return STEP_NEXT;
    case POKE_BYTE:
        return memory_write(runtime, address, byte);
    default:
        TRY(memory_write(runtime, address, (uint8_t)(*value >> 8)));
        return memory_write(runtime, next, byte);
    }
}

static uint16_t result_of(const Cdp1802 *cpu)
{
    return (uint16_t)((cpu->r[ACCUMULATOR] & 0xFF00) | cpu->d);
}

static Step enter(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    Cdp1802 *cpu = &code->cdp1802;
    cpu->p = PROGRAM;
    cpu->x = STACK;
    cpu->ie = true;
    cpu->r[STACK] = STACK_TOP;
    cpu->r[PROGRAM] = code->routine;
    cpu->r[CALLER] = CALL_ROUTINE;
    cpu->r[RETURNER] = RETURN_ROUTINE;
    cpu->r[LINK] = BACK_TO_BASIC;
    cpu->r[FIRST_ARGUMENT] = argument(machine, instruction, 1);
    cpu->r[ACCUMULATOR] = argument(machine, instruction, 2);
    cpu->d = (uint8_t)cpu->r[ACCUMULATOR];

    /* Room for the R6 that the routine's own return takes from the stack. */
    cpu->r[STACK] -= 2;
    bus_reserve_entry(code->bus, CALL_ROUTINE);
    bus_reserve_entry(code->bus, RETURN_ROUTINE);
    bus_add_entry(code->bus, COLD_START);
    bus_add_entry(code->bus, WARM_START);
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        bus_add_entry(code->bus, built_in[i]);
    return STEP_NEXT;
}

/* Reading a key changes only D, and printing nothing, so a routine can keep things in RA. */
static Step serve_built_in(Runtime *runtime, Cdp1802 *cpu, uint16_t routine)
{
    uint16_t value = result_of(cpu);
    TRY(do_built_in(runtime, routine, cpu->r[FIRST_ARGUMENT], &value));
    if (routine == TEST_BREAK)
        cpu->df = false;
    else if (routine != PUT_CHARACTER)
        cpu->d = (uint8_t)value;
    if (routine == PEEK_WORD)
        cpu->r[ACCUMULATOR] = value;
    return STEP_NEXT;
}

/* As NEW, but the editing keys are set afresh too, from the interpreter's own copies. */
static Step start_cold(Machine *machine, const Instruction *instruction)
{
    enum {
        AT_FIRST_RUB_OUT = 0x10F,
        AT_FIRST_CANCEL = 0x110
    };
    Runtime *runtime = runtime_of(machine);
    memory_show(runtime, RCA_AT_RUB_OUT, memory_read(runtime, AT_FIRST_RUB_OUT));
    memory_show(runtime, RCA_AT_CANCEL, memory_read(runtime, AT_FIRST_CANCEL));
    return rca_new(machine, instruction);
}

static Step serve(Machine *machine, const Instruction *instruction, MachineCode *code,
                  uint16_t entry)
{
    Cdp1802 *cpu = &code->cdp1802;
    if (entry == COLD_START)
        return start_cold(machine, instruction);
    if (entry == WARM_START)
        return machine_end(machine, ENDING_END);
    if (entry != CALL_ROUTINE && entry != RETURN_ROUTINE)
        TRY(serve_built_in(runtime_of(machine), cpu, entry));
    if (entry == CALL_ROUTINE)
        cdp1802_call(cpu, code->bus);
    else
        cdp1802_return(cpu, code->bus);

    /* That is where the original's two routines kept D. */
    cpu->r[SCRATCH] = (uint16_t)((cpu->r[SCRATCH] & 0xFF00) | cpu->d);
    return STEP_NEXT;
}

static Step leave(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    return give_integer(machine, instruction, result_of(&code->cdp1802));
}

Step rca_usr(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_CDP1802, BACK_TO_BASIC, enter, serve, leave};
    const uint16_t routine = argument(machine, instruction, 0);
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (routine != built_in[i])
            continue;
        uint16_t value = argument(machine, instruction, 2);
        TRY(do_built_in(runtime_of(machine), routine, argument(machine, instruction, 1), &value));
        return give_integer(machine, instruction, value);
    }
    return machine_code_call(machine, instruction, &rules, routine);
}
