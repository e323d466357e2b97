/* What stays bounded when there are many callers. */
#include <string.h>

#include "tests/support/operator.h"

static void who_shows_the_first_and_the_asker_and_counts_the_rest(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    client_expect(client_connect(server, CLIENT_RAW), "USER: ");
    Client *first = user_arrives(server, "GUEST");
    for (int i = 1; i < 210; i++)
        user_arrives(server, "GUEST");
    Client *ann = user_arrives(server, "ann");
    const char *shown = user_types(ann, "WHO");
    assert_int_equal(count_in(shown, " GUEST "), 200);
    assert_int_equal(count_in(shown, "(you)"), 1);
    assert_contains(shown, "There are 211 in all.");

    user_types(first, "TELL ANN ONE\nTELL 212 TWO");
    client_expect(ann, "(2): ONE");
    client_expect(ann, "(2): TWO");
    user_leaves(first);
    assert_contains(user_types(ann, "WHO"), "There are 210 in all.");
    assert_contains(user_types(ann, "TELL 2 GONE"), "not logged in");
}

static void stock_the_library(const TestServer *server, int count)
{
    const char *const *words = WORDS("file", "import", "$");
    const char **paths = test_memory(((size_t)count + 1) * sizeof *paths);
    for (int i = 0; i < count; i++)
        paths[i] =
            folder_write(server->folder, test_format("Z%030d", i),
                         "10 REM A PROGRAM THAT HAS A LONG REMARK FOR THE CATALOG TO SHOW\n");
    assert_status(test_server_admin(server, NULL, words_join(words, paths)), 0);
}

static void a_catalog_is_made_as_the_terminal_takes_it(void **state)
{
    (void)state;
    enum {
        FILES = 900,
        READERS = 100,
        SESSION_KB = 64
    };
    TestServer *server = test_server_start(NULL);
    stock_the_library(server, FILES);
    const char *shown = client_command(client_guest(server), "CATALOG $");
    for (int i = 0; i < FILES; i++)
        assert_non_null(shown = strstr(shown, test_format("\n$Z%030d  alpha16", i)));
    assert_contains(shown, " files. To try one");

    const long before = process_resident_kb(server->process);
    Client *reader = NULL;
    for (int i = 0; i < READERS; i++) {
        reader = client_guest(server);
        client_send(reader, "SET BAUD 300\rCATALOG $\r");
    }
    WAIT_UNTIL(count_in(operator_does(server, "who"), " output ") == READERS);
    if (!TSBASIC_SANITIZED)
        assert_true(process_resident_kb(server->process) - before < (long)READERS * SESSION_KB);
    client_send(reader, "\x03");
    assert_lacks(user_types(reader, "SET BAUD 0"), "To try one");
}

static void who_and_help_are_made_as_the_terminal_takes_them(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    Client *reader = client_guest(server);
    for (int i = 0; i < 20; i++)
        client_guest(server);
    Client *ann = user_arrives(server, "ann");
    client_command(reader, "SET BAUD 9600");
    /* Control-S holds the output. */
    client_send(reader, "\x13WHO\r");
    WAIT_UNTIL(operator_sees(server, "output"));
    user_leaves(ann);
    client_send(reader, "\x11");
    const char *shown = client_expect_prompt(reader);
    assert_int_equal(count_in(shown, " GUEST "), 21);
    assert_lacks(shown, " ann ");

    client_send(reader, "\x13HELP ERRORS\r");
    WAIT_UNTIL(operator_sees(server, "output"));
    client_send(reader, "\x03");
    assert_in_range(strlen(client_expect_prompt(reader)), 0, 100);
}

static void a_flood_of_visits_is_not_a_flood_in_the_log(void **state)
{
    (void)state;
    enum {
        VISITS = 1200,
        BURST = 1000,
        INTERVAL_MS = 50
    };
    const int64_t began = test_now();
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    for (int i = 0; i < VISITS; i++) {
        Client *client = client_connect(server, CLIENT_RAW);
        client_send(client, "GUEST\nBYE\n");
        client_expect_close(client);
        client_close(client);
    }
    user_arrives(server, "ann");
    test_server_expect_log(server, "login by ann");
    const size_t lines = count_in(test_server_log(server), " by GUEST");
    assert_in_range(lines, BURST, BURST + 1 + (test_now() - began) / INTERVAL_MS);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(who_shows_the_first_and_the_asker_and_counts_the_rest),
        TEST(a_catalog_is_made_as_the_terminal_takes_it),
        TEST(who_and_help_are_made_as_the_terminal_takes_them),
        TEST(a_flood_of_visits_is_not_a_flood_in_the_log),
    };
    return RUN_TESTS(tests, argc, argv);
}
