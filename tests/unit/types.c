/* Integers and precise numbers, in a small dialect that has nothing else of its own. */
#include <string.h>

#include "interp/compile/common_rows.h"
#include "interp/dialects/dialect.h"
#include "tests/support/driver.h"

static bool scan_name(Scanner *scanner, Name *name)
{
    if (!syntax_short_name(scanner, 0, name))
        return false;
    if (scan_peek(scanner) == '%' || scan_peek(scanner) == '#')
        name->text[1] = scan_take(scanner);
    return true;
}

/* A constant's type is the sign that follows it. */
static bool take_constant(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Value value;
    if (scan_number(&ahead, &precise_format, "", &value) != FAULT_NONE)
        return false;
    const NumberType type = scan_char(&ahead, '%')   ? TYPE_INTEGER
                            : scan_char(&ahead, '#') ? TYPE_PRECISE
                                                     : TYPE_USUAL;
    compiler->scan = ahead;
    type_convert(compiler->machine, TYPE_PRECISE, type, &value);
    push_constant(compiler, type, value);
    return true;
}

static Step say(Machine *machine, const Instruction *instruction)
{
    const NumberFormat *format = type_format(machine, (NumberType)instruction->b);
    TRY(print_ready(runtime_of(machine)));
    Digits digits;
    number_to_digits(format, REGISTER(a), &digits);
    digits_round(&digits, number_sure_digits(format));
    char text[64];
    char *end = digits_write(&digits, 0, digits.count > 0 ? digits.exponent : 1, text);
    if (digits.count > digits.exponent)
        *end++ = '.';
    end = digits_write(&digits, digits.exponent, digits.count, end);
    print_formatted(runtime_of(machine), "%s%.*s ", digits.negative ? "-" : "", (int)(end - text),
                    text);
    return STEP_NEXT;
}

static void compile_say(Compiler *compiler)
{
    do {
        compile_expression(compiler);
        const NumberType type = top_type(compiler);
        emit_native(compiler, NATIVE(say), pop_as(compiler, type), (int32_t)type, 0);
    } while (accept_char(compiler, ','));
}

static void announce(Machine *machine, Ending ending)
{
    if (ending == ENDING_ERROR)
        print_words(runtime_of(machine), failure_name(machine));
}

static void prompt(Machine *machine, Ending ending)
{
    (void)machine;
    (void)ending;
}

static const Keyword keywords[] = {
    {"DEF", compile_def, ANYWHERE}, {"FOR", compile_for, ANYWHERE}, STATEMENT_NEXT(ANYWHERE),
    {"RUN", compile_run, COMMAND},  {"SAY", compile_say, ANYWHERE}, {NULL},
};

static const Builtin builtins[] = {
    {"INT", "N", NULL, OP_FLOOR, .for_precise = types_precise_floor},
    {"SGN", "I", maths_sign, .type = TYPE_INTEGER},
    FUNCTION_SQUARE_ROOT("SQR"),
    {NULL},
};

static const Operator operators[] = {
    {"-", PREFIX_MINUS, 5},
    {"\\", INFIX_NATIVE, 4, .native = types_divide, .type = TYPE_INTEGER},
    {"|", INFIX_NATIVE, 4, .native = types_remainder, .needs_integers = true},
    {":", INFIX_ARITHMETIC, 4, .variant = ARITHMETIC_DIVIDE, .for_integers = types_divide},
    OPERATORS_ARITHMETIC(3, 4),
    OPERATORS_RELATIONS(2),
    {NULL},
};

static const ErrorKind errors[] = {{"OTHER"}, {"OVERFLOW"}, {"ZERO"}, {"LOOP"}, {"TYPE"}};
static const FaultRule faults[FAULT_COUNT] = {[FAULT_OVERFLOW] = {1},
                                              [FAULT_DIVIDE_ZERO] = {2},
                                              [FAULT_LOOP_OVERFLOW] = {3},
                                              [FAULT_LOOP_PRECISE] = {4},
                                              [FAULT_INTEGER_EXPECTED] = {4}};

static void free_basic(void *basic)
{
    basic_free(basic);
}

static Driver *new_driver(NumberFormat format, bool integers_wrap)
{
    Dialect *dialect = test_memory(sizeof *dialect);
    const Dialect typed = {
        .name = "typed",
        .machine = {.number = format,
                    .arrays = {.most_rank = 3, .implied_bound = 3},
                    .errors = {errors, LENGTH_OF(errors), faults},
                    .true_is_negative = true,
                    .integers_wrap = integers_wrap},
        .syntax = {.keywords = keywords,
                   .builtins = builtins,
                   .operators = operators,
                   .has_functions = true,
                   .has_bare_functions = true,
                   .scan_name = scan_name,
                   .operand = take_constant,
                   .unnamed = compile_let},
        .shell = {.entry = {.lowest = 1, .highest = 99, .longest = 100},
                  .announce = announce,
                  .prompt = prompt},
    };
    memcpy(dialect, &typed, sizeof typed);
    Driver *driver = test_memory(sizeof *driver);
    driver->basic = basic_new(dialect, &(BasicOptions){.work_area = 1 << 20});
    assert_non_null(driver->basic);
    test_defer(free_basic, driver->basic);
    driver->budget = 100;
    driver_settle(driver);
    return driver;
}

