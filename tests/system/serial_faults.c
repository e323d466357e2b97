/* Modems and USB adapters that misbehave, played by tests/routines/faulty_port.c. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/operator.h"
#include "tests/support/port.h"

enum {
    QUIET_MS = 400
};

/* One that has yet to be launched. */
static TestServer *faulty_server(const char *const *arguments)
{
    TestServer *server = test_server_new(arguments);
    folder_write(server->folder, "calls", "");
    return server;
}

static TestServer *launched(TestServer *server)
{
    setenv("TSBASIC_TEST_PORT", server->folder, 1);
    setenv("ASAN_OPTIONS", test_format("exitcode=%d:verify_asan_link_order=0", STATUS_SANITIZER),
           1);
    setenv("LD_PRELOAD", TSBASIC_MODULES "/faulty_port.so", 1);
    test_server_launch(server);
    unsetenv("LD_PRELOAD");
    return server;
}

static TestServer *faulty_line(const Port *port, const char *settings)
{
    const char *const *arguments =
        words_join(NULL, WORDS("--serial", port_setting(port, settings)));
    return faulty_server(arguments);
}

static void begin_fault(const TestServer *server, const char *name)
{
    folder_write(server->folder, name, "");
}

static void end_fault(const TestServer *server, const char *name)
{
    assert_int_equal(unlink(test_format("%s/%s", server->folder, name)), 0);
}

static size_t calls_of(const TestServer *server, const char *call)
{
    return count_in(capture_file(test_format("%s/calls", server->folder)).bytes, call);
}

static void a_failed_reading_of_the_carrier_hangs_up(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = launched(faulty_line(port, "115200,modem"));
    operator_enrols(server, "ann");
    client_send(port->client, "\r");
    client_log_in(port->client, "ann", USUAL_PASSWORD);
    client_expect_prompt(port->client);

    begin_fault(server, "unreadable");
    test_server_expect_log(server, "is down: its modem lines cannot be read");
    assert_true(operator_sees(server, "dropped"));
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
    client_send(port->client, "\r");
    client_log_in(port->client, "GUEST", NULL);
    client_expect_prompt(port->client);

    begin_fault(server, "no-carrier");
    test_server_expect_log(server, "GUEST lost the line");
}

static void a_modem_line_is_not_opened_while_its_carrier_cannot_be_read(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = faulty_line(port, "115200,modem,user=guest");
    begin_fault(server, "unreadable");
    test_server_expect_log(launched(server), "is down: its modem lines cannot be read");
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
    port_wake(port);
}

static void a_port_with_no_modem_lines_is_reported(void **state)
{
    (void)state;
    test_server_expect_log(port_serve(port_new(), "modem"), "it has no modem lines");
}

static void nothing_is_written_once_the_carrier_has_fallen(void **state)
{
    (void)state;
    enum {
        ONE_WRITE = 4 /* which may have been under way: 20 ms of the line */
    };
    const Port *port = port_new();
    TestServer *server = launched(faulty_line(port, "1200,modem,user=guest"));
    Client *client = port->client;
    client_send(client, "\r1 PRINT \"ATS0=0&W\"\r2 GOTO 1\rRUN\r");
    client_expect(client, "RUN\r\nATS0=0&W");
    const size_t flushes = calls_of(server, "flush");
    begin_fault(server, "no-carrier");
    while (client_read(client, 0))
        continue;
    const size_t sent = client->wire.length;
    test_server_expect_log(server, "lost the line");
    while (client_read(client, QUIET_MS))
        continue;
    assert_in_range(client->wire.length - sent, 0, 2 * ONE_WRITE);
    assert_true(calls_of(server, "flush") > flushes);
}

