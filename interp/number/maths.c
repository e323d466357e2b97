/* The maths functions, worked in binary with digits to spare and rounded once. */
#include "interp/number/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "interp/number/quick_maths.h"

/* On some processors, 32-bit ARM among them, a long double is only a double. */
enum {
    IS_LONGER = LDBL_MANT_DIG > DBL_MANT_DIG,
    EXACT_POWERS = IS_LONGER ? 27 : 22,      /* of ten */
    MAGNIFICATION_MAX = IS_LONGER ? 1000 : 4 /* of an argument's error, that is still harmless */
};

static long double power_of_ten(int power)
{
    long double result = 1;
    for (; power > DECIMAL_WORD_DIGITS; power -= DECIMAL_WORD_DIGITS)
        result *= (long double)powers_of_ten[DECIMAL_WORD_DIGITS].value;
    return result * (long double)powers_of_ten[power].value;
}

static long double scale_by_ten(long double binary, int power)
{
    return power < 0 ? binary / power_of_ten(-power) : binary * power_of_ten(power);
}

long double number_to_binary(const NumberFormat *format, Value a)
{
    switch (format->kind) {
    case KIND_WHOLE:
        return a.whole;
    case KIND_REAL:
        return a.real;
    case KIND_WIDE:
    case KIND_IEEE:
        return a.wide;
    case KIND_PRECISE:
        return precise_to_double(a.precise);
    default:
        return scale_by_ten((long double)decimal_coefficient(a.decimal),
                            decimal_exponent(a.decimal));
    }
}

static NumberStatus decimal_from_binary(DecimalFormat format, long double binary, Decimal *result)
{
    enum {
        FAR_POWER = 200,
        WORKING_DIGITS = 17
    };
    const long double magnitude = fabsl(binary);
    format.rounding = DECIMAL_HALF_AWAY;
    if (magnitude == 0)
        return NUMBER_OK;
    if (magnitude > 1e200L)
        return decimal_make(&format, binary < 0, 1, FAR_POWER, result);
    if (magnitude < 1e-200L)
        return decimal_make(&format, binary < 0, 1, -FAR_POWER, result);
    const int power = WORKING_DIGITS - 1 - (int)floor(log10((double)magnitude));
    const uint64_t scaled = (uint64_t)(scale_by_ten(magnitude, power) + 0.5L);
    return decimal_make(&format, binary < 0, scaled, -power, result);
}

NumberStatus number_from_binary(const NumberFormat *format, long double binary, Value *result)
{
    *result = (Value){0};
    if (isnan(binary))
        return NUMBER_DOMAIN;
    switch (format->kind) {
    case KIND_WHOLE:
        if (fabsl(binary) > INT16_MAX)
            return NUMBER_OVERFLOW;
        result->whole = (int32_t)lroundl(binary);
        return NUMBER_OK;
    case KIND_DECIMAL:
        return decimal_from_binary(format->decimal, binary, &result->decimal);
    case KIND_PRECISE:
        return precise_from_double((double)binary, &result->precise);
    default:
        return number_from_double(format, (double)binary, result);
    }
}

/* What `binary`, the nearest binary number to `a`, falls short of it. The loss is far below the
 * last digit, but a function can magnify it: near its own zero, or with a large argument. */
static long double conversion_loss(const NumberFormat *format, Value a, long double binary)
{
    if (format->kind != KIND_DECIMAL)
        return 0;
    const long double coefficient = (long double)decimal_coefficient(a.decimal);
    const int exponent = decimal_exponent(a.decimal);
    if (exponent == 0 || exponent > EXACT_POWERS || exponent < -EXACT_POWERS)
        return 0;
    if (exponent > 0)
        return fmal(coefficient, power_of_ten(exponent), -binary);
    const long double divisor = power_of_ten(-exponent);
    return fmal(-binary, divisor, coefficient) / divisor;
}

static long double evaluate_long(Maths function, long double x)
{
    static long double (*const functions[])(long double) = {sqrtl, logl, expl, sinl,
                                                            cosl,  tanl, atanl};
    return functions[function](x);
}

