/* The kinds of telnet client, and what they send. */
#include <arpa/telnet.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/talk.h"

static const ClientKind kinds[] = {CLIENT_CHARACTER, CLIENT_LINE, CLIENT_RAW};

static Client *guest_of_kind(const TestServer *server, ClientKind kind)
{
    Client *client = client_connect(server, kind);
    client_log_in(client, "GUEST", NULL);
    client_expect_prompt(client);
    return client;
}

/* The server answers a timing mark once it has read all that came before. */
static void wait_until_read(Client *client)
{
    const size_t from = client->wire.length;
    client_send(client, "\xFF\xFD\x06");
    while (memmem(client->wire.bytes + from, client->wire.length - from, "\xFF\xFC\x06", 3) == NULL)
        assert_true(client_read(client, PATIENCE_MS));
}

static bool has_ipv6_loopback(void)
{
    const struct sockaddr_in6 address = {AF_INET6, .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    const int fd = socket(AF_INET6, SOCK_STREAM, 0);
    if (fd < 0)
        return false;
    const bool bound = bind(fd, (const struct sockaddr *)&address, sizeof address) == 0;
    close(fd);
    return bound;
}

static void listens_on_ipv4_and_ipv6_at_once(void **state)
{
    (void)state;
    if (!has_ipv6_loopback())
        test_skip("this machine has no ::1");
    TestServer *server = test_server_start(WORDS("--listen", "127.0.0.1:0", "--listen", "[::1]:0"));
    const long port = strtol(test_server_expect_log(server, "listening on [::1]:"), NULL, 10);
    Client *six = client_connect_to("::1", (int)port, CLIENT_CHARACTER);
    client_log_in(six, "GUEST", NULL);
    client_expect_prompt(six);
    assert_string_equal(client_command(six, "PRINT 6"), " 6  \r\n");
    assert_string_equal(client_command(client_guest(server), "PRINT 4"), " 4  \r\n");
    test_server_expect_log(server, "login by GUEST from ::1");
    test_server_expect_log(server, "login by GUEST from 127.0.0.1");
}

static void character_mode_is_offered_and_echoes_each_key(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_expect_wire(client, (const uint8_t[]){IAC, WILL, TELOPT_ECHO}, 3, 1);
    client_expect_wire(client, (const uint8_t[]){IAC, WILL, TELOPT_SGA}, 3, 1);
    client_expect_wire(client, (const uint8_t[]){IAC, DO, TELOPT_NAWS}, 3, 1);
    for (const char *key = "PRINT 7"; *key != '\0'; key++) {
        client_send_bytes(client, key, 1);
        assert_string_equal(client_expect(client, (const char[]){*key, '\0'}), "");
    }
    client_type(client, "");
    assert_string_equal(client_expect(client, "*"), "\r\n 7  \r\n");
}

static void line_mode_and_raw_clients_get_no_echo(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 1; i < LENGTH_OF(kinds); i++) {
        Client *client = guest_of_kind(server, kinds[i]);
        client_type(client, "PRINT 7");
        assert_string_equal(client_expect(client, "*"), " 7  \r\n");
    }
}

static void a_raw_client_that_sends_each_key_gets_echo(void **state)
{
    (void)state;
    Client *client = client_connect(test_server_start(NULL), CLIENT_RAW);
    client_expect(client, "USER: ");
    client_send(client, "G");
    assert_string_equal(client_expect(client, "G"), "");
}

static void a_client_can_change_mode(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, "\xFF\xFE\x01PRINT 1\r\n"); /* DONT ECHO */
    assert_string_equal(client_expect(client, "*"), " 1  \r\n");
    client_send(client, "\xFF\xFD\x01PRINT 2\r\n"); /* DO ECHO */
    assert_string_equal(client_expect(client, "*"), "PRINT 2\r\n 2  \r\n");
}

static void a_line_mode_client_is_told_to_hide_the_password(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "open sesame");
    Client *client = client_connect(server, CLIENT_LINE);
    client_log_in(client, "ann", NULL);
    client_expect(client, "PASSWORD: ");
    wait_until_read(client);
    assert_true(client->server_echoes);

    /* Control-C gives the echo back, for the name. */
    client_send(client, "\xFF\xF4");
    client_expect(client, "USER: ");
    wait_until_read(client);
    assert_false(client->server_echoes);

    client_type(client, "ann");
    client_expect(client, "PASSWORD: ");
    client_type(client, "open sesame");
    client_expect_prompt(client);
    assert_false(client->server_echoes);
    assert_lacks(client->text.bytes, "sesame");
}

/* Then the server takes its offer to echo back before the client has accepted it. */
static void a_password_sent_ahead_leaves_line_mode_without_echo(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "open sesame");
    Client *client = client_connect(server, CLIENT_LINE);
    client_log_in(client, "ann\r\nopen sesame", NULL);
    client_expect_prompt(client);
    wait_until_read(client);
    client_type(client, "PRINT 7");
    assert_string_equal(client_expect(client, "*"), " 7  \r\n");
}

static void every_form_of_enter_ends_one_line(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        size_t length;
    } enters[] = {{"\r", 1},     {"\n", 1},       {"\r\n", 2},     {"\r\0", 2},   {"\n\r", 2},
                  {"\n\r\0", 3}, {"\n\0\0\r", 4}, {"\r\0\0\n", 4}, {"\n\x8D", 2}, {"\x8D\n", 2}};
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < 2 * LENGTH_OF(enters); i++) {
        const bool is_split = i % 2 == 1;
        Client *client = client_guest(server);
        Capture typed = {0};
        for (const char *const *line = WORDS("PRINT 1", "", "PRINT 2"); *line != NULL; line++) {
            capture_add(&typed, *line, strlen(*line));
            capture_add(&typed, enters[i / 2].bytes, enters[i / 2].length);
        }
        const size_t step = is_split ? 1 : typed.length;
        for (size_t at = 0; at < typed.length; at += step) {
            client_send_bytes(client, typed.bytes + at, step);
            wait_until_read(client);
        }
        client_send(client, "END");
        assert_string_equal(client_expect(client, "END"),
                            "PRINT 1\r\n 1  \r\n*\r\n*PRINT 2\r\n 2  \r\n*");
    }
}

