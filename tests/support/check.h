/* cmocka, and what every test needs beside it.
 *
 * Whatever the support code makes (strings, folders, processes, servers, clients, drivers) belongs
 * to the running test and goes when it ends, passed or failed, last made first. So a test frees
 * nothing, and a file of tests ends:
 *
 *     int main(int argc, char **argv)
 *     {
 *         const struct CMUnitTest tests[] = {TEST(saves_a_program), TEST(loads_it_again)};
 *         return RUN_TESTS(tests, argc, argv);
 *     }
 */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A list of strings that ends with NULL, such as the arguments of a command. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Running tests. */

#define TEST(function) cmocka_unit_test_teardown(function, test_clean_up)

/* An argument on the command line picks tests by name, with * and ? as wildcards. */
#define RUN_TESTS(tests, argc, argv)              \
    (test_prepare((argc) > 1 ? (argv)[1] : NULL), \
     test_status(cmocka_run_group_tests(tests, NULL, NULL)))

void test_prepare(const char *filter);
int test_clean_up(void **state);

/* The program's exit status, which tells ctest if a test was skipped. */
int test_status(int failures);

/* Has `action` called when the test ends. It may fail the test. */
void test_defer(void (*action)(void *thing), void *thing);

/* Zeroed memory, and a formatted string, that last until the test ends. */
void *test_memory(size_t size);
char *test_format(const char *format, ...) PRINTF_LIKE(1);

/* `text`, `count` times over. */
char *test_repeat(const char *text, size_t count);

/* How often `part` is in `text`. */
size_t count_in(const char *text, const char *part);

/* Failing. */

_Noreturn void test_fail(const char *format, ...) PRINTF_LIKE(1);

/* For a test that this machine cannot run. With $CI set, that is a failure. */
_Noreturn void test_skip(const char *reason);

/* The last few thousand bytes, with control characters spelt out, for a failure's message. */
const char *test_visible(const char *bytes, size_t length);

#define assert_contains(text, part) test_check_part(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) test_check_part(text, part, false, __FILE__, __LINE__)
void test_check_part(const char *text, const char *part, bool wanted, const char *file, int line);

/* The analyser cannot see that cmocka's assertions do not return when they fail. */
#ifdef __clang_analyzer__
#undef assert_true
#undef assert_non_null
#undef fail
#undef skip
#define assert_true(condition) ((condition) ? (void)0 : __builtin_abort())
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define fail() __builtin_abort()
#define skip() __builtin_abort()
#endif

/* Time, in milliseconds. */

/* How long anything is waited for. Only a failing test takes it, so it is generous. */
enum {
    PATIENCE_MS = 60000
};

int64_t test_now(void);
void test_pause(int milliseconds);

/* Polls until `condition` holds, and fails if it never does. */
#define WAIT_UNTIL(condition)                                  \
    for (const int64_t wait_began = test_now(); !(condition);) \
    test_keep_waiting(wait_began, #condition)
void test_keep_waiting(int64_t began, const char *what);

/* Bytes that grow. Start from {0}; once added to, there is always a NUL after them. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} Capture;

void capture_add(Capture *capture, const void *bytes, size_t length);

#endif
