/* What these two dialects do only at a real terminal: their keys, HELP, and the display. */
#include <string.h>

#include "interp/basic.h"
#include "tests/support/client.h"

#define CLEAR_SCREEN "\x1b[H\x1b[2J"

static Client *lll_guest(void)
{
    Client *client = client_guest(test_server_start(NULL));
    client->prompt = "READY\r\n";
    client_command(client, "DIALECT LLL");
    return client;
}

/* LLL has no prompt after a stored line, so these are only sent. */
static void enter(Client *client, const char *const *lines)
{
    for (; *lines != NULL; lines++)
        client_type(client, *lines);
    client_type(client, "LIST 32767");
    client_expect(client, client->prompt);
}

static void assert_help_is_whole(Client *client, const char *dialect)
{
    const char *words = client_command(client, "HELP");
    const char *errors = client_command(client, "HELP ERRORS");
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find(dialect), i, &topic); i++) {
        const bool is_error = topic.kind == TOPIC_ERROR;
        assert_contains(is_error ? errors : words, topic.name);
        assert_contains(client_command(client, test_format("HELP %s", topic.name)),
                        is_error ? test_format("%.20s", topic.text) : topic.form);
    }
}

static void help_explains_every_word_and_error(void **state)
{
    (void)state;
    assert_help_is_whole(client_guest(test_server_start(NULL)), "alpha16");
    assert_help_is_whole(lll_guest(), "lll");
}

static void alpha16_rubs_out_and_a_teletypes_line_feed_cancels(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "PRINT 6*99__7"), " 42 ");
    assert_contains(client_command(client, "PRINT 5*5\nPRINT 3*3"), " 25 ");
    client_expect_prompt(client);
    client_command(client, "SET TERMINAL TELETYPE");
    client_type(client, "PRINT 5*5\nPRINT 3*3");
    assert_lacks(client_expect(client, " 9 "), " 25 ");
}

static void lll_has_its_own_editing_keys(void **state)
{
    (void)state;
    Client *client = lll_guest();
    enter(client, WORDS("10 REM AX_BY\x7F", "20 REM LOST\x19"
                                            "30 REM C"));
    assert_string_equal(client_command(client, "LIST"), "10REMAB\r\n30REMC\r\n");
    client_command(client, "SET TERMINAL TELETYPE");
    enter(client, WORDS("40 REM D\nE"));
    assert_contains(client_command(client, "LIST 40"), "40REMDE");
}

static void control_s_stops_an_lll_program(void **state)
{
    (void)state;
    Client *client = lll_guest();
    enter(client, WORDS("10 PRINT 7", "20 GOTO 20"));
    client_type(client, "RUN");
    client_expect(client, " 7.0000E 00");
    client_send(client, "\x13");
    assert_lacks(client_expect(client, "READY\r\n"), "ERROR");
}

static void a_narrow_window_brings_the_margin_in(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_command(client, "SET WIDTH 30");
    assert_contains(client_command(client, "PRINT 1,2,3"), " 2  \r\n 3");
}

static void a_screen_shows_each_character_as_it_is_placed(void **state)
{
    (void)state;
    Client *client = lll_guest();
    client_command(client, "SET TERMINAL ANSI");
    enter(client, WORDS("10 CALL (1,5,3,42)", "20 INPUT A", "30 CALL (1,7,3,43)", "40 END"));
    client_type(client, "RUN");
    client_expect(client, CLEAR_SCREEN "\x1b[3;5H*\x1b[17;1H:");
    client_type(client, "1");
    assert_contains(client_expect(client, "READY"), "\r\n    * +\r\n");
}

static void what_is_printed_after_the_picture_stays_on_the_screen(void **state)
{
    (void)state;
    Client *client = lll_guest();
    client_command(client, "SET TERMINAL ANSI");
    enter(client, WORDS("10 CALL (4)", "20 CALL (1,5,3,42)", "30 PRINT \"RESULT\"", "40 END"));
    client_type(client, "RUN");
    client_expect(client, "\x1b[17;1HRESULT");
    assert_string_equal(client_expect(client, "READY"), "\r\n");
}

static void any_other_terminal_gets_the_picture_at_the_end(void **state)
{
    (void)state;
    Client *client = lll_guest();
    client_command(client, "SET TERMINAL DUMB");
    enter(client, WORDS("10 CALL (4)", "20 CALL (1,5,2,42)", "30 PRINT \"RESULT\"", "40 END"));
    assert_string_equal(client_command(client, "RUN"),
                        test_format("RESULT\r\n\r\n\r\n    *\r\n%s", test_repeat("\r\n", 14)));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(help_explains_every_word_and_error),
        TEST(alpha16_rubs_out_and_a_teletypes_line_feed_cancels),
        TEST(lll_has_its_own_editing_keys),
        TEST(control_s_stops_an_lll_program),
        TEST(a_narrow_window_brings_the_margin_in),
        TEST(a_screen_shows_each_character_as_it_is_placed),
        TEST(what_is_printed_after_the_picture_stays_on_the_screen),
        TEST(any_other_terminal_gets_the_picture_at_the_end),
    };
    return RUN_TESTS(tests, argc, argv);
}
