/* Numbers as the PDP-11 kept them: words with their low byte first, and a float's highest word
 * first. But for its sign, a float has just the bits of a Precise. */
#include "interp/dialects/basicplus/files.h"

enum {
    WORD_SIZE = 2,
    WORD_BITS = 16
};

#define SIGN_BIT (UINT64_C(1) << 63)

static size_t size_of(NumberType type)
{
    return type == TYPE_INTEGER ? WORD_SIZE : BASICPLUS_FLOAT_SIZE;
}

/* Where the byte at that place in the file lies in the whole. */
static size_t shift_of(NumberType type, size_t place)
{
    return (size_of(type) / WORD_SIZE - 1 - place / WORD_SIZE) * WORD_BITS + place % WORD_SIZE * 8;
}

static uint64_t float_bits(double number)
{
    Precise precise = 0;
    precise_from_double(number, &precise);
    return precise < 0 ? SIGN_BIT | (uint64_t)-precise : (uint64_t)precise;
}

void basicplus_pack(NumberType type, double number, char *bytes)
{
    const uint64_t bits = type == TYPE_INTEGER ? (uint16_t)(int32_t)number : float_bits(number);
    for (size_t i = 0; i < size_of(type); i++)
        bytes[i] = (char)(bits >> shift_of(type, i));
}

double basicplus_unpack(NumberType type, const char *bytes)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < size_of(type); i++)
        bits |= (uint64_t)(uint8_t)bytes[i] << shift_of(type, i);
    if (type == TYPE_INTEGER)
        return whole_wrap((int64_t)bits);
    const Precise size = (Precise)(bits & ~SIGN_BIT);
    if (size >> (PRECISE_BITS - 1) == 0)
        return 0;
    return precise_to_double((bits & SIGN_BIT) != 0 ? -size : size);
}

/* The strings of CVT have those bytes in reverse. */

Step basicplus_number_to_bytes(Machine *machine, const Instruction *instruction)
{
    const NumberType type = (NumberType)instruction->c;
    char bytes[BASICPLUS_FLOAT_SIZE];
    char *text;
    basicplus_pack(type, REGISTER(b).ieee, bytes);
    TRY(string_push_room(machine, size_of(type), &text));
    for (size_t i = 0; i < size_of(type); i++)
        text[i] = bytes[size_of(type) - 1 - i];
    return STEP_NEXT;
}

Step basicplus_bytes_to_number(Machine *machine, const Instruction *instruction)
{
    const NumberType type = (NumberType)instruction->c;
    const Text text = text_left(string_pop(machine), size_of(type));
    char bytes[BASICPLUS_FLOAT_SIZE] = {0};
    for (size_t i = 0; i < text.length; i++)
        bytes[size_of(type) - 1 - i] = text.start[i];
    REGISTER(a).ieee = basicplus_unpack(type, bytes);
    return STEP_NEXT;
}
