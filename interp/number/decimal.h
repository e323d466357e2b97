/* Decimal floating point. Every result is the exact one, brought to the format's digits by its
 * rounding rule. The decimal_try_ functions are the common cases, inline for the run loop; when
 * one returns false it has stored nothing, and the full function gives the answer. */
#ifndef INTERP_NUMBER_DECIMAL_H
#define INTERP_NUMBER_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

#include "interp/number/digits.h"
#include "interp/number/long_product.h"
#include "interp/number/status.h"

/* A signed coefficient in the top 56 bits and a signed power of ten in the low 8. The coefficient
 * is not normalised, so whole numbers keep an exponent of 0 and add like integers. Zero is 0. */
typedef int64_t Decimal;

typedef enum {
    DECIMAL_CUT,
    DECIMAL_HALF_AWAY
} DecimalRounding;

enum {
    DECIMAL_MAX_DIGITS = 14,
    DECIMAL_WORD_DIGITS = 18,   /* what a signed 64-bit word always holds */
    DECIMAL_SCALE = 256,        /* the weight of the coefficient within a Decimal */
    DECIMAL_SAFE_EXPONENT = 45, /* within this, a number is in every format's range */
};

typedef struct {
    int digits;
    DecimalRounding rounding;
    int least_power;  /* the smallest number is ten to this; from -110 to -45 */
    int beyond_power; /* ten to this overflows; from 60 to 110 */
    int64_t limit;    /* ten to the digits */
} DecimalFormat;

/* What was found the last time that one calculation of a program was done. Counting digits is slow,
 * but checking a guess is a branch, which the processor does not wait for. They start as 0, and
 * make no difference to any result. */
typedef struct {
    uint8_t result, dividend; /* for decimal_digit_count_near */
} DecimalHints;

/* Ten to some power, with the reciprocal that divides by it in one multiplication. */
typedef struct {
    uint64_t value;
    uint64_t reciprocal;
    uint64_t half;
    uint64_t shift;
} PowerOfTen;

extern const PowerOfTen powers_of_ten[DECIMAL_WORD_DIGITS + 2];

NumberStatus decimal_add(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result);
NumberStatus decimal_multiply(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result);
NumberStatus decimal_divide(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result);

/* -1, 0 or 1 as `a` is below, equal to or above `b`. */
int decimal_compare(Decimal a, Decimal b);

Decimal decimal_floor(Decimal a);

/* Cuts off the fraction. Beyond 18 digits the result is the largest or smallest int64_t. */
int64_t decimal_truncate(Decimal a);

/* Makes the number `magnitude` times ten to the `exponent`. */
NumberStatus decimal_make(const DecimalFormat *format, bool negative, uint64_t magnitude,
                          int exponent, Decimal *result);

NumberStatus decimal_from_digits(const DecimalFormat *format, const Digits *digits,
                                 Decimal *result);
void decimal_to_digits(Decimal a, Digits *digits);

/* The digits of `magnitude` times ten to the `exponent`. */
void digits_from_integer(bool negative, uint64_t magnitude, int exponent, Digits *digits);

ALWAYS_INLINE int64_t decimal_coefficient(Decimal a)
{
    return a >> 8;
}

ALWAYS_INLINE int decimal_exponent(Decimal a)
{
    return (int8_t)a;
}

ALWAYS_INLINE Decimal decimal_pack(int64_t coefficient, int exponent)
{
    return coefficient * DECIMAL_SCALE + (uint8_t)exponent;
}

ALWAYS_INLINE Decimal decimal_negate(Decimal a)
{
    return decimal_pack(-decimal_coefficient(a), decimal_exponent(a));
}

ALWAYS_INLINE uint64_t decimal_magnitude(int64_t coefficient)
{
    return (uint64_t)(coefficient < 0 ? -coefficient : coefficient);
}

/* How many digits a nonzero number has. 1233/4096 is just under the logarithm of two. */
ALWAYS_INLINE int decimal_digit_count(uint64_t magnitude)
{
    const int guess = (64 - __builtin_clzll(magnitude)) * 1233 >> 12;
    return guess + (magnitude >= powers_of_ten[guess].value);
}

