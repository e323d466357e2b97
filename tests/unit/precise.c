/* Precise numbers, against OpenSSL's big integers. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include <openssl/bn.h>

#include "interp/runtime/random.h"
#include "interp/text/scanner.h"
#include "tests/support/check.h"

enum {
    ROUNDS = 20000,
    SCALE = 200, /* every precise number times two to this is whole */
    STORED_BITS = PRECISE_BITS - 1
};

static BN_CTX *pool;

static BIGNUM *big(uint64_t magnitude, bool negative, int shift)
{
    char text[32];
    BIGNUM *number = BN_CTX_get(pool);
    snprintf(text, sizeof text, "%s%" PRIu64, negative ? "-" : "", magnitude);
    BN_dec2bn(&number, text);
    BN_lshift(number, number, shift);
    return number;
}

static BIGNUM *scaled(Precise a)
{
    const uint64_t size = (uint64_t)(a < 0 ? -a : a);
    const uint64_t first_bit = UINT64_C(1) << STORED_BITS;
    return big(a != 0 ? size % first_bit + first_bit : 0, a < 0,
               (int)(size / first_bit) - PRECISE_BIAS - PRECISE_BITS + SCALE);
}

static Precise nearest(BIGNUM *dividend, const BIGNUM *divisor)
{
    enum {
        ROOM = 600
    };
    const int64_t sign = BN_is_negative(dividend) != BN_is_negative(divisor) ? -1 : 1;
    BN_lshift(dividend, dividend, ROOM);
    BN_div(dividend, NULL, dividend, divisor, pool);
    const int bits = BN_num_bits(dividend);
    if (bits == 0)
        return 0;
    uint64_t first_bits = 0;
    for (int i = 2; i <= PRECISE_BITS + 1; i++)
        first_bits = first_bits * 2 + (uint64_t)BN_is_bit_set(dividend, bits - i);
    const uint64_t fraction = (first_bits + 1) / 2;
    const int exponent = bits - ROOM + PRECISE_BIAS + (int)(fraction >> STORED_BITS);
    if (exponent < 1 || exponent > UINT8_MAX)
        return exponent < 1 ? 0 : sign * PRECISE_LARGEST;
    const uint64_t first_bit = UINT64_C(1) << STORED_BITS;
    return sign * (int64_t)((uint64_t)exponent * first_bit + fraction % first_bit);
}

static Precise expected(Arithmetic operation, Precise a, Precise b)
{
    BIGNUM *left = scaled(a);
    if (operation == ARITHMETIC_DIVIDE)
        return nearest(left, scaled(b));
    if (operation == ARITHMETIC_MULTIPLY) {
        BN_mul(left, left, scaled(b), pool);
        return nearest(left, big(1, false, 2 * SCALE));
    }
    (operation == ARITHMETIC_ADD ? BN_add : BN_sub)(left, left, scaled(b));
    return nearest(left, big(1, false, SCALE));
}

/* Fractions that end in a run of zeros or ones make ties and carries common. */
static Precise draw(uint64_t *seed, int near_exponent)
{
    const uint64_t choices = random_next(seed);
    const uint64_t run = (UINT64_C(1) << choices % PRECISE_BITS) - 1;
    uint64_t fraction = random_next(seed) >> (64 - STORED_BITS);
    fraction = (choices >> 62) & 1 ? fraction | run : fraction & ~run;
    int exponent = near_exponent + (int)((choices >> 32) % 141) - 70;
    exponent = exponent < 1 ? 1 : exponent > UINT8_MAX ? UINT8_MAX : exponent;
    const Precise size = (Precise)((uint64_t)exponent << STORED_BITS | fraction);
    return choices >> 63 ? -size : size;
}

