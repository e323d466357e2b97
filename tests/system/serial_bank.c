/* A bank of serial lines, on ptys: many at once, plugging and unplugging, and the operator's say.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/support/port.h"

enum {
    LINES = 9,
    CALLERS = 3,
    USERS = LINES + CALLERS,
    PULLED = 4
};

static void start_counting(Client *client, int number)
{
    client_command(client, test_format("10 LET U=%d", 100 + number));
    client_command(client, "20 PRINT \"USER\";U");
    client_command(client, "30 LET N=0");
    client_command(client, "40 LET N=N+1");
    client_command(client, "50 GOTO 40");
    client_type(client, "RUN");
    client_expect(client, test_format("USER %d", 100 + number));
}

static void stop_counting(Client *client, int number)
{
    client_send(client, "\x03");
    client_expect_prompt(client);
    assert_contains(client_command(client, "LIST"), test_format("U=%d\r\n", 100 + number));
}

static void nine_lines_and_telnet_users_outlast_an_unplug_and_a_replug(void **state)
{
    (void)state;
    Port *ports[LINES];
    const char *const *arguments = NULL;
    for (int i = 0; i < LINES; i++) {
        ports[i] = port_new();
        arguments = words_join(arguments, WORDS("--serial", port_setting(ports[i], "115200")));
    }
    TestServer *server = test_server_start(arguments);
    Client *users[USERS];
    for (int i = 0; i < USERS; i++) {
        const char *name = test_format("user%d", i);
        test_server_add_user(server, name, "a password");
        users[i] = i < LINES ? ports[i]->client : client_connect(server, CLIENT_CHARACTER);
        if (i < LINES)
            client_send(users[i], "\r");
        client_log_in(users[i], name, "a password");
        client_expect_prompt(users[i]);
        start_counting(users[i], i);
    }
    assert_int_equal(count_in(test_server_admin(server, NULL, WORDS("who")).out, "running"), USERS);

    port_unplug(ports[PULLED]);
    test_server_expect_log(server, test_format("line %s is down", ports[PULLED]->device));
    for (int i = 0; i < USERS; i++) {
        if (i != PULLED)
            stop_counting(users[i], i);
    }

    port_plug(ports[PULLED]);
    port_expect_open(server, ports[PULLED], 2);
    Client *back = ports[PULLED]->client;
    client_send(back, "\r");
    client_log_in(back, test_format("user%d", PULLED), "a password");
    client_expect(back, "resumed as you left it");
    stop_counting(back, PULLED);
    assert_lacks(test_server_expect_log(server, " is down"), " is down");
}

/* How often the loop's thread has gone to sleep. One that spins or polls hard shows in either. */
static long sleeps_of(const Process *process)
{
    const char *status = capture_file(test_format("/proc/%d/status", process->pid)).bytes;
    const char *voluntary = strstr(status, "\nvoluntary_ctxt_switches:");
    assert_non_null(voluntary);
    return strtol(strchr(voluntary, ':') + 1, NULL, 10);
}

static long processor_ticks_of(const Process *process)
{
    enum {
        FIELDS_BEFORE_USER_TIME = 12
    };
    char *at = strrchr(capture_file(test_format("/proc/%d/stat", process->pid)).bytes, ')');
    for (int i = 0; i < FIELDS_BEFORE_USER_TIME; i++)
        at += 1 + strcspn(at + 1, " ");
    const long user = strtol(at, &at, 10);
    return user + strtol(at, NULL, 10);
}

static void lost_ports_are_logged_once_cost_nothing_and_come_back(void **state)
{
    (void)state;
    Port *absent = port_missing();
    Port *pulled = port_new();
    TestServer *server = test_server_start(WORDS("--serial", port_setting(absent, "user=guest"),
                                                 "--serial", port_setting(pulled, "9600")));
    port_unplug(pulled);
    test_server_expect_log(server, "unplugged");
    assert_contains(client_command(client_guest(server), "PRINT 6*7"), "42");

    const long ticks = processor_ticks_of(server->process);
    const long sleeps = sleeps_of(server->process);
    test_pause(2200);
    assert_in_range(processor_ticks_of(server->process) - ticks, 0, 20);
    assert_in_range(sleeps_of(server->process) - sleeps, 0, 50);
    assert_status(test_server_admin(server, NULL, WORDS("reload")), 0);
    assert_contains(test_server_admin(server, NULL, WORDS("line", "list")).out, "No such file");

    port_plug(absent);
    port_expect_open(server, absent, 1);
    assert_contains(client_command(port_wake(absent), "PRINT 6*9"), "54");
    assert_int_equal(count_in(test_server_log(server), " is down"), 2);
}

static void lines_that_share_a_user_each_get_back_their_own_workspace(void **state)
{
    (void)state;
    const char *const settings[] = {"115200,user=museum", "115200,user=museum",
                                    "115200,user=guest"};
    Port *ports[LENGTH_OF(settings)];
    const char *const *arguments = NULL;
    for (size_t i = 0; i < LENGTH_OF(ports); i++) {
        ports[i] = port_new();
        arguments = words_join(arguments, WORDS("--serial", port_setting(ports[i], settings[i])));
    }
    TestServer *server = test_server_start(arguments);
    test_server_add_user(server, "museum", "a password");
    for (size_t i = 0; i < LENGTH_OF(ports); i++)
        client_command(port_wake(ports[i]), test_format("10 REM DESK %zu", i));
    for (size_t i = 0; i < LENGTH_OF(ports); i++)
        port_unplug(ports[i]);
    WAIT_UNTIL(count_in(test_server_log(server), " is down") == LENGTH_OF(ports));
    for (size_t i = 0; i < LENGTH_OF(ports); i++)
        port_plug(ports[i]);
    for (size_t i = 0; i < LENGTH_OF(ports); i++) {
        port_expect_open(server, ports[i], 2);
        assert_contains(client_command(port_wake(ports[i]), "LIST"), test_format("DESK %zu", i));
    }
}

