/* A step is counted in work and not in items, so the same number of heavier items takes more steps.
 */
#include <string.h>

#include "tests/support/board_model.h"
#include "tests/support/driver.h"

/* How many budgets it takes to deal with a typed line. */
static size_t runs_for(Driver *driver, const char *line)
{
    driver->runs = 0;
    driver_type(driver, line);
    assert_int_equal(driver->errors, 0);
    return driver->runs;
}

static size_t runs_of(const char *dialect, const char *program)
{
    Driver *driver = driver_new(dialect, NULL);
    driver_type(driver, program);
    return runs_for(driver, "RUN");
}

static void add_text(Capture *capture, const char *text)
{
    capture_add(capture, text, strlen(text));
}

static size_t runs_to_load(Driver *driver, const Capture *text)
{
    driver->runs = 0;
    basic_load(driver->basic, "", text->bytes, text->length, LOAD_ONLY);
    driver_settle(driver);
    assert_int_equal(driver->errors, 0);
    return driver->runs;
}

static size_t runs_to_repeat(const char *dialect, const char *setting, const char *statement)
{
    return runs_of(dialect,
                   test_format("1 %s\n2 FOR I=1 TO 20000\n3 %s\n4 NEXT I", setting, statement));
}

static void a_long_expression_is_paid_for(void **state)
{
    (void)state;
    const size_t brief = runs_to_repeat("altair", "B=1", "A=B/B");
    const char *sum = test_format("A=B%s", test_repeat("+B", 120));
    const char *quotient = test_format("IF B%s=0 THEN 1", test_repeat("/B", 30));
    const char *roots = test_format("A=B%s", test_repeat("+SQRT(B)", 15));
    assert_true(runs_to_repeat("altair", "B=1", sum) > 2 * brief);
    assert_true(runs_to_repeat("altair", "B=1", quotient) > 3 * brief);
    assert_true(runs_to_repeat("bazic14", "B=2", roots) > 4 * brief);
}

static void a_long_numeral_is_paid_for(void **state)
{
    (void)state;
    const char *numeral = test_format("DIM A$(200):A$=\".%s\"", test_repeat("1", 130));
    for (const char *const *dialect = WORDS("altair", "bazic"); *dialect != NULL; dialect++)
        assert_true(runs_to_repeat(*dialect, numeral, "A=VAL(A$)") >
                    3 * runs_to_repeat(*dialect, "A$=\".1\"", "A=VAL(A$)"));
}

/* Lines that put each of 260 names, from A0 to Z9, into a statement. */
static char *for_each_name(const char *before, const char *after)
{
    Capture text = {0};
    for (int i = 0; i < 260; i++)
        add_text(&text, test_format("%d %s%c%d%s\n", 10 + i, before, 'A' + i / 10, i % 10, after));
    return text.bytes;
}

static void a_search_of_the_open_loops_is_paid_for(void **state)
{
    (void)state;
    const char *loop = "500 FOR I=1 TO 5000\n510 FOR J=1 TO 1\n520 NEXT J\n530 NEXT I\n540 END";
    for (const char *const *dialect = WORDS("altair", "alpha16"); *dialect != NULL; dialect++)
        assert_true(runs_of(*dialect, test_format("%s%s", for_each_name("FOR ", "=1 TO 2"), loop)) >
                    5 * runs_of(*dialect, test_format("%s%s", for_each_name("LET ", "=1"), loop)));
}

static void clearing_the_variables_is_paid_for(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, test_format("1 PRINT \"*\";:RUN\n%s", for_each_name("", "=1")));
    basic_give_line(driver->basic, "RUN", strlen("RUN"));
    while (driver->output.length == 0)
        driver_step(driver);
    driver_take(driver);
    driver_step(driver);
    assert_in_range(strlen(driver_take(driver)), 1, (size_t)driver->budget / 260);
}

static void a_command_pays_for_the_stack_that_it_looks_through(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, "1 I=I+1:IF I<N THEN GOSUB 1\n2 STOP\nN=2:GOTO 1");
    const size_t shallow = runs_for(driver, "A=1");
    driver_type(driver, "N=20000:GOTO 1");
    assert_true(runs_for(driver, "A=1") > shallow);
}

static void loading_pays_for_the_lines_that_it_moves(void **state)
{
    (void)state;
    Capture forward = {0};
    Capture backward = {0};
    for (int i = 1; i <= 5000; i++) {
        add_text(&forward, test_format("%d A=1\n", i));
        add_text(&backward, test_format("%d A=1\n", 5001 - i));
    }
    assert_true(runs_to_load(driver_new("altair", NULL), &backward) >
                5 * runs_to_load(driver_new("altair", NULL), &forward));
}

/* Each FOR that has no NEXT is given an instruction that says so. */
static void loops_that_are_left_open_are_closed_a_few_at_a_time(void **state)
{
    (void)state;
    Driver *driver = driver_new("bazic", NULL);
    Capture text = {0};
    for (int i = 1; i <= 1000; i++)
        add_text(&text, test_format("%d %sEND\n", i, test_repeat("FOR I=1 TO 2:", 10)));
    runs_to_load(driver, &text);
    const size_t left_open = runs_for(driver, "A=1");
    text.length = 0;
    for (int i = 1; i <= 1000; i++)
        add_text(&text, test_format("%d %sEND\n", i, test_repeat("LET I=1 + 22:", 10)));
    runs_to_load(driver, &text);
    assert_true(left_open > runs_for(driver, "A=1") + 10);
}

static const char *line_at(void *basic, size_t index)
{
    return basic_program_line_at(basic, index);
}

static void refuse_error(void *basic, size_t line, const char *message)
{
    (void)basic;
    test_fail("Line %zu: %s", line, message);
}

/* Each label is defined by the next, so it takes a pass of the layout for each of 20. */
static size_t steps_to_compile(size_t terms)
{
    Driver *driver = driver_new("rca", NULL);
    Capture text = {0};
    for (int i = 1; i <= 500; i++)
        add_text(&text, test_format("%d !A%d=A%d%s\n", i, i, i % 20 != 0 ? i + 1 : 0,
                                    test_repeat("+0", terms)));
    add_text(&text, "999 !A0=1\n");
    runs_to_load(driver, &text);
    RcaCompiler *compiler = rca_compiler_new(&(RcaCompilerOptions){
        target_of("uart"), 0, 8 << 20, {0}, line_at, refuse_error, driver->basic});
    size_t steps = 0;
    while (rca_compiler_step(compiler) == COMPILER_WORKING)
        steps++;
    rca_compiler_free(compiler);
    return steps;
}

static void the_compiler_lays_out_long_operands_in_more_steps(void **state)
{
    (void)state;
    assert_true(steps_to_compile(30) > steps_to_compile(0) + 500);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_long_expression_is_paid_for),
        TEST(a_long_numeral_is_paid_for),
        TEST(a_search_of_the_open_loops_is_paid_for),
        TEST(clearing_the_variables_is_paid_for),
        TEST(a_command_pays_for_the_stack_that_it_looks_through),
        TEST(loading_pays_for_the_lines_that_it_moves),
        TEST(loops_that_are_left_open_are_closed_a_few_at_a_time),
        TEST(the_compiler_lays_out_long_operands_in_more_steps),
    };
    return RUN_TESTS(tests, argc, argv);
}
