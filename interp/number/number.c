#include "interp/number/number.h"

#include <float.h>
#include <math.h>

const NumberFormat precise_format = {KIND_PRECISE};

static NumberStatus apply_whole(Arithmetic operation, int32_t a, int32_t b, int32_t *result)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        *result = whole_wrap(a + b);
        break;
    case ARITHMETIC_SUBTRACT:
        *result = whole_wrap(a - b);
        break;
    case ARITHMETIC_MULTIPLY:
        *result = whole_wrap((int64_t)a * b);
        break;
    case ARITHMETIC_DIVIDE:
        if (b == 0)
            return NUMBER_DIVIDE_ZERO;
        *result = whole_wrap(a / b);
        break;
    }
    return NUMBER_OK;
}

/* A double has more than twice the bits, so rounding to it first changes no result. */
static NumberStatus apply_real(Arithmetic operation, float a, float b, float *result)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return real_make((double)a + b, result);
    case ARITHMETIC_SUBTRACT:
        return real_make((double)a - b, result);
    case ARITHMETIC_MULTIPLY:
        return real_make((double)a * b, result);
    default:
        return real_divide(a, b, result);
    }
}

static NumberStatus apply_wide(Arithmetic operation, double a, double b, double *result)
{
    if (operation == ARITHMETIC_DIVIDE)
        return wide_divide(a, b, result);
    if (operation == ARITHMETIC_MULTIPLY)
        return wide_make(a * b, result);
    return wide_make(operation == ARITHMETIC_ADD ? a + b : a - b, result);
}

static NumberStatus apply_ieee(Arithmetic operation, double a, double b, double *result)
{
    if (operation == ARITHMETIC_DIVIDE)
        return ieee_divide(a, b, result);
    if (operation == ARITHMETIC_MULTIPLY)
        return ieee_make(a * b, result);
    return ieee_make(operation == ARITHMETIC_ADD ? a + b : a - b, result);
}

static NumberStatus apply_precise(Arithmetic operation, Precise a, Precise b, Precise *result)
{
    if (operation == ARITHMETIC_DIVIDE)
        return precise_divide(a, b, result);
    if (operation == ARITHMETIC_MULTIPLY)
        return precise_multiply(a, b, result);
    return precise_add(a, operation == ARITHMETIC_ADD ? b : -b, result);
}

static NumberStatus apply_decimal(const DecimalFormat *format, Arithmetic operation, Decimal a,
                                  Decimal b, Decimal *result)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return decimal_add(format, a, b, result);
    case ARITHMETIC_SUBTRACT:
        return decimal_add(format, a, decimal_negate(b), result);
    case ARITHMETIC_MULTIPLY:
        return decimal_multiply(format, a, b, result);
    default:
        return decimal_divide(format, a, b, result);
    }
}

NumberStatus number_apply(const NumberFormat *format, Arithmetic operation, Value a, Value b,
                          Value *result)
{
    *result = (Value){0};
    switch (format->kind) {
    case KIND_WHOLE:
        return apply_whole(operation, a.whole, b.whole, &result->whole);
    case KIND_REAL:
        return apply_real(operation, a.real, b.real, &result->real);
    case KIND_WIDE:
        return apply_wide(operation, a.wide, b.wide, &result->wide);
    case KIND_IEEE:
        return apply_ieee(operation, a.ieee, b.ieee, &result->ieee);
    case KIND_PRECISE:
        return apply_precise(operation, a.precise, b.precise, &result->precise);
    default:
        return apply_decimal(&format->decimal, operation, a.decimal, b.decimal, &result->decimal);
    }
}

Value number_negate(const NumberFormat *format, Value a)
{
    Value result;
    number_apply(format, ARITHMETIC_SUBTRACT, (Value){0}, a, &result);
    return result;
}

int number_compare(const NumberFormat *format, Value a, Value b)
{
    switch (format->kind) {
    case KIND_WHOLE:
        return (a.whole > b.whole) - (a.whole < b.whole);
    case KIND_REAL:
        return (a.real > b.real) - (a.real < b.real);
    case KIND_WIDE:
    case KIND_IEEE:
        return (a.wide > b.wide) - (a.wide < b.wide);
    case KIND_PRECISE:
        return (a.precise > b.precise) - (a.precise < b.precise);
    default:
        return decimal_compare(a.decimal, b.decimal);
    }
}

