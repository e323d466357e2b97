/* Each type of terminal, and pacing. */
#include <ctype.h>
#include <string.h>

#include "tests/support/port.h"

static Client *sit_at(const char *settings)
{
    const Port *port = port_new();
    port_serve(port, test_format("115200,user=guest,%s", settings));
    return port_wake(port);
}

static void a_teletype_gets_72_columns_of_capitals_and_no_codes(void **state)
{
    (void)state;
    Client *client = sit_at("teletype");
    client_command(client, "help");
    assert_contains(client_command(client, "print \"wrong\b\b\b\b\x7fright\x1b[D\""),
                    "\nRIGHT\r\n");
    client_command(client, "junk\x15");
    assert_contains(client_command(client, test_repeat("W", 150)),
                    test_format("\n%s\r\nWWWWWWW\r\n", test_repeat("W", 72)));

    unsigned column = 0;
    for (const char *at = client->text.bytes; *at != '\0'; at++) {
        column = *at == '\r' || *at == '\n' ? 0 : column + 1;
        assert_in_range(column, 0, 72);
        assert_true(column == 0 || (isprint((unsigned char)*at) && !islower((unsigned char)*at)));
    }
}

static void a_teletype_gets_fill_after_each_return(void **state)
{
    (void)state;
    static const struct {
        const char *settings;
        size_t fill;
    } cases[] = {{"teletype", 2}, {"teletype,fill=5", 5}, {"fill=0,teletype", 0}};
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Capture wire = sit_at(cases[i].settings)->wire;
        assert_non_null(memchr(wire.bytes, '\r', wire.length));
        for (const char *at = wire.bytes; at < wire.bytes + wire.length; at++) {
            if (*at == '\r')
                assert_memory_equal(at + 1, &"\0\0\0\0\0\n"[5 - cases[i].fill], cases[i].fill + 1);
        }
    }
}

static void a_teletype_has_its_top_bit_ignored(void **state)
{
    (void)state;
    Client *clients[] = {sit_at("8N1,teletype"), client_guest(test_server_start(NULL))};
    client_command(clients[1], "SET TERMINAL TELETYPE");
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        char *keys = test_format("10 PRINT 6*7\r20 GOTO 20\rRUN\r");
        for (char *key = keys; *key != '\0'; key++)
            *key = (char)(*key | 0x80);
        client_send(clients[i], keys);
        client_expect(clients[i], " 42");
        client_send(clients[i], "\x83");
        client_expect_prompt(clients[i]);
    }
}

static void a_screen_gets_its_width_back_after_playing_a_teletype(void **state)
{
    (void)state;
    Client *client = sit_at("ansi,width=132");
    client_command(client, "SET TERMINAL TELETYPE");
    assert_contains(client_command(client, "SET"), "WIDTH 72\r\n");
    client_command(client, "SET TERMINAL ANSI");
    assert_contains(client_command(client, "SET"), "WIDTH 132\r\n");
}

static void ansi_keys_edit_and_recall_on_a_serial_line(void **state)
{
    (void)state;
    Client *client = sit_at("ansi");
    assert_contains(client_command(client, "PRINT 3+4\x1b[D\x1b[D00"), "\n 304");
    assert_contains(client_command(client, "\x1b[A0"), "\n 340");
}

static void other_screens_rub_out_and_ignore_their_arrows(void **state)
{
    (void)state;
    static const struct {
        const char *type, *arrows;
    } screens[] = {{"vt52", "\033A\033B\033C\033D"}, {"adm3a", "\v\f"}, {"dumb", "\033[A\033OD"}};
    for (size_t i = 0; i < LENGTH_OF(screens); i++) {
        Client *client = sit_at(screens[i].type);
        const char *shown = client_command(client, test_format("PRINT 19\b%s2", screens[i].arrows));
        assert_contains(shown, "PRINT 19\b \b2\r\n 12");
        assert_lacks(client->text.bytes, "\033");
    }
}

static void a_program_clears_and_addresses_each_screen_in_its_own_codes(void **state)
{
    (void)state;
    static const struct {
        const char *type, *codes;
    } screens[] = {
        {"ANSI", "\033[H\033[2J\033[3;3HX"},
        {"VT52", "\033H\033J\033Y\"\"X"},
        {"ADM3A", "\032\033=\"\"X"},
        {"DUMB", NULL},
        {"TELETYPE", NULL},
    };
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "SET"), "TERMINAL ansi");
    client->prompt = "READY\r\n";
    client_command(client, "DIALECT bazic");
    client_type(client, "10 CLS\\PRINT@(3,3),\"X\"");
    client_expect(client, "\"X\"\r\n");
    for (size_t i = 0; i < LENGTH_OF(screens); i++) {
        client_type(client, test_format("/SET TERMINAL %s", screens[i].type));
        client_type(client, "RUN");
        client_expect(client, "RUN\r\n");
        const char *shown = client_expect_prompt(client);
        assert_contains(shown, screens[i].codes != NULL ? screens[i].codes : "X");
        assert_true(screens[i].codes != NULL || strpbrk(shown, "\033\032") == NULL);
    }
}

/* A slow machine can only make it take longer. */
static void expect_pace(Client *client, int baud, int bits)
{
    const int characters = baud / bits / 2;
    const int64_t began = test_now();
    client_type(client, test_format("PRINT \"%s\"", test_repeat("P", (size_t)characters / 2)));
    client_expect_prompt(client);
    assert_true(test_now() - began >= 450);
}

static void a_telnet_user_may_be_paced(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    assert_contains(client_command(client, "SET BAUD 50"), "from 110 to 115200");
    client_command(client, "SET BAUD 2400");
    assert_contains(client_command(client, "SET"), "BAUD 2400");
    expect_pace(client, 2400, 10);

    /* At 2400 baud this would take far longer than a test waits. */
    client_command(client, "SET BAUD 0");
    client_send(client, "10 FOR I=1 TO 20000\r20 PRINT \"ROW\"\r30 NEXT I\rRUN\r");
    client_expect(client, "RUN\r\n");
    assert_int_equal(count_in(client_expect_prompt(client), "ROW"), 20000);
}

static void a_serial_line_keeps_its_own_pace(void **state)
{
    (void)state;
    Client *client = sit_at("2400,8N2");
    assert_contains(client_command(client, "SET BAUD 9600"), "the operator's to set");
    expect_pace(client, 2400, 11);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_teletype_gets_72_columns_of_capitals_and_no_codes),
        TEST(a_teletype_gets_fill_after_each_return),
        TEST(a_teletype_has_its_top_bit_ignored),
        TEST(a_screen_gets_its_width_back_after_playing_a_teletype),
        TEST(ansi_keys_edit_and_recall_on_a_serial_line),
        TEST(other_screens_rub_out_and_ignore_their_arrows),
        TEST(a_program_clears_and_addresses_each_screen_in_its_own_codes),
        TEST(a_telnet_user_may_be_paced),
        TEST(a_serial_line_keeps_its_own_pace),
    };
    return RUN_TESTS(tests, argc, argv);
}
