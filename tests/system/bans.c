/* Bans, and the addresses that an operator needs in order to make one. Any address here that is not
 * loopback is only text. */
#include <sqlite3.h>

#include "tests/support/operator.h"
#include "tests/support/web_client.h"

#define BANNED "Your address is banned"
#define WEB "--web", "127.0.0.1:0"
#define PROXY WEB, "--set", "browser.proxy=127.0.0.1", "--set", "server.guests=yes"

static void expect_refused(Client *client)
{
    const char *shown = client_expect_close(client);
    assert_contains(shown, BANNED);
    assert_lacks(shown, "USER:");
}

static void expect_let_in(Client *client)
{
    client_expect(client, "USER: ");
}

static Client *call(const TestServer *server)
{
    return client_connect(server, CLIENT_RAW);
}

static Client *call_by_proxy(TestServer *server, const char *address)
{
    return web_upgrade(web_connect(server), "/terminal",
                       test_format("Host: localhost\r\nX-Forwarded-For: %s\r\n", address));
}

/* As sshd would start it, or with no address, a user at this machine. */
static Client *attach(const TestServer *server, const char *address)
{
    int master;
    process_start_on_pty(WORDS("env", test_format("SSH_CONNECTION=%s 50000 127.0.0.1 22", address),
                               TSBASIC_BINARY, "attach", "--data", server->data),
                         &master);
    return client_on_fd(master, CLIENT_PLAIN);
}

static void a_ban_closes_every_port_until_it_is_lifted(void **state)
{
    (void)state;
    const Credentials credentials = credentials_new("localhost", false);
    TestServer *server =
        test_server_new(WORDS(WEB, "--web-tls", "127.0.0.1:0", "--listen-tls", "127.0.0.1:0",
                              "--certificate", credentials.certificate, "--key", credentials.key));
    assert_string_equal(operator_does(server, "ban add 127.0.0.9/8"),
                        "Banned 127.0.0.0/8 for good.\n");
    test_server_launch(server);
    expect_refused(call(server));
    assert_contains(client_expect_close(web_connect(server)), "HTTP/1.1 403 ");
    for (const char *const *lead = WORDS("telnet over TLS on ", "web on https://"); *lead != NULL;
         lead++)
        assert_string_equal(client_expect_close(client_connect_to(
                                "127.0.0.1", test_server_port(server, *lead), CLIENT_RAW)),
                            "");
    expect_refused(attach(server, "127.0.0.1"));
    expect_let_in(attach(server, ""));
    test_server_expect_log(server, "refused 127.0.0.1: it is banned");
    assert_int_equal(json_number_of(operator_does(server, "--json stats"), "refusals"), 5);

    assert_contains(operator_fails(server, 1, "ban remove 127.0.0.1"), "part of 127.0.0.0/8");
    operator_does(server, "ban remove ::ffff:127.0.0.0/104");
    expect_let_in(call(server));
    expect_let_in(web_open(server));
    assert_string_equal(operator_does(server, "ban list"), "There are no bans.\n");
}

static void a_ban_is_on_the_caller_and_not_on_the_proxy(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(PROXY));
    operator_does(server, "ban add 192.0.2.0/25");
    operator_does(server, "ban add 2001:db8::/64");
    operator_does(server, "ban add 127.0.0.1");
    for (const char *const *address = WORDS("192.0.2.127", "::ffff:192.0.2.1", "2001:db8::7");
         *address != NULL; address++) {
        expect_refused(call_by_proxy(server, *address));
        expect_refused(attach(server, *address));
    }
    expect_refused(call_by_proxy(server, "unknown"));
    expect_let_in(call_by_proxy(server, "192.0.2.128"));
    expect_let_in(call_by_proxy(server, "2001:db8:0:1::7"));
}

