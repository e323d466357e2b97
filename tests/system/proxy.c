/* Behind a reverse proxy, and what changes once the server can be reached from other machines. */
#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "terminals/page/files.h"
#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"
#define PROXY "--set", "browser.proxy=127.0.0.1"

static Client *call_for(TestServer *server, const char *headers)
{
    return web_upgrade(web_connect(server), "/terminal",
                       test_format("Host: localhost\r\n%s\r\n", headers));
}

static const char *who_with(TestServer *server, Client *page)
{
    client_expect(page, "USER: ");
    return test_server_admin(server, NULL, WORDS("who")).out;
}

static void only_the_last_address_from_a_configured_proxy_is_believed(void **state)
{
    (void)state;
    const char *headers = "X-Forwarded-For: 192.0.2.1\r\nX-Forwarded-For: 192.0.2.2, 192.0.2.3";
    TestServer *server = test_server_start(WORDS(WEB, "--set", "browser.proxy=127.0.0.2"));
    assert_lacks(who_with(server, call_for(server, headers)), "192.0.2");
    server = test_server_start(WORDS(WEB, PROXY));
    assert_contains(who_with(server, call_for(server, headers)), "192.0.2.3");
    test_server_expect_log(server, "does not say that 192.0.2.3 came by https");
    assert_contains(web_fetch(web_connect(server),
                              "GET / HTTP/1.1\r\nHost: localhost\r\nX-Forwarded-For: me\r\n\r\n"),
                    " 400 ");
}

static void the_limit_by_address_counts_the_caller_and_not_the_proxy(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, PROXY, "--set", "limits.max_per_address=1"));
    client_expect(call_for(server, "X-Forwarded-For: 192.0.2.1"), "USER: ");
    client_expect(call_for(server, "X-Forwarded-For: 192.0.2.2"), "USER: ");
    assert_contains(client_expect_close(call_for(server, "X-Forwarded-For: 192.0.2.1")),
                    "too many are connected from your address");
}

static void expect_caller(TestServer *server, const char *headers, const char *address)
{
    Client *page = call_for(server, headers);
    client_log_in(page, "GUEST", NULL);
    test_server_expect_log(server, test_format("login by GUEST from %s\n", address));
}

static void expect_garbled(TestServer *server, const char *headers)
{
    const char *request = test_format("GET / HTTP/1.1\r\nHost: localhost\r\n%s\r\n\r\n", headers);
    assert_contains(web_fetch(web_connect(server), request), " 400 ");
}

static TestServer *server_believing(const char *header)
{
    return test_server_start(WORDS(WEB, PROXY, "--set", "server.guests=yes", "--set",
                                   test_format("browser.proxy_header=%s", header)));
}

static void an_address_may_have_any_proxys_form(void **state)
{
    (void)state;
    static const char *const forms[][2] = {
        {"192.0.2.1:4711", "192.0.2.1"},   {"2001:DB8::2", "2001:db8::2"},
        {"[2001:db8::3]", "2001:db8::3"},  {"a,[2001:db8::4]:4711", "2001:db8::4"},
        {"::ffff:192.0.2.5", "192.0.2.5"}, {"[::ffff:192.0.2.6]:80", "192.0.2.6"},
        {"fe80::7%eth0", "fe80::7"},       {"192.0.2.8, unknown", "127.0.0.1"},
    };
    TestServer *server = test_server_start(WORDS(WEB, PROXY, "--set", "server.guests=yes"));
    for (size_t i = 0; i < LENGTH_OF(forms); i++)
        expect_caller(server, test_format("X-Forwarded-For: %s", forms[i][0]), forms[i][1]);
    expect_garbled(server, "X-Forwarded-For: [::1");

    server = server_believing("forwarded");
    expect_caller(server, "Forwarded: for=192.0.2.1;proto=https;by=_a", "192.0.2.1");
    assert_lacks(test_server_log(server), "in the clear");
    expect_caller(server, "Forwarded: for=\", host=\"a;for=b\"; For=\"[2001:db8::2]:1\"",
                  "2001:db8::2");
    expect_caller(server, "Forwarded: for=192.0.2.9\r\nForwarded: for=\"192.0.2.3:_a\"",
                  "192.0.2.3");
    expect_caller(server, "Forwarded: for=192.0.2.9, for=_hidden", "127.0.0.1");
    /* What a caller could bring about with a Host that the proxy quotes. */
    expect_garbled(server, "Forwarded: for=192.0.2.4;host=\"localhost:,for=192.0.2.9;a=\"");
    expect_garbled(server, "Forwarded: for=192.0.2.4;host=\"localhost:,for=192.0.2.9;a=\\\"\"");
    expect_garbled(server, "Forwarded: for=192.0.2.4;host=localhost:;for=192.0.2.9");
}

