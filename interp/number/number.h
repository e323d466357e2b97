/* The kinds of number behind one face, for code that is not in a hurry. */
#ifndef INTERP_NUMBER_NUMBER_H
#define INTERP_NUMBER_NUMBER_H

#include "interp/number/decimal.h"
#include "interp/number/ieee.h"
#include "interp/number/precise.h"
#include "interp/number/real.h"
#include "interp/number/wide.h"

typedef enum {
    KIND_WHOLE,
    KIND_REAL,
    KIND_WIDE,
    KIND_IEEE,
    KIND_DECIMAL,
    KIND_PRECISE /* never a dialect's only kind: see vm/types.h */
} NumberKind;

typedef struct {
    NumberKind kind;
    DecimalFormat decimal;
    bool rounds_to_integer; /* a wide number is made an integer by rounding, and not downwards */
} NumberFormat;

extern const NumberFormat precise_format;

/* All bits clear is zero in every kind. */
typedef union {
    Decimal decimal;
    float real;
    double wide;
    double ieee;
    Precise precise;
    int32_t whole; /* always within 16 bits */
} Value;

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE,
} Arithmetic;

typedef enum {
    MATHS_SQUARE_ROOT,
    MATHS_LOGARITHM,
    MATHS_EXPONENTIAL,
    MATHS_SINE,
    MATHS_COSINE,
    MATHS_TANGENT,
    MATHS_ARCTANGENT,
} Maths;

NumberStatus number_apply(const NumberFormat *format, Arithmetic operation, Value a, Value b,
                          Value *result);
Value number_negate(const NumberFormat *format, Value a);

/* -1, 0 or 1 as `a` is below, equal to or above `b`. */
int number_compare(const NumberFormat *format, Value a, Value b);
int number_sign(const NumberFormat *format, Value a);

/* Cuts off the fraction, but rounds down if the kind is precise, or is wide and has no other rule.
 * What is too large becomes the largest or smallest int64_t. */
int64_t number_truncate(const NumberFormat *format, Value a);

/* The same rule, applied to a double. */
int64_t number_make_whole(const NumberFormat *format, double a);

/* Rounds, or wraps if the kind is whole. */
Value number_from_integer(const NumberFormat *format, int64_t integer);

/* How many decimal digits are sure to be right. */
int number_sure_digits(const NumberFormat *format);

NumberStatus number_from_digits(const NumberFormat *format, const Digits *digits, Value *result);
void number_to_digits(const NumberFormat *format, Value a, Digits *digits);

/* For the kinds that a double holds exactly. */

ALWAYS_INLINE bool number_fits_double(const NumberFormat *format)
{
    return format->kind == KIND_REAL || format->kind == KIND_WIDE || format->kind == KIND_IEEE;
}

ALWAYS_INLINE double number_to_double(const NumberFormat *format, Value a)
{
    return format->kind == KIND_REAL ? a.real : a.wide;
}

NumberStatus number_from_double(const NumberFormat *format, double a, Value *result);

/* These four are in maths.c. They round to nearest whatever the format's own rule is, so that an
 * answer that can be exact is. */
NumberStatus number_from_binary(const NumberFormat *format, long double binary, Value *result);
long double number_to_binary(const NumberFormat *format, Value a);
NumberStatus number_maths(const NumberFormat *format, Maths function, Value a, Value *result);
NumberStatus number_power(const NumberFormat *format, Value base, Value exponent, Value *result);

/* A copy of a number of which only the first `size` bytes count. A load that is wider than the
 * store before it holds the processor up, so this reads no more than those. */
ALWAYS_INLINE Value value_copy(const Value *from, size_t size)
{
    Value value = {0};
    memcpy(&value, from, size);
    return value;
}

ALWAYS_INLINE bool fits_16_bits(int64_t integer)
{
    return integer >= INT16_MIN && integer <= INT16_MAX;
}

ALWAYS_INLINE int32_t whole_wrap(int64_t integer)
{
    return (int16_t)(uint16_t)integer;
}

#endif