static void those_who_are_on_are_hung_up_on_and_keep_their_work(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    operator_enrols(server, "ann");
    Client *slow = web_connect(server);
    Client *banned[] = {user_arrives(server, "ann"), web_user(server, "GUEST", NULL), call(server)};
    Client *other = attach(server, "192.0.2.1");
    user_types(banned[0], "10 PRINT 6*7");
    expect_let_in(banned[2]);
    expect_let_in(other);

    assert_contains(operator_does(server, "ban add 127.0.0.1"), "hung up on 3 terminals");
    for (size_t i = 0; i < LENGTH_OF(banned); i++)
        expect_refused(banned[i]);
    expect_refused(web_upgrade(slow, "/terminal", "Host: localhost\r\n"));
    client_type(other, "ann");
    client_expect(other, "PASSWORD: ");
    client_type(other, USUAL_PASSWORD);
    assert_contains(user_types(other, "RUN"), " 42");
}

static void a_ban_for_a_time_ends_by_itself(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    operator_does(server, "ban add 127.0.0.1 --for 1h");
    test_server_restart(server);
    expect_refused(call(server));
    assert_contains(operator_does(server, "--json ban list"), "\"expires\": \"2");
    operator_does(server, "ban add 127.0.0.1 --for 1s");
    WAIT_UNTIL(count_in(operator_does(server, "ban list"), "127.0.0.1") == 0);
    expect_let_in(call(server));
}

static void a_bad_ban_changes_nothing(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    assert_contains(operator_fails(server, 1, "ban add example.org"), "not an address");
    assert_contains(operator_fails(server, 2, "ban add ::1 --for 0"), "--for");
    assert_contains(operator_fails(server, 1, "ban remove ::1"), "no ban on ::1");
    assert_string_equal(operator_does(server, "--json ban list"), "[]\n");

    sqlite3 *connection = NULL;
    sqlite3_open(test_format("%s/tsbasic.db", server->data), &connection);
    const int code = sqlite3_exec(connection,
                                  "WITH n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n LIMIT 4096)"
                                  " INSERT INTO bans SELECT '2001:db8::' || i, 1, 0 FROM n",
                                  NULL, NULL, NULL);
    sqlite3_close(connection);
    assert_int_equal(code, SQLITE_OK);
    assert_contains(operator_fails(server, 1, "ban add ::1"), "4096 bans already");
    operator_does(server, "ban add 2001:db8::1 --for 1d");
}

static void user_show_has_the_addresses_of_registration_and_the_last_login(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(PROXY, "--set", "visitors.registration=yes"));
    Client *guest = call_by_proxy(server, "192.0.2.1");
    client_log_in(guest, "GUEST", NULL);
    client_type(guest, "REGISTER ada");
    client_expect(guest, "NEW PASSWORD: ");
    client_type(guest, USUAL_PASSWORD);
    client_expect(guest, "AGAIN: ");
    client_type(guest, USUAL_PASSWORD);
    client_expect(guest, "You are now ada");
    assert_contains(operator_does(server, "user show ada"), "last_address       192.0.2.1\n");
    user_loses_line(server, guest);

    Client *again = call_by_proxy(server, "2001:db8::7");
    client_log_in(again, "ada", USUAL_PASSWORD);
    client_expect(again, "resumed");
    operator_does(server, "user set ada --quota 1M");
    test_server_kill(server);
    assert_contains(operator_does(server, "--json user show ada"),
                    "\"last_address\": \"2001:db8::7\", \"registered_from\": \"192.0.2.1\"");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_ban_closes_every_port_until_it_is_lifted),
        TEST(a_ban_is_on_the_caller_and_not_on_the_proxy),
        TEST(those_who_are_on_are_hung_up_on_and_keep_their_work),
        TEST(a_ban_for_a_time_ends_by_itself),
        TEST(a_bad_ban_changes_nothing),
        TEST(user_show_has_the_addresses_of_registration_and_the_last_login),
    };
    return RUN_TESTS(tests, argc, argv);
}