static void send_window_size(Client *client, unsigned width)
{
    const uint8_t size[] = {(uint8_t)(width >> 8), (uint8_t)width, 0, 24};
    client_send(client, "\xFF\xFA\x1F");
    for (size_t i = 0; i < sizeof size; i++)
        client_send_bytes(client, (const uint8_t[]){size[i], IAC}, size[i] == IAC ? 2 : 1);
    client_send(client, "\xFF\xF0");
}

static void enter_struck_after_a_paste_is_not_part_of_its_last_line_end(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, "PRINT 1\n");
    client_expect(client, " 1  \r\n*");
    test_pause(1100);
    client_send(client, "\rEND");
    assert_string_equal(client_expect(client, "END"), "\r\n*");
}

static void a_teletypes_feed_and_return_end_one_line(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    /* An LF is Enter to the first, and nothing to the second. */
    for (const char *const *dialect = WORDS("altair", "lll"); *dialect != NULL; dialect++) {
        Client *client = talk_add_user(server, *dialect);
        talk(client, "10 INPUT A\n20 INPUT B\n30 PRINT A*B\n40 END");
        client_type(client, "/SET TERMINAL TELETYPE");
        client_type(client, "PRINT \"paper\"");
        client_expect(client, "PAPER");
        client_send(client, "RUN\n\r6\n\r7\n\r");
        client_expect(client, **dialect == 'a' ? " 42" : "4.2");
    }
}

static void the_window_size_is_used(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_command(client, "10 FOR I=1 TO 50");
    client_command(client, "20 PRINT \"X\";");
    client_command(client, "30 NEXT I");
    send_window_size(client, 40);
    assert_string_equal(client_command(client, "RUN"),
                        test_format("%s\r\n%s\r\n", test_repeat("X", 40), test_repeat("X", 10)));
    for (const char *line = client_command(client, "HELP"); *line != '\0';
         line = strchr(line, '\n') + 1)
        assert_in_range(strcspn(line, "\r"), 0, 40);

    /* 240 and 255 are SE and IAC. A window too narrow to use is ignored, and 0 is unknown. */
    static const unsigned widths[][2] = {{240, 240}, {255, 255},   {100, 100},
                                         {1, 100},   {65535, 255}, {0, 80}};
    for (size_t i = 0; i < LENGTH_OF(widths); i++) {
        send_window_size(client, widths[i][0]);
        assert_contains(client_command(client, "SET"), test_format("WIDTH %u\r\n", widths[i][1]));
    }
    assert_string_equal(client_command(client, "RUN"), test_format("%s\r\n", test_repeat("X", 50)));
}

static void a_pasted_program_of_1000_lines_arrives_whole(void **state)
{
    (void)state;
    Capture program = {0};
    for (int i = 1; i <= 1000; i++) {
        const char *line = test_format("%d LET S=S+%d%s\r\n", i, i, test_repeat("+0", 20));
        capture_add(&program, line, strlen(line));
    }
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(kinds); i++) {
        Client *client = guest_of_kind(server, kinds[i]);
        client_send(client, test_format("%s1001 PRINT S\r\nRUN\r\n", program.bytes));
        assert_lacks(client_expect(client, " 500500  \r\n*"), "//");
        client_command(client, "1001");
        assert_string_equal(client_command(client, "LIST"), program.bytes);
    }
}

static void a_client_that_shuts_its_side_still_gets_its_answers(void **state)
{
    (void)state;
    Client *client = guest_of_kind(test_server_start(NULL), CLIENT_RAW);
    client_send(client, "10 PRINT 6*7\nRUN\n");
    assert_int_equal(shutdown(client->fd, SHUT_WR), 0);
    assert_contains(client_expect_close(client), " 42 ");
}

static void telnets_own_editing_commands_work(void **state)
{
    (void)state;
    Client *client = guest_of_kind(test_server_start(NULL), CLIENT_LINE);
    /* EL, then EC, then NOP. */
    assert_string_equal(client_command(client, "JUNK\xFF\xF8PRINT 12\xFF\xF7\xFF\xF1"), " 1  \r\n");
    client_send(client, "\xFF\xF6"); /* AYT */
    client_expect(client, "[yes]");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(listens_on_ipv4_and_ipv6_at_once),
        TEST(character_mode_is_offered_and_echoes_each_key),
        TEST(line_mode_and_raw_clients_get_no_echo),
        TEST(a_raw_client_that_sends_each_key_gets_echo),
        TEST(a_client_can_change_mode),
        TEST(a_line_mode_client_is_told_to_hide_the_password),
        TEST(a_password_sent_ahead_leaves_line_mode_without_echo),
        TEST(every_form_of_enter_ends_one_line),
        TEST(enter_struck_after_a_paste_is_not_part_of_its_last_line_end),
        TEST(a_teletypes_feed_and_return_end_one_line),
        TEST(the_window_size_is_used),
        TEST(a_pasted_program_of_1000_lines_arrives_whole),
        TEST(a_client_that_shuts_its_side_still_gets_its_answers),
        TEST(telnets_own_editing_commands_work),
    };
    return RUN_TESTS(tests, argc, argv);
}
