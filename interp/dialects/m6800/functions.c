#include <stdio.h>

#include "interp/dialects/m6800/m6800.h"

static Step position(Basic *basic, const Instruction *instruction)
{
    return give_integer(basic, instruction, (int64_t)print_head(basic)->column + 1);
}

static Step random_number(Basic *basic, const Instruction *instruction)
{
    enum {
        PLACES = 8
    };
    if (instruction->b != NO_REGISTER && REGISTER(b).decimal != 0)
        random_seed(basic, REGISTER(b));
    REGISTER(a) = random_fraction(basic, PLACES);
    return STEP_NEXT;
}

static Step peek(Basic *basic, const Instruction *instruction)
{
    uint32_t address;
    TRY(ranged_integer(basic, REGISTER(b), 0, UINT16_MAX, "An address", &address));
    return give_integer(basic, instruction, memory_read(basic, (uint16_t)address));
}

static Step user(Basic *basic, const Instruction *instruction)
{
    enum {
        AT_ROUTINE = 0x67
    };
    if (memory_read(basic, AT_ROUTINE) != 0 || memory_read(basic, AT_ROUTINE + 1) != 0)
        return fail(basic, FAULT_NO_ROUTINE);
    REGISTER(a) = REGISTER(b);
    return STEP_NEXT;
}

static Step character_code(Basic *basic, const Instruction *instruction)
{
    const Text text = string_pop(basic);
    return give_integer(basic, instruction, text.length > 0 ? (uint8_t)text.start[0] : 0);
}

/* The original ended its strings with a zero, so CHR$(0) is empty. */
static Step character(Basic *basic, const Instruction *instruction)
{
    uint32_t code;
    TRY(ranged_integer(basic, REGISTER(b), 0, UINT8_MAX, "A character's code", &code));
    return string_push(basic, &(char){(char)code}, code != 0);
}

static Step string_value(Basic *basic, const Instruction *instruction)
{
    const Text text = string_pop(basic);
    char numeral[BASIC_LINE_MAX + 1];
    snprintf(numeral, sizeof numeral, "%.*s", (int)text.length, text.start);
    Scanner scanner = {numeral, 0, &basic->dialect->syntax.scan};
    Value value;
    if (!m6800_scan_reply(basic, &scanner, &value))
        return fail(basic, M6800_VAL);
    REGISTER(a) = value;
    return STEP_NEXT;
}

static Step number_as_string(Basic *basic, const Instruction *instruction)
{
    char text[M6800_NUMBER_SIZE];
    return string_push(basic, text, m6800_format(basic, REGISTER(b), text));
}

static Step take_count(Basic *basic, Register place, uint32_t *count)
{
    *count = UINT8_MAX;
    if (place == NO_REGISTER)
        return STEP_NEXT;
    return ranged_integer(basic, basic->variables.registers[place], 0, UINT8_MAX,
                          "A count of characters", count);
}

/* Replaces the top string with at most `count` of its characters, after the first `skipped`. */
static Step keep_part(Basic *basic, size_t skipped, size_t count)
{
    const Text whole = string_pop(basic);
    skipped = text_left(whole, skipped).length;
    const Text part = text_left((Text){whole.start + skipped, whole.length - skipped}, count);
    return string_push(basic, part.start, part.length);
}

static Step left_part(Basic *basic, const Instruction *instruction)
{
    uint32_t count;
    TRY(take_count(basic, instruction->b, &count));
    return keep_part(basic, 0, count);
}

static Step right_part(Basic *basic, const Instruction *instruction)
{
    uint32_t count;
    TRY(take_count(basic, instruction->b, &count));
    const size_t length = string_peek(basic, 0).length;
    return keep_part(basic, length > count ? length - count : 0, count);
}

static Step middle_part(Basic *basic, const Instruction *instruction)
{
    uint32_t first;
    uint32_t count;
    TRY(take_count(basic, instruction->b, &first));
    TRY(take_count(basic, instruction->c, &count));
    return first > 0 ? keep_part(basic, first - 1, count) : fail(basic, M6800_SUBSTRING);
}

const Builtin m6800_builtins[] = {
    {"ABS", "N", builtin_absolute, 0, "ABS(X)", "X without its sign."},
    {"ASC", "S", character_code, 0, "ASC(A$)", "The code of the string's first character, or 0."},
    {"ATAN", "N", builtin_maths, MATHS_ARCTANGENT, "ATAN(X)",
     "The angle in radians whose tangent is X."},
    {"CHR$", "N", character, 0, "CHR$(N)", "The character whose code is N."},
    {"COS", "N", builtin_maths, MATHS_COSINE, "COS(X)", "The cosine of X radians."},
    {"EXP", "N", builtin_maths, MATHS_EXPONENTIAL, "EXP(X)", "The number e to the power X."},
    {"INT", "N", NULL, OP_FLOOR, "INT(X)", "X rounded down to a whole number."},
    {"LEFT$", "SN", left_part, 0, "LEFT$(A$,N)", "The first N characters."},
    {"LEN", "S", string_length, 0, "LEN(A$)", "How many characters the string has."},
    {"LOG", "N", builtin_maths, MATHS_LOGARITHM, "LOG(X)", "The natural logarithm of X."},
    {"MID$", "SNn", middle_part, 0, "MID$(A$,first[,N])",
     "N characters, or all the rest, from the one given."},
    {"PEEK", "N", peek, 0, "PEEK(address)", "A byte of your private memory."},
    {"POS", "n", position, 0, "POS", "The column that will be printed in next, counted from 1."},
    {"RIGHT$", "SN", right_part, 0, "RIGHT$(A$,N)", "The last N characters."},
    {"RND", "n", random_number, 0, "RND[(0)]",
     "The next random number from 0 to 1. Any other argument always gives the same one."},
    {"SGN", "N", builtin_sign, 0, "SGN(X)", "-1, 0 or 1, as X is negative, zero or positive."},
    {"SIN", "N", builtin_maths, MATHS_SINE, "SIN(X)", "The sine of X radians."},
    {"SQR", "N", builtin_maths, MATHS_SQUARE_ROOT, "SQR(X)", "The square root of X."},
    {"STR$", "N", number_as_string, 0, "STR$(X)", "X as PRINT would show it, without the blank."},
    {"TAB", NULL, NULL, 0, "TAB(column)", "In PRINT, moves right to a column, counted from 1."},
    {"TAN", "N", builtin_maths, MATHS_TANGENT, "TAN(X)", "The tangent of X radians."},
    {"USER", "N", user, 0, "USER(X)", "X. It called machine code, which cannot be run here."},
    {"VAL", "S", string_value, 0, "VAL(A$)", "The number that the string starts with."},
    {NULL},
};
