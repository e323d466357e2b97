/* Decimal arithmetic against the paper kind, at every precision that a dialect has.
 *
 * DECIMAL_ROUNDS in the environment makes each test that many times longer. */
#include <stdlib.h>

#include "tests/support/check.h"
#include "tests/support/decimal_reference.h"

enum {
    USUAL_CASES = 800,
    SEED = 1983
};

static const DecimalFormat formats[] = {
    {8, DECIMAL_HALF_AWAY, -64, 63, .limit = 100000000},
    {10, DECIMAL_HALF_AWAY, -64, 63, .limit = 10000000000},
    {12, DECIMAL_HALF_AWAY, -64, 63, .limit = 1000000000000},
    {14, DECIMAL_HALF_AWAY, -64, 63, .limit = 100000000000000},
    {9, DECIMAL_CUT, -99, 100, .limit = 1000000000},
};

typedef struct {
    const DecimalFormat *format;
    uint64_t random;
    Decimal carried;                     /* from one case to the next */
    DecimalHints sum, product, quotient; /* likewise, as an instruction's are */
    unsigned seen[NUMBER_DOMAIN + 1];    /* how many results had each status */
} Trial;

/* From `low` to `high`, both included. */
static int pick(Trial *trial, int low, int high)
{
    trial->random = trial->random * 6364136223846793005U + 1442695040888963407U;
    return low + (int)((trial->random >> 33) % (uint64_t)(high - low + 1));
}

/* Runs of nines and zeros, and fives, are where carries and ties happen. */
static int pick_digit(Trial *trial, int habit)
{
    static const int favourites[] = {0, 9, 5, 4};
    if (habit < 2 && pick(trial, 0, 7) > 0)
        return favourites[habit];
    return habit == 2 ? favourites[pick(trial, 0, 3)] : pick(trial, 0, 9);
}

/* A number whose first digit is worth ten to about `power`. It may end in zeros, as results do. */
static Decimal pick_number(Trial *trial, int power)
{
    const DecimalFormat *format = trial->format;
    if (power < format->least_power)
        power = format->least_power;
    if (power >= format->beyond_power)
        power = format->beyond_power - 1;
    const int count = pick(trial, 0, 1) ? format->digits : pick(trial, 1, format->digits);
    const int habit = pick(trial, 0, 4);
    const int first = pick_digit(trial, habit);
    int64_t coefficient = first > 0 ? first : 1;
    for (int i = 1; i < count; i++)
        coefficient = coefficient * 10 + pick_digit(trial, habit);
    return decimal_pack(pick(trial, 0, 1) ? coefficient : -coefficient, power + 1 - count);
}

static Exact exact_of(Decimal a)
{
    return exact_from_integer(decimal_coefficient(a), decimal_exponent(a));
}

typedef struct {
    const char *name;
    Decimal a, b;
    Exact wanted;
    NumberStatus status;
} Question;

/* The result must also be fit to be an operand: no longer than the format, and zero only as 0. */
static void check_answer(const Trial *trial, const Question *question, NumberStatus status,
                         Decimal got)
{
    if (status != question->status || exact_compare(exact_of(got), question->wanted) != 0 ||
        llabs(decimal_coefficient(got)) >= trial->format->limit ||
        (decimal_coefficient(got) == 0 && got != 0))
        test_fail("At %d digits, %lldE%d %s %lldE%d is %s with status %d, not %lldE%d with %d.",
                  trial->format->digits, (long long)decimal_coefficient(question->a),
                  decimal_exponent(question->a), question->name,
                  (long long)decimal_coefficient(question->b), decimal_exponent(question->b),
                  exact_text(question->wanted), question->status,
                  (long long)decimal_coefficient(got), decimal_exponent(got), status);
}

static Question ask(Trial *trial, Decimal a, const char *name, Decimal b, Exact exact)
{
    const NumberStatus status = exact_round(trial->format, &exact);
    trial->seen[status]++;
    return (Question){name, a, b, exact, status};
}

/* Each of these checks the full function, and the run loop's short path if that gives an answer. */

static Decimal check_sum(Trial *trial, Decimal a, int sign, Decimal b)
{
    const Exact term = sign > 0 ? exact_of(b) : exact_negate(exact_of(b));
    const Question question = ask(trial, a, sign > 0 ? "+" : "-", b, exact_add(exact_of(a), term));
    Decimal got = 0;
    if (decimal_try_add(trial->format, a, sign, b, &trial->sum, &got))
        check_answer(trial, &question, NUMBER_OK, got);
    const NumberStatus status =
        decimal_add(trial->format, a, sign > 0 ? b : decimal_negate(b), &got);
    check_answer(trial, &question, status, got);
    return got;
}

static Decimal check_product(Trial *trial, Decimal a, Decimal b)
{
    const Question question = ask(trial, a, "*", b, exact_multiply(exact_of(a), exact_of(b)));
    Decimal got = 0;
    if (decimal_try_multiply(trial->format, a, b, &trial->product, &got))
        check_answer(trial, &question, NUMBER_OK, got);
    const NumberStatus status = decimal_multiply(trial->format, a, b, &got);
    check_answer(trial, &question, status, got);
    return got;
}