static void result_codes_are_not_typing(void **state)
{
    (void)state;
    static const char *const settings[] = {"115200,modem", "115200,local"};
    for (size_t i = 0; i < LENGTH_OF(settings); i++) {
        const Port *port = port_new();
        launched(faulty_line(port, settings[i]));
        Client *client = port->client;
        client_send(client, "\r\nRING\r\n\r\nCARRIER 9600\r\n\r\nPROTOCOL: LAP-M\r\n");
        assert_false(client_read(client, QUIET_MS));
        client_send(client, "\r");
        client_expect(client, "USER: ");
        client_send(client, "\r\nCONNECT 9600/ARQ\r\nGUEST\r");
        assert_lacks(client_expect(client, "Type HELP"), "CONNECT");
    }
}

static void a_user_may_have_the_name_of_a_result_code(void **state)
{
    (void)state;
    const Port *port = port_new();
    operator_enrols(port_serve(port, "115200"), "ring");
    client_send(port->client, "\r");
    client_log_in(port->client, "RING", USUAL_PASSWORD);
    client_expect_prompt(port->client);
    client_send(port->client, "\r\nOK\r\n");
    client_expect(port->client, "OK");
}

/* Sends back all that comes, until the line has been silent for longer than it takes to reopen. */
static void echo_until_silent(Client *client)
{
    enum {
        SILENCE_MS = 1500,
        ECHOED_MAX = 1000
    };
    for (size_t echoed = 0; client_read(client, SILENCE_MS); echoed = client->wire.length) {
        assert_in_range(client->wire.length, 0, ECHOED_MAX);
        const size_t count = client->wire.length - echoed;
        assert_int_equal(write(client->fd, client->wire.bytes + echoed, count), count);
    }
}

static void a_modem_that_echoes_is_not_talked_to(void **state)
{
    (void)state;
    static const char *const settings[] = {"9600", "9600,7E1,teletype,noecho,user=guest"};
    for (size_t i = 0; i < LENGTH_OF(settings); i++) {
        const Port *port = port_new();
        TestServer *server = port_serve(port, settings[i]);
        client_send(port->client, "\r");
        WAIT_UNTIL(strstr(test_server_log(server), "login by") || operator_sees(server, "login"));
        echo_until_silent(port->client);
        test_server_expect_log(server, "is down: it sends back all that it is sent");
        WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
    }
}

static void ports_that_will_not_close_hold_up_nobody(void **state)
{
    (void)state;
    enum {
        PORTS = 5 /* more than libuv has threads */
    };
    const char *const *arguments = NULL;
    const Port *port = NULL;
    for (int i = 0; i < PORTS; i++) {
        port = port_new();
        arguments = words_join(arguments, WORDS("--serial", port_setting(port, "user=guest")));
    }
    TestServer *server = launched(faulty_server(arguments));
    operator_enrols(server, "ann");
    begin_fault(server, "slow-closing");
    for (int i = 1; i <= PORTS; i++)
        operator_does(server, test_format("line disable %d", i));
    WAIT_UNTIL(calls_of(server, "slow-closing") == PORTS);
    user_arrives(server, "ann");

    operator_does(server, test_format("line enable %d", PORTS));
    test_pause(QUIET_MS);
    assert_int_equal(calls_of(server, "slow-closing"), PORTS);
    assert_lacks(test_server_log(server), "is down");
    end_fault(server, "slow-closing");
    port_expect_open(server, port, 2);
    port_wake(port);

    begin_fault(server, "slow-closing");
    test_server_stop(server);
}

static void a_port_that_will_not_open_holds_up_nobody(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = faulty_line(port, "user=guest");
    begin_fault(server, "slow-setting");
    assert_contains(client_command(client_guest(launched(server)), "PRINT 6*7"), "42");
    operator_does(server, "line disable 1");
    operator_does(server, "line enable 1");
    end_fault(server, "slow-setting");
    port_expect_open(server, port, 1);
    port_wake(port);
    assert_int_equal(calls_of(server, "set-up"), 1);
}

static void a_speed_that_the_port_cannot_make_is_logged(void **state)
{
    (void)state;
    TestServer *server = faulty_line(port_new(), "110");
    begin_fault(server, "only-9600");
    test_server_expect_log(launched(server), "asked for 110 baud, but runs at 9600");
    assert_lacks(test_server_log(port_serve(port_new(), "110")), "problem");
}

