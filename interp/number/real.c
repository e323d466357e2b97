#include "interp/number/real.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "interp/number/decimal.h"

enum {
    BINARY_TEXT_SIZE = DIGITS_MAX + 20
};

NumberStatus real_make(double exact, float *result)
{
    *result = 0;
    if (isnan(exact))
        return NUMBER_DOMAIN;
    if (fabs(exact) >= REAL_BEYOND || fabsf((float)exact) >= REAL_BEYOND) {
        *result = exact < 0 ? -REAL_LARGEST : REAL_LARGEST;
        return NUMBER_OVERFLOW;
    }
    if (fabsf((float)exact) < REAL_MIN)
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

/* Writes the digits for strtof or strtod to read. */
static void write_for_c(const Digits *digits, char text[BINARY_TEXT_SIZE])
{
    /* Written without a point, the text means the same in every locale. */
    snprintf(text, BINARY_TEXT_SIZE, "%s0%.*se%d", digits->negative ? "-" : "", digits->count,
             digits->digit, digits->exponent - digits->count);
}

double binary_from_digits(const Digits *digits)
{
    /* A double holds so many digits exactly, and one operation on two such rounds correctly. */
    const int scale = digits->exponent - digits->count;
    if (digits->count > DBL_DIG || abs(scale) > DBL_DIG) {
        char text[BINARY_TEXT_SIZE];
        write_for_c(digits, text);
        return strtod(text, NULL);
    }
    double whole = 0;
    for (int i = 0; i < digits->count; i++)
        whole = whole * 10 + (digits->digit[i] - '0');
    const double power = (double)powers_of_ten[abs(scale)].value;
    const double size = scale < 0 ? whole / power : whole * power;
    return digits->negative ? -size : size;
}

NumberStatus real_from_digits(const Digits *digits, float *result)
{
    char text[BINARY_TEXT_SIZE];
    write_for_c(digits, text);
    const float nearest = strtof(text, NULL);
    const NumberStatus status = real_make(nearest, result);
    return nearest == 0 && digits->count > 0 ? NUMBER_UNDERFLOW : status;
}

void binary_to_digits(double a, int count, Digits *digits)
{
    char text[BINARY_TEXT_SIZE];
    if (fabs(a) < 0x1p63 && a == (double)(int64_t)a) {
        digits_from_integer(a < 0, (uint64_t)fabs(a), 0, digits);
        return;
    }
    digits->negative = a < 0;
    snprintf(text, sizeof text, "%.*e", count - 1, fabs(a));
    digits->digit[0] = text[0];
    memcpy(digits->digit + 1, text + 2, (size_t)count - 1);
    digits->count = count;
    digits->exponent = (int)strtol(text + count + 2, NULL, 10) + 1;
    digits_trim(digits);
}

void binary_round_to_digits(double a, int count, Digits *digits)
{
    /* Rounding looks only at the first digit that it drops, so those after may be cut off. Up to
     * 10^12, scaling 24 bits is exact. */
    enum {
        EXACT_SCALE_MAX = 12
    };
    const int wanted = count - double_least_magnitude(a);
    const bool is_whole = fabs(a) < 0x1p63 && a == (double)(int64_t)a;
    const int scale = is_whole || wanted < 0 ? 0 : wanted;
    if (scale <= EXACT_SCALE_MAX && fabs(a) < 0x1p63) {
        const double scaled = fabs(a) * (double)powers_of_ten[scale].value;
        digits_from_integer(a < 0, (uint64_t)(int64_t)scaled, -scale, digits);
    } else {
        binary_to_digits(a, BINARY_ENOUGH_DIGITS, digits);
    }
    digits_round(digits, count);
}
