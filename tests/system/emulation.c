/* SET EMULATE. */
#include <string.h>

#include "tests/support/operator.h"
#include "tests/support/talk.h"

#define HINT "SET EMULATE"

static Client *sit_down(const char *settings)
{
    Client *client = talk_add_user(test_server_start(NULL), "altair");
    talk(client, test_format("WIDTH 255\n%s", settings));
    return client;
}

/* What the terminal is sent when a program prints `codes` between two digits. */
static const char *shown_for(Client *client, const char *codes)
{
    const char *line = "PRINT \"1\";";
    for (; *codes != '\0'; codes++)
        line = test_format("%sCHR$(%d);", line, (uint8_t)*codes);
    client_type(client, test_format("%s\"9\"", line));
    client_expect(client, "1");
    return client_expect(client, "9");
}

static void each_type_of_terminal_is_sent_its_own_codes(void **state)
{
    (void)state;
    static const struct {
        const char *emulation, *type, *codes, *shown;
    } cases[] = {
        {"ADM3A", "ANSI", "\032\033=\"$A\v\f\036", "\033[H\033[2J\033[3;5HA\033[A\033[C\033[H"},
        {"ADM3A", "ANSI", "\033=\xA2\xA4\033T\033G4\033)\016", "\033[3;5H\033[K\033[7m"},
        {"ADM3A", "ANSI", "\033[1m\033=\r", "\033[1m\r"},
        {"ADM3A", "VT52", "\032\033=\"$\v", "\033H\033J\033Y\"$\033A"},
        {"ADM3A", "ADM3A", "\032\033=\"$\v", "\032\033=\"$\v"},
        {"ADM3A", "DUMB", "\032\033=\"$A\033=\"'B\033= !", "\r\n\r\n\r\n    A  B\r\n "},
        {"ADM3A", "PETSCII", "\032\033=\"!\v", "\x93\x13\x11\x11\x1D\x91"},
        {"H19", "ANSI", "\033E\033Y\"$\033p\033K\033q\032",
         "\033[H\033[2J\033[3;5H\033[7m\033[K\033[m"},
        {"H19", "ANSI", "\033Ffac\033Gf\033x5\033x1\033j\033k", "┌─┐f\033[?25l\0337\0338"},
        {"H19", "VT52", "\033E\033p\033Ffac\033G\033Y\"$\033j\033H\033k",
         "\033H\033J+-+\033Y\"$\033H\033Y\"$"},
        {"H19", "ADM3A", "\033H\033J\033Y l\033K", "\036\032\033= l   \b\b\b"},
        {"H19", "TELETYPE", "\033E\033Y!\"\033pa\033K", "\r\n\r\n  A"},
        {"OFF", "ANSI", "\033E\032", "\033E\032"},
    };
    Client *client = sit_down("");
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        talk(client, test_format("SET EMULATE %s", cases[i].emulation));
        client_type(client, test_format("SET TERMINAL %s", cases[i].type));
        const char *shown = shown_for(client, cases[i].codes);
        assert_string_equal(test_visible(shown, strlen(shown)),
                            test_visible(cases[i].shown, strlen(cases[i].shown)));
        client_type(client, "SET TERMINAL ANSI");
    }
    assert_contains(talk(client, "SET EMULATE VT100"), "Type SET EMULATE ADM3A");
    assert_contains(talk(client, "set emulate h19\nSET"), "EMULATE H19");
}

static void a_run_leaves_no_mode_or_half_a_code_behind(void **state)
{
    (void)state;
    Client *client = sit_down("SET EMULATE H19");
    const char *shown = talk(client, "E$=CHR$(27):PRINT E$;\"p\";E$;\"x5\";E$;\"F\";E$;\"Y\";");
    assert_contains(shown, "\033[7m\033[?25l\033[m\033[?25h");
    assert_contains(talk(client, "PRINT \"abc\""), "abc");
}

static void the_editor_and_messages_are_not_translated(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = client_guest(server);
    user_types(client, "DIALECT altair\nSET EMULATE H19");
    client_type(client, "SET WIDTH 20");
    client_type(client, "10 E$=CHR$(27):PRINT E$;\"E\";E$;\"pName\";E$;\"q\";E$;\"F\";:INPUT A$");
    client_type(client, "RUN");
    client_expect(client, "\033[7mName\033[m? ");
    client_send(client, "abc");
    client_expect(client, "abc");
    operator_does(server, "broadcast lunch");
    assert_lacks(client_expect(client, "lunch"), "\033");
    assert_lacks(client_expect(client, "Name? abc"), "\033");
    client_send(client, "defghijklmnopqrs\033[H");
    client_expect(client, "\r\033[1A\033[6C");
}

static void a_dialects_own_screen_statements_still_work(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "bazic");
    assert_contains(talk(client, "SET TERMINAL ADM3A\nSET EMULATE H19\nCLS"), "\032");
    assert_contains(talk(client, "SET TERMINAL VT52\nSET EMULATE ADM3A\nCLS"), "\033H\033J");
}

static void there_is_one_hint_for_those_who_need_it(void **state)
{
    (void)state;
    Client *client = sit_down("SET WIDTH 200");
    assert_lacks(talk(client, "PRINT CHR$(27);\"[2J\""), HINT);
    assert_contains(talk(client, "PRINT CHR$(27);\"E\""), HINT " H19");
    assert_lacks(talk(client, "PRINT CHR$(26)"), HINT);
    assert_contains(talk(sit_down("SET WIDTH 200"), "PRINT CHR$(26)"), HINT " ADM3A");
    for (const char *const *setting =
             WORDS("SET EXPLAIN OFF", "SET TERMINAL ADM3A", "SET EMULATE OFF");
         *setting != NULL; setting++)
        assert_lacks(talk(sit_down(*setting), "PRINT CHR$(26)"), "EMULATE");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_type_of_terminal_is_sent_its_own_codes),
        TEST(a_run_leaves_no_mode_or_half_a_code_behind),
        TEST(the_editor_and_messages_are_not_translated),
        TEST(a_dialects_own_screen_statements_still_work),
        TEST(there_is_one_hint_for_those_who_need_it),
    };
    return RUN_TESTS(tests, argc, argv);
}
