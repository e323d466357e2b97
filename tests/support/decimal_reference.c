#include "tests/support/decimal_reference.h"

#include <string.h>

#include "tests/support/check.h"

enum {
    QUOTIENT_PLACES = 2 * DECIMAL_MAX_DIGITS + 2
};

static int digit_at(const Exact *a, int power)
{
    const int index = power - a->exponent;
    return index >= 0 && index < a->count ? a->digit[index] : 0;
}

/* The power of ten just above the number. */
static int top_of(const Exact *a)
{
    return a->exponent + a->count;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int most(int a, int b)
{
    return a > b ? a : b;
}

/* Only the digits from ten to `power` upwards, with no zeros at the ends. */
static Exact cut_below(Exact a, int power)
{
    while (a.count > 0 && a.digit[a.count - 1] == 0)
        a.count--;
    int dropped = 0;
    while (dropped < a.count && (a.exponent + dropped < power || a.digit[dropped] == 0))
        dropped++;
    if (dropped == a.count)
        return (Exact){0};
    a.count -= dropped;
    a.exponent += dropped;
    memmove(a.digit, a.digit + dropped, (size_t)a.count);
    return a;
}

static Exact tidy(Exact a)
{
    return cut_below(a, a.exponent);
}

static int compare_sizes(const Exact *a, const Exact *b)
{
    for (int power = most(top_of(a), top_of(b)); power >= least(a->exponent, b->exponent);
         power--) {
        if (digit_at(a, power) != digit_at(b, power))
            return digit_at(a, power) < digit_at(b, power) ? -1 : 1;
    }
    return 0;
}

Exact exact_from_integer(int64_t coefficient, int exponent)
{
    Exact a = {.negative = coefficient < 0, .exponent = exponent};
    for (; coefficient != 0; coefficient /= 10)
        a.digit[a.count++] = (uint8_t)(a.negative ? -(coefficient % 10) : coefficient % 10);
    return tidy(a);
}

Exact exact_from_digits(const Digits *digits)
{
    Exact a = {digits->negative, digits->count, digits->exponent - digits->count, {0}};
    for (int i = 0; i < a.count; i++)
        a.digit[i] = (uint8_t)(digits->digit[a.count - 1 - i] - '0');
    return tidy(a);
}

Exact exact_negate(Exact a)
{
    a.negative = !a.negative;
    return tidy(a);
}

Exact exact_add(Exact a, Exact b)
{
    const bool is_a_larger = compare_sizes(&a, &b) >= 0;
    const Exact *large = is_a_larger ? &a : &b;
    const Exact *small = is_a_larger ? &b : &a;
    const int sign = a.negative == b.negative ? 1 : -1;
    Exact sum = {.negative = large->negative, .exponent = least(a.exponent, b.exponent)};
    int carry = 0;
    for (int power = sum.exponent; power <= top_of(large); power++) {
        const int column = digit_at(large, power) + sign * digit_at(small, power) + carry + 10;
        assert_true(sum.count < EXACT_DIGITS);
        sum.digit[sum.count++] = (uint8_t)(column % 10);
        carry = column / 10 - 1;
    }
    return tidy(sum);
}

Exact exact_multiply(Exact a, Exact b)
{
    Exact product = {a.negative != b.negative, a.count + b.count, a.exponent + b.exponent, {0}};
    for (int i = 0; i < a.count; i++) {
        int carry = 0;
        for (int j = 0; j < b.count; j++) {
            const int column = product.digit[i + j] + a.digit[i] * b.digit[j] + carry;
            product.digit[i + j] = (uint8_t)(column % 10);
            carry = column / 10;
        }
        product.digit[i + b.count] = (uint8_t)carry;
    }
    return tidy(product);
}

Exact exact_divide(Exact a, Exact b)
{
    Exact quotient = {a.negative != b.negative,
                      a.count + QUOTIENT_PLACES,
                      a.exponent - b.exponent - QUOTIENT_PLACES,
                      {0}};
    a.negative = false;
    b.negative = true;
    a.exponent = QUOTIENT_PLACES;
    for (b.exponent = quotient.count - 1; b.exponent >= 0; b.exponent--) {
        for (; compare_sizes(&a, &b) >= 0; a = exact_add(a, b))
            quotient.digit[b.exponent]++;
    }
    return tidy(quotient);
}

Exact exact_truncate(Exact a)
{
    return cut_below(a, 0);
}

Exact exact_floor(Exact a)
{
    const Exact whole = exact_truncate(a);
    return exact_compare(whole, a) > 0 ? exact_add(whole, exact_from_integer(-1, 0)) : whole;
}

int exact_compare(Exact a, Exact b)
{
    if (a.negative != b.negative)
        return a.negative ? -1 : 1;
    return a.negative ? compare_sizes(&b, &a) : compare_sizes(&a, &b);
}

Exact exact_largest(const DecimalFormat *format, bool negative)
{
    Exact a = {negative, format->digits, format->beyond_power - format->digits, {0}};
    memset(a.digit, 9, (size_t)a.count);
    return a;
}

NumberStatus exact_round(const DecimalFormat *format, Exact *a)
{
    if (a->count == 0)
        return NUMBER_OK;
    const int last = top_of(a) - format->digits;
    const bool goes_up = format->rounding == DECIMAL_HALF_AWAY && digit_at(a, last - 1) >= 5;
    *a = cut_below(*a, last);
    if (goes_up)
        *a = exact_add(*a, exact_from_integer(a->negative ? -1 : 1, last));

    const Exact smallest = exact_from_integer(1, format->least_power);
    const Exact largest = exact_largest(format, a->negative);
    if (compare_sizes(a, &smallest) < 0) {
        *a = (Exact){0};
        return NUMBER_UNDERFLOW;
    }
    if (compare_sizes(a, &largest) > 0) {
        *a = largest;
        return NUMBER_OVERFLOW;
    }
    return NUMBER_OK;
}

const char *exact_text(Exact a)
{
    char digits[EXACT_DIGITS + 1] = "0";
    for (int i = 0; i < a.count; i++)
        digits[i] = (char)('0' + a.digit[a.count - 1 - i]);
    return test_format("%s%sE%d", a.negative ? "-" : "", digits, a.exponent);
}
