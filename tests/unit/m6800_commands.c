/* The M6800 commands that need no files, and what each leaves behind. */
#include "tests/support/driver.h"

#define READY "\nREADY\n#"

static Driver *typed_in(const char *lines)
{
    Driver *driver = driver_new("m6800", NULL);
    driver_type(driver, lines);
    return driver;
}

static void list_spells_the_first_keyword_its_own_way(void **state)
{
    (void)state;
    Driver *driver = typed_in("30goto10\n5 LINE = 60\n20 b=1\n7 REM\n7");
    assert_string_equal(driver_type(driver, "LIST"),
                        "0005 LINE= 60\n0020 b=1\n0030 GOTO 10\n" READY);
    assert_string_equal(driver_type(driver, "LIST 20"), "0020 b=1\n" READY);
    assert_string_equal(driver_type(driver, "LIST 6,25"), "0020 b=1\n" READY);
    assert_string_equal(driver_type(driver, "LIST 6"), READY);
}

static void run_and_editing_clear_variables_and_goto_does_not(void **state)
{
    (void)state;
    Driver *driver = typed_in("10 PRINT A\nA=5");
    assert_string_equal(driver_type(driver, "GOTO 10"), "5 \n" READY);
    assert_string_equal(driver_type(driver, "RUN"), "0 \n" READY);
    driver_type(driver, "A=5\n20 END");
    assert_string_equal(driver_type(driver, "PRINT A"), "0 \n" READY);
}

static void new_resets_line_and_digits_and_run_does_not(void **state)
{
    (void)state;
    Driver *driver = typed_in("10 PRINT 1;2\nDIGITS=2\nLINE=5");
    assert_string_equal(driver_type(driver, "RUN"), "1.00 \n2.00 \n\n" READY);
    driver_type(driver, "NEW");
    assert_string_equal(driver_type(driver, "LIST"), READY);
    assert_string_equal(driver_type(driver, "PRINT 1;2;3;4"), "1 2 3 4 \n" READY);
}

static void cont_goes_on_inside_a_loop_and_a_subroutine(void **state)
{
    (void)state;
    Driver *driver = typed_in("10 FOR I=1 TO 2\n20 GOSUB 50\n30 NEXT I\n40 END\n"
                              "50 STOP\n60 PRINT I;A\n70 RETURN");
    assert_string_equal(driver_type(driver, "RUN"), "STOP 0050 " READY);
    driver_type(driver, "A=7\nPRINT 1/0");
    assert_string_equal(driver_type(driver, "CONT"), "1 7 \nSTOP 0050 " READY);
    assert_string_equal(driver_type(driver, "CONT"), "2 7 \n" READY);
    assert_contains(driver_type(driver, "CONT"), "ERROR #36");
}

static void cont_is_refused_after_an_error_in_the_program(void **state)
{
    (void)state;
    Driver *driver = typed_in("10 STOP\n20 A=1/0\n30 END\nRUN\nCONT");
    assert_contains(driver_type(driver, "CONT"), "ERROR #36");
}

static void a_program_that_only_runs_itself_gives_up_its_turn(void **state)
{
    (void)state;
    Driver *driver = typed_in("10 RUN");
    basic_give_line(driver->basic, "RUN", 3);
    for (int i = 0; i < 10; i++)
        assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
    basic_interrupt(driver->basic, false);
    driver_settle(driver);
    assert_string_equal(driver_take(driver), READY);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(list_spells_the_first_keyword_its_own_way),
        TEST(run_and_editing_clear_variables_and_goto_does_not),
        TEST(new_resets_line_and_digits_and_run_does_not),
        TEST(cont_goes_on_inside_a_loop_and_a_subroutine),
        TEST(cont_is_refused_after_an_error_in_the_program),
        TEST(a_program_that_only_runs_itself_gives_up_its_turn),
    };
    return RUN_TESTS(tests, argc, argv);
}
