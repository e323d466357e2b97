/* What the kernel says that the server holds, beside limits.memory. */
#include <stdio.h>
#include <string.h>

#include "tests/support/operator.h"
#include "tests/support/web_client.h"

enum {
    KB = 1024,
    MB = 1024 * KB,
    LIMIT = 32 * MB,
    KEPT_MAX = 4 * MB, /* once the callers have gone */
    SHORT_LINES = 60000,
    CALLS = 400,
};

typedef struct {
    TestServer *server;
    long at_start;
} Scene;

static long resident(const TestServer *server)
{
    return process_resident_kb(server->process) * KB;
}

static Scene start(void)
{
    const Credentials credentials = credentials_new("localhost", false);
    TestServer *server = test_server_start(
        WORDS("--set", "limits.memory=32M", "--set", "users.work_area=64M", "--set",
              "server.dialect=bazic", "--set", "users.terminals=20", "--listen", "127.0.0.1:0",
              "--web-tls", "127.0.0.1:0", "--certificate", credentials.certificate, "--key",
              credentials.key));
    operator_enrols(server, "ann");
    client_close(web_connect_tls(server));
    return (Scene){server, resident(server)};
}

static bool has_grown_by_at_most(const Scene *scene, long bytes)
{
    return TSBASIC_SANITIZED || resident(scene->server) - scene->at_start <= bytes;
}

static double counted(const Scene *scene)
{
    return json_number_of(operator_does(scene->server, "--json stats"), "memory_bytes");
}

/* Stores the program $SHORT, of every line up to SHORT_LINES. */
static void stock(const Scene *scene)
{
    Capture text = {0};
    for (int number = 1; number <= SHORT_LINES; number++) {
        char line[80];
        capture_add(&text, line, (size_t)sprintf(line, "%d REM\n", number));
    }
    const char *path = folder_write(scene->server->folder, "SHORT.bas", text.bytes);
    operator_does(scene->server, test_format("file import $ %s --dialect bazic", path));
}

/* Makes strings, which start full of blanks, until the system refuses, and gives how many megabytes
 * that was. */
static int fill_strings(Client *client)
{
    for (int count = 0;; count++) {
        const char *shown =
            user_types(client, test_format("DIM %c%d$(%d)", 'A' + count / 10, count % 10, MB));
        if (strstr(shown, "ERROR") != NULL) {
            assert_contains(shown, "short of memory");
            return count;
        }
    }
}

/* Each logs in and loads $SHORT, and then each types the same lines. */
static void fill_with_lines(const Scene *scene, Client *clients[], size_t count, const char *then)
{
    for (size_t i = 0; i < count; i++) {
        clients[i] = user_arrives(scene->server, "ann");
        assert_lacks(user_types(clients[i], "/LOAD $SHORT"), "ERROR");
    }
    for (size_t i = 0; i < count; i++)
        assert_lacks(user_types(clients[i], then), "ERROR");
}

static void erased_lines_make_room_for_strings_and_all_is_given_back(void **state)
{
    (void)state;
    const Scene scene = start();
    stock(&scene);
    Client *clients[4];
    fill_with_lines(&scene, clients, LENGTH_OF(clients), "SCR\n10 REM");
    Client *filler = user_arrives(scene.server, "ann");
    assert_true(fill_strings(filler) >= 18);
    assert_true(has_grown_by_at_most(&scene, LIMIT + MB));
    user_leaves(filler);
    WAIT_UNTIL(has_grown_by_at_most(&scene, KEPT_MAX));
}

static void the_gaps_between_lines_are_counted(void **state)
{
    (void)state;
    const Scene scene = start();
    stock(&scene);
    Capture deletions = {0};
    for (int first = 1; first < SHORT_LINES; first += 75) {
        const char *line = test_format("DEL %d,%d\n", first, first + 73);
        capture_add(&deletions, line, strlen(line));
    }
    Client *clients[4];
    fill_with_lines(&scene, clients, LENGTH_OF(clients), deletions.bytes);
    fill_strings(user_arrives(scene.server, "ann"));
    assert_true(has_grown_by_at_most(&scene, LIMIT));
}

/* The first `sent` bytes of a ClientHello of `size`, in records of the largest size. */
static Client *start_hello(const Scene *scene, size_t size, size_t sent)
{
    static uint8_t record[5 + 16 * KB];
    const int port = test_server_port(scene->server, "web on https://");
    Client *client = client_connect_to("127.0.0.1", port, CLIENT_PLAIN);
    for (size_t at = 0, part; at < sent; at += part) {
        part = sent - at < sizeof record - 5 ? sent - at : sizeof record - 5;
        const uint8_t head[] = {
            22,         3, 1, part >> 8 & 0xFF, part & 0xFF, 1, size >> 16 & 0xFF, size >> 8 & 0xFF,
            size & 0xFF};
        memcpy(record, head, sizeof head);
        client_transmit(client, record, 5 + part);
    }
    return client;
}

static void a_huge_hello_is_refused_once_it_is_announced_or_sent(void **state)
{
    (void)state;
    const Scene scene = start();
    const int64_t began = test_now();
    client_expect_close(start_hello(&scene, 128 * (size_t)KB, 4));
    client_expect_close(start_hello(&scene, 30 * (size_t)KB, 20 * (size_t)KB));
    /* The time for a request, which would have closed them too, is 20 s. */
    assert_true(test_now() - began < 20000);
}

static void unfinished_handshakes_are_counted_make_way_and_are_given_back(void **state)
{
    (void)state;
    const Scene scene = start();
    Client *clients[CALLS];
    for (size_t i = 0; i < CALLS; i++)
        clients[i] = start_hello(&scene, 35 * (size_t)KB, 15 * (size_t)KB);
    client_expect_close(clients[0]);
    Client *page = web_upgrade(web_connect_tls(scene.server), "/terminal", "Host: localhost\r\n");
    client_expect(page, "USER: ");
    assert_in_range(counted(&scene), MB, LIMIT / 4);
    assert_true(has_grown_by_at_most(&scene, LIMIT / 4));
    for (size_t i = 0; i < CALLS; i++)
        client_close(clients[i]);
    WAIT_UNTIL(has_grown_by_at_most(&scene, KEPT_MAX / 2));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(erased_lines_make_room_for_strings_and_all_is_given_back),
        TEST(the_gaps_between_lines_are_counted),
        TEST(a_huge_hello_is_refused_once_it_is_announced_or_sent),
        TEST(unfinished_handshakes_are_counted_make_way_and_are_given_back),
    };
    return RUN_TESTS(tests, argc, argv);
}