/* The same, for a number that is expected to have one or two more digits than `moved` plus `*hint`,
 * a sum of at most 17. If it has not, the hint is put right. */
ALWAYS_INLINE int decimal_digit_count_near(uint64_t magnitude, int moved, uint8_t *hint)
{
    const int fewer = moved + *hint;
    const PowerOfTen *power = &powers_of_ten[fewer];
    if (magnitude >= power[1].value) {
        if (LIKELY(magnitude < power[2].value))
            return fewer + 2;
        const int count = decimal_digit_count(magnitude);
        *hint = (uint8_t)(count - moved - 2);
        return count;
    }
    if (LIKELY(magnitude >= power->value))
        return fewer + 1;
    const int count = decimal_digit_count(magnitude);
    *hint = (uint8_t)(count > moved ? count - moved - 1 : 0);
    return count;
}

/* Divides a number below 2^63 by ten to a power from 1 to 18. */
ALWAYS_INLINE uint64_t decimal_shift_down(uint64_t magnitude, int places)
{
    const PowerOfTen *power = &powers_of_ten[places];
    return product_high(magnitude, power->reciprocal) >> power->shift;
}

ALWAYS_INLINE bool decimal_fits(const DecimalFormat *format, int64_t coefficient)
{
    return (uint64_t)coefficient + (uint64_t)format->limit - 1 < (uint64_t)format->limit * 2 - 1;
}

ALWAYS_INLINE bool decimal_try_round_signed(const DecimalFormat *format, int sign,
                                            uint64_t magnitude, int exponent, int moved,
                                            uint8_t *hint, Decimal *result)
{
    if (LIKELY(magnitude >= (uint64_t)format->limit)) {
        const int surplus = decimal_digit_count_near(magnitude, moved, hint) - format->digits;
        if (format->rounding == DECIMAL_HALF_AWAY)
            magnitude += powers_of_ten[surplus].half;
        magnitude = decimal_shift_down(magnitude, surplus);
        exponent += surplus;
        if (UNLIKELY(magnitude == (uint64_t)format->limit))
            return false;
    } else if (magnitude == 0) {
        exponent = 0;
    }
    if (UNLIKELY((unsigned)(exponent + DECIMAL_SAFE_EXPONENT) > 2 * DECIMAL_SAFE_EXPONENT))
        return false;
    *result = decimal_pack(sign * (int64_t)magnitude, exponent);
    return true;
}

/* Rounds a coefficient of up to 19 digits, below 2^62, unless the result is near the range's
 * ends. `moved` and `hint` are as for decimal_digit_count_near. */
ALWAYS_INLINE bool decimal_try_round(const DecimalFormat *format, int64_t coefficient, int exponent,
                                     int moved, uint8_t *hint, Decimal *result)
{
    const uint64_t bits = (uint64_t)coefficient;
    return coefficient >= 0
               ? decimal_try_round_signed(format, 1, bits, exponent, moved, hint, result)
               : decimal_try_round_signed(format, -1, -bits, exponent, moved, hint, result);
}

/* Two coefficients brought to one exponent. */
typedef struct {
    int64_t a, b;
    int exponent;
    int moved; /* how many places one of them was */
} DecimalPair;

ALWAYS_INLINE int decimal_gap(Decimal a, Decimal b)
{
    return decimal_exponent(a) - decimal_exponent(b);
}

ALWAYS_INLINE bool decimal_try_align(const DecimalFormat *format, Decimal a, Decimal b,
                                     DecimalPair *pair)
{
    const int gap = decimal_gap(a, b);
    const int gap_most = DECIMAL_WORD_DIGITS - format->digits;
    *pair = (DecimalPair){decimal_coefficient(a), decimal_coefficient(b), decimal_exponent(b), gap};
    if (gap >= 0) {
        if (UNLIKELY(gap > gap_most))
            return false;
        pair->a *= (int64_t)powers_of_ten[gap].value;
    } else {
        if (UNLIKELY(-gap > gap_most))
            return false;
        pair->b *= (int64_t)powers_of_ten[-gap].value;
        pair->exponent += gap;
        pair->moved = -gap;
    }
    return true;
}

