/* An IEEE double, rounded as the hardware rounds, and held to the range of the wide kind. */
#ifndef INTERP_NUMBER_IEEE_H
#define INTERP_NUMBER_IEEE_H

#include "interp/number/wide.h"

#define IEEE_LARGEST 0x1.fffffffffffffp126

ALWAYS_INLINE double ieee_floor(double a)
{
    if (UNLIKELY(__builtin_fabs(a) >= 0x1p52))
        return a;
    const double cut = (double)(int64_t)a;
    return cut > a ? cut - 1 : cut;
}

/* Brings `a` into range. */
NumberStatus ieee_make(double a, double *result);

NumberStatus ieee_divide(double a, double b, double *result);

#endif
