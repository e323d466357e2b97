/* Callers who read slowly, who hold the output, or whose clients send only whole lines. */
#include <arpa/inet.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/support/port.h"
#include "tests/support/talk.h"

enum {
    QUIET_MS = 300
};

static Client *guest_of_kind(const TestServer *server, ClientKind kind)
{
    Client *client = client_connect(server, kind);
    client_log_in(client, "GUEST", NULL);
    client_expect_prompt(client);
    return client;
}

/* The window's size has to be set before the call is made. */
static Client *guest_with_buffer(const TestServer *server, int bytes)
{
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    const struct sockaddr_in address = {
        AF_INET, htons((uint16_t)server->port), {htonl(INADDR_LOOPBACK)}};
    assert_int_equal(setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes), 0);
    assert_int_equal(connect(fd, (const struct sockaddr *)&address, sizeof address), 0);
    Client *client = client_on_fd(fd, CLIENT_CHARACTER);
    client_log_in(client, "GUEST", NULL);
    client_expect_prompt(client);
    return client;
}

static bool someone_is(const TestServer *server, const char *state)
{
    return strstr(test_server_admin(server, NULL, WORDS("who")).out, state) != NULL;
}

static void start_flood(Client *client)
{
    client_command(client, "10 PRINT \"THE QUICK BROWN FOX\"");
    client_command(client, "20 GOTO 10");
    client_type(client, "RUN");
    client_expect(client, "FOX\r\n");
}

static void little_output_follows_an_interrupt(void **state)
{
    (void)state;
    static const int buffers[] = {1024, 64 * 1024};
    for (size_t i = 0; i < LENGTH_OF(buffers); i++) {
        const TestServer *server = test_server_start(NULL);
        Client *client = guest_with_buffer(server, buffers[i]);
        start_flood(client);
        WAIT_UNTIL(someone_is(server, "output"));
        test_pause(QUIET_MS);
        client_send(client, "\x03");
        WAIT_UNTIL(someone_is(server, "ready"));

        /* What has reached the caller's own machine is beyond the server's reach. */
        int arrived = 0;
        assert_int_equal(ioctl(client->fd, FIONREAD, &arrived), 0);
        const size_t before = client->wire.length + (size_t)arrived;
        client_expect_prompt(client);
        assert_in_range(client->wire.length - before, 1, 4095);
    }
}

static void read_until_quiet(Client *client)
{
    WAIT_UNTIL(!client_read(client, QUIET_MS));
}

static void control_s_holds_output_and_control_q_frees_it_with_none_lost(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    client_command(client, "10 FOR I=1 TO 9000");
    client_command(client, "20 PRINT \"ROW\"");
    client_command(client, "30 NEXT I");
    client_send(client, "\x13RUN\r");
    WAIT_UNTIL(someone_is(server, "output"));
    assert_false(client_read(client, QUIET_MS));
    client_send(client, "\x11");
    assert_int_equal(count_in(client_expect_prompt(client), "ROW"), 9000);

    start_flood(client);
    client_send(client, "\x13");
    read_until_quiet(client);
    client_send(client, "\x03");
    client_expect_prompt(client);
}

static void a_dialect_keeps_the_keys_that_it_has_a_use_for(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_send(client, "DIALECT lll\r10 PRINT 7\r20 GOTO 10\rRUN\r");
    client_expect(client, "7.0");
    client_send(client, "\x13");
    client_expect(client, "READY");

    /* The first Control-Q frees the output, and the second rubs out. */
    client_send(client, "/DIALECT bazic\rY\r");
    client_expect(client, "baZic II");
    client_send(client, "PRINT 1000+12\x13\x11\x11\r");
    client_expect(client, " 1001\r\n");

    client_send(client, "PRINT \"KEY\"+\"?\",\\PRINT ASC(INCHAR$(0))\r");
    client_expect(client, "KEY?");
    client_send(client, "\x13");
    client_expect(client, " 19\r\n");
}

static void held_output_is_freed_when_no_control_q_can_come(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = guest_of_kind(server, CLIENT_RAW);
    client_send(client, "\x13PRINT 6*7\n");
    shutdown(client->fd, SHUT_WR);
    assert_contains(client_expect_close(client), " 42");

    client = client_guest(server);
    client_send(client,
                test_format("\x13%s\x11PRINT 6*7\r", test_repeat("10 REM AND SO ON\r", 3000)));
    client_expect(client, " 42");
}

static void the_time_that_paced_output_takes_is_not_idle(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "limits.idle_time=1"));
    Client *client = client_connect(server, CLIENT_LINE);
    /* At 10 characters a second, this takes three times the limit. */
    const char *text = test_repeat("W", 30);
    client_send(client, test_format("GUEST\rSET BAUD 110\rPRINT \"%s\"\r", text));
    client_expect(client, test_repeat("W", 20));
    assert_lacks(test_server_log(server), "idle too long");
    assert_contains(client_expect_close(client), "idle too long");
}

