/* What Altair BASIC does that a case's output cannot show: seeds, interrupts, padding and limits.
 */
#include <string.h>

#include "tests/support/driver.h"

static Driver *with_entropy(uint64_t entropy)
{
    return driver_new("altair", &(BasicOptions){.work_area = 1 << 20, .entropy = entropy});
}

static void rnd_has_the_originals_sequence(void **state)
{
    (void)state;
    Driver *driver = with_entropy(0);
    assert_contains(driver_type(driver, "?RND(0)*2^24-13616978;RND(1);RND(9);RND(0)"),
                    " 0  .245121  .305003  .305003 ");
    assert_contains(driver_type(driver, "NEW\nCLEAR\n10 ?RND(1)\nRUN"), " .311866 ");
    assert_contains(driver_type(driver, "?RND(-1);RND(1)"), " .308601  .49887 ");
}

static void rnd_starts_elsewhere_for_each_user(void **state)
{
    (void)state;
    const char *first = driver_type(with_entropy(1), "?RND(1);RND(1)");
    assert_lacks(first, ".245121");
    assert_string_not_equal(driver_type(with_entropy(2), "?RND(1);RND(1)"), first);
    assert_contains(driver_type(with_entropy(2), "?RND(-1);RND(1)"), " .308601  .49887 ");
}

static const char *interrupt(Driver *driver)
{
    basic_interrupt(driver->basic, false);
    driver_step(driver);
    driver_settle(driver);
    return driver_take(driver);
}

static void cont_repeats_an_interrupted_input(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    assert_contains(driver_type(driver, "10 INPUT \"TWO\";A,B:PRINT A;B\nRUN\n1"), "?? ");
    assert_string_equal(interrupt(driver), "\n\nBREAK IN 10\nOK\n");
    assert_string_equal(driver_type(driver, "CONT"), "TWO? ");
    assert_contains(driver_type(driver, "2,3"), " 2  3 ");
}

static void start_endless(Driver *driver, const char *line)
{
    basic_give_line(driver->basic, line, strlen(line));
    for (int i = 0; i < 10; i++)
        assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
}

static void wait_goes_on_until_its_port_is_written(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, "10 WAIT 7,4:PRINT \"READY\"");
    start_endless(driver, "RUN");
    assert_string_equal(interrupt(driver), "\nBREAK IN 10\nOK\n");
    assert_contains(driver_type(driver, "OUT 7,12\nCONT"), "READY\n");
    start_endless(driver, "WAIT 7,4,4");
    assert_string_equal(interrupt(driver), "\nBREAK\nOK\n");
}

static void wait_sleeps_until_a_key_comes_and_can_be_continued(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, "10 PRINT INP(16);INP(17):WAIT 16,1:PRINT INP(16);INP(17);INP(16);INP(17)");
    assert_string_equal(driver_type(driver, "RUN"), " 2  0 \n");
    assert_int_equal(driver->stop, BASIC_WANTS_KEY);
    assert_string_equal(interrupt(driver), "\nBREAK IN 10\nOK\n");
    assert_string_equal(driver_type(driver, "CONT"), "");
    assert_string_equal(driver_type(driver, "A"), " 3  65  2  65 \nOK\n");
}

/* The code is IN 1; ORA A; JZ 24576; RET. */
static void cont_goes_on_in_the_middle_of_machine_code(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, "10 FOR I=0 TO 6:READ B:POKE 24576+I,B:NEXT:DATA 219,1,183,202,0,96,201\n"
                        "20 POKE 74,96:PRINT 1+USR(4.5)");
    start_endless(driver, "RUN");
    assert_string_equal(interrupt(driver), "\nBREAK IN 20\nOK\n");
    assert_contains(driver_type(driver, "POKE 74,0:OUT 1,1\nCONT"), " 5.5 ");
}

static void null_pads_every_line_even_of_a_long_string(void **state)
{
    (void)state;
    static const char command[] = "NULL 70:FOR I=1 TO 9:PRINT A$:NEXT:NULL 0";
    Driver *driver = driver_new("altair", NULL);
    driver_type(driver, "WIDTH 15:FOR I=1 TO 255:A$=A$+\"X\":NEXT");
    basic_give_line(driver->basic, command, strlen(command));
    size_t counts[UINT8_MAX + 1] = {0};
    for (BasicStop stop = BASIC_BUDGET_SPENT; stop != BASIC_FINISHED;) {
        size_t length;
        stop = basic_run(driver->basic, 1000);
        const char *output = basic_take_output(driver->basic, &length);
        for (size_t i = 0; i < length; i++)
            counts[(uint8_t)output[i]]++;
    }
    assert_int_equal(counts['X'], 9 * 255);
    assert_int_equal(counts['\n'], 9 * 17);
    assert_int_equal(counts[0], 9 * 17 * 70);
}

static void lines_and_replies_have_255_characters(void **state)
{
    (void)state;
    Driver *driver = driver_new("altair", NULL);
    const char *full = test_format("10?1%s", test_repeat(" ", 251));
    assert_contains(driver_type(driver, test_format("%s\nLIST", full)), full);
    assert_contains(driver_type(driver, "RUN"), " 1 ");
    assert_contains(driver_type(driver, test_format("%s2", full)), "?LS ERROR");

    driver_type(driver, "10 INPUT A$:PRINT LEN(A$)\nRUN");
    assert_contains(driver_type(driver, test_repeat("X", 255)), " 255 ");
    assert_contains(driver_type(driver, test_format("RUN\n%s", test_repeat("X", 256))),
                    "?LS ERROR IN 10");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(rnd_has_the_originals_sequence),
        TEST(rnd_starts_elsewhere_for_each_user),
        TEST(cont_repeats_an_interrupted_input),
        TEST(wait_goes_on_until_its_port_is_written),
        TEST(wait_sleeps_until_a_key_comes_and_can_be_continued),
        TEST(cont_goes_on_in_the_middle_of_machine_code),
        TEST(null_pads_every_line_even_of_a_long_string),
        TEST(lines_and_replies_have_255_characters),
    };
    return RUN_TESTS(tests, argc, argv);
}
