/* What the run loop needs of each kind of number, under names that differ only in the kind:
 *
 *   ADD, SUBTRACT, MULTIPLY, DIVIDE, QUOTIENT, ROOT, SMALL_POWER, POWER, FUNCTION
 *                 store their result, or return false to have it worked out in a more general way
 *   FLOOR, ABS, NEGATE    cannot fail
 *   COUNT         is ADD for a counter; a binary kind leaves the range to its caller
 *   LEAST_STEP    no sum underflows if one of its terms is larger than this
 *   IS, ORDER     compare: by one of C's operators, or as a number with the sign of a - b
 *   INDEX         gives a subscript; only the wide kind may have to round it, by adding `half`
 *   IS_LONG       whether a binary number is beyond what an integer can hold
 *   IS_INTEGER, TO_INTEGER, FROM_INTEGER
 *
 * Only decimals use the format and the hints. */
#ifndef INTERP_VM_NUMBER_KINDS_H
#define INTERP_VM_NUMBER_KINDS_H

#include "interp/number/quick_maths.h"

/* Sixteen-bit integers. */

ALWAYS_INLINE bool whole_store(int32_t value, int32_t *result)
{
    *result = whole_wrap(value);
    return true;
}

#define whole_ADD(format, hints, a, b, result) whole_store((a) + (b), result)
#define whole_SUBTRACT(format, hints, a, b, result) whole_store((a) - (b), result)
#define whole_MULTIPLY(format, hints, a, b, result) whole_store((a) * (b), result)
#define whole_DIVIDE(format, hints, a, b, result) ((b) != 0 && whole_store((a) / (b), result))
#define whole_COUNT whole_ADD
#define whole_LEAST_STEP 0
#define whole_FLOOR(a) (a)
#define whole_IS(format, a, relation, b) ((a)relation(b))
#define whole_ORDER(format, a, b) (((a) > (b)) - ((a) < (b)))
#define whole_INDEX(half, a) ((int64_t)(a))
#define whole_ABS(a) whole_wrap((a) < 0 ? -(a) : (a))
#define whole_NEGATE(a) whole_wrap(-(a))
#define whole_ROOT(...) false
#define whole_SMALL_POWER(...) false
#define whole_POWER(...) false
#define whole_FUNCTION(...) false
#define whole_IS_LONG(a) false
#define whole_IS_INTEGER(a) true
#define whole_TO_INTEGER(a) (a)
#define whole_FROM_INTEGER(integer) ((int32_t)(integer))
#define whole_QUOTIENT whole_DIVIDE

/* Binary fractions. Dividing by zero gives an infinity or a NaN, which does not fit. */

ALWAYS_INLINE bool real_store(float value, float *result)
{
    if (UNLIKELY(!real_fits(value)))
        return false;
    *result = value;
    return true;
}

ALWAYS_INLINE bool real_from_double(double value, float *result)
{
    if (UNLIKELY(!(fabs(value) <= REAL_LARGEST)))
        return false;
    return real_store((float)value, result) && (*result != 0 || value == 0);
}

/* A square or a cube. One so small that it would pass for zero is left to the general way. */
ALWAYS_INLINE bool real_small_power(float a, int exponent, float *result)
{
    if (exponent == 2)
        return real_store(a * a, result);
    const float cube = (float)((double)a * a * a);
    return cube != 0 && real_store(cube, result);
}

ALWAYS_INLINE bool real_quotient(float a, float b, float *result)
{
    if (UNLIKELY(!real_fits(a / b)))
        return false;
    *result = real_floor(a / b);
    return true;
}

#define real_ADD(format, hints, a, b, result) real_store((a) + (b), result)
#define real_SUBTRACT(format, hints, a, b, result) real_store((a) - (b), result)
#define real_MULTIPLY(format, hints, a, b, result) real_store((a) * (b), result)
#define real_DIVIDE(format, hints, a, b, result) real_store((a) / (b), result)
#define real_COUNT(format, hints, a, b, result) (*(result) = (a) + (b), true)
#define real_LEAST_STEP 0x1p-40F
#define real_FLOOR(a) real_floor(a)
#define real_IS(format, a, relation, b) ((a)relation(b))
#define real_ORDER(format, a, b) (((a) > (b)) - ((a) < (b)))
#define real_INDEX(half, a) ((int64_t)(a))
#define real_ABS(a) fabsf(a)
#define real_NEGATE(a) (0 - (a))
#define real_ROOT(format, a, result) ((a) > 0 && (*(result) = sqrtf(a), true))
#define real_SMALL_POWER(format, a, exponent, result) real_small_power(a, exponent, result)
#define real_POWER(format, a, b, result) real_from_double(double_power(a, b), result)
#define real_FUNCTION(format, function, a, result) \
    real_from_double(double_maths(function, a), result)