static void a_header_that_the_proxy_does_not_set_is_not_believed(void **state)
{
    (void)state;
    const char *all = "X-Forwarded-For: 192.0.2.1\r\nForwarded: for=192.0.2.2;proto=https\r\n"
                      "X-Real-IP: 192.0.2.3";
    TestServer *server = server_believing("X-Forwarded-For");
    expect_caller(server, all, "192.0.2.1");
    test_server_expect_log(server, "does not say that 192.0.2.1 came by https");
    expect_caller(server, strstr(all, "Forwarded: "), "127.0.0.1");
    expect_caller(server_believing("Forwarded"), all, "192.0.2.2");
    expect_caller(server_believing("X-Real-IP"), all, "192.0.2.3");
}

static bool offers_guests(TestServer *server)
{
    return strstr(client_expect(client_connect(server, CLIENT_RAW), "USER: "), "GUEST") != NULL;
}

static void guests_are_off_beyond_loopback_unless_they_are_asked_for(void **state)
{
    (void)state;
    const Credentials credentials = credentials_new("localhost", false);
    TestServer *server = test_server_start(WORDS(WEB));
    assert_true(offers_guests(server));
    assert_lacks(test_server_log(server), "in the clear");

    server = test_server_start(WORDS("--web", "0.0.0.0:0"));
    assert_false(offers_guests(server));
    test_server_expect_log(server, "cross the network in the clear");

    server = test_server_start(WORDS("--web-tls", "0.0.0.0:0", "--certificate",
                                     credentials.certificate, "--key", credentials.key));
    assert_false(offers_guests(server));
    assert_lacks(test_server_log(server), "in the clear");

    assert_false(offers_guests(test_server_start(WORDS(WEB, PROXY))));
    assert_true(offers_guests(test_server_start(WORDS(WEB, PROXY, "--set", "server.guests=yes"))));
}

/* The recipe, as the guide has it. */

