/* Binary floating point with a 24-bit fraction, from 2^-65 up to 2^63. An IEEE single has the same
 * fraction and a wider range, so the hardware rounds and only the range is left to check. */
#ifndef INTERP_NUMBER_REAL_H
#define INTERP_NUMBER_REAL_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "interp/number/digits.h"
#include "interp/number/status.h"

#define REAL_MIN 0x1p-65F
#define REAL_BEYOND 0x1p63F
#define REAL_LARGEST 0x1.fffffep62F

/* Whether `a` is zero or in range. */
ALWAYS_INLINE bool real_fits(float a)
{
    enum {
        BIAS = 127,
        LEAST_EXPONENT = BIAS - 65,
        EXPONENT_COUNT = 128,
        EXPONENT_SHIFT = 24
    };
    uint32_t bits;
    memcpy(&bits, &a, sizeof bits);
    const uint32_t unsigned_bits = bits << 1;
    /* Zero wraps round in the second test. Neither depends on whether the number is zero, which
     * the processor could not foresee. */
    return LIKELY(unsigned_bits < (uint32_t)(LEAST_EXPONENT + EXPONENT_COUNT) << EXPONENT_SHIFT) &&
           LIKELY(unsigned_bits - 1 >= ((uint32_t)LEAST_EXPONENT << EXPONENT_SHIFT) - 1);
}

ALWAYS_INLINE float real_floor(float a)
{
    const float cut = (float)(int64_t)a;
    return cut > a ? cut - 1 : cut;
}

/* Rounds `exact` and brings it into range. */
NumberStatus real_make(double exact, float *result);

NumberStatus real_divide(float a, float b, float *result);
NumberStatus real_from_digits(const Digits *digits, float *result);

/* For every kind of binary number. */

enum {
    BINARY_ENOUGH_DIGITS = 20 /* for rounding them to be the same as rounding the number */
};

/* The power of ten of the first digit of `a`, or one less. For zero, an infinity or a NaN it is
 * beyond 300 either way. 1233/4096 is close enough to the logarithm of two for 600 bits. */
ALWAYS_INLINE int double_least_magnitude(double a)
{
    enum {
        BIAS = 1023,
        EXPONENT_SHIFT = 53
    };
    uint64_t bits;
    memcpy(&bits, &a, sizeof bits);
    return ((int)(bits << 1 >> EXPONENT_SHIFT) - BIAS) * 1233 >> 12;
}

/* The number, whose fraction has 24 bits, rounded to `count` digits, which is at most 9. */
void binary_round_to_digits(double a, int count, Digits *digits);

/* The nearest double. */
double binary_from_digits(const Digits *digits);

/* Gives the first `count` digits, which is from BINARY_ENOUGH_DIGITS to DIGITS_MAX. */
void binary_to_digits(double a, int count, Digits *digits);

#endif
