#include "interp/number/precise.h"

#include <float.h>
#include <math.h>

#include "interp/number/decimal.h"
#include "interp/number/real.h"

enum {
    STORED_BITS = PRECISE_BITS - 1,
    SPARE_BITS = 64 - PRECISE_BITS,
    EXPONENT_MAX = 255
};

#define FIRST_BIT (UINT64_C(1) << STORED_BITS)

static uint64_t size_of(Precise a)
{
    return (uint64_t)(a < 0 ? -a : a);
}

/* A number that is not zero is this, which has all 56 bits, times two to that. */

static uint64_t fraction_of(Precise a)
{
    return (size_of(a) & (FIRST_BIT - 1)) | FIRST_BIT;
}

static int power_of(Precise a)
{
    return (int)(size_of(a) >> STORED_BITS) - PRECISE_BIAS - PRECISE_BITS;
}

ALWAYS_INLINE NumberStatus make(bool negative, uint64_t magnitude, int power, Precise *result)
{
    *result = 0;
    if (magnitude == 0)
        return NUMBER_OK;
    const int shift = __builtin_clzll(magnitude);
    const uint64_t fraction = ((magnitude << shift >> (SPARE_BITS - 1)) + 1) >> 1;
    const int carry = (int)(fraction >> PRECISE_BITS);
    const int exponent = power - shift + 64 + PRECISE_BIAS + carry;
    if (UNLIKELY(exponent < 1))
        return NUMBER_UNDERFLOW;
    const Precise size = LIKELY(exponent <= EXPONENT_MAX)
                             ? (Precise)((uint64_t)exponent << STORED_BITS | fraction % FIRST_BIT)
                             : PRECISE_LARGEST;
    *result = negative ? -size : size;
    return LIKELY(exponent <= EXPONENT_MAX) ? NUMBER_OK : NUMBER_OVERFLOW;
}

NumberStatus precise_make(bool negative, uint64_t magnitude, int power, Precise *result)
{
    return make(negative, magnitude, power, result);
}

NumberStatus precise_add(Precise a, Precise b, Precise *result)
{
    enum {
        GUARD_BITS = SPARE_BITS - 1
    };
    const Precise larger = size_of(a) >= size_of(b) ? a : b;
    const Precise smaller = a ^ b ^ larger;
    const int gap = power_of(larger) - power_of(smaller);
    if (smaller == 0 || gap >= 64) {
        *result = larger;
        return NUMBER_OK;
    }
    /* What is taken away is rounded up, so that either way the sum is only cut short. */
    const uint64_t first = fraction_of(larger) << GUARD_BITS;
    const uint64_t second = fraction_of(smaller) << GUARD_BITS;
    const uint64_t sum = (a ^ b) >= 0 ? first + (second >> gap) : first - ((second - 1) >> gap) - 1;
    return make(larger < 0, sum, power_of(larger) - GUARD_BITS, result);
}

NumberStatus precise_multiply(Precise a, Precise b, Precise *result)
{
    enum {
        CUT_BITS = 2 * PRECISE_BITS - 64
    };
    const uint64_t product =
        product_high(fraction_of(a) << SPARE_BITS, fraction_of(b) << SPARE_BITS);
    return make((a ^ b) < 0, a != 0 && b != 0 ? product : 0, power_of(a) + power_of(b) + CUT_BITS,
                result);
}

NumberStatus precise_divide(Precise a, Precise b, Precise *result)
{
    enum {
        ADDED_BITS = 63
    };
    if (b == 0) {
        *result = a < 0 ? -PRECISE_LARGEST : PRECISE_LARGEST;
        return a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO;
    }
    const uint64_t quotient =
        product_over(fraction_of(a), UINT64_C(1) << ADDED_BITS, fraction_of(b));
    return make((a ^ b) < 0, a != 0 ? quotient : 0, power_of(a) - power_of(b) - ADDED_BITS, result);
}

int64_t precise_to_integer(Precise a)
{
    const int power = power_of(a);
    if (a == 0 || power <= -PRECISE_BITS)
        return a < 0 ? -1 : 0;
    if (power >= SPARE_BITS)
        return a < 0 ? INT64_MIN : INT64_MAX;
    if (power >= 0)
        return (int64_t)(fraction_of(a) << power) * (a < 0 ? -1 : 1);
    return a < 0 ? -(int64_t)((fraction_of(a) - 1) >> -power) - 1
                 : (int64_t)(fraction_of(a) >> -power);
}

Precise precise_floor(Precise a)
{
    if (power_of(a) < 0)
        make(a < 0, decimal_magnitude(precise_to_integer(a)), 0, &a);
    return a;
}

/* A double is laid out in the same way, with more bits of exponent and fewer of fraction. */

enum {
    DOUBLE_STORED_BITS = DBL_MANT_DIG - 1,
    DOUBLE_BIAS = DBL_MAX_EXP - 2,
    LOST_BITS = PRECISE_BITS - DBL_MANT_DIG
};

