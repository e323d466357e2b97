/* Taking back changes to the program, and the room that remembering them takes. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"

static const char *program_of(const Driver *driver)
{
    char *text = test_memory(basic_program_length(driver->basic) + 1);
    basic_program_copy(driver->basic, text);
    return text;
}

static const char *undo(Driver *driver)
{
    char *report = test_memory(BASIC_WHY_MAX);
    basic_undo(driver->basic, report);
    return report;
}

static const char *notice(Driver *driver)
{
    char *text = test_memory(BASIC_WHY_MAX);
    return basic_take_notice(driver->basic, text) ? text : "";
}

static void load(Driver *driver, const char *name, const char *text)
{
    basic_load(driver->basic, name, text, strlen(text), LOAD_ONLY);
    driver_settle(driver);
}

static void serve_text(Driver *driver, const FileRequest *request)
{
    (void)request;
    const char *text = driver->context;
    basic_file_done(driver->basic, &(FileReply){.data = text, .length = strlen(text)});
}

static void change_at_random(Driver *driver, unsigned *seed)
{
    const int line = 1 + rand_r(seed) % 12;
    switch (rand_r(seed) % 8) {
    case 0:
        driver_type(driver, test_format("%d", line));
        break;
    case 1:
        driver_type(driver, test_format("%d,%d", line, line + 4));
        break;
    case 2:
        driver->context =
            test_format("%d REM TAPE %u\n%d REM TAPE %u\n", line, *seed, line + 3, *seed);
        driver_type(driver, "TAPE");
        break;
    case 3:
        driver_type(driver, test_format("%d REM %u", line, *seed));
        break;
    case 4:
        load(driver, "OTHER", test_format("%d REM LOADED %u\n", line, *seed));
        break;
    default:
        driver_type(driver, test_format("%d GOTO %u", line, *seed % 9999 + 1));
    }
}

static void every_run_of_changes_is_taken_back_in_order(void **state)
{
    (void)state;
    enum {
        CHANGES = 40
    };
    for (unsigned round = 1; round <= 30; round++) {
        Driver *driver = driver_new("alpha16", NULL);
        driver->serve_file = serve_text;
        driver_type(driver, "9000 END");
        const char *before[CHANGES];
        unsigned seed = round;
        size_t count = 0;
        while (count < CHANGES) {
            before[count] = program_of(driver);
            const uint32_t revision = basic_program_revision(driver->basic);
            change_at_random(driver, &seed);
            count += basic_program_revision(driver->basic) != revision;
        }
        while (count > 0) {
            undo(driver);
            assert_string_equal(program_of(driver), before[--count]);
        }
    }
}

static void each_dialects_way_to_erase_is_undone(void **state)
{
    (void)state;
    const char *const *pairs = WORDS("alpha16", "CLEAR", "bazic", "SCR", "m6800", "NEW", "rca",
                                     "NEW", "lll", "SCR", "altair", "NEW");
    for (; *pairs != NULL; pairs += 2) {
        Driver *driver = driver_new(pairs[0], NULL);
        driver_type(driver, "10 PRINT 6*7\n20 END");
        const char *program = program_of(driver);
        driver_type(driver, pairs[1]);
        assert_string_equal(program_of(driver), "");
        assert_contains(notice(driver), "UNDO brings it back");
        assert_string_equal(notice(driver), "");
        assert_string_equal(undo(driver), "Your program is back, with 2 lines.");
        assert_string_equal(program_of(driver), program);
        assert_true(basic_program_unsaved(driver->basic));
        assert_contains(driver_type(driver, "RUN"), pairs[0][0] == 'l' ? "4.2" : "42");
    }
}

static void a_program_comes_back_with_its_name_and_whether_it_was_saved(void **state)
{
    (void)state;
    Driver *driver = driver_new("alpha16", NULL);
    load(driver, "FIRST", "10 REM FIRST\n");
    load(driver, "SECOND", "10 REM SECOND\n");
    assert_string_equal(notice(driver), "");
    undo(driver);
    assert_string_equal(basic_program_name(driver->basic), "FIRST");
    assert_false(basic_program_unsaved(driver->basic));

    driver_type(driver, "20 REM MORE");
    basic_program_saved(driver->basic, "FIRST", 1);
    assert_string_equal(undo(driver), "Line 20 is taken out.");
    assert_true(basic_program_unsaved(driver->basic));
    assert_string_equal(undo(driver), "There is nothing to undo.");
}

static void one_step_goes_back_over_a_chain_of_programs(void **state)
{
    (void)state;
    Driver *driver = driver_new("bazic", NULL);
    driver->serve_file = serve_text;
    driver->context =
        test_format("10 FILL 40000,EXAM(40000)+1\n20 IF EXAM(40000)<80 THEN CHAIN \"SELF\"\n");
    driver_type(driver, "10 CHAIN \"SELF\"\nRUN");
    assert_contains(driver_type(driver, "PRINT EXAM(40000)"), "80");
    undo(driver);
    assert_string_equal(program_of(driver), "10 CHAIN \"SELF\"\n");
}

static const char *largest_array(Driver *driver)
{
    for (int size = 9000;; size -= 10) {
        const size_t errors = driver->errors;
        driver_type(driver, test_format("10 DIM A(%d)\nRUN", size));
        if (driver->errors == errors)
            return test_format("%d", size);
    }
}

static size_t held_by(const Driver *driver)
{
    return basic_memory_used(driver->basic) + basic_memory_cached(driver->basic);
}

static void the_history_gives_way_to_a_program_that_needs_the_room(void **state)
{
    (void)state;
    const BasicOptions options = {.work_area = (size_t)64 * 1024,
                                  .modules = basic_standard_modules()};
    Driver *fresh = driver_new("bazic", &options);
    Driver *used = driver_new("bazic", &options);
    for (int line = 1; line <= 200; line++)
        driver_type(used, test_format("%d REM %s", line, test_repeat("X", 150)));
    driver_type(used, "SCR");
    assert_true(basic_memory_cached(used->basic) > 30000);
    assert_string_equal(driver_type(used, "PRINT FREE(0)"), driver_type(fresh, "PRINT FREE(0)"));

    driver_type(used, test_format("10 DIM A(%s)\nRUN", largest_array(fresh)));
    assert_int_equal(used->errors, 0);
    assert_true(held_by(used) <= options.work_area);
    undo(used);
    assert_string_equal(undo(used), "There is nothing to undo.");
}

typedef struct {
    size_t taken, limit;
    Basic *evicted; /* or NULL */
} Pool;