static Decimal check_quotient(Trial *trial, Decimal a, Decimal b)
{
    const Question question = b != 0 ? ask(trial, a, "/", b, exact_divide(exact_of(a), exact_of(b)))
                                     : (Question){"/", a, b, exact_largest(trial->format, a < 0),
                                                  a == 0 ? NUMBER_INDEFINITE : NUMBER_DIVIDE_ZERO};
    Decimal got = 0;
    if (decimal_try_divide(trial->format, a, b, &trial->quotient, &got))
        check_answer(trial, &question, NUMBER_OK, got);
    const NumberStatus status = decimal_divide(trial->format, a, b, &got);
    check_answer(trial, &question, status, got);
    return got;
}

static void check_order(const Trial *trial, Decimal a, Decimal b)
{
    const int wanted = exact_compare(exact_of(a), exact_of(b));
    const int64_t order = decimal_order(trial->format, a, b);
    if (decimal_compare(a, b) != wanted || (order > 0) - (order < 0) != wanted)
        test_fail("%s and %s are not in the order %d.", exact_text(exact_of(a)),
                  exact_text(exact_of(b)), wanted);
}

static void check_conversions(Trial *trial, Decimal a)
{
    const Question floor = ask(trial, a, "floor", 0, exact_floor(exact_of(a)));
    check_answer(trial, &floor, NUMBER_OK, decimal_floor(a));

    Exact whole = exact_truncate(exact_of(a));
    if (whole.count + whole.exponent > DECIMAL_WORD_DIGITS)
        whole = exact_from_integer(a < 0 ? -INT64_MAX : INT64_MAX, 0);
    assert_int_equal(exact_compare(exact_from_integer(decimal_truncate(a), 0), whole), 0);

    Digits digits;
    decimal_to_digits(a, &digits);
    assert_int_equal(exact_compare(exact_from_digits(&digits), exact_of(a)), 0);
    assert_int_equal(digits.count, exact_of(a).count);
}

static void check_everything(Trial *trial, Decimal a, Decimal b)
{
    check_conversions(trial, a);
    check_order(trial, a, b);
    check_order(trial, check_sum(trial, a, 1, b), a);
    check_order(trial, check_sum(trial, a, -1, b), 0);
    check_product(trial, a, b);
    check_quotient(trial, a, b);
}

/* `reaches_ends` is whether the cases must include overflows and underflows. */
static void in_every_format(void (*one_case)(Trial *trial), bool reaches_ends)
{
    const char *rounds = getenv("DECIMAL_ROUNDS");
    const long cases = USUAL_CASES * (rounds != NULL ? strtol(rounds, NULL, 10) : 1);
    for (size_t i = 0; i < LENGTH_OF(formats); i++) {
        Trial trial = {.format = &formats[i], .random = SEED + i};
        for (long n = 0; n < cases; n++)
            one_case(&trial);
        assert_true(trial.seen[NUMBER_OK] > 0);
        assert_true(!reaches_ends || trial.seen[NUMBER_OVERFLOW] > 0);
        assert_true(!reaches_ends || trial.seen[NUMBER_UNDERFLOW] > 0);
    }
}

/* The cases. Each takes its random numbers in separate statements, so that their order is fixed. */

static void near_in_size(Trial *trial)
{
    const int power = pick(trial, -12, 20);
    const Decimal a = pick_number(trial, power);
    check_everything(trial, a, pick_number(trial, power + pick(trial, -20, 20)));
}

static Decimal pick_whole(Trial *trial)
{
    return decimal_pack(decimal_coefficient(pick_number(trial, 0)), 0);
}

static void whole(Trial *trial)
{
    const Decimal a = pick_whole(trial);
    const Decimal b = pick_whole(trial);
    check_everything(trial, a, b);
    check_quotient(trial, check_product(trial, a, b), b);
}

static Decimal pick_any(Trial *trial)
{
    const int power = pick(trial, trial->format->least_power - 5, trial->format->beyond_power + 5);
    return pick(trial, 0, 20) == 0 ? 0 : pick_number(trial, power);
}

static void anywhere(Trial *trial)
{
    const Decimal a = pick_any(trial);
    check_everything(trial, a, pick_any(trial));
}

static int pick_end(Trial *trial)
{
    return pick(trial, 0, 1) ? trial->format->beyond_power : trial->format->least_power;
}

static void cancelling(Trial *trial)
{
    const int power = pick(trial, 0, 3) == 0 ? pick_end(trial) : pick(trial, -50, 50);
    const Decimal a = pick_number(trial, power);
    const Decimal nudge = pick_number(trial, power - pick(trial, 1, trial->format->digits + 2));
    check_everything(trial, a, check_sum(trial, a, 1, nudge));
    assert_int_equal(check_sum(trial, a, -1, a), 0);
}

