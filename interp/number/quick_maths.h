/* The maths functions of decimals, in the hardware's doubles. Each bounds its own error, and
 * answers only if that cannot reach the last digit. Otherwise it returns false, having stored
 * nothing, and maths.c works in long doubles, which take ten times as long. */
#ifndef INTERP_NUMBER_QUICK_MATHS_H
#define INTERP_NUMBER_QUICK_MATHS_H

#include <math.h>

#include "interp/number/number.h"

bool quick_maths(const DecimalFormat *format, Maths function, Decimal a, Decimal *result);
bool quick_power(const DecimalFormat *format, Decimal base, Decimal exponent, Decimal *result);

/* What follows serves the binary kinds too. */

ALWAYS_INLINE double double_maths(Maths function, double x)
{
    static double (*const functions[])(double) = {sqrt, log, exp, sin, cos, tan, atan};
    return functions[function](x);
}

/* A small whole power is multiplied out, which is exact whenever the answer fits in a double. */
ALWAYS_INLINE double double_power(double x, double y)
{
    enum {
        MULTIPLIED_MAX = 16
    };
    if (y == 0.5 && x > 0)
        return sqrt(x);
    if (!(y >= 0 && y <= MULTIPLIED_MAX && y == (int)y))
        return pow(x, y);
    double power = 1;
    for (int rest = (int)y; rest > 0; rest /= 2) {
        power *= rest % 2 != 0 ? x : 1;
        x *= x;
    }
    return power;
}

#endif
