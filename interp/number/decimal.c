#include "interp/number/decimal.h"

/* For a power of ten just under 2^bits, the reciprocal is 2^(63 + bits) over it, rounded up. That
 * is exact for every dividend below 2^63. */
#define POWER(value, bits, reciprocal)                                       \
    {                                                                        \
        UINT64_C(value), UINT64_C(reciprocal), UINT64_C(value) / 2, (bits)-1 \
    }

const PowerOfTen powers_of_ten[DECIMAL_WORD_DIGITS + 2] = {
    {1, 0, 0, 0},
    POWER(10, 4, 0xCCCCCCCCCCCCCCCD),
    POWER(100, 7, 0xA3D70A3D70A3D70B),
    POWER(1000, 10, 0x83126E978D4FDF3C),
    POWER(10000, 14, 0xD1B71758E219652C),
    POWER(100000, 17, 0xA7C5AC471B478424),
    POWER(1000000, 20, 0x8637BD05AF6C69B6),
    POWER(10000000, 24, 0xD6BF94D5E57A42BD),
    POWER(100000000, 27, 0xABCC77118461CEFD),
    POWER(1000000000, 30, 0x89705F4136B4A598),
    POWER(10000000000, 34, 0xDBE6FECEBDEDD5BF),
    POWER(100000000000, 37, 0xAFEBFF0BCB24AAFF),
    POWER(1000000000000, 40, 0x8CBCCC096F5088CC),
    POWER(10000000000000, 44, 0xE12E13424BB40E14),
    POWER(100000000000000, 47, 0xB424DC35095CD810),
    POWER(1000000000000000, 50, 0x901D7CF73AB0ACDA),
    POWER(10000000000000000, 54, 0xE69594BEC44DE15C),
    POWER(100000000000000000, 57, 0xB877AA3236A4B44A),
    POWER(1000000000000000000, 60, 0x9392EE8E921D5D08),
    POWER(10000000000000000000, 64, 0xEC1E4A7DB69561A6),
};

/* A number taken apart, with its coefficient scaled up to the most digits that any format has. */
typedef struct {
    bool negative;
    uint64_t magnitude;
    int exponent;
} Parts;

static Parts take_apart(Decimal a)
{
    const int64_t coefficient = decimal_coefficient(a);
    Parts parts = {coefficient < 0, decimal_magnitude(coefficient), decimal_exponent(a)};
    if (coefficient != 0) {
        const int scale = DECIMAL_MAX_DIGITS - decimal_digit_count(parts.magnitude);
        parts.magnitude *= powers_of_ten[scale].value;
        parts.exponent -= scale;
    }
    return parts;
}

static NumberStatus saturate(const DecimalFormat *format, bool negative, NumberStatus status,
                             Decimal *result)
{
    const int64_t nines = format->limit - 1;
    *result = decimal_pack(negative ? -nines : nines, format->beyond_power - format->digits);
    return status;
}

NumberStatus decimal_make(const DecimalFormat *format, bool negative, uint64_t magnitude,
                          int exponent, Decimal *result)
{
    *result = 0;
    if (magnitude == 0)
        return NUMBER_OK;

    /* Neither rounding rule looks past the first digit that it drops, so others can go first. */
    uint64_t kept = magnitude;
    for (; kept >= powers_of_ten[DECIMAL_WORD_DIGITS].value; kept /= 10)
        exponent++;

    const int surplus = decimal_digit_count(kept) - format->digits;
    if (surplus > 0) {
        if (format->rounding == DECIMAL_HALF_AWAY)
            kept += powers_of_ten[surplus].half;
        kept = decimal_shift_down(kept, surplus);
        exponent += surplus;
    }
    while (kept == (uint64_t)format->limit || (exponent < 0 && kept % 10 == 0)) {
        kept /= 10;
        exponent++;
    }

    const int length = decimal_digit_count(kept) + exponent;
    if (length > format->beyond_power)
        return saturate(format, negative, NUMBER_OVERFLOW, result);
    if (length <= format->least_power)
        return NUMBER_UNDERFLOW;
    if (exponent > 0 && length <= format->digits) {
        kept *= powers_of_ten[exponent].value;
        exponent = 0;
    }
    *result = decimal_pack(negative ? -(int64_t)kept : (int64_t)kept, exponent);
    return NUMBER_OK;
}

/* The sum of two numbers that are not zero, as a coefficient below 2^62 and its exponent. It is not
 * always exact, but rounds as the exact one does. */
ALWAYS_INLINE int64_t sum_in_a_word(const DecimalFormat *format, Decimal a, Decimal b,
                                    int *exponent)
{
    const Decimal upper = decimal_gap(a, b) > 0 ? a : b;
    const Decimal lower = decimal_gap(a, b) > 0 ? b : a;
    const int gap = decimal_gap(upper, lower);
    const uint64_t large = decimal_magnitude(decimal_coefficient(upper));
    uint64_t small = decimal_magnitude(decimal_coefficient(lower));
    const bool subtracts = (upper < 0) != (lower < 0);

    /* One is moved up as far as a word allows, and the other down the rest of the way. Rounding
     * gives the same for the whole part of the sum's magnitude as for all of it. */
    uint8_t hint = (uint8_t)(format->digits - 1);
    const int room = DECIMAL_WORD_DIGITS - decimal_digit_count_near(large, 0, &hint);
    const int moved = gap < room ? gap : room;
    if (gap - moved > DECIMAL_MAX_DIGITS)
        small = subtracts;
    else if (gap > moved)
        small = decimal_shift_down(small - subtracts, gap - moved) + subtracts;

    const int64_t sum = (int64_t)(large * powers_of_ten[moved].value) +
                        (subtracts ? -(int64_t)small : (int64_t)small);
    *exponent = decimal_exponent(upper) - moved;
    return upper < 0 ? -sum : sum;
}

