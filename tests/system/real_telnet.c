/* The system's own telnet client, on a pty. */
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "tests/support/client.h"

static Client *call(const TestServer *server)
{
    int master = -1;
    /* With a home of its own it reads nobody's .telnetrc. */
    process_start_on_pty(WORDS("env", test_format("HOME=%s", server->folder),
                               tool_or_skip("telnet"), "127.0.0.1",
                               test_format("%d", server->port)),
                         &master);
    return client_on_fd(master, CLIENT_PLAIN);
}

static bool is_in_line_mode(const Client *client)
{
    struct termios settings;
    assert_int_equal(tcgetattr(client->fd, &settings), 0);
    return (settings.c_lflag & ICANON) != 0;
}

static Client *log_in(const TestServer *server, const char *name, const char *password)
{
    Client *client = call(server);
    client_log_in(client, name, password);
    client_expect_prompt(client);
    assert_false(is_in_line_mode(client));
    return client;
}

static void nine_users_each_run_and_interrupt_their_own_program(void **state)
{
    (void)state;
    enum {
        USERS = 9
    };
    const TestServer *server = test_server_start(NULL);
    Client *users[USERS];
    for (int i = 0; i < USERS; i++) {
        const char *name = test_format("user%d", i);
        test_server_add_user(server, name, "open sesame");
        users[i] = log_in(server, name, "open sesame");
        assert_string_equal(client_command(users[i], test_format("10 LET U=%d", 100 + i)), "");
        client_command(users[i], "20 PRINT U;\"RUNS\"");
        client_command(users[i], test_format("%d GOTO %d", 30 + i, 30 + i));
    }
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < USERS; i++) {
            client_type(users[i], "RUN");
            client_expect(users[i], test_format(" %d  RUNS", 100 + i));
        }
        for (int i = 0; i < USERS; i++) {
            client_send(users[i], "\x03");
            client_expect(users[i], "//HL");
            assert_contains(client_expect_prompt(users[i]), test_format("GOTO %d", 30 + i));

            int running = 0;
            for (const char *who = client_command(users[i], "WHO");
                 (who = strstr(who, "running")) != NULL; who++)
                running++;
            assert_int_equal(running, USERS - 1 - i);
        }
    }
    for (int i = 0; i < USERS; i++) {
        assert_contains(client_command(users[i], "SAVE MINE"), "Saved MINE.");
        client_type(users[i], "BYE");
        assert_contains(client_expect_close(users[i]), "Goodbye.");
        assert_lacks(users[i]->text.bytes, "sesame");
    }
}

static void give_order(Client *client, const char *order)
{
    client_send(client, "\x1D");
    client_expect(client, "telnet> ");
    client_type(client, order);
    client_expect(client, order);
}

static void start_loop(Client *client)
{
    client_type(client, "RUN");
    client_expect(client, "GOING");
}

static Client *guest_with_a_loop(void)
{
    Client *client = log_in(test_server_start(NULL), "GUEST", NULL);
    client_command(client, "10 PRINT \"GOING\"");
    client_command(client, "20 GOTO 20");
    return client;
}

static void its_send_commands_interrupt(void **state)
{
    (void)state;
    Client *client = guest_with_a_loop();
    for (const char *const *order = WORDS("send ip", "send brk", "send ip synch"); *order != NULL;
         order++) {
        start_loop(client);
        give_order(client, *order);
        client_expect(client, "//HL");
        client_expect_prompt(client);
        assert_string_equal(client_command(client, "PRINT 5"), " 5  \r\n");
    }
}

static void it_reports_its_window(void **state)
{
    (void)state;
    Client *client = log_in(test_server_start(NULL), "GUEST", NULL);
    assert_int_equal(ioctl(client->fd, TIOCSWINSZ, &(struct winsize){30, 132}), 0);
    WAIT_UNTIL(strstr(client_command(client, "SET"), "WIDTH 132") != NULL);
}

static void in_line_mode_control_c_works_every_time(void **state)
{
    (void)state;
    Client *client = guest_with_a_loop();
    give_order(client, "mode line");
    /* The answer shows that the client has left its own prompt. */
    client_type(client, "PRINT 6*7");
    client_expect(client, " 42 ");
    WAIT_UNTIL(is_in_line_mode(client));
    for (int i = 0; i < 3; i++) {
        start_loop(client);
        client_send(client, "\x03");
        client_expect(client, "//HL");
        client_expect_prompt(client);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(nine_users_each_run_and_interrupt_their_own_program),
        TEST(its_send_commands_interrupt),
        TEST(it_reports_its_window),
        TEST(in_line_mode_control_c_works_every_time),
    };
    return RUN_TESTS(tests, argc, argv);
}
