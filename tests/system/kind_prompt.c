/* What the system adds around a strict dialect: everyday commands, UNDO and explanations. */
#include <string.h>

#include "tests/support/talk.h"

#define QUESTION "DISCARD IT (Y/N)? "

static const char *const *all_dialects(void)
{
    static const char *const names[] = {"alpha16", "bazic", "m6800", "rca", "lll", "altair", NULL};
    return names;
}

static Client *new_guest(void)
{
    return client_guest(test_server_start(NULL));
}

static void assert_fits(const char *text, size_t width)
{
    for (size_t length; *text != '\0'; text += length + strspn(text + length, "\r\n")) {
        length = strcspn(text, "\r\n");
        if (length >= width)
            test_fail("This is too wide: %.*s", (int)length, text);
    }
}

static void new_asks_and_can_be_undone(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "10 PRINT 1");
    client_type(client, "NEW");
    client_expect(client, QUESTION);
    assert_contains(client_command(client, "N"), "still here");
    client_type(client, "new");
    client_expect(client, QUESTION);
    assert_contains(client_command(client, "Y"), "UNDO brings it back");
    assert_contains(client_command(client, "LIST"), "no program");
    assert_contains(client_command(client, "UNDO"), "Your program is back");
    assert_string_equal(client_command(client, "LIST"), "10 PRINT 1\r\n");

    client_command(client, "SAVE KEPT");
    assert_string_equal(client_command(client, "NEW"), "");
}

static void each_way_out_asks_and_logs_out(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    for (const char *const *word = WORDS("QUIT", "exit", "LOGOUT"); *word != NULL; word++) {
        Client *client = client_guest(server);
        client_command(client, "10 END");
        client_type(client, *word);
        client_expect(client, QUESTION);
        client_type(client, "Y");
        assert_contains(client_expect_close(client), "Goodbye.");
    }
}

static void a_line_that_the_dialect_can_use_is_its_own(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *altair = talk_add_user(server, "altair");
    assert_contains(talk(altair, "DIR=5\nCLS(1)=2\nUNDO$=\"X\"\nPRINT DIR*CLS(1);UNDO$"), " 10 X");
    assert_contains(talk(altair, "DIR"), "0 files");
    assert_contains(talk(talk_add_user(server, "alpha16"), "DIR=5"), "needs LET");
    assert_contains(talk(talk_add_user(server, "m6800"), "EXIT\nN\nBASIC"), "SAVE (Y/N)?");

    Client *bazic = talk_add_user(server, "bazic");
    assert_contains(talk(bazic, "EXIT 10"), "works only in a program");
    client_type(bazic, "EXIT");
    assert_contains(client_expect_close(bazic), "Goodbye.");
}

static void cls_clears_a_screen(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_type(client, "CLS");
    client_expect(client, "\x1b[2J");
    client_expect(client, "*");
    client_command(client, "SET TERMINAL TELETYPE");
    assert_contains(client_command(client, "CLS"), "CANNOT");
}

static void edit_puts_the_line_in_the_editor(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    client_command(client, "10 PRINT \"A_B\";12");
    client_type(client, "EDIT 10");
    client_expect(client, "\r\n*10 PRINT \"A_B\";12");
    client_command(client, "\x1b[D\b3");
    assert_string_equal(client_command(client, "LIST"), "10 PRINT \"A_B\";32\r\n");

    client_type(client, "EDIT 10");
    client_expect(client, ";32");
    client_send(client, "\x03");
    client_expect_prompt(client);
    assert_contains(client_command(client, "EDIT 20"), "no such line");
    assert_contains(client_command(client, "EDIT"), "as in EDIT 10");

    Client *whole_lines = talk_add_user(server, "lll");
    assert_contains(talk(whole_lines, "10 END\nEDIT 10"), "10END\r\nYour terminal");
}

static void renumber_and_undo_work_in_every_dialect(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    for (const char *const *name = all_dialects(); *name != NULL; name++) {
        Client *client = talk_add_user(server, *name);
        talk(client, "1 GOTO 3\n2 PRINT \"NO\"\n3 PRINT \"YES\"\n4 END");
        const char *before = talk(client, "LIST");
        assert_contains(talk(client, "RENUMBER 500,7\nLIST"), "521");
        const char *ran = talk(client, "RUN");
        assert_contains(ran, "YES");
        assert_lacks(ran, "NO");
        assert_contains(talk(client, "RENUMBER 70000"), "too large, so nothing was renumbered");
        assert_contains(talk(client, "RENUMBER 1,0"), "at least 1");
        talk(client, "UNDO");
        assert_string_equal(talk(client, "LIST"), before);
    }
    Client *client = talk_log_in(server, "rca");
    assert_contains(talk(client, "SET EXPLAIN OFF\n5 GOTO A\nRENUMBER"), "Line 5 computes");
}

