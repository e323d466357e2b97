/* BASIC-PLUS at a terminal: its keys, its clock, and its sleeping and waiting. */
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "interp/basic.h"
#include "tests/support/operator.h"

#define CONTROL_C "\x03"
#define CONTROL_Z "\x1A"
#define READY "Ready\r\n\r\n"

static Client *in_basicplus(Client *client)
{
    client->prompt = READY;
    assert_contains(client_command(client, "DIALECT basicplus"), "BASIC-PLUS");
    return client;
}

static Client *new_guest(void)
{
    return in_basicplus(client_guest(test_server_start(NULL)));
}

/* The program is one line, and is left running. */
static void start(Client *client, const char *line)
{
    client_type(client, line);
    client_type(client, "RUNNH");
    client_expect(client, "RUNNH\r\n");
}

static void help_explains_every_word_and_error(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "SET WIDTH 250");
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find("basicplus"), i, &topic); i++) {
        const char *start = test_format("%.20s", topic.text);
        assert_contains(client_command(client, test_format("HELP %s", topic.name)), start);
        if (topic.kind == TOPIC_ERROR)
            assert_contains(client_command(client, test_format("HELP %zu", topic.number)), start);
    }
    assert_contains(client_command(client, "HELP ON ERROR"), "sends errors there");
    assert_contains(client_command(client, "HELP illegal verb"), "76 ?Illegal verb");
}

static void a_mistake_is_explained_as_it_is_entered(void **state)
{
    (void)state;
    Client *client = new_guest();
    const char *shown = client_command(client, "10 TOTAL=1");
    assert_contains(shown, "?Illegal verb at line 10");
    assert_contains(shown, "EXTEND");
    client_type(client, "5 EXTEND");
    client_type(client, "20 PRINT TOTAL*42");
    assert_string_equal(client_command(client, "RUNNH"),
                        "5 EXTEND\r\n20 PRINT TOTAL*42\r\nRUNNH\r\n 42 \r\n\r\n");
}

static void headings_and_the_catalog_have_the_date(void **state)
{
    (void)state;
    Client *client = new_guest();
    char month[sizeof "-Oct-"];
    struct tm now;
    strftime(month, sizeof month, "-%b-", localtime_r(&(time_t){time(NULL)}, &now));
    client_command(client, "NEW CLOCK");
    client_type(client, "10 PRINT DATE$(0)");
    client_command(client, "SAVE");
    const char *run = client_command(client, "RUN");
    assert_memory_equal(run, "CLOCK   ", 8);
    assert_memory_equal(run + 24 + 2, month, strlen(month));
    assert_int_equal(count_in(run, month), 2);
    assert_contains(client_command(client, "LIST"), "\r\n10 PRINT DATE$(0)\r\n");
    const char *catalog = client_command(client, "CAT");
    assert_contains(catalog, "CLOCK .BAS      1        60     ");
    assert_int_equal(count_in(catalog, month), 2);
    assert_contains(client_command(client, "LENGTH"), ")K of memory used");
}

static void sleep_takes_its_time_and_yields_to_control_c(void **state)
{
    (void)state;
    Client *client = new_guest();
    const int64_t before = test_now();
    start(client, "10 SLEEP 1:PRINT 'UP':SLEEP 30000:PRINT 'LATE'");
    client_expect(client, "UP\r\n");
    assert_true(test_now() - before >= 990);
    client_send(client, CONTROL_C);
    assert_string_equal(client_expect_prompt(client), "^C\r\n\r\n");
    client_type(client, "CONT");
    client_expect(client, "CONT\r\n");
    client_type(client, "/STOP");
    assert_lacks(client_expect_prompt(client), "LATE");
}