static bool take(void *context, size_t bytes, MemoryPurpose purpose)
{
    (void)purpose;
    Pool *pool = context;
    while (pool->taken + bytes > pool->limit && pool->evicted != NULL && basic_evict(pool->evicted))
        continue;
    const bool fits = pool->taken + bytes <= pool->limit;
    pool->taken += fits ? bytes : 0;
    return fits;
}

static void give_back(void *context, size_t bytes)
{
    ((Pool *)context)->taken -= bytes;
}

static void it_is_counted_in_the_pool_and_gives_way_there_too(void **state)
{
    (void)state;
    Pool *pool = test_memory(sizeof *pool);
    pool->limit = (size_t)64 * 1024;
    const BasicOptions options = {(size_t)1024 * 1024, .modules = basic_standard_modules(),
                                  .pool = {take, give_back, pool}};
    Driver *first = driver_new("alpha16", &options);
    for (int line = 1; line <= 400; line++)
        driver_type(first, test_format("%d REM %s", line, test_repeat("X", 60)));
    basic_erase(first->basic);
    Driver *second = driver_new("bazic", &options);
    basic_hand_over(first->basic, second->basic);
    assert_ptr_equal(basic_undo_dialect(second->basic), dialect_find("alpha16"));
    assert_int_equal(pool->taken, held_by(first) + held_by(second));

    pool->evicted = second->basic;
    driver_type(second, "DIM A(6000)");
    assert_int_equal(second->errors, 0);
    assert_null(basic_undo_dialect(second->basic));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_run_of_changes_is_taken_back_in_order),
        TEST(each_dialects_way_to_erase_is_undone),
        TEST(a_program_comes_back_with_its_name_and_whether_it_was_saved),
        TEST(one_step_goes_back_over_a_chain_of_programs),
        TEST(the_history_gives_way_to_a_program_that_needs_the_room),
        TEST(it_is_counted_in_the_pool_and_gives_way_there_too),
    };
    return RUN_TESTS(tests, argc, argv);
}
