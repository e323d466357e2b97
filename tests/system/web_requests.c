/* HTTP: the page's files, the checks on Host and Origin, and the limits on a request. */
#include <string.h>
#include <time.h>

#include "server/daemon/systemd.h"
#include "terminals/page/files.h"
#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"

static const char *ask(TestServer *server, const char *line, const char *host)
{
    return web_fetch(web_connect(server),
                     test_format("%s HTTP/1.1\r\nHost: %s\r\n\r\n", line, host));
}

static void the_page_is_served_whole_with_its_policy(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const PageFile *index = page_file("index.html");
    const char *answer = ask(server, "GET /?x=1", "localhost");
    if (index == NULL) {
        assert_contains(answer, "built without its page");
        test_server_expect_log(server, "browsers will get no page");
        return;
    }
    assert_contains(answer, "HTTP/1.1 200 OK\r\n");
    assert_contains(answer, test_format("Content-Security-Policy: %s\r\n", page_policy()));
    assert_contains(answer, "X-Content-Type-Options: nosniff\r\n");
    assert_contains(answer, "Referrer-Policy: no-referrer\r\n");
    assert_contains(answer, "Cache-Control: no-cache\r\n");
    assert_memory_equal(strstr(answer, "\r\n\r\n") + 4, index->bytes, index->size);

    const char *head = ask(server, "HEAD /index.html", "localhost");
    assert_contains(head, test_format("Content-Length: %zu\r\n", index->size));
    assert_string_equal(strstr(head, "\r\n\r\n"), "\r\n\r\n");
    assert_contains(ask(server, "GET /../data/tsbasic.db", "localhost"), " 404 ");
}

static void unsound_requests_are_told_so(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    assert_contains(ask(server, "POST /", "localhost"), "Allow: GET, HEAD");
    assert_contains(ask(server, "GET *", "localhost"), " 400 ");
    assert_contains(ask(server, "GET /terminal", "localhost"), "Sec-WebSocket-Version: 13");
    assert_contains(ask(server, "GET /", "localhost\r\nHost: example.org"), " 400 ");
    assert_contains(web_fetch(web_connect(server), "hello\r\n"), "for a web browser");
    const char *upgrade = web_upgrade_request("/terminal", "Host: localhost\r\n");
    assert_contains(web_fetch(web_connect(server), test_format("%sX", upgrade)), " 400 ");
}

static void only_this_servers_names_are_answered_to(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "browser.host=basic.example.org"));
    for (const char *const *host = WORDS("127.0.0.1:1", "[::1]:80", "192.0.2.7", "LocalHost:8023",
                                         "a.localhost", "Basic.Example.Org.:8023");
         *host != NULL; host++)
        assert_lacks(ask(server, "GET /", *host), " 421 ");
    for (const char *const *host = WORDS("example.org", "localhost.example.org", "notlocalhost",
                                         "127.0.0.1.example.org", "a.basic.example.org", "");
         *host != NULL; host++)
        assert_contains(ask(server, "GET /", *host), " 421 ");

    /* A name that has been pointed at loopback, whose page is then of the same origin. */
    const char *rebound = "Host: example.org:8023\r\nOrigin: http://example.org:8023\r\n";
    assert_contains(web_fetch(web_connect(server), web_upgrade_request("/terminal", rebound)),
                    " 421 ");
    test_server_expect_log(server, "the host 'example.org:8023'");
}

static void a_whole_url_is_a_target_and_overrules_host(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const char *status = page_file("index.html") != NULL ? " 200 " : " 503 ";
    for (const char *const *url = WORDS("http://localhost/", "HTTP://localhost:8023",
                                        "https://[::1]:1/index.html?a=/b", "http://localhost?a/b");
         *url != NULL; url++)
        assert_contains(ask(server, test_format("HEAD %s", *url), "example.org"), status);
    assert_contains(ask(server, "GET http://example.org/", "localhost"), " 421 ");
    assert_contains(ask(server, "GET http://localhost:x@example.org/", "localhost"), " 400 ");
    assert_contains(ask(server, "GET ftp://localhost/", "localhost"), " 400 ");
    web_upgrade(web_connect(server), "http://localhost/terminal",
                "Host: example.org\r\nOrigin: http://localhost\r\n");
}