static void a_fixed_user_needs_no_login_and_starts_in_the_lines_dialect(void **state)
{
    (void)state;
    Port *port = port_new();
    TestServer *server = port_serve(port, "115200,user=ann,dialect=bazic");
    client_send(port->client, "\r");
    client_expect(port->client, "The account for this terminal is missing");

    test_server_add_user(server, "ann", "a password");
    client_send(port->client, "\r");
    assert_lacks(client_expect(port->client, "READY"), "USER:");
    assert_contains(test_server_admin(server, NULL, WORDS("who")).out, "bazic");
}

static void the_next_user_of_a_line_finds_nothing_of_the_last(void **state)
{
    (void)state;
    Port *port = port_new();
    TestServer *server = port_serve(port, "115200,ansi,width=60,user=guest");
    Client *client = port_wake(port);
    client_command(client, "PRINT \"PRIVATE\"");
    client_command(client, "SET TERMINAL TELETYPE");
    client_type(client, "BYE");
    WAIT_UNTIL(strstr(test_server_admin(server, NULL, WORDS("line", "list")).out, "ready"));

    port_wake(port);
    assert_lacks(client_command(client, "\x1b[A\x1b[A\x1b[A\x15"), "PRIVATE");
    assert_contains(client_command(client, "SET"), "WIDTH 60\r\nTERMINAL ansi\r\n");
}

static void a_port_is_opened_exclusively(void **state)
{
    (void)state;
    Port *port = port_new();
    TestServer *first = port_serve(port, "115200");
    int is_exclusive = 0;
    assert_int_equal(ioctl(port->near_end, TIOCGEXCL, &is_exclusive), 0);
    assert_true(is_exclusive);
    assert_int_not_equal(flock(port->near_end, LOCK_EX | LOCK_NB), 0);

    TestServer *second = port_serve(port, "9600,user=guest");
    test_server_expect_log(second, "another program is using it");
    const struct termios settings = port_termios(port);
    assert_int_equal(cfgetospeed(&settings), B115200);

    test_server_stop(first);
    port_expect_open(second, port, 1);
    port_wake(port);
    test_server_stop(second);
    assert_int_equal(ioctl(port->near_end, TIOCGEXCL, &is_exclusive), 0);
    assert_false(is_exclusive);
}

static void a_file_that_is_no_port_is_left_alone(void **state)
{
    (void)state;
    const char *path = folder_write(folder_new(), "notes", "keep this");
    TestServer *server = test_server_start(WORDS("--serial", path));
    test_server_expect_log(server, "it is not a serial port");
    assert_string_equal(capture_file(path).bytes, "keep this");
}

static void the_operator_lists_disables_and_enables_lines(void **state)
{
    (void)state;
    Port *port = port_new();
    TestServer *server = port_serve(port, "38400,8N2,vt52,xonxoff,user=ann");
    test_server_add_user(server, "ann", "a password");
    client_command(port_wake(port), "10 REM STILL HERE");
    const char *list = test_server_admin(server, NULL, WORDS("line", "list")).out;
    const char *const facts[] = {port->device, "in use", "38400", "8N2", "xonxoff", "vt52"};
    for (size_t i = 0; i < LENGTH_OF(facts); i++)
        assert_contains(list, facts[i]);

    assert_status(test_server_admin(server, NULL, WORDS("line", "disable", "2")), 1);
    assert_status(test_server_admin(server, NULL, WORDS("line", "disable", "1")), 0);
    client_expect(port->client, "The operator has turned this line off.");
    test_server_expect_log(server, "is closed: it is disabled");

    test_server_restart(server);
    assert_contains(test_server_admin(server, NULL, WORDS("line", "list")).out, "disabled");
    assert_int_equal(flock(port->near_end, LOCK_EX | LOCK_NB), 0);
    assert_int_equal(flock(port->near_end, LOCK_UN), 0);

    assert_status(test_server_admin(server, NULL, WORDS("line", "enable", port->device)), 0);
    port_expect_open(server, port, 1);
    assert_contains(client_command(port_wake(port), "LIST"), "STILL HERE");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(nine_lines_and_telnet_users_outlast_an_unplug_and_a_replug),
        TEST(lost_ports_are_logged_once_cost_nothing_and_come_back),
        TEST(lines_that_share_a_user_each_get_back_their_own_workspace),
        TEST(a_fixed_user_needs_no_login_and_starts_in_the_lines_dialect),
        TEST(the_next_user_of_a_line_finds_nothing_of_the_last),
        TEST(a_port_is_opened_exclusively),
        TEST(a_file_that_is_no_port_is_left_alone),
        TEST(the_operator_lists_disables_and_enables_lines),
    };
    return RUN_TESTS(tests, argc, argv);
}
