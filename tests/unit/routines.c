/* What tsbasic_routine.h promises a routine, tried with the module in routines/probe.c. */
#include <dlfcn.h>
#include <string.h>

#include "tests/support/driver.h"

static void unload(void *library)
{
    dlclose(library);
}

static const char *probe;

static Driver *with_module(const char *path, const char *dialect)
{
    void *library = dlopen(path, RTLD_NOW);
    assert_non_null(library);
    test_defer(unload, library);
    const TsbModule **modules = test_memory(2 * sizeof(const TsbModule *));
    modules[0] = dlsym(library, "tsbasic_module");
    assert_non_null(modules[0]);
    return driver_new(dialect, &(BasicOptions){.work_area = 1 << 20, .modules = modules});
}

static Driver *with_probe(const char *dialect)
{
    return with_module(probe, dialect);
}

/* Gives what RUN prints, up to the next time that something is wanted. */
static const char *run(Driver *driver, const char *program)
{
    driver_type(driver, program);
    return driver_type(driver, "RUN");
}

static const char *run_alpha16(const char *program)
{
    return run(with_probe("alpha16"), program);
}

static void assert_fails(const char *program, const char *error, const char *why)
{
    Driver *driver = with_probe("alpha16");
    assert_contains(run(driver, program), error);
    assert_contains(basic_why(driver->basic), why);
}

static void assert_interruptible(Driver *driver)
{
    for (int i = 0; i < 50; i++)
        assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
    basic_interrupt(driver->basic, false);
    for (int i = 0; i < 3 && basic_is_busy(driver->basic); i++)
        driver_step(driver);
    assert_false(basic_is_busy(driver->basic));
    driver_settle(driver);
    assert_contains(driver_type(driver, "PRINT 6*7"), " 42");
}

static void each_argument_has_its_type_and_extent(void **state)
{
    (void)state;
    assert_string_equal(run_alpha16("10 DIM A(5),B(2,3),S$(8)\n"
                                    "20 CALL (1,7,X,(X),X+0,A(2),A(),B(2,1))\n"
                                    "30 CALL (1.9,S$,T$,\"AB\",S$(1,2),S$+T$)\n"
                                    "40 CALL (1)"),
                        "N0;N1;N0;N0;N4;N6;N3;\nS8;S72;S0;S0;S0;\n\n*");
    assert_string_equal(run(with_probe("lll"), "10 DIM A(5)\n20 CALL(0,7,X,-X,A(2),A())\n30 END"),
                        "N0;N1;N0;N3;N5;\nREADY\n");
}

static void numbers_pass_by_value_and_by_reference(void **state)
{
    (void)state;
    assert_string_equal(run_alpha16("10 DIM A(5),B(1,2),C(1,1,1)\n"
                                    "15 DEF FNA(X)=X*3\n"
                                    "20 CALL (3,FNA(2)+1,0,X,0)\n"
                                    "30 CALL (3,X,0,A(2),3)\n"
                                    "40 CALL (3,A(),5,B(0,2),1)\n"
                                    "50 CALL (3,B(1,0),0,C(1,0,1),2)\n"
                                    "60 PRINT X;A(5);B(1,0);C(1,1,1);A(2)"),
                        " 7   7   7   7   0  \n*");
    assert_string_equal(
        run(with_probe("lll"), "10 DIM A(3)\n20 CALL(254,2*4,0,A(1),1)\n30 PRINT A(2)\n40 END"),
        " 8.0000E 00\nREADY\n");
}

static void nothing_beyond_an_argument_can_be_reached(void **state)
{
    (void)state;
    assert_fails("10 DIM A(5)\n20 CALL (3,1,0,A(2),4)", "//SR", "Argument 3");
    assert_fails("10 DIM A(5)\n20 CALL (3,A(),6,X,0)", "//SR", "Argument 1");
    assert_fails("10 DIM A(5)\n20 CALL (3,1,0,A(2),-1)", "//SR", "Argument 3");
    assert_fails("10 DIM A(5)\n20 CALL (1,A(6))", "//SR", "Subscript 6");
    assert_fails("10 CALL (3,1,0,X,1)", "//SR", "Argument 3");
    assert_fails("10 CALL (3,1,0,2,0)", "//ML", "must be a variable");
    assert_fails("10 CALL (3,1,1,X,0)", "//ML", "must be a variable");
    assert_fails("10 CALL (3,A$,0,X,0)", "//ML", "must be a number");
    assert_fails("10 CALL (4,1,A$)", "//ML", "must be a string");
    assert_fails("10 CALL (4,A$,\"B\")", "//ML", "must be a string variable");
    assert_fails("10 CALL (13)", "//ML", "Argument 1");
}