int number_sign(const NumberFormat *format, Value a)
{
    return number_compare(format, a, (Value){0});
}

int64_t number_make_whole(const NumberFormat *format, double a)
{
    if (fabs(a) >= 0x1p63)
        return a < 0 ? INT64_MIN : INT64_MAX;
    if (format->kind != KIND_WIDE)
        return (int64_t)a;
    return format->rounds_to_integer ? llround(a) : (int64_t)ieee_floor(a);
}

int64_t number_truncate(const NumberFormat *format, Value a)
{
    switch (format->kind) {
    case KIND_WHOLE:
        return a.whole;
    case KIND_REAL:
        return (int64_t)a.real;
    case KIND_WIDE:
    case KIND_IEEE:
        return number_make_whole(format, a.wide);
    case KIND_PRECISE:
        return precise_to_integer(a.precise);
    default:
        return decimal_truncate(a.decimal);
    }
}

Value number_from_integer(const NumberFormat *format, int64_t integer)
{
    Value result = {0};
    if (format->kind == KIND_WHOLE)
        result.whole = whole_wrap(integer);
    else if (format->kind == KIND_REAL)
        real_make((double)integer, &result.real);
    else if (format->kind == KIND_WIDE)
        result.wide = wide_round((double)integer);
    else if (format->kind == KIND_IEEE)
        result.ieee = (double)integer;
    else if (format->kind == KIND_PRECISE)
        precise_make(integer < 0, decimal_magnitude(integer), 0, &result.precise);
    else if (decimal_fits(&format->decimal, integer))
        result.decimal = decimal_pack(integer, 0);
    else
        decimal_make(&format->decimal, integer < 0, decimal_magnitude(integer), 0, &result.decimal);
    return result;
}

int number_sure_digits(const NumberFormat *format)
{
    if (format->kind == KIND_DECIMAL)
        return format->decimal.digits;
    if (format->kind == KIND_PRECISE)
        return DBL_DIG + 1;
    return format->kind == KIND_IEEE ? DBL_DIG : FLT_DIG;
}

NumberStatus number_from_double(const NumberFormat *format, double a, Value *result)
{
    *result = (Value){0};
    if (format->kind == KIND_REAL)
        return real_make(a, &result->real);
    return (format->kind == KIND_WIDE ? wide_make : ieee_make)(a, &result->wide);
}

static NumberStatus ieee_from_digits(const Digits *digits, double *result)
{
    const double nearest = binary_from_digits(digits);
    return nearest == 0 && digits->count > 0 ? NUMBER_UNDERFLOW : ieee_make(nearest, result);
}

static NumberStatus whole_from_digits(const Digits *digits, int32_t *result)
{
    int32_t magnitude = 0;
    for (int i = 0; i < digits->exponent; i++) {
        magnitude = magnitude * 10 + (digits_at(digits, i) - '0');
        if (magnitude > INT16_MAX)
            return NUMBER_OVERFLOW;
    }
    *result = digits->negative ? -magnitude : magnitude;
    return NUMBER_OK;
}

NumberStatus number_from_digits(const NumberFormat *format, const Digits *digits, Value *result)
{
    *result = (Value){0};
    switch (format->kind) {
    case KIND_WHOLE:
        return whole_from_digits(digits, &result->whole);
    case KIND_REAL:
        return real_from_digits(digits, &result->real);
    case KIND_WIDE:
        return wide_from_digits(digits, &result->wide);
    case KIND_IEEE:
        return ieee_from_digits(digits, &result->ieee);
    case KIND_PRECISE:
        return precise_from_digits(digits, &result->precise);
    default:
        return decimal_from_digits(&format->decimal, digits, &result->decimal);
    }
}

void number_to_digits(const NumberFormat *format, Value a, Digits *digits)
{
    if (number_fits_double(format))
        binary_to_digits(number_to_double(format, a), BINARY_ENOUGH_DIGITS, digits);
    else if (format->kind == KIND_PRECISE)
        precise_to_digits(a.precise, digits);
    else
        decimal_to_digits(format->kind == KIND_WHOLE ? decimal_pack(a.whole, 0) : a.decimal,
                          digits);
}