/* The function of x + loss, where loss is too small to add to x. */
static long double evaluate_with_loss(Maths function, long double x, long double loss)
{
    if (function == MATHS_LOGARITHM)
        return logl(x) + loss / x;
    if (function == MATHS_EXPONENTIAL)
        return expl(x) * (1 + loss);
    const long double sine = sinl(x) * cosl(loss) + cosl(x) * sinl(loss);
    const long double cosine = cosl(x) * cosl(loss) - sinl(x) * sinl(loss);
    if (function == MATHS_TANGENT)
        return sine / cosine;
    return function == MATHS_SINE ? sine : cosine;
}

/* Whether the error in `x` matters to `y`, which is the function's value there. */
static bool magnifies_loss(Maths function, long double x, long double y)
{
    switch (function) {
    case MATHS_LOGARITHM:
        return 1 > MAGNIFICATION_MAX * fabsl(y);
    case MATHS_EXPONENTIAL:
        return fabsl(x) > MAGNIFICATION_MAX && isnormal(y);
    case MATHS_SINE:
    case MATHS_COSINE:
        return fabsl(x) > MAGNIFICATION_MAX * fabsl(y);
    case MATHS_TANGENT:
        return fabsl(x) * (1 + y * y) > MAGNIFICATION_MAX * fabsl(y);
    default:
        return false;
    }
}

static NumberStatus careful_maths(const NumberFormat *format, Maths function, Value a,
                                  Value *result)
{
    const long double x = number_to_binary(format, a);
    *result = (Value){0};
    if (function == MATHS_LOGARITHM && x <= 0)
        return NUMBER_DOMAIN;

    long double y = evaluate_long(function, x);
    if (magnifies_loss(function, x, y))
        y = evaluate_with_loss(function, x, conversion_loss(format, a, x));
    return number_from_binary(format, y, result);
}

static NumberStatus careful_power(const NumberFormat *format, Value base, Value exponent,
                                  Value *result)
{
    const long double x = number_to_binary(format, base);
    const long double y = number_to_binary(format, exponent);
    long double power = y == 2 ? x * x : powl(x, y);
    /* The base's loss is magnified y times, and the exponent's by the logarithm of the answer. */
    if (isnormal(power) && (fabsl(y) > MAGNIFICATION_MAX || abs(ilogbl(power)) > MAGNIFICATION_MAX))
        power *= expl(y * conversion_loss(format, base, x) / x +
                      logl(fabsl(x)) * conversion_loss(format, exponent, y));
    return number_from_binary(format, power, result);
}

/* As number_from_double, with its common cases in line. */
ALWAYS_INLINE NumberStatus from_double(const NumberFormat *format, double y, Value *result)
{
    if (format->kind == KIND_WIDE && LIKELY(wide_is_ordinary(y))) {
        result->wide = wide_round(y);
        return NUMBER_OK;
    }
    if (format->kind == KIND_REAL && LIKELY(fabs(y) >= REAL_MIN && fabs(y) <= REAL_LARGEST)) {
        *result = value_copy(&(Value){.real = (float)y}, sizeof(float));
        return NUMBER_OK;
    }
    return number_from_double(format, y, result);
}

NumberStatus number_maths(const NumberFormat *format, Maths function, Value a, Value *result)
{
    if (number_fits_double(format)) {
        const double x = number_to_double(format, a);
        const bool is_undefined = function == MATHS_LOGARITHM && x == 0;
        return from_double(format, is_undefined ? NAN : double_maths(function, x), result);
    }
    if (format->kind == KIND_DECIMAL &&
        quick_maths(&format->decimal, function, a.decimal, &result->decimal))
        return NUMBER_OK;
    return careful_maths(format, function, a, result);
}

NumberStatus number_power(const NumberFormat *format, Value base, Value exponent, Value *result)
{
    if (number_fits_double(format) && number_to_double(format, base) != 0)
        return from_double(
            format,
            double_power(number_to_double(format, base), number_to_double(format, exponent)),
            result);
    if (format->kind == KIND_DECIMAL &&
        quick_power(&format->decimal, base.decimal, exponent.decimal, &result->decimal))
        return NUMBER_OK;
    if (number_sign(format, base) == 0 && number_sign(format, exponent) < 0)
        return number_apply(format, ARITHMETIC_DIVIDE, number_from_integer(format, 1), base,
                            result);
    return careful_power(format, base, exponent, result);
}
