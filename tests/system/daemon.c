/* The server as a daemon: its settings, reloading, signals, log and supervisor. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "server/core/options.h"
#include "tests/support/port.h"

static const char *write_settings(const TestServer *server, const char *text)
{
    return folder_write(server->folder, "site.conf", text);
}

static TestServer *serve_with(const char *text)
{
    TestServer *server = test_server_new(NULL);
    server->arguments = words_join(WORDS("--config", write_settings(server, text)), NULL);
    test_server_launch(server);
    return server;
}

static Ran reload(const TestServer *server, const char *text)
{
    write_settings(server, text);
    return test_server_admin(server, NULL, WORDS("reload"));
}

static void bad_settings_stop_the_start(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    const char *path = write_settings(server, "[limits]\nmax_sesions = 5\n");
    const char *const *serve =
        WORDS("serve", "--data", server->data, "--listen", "127.0.0.1:0", "--config");
    Ran ran = run_tsbasic(NULL, words_join(serve, WORDS(path)));
    assert_status(ran, 2);
    assert_contains(ran.err, test_format("%s:2: ", path));
    assert_contains(ran.err, "did you mean 'max_sessions'");

    ran = run_tsbasic(NULL, words_join(serve, WORDS(test_format("%s.not", path))));
    assert_status(ran, 2);
    assert_contains(ran.err, "site.conf.not: No such file");
    assert_false(path_exists(server->data));
}

static void the_example_settings_serve(void **state)
{
    (void)state;
    const char *example = TSBASIC_SOURCE "/config/tsbasic.conf";
    TestServer *server = test_server_start(
        WORDS("--config", example, "--set", test_format("backup.folder=%s", folder_new())));
    assert_contains(client_command(client_guest(server), "PRINT 6*7"), "42");
}

static void sighup_changes_limits_and_ports_and_drops_nobody(void **state)
{
    (void)state;
    const Port *busy = port_new();
    const Port *idle = port_new();
    const Port *added = port_new();
    TestServer *server = serve_with(test_format(
        "[serial]\nport = %s,115200,user=guest\nport = %s\n", busy->device, idle->device));
    Client *users[] = {port_wake(busy), client_guest(server), client_guest(server)};
    write_settings(server, test_format("[limits]\nmax_sessions = 1\n[server]\nbanner = ANEW\n"
                                       "[serial]\nport = %s,57600\nport = %s,115200\n",
                                       busy->device, added->device));
    process_signal(server->process, SIGHUP);
    port_expect_open(server, added, 1);
    test_server_expect_log(server, test_format("line %s is closed", idle->device));

    for (size_t i = 0; i < LENGTH_OF(users); i++)
        assert_contains(client_command(users[i], "PRINT 6*7"), "42");
    assert_contains(client_expect_close(client_connect(server, CLIENT_RAW)), "busy");
    client_send(added->client, "\r");
    client_expect(added->client, "ANEW");

    /* The busy line changes when its user has gone. */
    struct termios settings = port_termios(busy);
    assert_int_equal(cfgetospeed(&settings), B115200);
    client_type(users[0], "BYE");
    port_expect_open(server, busy, 2);
    settings = port_termios(busy);
    assert_int_equal(cfgetospeed(&settings), B57600);
}

static void a_line_taken_out_of_the_settings_lasts_until_its_user_goes(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server =
        serve_with(test_format("[serial]\nport = %s,115200,user=guest\n", port->device));
    Client *client = port_wake(port);
    assert_status(reload(server, ""), 0);
    assert_contains(client_command(client, "PRINT 6*7"), "42");
    client_type(client, "BYE");
    test_server_expect_log(server, "no longer in the settings");
    assert_lacks(test_server_admin(server, NULL, WORDS("line", "list")).out, port->device);
}

static void a_reload_gives_those_logged_in_the_new_limits(void **state)
{
    (void)state;
    TestServer *server = serve_with("[limits]\nidle_time = 0\n");
    Client *client = client_guest(server);
    assert_status(reload(server, "[limits]\nidle_time = 1\n"), 0);
    assert_contains(client_expect_close(client), "idle too long");
}

