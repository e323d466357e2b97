#include "interp/number/ieee.h"

#include <math.h>

NumberStatus ieee_make(double a, double *result)
{
    *result = 0;
    if (isnan(a))
        return NUMBER_DOMAIN;
    if (fabs(a) < WIDE_MIN)
        return a == 0 ? NUMBER_OK : NUMBER_UNDERFLOW;
    *result = fabs(a) <= IEEE_LARGEST ? a : copysign(IEEE_LARGEST, a);
    return *result == a ? NUMBER_OK : NUMBER_OVERFLOW;
}

NumberStatus ieee_divide(double a, double b, double *result)
{
    if (b != 0)
        return ieee_make(a / b, result);
    *result = a < 0 ? -IEEE_LARGEST : IEEE_LARGEST;
    return a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO;
}
