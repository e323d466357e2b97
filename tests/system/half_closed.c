/* Clients that have sent all they will, as `printf ... | nc -N` has, and wait for the answers. */
#include <sys/socket.h>

#include "tests/support/operator.h"

static Client *send_all(const TestServer *server, ClientKind kind, const char *lines)
{
    Client *client = client_connect(server, kind);
    client_expect(client, "USER: ");
    client_send(client, lines);
    assert_int_equal(shutdown(client->fd, SHUT_WR), 0);
    return client;
}

static void a_long_silent_run_is_waited_for(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "users.cpu_limit=2"));
    Client *client = send_all(server, CLIENT_RAW, "GUEST\n10 GOTO 10\nRUN\nPRINT 6*7\n");
    client_expect(client, "The run was stopped");
    assert_contains(client_expect_close(client), " 42");
}

static void a_slow_reader_gets_all_of_a_long_run(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = send_all(
        server, CLIENT_RAW,
        "GUEST\n10 FOR I=1 TO 20000\n20 PRINT \"A LINE OF MANY\"\n30 NEXT I\n40 PRINT 6*7\nRUN\n");
    WAIT_UNTIL(operator_sees(server, "output"));
    test_pause(1500);
    assert_contains(client_expect_close(client), " 42");
}

/* The server is stopped, so that it cannot be holding any of it. */
static void output_that_is_unread_when_the_line_closes_still_arrives(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    client_send(client, "10 PRINT \"A LINE OF MANY\"\r20 GOTO 10\rRUN\r");
    WAIT_UNTIL(operator_sees(server, "output"));
    test_pause(500);
    test_server_stop(server);
    assert_contains(client_expect_close(client), "Goodbye.");
}

static void one_that_goes_away_during_a_silent_run_is_hung_up(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *raw = send_all(server, CLIENT_RAW, "GUEST\n10 GOTO 10\nRUN\n");
    client_expect_wire(raw, "", 1, 1);
    client_close(raw);

    Client *telnet = client_guest(server);
    client_send(telnet, "10 GOTO 10\rRUN\r");
    client_expect(telnet, "RUN\r\n");
    client_close(telnet);
    WAIT_UNTIL(count_in(test_server_log(server), "lost the line") == 2);
}

static void attach_waits_for_a_silent_run_too(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "users.cpu_limit=2"));
    const Ran ran =
        run_tsbasic("GUEST\n10 GOTO 10\nRUN\nPRINT 6*7\n", WORDS("attach", "--data", server->data));
    assert_status(ran, 0);
    /* As a string, the output would end at any stray NUL. */
    assert_contains(ran.out, " 42");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_long_silent_run_is_waited_for),
        TEST(a_slow_reader_gets_all_of_a_long_run),
        TEST(output_that_is_unread_when_the_line_closes_still_arrives),
        TEST(one_that_goes_away_during_a_silent_run_is_hung_up),
        TEST(attach_waits_for_a_silent_run_too),
    };
    return RUN_TESTS(tests, argc, argv);
}
