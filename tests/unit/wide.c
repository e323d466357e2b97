/* Wide numbers, against arithmetic that is done exactly in integers. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "interp/runtime/random.h"
#include "interp/text/scanner.h"
#include "interp/vm/number_kinds.h"
#include "tests/support/check.h"

/* It holds a fraction of 24 bits that has been moved up by SHIFT_MAX, and a sum of two. */
typedef int64_t Exact;

enum {
    SHIFT_MAX = 38
};

static const NumberFormat format = {KIND_WIDE};

/* `exact` times two to the `power`, to 24 bits. Infinite if it is too large. */
static double rounded(Exact exact, int power)
{
    Exact size = exact < 0 ? -exact : exact;
    for (; size >= 1 << 25; power++)
        size >>= 1;
    if (size >= 1 << 24) {
        size = (size + 1) >> 1;
        power++;
    }
    const double result = ldexp((double)size, power);
    if (result >= 0x1p127)
        return INFINITY;
    return result < 0x1p-128 ? 0 : copysign(result, (double)exact);
}

typedef struct {
    Exact fraction;
    int power;
} Operand;

/* Short fractions make ties common. */
static Operand draw(uint64_t *seed, int near_power)
{
    const uint64_t bits = random_next(seed);
    const int64_t fraction = (int64_t)((bits & 0x7FFFFF) | 0x800000) & -(1 << (bits >> 24) % 24);
    int power = near_power + (int)((bits >> 32) % (2 * SHIFT_MAX + 1)) - SHIFT_MAX;
    power = power < -151 ? -151 : power;
    return (Operand){bits >> 63 ? -fraction : fraction, power > 103 ? 103 : power};
}

static double expected(Arithmetic operation, Operand a, Operand b)
{
    if (operation == ARITHMETIC_MULTIPLY)
        return rounded(a.fraction * b.fraction, a.power + b.power);
    if (operation == ARITHMETIC_DIVIDE)
        return rounded(a.fraction * ((Exact)1 << SHIFT_MAX) / b.fraction,
                       a.power - b.power - SHIFT_MAX);
    const int power = a.power < b.power ? a.power : b.power;
    const Exact left = a.fraction * ((Exact)1 << (a.power - power));
    const Exact right = b.fraction * ((Exact)1 << (b.power - power));
    return rounded(operation == ARITHMETIC_ADD ? left + right : left - right, power);
}

static bool apply_in_line(Arithmetic operation, double a, double b, double *result)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return wide_ADD(NULL, NULL, a, b, result);
    case ARITHMETIC_SUBTRACT:
        return wide_SUBTRACT(NULL, NULL, a, b, result);
    case ARITHMETIC_MULTIPLY:
        return wide_MULTIPLY(NULL, NULL, a, b, result);
    default:
        return wide_DIVIDE(NULL, NULL, a, b, result);
    }
}

static void both_paths_round_every_result_exactly(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 400000; i++) {
        const Arithmetic operation = (Arithmetic)(i % 4);
        const Operand a = draw(&seed, (int)(random_next(&seed) % 255) - 151);
        const Operand b = draw(&seed, i % 4 < 2 ? a.power : (int)(random_next(&seed) % 255) - 151);
        const Value x = {.wide = ldexp((double)a.fraction, a.power)};
        const Value y = {.wide = ldexp((double)b.fraction, b.power)};
        const double wanted = expected(operation, a, b);
        Value slow;
        double quick = wanted;
        if (number_apply(&format, operation, x, y, &slow) == NUMBER_OVERFLOW)
            slow.wide = INFINITY;
        apply_in_line(operation, x.wide, y.wide, &quick);
        if (slow.wide != wanted || quick != wanted)
            test_fail("%a %c %a is %a, not %a or %a", x.wide, "+-*/"[operation], y.wide, wanted,
                      slow.wide, quick);
    }
}

static double constant(const char *text)
{
    Scanner scanner = {text, 0, &(ScanRules){0}};
    Value value;
    return scan_number(&scanner, &format, "-", &value) == FAULT_NONE ? value.wide : INFINITY;
}

static void constants_round_once(void **state)
{
    (void)state;
    assert_true(constant("16777217") == 16777218);
    assert_true(constant("-16777217") == -16777218);
    assert_true(constant("16777216.99999999999999999999") == 16777216);
    assert_true(constant("16777217.00000000000000000001") == 16777218);
    assert_true(constant("1.000000059604644775390625") == 1 + 0x1p-23);
    assert_true(constant("1.000000059604644775390624") == 1);
    assert_true(constant("1.7014117E38") == WIDE_LARGEST);
    assert_true(constant("1.7014118E38") == INFINITY);
    assert_true(constant("1E9999") == INFINITY);
    assert_true(constant("2.9387359E-39") == WIDE_MIN);
    assert_true(constant("2.938735E-39") == 0);
}

static void digits_give_the_double_that_strtod_gives(void **state)
{
    (void)state;
    uint64_t seed = 1976;
    for (int i = 0; i < 100000; i++) {
        const uint64_t whole = random_next(&seed) >> (4 + random_next(&seed) % 60);
        const int scale = (int)(random_next(&seed) % 41) - 20;
        char text[64];
        snprintf(text, sizeof text, "%s%" PRIu64 "e%d", i % 2 ? "-" : "", whole, scale);
        Digits digits;
        digits_from_integer(i % 2, whole, scale, &digits);
        if (binary_from_digits(&digits) != strtod(text, NULL))
            test_fail("%s is not %a", text, binary_from_digits(&digits));
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(both_paths_round_every_result_exactly),
        TEST(constants_round_once),
        TEST(digits_give_the_double_that_strtod_gives),
    };
    return RUN_TESTS(tests, argc, argv);
}
