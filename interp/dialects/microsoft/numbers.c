#include <math.h>
#include <string.h>

#include "interp/dialects/microsoft/microsoft.h"
#include "interp/text/characters.h"

enum {
    SINGLE_DIGITS = 6,
    DOUBLE_DIGITS = 16,
    LONGEST_SINGLE = 7, /* in digits, as a constant */
    SINGLE_BITS = 24
};

static const NumberFormat single_format = {KIND_WIDE};

/* Reading. */

bool microsoft_sees_constant(Scanner scanner)
{
    return scan_peek(&scanner) == '&' || scan_sees_number(scanner);
}

static MicrosoftNumber integer_constant(double value)
{
    const bool fits = value >= INT16_MIN && value <= INT16_MAX;
    return (MicrosoftNumber){
        TYPE_INTEGER, {.wide = fits ? value : 0}, fits ? NUMBER_OK : NUMBER_INTEGER_OVERFLOW};
}

/* Reads what follows an ampersand. */
static MicrosoftNumber scan_bits(Scanner *scanner)
{
    static const char digits[] = "0123456789ABCDEF";
    const char letter = upper_case(scanner->text[scanner->at]);
    const unsigned base = letter == 'H' ? 16 : 8;
    scanner->at += letter == 'H' || letter == 'O';
    uint32_t bits = 0;
    for (const char *digit;
         (digit = memchr(digits, upper_case(scanner->text[scanner->at]), base)) != NULL;
         scanner->at++)
        bits = bits > UINT16_MAX ? bits : bits * base + (uint32_t)(digit - digits);
    return integer_constant(bits > UINT16_MAX ? (double)bits : whole_wrap(bits));
}

static MicrosoftNumber number_of(const Digits *digits, NumberType type)
{
    MicrosoftNumber number = {type};
    if (number_from_digits(type == TYPE_PRECISE ? &precise_format : &single_format, digits,
                           &number.value) == NUMBER_OVERFLOW)
        number.status = NUMBER_OVERFLOW;
    return number;
}

MicrosoftNumber microsoft_scan_constant(Scanner *scanner, const char *signs, NumberType least)
{
    if (scan_char(scanner, '&'))
        return scan_bits(scanner);
    Numeral numeral;
    scan_numeral(scanner, signs, true, &numeral);

    Scanner ahead = *scanner;
    const char suffix = (char)(numeral.exponent_letter == '\0' ? scan_take(&ahead) : '\0');
    if (suffix == '%' || suffix == '!' || suffix == '#')
        *scanner = ahead;
    const bool is_long =
        least == TYPE_PRECISE || numeral.exponent_letter == 'D' || numeral.length > LONGEST_SINGLE;
    if (suffix == '#' || (is_long && suffix != '%' && suffix != '!'))
        return number_of(&numeral.digits, TYPE_PRECISE);

    MicrosoftNumber number = number_of(&numeral.digits, TYPE_USUAL);
    if (suffix == '%')
        return integer_constant(round(number.value.wide) + 0);
    if (suffix != '!' && !numeral.has_point && numeral.exponent_letter == '\0' &&
        fabs(number.value.wide) <= INT16_MAX)
        number.type = TYPE_INTEGER;
    return number;
}

MicrosoftNumber microsoft_read_number(const Machine *machine, Text text, NumberType type)
{
    static const ScanRules early = {
        .blanks_in_numbers = true, .digits_optional = true, .capital_exponent = true};
    static const ScanRules later = {
        .blanks_in_numbers = true, .digits_optional = true, .has_d_exponent = true};
    char numeral[MICROSOFT_STRING_MAX + 1];
    text_terminate(numeral, sizeof numeral, text);
    Scanner scanner = {numeral, 0, &early};
    MicrosoftNumber number = {TYPE_USUAL};

    if (microsoft_release(machine) == MICROSOFT_8K) {
        if (scan_number(&scanner, machine->number, "+-", &number.value) != FAULT_NONE)
            number.status = NUMBER_OVERFLOW;
    } else {
        for (char *feed = numeral; (feed = strchr(feed, '\n')) != NULL;)
            *feed = ' ';
        scanner.rules = &later;
        number = microsoft_scan_constant(&scanner, "+-", type);
        if (type_convert(machine, number.type, type, &number.value) == NUMBER_OVERFLOW)
            number.status = NUMBER_OVERFLOW;
        number.type = type;
    }
    number.is_whole_text = scan_peek(&scanner) == '\0';
    return number;
}

Step microsoft_check_number(Machine *machine, const MicrosoftNumber *number)
{
    if (number->status == NUMBER_OVERFLOW && machine->rules->number_fault == NULL)
        return fail(machine, FAULT_HUGE_CONSTANT);
    return check_number(machine, number->status, FAULT_RANGE);
}

/* Writing. */

size_t microsoft_format_number(const Machine *machine, NumberType type, Value value,
                               char text[MICROSOFT_NUMBER_SIZE])
{
    Digits digits;
    if (type == TYPE_PRECISE) {
        precise_to_digits(value.precise, &digits);
        digits_round(&digits, DOUBLE_DIGITS);
    } else {
        binary_round_to_digits(value.wide, SINGLE_DIGITS, &digits);
    }
    text[0] = digits.negative ? '-' : ' ';
    return (size_t)(microsoft_write_digits(microsoft_release(machine), type == TYPE_PRECISE,
                                           &digits, text + 1) -
                    text);
}

/* Bytes. A double's are a precise number's, but for where the sign is. A single's are the top four
 * of those. */

size_t microsoft_size_of(NumberType type)
{
    return type == TYPE_INTEGER ? 2 : type == TYPE_USUAL ? 4 : 8;
}

uint64_t microsoft_pack(NumberType type, Value value)
{
    const uint64_t sign = UINT64_C(1) << (PRECISE_BITS - 1);
    if (type == TYPE_INTEGER)
        return (uint16_t)(int32_t)value.wide;
    if (type == TYPE_USUAL)
        precise_from_double(value.wide, &value.precise);
    const uint64_t size = (uint64_t)(value.precise < 0 ? -value.precise : value.precise);
    const uint64_t stored =
        (size & -sign) << 1 | (value.precise < 0 ? sign : 0) | (size & (sign - 1));
    return type == TYPE_USUAL ? stored >> (PRECISE_BITS - SINGLE_BITS) : stored;
}

Value microsoft_unpack(NumberType type, uint64_t stored)
{
    const uint64_t sign = UINT64_C(1) << (PRECISE_BITS - 1);
    if (type == TYPE_INTEGER)
        return (Value){.wide = whole_wrap((int64_t)stored)};
    if (type == TYPE_USUAL)
        stored <<= PRECISE_BITS - SINGLE_BITS;
    const uint64_t exponent = stored >> PRECISE_BITS;
    const Precise size = exponent != 0 ? (Precise)(exponent * sign | (stored & (sign - 1))) : 0;
    const Precise precise = stored & sign ? -size : size;
    return type == TYPE_USUAL ? (Value){.wide = precise_to_double(precise)}
                              : (Value){.precise = precise};
}