#define real_IS_LONG(a) (fabsf(a) > INT16_MAX)
#define real_IS_INTEGER(a) ((float)(int64_t)(a) == (a))
#define real_TO_INTEGER(a) ((int64_t)(a))
#define real_FROM_INTEGER(integer) ((float)(integer))
#define real_QUOTIENT(format, hints, a, b, result) real_quotient(a, b, result)

/* The same, with a wider range and ties rounded away from zero. */

ALWAYS_INLINE bool wide_store(double exact, double *result)
{
    if (UNLIKELY(!wide_is_ordinary(exact)))
        return false;
    *result = wide_round(exact);
    return true;
}

/* Whatever is negative or huge is outside every array, and its bits are the larger. */
ALWAYS_INLINE int64_t wide_index(double a, double half)
{
    return LIKELY(wide_bits(a) < wide_bits(0x1p31)) ? (int64_t)(a + half) : -1;
}

ALWAYS_INLINE bool wide_quotient(double a, double b, double *result)
{
    if (UNLIKELY(!wide_is_ordinary(a / b)))
        return false;
    *result = wide_floor(wide_round(a / b));
    return true;
}

#define wide_ADD(format, hints, a, b, result) wide_store((a) + (b), result)
#define wide_SUBTRACT(format, hints, a, b, result) wide_store((a) - (b), result)
#define wide_MULTIPLY(format, hints, a, b, result) wide_store((a) * (b), result)
#define wide_DIVIDE(format, hints, a, b, result) wide_store((a) / (b), result)
#define wide_COUNT(format, hints, a, b, result) (*(result) = wide_round_seldom((a) + (b)), true)
#define wide_LEAST_STEP 0x1p-40
#define wide_FLOOR(a) wide_floor(a)
#define wide_IS(format, a, relation, b) ((a)relation(b))
#define wide_ORDER(format, a, b) (((a) > (b)) - ((a) < (b)))
#define wide_INDEX(half, a) wide_index(a, half)
#define wide_ABS(a) fabs(a)
#define wide_NEGATE(a) (0 - (a))
#define wide_ROOT(format, a, result) ((a) > 0 && (*(result) = wide_round(sqrt(a)), true))
#define wide_POWER(format, a, b, result) wide_store(double_power(a, b), result)
#define wide_FUNCTION(format, function, a, result) wide_store(double_maths(function, a), result)
#define wide_SMALL_POWER(format, a, exponent, result) \
    wide_store((a) * (a) * ((exponent) == 2 ? 1 : (a)), result)
#define wide_IS_LONG(a) (fabs(a) > INT16_MAX)
#define wide_IS_INTEGER(a) (fabs(a) < 0x1p31 && (double)(int64_t)(a) == (a))
#define wide_TO_INTEGER(a) ((int64_t)(a))
#define wide_FROM_INTEGER(integer) ((double)(integer))
#define wide_QUOTIENT(format, hints, a, b, result) wide_quotient(a, b, result)

/* The same again, with all of a double's bits. */

ALWAYS_INLINE bool ieee_store(double value, double *result)
{
    if (UNLIKELY(!wide_is_ordinary(value)))
        return false;
    *result = value;
    return true;
}

/* A power or an exponential may be too small even for a double, which is an underflow too. */
ALWAYS_INLINE bool ieee_store_unless_zero(double value, double *result)
{
    return value != 0 && ieee_store(value, result);
}

#define ieee_ADD(format, hints, a, b, result) ieee_store((a) + (b), result)
#define ieee_SUBTRACT(format, hints, a, b, result) ieee_store((a) - (b), result)
#define ieee_MULTIPLY(format, hints, a, b, result) ieee_store((a) * (b), result)
#define ieee_DIVIDE(format, hints, a, b, result) ieee_store((a) / (b), result)
#define ieee_COUNT(format, hints, a, b, result) (*(result) = (a) + (b), true)
#define ieee_LEAST_STEP 0x1p-40
#define ieee_FLOOR(a) ieee_floor(a)
#define ieee_IS wide_IS
#define ieee_ORDER wide_ORDER
#define ieee_INDEX(half, a) (wide_bits(a) < wide_bits(0x1p31) ? (int64_t)(a) : -1)
#define ieee_ABS wide_ABS
#define ieee_NEGATE wide_NEGATE
#define ieee_ROOT(format, a, result) ((a) > 0 && (*(result) = sqrt(a), true))
#define ieee_POWER(format, a, b, result) ieee_store_unless_zero(double_power(a, b), result)
#define ieee_FUNCTION(format, function, a, result) \
    ieee_store_unless_zero(double_maths(function, a), result)