bool decimal_try_add_far(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result)
{
    if (a == 0 || b == 0) {
        *result = a | b;
        return true;
    }
    int exponent;
    const int64_t sum = sum_in_a_word(format, a, b, &exponent);
    uint8_t hint = DECIMAL_WORD_DIGITS - 2;
    return decimal_try_round(format, sum, exponent, 0, &hint, result);
}

NumberStatus decimal_add(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result)
{
    if (a == 0 || b == 0) {
        *result = a | b;
        return NUMBER_OK;
    }
    if (decimal_try_add(format, a, 1, b, &(DecimalHints){0}, result))
        return NUMBER_OK;
    int exponent;
    const int64_t sum = sum_in_a_word(format, a, b, &exponent);
    return decimal_make(format, sum < 0, decimal_magnitude(sum), exponent, result);
}

NumberStatus decimal_multiply(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result)
{
    if (decimal_try_multiply(format, a, b, &(DecimalHints){0}, result))
        return NUMBER_OK;
    /* Neither is zero. Digits that a word has no room for are below all that rounding looks at. */
    const uint64_t left = decimal_magnitude(decimal_coefficient(a));
    const uint64_t right = decimal_magnitude(decimal_coefficient(b));
    const int length = decimal_digit_count(left) + decimal_digit_count(right);
    const int cut = length > DECIMAL_WORD_DIGITS ? length - DECIMAL_WORD_DIGITS : 0;
    return decimal_make(format, (a < 0) != (b < 0),
                        product_over(left, right, powers_of_ten[cut].value),
                        decimal_exponent(a) + decimal_exponent(b) + cut, result);
}

NumberStatus decimal_divide(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result)
{
    if (decimal_try_divide(format, a, b, &(DecimalHints){0}, result))
        return NUMBER_OK;
    const Parts dividend = take_apart(a);
    const Parts divisor = take_apart(b);
    if (divisor.magnitude == 0)
        return saturate(format, a < 0, a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO, result);
    const int scale = DECIMAL_MAX_DIGITS + 2;
    const uint64_t quotient =
        product_over(dividend.magnitude, powers_of_ten[scale].value, divisor.magnitude);
    return decimal_make(format, dividend.negative != divisor.negative, quotient,
                        dividend.exponent - divisor.exponent - scale, result);
}

int decimal_compare(Decimal a, Decimal b)
{
    if (a == 0 || b == 0 || (a < 0) != (b < 0))
        return (a > b) - (a < b);
    const Parts left = take_apart(a);
    const Parts right = take_apart(b);
    int order = (left.exponent > right.exponent) - (left.exponent < right.exponent);
    if (order == 0)
        order = (left.magnitude > right.magnitude) - (left.magnitude < right.magnitude);
    return left.negative ? -order : order;
}

Decimal decimal_floor(Decimal a)
{
    const int places = -decimal_exponent(a);
    if (places <= 0)
        return a;
    if (places > DECIMAL_MAX_DIGITS)
        return a < 0 ? decimal_pack(-1, 0) : 0;
    const uint64_t magnitude = decimal_magnitude(decimal_coefficient(a));
    if (a > 0)
        return decimal_pack((int64_t)decimal_shift_down(magnitude, places), 0);
    const uint64_t raised = magnitude + powers_of_ten[places].value - 1;
    return decimal_pack(-(int64_t)decimal_shift_down(raised, places), 0);
}

int64_t decimal_truncate(Decimal a)
{
    const int exponent = decimal_exponent(a);
    if (exponent == 0)
        return decimal_coefficient(a);
    uint64_t magnitude = decimal_magnitude(decimal_coefficient(a));
    if (exponent < -DECIMAL_MAX_DIGITS)
        return 0;
    if (exponent < 0)
        magnitude = decimal_shift_down(magnitude, -exponent);
    else if (decimal_digit_count(magnitude) + exponent <= DECIMAL_WORD_DIGITS)
        magnitude *= powers_of_ten[exponent].value;
    else
        magnitude = INT64_MAX;
    return a < 0 ? -(int64_t)magnitude : (int64_t)magnitude;
}

NumberStatus decimal_from_digits(const DecimalFormat *format, const Digits *digits, Decimal *result)
{
    const int count = digits->count < DECIMAL_WORD_DIGITS ? digits->count : DECIMAL_WORD_DIGITS;
    uint64_t magnitude = 0;
    for (int i = 0; i < count; i++)
        magnitude = magnitude * 10 + (uint64_t)(digits->digit[i] - '0');
    return decimal_make(format, digits->negative, magnitude, digits->exponent - count, result);
}

void digits_from_integer(bool negative, uint64_t magnitude, int exponent, Digits *digits)
{
    digits->negative = negative;
    digits->count = magnitude == 0 ? 0 : decimal_digit_count(magnitude);
    digits->exponent = digits->count + exponent;
    /* Two at a time, as each division must wait for the one before. */
    int at = digits->count;
    for (; at >= 2; at -= 2, magnitude /= 100) {
        const unsigned pair = (unsigned)(magnitude % 100);
        digits->digit[at - 1] = (char)('0' + pair % 10);
        digits->digit[at - 2] = (char)('0' + pair / 10);
    }
    if (at == 1)
        digits->digit[0] = (char)('0' + magnitude);
    digits_trim(digits);
}

void decimal_to_digits(Decimal a, Digits *digits)
{
    digits_from_integer(a < 0, decimal_magnitude(decimal_coefficient(a)), decimal_exponent(a),
                        digits);
}
