/* The limits on callers from one address.
 *
 * Loopback is exempt from them, and tests stay on loopback. So this program is also the server,
 * with an accept4 of its own that reports a caller from 127.0.1.N as one from 192.0.2.N. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <sodium.h>

#include "tests/support/operator.h"

#undef PRINTF_LIKE /* the server has its own */
#include "server/core/server.h"
#include "server/modes.h"

#define NEAR_NETWORK 0x7F000100U
#define FAR_NETWORK 0xC0000200U
#define HOST_BITS 0xFFU

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int accept4(int listener, __SOCKADDR_ARG address, socklen_t *size, int flags)
{
    struct sockaddr_in *peer = address.__sockaddr_in__;
    const int fd = (int)syscall(SYS_accept4, listener, peer, size, flags);
    if (fd >= 0 && peer->sin_family == AF_INET &&
        (ntohl(peer->sin_addr.s_addr) & ~HOST_BITS) == NEAR_NETWORK)
        peer->sin_addr.s_addr = htonl(FAR_NETWORK | (ntohl(peer->sin_addr.s_addr) & HOST_BITS));
    return fd;
}

/* In the product this comes with main. */
bool options_load_settings(const Options *options, Settings *settings)
{
    char why[SETTINGS_WHY_MAX];
    return settings_load(&options->source, settings, why);
}

static int serve(char **assignments, size_t count)
{
    const Options options = {.source = {.assignments = (const char *const *)assignments,
                                        .assignment_count = count,
                                        .checks = server_setting_checks}};
    signal(SIGPIPE, SIG_IGN);
    return sodium_init() < 0 ? EXIT_FAILURE : serve_main(&options);
}

static TestServer *start_server(const char *const *settings)
{
    TestServer *server = test_server_new(NULL);
    const int log = open(server->log_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    server->process = process_start(
        words_join(WORDS("/proc/self/exe", "--serve", test_format("server.data=%s", server->data),
                         "server.listen=127.0.0.1:0", "limits.password_memory=8K"),
                   settings),
        -1, log, log);
    close(log);
    test_server_expect_log(server, " is ready");
    server->port = (int)strtol(test_server_expect_log(server, "on 127.0.0.1:"), NULL, 10);
    return server;
}

static Client *call_from(const TestServer *server, unsigned host)
{
    const struct sockaddr_in from = {AF_INET, 0, {htonl(NEAR_NETWORK | host)}};
    const struct sockaddr_in to = {
        AF_INET, htons((uint16_t)server->port), {htonl(INADDR_LOOPBACK)}};
    const int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_true(fd >= 0);
    assert_int_equal(bind(fd, (const struct sockaddr *)&from, sizeof from), 0);
    assert_int_equal(connect(fd, (const struct sockaddr *)&to, sizeof to), 0);
    return client_on_fd(fd, CLIENT_RAW);
}

static void one_address_has_only_its_share_unless_it_is_loopback(void **state)
{
    (void)state;
    TestServer *server = start_server(WORDS("limits.max_per_address=2"));
    Client *first = call_from(server, 7);
    client_log_in(first, "GUEST", NULL);
    client_expect(call_from(server, 7), "USER: ");
    assert_contains(client_expect_close(call_from(server, 7)),
                    "busy: too many are connected from your address");
    client_expect(call_from(server, 8), "USER: ");
    for (int i = 0; i < 5; i++)
        user_arrives(server, "GUEST");
    assert_int_equal(count_in(operator_does(server, "who"), " 192.0.2.7 "), 2);

    user_leaves(first);
    client_expect(call_from(server, 7), "USER: ");
    test_server_stop(server);
}

static void one_who_lingers_at_the_login_gives_way_to_another_from_that_address(void **state)
{
    (void)state;
    TestServer *server = start_server(WORDS("limits.max_per_address=2", "limits.login_time=15"));
    Client *elsewhere = call_from(server, 8);
    Client *guest = call_from(server, 7);
    client_log_in(guest, "GUEST", NULL);
    Client *sitter = call_from(server, 7);
    client_expect(sitter, "USER: ");
    test_pause(1600);
    client_expect(call_from(server, 7), "USER: ");
    assert_contains(client_expect_close(sitter), "others are calling");
    client_log_in(elsewhere, "GUEST", NULL);
    client_expect(elsewhere, "Type HELP");
    user_leaves(guest);
    test_server_stop(server);
}

static void with_the_defaults_a_class_behind_one_address_logs_in_together(void **state)
{
    (void)state;
    enum {
        CLASS_SIZE = 40
    };
    TestServer *server = start_server(NULL);
    const char *list = "";
    Client *pupils[CLASS_SIZE];
    for (size_t i = 0; i < CLASS_SIZE; i++)
        list = test_format("%sp%zu," USUAL_PASSWORD "\n", list, i);
    operator_does(server,
                  test_format("user add --csv %s", folder_write(server->folder, "c", list)));
    for (size_t i = 0; i < CLASS_SIZE; i++)
        pupils[i] = call_from(server, 7);
    /* Some of them get it wrong at first. */
    for (size_t i = 0; i < CLASS_SIZE; i++)
        client_send(pupils[i], test_format("%sp%zu\n" USUAL_PASSWORD "\n",
                                           i % 8 == 0 ? test_format("p%zu\nslip\n", i) : "", i));
    for (size_t i = 0; i < CLASS_SIZE; i++)
        client_expect(pupils[i], "Type HELP");
    assert_int_equal(count_in(operator_does(server, "who"), " 192.0.2.7 "), CLASS_SIZE);
    test_server_stop(server);
}

static void trying_many_names_from_one_address_is_slowed_too(void **state)
{
    (void)state;
    TestServer *server = start_server(NULL);
    for (int i = 0; i < 4; i++)
        client_log_in(call_from(server, 7), test_format("name%d", i), "guess");
    WAIT_UNTIL(count_in(test_server_log(server), "unknown user from 192.0.2.7") == 4);
    const int64_t began = test_now();
    Client *next = call_from(server, 7);
    client_log_in(next, "another", "guess");
    client_expect(next, "Wrong");
    assert_true(test_now() - began >= 1900);
    test_server_stop(server);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "--serve") == 0)
        return serve(argv + 2, (size_t)argc - 2);
    const struct CMUnitTest tests[] = {
        TEST(one_address_has_only_its_share_unless_it_is_loopback),
        TEST(one_who_lingers_at_the_login_gives_way_to_another_from_that_address),
        TEST(with_the_defaults_a_class_behind_one_address_logs_in_together),
        TEST(trying_many_names_from_one_address_is_slowed_too),
    };
    return RUN_TESTS(tests, argc, argv);
}