#define ieee_SMALL_POWER(format, a, exponent, result) \
    ieee_store((a) * (a) * ((exponent) == 2 ? 1 : (a)), result)
#define ieee_IS_LONG wide_IS_LONG
#define ieee_IS_INTEGER wide_IS_INTEGER
#define ieee_TO_INTEGER wide_TO_INTEGER
#define ieee_FROM_INTEGER wide_FROM_INTEGER
#define ieee_QUOTIENT(format, hints, a, b, result) \
    (ieee_store((a) / (b), result) && (*(result) = ieee_floor(*(result)), true))

/* Decimals. */

ALWAYS_INLINE int64_t decimal_index(Decimal a)
{
    return LIKELY(decimal_exponent(a) == 0) ? decimal_coefficient(a) : decimal_truncate(a);
}

/* An exact quotient of whole numbers is kept whole, for the sake of what comes after. */
ALWAYS_INLINE bool decimal_quick_divide(const DecimalFormat *format, DecimalHints *hints, Decimal a,
                                        Decimal b, Decimal *result)
{
    if (!decimal_both_whole(a, b) || b == 0 || a % b != 0)
        return decimal_try_divide(format, a, b, hints, result);
    *result = decimal_pack(a / b, 0);
    return true;
}

ALWAYS_INLINE bool decimal_quotient(const DecimalFormat *format, DecimalHints *hints, Decimal a,
                                    Decimal b, Decimal *result)
{
    /* While the dividend has a digit to spare, rounding cannot carry a quotient to the next whole
     * number. */
    if (LIKELY(decimal_both_whole(a, b) && a >= 0 && b > 0 &&
               decimal_coefficient(a) * 10 < format->limit)) {
        *result = decimal_pack(decimal_coefficient(a) / decimal_coefficient(b), 0);
        return true;
    }
    if (!decimal_try_divide(format, a, b, hints, result))
        return false;
    *result = decimal_floor(*result);
    return true;
}

/* These two hand on an address of their own, so that the caller's result can stay in a register. */

ALWAYS_INLINE bool decimal_function(const DecimalFormat *format, Maths function, Decimal a,
                                    Decimal *result)
{
    Decimal answer = 0;
    const bool is_sure = quick_maths(format, function, a, &answer);
    *result = answer;
    return is_sure;
}

ALWAYS_INLINE bool decimal_power(const DecimalFormat *format, Decimal a, Decimal b, Decimal *result)
{
    Decimal answer = 0;
    const bool is_sure = quick_power(format, a, b, &answer);
    *result = answer;
    return is_sure;
}

#define decimal_ADD(format, hints, a, b, result) decimal_try_add(format, a, 1, b, hints, result)
#define decimal_SUBTRACT(format, hints, a, b, result) \
    decimal_try_add(format, a, -1, b, hints, result)
#define decimal_MULTIPLY(format, hints, a, b, result) \
    decimal_try_multiply(format, a, b, hints, result)
#define decimal_DIVIDE decimal_quick_divide
#define decimal_QUOTIENT decimal_quotient
#define decimal_COUNT decimal_ADD
#define decimal_LEAST_STEP 0
#define decimal_FLOOR(a) decimal_floor(a)
#define decimal_IS(format, a, relation, b) (decimal_order(format, a, b) relation(0))
#define decimal_ORDER decimal_order
#define decimal_INDEX(half, a) decimal_index(a)
#define decimal_ABS(a) ((a) < 0 ? decimal_negate(a) : (a))
#define decimal_NEGATE(a) decimal_negate(a)
#define decimal_ROOT(format, a, result) decimal_function(format, MATHS_SQUARE_ROOT, a, result)
#define decimal_SMALL_POWER(format, a, exponent, result) \
    ((exponent) == 2 && decimal_try_square(format, a, result))
#define decimal_POWER decimal_power
#define decimal_FUNCTION decimal_function
#define decimal_IS_LONG(a) false
#define decimal_IS_INTEGER(a) (decimal_exponent(a) == 0)
#define decimal_TO_INTEGER(a) decimal_coefficient(a)
#define decimal_FROM_INTEGER(integer) decimal_pack(integer, 0)

#endif