static void bad_new_settings_leave_all_the_old_ones(void **state)
{
    (void)state;
    TestServer *server = serve_with("[server]\nbanner = OF OLD\n");
    Client *client = client_guest(server);
    const Ran ran = reload(server, "[server]\nbanner = ANEW\n[users]\nterminals = many\n");
    assert_status(ran, 1);
    assert_contains(ran.err, "site.conf:4: ");

    assert_int_equal(unlink(write_settings(server, "")), 0);
    process_signal(server->process, SIGHUP);
    test_server_expect_log(server, "the old settings stay: cannot read");
    assert_contains(client_command(client, "PRINT 6*7"), "42");
    client_expect(client_connect(server, CLIENT_CHARACTER), "OF OLD");
}

/* Starts `serve` by way of a shell command, with only the flags given. */
static void launch_after(TestServer *server, const char *command, int log, const char *const *flags)
{
    const char *const *words = WORDS("sh", "-c", test_format("%s && exec \"$@\"", command), "sh",
                                     TSBASIC_BINARY, "serve", "--data", server->data);
    const int file = open(server->log_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    assert_true(file >= 0);
    server->process = process_start(words_join(words, flags), -1, -1, log >= 0 ? log : file);
    close(file);
    if (log >= 0)
        return;
    test_server_expect_log(server, " is ready");
    server->port = (int)strtol(test_server_expect_log(server, "on 127.0.0.1:"), NULL, 10);
}

static void a_reload_moves_the_listeners_or_keeps_them_all(void **state)
{
    (void)state;
    const TestServer *other = test_server_start(NULL);
    TestServer *server = test_server_new(NULL);
    launch_after(server, ":", -1,
                 WORDS("--config", write_settings(server, "[server]\nlisten = 127.0.0.1:0\n")));
    Client *client = client_guest(server);

    const Ran ran = reload(server, test_format("[server]\nlisten = 127.0.0.1:%d\n", other->port));
    assert_status(ran, 1);
    assert_contains(ran.err, "in use");
    client_guest(server);

    /* The same port by another name has to be given up before it can be taken. */
    assert_status(reload(server, test_format("[server]\nlisten = 127.0.0.1:%d\n", server->port)),
                  0);
    client_guest(server);

    assert_status(reload(server, "[server]\nlisten = 127.0.0.2:0\n"), 0);
    const int port = (int)strtol(test_server_expect_log(server, "on 127.0.0.2:"), NULL, 10);
    client_expect(client_connect_to("127.0.0.2", port, CLIENT_CHARACTER), "USER: ");
    assert_contains(client_command(client, "PRINT 6*7"), "42");
    test_server_stop(server);
}

static void sigterm_saves_every_workspace(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = port_serve(port, "115200,user=ann");
    test_server_add_user(server, "ann", "a password");
    test_server_add_user(server, "bob", "a password");
    Client *users[] = {port_wake(port), client_user(server, "bob", "a password")};
    for (size_t i = 0; i < LENGTH_OF(users); i++) {
        client_command(users[i], test_format("1%zu GOTO 1%zu", i, i));
        client_type(users[i], "RUN");
        client_expect(users[i], "RUN\r\n");
    }
    test_server_stop(server);
    for (size_t i = 0; i < LENGTH_OF(users); i++)
        client_expect(users[i], "shutting down. Your program is kept.");
    test_server_expect_log(server, "\nstopped\n");
    assert_false(path_exists(test_format("%s/" ATTACH_SOCKET, server->data)));

    test_server_launch(server);
    assert_contains(client_command(port_wake(port), "LIST"), "10 GOTO 10");
    assert_contains(client_command(client_user(server, "bob", "a password"), "LIST"), "11 GOTO 11");
}

static void a_second_server_on_the_same_data_is_refused(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    const Ran ran =
        run_tsbasic(NULL, WORDS("serve", "--data", server->data, "--listen", "127.0.0.1:0"));
    assert_status(ran, 1);
    assert_contains(ran.err, test_format("already running on the data folder %s", server->data));
    assert_status(test_server_admin(server, NULL, WORDS("who")), 0);

    /* One that was killed leaves nothing in the way. */
    test_server_kill(server);
    test_server_launch(server);
    assert_status(test_server_admin(server, NULL, WORDS("who")), 0);
}

static void the_descriptor_limit_is_raised_and_then_kept_to(void **state)
{
    (void)state;
    TestServer *server = test_server_new(NULL);
    launch_after(server, "ulimit -S -n 30 && ulimit -H -n 70", -1,
                 WORDS("--listen", "127.0.0.1:0"));
    struct rlimit limit;
    assert_int_equal(prlimit(server->process->pid, RLIMIT_NOFILE, NULL, &limit), 0);
    assert_int_equal(limit.rlim_cur, 70);

    const long room = strtol(test_server_expect_log(server, "leaves room for "), NULL, 10);
    assert_in_range(room, 1, 69);
    for (long i = 0; i < room; i++)
        client_guest(server);
    assert_contains(client_expect_close(client_connect(server, CLIENT_RAW)), "busy");
    assert_status(test_server_admin(server, NULL, WORDS("who")), 0);
    test_server_stop(server);
}

static void the_supervisor_is_told_of_readiness_and_of_stopping(void **state)
{
    (void)state;
    for (int is_abstract = 0; is_abstract <= 1; is_abstract++) {
        TestServer *server = test_server_new(NULL);
        const char *name = test_format("%s%s/notify", is_abstract ? "@" : "", server->folder);
        struct sockaddr_un address = {.sun_family = AF_UNIX};
        memcpy(address.sun_path + is_abstract, name + is_abstract, strlen(name + is_abstract));
        Client *supervisor = client_on_fd(socket(AF_UNIX, SOCK_DGRAM, 0), CLIENT_PLAIN);
        assert_int_equal(bind(supervisor->fd, (const struct sockaddr *)&address,
                              (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(name))),
                         0);

        /* Its log is a pipe that is full and is never read, which must not hold it up. */
        int log[2];
        assert_int_equal(pipe2(log, O_CLOEXEC), 0);
        client_on_fd(log[0], CLIENT_PLAIN);
        const size_t size = (size_t)fcntl(log[1], F_GETPIPE_SZ);
        assert_int_equal(write(log[1], test_memory(size), size), size);
        launch_after(server, test_format("export NOTIFY_SOCKET='%s'", name), log[1],
                     WORDS("--listen", "none"));
        close(log[1]);

        client_expect(supervisor, "READY=1");
        assert_status(test_server_admin(server, NULL, WORDS("who")), 0);
        test_server_stop(server);
        client_expect(supervisor, "STOPPING=1");
    }
}

static void each_event_is_one_plain_line(void **state)
{
    (void)state;
    TestServer *server = test_server_new(NULL);
    server->arguments =
        words_join(WORDS("--serial", test_format("%s/odd\n\033[1mname", server->folder)), NULL);
    test_server_launch(server);
    client_guest(server);
    test_server_stop(server);
    const char *log = test_server_log(server);
    assert_int_equal(count_in(log, "login by GUEST from 127.0.0.1\n"), 1);
    assert_contains(log, "name is down");
    assert_lacks(log, "odd\n");
    assert_null(strpbrk(log, "\033\r"));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(bad_settings_stop_the_start),
        TEST(the_example_settings_serve),
        TEST(sighup_changes_limits_and_ports_and_drops_nobody),
        TEST(a_line_taken_out_of_the_settings_lasts_until_its_user_goes),
        TEST(a_reload_gives_those_logged_in_the_new_limits),
        TEST(bad_new_settings_leave_all_the_old_ones),
        TEST(a_reload_moves_the_listeners_or_keeps_them_all),
        TEST(sigterm_saves_every_workspace),
        TEST(a_second_server_on_the_same_data_is_refused),
        TEST(the_descriptor_limit_is_raised_and_then_kept_to),
        TEST(the_supervisor_is_told_of_readiness_and_of_stopping),
        TEST(each_event_is_one_plain_line),
    };
    return RUN_TESTS(tests, argc, argv);
}
