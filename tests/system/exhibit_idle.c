/* An exhibit whose visitor has gone, or that has had none. */
#include "tests/support/exhibit.h"

static const char rude_loop[] = "10 PRINT \"RUDE\"\n20 GOTO 10\n";

static void an_idle_visitor_leaves_nothing(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,ansi,run=$MENU,idle=2s");
    Client *client = port->client;
    visitor_expect_menu(client);
    visitor_take_prompt(client);
    client_send(client, "10 PRINT \"RUDE\"\r20 GOTO 10\r/SAVE SECRET\r");
    client_expect(client, "Saved SECRET");
    client_send(client, "SET EXPLAIN OFF\rSET WIDTH 30\rSET TERMINAL TELETYPE\rRUN\r");
    client_expect(client, "RUDE\r\nRUDE\r\n");
    client_send(client, "CAVE\r");
    client_expect(client, SCREEN_WIPE);
    assert_string_equal(visitor_expect_menu(client), "");

    const size_t next_visit = client->seen;
    visitor_take_prompt(client);
    client_send(client, "\x1b[A\x1b[A\x1b[A\x15UNDO\rLIST\rCATALOG\rSET\r");
    client_expect(client, "WIDTH 80\r\nTERMINAL ansi");
    client_expect(client, "EXPLAIN ON");
    assert_lacks(client->text.bytes + next_visit, "RUDE");
    assert_lacks(client->text.bytes + next_visit, "SECRET");
    assert_lacks(client->text.bytes + next_visit, "TELETYPE");
}

static void keys_put_off_the_idle_time(void **state)
{
    (void)state;
    const Port *port = port_new();
    exhibit_serve(port, "115200,idle=2", "10 PRINT \"START\"\n20 A$=INCHAR$(0)\\GOTO 20\n");
    client_expect(port->client, "START");
    for (int i = 0; i < 15; i++) {
        client_send(port->client, "X");
        test_pause(200);
    }
    while (client_read(port->client, 0))
        continue;
    assert_int_equal(count_in(port->client->text.bytes, "START"), 1);
    client_expect(port->client, "START");
}

static void a_games_last_words_stay_until_the_visitor_has_gone(void **state)
{
    (void)state;
    const Port *port = port_new();
    port_serve(port, "115200,ansi,run=$MENU,idle=1s");
    Client *client = port->client;
    visitor_expect_menu(client);
    client_send(client, "\3");
    assert_lacks(visitor_expect_menu(client), SCREEN_WIPE);
    assert_contains(visitor_expect_menu(client), SCREEN_WIPE);
}

static void a_teletype_with_nobody_there_falls_silent(void **state)
{
    (void)state;
    static const char *const programs[] = {"10 INPUT \"HELLO\",A\n", "10 PRINT \"HELLO\"\n",
                                           "10 PRINT \"HELLO\"\n20 PRINT 1/0\n",
                                           "10 PRINT \"HELLO\"\n20 PRINT \"MORE\"\\GOTO 20\n"};
    Client *clients[LENGTH_OF(programs)];
    for (size_t i = 0; i < LENGTH_OF(programs); i++) {
        const Port *port = port_new();
        exhibit_serve(port, "38400,teletype,idle=1s", programs[i]);
        clients[i] = port->client;
    }
    /* That is longer than a screen would wait to go round again. */
    test_pause(6000);
    for (size_t i = 0; i < LENGTH_OF(programs); i++) {
        visitor_await_silence(clients[i], 200);
        assert_int_equal(count_in(clients[i]->text.bytes, "HELLO"), 1);
        client_expect(clients[i], "HELLO");
        client_send(clients[i], "1");
        client_expect(clients[i], "HELLO");
    }
}

static void a_question_that_times_out_is_not_put_for_ever(void **state)
{
    (void)state;
    const Port *port = port_new();
    TestServer *server = exhibit_serve(port, "38400,teletype,idle=2s", "10 PRINT \"FIRST\"\n");
    client_expect(port->client, "FIRST");
    const char *path =
        folder_write(server->folder, "SHOW",
                     "10 ON ERROR GOTO 30\n20 WAIT 1:INPUT \"HELLO\";A$\n30 RESUME 20\n");
    operator_does(server, test_format("file import $ %s --dialect basicplus", path));
    client_send(port->client, "1");
    client_expect(port->client, "HELLO");
    client_expect(port->client, "HELLO");
    visitor_await_silence(port->client, 2500);
}

static void the_systems_idle_time_neither_hangs_up_nor_prints(void **state)
{
    (void)state;
    const Port *port = port_new();
    test_server_start(WORDS("--set", "limits.idle_time=1", "--serial",
                            port_setting(port, "115200,teletype,run=$MENU")));
    visitor_expect_menu(port->client);
    assert_false(client_read(port->client, 2500));
    client_send(port->client, "X");
    assert_lacks(visitor_expect_menu(port->client), "IDLE");
}

static void a_screen_shows_again_what_ended_or_ran_on_by_itself(void **state)
{
    (void)state;
    const Port *ending = port_new();
    const Port *looping = port_new();
    exhibit_serve(ending, "115200,ansi", "10 PRINT \"HELLO\"\n");
    exhibit_serve(looping, "115200,ansi,idle=1", rude_loop);
    client_expect(looping->client, "RUDE");
    client_expect(looping->client, SCREEN_WIPE "RUDE");
    client_expect(ending->client, "HELLO");
    client_expect(ending->client, SCREEN_WIPE "HELLO");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(an_idle_visitor_leaves_nothing),
        TEST(keys_put_off_the_idle_time),
        TEST(a_games_last_words_stay_until_the_visitor_has_gone),
        TEST(a_teletype_with_nobody_there_falls_silent),
        TEST(a_question_that_times_out_is_not_put_for_ever),
        TEST(the_systems_idle_time_neither_hangs_up_nor_prints),
        TEST(a_screen_shows_again_what_ended_or_ran_on_by_itself),
    };
    return RUN_TESTS(tests, argc, argv);
}