static void the_number_and_the_count_of_arguments_are_checked(void **state)
{
    (void)state;
    assert_fails("10 CALL (20)", "//CA", "No routine");
    assert_fails("10 CALL (0)", "//CA", "No routine"); /* that one is for lll */
    assert_fails("10 CALL (5)", "//FA", "takes 1 argument after its number, not 0");
    assert_fails("10 CALL (1,1,2,3,4,5,6,7,8,9,10)", "//FA", "at most 9 arguments");
}

static void strings_pass_both_ways_and_are_cut_to_fit(void **state)
{
    (void)state;
    assert_string_equal(run_alpha16("10 DIM B$(4)\n"
                                    "20 CALL (4,\"PAPER\"+\" TAPE\",A$)\n"
                                    "30 CALL (4,A$,B$)\n"
                                    "40 CALL (4,A$(7),C$)\n"
                                    "50 CALL (4,A$,A$)\n"
                                    "60 PRINT A$;\"/\";B$;\"/\";C$"),
                        "PAPER TAPE/PAPE/TAPE\n*");
}

static void a_result_is_brought_into_range_or_refused(void **state)
{
    (void)state;
    assert_string_equal(run_alpha16("10 LET X=1\n20 CALL (11,0,X)\n30 PRINT X"), " 0  \n*");
    for (int which = 1; which <= 3; which++)
        assert_fails(test_format("10 CALL (11,%d,X)", which), "//OV", "cannot hold");
}

static void state_lasts_for_a_run(void **state)
{
    (void)state;
    Driver *driver = with_probe("alpha16");
    assert_string_equal(run(driver, "10 CALL (5,N)\n20 CALL (5,N)\n30 PRINT N"), " 2  \n*");
    assert_string_equal(driver_type(driver, "GOTO 10"), " 4  \n*");
    assert_string_equal(driver_type(driver, "RUN"), " 2  \n*");
}

static void a_routine_reads_lines_and_keys(void **state)
{
    (void)state;
    Driver *driver = with_probe("alpha16");
    assert_string_equal(run(driver, "10 CALL (6,A$)\n20 CALL (7,K)\n30 PRINT A$;K"), "NAME>");
    /* Being run with no answer yet is not the routine's business. */
    assert_int_equal(driver_step(driver), BASIC_WANTS_LINE);
    assert_string_equal(driver_type(driver, "Ada, \"L\""), "KEY>");
    assert_int_equal(driver->stop, BASIC_WANTS_KEY);
    assert_string_equal(driver_type(driver, "A"), "Ada, \"L\" 65  \n*");
}

static void each_error_becomes_the_dialects_own(void **state)
{
    (void)state;
    static const char *const codes[] = {"//ML", "//SR", "//DZ", "//OV"};
    static const char *const numbers[] = {"ERROR 08", "ERROR 13", "ERROR 08", "ERROR 13"};
    for (size_t i = 0; i < LENGTH_OF(codes); i++) {
        assert_fails(test_format("10 CALL (8,%zu)", i), codes[i], "100% refused.");
        assert_contains(run(with_probe("lll"), test_format("10 CALL(8,%zu)", i)), numbers[i]);
    }
    assert_fails("10 CALL (8,-1)", "//ML", "routine");
    assert_fails("10 CALL (8,99)", "//ML", "refused");
}

static void a_routine_gives_an_error_of_its_own(void **state)
{
    (void)state;
    static const char module[] = TSBASIC_MODULES "/own_error.so";
    Driver *driver = with_module(module, "alpha16");
    const char *output = run(driver, "10 CALL (1,\"Q7\",\"100% OUT.\")\n20 PRINT \"LATER\"");
    assert_contains(output, "//Q7 ");
    assert_contains(output, "10 CALL (1,");
    assert_lacks(output, "LATER");
    assert_string_equal(basic_why(driver->basic), "100% OUT.");
    assert_contains(driver_type(driver, "PRINT 1/0"), "//DZ ");
    assert_contains(run(driver, "10 CALL (1,\"M)\")"), "//M) ");
    assert_contains(basic_why(driver->basic), "of its own");

    static const char *const bad_codes[] = {"", "A", "ABC", "A\a"};
    for (size_t i = 0; i < LENGTH_OF(bad_codes); i++) {
        assert_contains(run(driver, test_format("10 CALL (1,\"%s\")", bad_codes[i])), "//ML ");
        assert_contains(basic_why(driver->basic), "two printing characters");
    }
    assert_contains(run(with_module(module, "lll"), "10 CALL(9)"), "ERROR XY IN LINE 10");
}

