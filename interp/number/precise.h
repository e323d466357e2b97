/* Binary floating point with a 56-bit fraction, and the range and rounding of the wide kind. That
 * is three bits more than the hardware's double has, so it is all worked in integers. */
#ifndef INTERP_NUMBER_PRECISE_H
#define INTERP_NUMBER_PRECISE_H

#include <stdint.h>

#include "interp/number/digits.h"
#include "interp/number/status.h"

/* The size is an exponent of 8 bits, above the fraction without its first bit. The fraction is from
 * a half to under 1, and the exponent is its power of two plus 128. A negative number is that word
 * negated, and zero is 0, so numbers compare and change sign as integers do. */
typedef int64_t Precise;

enum {
    PRECISE_BITS = 56,
    PRECISE_BIAS = 128
};

#define PRECISE_LARGEST INT64_MAX

/* Rounds `magnitude` times two to the `power`, and brings it into range. A tie goes away from zero,
 * so a magnitude of more than 56 bits may have had its end cut off. */
NumberStatus precise_make(bool negative, uint64_t magnitude, int power, Precise *result);

NumberStatus precise_add(Precise a, Precise b, Precise *result);
NumberStatus precise_multiply(Precise a, Precise b, Precise *result);
NumberStatus precise_divide(Precise a, Precise b, Precise *result);

Precise precise_floor(Precise a);

/* Rounds down; what is too large becomes the largest or smallest int64_t. */
int64_t precise_to_integer(Precise a);

NumberStatus precise_from_double(double a, Precise *result);

/* If bits are lost, the last that is kept is set. Rounding the double any further then comes out as
 * rounding `a` would. */
double precise_to_double(Precise a);

/* Both are exact: the digits are the number's own, and the number is the nearest. */
void precise_to_digits(Precise a, Digits *digits);
NumberStatus precise_from_digits(const Digits *digits, Precise *result);

#endif
