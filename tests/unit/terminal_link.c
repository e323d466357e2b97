/* A terminal and its owner, with no session between. */
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "terminals/link.h"
#include "terminals/transports/telnet.h"
#include "tests/support/client.h"

typedef struct {
    uv_loop_t *loop;
    Terminal *terminal;
    Client *peer;
    int wakes, typed_wakes;
} Owner;

static void on_wake(void *context, bool typed)
{
    Owner *owner = context;
    owner->wakes++;
    owner->typed_wakes += typed;
}

static void on_hang_up(void *context)
{
    (void)context;
    fail();
}

static void close_loop(void *loop)
{
    uv_run(loop, UV_RUN_DEFAULT);
    assert_int_equal(uv_loop_close(loop), 0);
}

static void close_owner(void *thing)
{
    const Owner *owner = thing;
    terminal_close(owner->terminal);
}

static Owner *open_owner_on(uv_loop_t *loop)
{
    static const TerminalEvents events = {on_wake, on_hang_up};
    int fds[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, fds), 0);
    Owner *owner = test_memory(sizeof *owner);
    owner->loop = loop;
    owner->peer = client_on_fd(fds[1], CLIENT_RAW);
    owner->terminal = terminal_open_telnet(loop, fds[0]);
    assert_non_null(owner->terminal);
    terminal_set_owner(owner->terminal, &events, owner);
    test_defer(close_owner, owner);
    uv_run(loop, UV_RUN_NOWAIT); /* sends the offers */
    return owner;
}

static Owner *open_owner(void)
{
    uv_loop_t *loop = test_memory(sizeof *loop);
    assert_int_equal(uv_loop_init(loop), 0);
    test_defer(close_loop, loop);
    return open_owner_on(loop);
}

static Owner *after_a_turn(Owner *owner)
{
    uv_run(owner->loop, UV_RUN_NOWAIT);
    return owner;
}

