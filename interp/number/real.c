#include "interp/number/real.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

NumberStatus real_make(double exact, float *result)
{
    *result = 0;
    if (isnan(exact))
        return NUMBER_DOMAIN;
    if (fabs(exact) >= REAL_BEYOND || fabsf((float)exact) >= REAL_BEYOND) {
        *result = exact < 0 ? -REAL_LARGEST : REAL_LARGEST;
        return NUMBER_OVERFLOW;
    }
    if (fabsf((float)exact) < REAL_LEAST)
        return exact == 0 ? NUMBER_OK : NUMBER_UNDERFLOW;
    *result = (float)exact;
    return NUMBER_OK;
}

NumberStatus real_divide(float a, float b, float *result)
{
    if (b != 0)
        return real_make((double)a / b, result);
    *result = a < 0 ? -REAL_LARGEST : REAL_LARGEST;
    return a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO;
}

NumberStatus real_from_digits(const Digits *digits, float *result)
{
    /* Written without a point, the text means the same in every locale. */
    char text[DIGITS_MAX + 20];
    snprintf(text, sizeof text, "%s0%.*se%d", digits->negative ? "-" : "", digits->count,
             digits->digit, digits->exponent - digits->count);
    const float nearest = strtof(text, NULL);
    const NumberStatus status = real_make(nearest, result);
    return nearest == 0 && digits->count > 0 ? NUMBER_UNDERFLOW : status;
}

void real_to_digits(float a, Digits *digits)
{
    enum {
        PLACES = 19
    };
    char text[PLACES + 16];
    digits->negative = a < 0;
    if (a == real_floor(a)) {
        digits->count = snprintf(text, sizeof text, "%lld", llabs((long long)a));
        digits->exponent = digits->count;
        memcpy(digits->digit, text, (size_t)digits->count);
    } else {
        snprintf(text, sizeof text, "%.*e", PLACES, (double)fabsf(a));
        digits->digit[0] = text[0];
        memcpy(digits->digit + 1, text + 2, PLACES);
        digits->count = PLACES + 1;
        digits->exponent = (int)strtol(text + PLACES + 3, NULL, 10) + 1;
    }
    digits_trim(digits);
}
