#include "interp/number/quick_maths.h"

#include <float.h>
#include <stdlib.h>

/* Every power of ten that a double holds exactly. */
static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum {
    EXACT_POWER_MAX = sizeof exact_powers / sizeof exact_powers[0] - 1
};

static bool is_exact_power(int power)
{
    return power >= -EXACT_POWER_MAX && power <= EXACT_POWER_MAX;
}

/* The result is rounded only once. */
ALWAYS_INLINE double scale_by_ten(double x, int power)
{
    return power < 0 ? x / exact_powers[-power] : x * exact_powers[power];
}

static double to_double(Decimal a)
{
    return scale_by_ten((double)decimal_coefficient(a), decimal_exponent(a));
}

/* Rounds `y` to nearest. Its argument was out by up to one part in 2^53, which may have moved it by
 * `spread` over 2^53. */
ALWAYS_INLINE bool round_if_sure(const DecimalFormat *format, double y, double spread,
                                 Decimal *result)
{
    enum {
        OWN_ERROR = 4, /* of the function and of the scaling, in parts in 2^53 */
        SUREST = 32    /* an error of a 32nd of a digit is safe even just above a power of ten */
    };
    const double limit = (double)format->limit;
    int power = format->digits - 1 - double_least_magnitude(y);
    if (!is_exact_power(power) || !is_exact_power(power - 1))
        return false;
    double scaled = scale_by_ten(fabs(y), power);
    if (scaled >= limit)
        scaled = scale_by_ten(fabs(y), --power);
    const double error = (scale_by_ten(spread, power) + OWN_ERROR * scaled) * (DBL_EPSILON / 2);
    const int64_t nearest = (int64_t)(scaled + 0.5);
    if (!(error < 1.0 / SUREST) || fabs(scaled - (double)nearest) >= 0.5 - error ||
        nearest >= format->limit)
        return false;
    *result = decimal_pack(y < 0 ? -nearest : nearest, -power);

    /* Whole numbers are quickest with an exponent of 0. */
    if (power > 0 && power < format->digits) {
        const int64_t whole = (int64_t)decimal_shift_down((uint64_t)nearest, power);
        if (UNLIKELY(whole * (int64_t)powers_of_ten[power].value == nearest))
            *result = decimal_pack(y < 0 ? -whole : whole, 0);
    }
    return true;
}

/* The slope of the function at x, times x. */
static double spread_of(Maths function, double x, double y)
{
    switch (function) {
    case MATHS_LOGARITHM:
        return 1;
    case MATHS_EXPONENTIAL:
        return fabs(x) * y;
    case MATHS_SINE:
    case MATHS_COSINE:
        return fabs(x);
    case MATHS_TANGENT:
        return fabs(x) * (1 + y * y);
    default:
        return fabs(y);
    }
}

bool quick_maths(const DecimalFormat *format, Maths function, Decimal a, Decimal *result)
{
    if (!is_exact_power(decimal_exponent(a)))
        return false;
    const double x = to_double(a);
    const double y = double_maths(function, x);
    return round_if_sure(format, y, spread_of(function, x, y), result);
}

bool quick_power(const DecimalFormat *format, Decimal base, Decimal exponent, Decimal *result)
{
    if (exponent == decimal_pack(2, 0))
        return decimal_try_square(format, base, result);
    if (!is_exact_power(decimal_exponent(base)) || !is_exact_power(decimal_exponent(exponent)))
        return false;
    const double y = to_double(exponent);
    const double power = double_power(to_double(base), y);
    /* The base's error is magnified y times, and so is that of multiplying out. The exponent's is
     * magnified by the logarithm of the answer. */
    const double logarithm = 3 * (abs(double_least_magnitude(power)) + 2);
    return round_if_sure(format, power, fabs(power) * (2 * fabs(y) + logarithm), result);
}
