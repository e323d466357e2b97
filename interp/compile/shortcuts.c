#include "interp/compile/shortcuts.h"

#include "interp/vm/substrings.h"

static const struct {
    NativeFunction native;
    Opcode opcode;
} shortcuts[] = {
    {maths_function, OP_FUNCTION},
    {maths_absolute, OP_ABS},
    {maths_sign, OP_SIGN},
    {types_divide, OP_INTEGER_DIVIDE},
    {types_remainder, OP_REMAINDER},
    {types_convert, OP_BRIEF},
    {types_precise_absolute, OP_BRIEF},
    {types_precise_floor, OP_BRIEF},
    {data_read_number, OP_READ},
    {control_on, OP_ON},
    {control_keep_finished, OP_KEEP},
    {control_loop_is_empty, OP_BRIEF},
    {data_read_string, OP_BRIEF},
    {data_restore, OP_BRIEF},
    {array_get, OP_BRIEF},
    {array_set, OP_BRIEF},
    {array_share, OP_BRIEF},
    {string_get_literal, OP_BRIEF},
    {string_get, OP_BRIEF},
    {string_set, OP_BRIEF},
    {string_join, OP_BRIEF},
    {string_relate, OP_BRIEF},
    {string_length, OP_BRIEF},
    {substring_left, OP_BRIEF},
    {substring_right, OP_BRIEF},
    {substring_middle, OP_BRIEF},
    {substring_code, OP_BRIEF},
    {substring_character, OP_BRIEF},
};

static bool is_constant(const Machine *machine, Register place, int64_t integer)
{
    return place < 0 && number_compare(machine->number, machine->variables.registers[place],
                                       number_from_integer(machine->number, integer)) == 0;
}

/* A dialect's own power has OP_CUBE if it agrees with maths_power wherever that has no fault, and
 * OP_SQUARE if it does so only on squares. */
static Opcode shortcut_for_power(const Machine *machine, Native native, Register exponent)
{
    if (is_constant(machine, exponent, 2))
        return OP_SQUARE;
    if (native.shortcut == OP_SQUARE)
        return OP_NATIVE;
    return is_constant(machine, exponent, 3) ? OP_CUBE : OP_POWER;
}

Opcode shortcut_for(const Machine *machine, Native native, int32_t a, int32_t b, int32_t c)
{
    if (native.run == maths_power || native.shortcut == OP_CUBE || native.shortcut == OP_SQUARE)
        return shortcut_for_power(machine, native, c);
    if (native.run == maths_function && c == MATHS_SQUARE_ROOT)
        return OP_ROOT;
    if ((native.run == array_get || native.run == array_set) &&
        !machine->variables.arrays.items[c / RANK_FACTOR].holds_strings)
        return native.run == array_get ? OP_GETN : OP_SETN;
    if (native.run == control_call && a < TEMPORARY_COUNT && c == 0)
        return OP_CALL;
    if (native.run == control_return_value && b != NO_REGISTER)
        return OP_RESULT;
    for (size_t i = 0; i < COUNT_OF(shortcuts); i++) {
        if (shortcuts[i].native == native.run)
            return shortcuts[i].opcode;
    }
    /* A function of two numbers may have been given one, which only a call can deal with. */
    if (native.shortcut == NO_SHORTCUT || (c == NO_REGISTER && native.shortcut != OP_BRIEF))
        return OP_NATIVE;
    return native.shortcut;
}

static bool is_short_constant(const Machine *machine, Register place)
{
    if (place >= 0)
        return false;
    const int64_t integer = number_truncate(machine->number, machine->variables.registers[place]);
    return fits_16_bits(integer) && is_constant(machine, place, integer);
}

void find_counting(Machine *machine, Address first)
{
    if (machine->number->kind == KIND_WHOLE || machine->number->kind == KIND_DECIMAL)
        return;
    for (Address at = first; at < machine->code.instructions.count; at++) {
        Instruction *sum = &machine->code.instructions.items[at];
        if (sum->opcode == OP_ADD && is_short_constant(machine, sum->b))
            *sum = (Instruction){OP_COUNT_UP, .a = sum->a, sum->c, sum->b};
        else if (sum->opcode == OP_ADD && is_short_constant(machine, sum->c))
            sum->opcode = OP_COUNT_UP;
        else if (sum->opcode == OP_SUBTRACT && is_short_constant(machine, sum->c))
            sum->opcode = OP_COUNT_DOWN;
    }
}

/* Brings `place` to the left, if it is on the right and the order makes no difference. */
static void prefer_on_left(Instruction *instruction, Register place)
{
    const Opcode opcode = instruction->opcode;
    const bool commutes = opcode == OP_ADD || opcode == OP_MULTIPLY || opcode == OP_INTEGER_ADD ||
                          opcode == OP_INTEGER_MULTIPLY;
    if (commutes && instruction->c == place) {
        instruction->c = instruction->b;
        instruction->b = place;
    } else if ((opcode == OP_IF_EQ || opcode == OP_IF_NE) && instruction->b == place) {
        instruction->b = instruction->a;
        instruction->a = place;
    }
}

static bool takes_on_left(const Instruction *instruction, Register place)
{
#define X(name, left) (instruction->opcode == OP_##name && instruction->left == place) ||
    return FORWARDABLE(X) false;
#undef X
}

void forward_results(Code *code, Address first)
{
    for (Address at = first + 1; at < code->instructions.count; at++) {
        Instruction *instruction = &code->instructions.items[at];
        const Register result = instruction[-1].a;
        prefer_on_left(instruction, result);
        instruction->is_forwarded = takes_on_left(instruction, result);
    }
}
