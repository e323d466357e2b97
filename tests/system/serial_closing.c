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
    assert_int_equal(count_of_text(test_server_log(server), " is down"), 1);
    assert_int_equal(count_of_text(test_server_log(server), " is open"), 2);

    port_unplug(port);
    WAIT_UNTIL(count_of_text(test_server_log(server), " is down") == 2);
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

static void a_modem_line_stays_closed_for_a_second_after_its_last_words(void **state)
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

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_device_that_keeps_hanging_up_is_logged_once),
        TEST(a_teletype_gets_all_of_its_goodbye),
        TEST(a_modem_line_stays_closed_for_a_second_after_its_last_words),
        TEST(what_one_user_typed_ahead_is_not_given_to_the_next),
    };
    return RUN_TESTS(tests, argc, argv);
}
