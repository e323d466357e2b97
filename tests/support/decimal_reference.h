/* Arithmetic as it is done on paper, a digit at a time, to check the fast kind against. */
#ifndef TESTS_SUPPORT_DECIMAL_REFERENCE_H
#define TESTS_SUPPORT_DECIMAL_REFERENCE_H

#include "interp/number/decimal.h"

enum {
    EXACT_DIGITS = 256 /* enough for the sum of the largest number and the smallest */
};

/* A whole number, lowest digit first, times ten to the exponent. Every function gives one with no
 * zero at either end, so equal numbers look alike. */
typedef struct {
    bool negative;
    int count;
    int exponent;
    uint8_t digit[EXACT_DIGITS];
} Exact;

Exact exact_from_integer(int64_t coefficient, int exponent);
Exact exact_from_digits(const Digits *digits);
Exact exact_negate(Exact a);
Exact exact_add(Exact a, Exact b);
Exact exact_multiply(Exact a, Exact b);

/* Cut after more digits than any format looks at. `b` is not zero. */
Exact exact_divide(Exact a, Exact b);

Exact exact_truncate(Exact a);
Exact exact_floor(Exact a);

/* -1, 0 or 1. */
int exact_compare(Exact a, Exact b);

/* The largest number that the format has, or the most negative. */
Exact exact_largest(const DecimalFormat *format, bool negative);

/* Brings `a` to the format's digits and range. */
NumberStatus exact_round(const DecimalFormat *format, Exact *a);

/* Lasts until the test ends. */
const char *exact_text(Exact a);

#endif