static void arithmetic_is_rounded_once(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < ROUNDS * 4; i++) {
        const Arithmetic operation = (Arithmetic)(i % 4);
        const int exponent = (int)(random_next(&seed) % 256);
        const Value a = {.precise = i % 101 == 0 ? 0 : draw(&seed, exponent)};
        const Value b = {.precise =
                             i % 7 == 0 && a.precise > 0 ? a.precise ^ 1 : draw(&seed, exponent)};
        Value result;
        BN_CTX_start(pool);
        number_apply(&precise_format, operation, a, b, &result);
        assert_int_equal(result.precise, expected(operation, a.precise, b.precise));
        BN_CTX_end(pool);
    }
}

static Precise expected_of_digits(const Digits *digits)
{
    char text[DIGITS_MAX + 2];
    snprintf(text, sizeof text, "%s%.*s", digits->negative ? "-" : "", digits->count,
             digits->digit);
    BIGNUM *whole = BN_CTX_get(pool);
    BIGNUM *divisor = big(1, false, 0);
    BN_dec2bn(&whole, text);
    const int power = digits->exponent - digits->count;
    for (int i = 0; i < (power < 0 ? -power : power); i++)
        BN_mul_word(power < 0 ? divisor : whole, 10);
    return nearest(whole, divisor);
}

static void digits_give_the_nearest_number(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < ROUNDS; i++) {
        const Precise a = draw(&seed, (int)(random_next(&seed) % 256));
        Digits digits;
        Precise back;
        precise_to_digits(a, &digits);
        precise_from_digits(&digits, &back);
        assert_int_equal(back, a);

        digits_round(&digits, 1 + i % 24);
        digits.exponent += i % 3 - 1;
        precise_from_digits(&digits, &back);
        BN_CTX_start(pool);
        assert_int_equal(back, expected_of_digits(&digits));
        BN_CTX_end(pool);
    }
}

static Precise read_precise(const char *text)
{
    static const ScanRules rules = {0};
    Value value;
    assert_int_equal(scan_number(&(Scanner){text, 0, &rules}, &precise_format, "-", &value),
                     FAULT_NONE);
    return value.precise;
}

static void sixteen_digits_come_back(void **state)
{
    (void)state;
    Digits digits;
    precise_to_digits(read_precise("9.95"), &digits);
    digits_round(&digits, 16);
    assert_int_equal(digits.count, 3);
    assert_memory_equal(digits.digit, "995", 3);

    /* Two to the 56th, and one more, is a tie. */
    assert_int_equal(precise_to_integer(read_precise("72057594037927937")), 72057594037927938);
    assert_int_equal(precise_to_integer(read_precise("72057594037927936.99")), 72057594037927936);
}

static void whole_numbers_are_found_below(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"0", "0"},
        {"1E-30", "0"},
        {"-1E-30", "-1"},
        {"-2", "-2"},
        {"-2.5", "-3"},
        {"1E30", "1E30"},
        {"9007199254740993.5", "9007199254740993"},
    };
    for (size_t i = 0; i < LENGTH_OF(pairs); i++)
        assert_int_equal(precise_floor(read_precise(pairs[i][0])), read_precise(pairs[i][1]));
}

static void a_double_keeps_the_side_of_a_tie(void **state)
{
    (void)state;
    assert_true(precise_to_double(read_precise("2.49999999999999995")) < 2.5);
    assert_true(precise_to_double(read_precise("-2.50000000000000006")) < -2.5);
    const double doubles[] = {0, -1.5, 0x1p-128, 0x1.fffffffffffffp126, M_PI};
    for (size_t i = 0; i < LENGTH_OF(doubles); i++) {
        Precise a;
        assert_int_equal(precise_from_double(doubles[i], &a), NUMBER_OK);
        assert_true(precise_to_double(a) == doubles[i]);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(arithmetic_is_rounded_once),       TEST(digits_give_the_nearest_number),
        TEST(sixteen_digits_come_back),         TEST(whole_numbers_are_found_below),
        TEST(a_double_keeps_the_side_of_a_tie),
    };
    pool = BN_CTX_new();
    const int failures = RUN_TESTS(tests, argc, argv);
    BN_CTX_free(pool);
    return failures;
}
