/* What happens as a serial line closes, hangs up, or passes to another user. */
#include <string.h>
#include <sys/ioctl.h>

#include "tests/support/operator.h"
#include "tests/support/port.h"

static bool is_open(const Port *port)
{
    int is_exclusive = 0;
    assert_int_equal(ioctl(port->near_end, TIOCGEXCL, &is_exclusive), 0);
    return is_exclusive != 0;
}

static void a_device_that_keeps_hanging_up_is_logged_once(void **state)
{
    (void)state;
    Port *port = port_new();
    TestServer *server = port_serve(port, "115200,user=guest");
    for (int i = 0; i < 3; i++) {
        port_unplug(port);
        port_plug(port);
        WAIT_UNTIL(is_open(port));
    }
    port_expect_open(server, port, 2);
    port_wake(port);
    assert_int_equal(count_in(test_server_log(server), " is down"), 1);
    assert_int_equal(count_in(test_server_log(server), " is open"), 2);

    port_unplug(port);
    WAIT_UNTIL(count_in(test_server_log(server), " is down") == 2);
}

/* Left to itself, the printing that is ahead of the goodbye would take half a minute or more. */
static void a_teletype_gets_all_of_its_goodbye(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "110,8N2,noecho,user=guest");
    client_send(port->client, "\rHELP\r");
    WAIT_UNTIL(operator_sees(server, "output"));
    test_server_stop(server);
    while (client_read(port->client, 100))
        continue;
    assert_contains(port->client->text.bytes, "\r\nThe system is shutting down. Goodbye.\r\n");
}

static void a_modem_line_stays_closed_for_a_second_after_its_final_output(void **state)
{
    (void)state;
    enum {
        CHARACTER_MS = 11 * 1000 / 1200,
        SLACK_MS = 100
    };
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "1200,8N2,noecho,modem,user=guest");
    const int64_t began = test_now();
    client_send(port->client, "\rBYE\r");
    client_expect(port->client, "Goodbye.\r\n");
    const int64_t sending = (int64_t)port->client->wire.length * CHARACTER_MS;
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
    assert_true(test_now() - began >= sending + 1000 - SLACK_MS);
}

static void what_one_user_typed_ahead_is_not_given_to_the_next(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,xonxoff,user=guest");
    Client *client = port_wake(port);
    client_send(client, "10 GOTO 10\rRUN\r");
    /* XOFF comes at 64 KB, so when it does, all of this has been read. */
    client_send(client, test_repeat("PRINT \"PRIVATE\"\r", 4096));
    client_expect(client, "\x13");
    operator_does(server, "kill 1");
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
    /* Without this the terminal could not even send the Enter that wakes the line. */
    client_expect(client, "\x11");
    client_send(client, "\rPRINT 6*7\r");
    assert_lacks(client_expect(client, " 42"), "PRIVATE");
}

/* Has the user print a secret that does not reach the terminal, and log out. */
static void leave_a_secret(const TestServer *server, Client *client)
{
    client_send(client, "PRINT \"PRIVATE\"\rBYE\r");
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
}

static void assert_next_user_sees_no_secret(Client *client)
{
    while (client_read(client, 200))
        continue;
    client_send(client, "\rPRINT 6*7\r");
    client_expect(client, " 42");
    assert_lacks(client->text.bytes, "PRIVATE");
}

static void output_that_xoff_holds_goes_with_its_user(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,xonxoff,user=guest");
    client_send(port_wake(port), "\x13");
    leave_a_secret(server, port->client);
    client_send(port->client, "\x11");
    assert_next_user_sees_no_secret(port->client);
}

static void output_that_cts_holds_goes_with_its_user(void **state)
{
    (void)state;
    const Port *port = port_new();
    const TestServer *server = port_serve(port, "115200,rtscts,user=guest");
    port_wake(port);
    assert_int_equal(tcflow(port->near_end, TCOOFF), 0);
    leave_a_secret(server, port->client);
    assert_int_equal(tcflow(port->near_end, TCOON), 0);
    assert_next_user_sees_no_secret(port->client);
}

/* The secret is behind seven seconds of printing when its user goes. */
static void output_still_to_be_printed_goes_at_xoff_or_the_next_user(void **state)
{
    (void)state;
    static const char *const keys[] = {"\x13\x11", "\r"};
    for (size_t i = 0; i < LENGTH_OF(keys); i++) {
        const Port *port = port_new();
        const TestServer *server = port_serve(port, "300,xonxoff,noecho,user=guest");
        const char *padding = test_format("PRINT \"%s\"\r", test_repeat("X", 50));
        client_send(port->client, test_format("\r%s", test_repeat(padding, 3)));
        WAIT_UNTIL(strstr(test_server_log(server), "login by"));
        leave_a_secret(server, port->client);
        client_send(port->client, keys[i]);
        assert_next_user_sees_no_secret(port->client);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_device_that_keeps_hanging_up_is_logged_once),
        TEST(a_teletype_gets_all_of_its_goodbye),
        TEST(a_modem_line_stays_closed_for_a_second_after_its_final_output),
        TEST(what_one_user_typed_ahead_is_not_given_to_the_next),
        TEST(output_that_xoff_holds_goes_with_its_user),
        TEST(output_that_cts_holds_goes_with_its_user),
        TEST(output_still_to_be_printed_goes_at_xoff_or_the_next_user),
    };
    return RUN_TESTS(tests, argc, argv);
}
