/* CHANGE, and replacing the whole program: all or nothing, in slices, and one step for UNDO. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"

static const char *program_of(const Driver *driver)
{
    char *text = test_memory(basic_program_length(driver->basic) + 1);
    basic_program_copy(driver->basic, text);
    return text;
}

static Driver *driver_with(const char *dialect, const char *program)
{
    Driver *driver = driver_new(dialect, NULL);
    basic_load(driver->basic, "MINE", program, strlen(program), LOAD_ONLY);
    driver_settle(driver);
    return driver;
}

static BasicOutcome finish(Driver *driver)
{
    while (driver_step(driver) != BASIC_FINISHED)
        continue;
    const BasicOutcome outcome = basic_outcome(driver->basic);
    driver_settle(driver);
    return outcome;
}

static BasicOutcome change(Driver *driver, const char *old, const char *new)
{
    basic_change(driver->basic, old, new);
    return finish(driver);
}

static BasicOutcome replace(Driver *driver, const char *text)
{
    basic_replace_program(driver->basic, strdup(text), strlen(text));
    return finish(driver);
}

static bool undo(Driver *driver)
{
    char report[BASIC_WHY_MAX];
    return basic_undo(driver->basic, report);
}

static const char *long_program(void)
{
    Capture text = {0};
    for (int line = 1; line <= 5000; line++) {
        const char *row = test_format("%d PRINT A\n", line);
        capture_add(&text, row, strlen(row));
    }
    return text.bytes;
}

static void change_replaces_what_matches(void **state)
{
    (void)state;
    static const struct {
        const char *dialect, *before, *old, *new, *after;
    } cases[] = {
        {"altair", "10 A=A+1\n20 B=1\n", "a", "x", "10 X=X+1\n20 B=1\n"},
        {"altair", "10 GOTO 10\n", "10", "20", "10 GOTO 20\n"},
        {"altair", "10 PRINT \"AAA\"\n", "AA", "aAA", "10 PRINT \"aAAA\"\n"},
        {"altair", "10 PRINT 1:END\n", ":END", "", "10 PRINT 1\n"},
        {"altair", "10 FORI=1TO2:PRINT\"FORI\"\n", "FOR I", "FORJ", "10 FORJ=1TO2:PRINT\"FORI\"\n"},
        {"altair", "10 PRINT I\n", " I", " J", "10 PRINT J\n"},
        {"altair", "10 PRINT I\n", "I ", "J", "10 PRINT I\n"},
        {"lll", "10LETA=1\n", "LET A", "LET B", "10LETB=1\n"},
        {"m6800", "0010 PRINT 0\n", "0", "5", "0010 PRINT 5\n"},
    };
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        Driver *driver = driver_with(cases[i].dialect, cases[i].before);
        assert_int_equal(change(driver, cases[i].old, cases[i].new), OUTCOME_DONE);
        assert_string_equal(program_of(driver), cases[i].after);
        undo(driver);
        assert_string_equal(program_of(driver), cases[i].before);
    }
}

static void one_refused_line_stops_a_change(void **state)
{
    (void)state;
    static const char program[] = "10 PRINT Q\n20 Q=Q+Q\n30 Q\n";
    const char *const cases[][2] = {
        {test_repeat("Z", 100), "Line 20 is refused. "},
        {test_repeat("Z", 255), "Line 10 is refused. "},
        {"", "Line 30 would have no statement"},
        {"5", "the number of line 20"},
    };
    Driver *driver = driver_with("altair", program);
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        assert_int_equal(change(driver, "Q", cases[i][0]), OUTCOME_REFUSED);
        assert_contains(basic_why(driver->basic), cases[i][1]);
        assert_string_equal(program_of(driver), program);
        assert_false(basic_program_unsaved(driver->basic));
    }
}

static void replacing_is_one_edit(void **state)
{
    (void)state;
    static const char program[] = "10 PRINT 1\n20 PRINT 2\n30 END\n";
    Driver *driver = driver_with("altair", program);
    assert_int_equal(replace(driver, "30 end\r\n\r\n  \n  5 ?7"), OUTCOME_DONE);
    assert_string_equal(program_of(driver), "5 PRINT7\n30 END\n");
    assert_string_equal(basic_program_name(driver->basic), "MINE");
    assert_true(basic_program_unsaved(driver->basic));
    assert_contains(driver_type(driver, "RUN"), " 7 ");
    assert_false(basic_take_notice(driver->basic, test_memory(BASIC_WHY_MAX)));

    assert_int_equal(replace(driver, ""), OUTCOME_DONE);
    assert_string_equal(program_of(driver), "");
    assert_true(undo(driver));
    assert_true(undo(driver));
    assert_string_equal(program_of(driver), program);
    assert_false(basic_program_unsaved(driver->basic));
}

static void a_refused_text_names_its_row(void **state)
{
    (void)state;
    const struct {
        const char *text;
        size_t row;
        const char *why;
    } cases[] = {
        {"10 END\n\nPRINT 1\n", 3, "must start with its number"},
        {"10 END\n20 END\n10 STOP\n", 3, "Two lines have the number 10"},
        {"10 END\n20\n", 2, "Line 20 would have no statement"},
        {"10000 END\n", 1, "from 1 to 9999"},
        {"10 END\n20 FROB\n", 2, "Line 20 is refused"},
        {test_format("10 END\n20 REM %s\n", test_repeat("X", 5000)), 2, "72"},
    };
    Driver *driver = driver_with("alpha16", "1 END\n");
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        assert_int_equal(replace(driver, cases[i].text), OUTCOME_REFUSED);
        assert_int_equal(basic_refused_row(driver->basic), cases[i].row);
        assert_contains(basic_why(driver->basic), cases[i].why);
        assert_string_equal(program_of(driver), "1 END\n");
    }
}

static void an_edit_that_changes_nothing_keeps_a_stopped_run(void **state)
{
    (void)state;
    static const char program[] = "10 A=4:STOP\n20 PRINT A\n";
    Driver *driver = driver_with("altair", program);
    driver_type(driver, "RUN");
    assert_int_equal(replace(driver, program), OUTCOME_DONE);
    assert_int_equal(replace(driver, "10 END\nOOPS"), OUTCOME_REFUSED);
    assert_int_equal(change(driver, "Z", "Y"), OUTCOME_DONE);
    assert_int_equal(change(driver, "A", "a"), OUTCOME_DONE);
    assert_contains(driver_type(driver, "CONT"), " 4 ");
    assert_false(undo(driver));
}

static void begin(Driver *driver, bool is_change, const char *text)
{
    if (is_change)
        basic_change(driver->basic, "A", "B");
    else
        basic_replace_program(driver->basic, strdup(text), strlen(text));
}

static void an_interrupt_between_slices_changes_nothing(void **state)
{
    (void)state;
    const char *program = long_program();
    for (int is_change = 0; is_change <= 1; is_change++) {
        Driver *driver = driver_with("altair", program);
        const size_t used = basic_memory_used(driver->basic);
        driver->budget = 4000;
        begin(driver, is_change, strchr(program, '\n'));
        for (int i = 0; i < 20; i++)
            assert_int_equal(driver_step(driver), BASIC_BUDGET_SPENT);
        basic_interrupt(driver->basic, false);
        assert_int_equal(finish(driver), OUTCOME_INTERRUPTED);
        assert_string_equal(program_of(driver), program);
        assert_int_equal(basic_memory_used(driver->basic), used);
    }
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    static const char before[] = "10 A=1\n20 END\n30 A=2\n";
    static const char after[] = "10 B=1\n20 END\n30 B=2\n";
    for (int is_change = 0; is_change <= 1; is_change++) {
        bool has_failed = true;
        for (long count = 0; has_failed; count++) {
            Driver *driver = driver_with("altair", before);
            basic_fail_allocation(driver->basic, count);
            begin(driver, is_change, after);
            const bool is_done = finish(driver) == OUTCOME_DONE;
            has_failed = basic_fail_allocation(driver->basic, -1) < 0;
            assert_true(is_done || has_failed);
            assert_string_equal(program_of(driver), is_done ? after : before);
        }
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(change_replaces_what_matches),
        TEST(one_refused_line_stops_a_change),
        TEST(replacing_is_one_edit),
        TEST(a_refused_text_names_its_row),
        TEST(an_edit_that_changes_nothing_keeps_a_stopped_run),
        TEST(an_interrupt_between_slices_changes_nothing),
        TEST(any_allocation_may_fail),
    };
    return RUN_TESTS(tests, argc, argv);
}
