/* A number as a row of decimal digits: the form between text and every kind of number. */
#ifndef INTERP_NUMBER_DIGITS_H
#define INTERP_NUMBER_DIGITS_H

#include <stdbool.h>

/* More digits than this cannot change any number that we keep. */
enum {
    DIGITS_MAX = 120
};

/* The value is 0.DIGITS times ten to the exponent. The first and last digits are never '0', so
 * zero has a count of 0, and its exponent is 0. */
typedef struct {
    bool negative;
    int count;
    int exponent;
    char digit[DIGITS_MAX];
} Digits;

/* The digit at `index`, counted from the first; '0' on either side of those that are kept. */
static inline char digits_at(const Digits *digits, int index)
{
    if (index < 0 || index >= digits->count)
        return '0';
    return digits->digit[index];
}

/* Whether `a` is of a smaller size than `b`, when neither is zero. */
bool digits_are_smaller(const Digits *a, const Digits *b);

/* Drops trailing zeros, which restores the rule above after digits were written directly. */
void digits_trim(Digits *digits);

/* Keeps the first `count` digits, which may be none or fewer, rounding half away from zero. The
 * sign is kept even if nothing else is. */
void digits_round(Digits *digits, int count);

/* Writes the digits from index `from` up to `to` and returns the end of what it wrote. */
static inline char *digits_write(const Digits *digits, int from, int to, char *out)
{
    for (int i = from; i < to; i++)
        *out++ = digits_at(digits, i);
    return out;
}

/* Writes the exponent for a point after the first digit: E, a sign, and two digits. `plus` is the
 * sign if it is not negative, or NUL for none. Returns the end of what it wrote. */
char *digits_write_exponent(const Digits *digits, char plus, char *out);

#endif
