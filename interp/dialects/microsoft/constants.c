/* No C type is sure to hold a fraction of 56 bits, so this works in whole numbers and digits. */
#include "interp/dialects/microsoft/constants.h"

#include <stdlib.h>

#include "interp/number/digits.h"

typedef struct {
    int bits;          /* of the fraction */
    int listed_digits; /* the most that LIST shows */
    int plain_places;  /* after the point, that BASIC-80 will use to do without an exponent */
    char letter, suffix;

    /* The originals scaled a constant by one ten at a time, and rounded each time. So what was
     * typed as .001 may be stored this many units of the last bit away from it, and one more for
     * each TENS_PER_UNIT in its exponent. */
    uint64_t reading_error;
} Precision;

static const Precision single_precision = {24, 6, 7, 'E', '!', 2};
static const Precision double_precision = {56, 16, 16, 'D', '#', 40};

enum {
    EXPONENT_BIAS = 128,
    TENS_PER_UNIT = 8,
    LEAST_PLAIN_EXPONENT = -14, /* that of 1D-15 */
    EXACT_DIGITS_MAX = 160,     /* 2^58 times 5^185 has 147 */
    FACTORS_AT_ONCE = 24,       /* ten times 5^24 fits in 64 bits */
};

/* The digits of `whole` times two to the `power`. */
static Digits exact_digits(uint64_t whole, int power)
{
    uint8_t reversed[EXACT_DIGITS_MAX];
    int count = 0;
    for (; whole != 0; whole /= 10)
        reversed[count++] = (uint8_t)(whole % 10);

    /* To halve is to multiply by five and move the point. */
    for (int left = abs(power); left > 0;) {
        uint64_t factor = 1;
        for (int i = 0; i < FACTORS_AT_ONCE && left > 0; i++, left--)
            factor *= power < 0 ? 5 : 2;
        uint64_t carry = 0;
        for (int i = 0; i < count; i++, carry /= 10) {
            carry += reversed[i] * factor;
            reversed[i] = (uint8_t)(carry % 10);
        }
        for (; carry != 0; carry /= 10)
            reversed[count++] = (uint8_t)(carry % 10);
    }
    Digits digits = {.exponent = count + (power < 0 ? power : 0)};
    while (count > 0 && digits.count < DIGITS_MAX)
        digits.digit[digits.count++] = (char)('0' + reversed[--count]);
    digits_trim(&digits);
    return digits;
}

/* Neither may be zero. */
static bool is_less(const Digits *a, const Digits *b)
{
    int at = 0;
    while (at < a->count && digits_at(a, at) == digits_at(b, at))
        at++;
    if (a->exponent != b->exponent)
        return a->exponent < b->exponent;
    return at < a->count ? digits_at(a, at) < digits_at(b, at) : a->count < b->count;
}

/* Whether the digits, when they are read, come within `units` of the fraction. */
static bool is_near(const Digits *digits, uint64_t fraction, int power, uint64_t units)
{
    /* These count quarters of a unit, as below a power of two the numbers are twice as close. */
    const uint64_t half_below = (fraction & (fraction - 1)) == 0 ? 1 : 2;
    const Digits low = exact_digits(4 * (fraction - units) - half_below, power - 2);
    const Digits high = exact_digits(4 * (fraction + units) + 2, power - 2);
    return is_less(&low, digits) && is_less(digits, &high);
}

static Digits fewest_digits(const Precision *precision, uint64_t fraction, int power)
{
    const Digits exact = exact_digits(fraction, power);
    for (int count = precision->listed_digits;; count++) {
        Digits digits = exact;
        digits_round(&digits, count);
        const bool was_read_exactly = digits.exponent >= digits.count && power <= 0;
        const bool may_be_off = count == precision->listed_digits && !was_read_exactly;
        const uint64_t error =
            precision->reading_error + (uint64_t)abs(digits.exponent) / TENS_PER_UNIT;
        if (is_near(&digits, fraction, power, may_be_off ? error : 0))
            return digits;
    }
}

static bool is_plain(MicrosoftRelease release, const Precision *precision, const Digits *digits)
{
    /* A constant that is long enough to be a double has to have room for a suffix. */
    if (precision == &single_precision && digits->count > precision->listed_digits + 1 &&
        release != MICROSOFT_8K)
        return true;
    if (digits->exponent >= -1)
        return digits->exponent <= precision->listed_digits ||
               (digits->count > precision->listed_digits && digits->exponent <= digits->count);
    return release == MICROSOFT_CPM && digits->exponent >= LEAST_PLAIN_EXPONENT &&
           digits->count - digits->exponent <= precision->plain_places;
}

char *microsoft_write_digits(MicrosoftRelease release, bool is_double, const Digits *digits,
                             char *out)
{
    const Precision *precision = is_double ? &double_precision : &single_precision;
    const bool has_exponent = !is_plain(release, precision, digits);
    const int point = has_exponent || digits->count == 0 ? 1 : digits->exponent;
    out = digits_write(digits, 0, point, out);
    if (digits->count > point)
        *out++ = '.';
    out = digits_write(digits, point, digits->count, out);
    if (!has_exponent)
        return out;
    char *end = digits_write_exponent(digits, '+', out);
    *out = precision->letter;
    return end;
}

void microsoft_spell_constant(MicrosoftRelease release, uint64_t stored, bool is_double,
                              char text[CONSTANT_TEXT_SIZE])
{
    const Precision *precision = is_double ? &double_precision : &single_precision;
    const uint64_t top_bit = UINT64_C(1) << (precision->bits - 1);
    const int exponent = (int)(stored >> precision->bits);
    Digits digits = {0};
    char *end = text;
    if (exponent != 0) {
        digits = fewest_digits(precision, (stored & (top_bit - 1)) | top_bit,
                               exponent - EXPONENT_BIAS - precision->bits);
        if ((stored & top_bit) != 0)
            *end++ = '-';
    }
    end = microsoft_write_digits(release, is_double, &digits, end);

    /* Eight digits would make a double of it. */
    const bool needs_suffix = is_double || digits.count <= digits.exponent || digits.count == 0 ||
                              digits.count > precision->listed_digits + 1;
    if (needs_suffix && is_plain(release, precision, &digits) && release != MICROSOFT_8K)
        *end++ = precision->suffix;
    *end = '\0';
}
