/* The interpreter's one entry: it stops, says why, and goes on. */
#include <string.h>

#include "tests/support/driver.h"

static void stops_for_a_line_and_goes_on(void **state)
{
    (void)state;
    Driver *driver = driver_new("alpha16", NULL);
    driver_type(driver, "10 INPUT A\n20 PRINT A*2\nRUN");
    assert_int_equal(driver->stop, BASIC_WANTS_LINE);
    assert_true(basic_is_in_program(driver->basic));
    assert_contains(driver_type(driver, "21"), "42");
    assert_false(basic_is_busy(driver->basic));
    assert_int_equal(driver->errors, 0);
}

static void an_endless_loop_spends_each_budget_until_interrupted(void **state)
{
    (void)state;
    Driver *driver = driver_new("alpha16", NULL);
    driver_type(driver, "10 GOTO 10");
    basic_give_line(driver->basic, "RUN", strlen("RUN"));
    for (int i = 0; i < 100; i++)
        assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
    basic_interrupt(driver->basic, false);
    assert_int_equal(driver_step(driver), BASIC_FINISHED);
    assert_int_equal(basic_outcome(driver->basic), OUTCOME_INTERRUPTED);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(stops_for_a_line_and_goes_on),
        TEST(an_endless_loop_spends_each_budget_until_interrupted),
    };
    return RUN_TESTS(tests, argc, argv);
}
