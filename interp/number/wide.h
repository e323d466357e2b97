/* Binary floating point with a 24-bit fraction, from 2^-128 up to 2^127, in which a tie rounds away
 * from zero. An IEEE single has neither that range nor that rounding, so the number is kept in a
 * double and rounded by hand. A double has more than twice the bits, so the hardware's own rounding
 * of a sum, product or quotient never makes a tie or hides one. */
#ifndef INTERP_NUMBER_WIDE_H
#define INTERP_NUMBER_WIDE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "interp/number/digits.h"
#include "interp/number/status.h"

#define WIDE_MIN 0x1p-128
#define WIDE_LARGEST 0x1.fffffep126

ALWAYS_INLINE uint64_t wide_bits(double a)
{
    uint64_t bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}

/* Adds half of the last bit that is kept, and cuts off the rest. */
ALWAYS_INLINE double wide_round(double exact)
{
    /* As the first of a vector, a number can have its bits worked on without leaving its
     * floating-point register. */
    typedef double Pair __attribute__((vector_size(16)));
    typedef uint64_t Words __attribute__((vector_size(16)));
    const uint64_t last_bit = UINT64_C(1) << (53 - 24);
    const Pair pair = {exact};
    return ((Pair)(((Words)pair + last_bit / 2) & -last_bit))[0];
}

/* The same, for a result that is likely to be a small whole number. Whatever needs it then has no
 * rounding to wait for. Five bits more are tested than need be, so that few fractions pass. */
ALWAYS_INLINE double wide_round_seldom(double exact)
{
    return LIKELY(wide_bits(exact) << (64 - (53 - 24) - 5) == 0) ? exact : wide_round(exact);
}

/* Whether `a` is zero, or so well within range that rounding it cannot matter. The test needs no
 * result from the rounding, so the two are done side by side. */
ALWAYS_INLINE bool wide_is_ordinary(double a)
{
    enum {
        BIAS = 1023,
        LEAST_EXPONENT = BIAS - 128,
        EXPONENT_COUNT = 254,
        EXPONENT_SHIFT = 21
    };
    const uint32_t unsigned_bits = (uint32_t)(wide_bits(a) >> 31);
    /* As in real_fits, zero passes both tests. */
    return LIKELY(unsigned_bits < (uint32_t)(LEAST_EXPONENT + EXPONENT_COUNT) << EXPONENT_SHIFT) &&
           LIKELY(unsigned_bits - 1 >= ((uint32_t)LEAST_EXPONENT << EXPONENT_SHIFT) - 1);
}

ALWAYS_INLINE double wide_floor(double a)
{
    /* Adding 2^52 rounds to the nearest whole number, sooner than a conversion would. With only 24
     * bits, no number is so near to a whole one that taking just under a half goes wrong. */
    if (LIKELY(wide_bits(a) < wide_bits(0x1p23)))
        return a - (0.5 - 0x1p-26) + 0x1.8p52 - 0x1.8p52;
    if (UNLIKELY(__builtin_fabs(a) >= 0x1p23))
        return a;
    const double cut = (double)(int32_t)a;
    return cut > a ? cut - 1 : cut;
}

/* Rounds `exact` and brings it into range. */
NumberStatus wide_make(double exact, double *result);

NumberStatus wide_divide(double a, double b, double *result);

NumberStatus wide_from_digits(const Digits *digits, double *result);

#endif
