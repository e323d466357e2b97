/* Input on which libtelnet, used plainly, would crash, swell or type junk. */
#include <arpa/telnet.h>
#include <string.h>
#include <sys/socket.h>

#include "tests/support/client.h"

enum {
    OPTION_MSSP = 70,
    OPTION_COMPRESS = 85,
    OPTION_COMPRESS2 = 86,
    OPTION_ZMP = 93
};

static void add_subnegotiation(Capture *bytes, uint8_t option, const void *body, size_t length)
{
    capture_add(bytes, (const uint8_t[]){IAC, SB, option}, 3);
    capture_add(bytes, body, length);
    capture_add(bytes, (const uint8_t[]){IAC, SE}, 2);
}

/* The bytes must print nothing and leave nothing in the line. */
static void assert_ignored(Client *client, Capture bytes)
{
    client_send_bytes(client, bytes.bytes, bytes.length);
    client_type(client, "PRINT 5");
    assert_string_equal(client_expect(client, "*"), "PRINT 5\r\n 5  \r\n");
}

static void a_run_of_environment_lists_does_not_overflow_the_stack(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    Capture bytes = {0};
    for (int i = 0; i < 22000; i++)
        add_subnegotiation(&bytes, i < 11000 ? TELOPT_NEW_ENVIRON : TELOPT_OLD_ENVIRON, "", 1);
    assert_ignored(client, bytes);
}

static void compression_cannot_be_switched_on(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    Capture bytes = {0};
    capture_add(&bytes, (const uint8_t[]){IAC, WILL, OPTION_COMPRESS2}, 3);
    capture_add(&bytes, (const uint8_t[]){IAC, DO, OPTION_COMPRESS2}, 3);
    add_subnegotiation(&bytes, OPTION_COMPRESS2, "", 0);
    /* The first version's marker ends without an IAC. */
    capture_add(&bytes, (const uint8_t[]){IAC, SB, OPTION_COMPRESS, WILL, SE, IAC, SE}, 7);
    assert_ignored(client, bytes);
    client_expect_wire(client, (const uint8_t[]){IAC, DONT, OPTION_COMPRESS2}, 3, 1);
    client_expect_wire(client, (const uint8_t[]){IAC, WONT, OPTION_COMPRESS2}, 3, 1);
}

static void subnegotiations_that_were_not_asked_for_are_dropped(void **state)
{
    (void)state;
    static const uint8_t options[] = {OPTION_MSSP, OPTION_ZMP, TELOPT_TTYPE, TELOPT_NEW_ENVIRON,
                                      TELOPT_NAWS};
    static const size_t lengths[] = {0, 1, 3, 511, 512, 513};
    Client *client = client_guest(test_server_start(NULL));
    const char *body = test_format("\x01%s", test_repeat("A\x03\r", 200));
    for (size_t i = 0; i < LENGTH_OF(options); i++) {
        Capture bytes = {0};
        for (size_t j = 0; j < LENGTH_OF(lengths); j++)
            add_subnegotiation(&bytes, options[i], body, lengths[j]);
        assert_ignored(client, bytes);
    }
    assert_contains(client_command(client, "SET"), "WIDTH 80\r\n");
}

static void an_endless_subnegotiation_closes_the_line_and_is_not_typed(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    const char *bytes = test_format("\xFF\xFA\x18%s", test_repeat("PRINT 1\r", 2500));
    assert_true(send(client->fd, bytes, strlen(bytes), 0) > 2000);
    assert_string_equal(client_expect_close(client), "");
    assert_string_equal(client_command(client_guest(server), "PRINT 5"), " 5  \r\n");
}

static void a_command_inside_a_subnegotiation_ends_it(void **state)
{
    (void)state;
    Capture bytes = {0};
    capture_add(&bytes, (const uint8_t[]){IAC, SB, TELOPT_TTYPE, 'A', IAC, NOP}, 6);
    assert_ignored(client_guest(test_server_start(NULL)), bytes);
}

static void long_output_is_whole_and_its_line_ends_are_plain(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    const char *line = test_repeat("%S", 30);
    client_command(client, "10 FOR I=1 TO 100");
    client_command(client, test_format("20 PRINT \"%s\"", line));
    client_command(client, "30 NEXT I");
    const size_t from = client->wire.length;
    client_command(client, "RUN");
    assert_string_equal(client->wire.bytes + from,
                        test_format("RUN\r\n%s*", test_repeat(test_format("%s\r\n", line), 100)));
}

static void a_byte_of_255_is_doubled_both_ways(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, "<\xFF\xFF>");
    assert_string_equal(client_expect(client, ">"), "<\xFF");
    client_expect_wire(client, "<\xFF\xFF>", 4, 1);
}

static void a_return_with_no_line_feed_is_followed_by_nul(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    /* To rub out at the margin, the editor goes by way of the start of the row. */
    client_send(client, test_format("%s\b", test_repeat("X", 79)));
    client_expect_wire(client, "\r\0\x1B", 3, 1);
}

static void a_synch_leaves_no_stray_byte(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_int_equal(send(client->fd, (const uint8_t[]){IAC}, 1, MSG_OOB), 1);
    Capture bytes = {0};
    capture_add(&bytes, (const uint8_t[]){DM}, 1);
    assert_ignored(client, bytes);
}

static void every_other_option_is_refused(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    for (unsigned i = 0; i <= UINT8_MAX; i++) {
        const uint8_t option = (uint8_t)i;
        if (option == TELOPT_ECHO || option == TELOPT_SGA || option == TELOPT_NAWS)
            continue;
        client_send_bytes(client, (const uint8_t[]){IAC, DO, option, IAC, WILL, option}, 6);
        client_expect_wire(client, (const uint8_t[]){IAC, WONT, option, IAC, DONT, option}, 6, 1);
    }
    assert_ignored(client, (Capture){0});
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_run_of_environment_lists_does_not_overflow_the_stack),
        TEST(compression_cannot_be_switched_on),
        TEST(subnegotiations_that_were_not_asked_for_are_dropped),
        TEST(an_endless_subnegotiation_closes_the_line_and_is_not_typed),
        TEST(a_command_inside_a_subnegotiation_ends_it),
        TEST(long_output_is_whole_and_its_line_ends_are_plain),
        TEST(a_byte_of_255_is_doubled_both_ways),
        TEST(a_return_with_no_line_feed_is_followed_by_nul),
        TEST(a_synch_leaves_no_stray_byte),
        TEST(every_other_option_is_refused),
    };
    return RUN_TESTS(tests, argc, argv);
}