NumberStatus precise_from_double(double a, Precise *result)
{
    const uint64_t first_bit = UINT64_C(1) << DOUBLE_STORED_BITS;
    uint64_t bits;
    memcpy(&bits, &a, sizeof bits);
    const int exponent = (int)(bits << 1 >> (DOUBLE_STORED_BITS + 1));
    return make(a < 0, a != 0 ? bits % first_bit | first_bit : 0,
                exponent - DOUBLE_BIAS - DBL_MANT_DIG, result);
}

double precise_to_double(Precise a)
{
    const uint64_t size = size_of(a);
    const uint64_t bits = ((size >> LOST_BITS) | (size % (1 << LOST_BITS) != 0)) +
                          ((uint64_t)(DOUBLE_BIAS - PRECISE_BIAS) << DOUBLE_STORED_BITS);
    double magnitude;
    memcpy(&magnitude, &bits, sizeof magnitude);
    return a == 0 ? 0 : a < 0 ? -magnitude : magnitude;
}

/* Digits. */

enum {
    LIMB_DIGITS = 9,
    LIMB_BASE = 1000000000,
    LIMB_MAX = 18 /* for 57 bits times five to the 185th */
};

/* Gives the digits of `magnitude` times two to the `power`, as far as they are kept. To halve is to
 * multiply by five and move the point. */
static void write_exactly(uint64_t magnitude, int power, Digits *digits)
{
    enum {
        STEP_MAX = 13 /* for the factor to fit in 32 bits */
    };
    uint32_t limbs[LIMB_MAX] = {(uint32_t)(magnitude % LIMB_BASE),
                                (uint32_t)(magnitude / LIMB_BASE)};
    int count = 2;
    for (int rest = power < 0 ? -power : power; rest > 0; rest -= STEP_MAX) {
        const int step = rest < STEP_MAX ? rest : STEP_MAX;
        const uint64_t factor = power < 0 ? powers_of_ten[step].value >> step : UINT64_C(1) << step;
        uint64_t carry = 0;
        for (int i = 0; i < count; i++) {
            carry += limbs[i] * factor;
            limbs[i] = (uint32_t)(carry % LIMB_BASE);
            carry /= LIMB_BASE;
        }
        for (; carry != 0; carry /= LIMB_BASE)
            limbs[count++] = (uint32_t)(carry % LIMB_BASE);
    }

    char row[LIMB_MAX * LIMB_DIGITS];
    char *first = row + sizeof row;
    for (int i = 0; i < count; i++) {
        for (int place = 0; place < LIMB_DIGITS; place++, limbs[i] /= 10)
            *--first = (char)('0' + limbs[i] % 10);
    }
    while (*first == '0')
        first++;
    const int length = (int)(row + sizeof row - first);
    digits->exponent = length + (power < 0 ? power : 0);
    digits->count = length < DIGITS_MAX ? length : DIGITS_MAX;
    memcpy(digits->digit, first, (size_t)digits->count);
    digits_trim(digits);
}

void precise_to_digits(Precise a, Digits *digits)
{
    digits->negative = a < 0;
    digits->count = digits->exponent = 0;
    if (a != 0)
        write_exactly(fraction_of(a), power_of(a), digits);
}

/* If the digits and their power of ten are each exact, one operation rounds as it should. */
static bool from_few_digits(const Digits *digits, Precise *result)
{
    enum {
        EXACT_DIGITS = 16
    };
    const int power = digits->exponent - digits->count;
    if (digits->count > EXACT_DIGITS || power > DECIMAL_WORD_DIGITS || power < -DECIMAL_WORD_DIGITS)
        return false;
    uint64_t whole = 0;
    for (int i = 0; i < digits->count; i++)
        whole = whole * 10 + (uint64_t)(digits->digit[i] - '0');
    Precise scale;
    make(digits->negative, whole, 0, result);
    make(false, powers_of_ten[power < 0 ? -power : power].value, 0, &scale);
    (power < 0 ? precise_divide : precise_multiply)(*result, scale, result);
    return true;
}

NumberStatus precise_from_digits(const Digits *digits, Precise *result)
{
    if (from_few_digits(digits, result))
        return NUMBER_OK;
    const double near = fabs(binary_from_digits(digits));
    if (near > 0x1p128 || near < 0x1p-129)
        return make(digits->negative, 1, near > 1 ? DBL_MAX_EXP : DBL_MIN_EXP, result);

    /* The double below the nearest is not above the digits. The search is for the most that can be
     * added to it and leave that so, in halves of our last bit. */
    int exponent;
    const int bits = PRECISE_BITS + 1;
    uint64_t magnitude = (uint64_t)ldexp(frexp(nextafter(near, 0), &exponent), bits);
    for (uint64_t step = 1 << (LOST_BITS + 2); step > 0; step /= 2) {
        Digits trial;
        write_exactly(magnitude + step, exponent - bits, &trial);
        if (!digits_are_smaller(digits, &trial))
            magnitude += step;
    }
    return make(digits->negative, magnitude, exponent - bits, result);
}