static const char *replace(const char *text, const char *old, const char *new)
{
    const char *at = strstr(text, old);
    if (at == NULL)
        test_fail("The recipe has no \"%s\"", old);
    return test_format("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static const char *recipe_in(const char *language)
{
    const char *fence = test_format("```%s\n", language);
    const char *start = strstr(capture_file(TSBASIC_SOURCE "/docs/hosting.md").bytes, fence);
    assert_non_null(start);
    start += strlen(fence);
    return test_format("%.*s", (int)strcspn(start, "`"), start);
}

static int socket_at(const char *host, struct sockaddr_in *address)
{
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    *address = (struct sockaddr_in){AF_INET, 0, {inet_addr(host)}};
    assert_int_equal(bind(fd, (struct sockaddr *)address, sizeof *address), 0);
    assert_int_equal(getsockname(fd, (struct sockaddr *)address, &(socklen_t){sizeof *address}), 0);
    return fd;
}

/* It inherits its socket, so that nobody can take the port first. */
static struct sockaddr_in start_nginx(const char *site, int server_port)
{
    const char *nginx = tool_or_skip("nginx");
    const Credentials credentials = credentials_new("school.example.org", false);
    struct sockaddr_in address;
    const int fd = socket_at("127.0.0.1", &address);
    assert_int_equal(listen(fd, SOMAXCONN), 0);

    site = replace(site, "listen 443", test_format("listen 127.0.0.1:%d", ntohs(address.sin_port)));
    site = replace(site, "127.0.0.1:8023", test_format("127.0.0.1:%d", server_port));
    site = replace(site, "/etc/ssl/school/fullchain.pem", credentials.certificate);
    site = replace(site, "/etc/ssl/school/key.pem", credentials.key);
    const char *folder = folder_new();
    const char *path = folder_write(
        folder, "nginx.conf",
        test_format("daemon off; pid pid; events {}\n"
                    "http { access_log off; client_body_temp_path t; proxy_temp_path t;\n"
                    "fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;\n%s}\n",
                    site));
    process_start(
        WORDS("env", test_format("NGINX=%d;", fd), nginx, "-p", folder, "-c", path, "-e", "log"),
        -1, -1, -1);
    close(fd);
    return address;
}

static Client *call_nginx(struct sockaddr_in nginx)
{
    const int fd = socket_at("127.0.0.9", &(struct sockaddr_in){0});
    assert_int_equal(connect(fd, (struct sockaddr *)&nginx, sizeof nginx), 0);
    return client_start_tls(client_on_fd(fd, CLIENT_PLAIN));
}

static void the_nginx_recipe_works_under_its_path(void **state)
{
    (void)state;
    const char *settings = folder_write(folder_new(), "tsbasic.conf", recipe_in("ini"));
    TestServer *server = test_server_start(WORDS("--config", settings, WEB));
    test_server_add_user(server, "ann", "open sesame");
    const struct sockaddr_in nginx =
        start_nginx(recipe_in("nginx"), test_server_port(server, "web on http://"));
#define HOST "Host: school.example.org\r\n"
    assert_contains(web_fetch(call_nginx(nginx), "GET /basic HTTP/1.0\r\n" HOST "\r\n"),
                    "/basic/\r\n");
    assert_contains(web_fetch(call_nginx(nginx), "GET /basic/ HTTP/1.0\r\n" HOST "\r\n"),
                    page_file("index.html") != NULL ? page_policy() : "without its page");
    Client *foreign = call_nginx(nginx);
    client_send(foreign,
                web_upgrade_request("/basic/terminal", HOST "Origin: https://example.org\r\n"));
    client_expect(foreign, " 403 ");

    Client *page =
        web_upgrade(call_nginx(nginx), "/basic/terminal",
                    HOST "Origin: https://school.example.org\r\nX-Forwarded-For: 192.0.2.1\r\n");
    client_log_in(page, "ann", "open sesame");
    client_expect_prompt(page);
    assert_contains(client_command(page, "PRINT 6*7"), "42");
    test_server_expect_log(server, "login by ann from 127.0.0.9");
    assert_lacks(page->text.bytes, "GUEST");
    client_type(page, "BYE");
    assert_int_equal(web_expect_close(page), 1000);
}

static void a_proxy_that_hides_its_callers_turns_nothing_off(void **state)
{
    (void)state;
    const char *site = recipe_in("nginx");
    site = replace(site, "proxy_set_header X-Forwarded-For $remote_addr;", "");
    site = replace(site, "proxy_set_header X-Forwarded-Proto $scheme;", "");
    for (int is_named = 0; is_named < 2; is_named++) {
        TestServer *server = test_server_start(WORDS(
            WEB, "--set", "browser.host=school.example.org", "--set", "limits.max_per_address=1",
            is_named ? "--set" : NULL, "browser.proxy=127.0.0.1"));
        const struct sockaddr_in nginx =
            start_nginx(site, test_server_port(server, "web on http://"));
        client_expect(web_upgrade(call_nginx(nginx), "/basic/terminal", HOST), "USER: ");
        assert_contains(
            client_expect_close(web_upgrade(call_nginx(nginx), "/basic/terminal", HOST)),
            "too many are connected from your address");
        test_server_expect_log(server, is_named ? "gave no address in X-Forwarded-For"
                                                : "127.0.0.1 seems to be a proxy");
        test_server_expect_log(server, "may cross the network in the clear");
    }
}

static void a_browser_at_this_machine_is_not_taken_for_a_proxy(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "limits.max_per_address=1"));
    test_server_expect_log(server, "if a proxy brings them");
    client_expect(web_open(server), "USER: ");
    client_expect(call_for(server, "Accept: */*"), "USER: ");
    assert_contains(client_expect_close(call_for(server, "Via: 1.1 squid")), "too many");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(only_the_last_address_from_a_configured_proxy_is_believed),
        TEST(the_limit_by_address_counts_the_caller_and_not_the_proxy),
        TEST(an_address_may_have_any_proxys_form),
        TEST(a_header_that_the_proxy_does_not_set_is_not_believed),
        TEST(guests_are_off_beyond_loopback_unless_they_are_asked_for),
        TEST(the_nginx_recipe_works_under_its_path),
        TEST(a_proxy_that_hides_its_callers_turns_nothing_off),
        TEST(a_browser_at_this_machine_is_not_taken_for_a_proxy),
    };
    return RUN_TESTS(tests, argc, argv);
}