static void every_answer_has_the_date(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const time_t before = time(NULL);
    const Client *page = web_open(server);
    for (const char *const *answer = WORDS(ask(server, "GET /", "localhost"),
                                           ask(server, "GET *", "localhost"), page->wire.bytes);
         *answer != NULL; answer++) {
        struct tm date = {0};
        assert_contains(*answer, "\r\nDate: ");
        assert_non_null(strptime(strstr(*answer, "Date: "), "Date: %a, %d %b %Y %T GMT", &date));
        assert_in_range(timegm(&date), before, time(NULL));
    }
}

static void only_this_servers_page_gets_a_terminal(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    for (const char *const *origin =
             WORDS("http://example.org", "null", "http://localhost", "http://localhost:80230",
                   "http://localhost:8023.example.org", "file://localhost:8023");
         *origin != NULL; origin++) {
        const char *headers = test_format("Host: localhost:8023\r\nOrigin: %s\r\n", *origin);
        assert_contains(web_fetch(web_connect(server), web_upgrade_request("/terminal", headers)),
                        " 403 ");
    }
    web_upgrade(web_connect(server), "/terminal",
                "Host: localhost:8023\r\nOrigin: http://localhost:8023\r\n");
    web_upgrade(web_connect(server), "/terminal",
                "Host: localhost:80\r\nOrigin: http://localhost\r\n");
}

static void a_request_may_come_in_pieces_and_with_large_cookies(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    Client *client = web_connect(server);
    for (const char *at = web_upgrade_request("/terminal", "host:  localhost \r\n"); *at; at++) {
        client_send_bytes(client, at, 1);
        test_pause(1);
    }
    client_expect(client, " 101 ");
    web_upgrade(web_connect(server), "/terminal",
                test_format("Host: localhost\r\nCookie: %s\r\n", test_repeat("x", 15000)));
}

static void a_slow_or_oversized_request_is_cut_off(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    assert_contains(
        ask(server, "GET /", test_format("localhost\r\nCookie: %s", test_repeat("x", 40000))),
        " 431 ");
    server = test_server_start(WORDS(WEB, "--set", "browser.request_time=1"));
    Client *silent = web_connect(server);
    Client *slow = web_connect(server);
    client_send(slow, "GET / HTTP/1.1\r\nCookie: ");
    WAIT_UNTIL(!client_transmit(slow, "x", 1));
    assert_string_equal(client_expect_close(silent), "");
}

static void callers_who_say_nothing_make_way(void **state)
{
    (void)state;
    enum {
        CALLS_MAX = 1024
    };
    if (raise_descriptor_limit() < 2 * (size_t)CALLS_MAX)
        test_skip("too few files may be open");
    TestServer *server = test_server_start(WORDS(WEB, "--set", "browser.request_time=1h"));
    Client *oldest = web_connect(server);
    for (int i = 1; i < CALLS_MAX; i++)
        web_connect(server);
    client_expect(web_open(server), "USER: ");
    client_expect_close(oldest);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(the_page_is_served_whole_with_its_policy),
        TEST(unsound_requests_are_told_so),
        TEST(only_this_servers_names_are_answered_to),
        TEST(a_whole_url_is_a_target_and_overrules_host),
        TEST(every_answer_has_the_date),
        TEST(only_this_servers_page_gets_a_terminal),
        TEST(a_request_may_come_in_pieces_and_with_large_cookies),
        TEST(a_slow_or_oversized_request_is_cut_off),
        TEST(callers_who_say_nothing_make_way),
    };
    return RUN_TESTS(tests, argc, argv);
}