static void a_typed_stop_ends_a_run_whatever_it_is_doing(void **state)
{
    (void)state;
    static const char *const loops[] = {
        "20 GOTO 20",
        "20 PRINT \"FLOOD\"\\GOTO 20",
        "20 INPUT A$\\GOTO 20",
        "20 A$=INCHAR$(0)\\GOTO 20",
        "20 ERRSET 20,L,E\n30 GOTO 30",
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(loops); i++) {
        Client *client = guest_of_kind(server, CLIENT_RAW);
        client_send(client, test_format("DIALECT bazic\n10 PRINT \"GO\"\n%s\nRUN\n", loops[i]));
        client_expect(client, "GO\r\n");
        client_type(client, "help!");
        client_type(client, "/stop");
        client_expect(client, "STOP");
        client_expect(client, "READY");
        client_type(client, "/STOP");
        client_expect(client, "No program is running.");
    }
}

static void whoever_comes_back_to_a_loop_is_told_how_to_stop_it(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *client = talk_add_user(server, "alpha16");
    talk_type(client, "10 PRINT 6*7\n20 GOTO 20\nRUN");
    client_expect(client, " 42");
    client_close(client);
    test_server_expect_log(server, "lost the line");

    client = client_connect(server, CLIENT_RAW);
    client_log_in(client, "alpha16", TALK_PASSWORD);
    client_expect(client, "still running. To stop it, press Control-C or type /STOP.");
    client_type(client, "/STOP");
    client_expect_prompt(client);
    assert_contains(client_command(client, "LIST"), "20 GOTO 20");
}

static void a_key_is_echoed_only_to_a_client_that_has_not_shown_it(void **state)
{
    (void)state;
    static const char *const programs[] = {
        "DIALECT rca\r10 PRINT \"<\";\r20 IF USR(#106)<>269 GOTO 20\r30 PRINT \">\"\r40 END\rRUN\r",
        "DIALECT bazic\r10 !\"<\",\r20 IF CPMFN(1)<>13 THEN 20\r30 !\">\"\rRUN\r",
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < 2 * LENGTH_OF(programs); i++) {
        const bool shows_own = i % 2 == 1;
        Client *client = guest_of_kind(server, shows_own ? CLIENT_RAW : CLIENT_CHARACTER);
        client_send(client, programs[i / 2]);
        client_expect(client, shows_own ? "<" : "\n<");
        client_type(client, "A3");
        assert_string_equal(client_expect(client, ">"), shows_own ? "" : "A3\r");
    }
}

static void a_paste_gets_one_prompt_if_the_client_shows_its_own_lines(void **state)
{
    (void)state;
    Client *client = guest_of_kind(test_server_start(NULL), CLIENT_RAW);
    client_send(client, "10 PRINT 1\n20 PRINT 2\n30 PRINT 3\n");
    assert_string_equal(client_expect_prompt(client), "");
    assert_string_equal(client_command(client, "RUN"), " 1  \r\n 2  \r\n 3  \r\n");
}

static void echo_can_be_set_whatever_the_client_has_agreed_to(void **state)
{
    (void)state;
    static const char refusals[] = "\xFF\xFE\x01\xFF\xFE\x03\xFF\xFC\x1F";
    const TestServer *server = test_server_start(NULL);
    Client *modem = client_connect(server, CLIENT_RAW);
    client_send(modem, test_format("%sGUEST\r", refusals));
    client_expect_prompt(modem);
    assert_contains(client_command(modem, "SET"), "ECHO OFF");
    assert_contains(client_command(modem, "SET ECHO"), "Type SET ECHO ON");
    client_command(modem, "SET ECHO ON");
    client_send(modem, test_format("%sPRINT 1\r", refusals));
    assert_string_equal(client_expect_prompt(modem), "PRINT 1\r\n 1  \r\n");

    Client *telnet = client_guest(server);
    client_command(telnet, "SET ECHO OFF");
    client_type(telnet, "PRINT 1");
    assert_string_equal(client_expect_prompt(telnet), " 1  \r\n");
    assert_false(telnet->server_echoes);
}

static void a_serial_line_gets_its_own_echo_back(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,user=guest");
    Client *client = port_wake(port);
    client_command(client, "SET ECHO OFF");
    client_type(client, "BYE");
    assert_string_equal(client_expect(client, "Goodbye."), "");
    assert_contains(client_command(port_wake(port), "SET"), "ECHO ON");
}

static void enter_with_parity_on_a_sleeping_line_logs_the_format_once(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,8N2");
    client_send(port->client, "\x8D\x8D\r");
    client_expect(port->client, "USER: ");
    test_server_expect_log(server, "got Enter with its top bit set: the format 7E2 would fit");
    test_server_stop(server);
    assert_int_equal(count_in(test_server_log(server), "top bit"), 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(little_output_follows_an_interrupt),
        TEST(control_s_holds_output_and_control_q_frees_it_with_none_lost),
        TEST(a_dialect_keeps_the_keys_that_it_has_a_use_for),
        TEST(held_output_is_freed_when_no_control_q_can_come),
        TEST(the_time_that_paced_output_takes_is_not_idle),
        TEST(a_typed_stop_ends_a_run_whatever_it_is_doing),
        TEST(whoever_comes_back_to_a_loop_is_told_how_to_stop_it),
        TEST(a_key_is_echoed_only_to_a_client_that_has_not_shown_it),
        TEST(a_paste_gets_one_prompt_if_the_client_shows_its_own_lines),
        TEST(echo_can_be_set_whatever_the_client_has_agreed_to),
        TEST(a_serial_line_gets_its_own_echo_back),
        TEST(enter_with_parity_on_a_sleeping_line_logs_the_format_once),
    };
    return RUN_TESTS(tests, argc, argv);
}
