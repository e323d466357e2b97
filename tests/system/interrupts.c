/* Control-C, IP and BRK, wherever they are in the stream. */
#include <string.h>

#include "tests/support/client.h"

#define DO_TIMING_MARK "\xFF\xFD\x06"
#define WONT_TIMING_MARK "\xFF\xFC\x06"

enum {
    TYPE_AHEAD = 16 * 1024 /* what the server reads before it leaves the rest in the kernel */
};

static const char *const interrupts[] = {"\x03", "\xFF\xF4", "\xFF\xF3"};

static Client *with_a_loop(const TestServer *server)
{
    Client *client = client_guest(server);
    client_command(client, "10 PRINT \"GOING\"");
    client_command(client, "20 GOTO 20");
    return client;
}

static void start(Client *client)
{
    client_type(client, "RUN");
    client_expect(client, "GOING\r\n");
}

/* Also that nothing typed before the interrupt is taken for a command. */
static void expect_halt(Client *client)
{
    client_expect(client, "//HL");
    client_expect_prompt(client);
    client_type(client, "PRINT 5");
    assert_string_equal(client_expect(client, "*"), "PRINT 5\r\n 5  \r\n");
}

static void stop_twice_behind(const char *typed_ahead)
{
    Client *client = with_a_loop(test_server_start(NULL));
    for (size_t i = 0; i < 2 * LENGTH_OF(interrupts); i++) {
        start(client);
        client_send(client, typed_ahead);
        client_send(client, interrupts[i / 2]);
        expect_halt(client);
    }
}

static void each_stops_a_loop_and_again(void **state)
{
    (void)state;
    stop_twice_behind("");
}

static void each_works_behind_typed_ahead_text(void **state)
{
    (void)state;
    stop_twice_behind("PRINT 1\r\nPRINT 2\r\nHALF A LI");
}

static void each_works_behind_more_than_the_server_reads(void **state)
{
    (void)state;
    stop_twice_behind(test_repeat("PRINT 1\r", 3 * TYPE_AHEAD / 8));
}

static void each_works_behind_output_that_is_not_being_read(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *watcher = client_guest(server);
    Client *client = with_a_loop(server);
    client_command(client, "20 GOTO 10");
    for (size_t i = 0; i < 2 * LENGTH_OF(interrupts); i++) {
        start(client);
        WAIT_UNTIL(strstr(client_command(watcher, "WHO"), "output") != NULL);
        if (i % 2 == 1)
            client_send(client, test_repeat("PRINT 1\r", 2 * TYPE_AHEAD / 8));
        client_send(client, interrupts[i / 2]);
        WAIT_UNTIL(strstr(client_command(watcher, "WHO"), "ready\r\n") != NULL);
        expect_halt(client);
    }
}

/* Fills the type-ahead so that the last byte read is the last of `tail`. */
static void fill_type_ahead(Client *client, const char *tail)
{
    client_send(client, test_repeat("X", TYPE_AHEAD - 1));
    client_send(client, DO_TIMING_MARK);
    client_expect_wire(client, WONT_TIMING_MARK, 3, 1);
    client_send(client, test_format("X" DO_TIMING_MARK "%s", tail));
    client_expect_wire(client, WONT_TIMING_MARK, 3, 2);
}

static void one_is_seen_when_only_its_first_byte_has_been_read(void **state)
{
    (void)state;
    Client *client = with_a_loop(test_server_start(NULL));
    start(client);
    fill_type_ahead(client, "\xFF");
    client_send(client, "\xF4");
    expect_halt(client);
}

static void a_3_inside_a_telnet_command_is_not_control_c(void **state)
{
    (void)state;
    static const char *const halves[][2] = {
        {"\xFF\xFD", "\x03"},                         /* DO SGA */
        {"\xFF\xFA\x1F\x01", "\x03\x01\x03\xFF\xF0"}, /* a window size */
        {"", "\xFF\xFA\x1F\x01\xF0\x01\x03\xFF\xF0"}, /* one with the code of SE in it */
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(halves); i++) {
        Client *client = with_a_loop(server);
        start(client);
        fill_type_ahead(client, halves[i][0]);
        client_send(client, test_format("%s" DO_TIMING_MARK, halves[i][1]));
        /* Were it taken for one, the server would read on, dropping text, and answer the mark. */
        assert_false(client_read(client, 200));
        client_send(client, "\x03");
        expect_halt(client);
    }
}

static void what_is_typed_after_one_is_kept(void **state)
{
    (void)state;
    Client *client = with_a_loop(test_server_start(NULL));
    client_send(client, "RUN\r\x03RUN\r\x03PRINT 6*7\r");
    client_expect(client, "//HL");
    client_expect(client, "//HL");
    client_expect(client, " 42 ");
}

static void typing_ahead_of_a_run_that_ends_is_kept(void **state)
{
    (void)state;
    enum {
        LINES = 4000
    };
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, test_format("10 FOR I=1 TO 3000000\r20 NEXT I\rRUN\r%sPRINT A\r",
                                    test_repeat("LET A=A+1\r", LINES)));
    assert_lacks(client_expect(client, test_format("PRINT A\r\n %d ", LINES)), "//");
}

static void one_stops_a_program_that_waits_for_input(void **state)
{
    (void)state;
    Client *client = with_a_loop(test_server_start(NULL));
    client_command(client, "20 INPUT A");
    for (size_t i = 0; i < LENGTH_OF(interrupts); i++) {
        start(client);
        client_send(client, "12");
        client_expect(client, "12");
        client_send(client, interrupts[i]);
        expect_halt(client);
    }
}

static void at_the_prompt_one_abandons_the_line(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    for (size_t i = 0; i < LENGTH_OF(interrupts); i++) {
        client_send(client, "JUNK");
        client_expect(client, "JUNK");
        client_send(client, interrupts[i]);
        assert_string_equal(client_expect(client, "*"), "\r\n");
        assert_string_equal(client_command(client, "PRINT 5"), " 5  \r\n");
    }
}

/* A line-mode client shows nothing more until its mark is answered. */
static void every_timing_mark_is_answered_before_the_halt_is_shown(void **state)
{
    (void)state;
    Client *client = with_a_loop(test_server_start(NULL));
    for (size_t count = 1; count <= 3; count++) {
        start(client);
        const size_t from = client->wire.length;
        client_send(client, "\xFF\xF4" DO_TIMING_MARK);
        expect_halt(client);
        assert_memory_equal(client->wire.bytes + from, WONT_TIMING_MARK, 3);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_stops_a_loop_and_again),
        TEST(each_works_behind_typed_ahead_text),
        TEST(each_works_behind_more_than_the_server_reads),
        TEST(each_works_behind_output_that_is_not_being_read),
        TEST(one_is_seen_when_only_its_first_byte_has_been_read),
        TEST(a_3_inside_a_telnet_command_is_not_control_c),
        TEST(what_is_typed_after_one_is_kept),
        TEST(typing_ahead_of_a_run_that_ends_is_kept),
        TEST(one_stops_a_program_that_waits_for_input),
        TEST(at_the_prompt_one_abandons_the_line),
        TEST(every_timing_mark_is_answered_before_the_halt_is_shown),
    };
    return RUN_TESTS(tests, argc, argv);
}