static Driver *new_rounding(void)
{
    return new_driver((NumberFormat){KIND_WIDE, .rounds_to_integer = true}, false);
}

#define assert_says(driver, typed, said) assert_string_equal(driver_type(driver, typed), said)

static void integers_are_made_by_the_dialects_rule(void **state)
{
    (void)state;
    const char *typed = "X=2.5\nY#=-2.5#\nA%=X\nB%=-X\nC%=Y#\nD%=-2.4\nA(3)=7\n"
                        "SAY A%,B%,C%,D%,A(X),A(X*1#)";
    assert_says(new_rounding(), typed, "3 -3 -3 -2 7 7 ");
    assert_says(new_driver((NumberFormat){KIND_WIDE}, false), typed, "2 -3 -3 -3 0 0 ");
    assert_says(new_driver((NumberFormat){KIND_IEEE}, true), typed, "2 -2 -2 -2 0 0 ");
}

static void integers_overflow_into_the_usual_type(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver, "A%=32767\nSAY A%+A%,A%*10%,A%/2%,-A%-2%", "65534 327670 16383.5 -32769 ");
    assert_says(driver, "B%=A%*3%-A%*2%\nSAY B%", "32767 ");
}

static void what_does_not_fit_is_not_stored(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver, "A%=32767\nB%=-A%-1%\nSAY B%", "-32768 ");
    assert_says(driver, "A%=A%+1%", "OVERFLOW");
    assert_says(driver, "A%=32767.5", "OVERFLOW");
    assert_says(driver, "A%(1)=-B%", "OVERFLOW");
    assert_says(driver, "SAY SGN(4E4)", "OVERFLOW");
    assert_says(driver, "SAY A%,A%(1)", "32767 0 ");
}

static void integers_may_wrap(void **state)
{
    (void)state;
    Driver *driver = new_driver((NumberFormat){KIND_IEEE}, true);
    assert_says(driver, "A%=32767\nSAY A%+1%,A%*A%,-(A%+1%),A%+1,32767%+2%",
                "-32768 1 -32768 32768 -32767 ");
    assert_says(driver, "SAY A%:2%,A%:2,-A%:2%,A%/2%", "16383 16383.5 -16383 16383.5 ");
}

static void integers_divide(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver, "A%=-7\nX=6.6\nSAY A%\\2%,A%|2%,X\\-2,7%|A%", "-3 -1 -3 0 ");
    assert_says(driver, "SAY 4E4\\2", "OVERFLOW");
    assert_says(driver, "SAY A%|0%", "ZERO");
    assert_says(driver, "SAY A%|X", "TYPE");
}

static void precise_numbers_spread_through_an_expression(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver, "A#=1\nB=3\nC#(1,2,3)=A#/B\nSAY C#(1,2,3),-A#/B+1%,1/B,INT(-A#/B)",
                ".3333333333333333 .6666666666666667 .333333 -1 ");
    assert_says(driver, "B=A#/B\nSAY B*1#,B=A#/3,B>A#/3,SQR(A#+A#)",
                ".3333333432674408 0 -1 1.41421 ");
    assert_says(driver, "SAY 1E38#*A#*10", "OVERFLOW");
    assert_says(driver, "SAY A#/0", "ZERO");
}

static void arguments_take_their_parameters_types(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver,
                "1 SAY 1#/3+FNA#(1,2.5#,1#/4),FNB%(2.6),FNC\n2 DEF FNA#(X#,Y%,Z)=X#/Y%+Z\n"
                "3 DEF FNB%(N%)=N%*1.5\n4 DEF FNC=1#/3\nRUN",
                ".9166666666666667 5 .333333 ");
}

static void a_loop_may_count_with_an_integer(void **state)
{
    (void)state;
    Driver *driver = new_rounding();
    assert_says(driver, "1 FOR I%=.6 TO 4.5# STEP 1.5\n2 SAY I%\n3 NEXT I%\nRUN", "1 3 5 ");
    assert_says(driver, "1 FOR I%=32766 TO 32767\nRUN", "32766 32767 LOOP");
    assert_says(driver, "1 FOR I=32767 TO 32767\n3 NEXT I\n4 SAY I\nRUN", "0 32768 ");
    assert_says(driver, "FOR I#=1 TO 2", "TYPE");
}

static void a_double_is_held_to_its_range(void **state)
{
    (void)state;
    Driver *driver = new_driver((NumberFormat){KIND_IEEE}, true);
    assert_says(driver, "X=1E-20\nSAY X*X,1/3,INT(-1E15/7),INT(-X)",
                "0 .333333333333333 -142857142857143 -1 ");
    assert_says(driver, "SAY 1/X/X", "OVERFLOW");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(integers_are_made_by_the_dialects_rule),
        TEST(integers_overflow_into_the_usual_type),
        TEST(what_does_not_fit_is_not_stored),
        TEST(integers_may_wrap),
        TEST(integers_divide),
        TEST(precise_numbers_spread_through_an_expression),
        TEST(arguments_take_their_parameters_types),
        TEST(a_loop_may_count_with_an_integer),
        TEST(a_double_is_held_to_its_range),
    };
    return RUN_TESTS(tests, argc, argv);
}
