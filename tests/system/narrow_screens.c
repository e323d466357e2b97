/* What the system says fits a screen of 40 columns, and a Commodore gets its own codes. */
#include <string.h>

#include "interp/dialects/registry.h"
#include "tests/support/port.h"

enum {
    WIDTH = 40
};

static void expect_fit(const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\r\n");
        size_t columns = 0;
        for (size_t i = 0; i < length; i++)
            columns += (text[i] & 0xC0) != 0x80;
        if (columns > WIDTH)
            test_fail("This line is too wide: %.*s", (int)length, text);
        text += length + strspn(text + length, "\r\n");
    }
}

/* The client shows its own typing, which ends the prompt's line. */
static void expect_answer_fits(Client *client, const char *line)
{
    client_type(client, line);
    client_type(client, "/WHO");
    const char *answer = client_expect(client, "STATE\r\n");
    client_expect(client, "(you)\r\n");
    expect_fit(answer);
}

static void every_table_and_message_fits(void **state)
{
    (void)state;
    static const char *const lines[] = {
        "/HELP",     "/HELP ERRORS", "/HELP SET",  "/HELP DETACH", "/DIALECT",   "/SET",
        "/SET JUNK", "/SET TERM X",  "/CATALOG",   "/CATALOG $",   "/CATALOG 1", "/LOAD",
        "/LOAD NIM", "/TELL",        "/RESUME",    "PRINT (",      "/WHY",       "GOTO 1",
        "/JUNK",     "10 REM",       "/SAVE KEPT", "/SEND",        "/RECEIVE",   "/STOP",
    };
    const TestServer *server = test_server_start(NULL);
    const Dialect *dialect;
    for (size_t d = 0; (dialect = dialect_at(d)) != NULL; d++) {
        Client *client = client_guest(server);
        client_command(client, "SET WIDTH 40");
        const size_t start = client->seen;
        client_type(client, test_format("DIALECT %s", dialect_name(dialect)));
        for (size_t i = 0; i < LENGTH_OF(lines); i++)
            expect_answer_fits(client, lines[i]);
        expect_fit(client->text.bytes + start);
        client_close(client);
    }
}

static void lines_are_broken_between_words_and_tables_keep_their_columns(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    client_command(client, "SET WIDTH 40");
    assert_string_equal(client_command(client, "TELL"),
                        "Type TELL, a user's name or a number\r\nfrom WHO, and your message.\r\n");
    assert_contains(client_command(client, "DIALECT"),
                    "  rca        RCA BASIC 1 for the\r\n             CDP1802 (1982)\r\n");
    assert_contains(client_command(client, "WHO"), "alpha16  ready (you)\r\n");

    client_command(client_guest(server), test_format("TELL 1 %s", test_repeat("é", 60)));
    client_expect(client,
                  test_format("):\r\n%s\r\n%s\r\n", test_repeat("é", 39), test_repeat("é", 21)));

    client_expect_prompt(client);
    client_command(client, "10 REM");
    client_type(client, "BYE");
    expect_fit(client_expect(client, "(Y/N)? "));
}

/* The text as a Commodore has it, where small letters have ASCII's capitals' codes. */
static const char *petscii(const char *text)
{
    char *codes = test_format("%s", text);
    for (char *at = codes; *at != '\0'; at++) {
        if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at | 0x80);
        else if (*at >= 'a' && *at <= 'z')
            *at = (char)(*at - 'a' + 'A');
    }
    return codes;
}

static void del_at_the_first_question_chooses_petscii(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "Open Sesame");
    Client *client = client_connect(server, CLIENT_LINE);
    client_expect(client, "USER: ");
    client_send(client, "\x14");
    client_expect(client, "\x0e");
    client_expect(client, petscii("Visitors may log in as GUEST.\rUSER: "));
    client_send(client, petscii("ann\rOpen Sesame\rset\r"));
    client_expect(client, petscii("WIDTH 40\rTERMINAL petscii\r"));

    client_send(client, petscii("print \"Hellq\x14o\"\r"));
    client_expect(client, petscii("\"Hellq\x14 \x14o\"\rHello\r*"));
    client_send(client, petscii("dialect bazic\r10 cls\\print \"A\xa4|\",chr$(27),\"[1m\"\rrun\r"));
    client_expect(client, petscii("\r\x93"
                                  "A\xa4\xdd\r"));

    /* The screen starts a new line by itself after its last column. */
    client_send(client, petscii(test_format("print \"%s\"\\print 1\r", test_repeat("w", WIDTH))));
    client_expect(client, petscii(test_format("\r%s 1\r", test_repeat("w", WIDTH))));
}

static void another_terminal_that_chose_it_by_mistake_can_go_back(void **state)
{
    (void)state;
    Client *client = client_connect(test_server_start(NULL), CLIENT_CHARACTER);
    client_expect(client, "USER: ");
    client_send(client, "\x14");
    client_expect(client, petscii("USER: "));
    client_send(client, "\x7f");
    client_log_in(client, "GUEST", NULL);
    client_expect_prompt(client);
    assert_contains(client_command(client, "\x14SET"), "WIDTH 80\r\nTERMINAL ansi");

    client_type(client, "SET TERMINAL PETSCII");
    client_expect(client, "\x0e*");
    client_send(client, petscii("set terminal ansi\r"));
    client_expect(client, "\r*");
    assert_contains(client_command(client, "SET"), "WIDTH 80\r\nTERMINAL ansi");
}

static void a_serial_line_may_be_petscii_if_it_has_eight_bits(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,petscii");
    assert_false(client_read(port->client, 200));
    client_send(port->client, "\r");
    client_expect(port->client, petscii("\x0e\rTSBASIC"));

    const Port *narrow = port_new();
    port_serve(narrow, "115200,7S1,user=guest");
    assert_contains(client_command(port_wake(narrow), "SET TERMINAL PETSCII"), "8 data bits");
    assert_contains(run_tsbasic(NULL, WORDS("serve", "--serial", "x,7E1,petscii")).err,
                    "8 data bits");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_table_and_message_fits),
        TEST(lines_are_broken_between_words_and_tables_keep_their_columns),
        TEST(del_at_the_first_question_chooses_petscii),
        TEST(another_terminal_that_chose_it_by_mistake_can_go_back),
        TEST(a_serial_line_may_be_petscii_if_it_has_eight_bits),
    };
    return RUN_TESTS(tests, argc, argv);
}