static void each_yield_returns_to_the_host_and_keeps_the_step(void **state)
{
    (void)state;
    Driver *driver = with_probe("alpha16");
    driver->budget = 1000000;
    assert_string_equal(run(driver, "10 CALL (9,500,A)\n20 CALL (9,3,B)\n30 PRINT A;B"),
                        " 500   3  \n*");
    assert_true(driver->runs > 500);
}

static void a_routine_with_no_end_can_be_interrupted(void **state)
{
    (void)state;
    static const char *const programs[] = {"10 CALL (9,-1,A)", "10 CALL (12,2)"};
    for (size_t i = 0; i < LENGTH_OF(programs); i++) {
        Driver *driver = with_probe("alpha16");
        driver_type(driver, programs[i]);
        basic_give_line(driver->basic, "RUN", strlen("RUN"));
        assert_interruptible(driver);
    }
}

static void so_can_one_that_never_takes_its_answer(void **state)
{
    (void)state;
    Driver *driver = with_probe("alpha16");
    run(driver, "10 CALL (14)");
    basic_give_line(driver->basic, "X", 1);
    assert_interruptible(driver);
}

static void output_is_limited_between_yields_and_none_is_lost(void **state)
{
    (void)state;
    assert_string_equal(run_alpha16(test_format("10 CALL (10,%d,20)", TSB_WRITE_MAX)),
                        test_format("%s*", test_repeat("#\n", (size_t)TSB_WRITE_MAX / 2 * 20)));
    assert_fails(test_format("10 CALL (10,%d,1)", TSB_WRITE_MAX + 2), "//ML", "without yielding");
}

static void finish_follows_only_a_run_that_used_the_module_and_ended_well(void **state)
{
    (void)state;
    Driver *driver = with_probe("alpha16");
    assert_string_equal(run(driver, "10 CALL (12,1)\n20 PRINT \"LAST\""), "LAST\nFAREWELL\n*");
    assert_string_equal(driver_type(driver, "GOTO 20"), "LAST\n*");
    assert_lacks(run(driver, "20 RETURN"), "FAREWELL");
}

static void running_out_of_memory_in_a_call_is_an_error(void **state)
{
    (void)state;
    for (long allowed = 0;; allowed++) {
        Driver *driver = with_probe("alpha16");
        driver_type(driver, "10 CALL (4,\"AB\"+\"C\",A$)\n20 CALL (5,B(1))\n30 PRINT A$;B(1)");
        basic_fail_allocation(driver->basic, allowed);
        const char *output = driver_type(driver, "RUN");
        if (basic_fail_allocation(driver->basic, -1) >= 0) {
            assert_string_equal(output, "ABC 1  \n*");
            return;
        }
        assert_contains(output, "//WA");
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_argument_has_its_type_and_extent),
        TEST(numbers_pass_by_value_and_by_reference),
        TEST(nothing_beyond_an_argument_can_be_reached),
        TEST(the_number_and_the_count_of_arguments_are_checked),
        TEST(strings_pass_both_ways_and_are_cut_to_fit),
        TEST(a_result_is_brought_into_range_or_refused),
        TEST(state_lasts_for_a_run),
        TEST(a_routine_reads_lines_and_keys),
        TEST(each_error_becomes_the_dialects_own),
        TEST(a_routine_gives_an_error_of_its_own),
        TEST(each_yield_returns_to_the_host_and_keeps_the_step),
        TEST(a_routine_with_no_end_can_be_interrupted),
        TEST(so_can_one_that_never_takes_its_answer),
        TEST(output_is_limited_between_yields_and_none_is_lost),
        TEST(finish_follows_only_a_run_that_used_the_module_and_ended_well),
        TEST(running_out_of_memory_in_a_call_is_an_error),
    };
    probe = TSBASIC_MODULES "/probe.so";
    const int status = RUN_TESTS(tests, argc, argv);

    /* Every promise holds for the same module built with the first release of the header. */
    probe = TSBASIC_MODULES "/probe_version_1.so";
    return status | RUN_TESTS(tests, argc, argv);
}
