/* The order in which waiting passwords are checked. */
#include <string.h>

#include <sodium.h>

#include "server/core/password_hasher.h"
#include "tests/support/check.h"

typedef struct {
    PasswordTask task;
    char name;
} Named;

static char turned_out[8];

static void on_done(PasswordTask *task)
{
    if (!task->was_started)
        turned_out[strlen(turned_out)] = CONTAINER_OF(task, Named, task)->name;
}

/* A task's origin is its letter, in either case. */
static bool submit(PasswordHasher *hasher, char name, size_t rank, size_t most)
{
    Named *named = test_memory(sizeof *named);
    *named = (Named){
        {"x", .memory = 8192, .origin = (size_t)(name | ' '), .rank = rank, .done = on_done}, name};
    return hasher_submit(hasher, &named->task, most);
}

static const char *order(const PasswordHasher *hasher)
{
    const char *names = "";
    PasswordTask *task;
    TAILQ_FOREACH (task, &hasher->queue, in_queue)
        names = test_format("%s%c", names, CONTAINER_OF(task, Named, task)->name);
    return names;
}

static void addresses_take_turns_and_guessers_go_last(void **state)
{
    (void)state;
    enum {
        MOST = 7
    };
    PasswordHasher hasher;
    assert_true(sodium_init() >= 0);
    hasher_init(&hasher, uv_default_loop());
    /* The first two start at once, and nothing finishes until the loop is run. */
    for (const char *name = "zzaaAbB"; *name != '\0'; name++)
        assert_true(submit(&hasher, *name, 0, MOST));
    assert_string_equal(order(&hasher), "abaBA");
    assert_true(submit(&hasher, 'g', 9, MOST));
    assert_true(submit(&hasher, 'c', 0, MOST));
    assert_string_equal(order(&hasher), "abcaBAg");

    assert_false(submit(&hasher, 'G', 9, MOST));
    assert_true(submit(&hasher, 'd', 0, MOST));
    assert_string_equal(order(&hasher), "abcdaBA");
    hasher_cancel(&hasher, TAILQ_NEXT(TAILQ_FIRST(&hasher.queue), in_queue));
    assert_string_equal(order(&hasher), "acdaBA");
    uv_run(hasher.loop, UV_RUN_DEFAULT);
    assert_string_equal(turned_out, "gb");
    assert_int_equal(hasher.waiting + hasher.running, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {TEST(addresses_take_turns_and_guessers_go_last)};
    return RUN_TESTS(tests, argc, argv);
}
