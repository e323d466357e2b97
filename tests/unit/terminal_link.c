/* A terminal and its owner, with no session between. */
#include <string.h>
#include <sys/socket.h>

#include "terminals/terminal.h"
#include "tests/support/client.h"

typedef struct {
    uv_loop_t loop;
    Terminal *terminal;
    Client *peer;
    int wakes;
} Owner;

static void on_wake(void *context, bool typed)
{
    Owner *owner = context;
    (void)typed;
    owner->wakes++;
}

static void on_hang_up(void *context)
{
    (void)context;
    fail();
}

static void close_owner(void *thing)
{
    Owner *owner = thing;
    terminal_close(owner->terminal);
    uv_run(&owner->loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(&owner->loop), 0);
}

static Owner *open_owner(void)
{
    static const TerminalEvents events = {on_wake, on_hang_up};
    int fds[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, fds), 0);
    Owner *owner = test_memory(sizeof *owner);
    assert_int_equal(uv_loop_init(&owner->loop), 0);
    owner->peer = client_on_fd(fds[1], CLIENT_RAW);
    owner->terminal = terminal_open_telnet(&owner->loop, fds[0]);
    assert_non_null(owner->terminal);
    terminal_set_owner(owner->terminal, &events, owner);
    test_defer(close_owner, owner);
    uv_run(&owner->loop, UV_RUN_NOWAIT); /* sends the offers */
    return owner;
}

static Owner *after_a_turn(Owner *owner)
{
    uv_run(&owner->loop, UV_RUN_NOWAIT);
    return owner;
}

/* A message from another user is flushed by the sender, while the owner sleeps. */
static void an_owner_that_waits_is_woken_whoever_drains_the_output(void **state)
{
    (void)state;
    Owner *owner = open_owner();
    const char *text = test_repeat("X", 600);
    terminal_set_baud(owner->terminal, TERMINAL_BAUD_MOST);
    terminal_write(owner->terminal, text, strlen(text));
    terminal_flush(owner->terminal);
    for (const int64_t began = test_now(); terminal_output_full(owner->terminal);) {
        test_keep_waiting(began, "the output to drain");
        terminal_flush(owner->terminal);
    }
    WAIT_UNTIL(after_a_turn(owner)->wakes > 0);
}

/* A program can switch Control-C off after one has been seen ahead, but before it is read. */
static void input_is_not_dropped_for_an_interrupt_that_has_become_a_key(void **state)
{
    (void)state;
    Owner *owner = open_owner();
    Terminal *terminal = owner->terminal;
    assert_false(terminal_take_interrupt(terminal));
    client_send(owner->peer, test_format("%s\x03Z", test_repeat("X", 40000)));

    /* The server stops reading at 16 KB, in reads of 4, until it has looked ahead. */
    WAIT_UNTIL(after_a_turn(owner)->wakes >= 5);
    terminal_set_interrupt_keys(terminal, false, '\0');
    const int64_t began = test_now();
    for (uint8_t key = 0; key != 'Z';) {
        if (terminal_read_key(terminal, &key) != TYPED_NOTHING)
            continue;
        terminal_flush(terminal);
        after_a_turn(owner);
        test_keep_waiting(began, "the key after Control-C");
    }
    assert_false(terminal_has_interrupt(terminal));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(an_owner_that_waits_is_woken_whoever_drains_the_output),
        TEST(input_is_not_dropped_for_an_interrupt_that_has_become_a_key),
    };
    return RUN_TESTS(tests, argc, argv);
}
