#include "tests/support/check.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct Deferred {
    void (*action)(void *thing);
    void *thing;
    struct Deferred *earlier;
} Deferred;

static Deferred *latest;
static bool has_skipped;

/* A failed clean-up leaves the rest undone, and nothing may outlive the program. */
static void clean_up_at_exit(void)
{
    test_clean_up(NULL);
}

void test_prepare(const char *filter)
{
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    atexit(clean_up_at_exit);
    if (filter != NULL)
        cmocka_set_test_filter(filter);
}

int test_status(int failures)
{
    if (failures != 0)
        return EXIT_FAILURE;
    return has_skipped ? TSBASIC_SKIPPED_STATUS : EXIT_SUCCESS;
}

void test_defer(void (*action)(void *thing), void *thing)
{
    Deferred *deferred = malloc(sizeof *deferred);
    assert_non_null(deferred);
    *deferred = (Deferred){action, thing, latest};
    latest = deferred;
}

int test_clean_up(void **state)
{
    (void)state;
    while (latest != NULL) {
        const Deferred deferred = *latest;
        free(latest);
        latest = deferred.earlier;
        deferred.action(deferred.thing);
    }
    return 0;
}

void *test_memory(size_t size)
{
    void *memory = calloc(1, size > 0 ? size : 1);
    assert_non_null(memory);
    test_defer(free, memory);
    return memory;
}

char *test_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    assert_true(length >= 0);
    test_defer(free, text);
    return text;
}

char *test_repeat(const char *text, size_t count)
{
    char *all = test_memory(strlen(text) * count + 1);
    char *end = all;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, text);
    return all;
}

size_t count_in(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text += strlen(part))
        count++;
    return count;
}

void test_fail(const char *format, ...)
{
    /* cmocka would cut a long message short. */
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    fail();
    abort();
}

void test_skip(const char *reason)
{
    printf("Skipped: %s\n", reason);
    const char *ci = getenv("CI");
    if (ci != NULL && ci[0] != '\0')
        test_fail("In CI, no test may be skipped.");
    has_skipped = true;
    skip();
    abort();
}

const char *test_visible(const char *bytes, size_t length)
{
    enum {
        MOST = 4000
    };
    char *visible = test_memory(MOST * sizeof "\\xFF");
    char *end = visible;
    for (size_t i = length > MOST ? length - MOST : 0; i < length; i++) {
        const unsigned char byte = (unsigned char)bytes[i];
        if (byte == '\n' || (byte >= ' ' && byte <= '~'))
            *end++ = (char)byte;
        else if (byte == '\r')
            end = stpcpy(end, "\\r");
        else
            end += sprintf(end, "\\x%02X", byte);
    }
    return visible;
}

void test_check_part(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if ((strstr(text, part) != NULL) != wanted)
        test_fail("%s:%d: \"%s\" is %s in:\n%s", file, line, test_visible(part, strlen(part)),
                  wanted ? "missing" : "unwanted", test_visible(text, strlen(text)));
}

int64_t test_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void test_pause(int milliseconds)
{
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}

void test_keep_waiting(int64_t began, const char *what)
{
    const int64_t waited = test_now() - began;
    if (waited > PATIENCE_MS)
        test_fail("Gave up waiting for: %s", what);
    test_pause(waited < 100 ? 2 : 20);
}

void capture_add(Capture *capture, const void *bytes, size_t length)
{
    if (capture->length + length >= capture->capacity) {
        /* The old block stays, so that pointers into it do too. */
        capture->capacity = 2 * (capture->length + length) + 64;
        char *larger = test_memory(capture->capacity);
        if (capture->length > 0)
            memcpy(larger, capture->bytes, capture->length);
        capture->bytes = larger;
    }
    if (length > 0)
        memcpy(capture->bytes + capture->length, bytes, length);
    capture->length += length;
    capture->bytes[capture->length] = '\0';
}