static void wait_times_out_and_keeps_what_was_typed(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_type(client, "20 PRINT '<';A$;'>':INPUT B$:END");
    client_type(client, "30 PRINT ERR:WAIT 0:RESUME 15");
    client_type(client, "15 INPUT A$");
    start(client, "10 ON ERROR GOTO 30:WAIT 1");
    client_send(client, "HAL");
    client_expect(client, " 15 \r\n? HAL");
    client_type(client, "F");
    client_expect(client, "<HALF>\r\n? ");
    client_send(client, CONTROL_Z);
    client_expect(client, "^Z\r\n 11 ");
    client_send(client, CONTROL_C);
    client_expect_prompt(client);

    client_command(client, "NEW A");
    start(client, "10 WAIT 1:INPUT A");
    assert_contains(client_expect_prompt(client), "?Keyboard wait exhausted at line 10");
    assert_false(client_read(client, 1500)); /* the prompt has no such limit */
}

static void a_sleeper_outlasts_a_dropped_line(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    Client *ann = in_basicplus(client_user(server, "ann", USUAL_PASSWORD));
    client_type(ann, "30 PRINT 'ERROR';ERR");
    start(ann, "10 A=42:PRINT 'NIGHT':SLEEP 2:PRINT A:ON ERROR GOTO 30:WAIT 2:INPUT 'WELL';A$");
    client_expect(ann, "NIGHT\r\n");
    user_loses_line(server, ann);
    ann = user_calls(server, "ann");
    client_expect(ann, " 42 \r\nWELL? ");
    user_loses_line(server, ann);
    client_expect(user_calls(server, "ann"), "ERROR 15 ");
}

static void control_c_can_be_trapped_once_for_each_asking(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_type(client, "20 PRINT 'ASLEEP':SLEEP 30000");
    client_type(client, "30 PRINT ERR;LINE:RESUME");
    start(client, "10 ON ERROR GOTO 30:X$=SYS(CHR$(6)+CHR$(-7))");
    client_expect(client, "ASLEEP\r\n");
    client_send(client, CONTROL_C);
    client_expect(client, " 28  20 \r\nASLEEP\r\n");
    client_send(client, CONTROL_C);
    assert_lacks(client_expect_prompt(client), "28");
}

static void echo_and_type_ahead_can_be_turned_off(void **state)
{
    (void)state;
    Client *client = new_guest();
    start(client, "10 SLEEP 1:X$=SYS(CHR$(11))+SYS(CHR$(3)):INPUT A$:PRINT LEN(A$)");
    client_type(client, "EARLY");
    client_expect(client, "? ");
    client_type(client, "SECRET7");
    assert_string_equal(client_expect_prompt(client), "\r\n 7 \r\n\r\n");
    client_type(client, "PRINT 1");
    client_expect(client, "PRINT 1\r\n");
}

/* How often the server's loop has gone to sleep, and so how often it has woken. */
static long wakings(const TestServer *server)
{
    const char *status = capture_file(test_format("/proc/%d/status", server->process->pid)).bytes;
    return strtol(strstr(status, "\nvoluntary_ctxt_switches:") +
                      strlen("\nvoluntary_ctxt_switches:"),
                  NULL, 10);
}

static void sleepers_and_waiters_do_not_wake_the_server(void **state)
{
    (void)state;
    enum {
        USERS = 10
    };
    const TestServer *server = test_server_start(NULL);
    for (int i = 0; i < USERS; i++) {
        Client *client = in_basicplus(client_guest(server));
        start(client, i % 2 == 0 ? "10 PRINT '?';:SLEEP 600" : "10 WAIT 600:INPUT A");
        client_expect(client, "?");
    }
    const long before = wakings(server);
    sleep(1);
    assert_in_range(wakings(server) - before, 0, USERS);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(help_explains_every_word_and_error),
        TEST(a_mistake_is_explained_as_it_is_entered),
        TEST(headings_and_the_catalog_have_the_date),
        TEST(sleep_takes_its_time_and_yields_to_control_c),
        TEST(wait_times_out_and_keeps_what_was_typed),
        TEST(a_sleeper_outlasts_a_dropped_line),
        TEST(control_c_can_be_trapped_once_for_each_asking),
        TEST(echo_and_type_ahead_can_be_turned_off),
        TEST(sleepers_and_waiters_do_not_wake_the_server),
    };
    return RUN_TESTS(tests, argc, argv);
}