static void undo_goes_back_across_dialects(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "bazic");
    assert_contains(talk(client, "10 PRINT 6*7\nLOAD $CAVE"), "UNDO brings it back");
    talk(client, "LOAD $NIM");
    assert_contains(talk(client, "UNDO\nLIST 100"), "REM CAVE");
    assert_contains(talk(client, "UNDO\nRUN"), " 42");

    assert_contains(talk(client, "DIALECT LLL\nY"), "UNDO brings it back");
    assert_contains(talk(client, "UNDO"), "bazic again");
    assert_contains(talk(client, "RUN"), " 42");
}

static void a_reply_that_comes_too_late_can_be_undone(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "10 INPUT A");
    client_type(client, "RUN");
    client_expect(client, "?");
    assert_contains(client_command(client, "TEN"), "has ended the run");
    assert_string_equal(client_command(client, "10"),
                        "Line 10 is deleted. UNDO brings it back.\r\n");
    assert_string_equal(client_command(client, "UNDO"), "Line 10 is back.\r\n");
}

static void a_bad_line_is_stored_with_a_warning_unless_that_is_off(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "10 PRINT SQRT(2)"),
                    "will fail when a run gets here:\r\n  10 PRINT SQRT(2)\r\n           ^\r\n");
    assert_contains(client_command(client, "RUN"), "\r\n10 PRINT SQRT(2)\r\n         ^\r\nThis");
    client_command(client, "SET EXPLAIN OFF");
    assert_string_equal(client_command(client, "20 PRINT CHR$(65)"), "");
    assert_string_equal(client_command(client, "RUN"), " 0  \r\n//EX 10\r\n10 PRINT SQRT(2)\r\n");
    assert_string_equal(client_command(client, "10"), "");
    assert_string_equal(client_command(client, "PRINT INT(RND(1))"), " 0  \r\n");
    assert_string_equal(client_command(client, "LIST"), "20 PRINT CHR$(65)\r\n");
    assert_contains(client_command(client, "WHY"), "SQR in place of SQRT");
}

static void the_mark_stays_under_its_place_on_a_narrow_screen(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "bazic");
    talk(client, "SET WIDTH 40");
    const char *said =
        talk(client, test_format("10 PRINT \"%s\xC3\xA9\",SQR(2),1", test_repeat("-", 90)));
    assert_fits(said, 40);
    const char *line = strstr(said, "\r\n  --") + 2;
    const char *mark = strstr(line, "\r\n") + 2;
    assert_int_equal(strchr(mark, '^') - mark, strstr(line, "SQR") - line - 1);
}

static void it_is_said_once_that_rnd_of_1_repeats(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "alpha16");
    assert_lacks(talk(client, "10 PRINT RND(7),RND(0)\nRUN\nRUN"), "repeats");
    assert_int_equal(count_in(talk(client, "10 PRINT RND(1)\nRUN\nRUN\nPRINT RND(1)"), "repeats"),
                     1);
}

static void help_says_whose_a_word_is(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "HELP chr$"),
                    "The dialects bazic, m6800, altair, mbasic,");
    assert_contains(client_command(client, "HELP SQRT"), "has SQR in place of SQRT");
    assert_contains(client_command(client, "HELP ELSE"), "has no ELSE. The dialects bazic,");
    assert_contains(client_command(client, "HELP PRNT"), "Did you mean PRINT?");
}

static void catalog_has_a_line_about_each_program(void **state)
{
    (void)state;
    Client *client = new_guest();
    const char *wide = client_command(client, "DIR $");
    assert_contains(wide, "  STEAL THE DRAGON'S GOLD\r\n");
    assert_contains(wide, "  A MICROSCOPE FOR THE MANDELBROT SET\r\n");

    client_command(client, "10 REM A RATHER LONG ACCOUNT OF WHAT THIS PROGRAM DOES");
    client_command(client, test_format("SAVE %s", test_repeat("N", 31)));
    for (int i = 0; i < 70; i++)
        client_command(client, test_format("SAVE P%d", i));
    client_command(client, "SET WIDTH 40");
    const char *narrow = client_command(client, "CATALOG");
    assert_int_equal(count_in(narrow, "\r\n  A RATHER LONG ACCOUNT OF WHAT THIS\r\n"), 71);
    assert_fits(narrow, 40);
    assert_fits(client_command(client, "CATALOG $"), 40);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(new_asks_and_can_be_undone),
        TEST(each_way_out_asks_and_logs_out),
        TEST(a_line_that_the_dialect_can_use_is_its_own),
        TEST(cls_clears_a_screen),
        TEST(edit_puts_the_line_in_the_editor),
        TEST(renumber_and_undo_work_in_every_dialect),
        TEST(undo_goes_back_across_dialects),
        TEST(a_reply_that_comes_too_late_can_be_undone),
        TEST(a_bad_line_is_stored_with_a_warning_unless_that_is_off),
        TEST(the_mark_stays_under_its_place_on_a_narrow_screen),
        TEST(it_is_said_once_that_rnd_of_1_repeats),
        TEST(help_says_whose_a_word_is),
        TEST(catalog_has_a_line_about_each_program),
    };
    return RUN_TESTS(tests, argc, argv);
}
