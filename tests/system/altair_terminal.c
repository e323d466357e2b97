/* Altair BASIC at a terminal, and its programs when they are taken for another dialect's. */
#include "interp/basic.h"
#include "tests/support/client.h"
#include "tests/support/folder.h"
#include "tests/support/operator.h"

#define CONTROL_C "\x03"
#define CONTROL_O "\x0F"
#define RUB_OUT "\x7F"

static Client *new_guest(void)
{
    Client *client = client_guest(test_server_start(NULL));
    client->prompt = "OK\r\n";
    assert_contains(client_command(client, "DIALECT altair"), "ALTAIR BASIC REV. 4.0");
    return client;
}

static void help_explains_every_word_and_error(void **state)
{
    (void)state;
    Client *client = new_guest();
    Topic topic;
    for (size_t i = 0; dialect_topic(dialect_find("altair"), i, &topic); i++)
        assert_contains(client_command(client, test_format("HELP %s", topic.name)),
                        topic.kind == TOPIC_ERROR ? test_format("%.15s", topic.text) : topic.form);
}

static void keys_rub_out_and_cancel(void **state)
{
    (void)state;
    Client *client = new_guest();
    assert_contains(client_command(client, "PRINT 6*999_\b" RUB_OUT "7"), " 42 ");
    client_type(client, "PRINT 1@PRINT 2*3\x15"
                        "PRINT 9");
    assert_lacks(client_expect(client, " 9 \r\nOK\r\n"), " 6 ");

    client_command(client, "SET TERMINAL TELETYPE");
    client_type(client, "PRINT 123" RUB_OUT RUB_OUT "45_" RUB_OUT);
    assert_string_equal(client_expect_prompt(client), "PRINT 123\\32\\45_\\4\\\r\n 1 \r\n");
}

static void ports_16_and_17_are_the_console(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_type(client, "10 OUT 17,62");
    client_type(client, "20 IF (INP(16) AND 1)=0 THEN 20");
    client_type(client, "30 K=INP(17):OUT 17,K+1:IF K<>46 THEN 20");
    client_type(client, "40 PRINT");
    client_type(client, "RUN");
    client_expect(client, "RUN\r\n>");
    client_send(client, "H");
    client_expect(client, "I");
    client_send(client, "AL.");
    assert_contains(client_expect_prompt(client), "BM/");
}

static void control_o_throws_output_away_until_it_is_pressed_again(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "SET BAUD 9600");
    client_type(client, "10 I=I+1:PRINT I>1E5:GOTO 10");
    client_type(client, "RUN");
    client_expect(client, " 0 \r\n");

    /* At this speed, printing that many lines would take minutes. */
    client_send(client, CONTROL_O);
    bool has_skipped = false;
    while (!has_skipped) {
        while (client_read(client, 100))
            continue;
        client->seen = client->text.length;
        client_send(client, CONTROL_O);
        client_expect(client, "\r\n");
        has_skipped = client_expect(client, "\r\n")[0] == '-';
        client_send(client, CONTROL_O);
    }
    client_send(client, CONTROL_C);
    client_expect(client, "BREAK IN 10\r\n");
}

static void a_question_or_an_error_brings_output_back(void **state)
{
    (void)state;
    Client *client = new_guest();
    client_command(client, "SET BAUD 9600");
    client_type(client, "10 FOR I=1 TO 1E5:PRINT I:NEXT:INPUT \"NAME\";A$");
    client_type(client, "20 FOR I=1 TO 1E5:PRINT A$:NEXT:RETURN");
    client_type(client, "RUN");
    client_expect(client, " 1 \r\n");
    client_send(client, CONTROL_O);
    assert_lacks(client_expect(client, "NAME? "), "99999");
    client_type(client, "ANN");
    client_expect(client, "ANN\r\nANN\r\n");
    client_send(client, CONTROL_O);
    client_expect(client, "?RG ERROR IN 20\r\n");
}

static const char *write_game(void)
{
    return folder_write(folder_new(), "game.bas",
                        "10 REM A GAME\n20 PRINT TAB(9);\"HI\":PRINT\n30 NAME$=LEFT$(\"ANN\",1)\n"
                        "40 FORI=1TO2:PRINTNAME$;:NEXT\n");
}

static void running_it_as_another_dialect_names_this_one(void **state)
{
    (void)state;
    const char *path = write_game();
    for (const char *const *other = WORDS("alpha16", "bazic", "m6800", "rca", "lll");
         *other != NULL; other++) {
        const Ran ran = run_command("", 0, WORDS(TSBASIC_BINARY, "run", "--dialect", *other, path));
        assert_status(ran, 1);
        assert_contains(ran.err, "--dialect altair");
    }
    const char *own = folder_write(folder_new(), "own.bas", "10 PRINT SQR(-1)\n20 END\n");
    assert_lacks(run_command("", 0, WORDS(TSBASIC_BINARY, "run", own)).err, "altair");
}

static void importing_it_as_another_dialect_names_this_one(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const char *command = test_format("file import $ %s", write_game());
    for (const char *const *flag = WORDS("", " --dialect bazic"); *flag != NULL; flag++)
        assert_contains(operator_tries(server, test_format("%s%s", command, *flag)).err,
                        "--dialect altair");
    assert_string_equal(operator_tries(server, test_format("%s --dialect altair", command)).err,
                        "");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(help_explains_every_word_and_error),
        TEST(keys_rub_out_and_cancel),
        TEST(ports_16_and_17_are_the_console),
        TEST(control_o_throws_output_away_until_it_is_pressed_again),
        TEST(a_question_or_an_error_brings_output_back),
        TEST(running_it_as_another_dialect_names_this_one),
        TEST(importing_it_as_another_dialect_names_this_one),
    };
    return RUN_TESTS(tests, argc, argv);
}
