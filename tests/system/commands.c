/* The system commands that every user needs. */
#include "tests/support/client.h"

#define QUESTION "DISCARD IT (Y/N)? "

static Client *new_guest(void)
{
    return client_guest(test_server_start(NULL));
}

static void help_lists_and_explains(void **state)
{
    (void)state;
    Client *client = new_guest();
    const char *all = client_command(client, "HELP");
    for (const char *const *word =
             WORDS("GOSUB", "MAT", "PUNCH", "SQR", "WHY", "DIALECT", "CATALOG", "SAVE", "LOAD",
                   "UNSAVE", "MOUNT", "SET", "WHO", "BYE");
         *word != NULL; word++) {
        assert_contains(all, test_format(" %s", *word));
        assert_contains(client_command(client, test_format("help %s", *word)), *word);
    }
    assert_contains(client_command(client, "HELP DZ"), "Division by zero");
    assert_contains(client_command(client, "HELP ERRORS"), "Division by zero");
    assert_contains(client_command(client, "HELP FROB"), "no help on that");
}

static void a_slash_always_means_the_system(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, " /who"), "GUEST");
    assert_contains(client_command(client, "/LIST"), "not a system command");
    assert_contains(client_command(client, "WHOM"), "//US");
}

static void a_reply_to_input_is_not_a_command(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_send(client, "10 INPUT A$\r20 PRINT A$;\"!\"\rRUN\rBYE\r");
    client_expect(client, "\r\nBYE!\r\n*");
}

static void an_error_is_explained_unless_that_is_off(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(client_command(client, "WHY"), "There has been no error.\r\n");
    const char *explained = client_command(client, "PRINT 1/0");
    assert_string_equal(client_command(client, "SET EXPLAIN OFF"), "");
    const char *terse = client_command(client, "PRINT 1/0");
    const char *why = client_command(client, "WHY");
    assert_contains(terse, "//DZ");
    assert_contains(why, "zero");
    assert_string_equal(explained, test_format("%s%s", terse, why));
    client_command(client, "SET EXPLAIN ON");
    assert_string_equal(client_command(client, "PRINT 1/0"), explained);
}

static void dialect_lists_and_refuses_what_is_not_there(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "DIALECT"), "BASIC-3 (1973) (in use)");
    assert_contains(client_command(client, "DIALECT ALPHA16"), "already");
    assert_contains(client_command(client, "DIALECT COBOL"), "no such dialect");
}

static void a_program_is_saved_listed_loaded_and_unsaved(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "SAVE GAME"), "no program to save");
    client_command(client, "10 PRINT 1");
    assert_contains(client_command(client, "SAVE"), "Give a file name");
    assert_contains(client_command(client, "SAVE TWO WORDS"), "Give a file name");
    assert_contains(client_command(client, "save game"), "Saved GAME.");
    client_command(client, "20 PRINT 2");
    assert_contains(client_command(client, "SAVE"), "Saved GAME.");

    const char *catalog = client_command(client, "CATALOG");
    assert_contains(catalog, "GAME      alpha16");
    assert_contains(catalog, "1 file, using 22 of");

    client_command(client, "CLEAR");
    client_command(client, "LOAD Game");
    assert_string_equal(client_command(client, "LIST"), "10 PRINT 1\r\n20 PRINT 2\r\n");
    assert_string_equal(client_command(client, "UNSAVE GAME"), "");
    assert_contains(client_command(client, "CATALOG"), "0 files");
    assert_contains(client_command(client, "LOAD GAME"), "no file called GAME");
    assert_contains(client_command(client, "UNSAVE GAME"), "no file called GAME");
    assert_contains(client_command(client, "SAVE $GAME"), "read-only");
}

static void load_asks_before_it_discards_a_program(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "10 PRINT 1");
    client_command(client, "SAVE OLD");
    client_command(client, "10 PRINT 2");
    client_type(client, "LOAD OLD");
    client_expect(client, QUESTION);
    client_command(client, "N");
    assert_string_equal(client_command(client, "RUN"), " 2  \r\n");
    client_type(client, "LOAD OLD");
    client_expect(client, QUESTION);
    client_command(client, "Y");
    assert_string_equal(client_command(client, "RUN"), " 1  \r\n");
}

static void mount_chooses_the_file_that_is_the_tape(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(client_command(client, "MOUNT"), "The tape is the file TAPE.\r\n");
    client_command(client, "10 PRINT 1");
    client_command(client, "PUNCH");
    assert_string_equal(client_command(client, "MOUNT reel"), "The tape is the file REEL.\r\n");
    client_command(client, "10 PRINT 2");
    client_command(client, "PUNCH");
    for (const char *const *tape = WORDS("TAPE", " 1  \r\n", "REEL", " 2  \r\n"); *tape != NULL;
         tape += 2) {
        client_command(client, "CLEAR");
        client_command(client, test_format("MOUNT %s", tape[0]));
        client_command(client, "TAPE");
        assert_string_equal(client_command(client, "RUN"), tape[1]);
    }
    assert_contains(client_command(client, "MOUNT TTY"), "own reader and punch");
}

static void set_shows_changes_and_refuses(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "SET"), "WIDTH 80\r\nTERMINAL ansi\r\n");
    assert_string_equal(client_command(client, "SET WIDTH 40"), "");
    assert_string_equal(client_command(client, "SET TERMINAL dumb"), "");
    assert_contains(client_command(client, "SET WIDTH 19"), "from 20 to 255");
    assert_contains(client_command(client, "SET WIDTH 256"), "from 20 to 255");
    assert_contains(client_command(client, "SET TERMINAL X"), "TELETYPE");
    assert_contains(client_command(client, "SET EXPLAIN MAYBE"), "SET EXPLAIN ON");
    assert_contains(client_command(client, "SET COLOUR RED"), "You can set");
    assert_contains(client_command(client, "SET"), "WIDTH 40\r\nTERMINAL dumb\r\n");
}

static void who_lists_those_logged_in_without_their_addresses(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ANN", "secret one");
    client_user(server, "ANN", "secret one");
    client_expect(client_connect(server, CLIENT_RAW), "USER: ");
    assert_string_equal(client_command(client_guest(server), "WHO"),
                        "NUMBER USER             DIALECT  STATE\r\n"
                        "     1 ANN              alpha16  ready\r\n"
                        "     3 GUEST            alpha16  ready (you)\r\n");
}

static void bye_asks_about_an_unsaved_program_and_hangs_up(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "10 END");
    for (const char *const *no = WORDS("N\r", "\r", "\x03"); *no != NULL; no++) {
        client_type(client, "BYE");
        client_expect(client, QUESTION);
        client_send(client, *no);
        assert_contains(client_expect_prompt(client), "still here");
    }
    client_type(client, "BYE");
    client_expect(client, QUESTION);
    client_type(client, "y");
    assert_string_equal(client_expect_close(client), "y\r\nGoodbye.\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(help_lists_and_explains),
        TEST(a_slash_always_means_the_system),
        TEST(a_reply_to_input_is_not_a_command),
        TEST(an_error_is_explained_unless_that_is_off),
        TEST(dialect_lists_and_refuses_what_is_not_there),
        TEST(a_program_is_saved_listed_loaded_and_unsaved),
        TEST(load_asks_before_it_discards_a_program),
        TEST(mount_chooses_the_file_that_is_the_tape),
        TEST(set_shows_changes_and_refuses),
        TEST(who_lists_those_logged_in_without_their_addresses),
        TEST(bye_asks_about_an_unsaved_program_and_hangs_up),
    };
    return RUN_TESTS(tests, argc, argv);
}
