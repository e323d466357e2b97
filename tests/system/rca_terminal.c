/* RCA BASIC 1 at a terminal: its keys, its way out, and the files that it leaves. */
#include <string.h>

#include "tests/support/client.h"

#define CONTROL_C "\x03"
#define CONTROL_X "\x18"

static Client *new_guest(void)
{
    Client *client = client_guest(test_server_start(NULL));
    client->prompt = ":";
    assert_contains(client_command(client, "DIALECT rca"), "BASIC1 INTERPRETER");
    return client;
}

static const char *edited(Client *client, const char *keys)
{
    client_command(client, keys);
    return client_command(client, "LIST");
}

static void memory_holds_the_editing_keys(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(edited(client, "JUNK" CONTROL_X "1 REM AXY\x7F\b"), "\r\n1 REM A\r\n\r\n");
    client_command(client, "LET @#13=92:LET @#14=63");
    assert_string_equal(edited(client, "JUNK?1 REM BXY\\\x7F"), "\r\n1 REM B\r\n\r\n");
}

static void usr_reads_a_key_without_enter(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_type(client, "PR \"KEY \";USR(#106)");
    client_expect(client, "\r\nKEY ");
    client_send(client, "B");
    assert_string_equal(client_expect_prompt(client), "B322\r\n");
}

static void an_interrupt_gives_the_terminal_back(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "10 PR \"SPINNING\":NOUT:GOTO 20");
    client_command(client, "20 GOTO 20");
    client_type(client, "RUN");
    client_expect(client, "SPINNING\r\n");
    client_send(client, CONTROL_C);
    assert_contains(client_expect_prompt(client), "!0 AT #");
    assert_string_equal(client_command(client, "PR 1"), "1\r\n");
}

static void a_listing_in_a_file_is_a_saved_program(void **state)
{
    (void)state;
    Client *client = new_guest();
    /* LIST puts a blank after the number, which takes this line past what can be typed. */
    const char *remark = test_repeat("X", 77);
    client_command(client, test_format("10!%s", remark));
    client_command(client, "20 PR 6*7:END");
    const char *listing = test_format("\r\n10 !%s\r\n20 PR 6*7:END\r\n\r\n", remark);
    assert_string_equal(client_command(client, "DOUT KEPT.B1:1:LIST 1,99:PR \"END\":CLOSE"), "");

    client_command(client, "NEW");
    assert_string_equal(client_command(client, "DIN KEPT.B1:1"), "\r\n");
    assert_string_equal(client_command(client, "LIST"), listing);

    client_command(client, "NEW");
    client_type(client, "RFLN:DIN");
    client_expect(client, "READ? ");
    client_command(client, "kept.b1:1");
    assert_string_equal(client_command(client, "LIST"), listing);

    client_command(client, "NEW");
    client_command(client, "LOAD KEPT.B1:1");
    assert_string_equal(client_command(client, "RUN"), "42\r\n\r\n");
}

static void a_file_holds_the_printed_text_and_its_end_marks(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    test_server_add_user(server, "ann", "a long password");
    Client *client = client_user(server, "ann", "a long password");
    client->prompt = ":";
    client_command(client, "DIALECT rca");
    client_command(client, "DOUT F:PR 1,2:PR 3;:WEOF:DOUT:PR 4:CLOSE");
    const Ran ran = test_server_admin(server, NULL, WORDS("file", "export", "ann", "F"));
    assert_string_equal(ran.out, "1       2\r\n3\x13\r4\r\n\x13\r");
}

static void lp_is_the_printer(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_string_equal(client_command(client, "DOUT #LP:PR 1;:TOUT:PR 2:DOUT:PR 3:CLOSE"),
                        "2\r\n");
    assert_string_equal(client_command(client, "SHOW PRINTER"), "13\r\n");
}

static void rdos_leads_to_the_system_and_back(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "1 END");
    client->prompt = "=";
    client_command(client, "RDOS");
    assert_contains(client_command(client, "WHO"), "GUEST");
    client->prompt = ":";
    client_command(client, "P103");
    assert_string_equal(client_command(client, "LIST"), "\r\n1 END\r\n\r\n");
}

static void p100_starts_cold_but_asks_before_losing_a_program(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "1 END");
    client->prompt = "=";
    client_command(client, "RDOS");
    client_type(client, "P100");
    client_expect(client, "DISCARD IT (Y/N)? ");
    client->prompt = ":";
    assert_contains(client_command(client, "Y"), "BASIC1 INTERPRETER");
    assert_lacks(client_command(client, "LIST"), "END");
    client_command(client, "UNDO");
    assert_contains(client_command(client, "LIST"), "1 END");
}

static void help_explains_words_short_forms_and_errors(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "HELP"), "WFLN");
    assert_contains(client_command(client, "HELP usr"), "#106");
    assert_contains(client_command(client, "HELP PR"), "PRINT");
    assert_contains(client_command(client, "HELP 318"), "LIST");
    assert_contains(client_command(client, "HELP !"), "remark");
    assert_null(strstr(client_command(client, "HELP !"), "interrupted"));
    assert_contains(client_command(client, "HELP !0"), "interrupted");
    assert_contains(client_command(client, "HELP #"), "no help");
    assert_contains(client_command(client, "GOSUB @#2000"), "machine code");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(memory_holds_the_editing_keys),
        TEST(usr_reads_a_key_without_enter),
        TEST(an_interrupt_gives_the_terminal_back),
        TEST(a_listing_in_a_file_is_a_saved_program),
        TEST(a_file_holds_the_printed_text_and_its_end_marks),
        TEST(lp_is_the_printer),
        TEST(rdos_leads_to_the_system_and_back),
        TEST(p100_starts_cold_but_asks_before_losing_a_program),
        TEST(help_explains_words_short_forms_and_errors),
    };
    return RUN_TESTS(tests, argc, argv);
}