ALWAYS_INLINE bool decimal_both_whole(Decimal a, Decimal b)
{
    return (uint8_t)(a | b) == 0;
}

/* For two numbers that decimal_try_align has refused. */
bool decimal_try_add_far(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result);

/* Adds `b` when `sign` is 1, and subtracts it when `sign` is -1. */
ALWAYS_INLINE bool decimal_try_add(const DecimalFormat *format, Decimal a, int sign, Decimal b,
                                   DecimalHints *hints, Decimal *result)
{
    if (LIKELY(decimal_both_whole(a, b))) {
        const Decimal sum = a + sign * b;
        if (LIKELY(decimal_fits(format, decimal_coefficient(sum)))) {
            *result = sum;
            return true;
        }
    }
    DecimalPair pair;
    if (UNLIKELY(!decimal_try_align(format, a, b, &pair))) {
        Decimal sum = 0;
        const bool is_done = decimal_try_add_far(format, a, sign > 0 ? b : decimal_negate(b), &sum);
        *result = is_done ? sum : *result;
        return is_done;
    }
    return decimal_try_round(format, pair.a + sign * pair.b, pair.exponent, pair.moved,
                             &hints->result, result);
}

ALWAYS_INLINE bool decimal_try_multiply(const DecimalFormat *format, Decimal a, Decimal b,
                                        DecimalHints *hints, Decimal *result)
{
    int64_t product;
    if (UNLIKELY(__builtin_mul_overflow(decimal_coefficient(a), decimal_coefficient(b), &product)))
        return false;
    if (decimal_both_whole(a, b) && decimal_fits(format, product)) {
        *result = product * DECIMAL_SCALE;
        return true;
    }
    if (UNLIKELY((uint64_t)product + (UINT64_C(1) << 62) >= UINT64_C(1) << 63))
        return false;
    return decimal_try_round(format, product, decimal_exponent(a) + decimal_exponent(b), 0,
                             &hints->result, result);
}

/* As with any power, the result is rounded to nearest. */
ALWAYS_INLINE bool decimal_try_square(const DecimalFormat *format, Decimal a, Decimal *result)
{
    DecimalFormat to_nearest = *format;
    to_nearest.rounding = DECIMAL_HALF_AWAY;
    DecimalHints hints = {
        (uint8_t)(2 * format->digits <= DECIMAL_WORD_DIGITS ? 2 * format->digits - 2 : 0)};
    return decimal_try_multiply(&to_nearest, a, a, &hints, result);
}

ALWAYS_INLINE bool decimal_try_divide(const DecimalFormat *format, Decimal a, Decimal b,
                                      DecimalHints *hints, Decimal *result)
{
    if (UNLIKELY(a == 0 || b == 0))
        return false;
    /* The dividend is scaled up to fill a word, which for up to nine digits leaves a quotient with
     * all that rounding looks at. */
    const int64_t dividend = decimal_coefficient(a);
    const int scale = DECIMAL_WORD_DIGITS -
                      decimal_digit_count_near(decimal_magnitude(dividend), 0, &hints->dividend);
    const int64_t quotient =
        dividend * (int64_t)powers_of_ten[scale].value / decimal_coefficient(b);
    const int64_t enough = format->rounding == DECIMAL_CUT ? format->limit / 10 : format->limit;
    if (UNLIKELY(decimal_magnitude(quotient) < (uint64_t)enough))
        return false;
    return decimal_try_round(format, quotient, decimal_exponent(a) - decimal_exponent(b) - scale, 0,
                             &hints->result, result);
}

/* A number that is below, equal to or above zero as `a` is to `b`. */
ALWAYS_INLINE int64_t decimal_order(const DecimalFormat *format, Decimal a, Decimal b)
{
    if (LIKELY((uint8_t)(a ^ b) == 0))
        return a - b;
    DecimalPair pair;
    if (decimal_try_align(format, a, b, &pair))
        return pair.a - pair.b;
    return decimal_compare(a, b);
}

#endif