/* All nines, or a power of ten, with something about half of its last place. */
static void carrying(Trial *trial)
{
    const DecimalFormat *format = trial->format;
    const int exponent = pick(trial, 0, 1) ? -pick(trial, 0, 3) : pick(trial, -48, 48);
    const Decimal a =
        decimal_pack(pick(trial, 0, 1) ? format->limit - 1 : format->limit / 10, exponent);
    const Decimal b = pick(trial, 0, 1) ? decimal_pack(5, exponent - pick(trial, 1, 2))
                                        : pick_number(trial, exponent - pick(trial, 0, 3));
    check_everything(trial, a, b);
    check_everything(trial, b, decimal_negate(a));
}

static void at_the_ends(Trial *trial)
{
    const int end = pick_end(trial);
    const Decimal a = pick_number(trial, end + pick(trial, -2, 2));
    check_everything(trial, a, pick_number(trial, end + pick(trial, -16, 16)));
    check_everything(trial, a, pick_number(trial, pick(trial, -2, 2)));
    const int part = end * pick(trial, 0, 100) / 100;
    const Decimal b = pick_number(trial, part);
    check_product(trial, b, pick_number(trial, end - part - pick(trial, 0, 2)));
    check_quotient(trial, b, pick_number(trial, part - end + pick(trial, -1, 1)));
}

static void chained(Trial *trial)
{
    const Decimal a = trial->carried;
    const Decimal b = pick_number(trial, pick(trial, -6, 6));
    const Decimal results[] = {check_sum(trial, a, 1, b), check_sum(trial, b, -1, a),
                               check_product(trial, a, b), check_quotient(trial, a, b)};
    trial->carried = results[pick(trial, 0, 3)];
    check_everything(trial, trial->carried, a);
}

static void written_out(Trial *trial)
{
    Digits digits = {.negative = pick(trial, 0, 1)};
    digits.count = pick(trial, 1, 36);
    digits.exponent = pick(trial, 0, 1) ? pick_end(trial) : 0;
    digits.exponent += pick(trial, -3, 3);
    const int habit = pick(trial, 0, 4);
    uint64_t magnitude = 0;
    for (int i = 0; i < digits.count; i++) {
        const int digit = pick_digit(trial, habit);
        digits.digit[i] = (char)('0' + digit + (digit == 0 && (i == 0 || i == digits.count - 1)));
        magnitude = magnitude * 10 + (unsigned)(digits.digit[i] - '0');
    }
    const Question question = ask(trial, 0, "from digits", 0, exact_from_digits(&digits));
    Decimal got = 0;
    NumberStatus status = decimal_from_digits(trial->format, &digits, &got);
    check_answer(trial, &question, status, got);
    if (digits.count > DECIMAL_WORD_DIGITS + 1)
        return;
    status = decimal_make(trial->format, digits.negative, magnitude, digits.exponent - digits.count,
                          &got);
    check_answer(trial, &question, status, got);
}

static void the_reference_agrees_with_sums_done_by_hand(void **state)
{
    (void)state;
    const Exact two = exact_from_integer(2, 0);
    Exact rounded = exact_divide(two, exact_from_integer(-3, 0));
    Exact cut = rounded;
    exact_round(&formats[0], &rounded);
    exact_round(&formats[4], &cut);
    assert_string_equal(exact_text(rounded), "-66666667E-8");
    assert_string_equal(exact_text(cut), "-666666666E-9");
    assert_string_equal(exact_text(exact_add(exact_from_integer(-1, -3), two)), "1999E-3");
    assert_string_equal(exact_text(exact_multiply(exact_from_integer(995, -1), two)), "199E0");
    assert_string_equal(exact_text(exact_floor(exact_from_integer(-995, -1))), "-1E2");
}

static void every_reciprocal_is_as_described(void **state)
{
    (void)state;
    for (int places = 1; places <= DECIMAL_WORD_DIGITS; places++) {
        const PowerOfTen *power = &powers_of_ten[places];
        assert_int_equal(power->value >> power->shift, 1);
        assert_int_equal(
            power->reciprocal,
            product_over(UINT64_C(1) << 63, UINT64_C(2) << power->shift, power->value) + 1);
    }
}

static void numbers_near_in_size(void **state)
{
    (void)state;
    in_every_format(near_in_size, false);
}

static void whole_numbers(void **state)
{
    (void)state;
    in_every_format(whole, false);
}

static void numbers_of_any_size_and_zero(void **state)
{
    (void)state;
    in_every_format(anywhere, true);
}

static void cancellation(void **state)
{
    (void)state;
    in_every_format(cancelling, true);
}

static void carries_and_ties(void **state)
{
    (void)state;
    in_every_format(carrying, false);
}

static void overflow_and_underflow(void **state)
{
    (void)state;
    in_every_format(at_the_ends, true);
}

static void results_as_operands(void **state)
{
    (void)state;
    in_every_format(chained, false);
}

static void long_constants(void **state)
{
    (void)state;
    in_every_format(written_out, true);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(the_reference_agrees_with_sums_done_by_hand),
        TEST(every_reciprocal_is_as_described),
        TEST(numbers_near_in_size),
        TEST(whole_numbers),
        TEST(numbers_of_any_size_and_zero),
        TEST(cancellation),
        TEST(carries_and_ties),
        TEST(overflow_and_underflow),
        TEST(results_as_operands),
        TEST(long_constants),
    };
    return RUN_TESTS(tests, argc, argv);
}
