/* USER, which runs 6800 code. The routine finds its argument as seven bytes, and leaves its result
 * in their place: ten decimal digits in ten's complement, a zero, and a power of ten in binary. */
#include "interp/dialects/m6800/m6800.h"

/* The original's addresses. */
enum {
    AT_NUMBER_POINTER = 0x5D,
    AT_ROUTINE_POINTER = 0x67,
    EXPRESSION_STACK = 0x43B9,
    STACK_TOP = 0xE7F1,
    BACK_TO_BASIC,
};

enum {
    DIGIT_BYTES = 5,
    AT_EXPONENT = 6,
    NUMBER_BYTES = 7
};

static const int64_t ten_digits = 10000000000;
static const int64_t nine_digits = 1000000000;

static void pack(const NumberFormat *format, Value value, uint8_t bytes[NUMBER_BYTES])
{
    Digits digits;
    number_to_digits(format, value, &digits);
    int64_t whole = 0;
    for (int i = 0; i < M6800_DIGITS; i++)
        whole = whole * 10 + (digits_at(&digits, i) - '0');
    if (digits.negative)
        whole = ten_digits - whole;
    for (int i = DIGIT_BYTES - 1; i >= 0; i--, whole /= 100)
        bytes[i] = (uint8_t)(whole / 10 % 10 << 4 | whole % 10);
    bytes[DIGIT_BYTES] = 0;
    bytes[AT_EXPONENT] = (uint8_t)digits.exponent;
}

/* The digits need not be normalised. An exponent out of range is treated as in arithmetic. */
static bool unpack(const NumberFormat *format, const uint8_t bytes[NUMBER_BYTES], Value *value)
{
    int64_t whole = 0;
    for (int i = 0; i < DIGIT_BYTES; i++) {
        if (bytes[i] >> 4 > 9 || (bytes[i] & 0xF) > 9)
            return false;
        whole = (whole * 10 + (bytes[i] >> 4)) * 10 + (bytes[i] & 0xF);
    }
    const bool negative = whole >= ten_digits - nine_digits;
    if (!negative && whole >= nine_digits)
        return false;
    decimal_make(&format->decimal, negative, (uint64_t)(negative ? ten_digits - whole : whole),
                 (int8_t)bytes[AT_EXPONENT] - M6800_DIGITS, &value->decimal);
    return true;
}

/* The result's temporary has one below it for each operand that is waiting. */
static uint16_t place_of_number(const Instruction *instruction)
{
    const Register waiting = instruction->a < TEMPORARY_COUNT ? instruction->a : 0;
    return (uint16_t)(EXPRESSION_STACK + NUMBER_BYTES * waiting);
}

static Step enter(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    uint8_t bytes[NUMBER_BYTES];
    pack(machine->number, REGISTER(b), bytes);
    bus_load(code->bus, place_of_number(instruction), bytes, sizeof bytes);
    mc6800_write_word(code->bus, AT_NUMBER_POINTER, place_of_number(instruction));
    code->mc6800 = (Mc6800){.x = code->routine, .sp = STACK_TOP, .pc = code->routine};
    mc6800_push_word(&code->mc6800, code->bus, BACK_TO_BASIC);
    return STEP_NEXT;
}

static Step leave(Machine *machine, const Instruction *instruction, MachineCode *code)
{
    const uint16_t place = place_of_number(instruction);
    Value result;
    if (!unpack(machine->number, &code->bus->bytes[place], &result))
        return fail_because(machine, FAULT_NO_ROUTINE,
                            "The routine at %u (hex %04X) left no number at %u (hex %04X): that "
                            "needs ten decimal digits, the first of them 0 or 9.",
                            code->routine, code->routine, place, place);
    REGISTER(a) = result;
    return STEP_NEXT;
}

static uint16_t routine_address(const Runtime *runtime)
{
    const Bus *bus = runtime->memory.bus;
    return bus != NULL ? mc6800_read_word(bus, AT_ROUTINE_POINTER) : 0;
}

Step m6800_user(Machine *machine, const Instruction *instruction)
{
    static const CallingRules rules = {PROCESSOR_MC6800, BACK_TO_BASIC, enter, NULL, leave};
    const uint16_t routine = routine_address(runtime_of(machine));
    if (routine != 0 || machine_code_is_under_way(machine))
        return machine_code_call(machine, instruction, &rules, routine);
    REGISTER(a) = REGISTER(b);
    return STEP_NEXT;
}

void m6800_forget_routine(Runtime *runtime)
{
    if (routine_address(runtime) != 0)
        mc6800_write_word(runtime->memory.bus, AT_ROUTINE_POINTER, 0);
}
