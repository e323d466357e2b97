#include "interp/number/wide.h"

#include <math.h>

#include "interp/number/real.h"

NumberStatus wide_make(double exact, double *result)
{
    *result = 0;
    if (isnan(exact))
        return NUMBER_DOMAIN;
    const double rounded = wide_round(exact);
    if (rounded == 0 || (fabs(rounded) >= WIDE_MIN && fabs(rounded) <= WIDE_LARGEST)) {
        *result = rounded;
        return NUMBER_OK;
    }
    if (fabs(rounded) < 1)
        return NUMBER_UNDERFLOW;
    *result = copysign(WIDE_LARGEST, exact);
    return NUMBER_OVERFLOW;
}

NumberStatus wide_divide(double a, double b, double *result)
{
    if (b != 0)
        return wide_make(a / b, result);
    *result = a < 0 ? -WIDE_LARGEST : WIDE_LARGEST;
    return a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO;
}

/* Whether the digits are of a smaller size than `tie`, which is the double nearest to them. */
static bool falls_short(const Digits *digits, double tie)
{
    Digits exact;
    binary_to_digits(tie, DIGITS_MAX, &exact);
    return digits_are_smaller(digits, &exact);
}

NumberStatus wide_from_digits(const Digits *digits, double *result)
{
    const double nearest = binary_from_digits(digits);

    /* A long constant can be just short of a tie, and yet have the tie as its nearest double. */
    const double below = nextafter(nearest, 0);
    const bool is_tie = isfinite(nearest) && wide_round(below) != wide_round(nearest);
    return wide_make(is_tie && falls_short(digits, nearest) ? below : nearest, result);
}