static void an_ftdi_adapter_is_warned_of_at_a_teletypes_speed(void **state)
{
    (void)state;
    TestServer *server = faulty_line(port_new(), "110");
    begin_fault(server, "ftdi");
    test_server_expect_log(launched(server), "cannot go below 184 baud");
    test_server_expect_log(server, "use a built-in serial port");

    server = faulty_line(port_new(), "200");
    begin_fault(server, "ftdi");
    assert_lacks(test_server_log(launched(server)), "problem");
}

static void a_port_that_has_failed_is_not_closed_before_it_is_hung_up(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = launched(faulty_line(port, "115200,user=guest"));
    Client *client = port_wake(port);
    const int64_t began = test_now();
    begin_fault(server, "pulled");
    client_send(client, "X");
    WAIT_UNTIL(calls_of(server, "close") > 0);
    /* No hang-up comes here, so it has waited for as long as it will. */
    assert_true(test_now() - began >= 2000);
    end_fault(server, "pulled");
    port_expect_open(server, port, 2);
}

/* Makes the port a process's controlling terminal, as a getty does. */
static pid_t start_getty(const Port *port, bool hangs_up)
{
    const pid_t getty = fork();
    if (getty != 0)
        return getty;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setsid();
    if (hangs_up)
        ioctl(port->near_end, TIOCVHANGUP);
    ioctl(hangs_up ? open(port->device, O_RDWR) : port->near_end, TIOCSCTTY, 0);
    sleep(PATIENCE_MS / 1000);
    _exit(0);
}

static void assert_gives_way_to_getty(bool hangs_up)
{
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,user=guest");
    port_wake(port);
    const pid_t getty = start_getty(port, hangs_up);
    test_server_expect_log(server, "is down: a getty");
    test_pause(2500);
    assert_contains(operator_does(server, "line list"), "down");
    assert_contains(operator_does(server, "line list"), "a getty");
    assert_lacks(test_server_log(server), "unplugged");
    assert_int_equal(count_in(test_server_log(server), " is down"), 1);
    assert_int_equal(count_in(test_server_log(server), " is open"), 1);

    kill(getty, SIGKILL);
    waitpid(getty, NULL, 0);
    WAIT_UNTIL(strstr(operator_does(server, "line list"), "ready"));
}

static void a_line_is_down_while_a_getty_has_it(void **state)
{
    (void)state;
    assert_gives_way_to_getty(false);
}

static void a_getty_that_hangs_the_line_up_is_not_taken_for_unplugging(void **state)
{
    (void)state;
    if (ioctl(port_new()->near_end, TIOCVHANGUP) != 0)
        test_skip("only root can hang up a terminal");
    assert_gives_way_to_getty(true);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_failed_reading_of_the_carrier_hangs_up),
        TEST(a_modem_line_is_not_opened_while_its_carrier_cannot_be_read),
        TEST(a_port_with_no_modem_lines_is_reported),
        TEST(nothing_is_written_once_the_carrier_has_fallen),
        TEST(result_codes_are_not_typing),
        TEST(a_user_may_have_the_name_of_a_result_code),
        TEST(a_modem_that_echoes_is_not_talked_to),
        TEST(ports_that_will_not_close_hold_up_nobody),
        TEST(a_port_that_will_not_open_holds_up_nobody),
        TEST(a_speed_that_the_port_cannot_make_is_logged),
        TEST(an_ftdi_adapter_is_warned_of_at_a_teletypes_speed),
        TEST(a_port_that_has_failed_is_not_closed_before_it_is_hung_up),
        TEST(a_line_is_down_while_a_getty_has_it),
        TEST(a_getty_that_hangs_the_line_up_is_not_taken_for_unplugging),
    };
    return RUN_TESTS(tests, argc, argv);
}
