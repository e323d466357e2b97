/* An interrupt can come in the middle of any statement, and the user may run anything before CONT.
 */
#include <string.h>

#include "tests/support/driver.h"

enum {
    STEPS_MAX = 40 /* more than a turn of any loop here */
};

/* Runs the program for that many of the smallest slices, and interrupts it. */
static Driver *paused(const char *dialect, const char *program, int steps)
{
    Driver *driver = driver_new(dialect, NULL);
    driver_type(driver, program);
    const int32_t budget = driver->budget;
    driver->budget = 1;
    basic_give_line(driver->basic, "RUN", strlen("RUN"));
    while (!basic_is_in_program(driver->basic) || strstr(driver_take(driver), "GO") == NULL)
        driver_step(driver);
    for (int i = 0; i < steps; i++)
        driver_step(driver);
    basic_interrupt(driver->basic, true);
    driver->budget = budget;
    driver_settle(driver);
    return driver;
}

static void a_typed_return_leaves_the_strings_of_an_interrupted_statement(void **state)
{
    (void)state;
    for (int steps = 0; steps < STEPS_MAX; steps++) {
        Driver *driver = paused("m6800",
                                "10 PRINT \"GO\"\n20 FOR I=1 TO 50\n30 PRINT \"ABC\"\n40 NEXT I\n"
                                "50 PRINT \"DONE\"\n60 END",
                                steps);
        driver_type(driver, "RETURN");
        assert_int_equal(driver->errors, 1);
        assert_contains(driver_type(driver, "CONT"), "ABC\nDONE");
        assert_int_equal(driver->errors, 1);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_typed_return_leaves_the_strings_of_an_interrupted_statement),
    };
    return RUN_TESTS(tests, argc, argv);
}