/* A message from another user is flushed by the sender, while the owner sleeps. */
static void an_owner_that_waits_is_woken_whoever_drains_the_output(void **state)
{
    (void)state;
    Owner *owner = open_owner();
    const char *text = test_repeat("X", 400);
    terminal_set_baud(owner->terminal, 2400);
    terminal_write(owner->terminal, text, strlen(text));
    terminal_flush(owner->terminal);
    assert_true(terminal_output_full(owner->terminal));
    for (const int64_t began = test_now(); terminal_output_full(owner->terminal);) {
        test_keep_waiting(began, "the output to drain");
        /* A few dozen small writes would fill the socket. */
        client_read(owner->peer, 0);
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

    WAIT_UNTIL(after_a_turn(owner)->terminal->interrupts.skipping);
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

static size_t unread_by(const Owner *owner)
{
    int unread = 0;
    assert_int_equal(ioctl(owner->terminal->read_fd, FIONREAD, &unread), 0);
    return (size_t)unread;
}

static void deliver(Owner *owner, const char *bytes, size_t length)
{
    client_send_bytes(owner->peer, bytes, length);
    WAIT_UNTIL(unread_by(after_a_turn(owner)) == 0);
}

static void only_keys_count_as_typing(void **state)
{
    (void)state;
    Owner *owner = open_owner();
    deliver(owner, "\xFF\xF1\xFF\xFD\x06\xFF\xFA\x1F\0\x50\0\x18\xFF\xF0", 14);
    assert_int_equal(owner->wakes, 0);
    deliver(owner, "", 1); /* which a tape reader wants */
    assert_int_equal(owner->wakes, 1);
    assert_int_equal(owner->typed_wakes, 0);
    deliver(owner, "A", 1);
    deliver(owner, "\xFF\xF3", 2);
    assert_int_equal(owner->typed_wakes, 2);
    assert_false(terminal_has_bulk_input(owner->terminal));
    shutdown(owner->peer->fd, SHUT_WR);
    WAIT_UNTIL(after_a_turn(owner)->wakes == 4);
    assert_int_equal(owner->typed_wakes, 2);
}

static void type_ahead_is_edited_a_little_at_a_time(void **state)
{
    (void)state;
    enum {
        KEYS_AT_ONCE_MAX = 256
    };
    Owner *owner = open_owner();
    Terminal *terminal = owner->terminal;
    const char *text = test_repeat("漢", 132);
    const char *keys = test_format("%s%s\r", text, test_repeat("x\x7F", 4000));
    deliver(owner, keys, strlen(keys));
    assert_true(terminal_has_bulk_input(terminal));
    const char *line = NULL;
    size_t length = 0;
    Typed typed = TYPED_PART;
    while (typed == TYPED_PART) {
        const size_t before = terminal->type_ahead.length;
        typed = terminal_read_line(terminal, &(LineStyle){0}, &line, &length);
        assert_in_range(before - terminal->type_ahead.length, 1, KEYS_AT_ONCE_MAX);
    }
    assert_int_equal(typed, TYPED_SOMETHING);
    assert_string_equal(line, text);
}

static size_t unread_by_all(Owner *const *owners, size_t count)
{
    size_t unread = 0;
    for (size_t i = 0; i < count; i++)
        unread += unread_by(owners[i]);
    return unread;
}

static void a_typist_is_read_ahead_of_floods_and_the_floods_in_turn(void **state)
{
    (void)state;
    enum {
        FLOODERS = 200,
        FLOOD = 8 * READ_SIZE,
        READS_MAX = FLOODERS / 2 /* far more than fit in a turn of the loop */
    };
    Owner *typist = open_owner();
    Owner *flooders[FLOODERS];
    const char *flood = test_repeat("\xFF\xF1", FLOOD / 2);
    for (size_t i = 0; i < FLOODERS; i++)
        flooders[i] = open_owner_on(typist->loop);
    for (size_t i = 0; i < FLOODERS; i++)
        client_send(flooders[i]->peer, flood);
    for (size_t i = 0; i < FLOODERS; i++) {
        while (unread_by(flooders[i]) == FLOOD)
            after_a_turn(typist);
    }

    size_t unread = unread_by_all(flooders, FLOODERS);
    assert_true(unread > (size_t)FLOODERS * FLOOD / 2);
    /* A typist who was charged for a pause of this whole process is forgiven by then. */
    test_pause(100);
    client_send(typist->peer, "A");
    assert_int_equal(after_a_turn(typist)->typed_wakes, 1);
    while (unread > 0) {
        const size_t left = unread_by_all(flooders, FLOODERS);
        assert_in_range(unread - left, 0, READS_MAX * READ_SIZE);
        unread = left;
        after_a_turn(typist);
    }
}

static void looking_ahead_goes_a_piece_at_a_time_and_keeps_its_place(void **state)
{
    (void)state;
    Owner *owner = open_owner();
    Terminal *terminal = owner->terminal;
    assert_false(terminal_take_interrupt(terminal));
    /* Some piece ends inside one of these, where the 3 is an option and not Control-C. */
    client_send(owner->peer, test_repeat("X", 20000));
    client_send(owner->peer, test_repeat("\xFF\xFE\x03", 30000));
    WAIT_UNTIL(after_a_turn(owner)->terminal->interrupts.ahead.searched == unread_by(owner));
    assert_true(terminal->interrupts.ahead.searched > 90000);

    uint8_t key = 0;
    while (terminal->type_ahead.length >= terminal->transport->type_ahead_limit)
        terminal_read_key(terminal, &key);
    const size_t unread = unread_by(owner);
    terminal_flush(terminal);
    WAIT_UNTIL(unread_by(after_a_turn(owner)) < unread);
    assert_int_equal(terminal->interrupts.ahead.searched, unread_by(owner));

    assert_false(terminal_take_interrupt(terminal));
    client_send(owner->peer, "\x03");
    WAIT_UNTIL(terminal_has_interrupt(after_a_turn(owner)->terminal));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(an_owner_that_waits_is_woken_whoever_drains_the_output),
        TEST(input_is_not_dropped_for_an_interrupt_that_has_become_a_key),
        TEST(only_keys_count_as_typing),
        TEST(type_ahead_is_edited_a_little_at_a_time),
        TEST(a_typist_is_read_ahead_of_floods_and_the_floods_in_turn),
        TEST(looking_ahead_goes_a_piece_at_a_time_and_keeps_its_place),
    };
    return RUN_TESTS(tests, argc, argv);
}
