/* An exhibit on a page's WebSocket. */
#include "tests/support/exhibit.h"
#include "tests/support/web_client.h"

static void a_page_starts_afresh_with_its_own_settings(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--web", "127.0.0.1:0"));
    Client *client = web_open(server);
    web_say(client, "{'type':'size','columns':66,'rows':24}");
    web_say(client, "{'type':'exhibit','name':'$menu','idle':'2s'}");
    assert_contains(visitor_expect_menu(client), SCREEN_WIPE);
    assert_contains(operator_does(server, "--json who"), "\"exhibit\": \"$MENU\"");
    web_say(client, "{'type':'break'}");
    visitor_expect_menu(client);

    visitor_take_prompt(client);
    client_send(client, "SET BAUD 9600\rSET WIDTH 30\rSET TERMINAL PETSCII\rSET ECHO OFF\r");
    assert_contains(visitor_expect_menu(client), SCREEN_WIPE);
    visitor_take_prompt(client);
    assert_contains(client_command(client, "SET"),
                    "WIDTH 66\r\nTERMINAL ansi\r\nBAUD 0\r\nECHO ON\r\n");

    client_close(client);
    WAIT_UNTIL(count_in(operator_does(server, "who"), "Nobody") == 1);
}

static void a_tab_is_given_no_way_back_to_an_exhibits_session(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--web", "127.0.0.1:0"));
    Client *client = web_open(server);
    web_say(client, "{'type':'exhibit','name':'$MENU'}");
    web_say(client, "{'type':'tab'}");
    visitor_expect_menu(client);
    web_say(client, "{'type':'list'}");
    assert_contains(web_expect_text(client, "token,list"), "'files'");
    client_close(client);
    WAIT_UNTIL(count_in(operator_does(server, "who"), "Nobody") == 1);
}

static void it_needs_guests_and_a_public_program(void **state)
{
    (void)state;
    TestServer *server =
        test_server_start(WORDS("--web", "127.0.0.1:0", "--set", "server.guests=no"));
    Client *client = web_open(server);
    web_say(client, "{'type':'exhibit','name':'$MENU'}");
    client_expect(client, "guests are not allowed");

    server = test_server_start(WORDS("--web", "127.0.0.1:0"));
    client = web_open(server);
    web_say(client, "{'type':'exhibit','name':'ann/GAME'}");
    web_say(client, "{'type':'exhibit','name':'$MENU','idle':'0'}");
    client_expect(client, "idle time is wrong");
    client_type(client, "GUEST");
    client_expect_prompt(client);
    web_say(client, "{'type':'exhibit','name':'$MENU'}");
    assert_contains(client_command(client, "PRINT 6*7"), "42");
    assert_lacks(operator_does(server, "--json who"), "exhibit");
}

static void an_exhibit_keeps_its_one_place_among_the_connections(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--web", "127.0.0.1:0", "--max-sessions", "2"));
    Client *client = web_open(server);
    web_say(client, "{'type':'exhibit','name':'$MENU'}");
    for (int i = 0; i < 3; i++) {
        visitor_expect_menu(client);
        client_type(client, "Q");
    }
    visitor_expect_menu(client);
    client_guest(server);
    client_expect(client_connect(server, CLIENT_RAW), "lines are in use");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_page_starts_afresh_with_its_own_settings),
        TEST(a_tab_is_given_no_way_back_to_an_exhibits_session),
        TEST(it_needs_guests_and_a_public_program),
        TEST(an_exhibit_keeps_its_one_place_among_the_connections),
    };
    return RUN_TESTS(tests, argc, argv);
}
