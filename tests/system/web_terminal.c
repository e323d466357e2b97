/* A page's keys, screen and state, over a WebSocket. */
#include <signal.h>
#include <string.h>

#include "terminals/transports/websocket.h"
#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"

static Client *web_guest(void)
{
    return web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
}

static void a_page_is_greeted_and_told_who_is_there(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    test_server_add_user(server, "ann", "open sesame");
    Client *page = web_open(server);
    const char *any = "hello,room,state";
    assert_string_equal(web_expect_text(page, any), "{'type':'hello','upload_limit':1048576}");
    assert_string_equal(web_expect_text(page, any), "{'type':'room','bytes':16384}");
    assert_contains(web_expect_text(page, any), "'user':null,'guest':false,'secret':false");
    client_log_in(page, "ann", "open sesame");
    assert_contains(web_expect_text(page, "state"), "'user':null,'guest':false,'secret':true");
    assert_contains(web_expect_text(page, "state"), "'user':null,'guest':false,'secret':false");
    assert_contains(web_expect_text(page, "state"), "'user':'ann','guest':false,'secret':false");
    client_expect_prompt(page);
    assert_lacks(page->text.bytes, "sesame");
    assert_contains(client_command(page, "PRINT 6*7"), "42");
    assert_contains(page->text.bytes, "PRINT 6*7\r\n");
    client_type(page, "BYE");
    assert_contains(client_expect_close(page), "Goodbye.");
    assert_int_equal(page_of(page)->close_code, 1000);
}

static void size_and_speed_are_set_and_nonsense_is_ignored(void **state)
{
    (void)state;
    Client *page = web_guest();
    web_say(page, "{'type':'size','columns':97,'rows':30}");
    web_say(page, "{'type':'speed','baud':57600}");
    const char *const nonsense[] = {"{'type':'size','columns':-1}",
                                    "{'type':'size','columns':'40'}",
                                    "{'type':'speed','baud':1}",
                                    "{'type':'speed'}",
                                    "{'type':'new'}",
                                    "{'type':7}",
                                    "[]",
                                    "{",
                                    ""};
    for (size_t i = 0; i < LENGTH_OF(nonsense); i++)
        web_say(page, nonsense[i]);
    const char *settings = client_command(page, "/SET");
    assert_contains(settings, "97");
    assert_contains(settings, "57600");
}

static void a_long_paste_arrives_whole(void **state)
{
    (void)state;
    Client *page = web_guest();
    Capture paste = {0};
    for (int i = 1; i <= 1000; i++) {
        const char *line = test_format("%d LET T=T+%d\r\n%d REM %040d\r\n", 2 * i, i, 2 * i + 1, i);
        capture_add(&paste, line, strlen(line));
    }
    client_send(page, "1 LET T=0\r");
    client_send(page, paste.bytes);
    client_send(page, "9000 PRINT \"SUM\";T\r9999 END\rRUN\r");
    client_expect(page, "500500");
}

static void a_break_overtakes_a_full_type_ahead_and_gives_the_room_back(void **state)
{
    (void)state;
    Client *page = web_guest();
    client_send(page, "10 PRINT 111*3\r20 GOTO 20\rRUN\r");
    client_expect(page, "333");
    client_send(page, test_repeat("X", page_of(page)->room));
    web_say(page, "{'type':'break'}");
    client_expect_prompt(page);
    assert_contains(client_command(page, "PRINT 6*7"), "42");
    assert_lacks(page->text.bytes, "XX");
    assert_int_equal(page_of(page)->room, WEBSOCKET_KEY_ROOM - strlen("PRINT 6*7\r"));
}

static void a_break_stops_slow_printing_at_once(void **state)
{
    (void)state;
    Client *page = web_guest();
    client_send(page, "10 PRINT \"ABCDEFGHIJKLMNOPQRSTUVWXYZ\"\r20 GOTO 10\r");
    client_expect(page, "GOTO 10\r\n");
    web_say(page, "{'type':'speed','baud':110}");
    client_send(page, "RUN\r");
    client_expect(page, "AB");
    web_say(page, "{'type':'break'}");
    web_say(page, "{'type':'speed','baud':0}");
    assert_in_range(strlen(client_expect_prompt(page)), 0, 200);
}

static void control_c_can_be_switched_off_and_break_cannot(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "server.dialect=bazic"));
    Client *page = web_open(server);
    client_log_in(page, "GUEST", NULL);
    client_send(page, "10 PRINT 111*3\r20 A$=INCHAR$(0)\r30 PRINT 1000+ASC(A$)\r40 GOTO 40\r"
                      "5 BREAK 0\rRUN\r");
    client_expect(page, "333");
    web_say(page, "{'type':'break','key':true}");
    client_expect(page, "1003");
    web_say(page, "{'type':'break'}");
    client_expect(page, "READY");
}

static void keys_beyond_the_grant_are_cut_off(void **state)
{
    (void)state;
    Client *page = web_guest();
    const size_t count = page_of(page)->room + 1;
    web_send_frame(page, FRAME_LAST | FRAME_BINARY, test_repeat("X", count), count);
    assert_int_equal(web_expect_close(page), 1008);
    assert_lacks(page->text.bytes, "XX");
}

static void a_ping_between_fragments_is_answered_and_not_typed(void **state)
{
    (void)state;
    Client *page = web_guest();
    web_send_frame(page, FRAME_BINARY, "PRINT 6", 7);
    web_send_frame(page, FRAME_LAST | FRAME_PING, "00", 2);
    web_send_frame(page, FRAME_LAST | FRAME_MORE, "*7\r", 3);
    assert_contains(client_expect_prompt(page), "PRINT 6*7\r\n 42");
    assert_int_equal(page_of(page)->pongs, 1);
}

static void bad_and_oversized_frames_are_cut_off(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        size_t length;
        int code;
    } frames[] = {
        {"\x82\x01X", 3, 1002},                          /* not masked */
        {"\x83\x80\0\0\0\0", 6, 1002},                   /* no such opcode */
        {"\x80\x81\0\0\0\0X", 7, 1002},                  /* continues nothing */
        {"\x81\x81\0\0\0\0\xFF", 7, 1007},               /* not UTF-8 */
        {"\x81\xFF\0\0\0\1\0\0\0\0\0\0\0\0X", 15, 1009}, /* 4 GB */
        {"\x88\x82\0\0\0\0\x03\xE9", 8, 1001},           /* the page's own farewell */
    };
    TestServer *server = test_server_start(WORDS(WEB));
    for (size_t i = 0; i < LENGTH_OF(frames); i++) {
        Client *page = web_open(server);
        client_transmit(page, frames[i].bytes, frames[i].length);
        assert_int_equal(web_expect_close(page), frames[i].code);
    }
    Client *page = web_open(server);
    const size_t half = WEBSOCKET_MESSAGE_MAX / 2;
    web_send_frame(page, FRAME_TEXT, test_repeat(" ", half), half);
    web_send_frame(page, FRAME_MORE, test_repeat(" ", half), half);
    web_send_frame(page, FRAME_MORE, " ", 1);
    assert_int_equal(web_expect_close(page), 1009);
}

static void silence_and_a_message_that_never_ends_are_cut_off(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "browser.ping_time=1"));
    Client *lively = web_open(server);
    Client *silent = web_open(server);
    Client *endless = web_open(server);
    page_of(silent)->ignores_pings = true;
    web_send_frame(endless, FRAME_TEXT, "{", 1);
    WAIT_UNTIL(!client_read(lively, 0) && !client_read(endless, 0) && endless->is_at_end);
    assert_int_equal(page_of(endless)->close_code, 1008);
    assert_int_equal(web_expect_close(silent), 1008);
    assert_int_equal(page_of(silent)->pings, WEBSOCKET_PINGS_MISSED_MAX);
    client_log_in(lively, "GUEST", NULL);
    client_expect_prompt(lively);
}

static void an_account_finds_its_workspace_and_the_code_says_whether_to_call_again(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "users.terminals=1"));
    test_server_add_user(server, "ann", "open sesame");
    Client *first = web_user(server, "ann", "open sesame");
    client_command(first, "10 REM KEPT");
    client_close(first);
    test_server_expect_log(server, "ann lost the line");

    Client *second = web_user(server, "ann", "open sesame");
    assert_contains(client_command(second, "LIST"), "KEPT");
    Client *third = web_open(server);
    client_log_in(third, "ann", "open sesame");
    client_type(third, "Y");
    assert_int_equal(web_expect_close(second), 1000);
    client_expect_prompt(third);
    web_say(third, "{'type':'list'}");
    web_expect(third, "list");

    process_signal(server->process, SIGTERM);
    assert_int_equal(web_expect_close(third), 1001);
    assert_contains(third->text.bytes, "shutting down");
    test_server_wait(server);
}

static void a_page_counts_toward_the_limit_on_sessions(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--max-sessions", "1"));
    Client *sitter = web_open(server);
    client_expect(sitter, "USER: ");
    web_user(server, "GUEST", NULL);
    assert_contains(client_expect_close(sitter), "others are calling");
    Client *page = web_open(server);
    assert_contains(client_expect_close(page), "all its lines are in use");
    assert_int_equal(page_of(page)->close_code, 1000);
    assert_contains(client_expect_close(client_connect(server, CLIENT_RAW)), "busy");
}

/* Links. */

static Client *follow_link(TestServer *server, const char *program, const char *name,
                           const char *password)
{
    Client *page = web_open(server);
    web_say(page, test_format("{'type':'run','name':'%s'}", program));
    client_log_in(page, name, password);
    return page;
}

static TestServer *server_with_public_program(void)
{
    TestServer *server = test_server_start(WORDS(WEB));
    assert_status(
        test_server_admin(server, "10 PRINT 111*3\n20 END\n",
                          WORDS("file", "import", "$", "-", "--name", "SUM", "--dialect", "rca")),
        0);
    test_server_add_user(server, "ann", "open sesame");
    return server;
}

static void a_link_starts_a_public_program_and_nothing_else(void **state)
{
    (void)state;
    TestServer *server = server_with_public_program();
    assert_contains(client_expect(follow_link(server, "$sum", "GUEST", NULL), "333"), "rca");
    client_expect(follow_link(server, "$SUM", "ann", "open sesame"), "333");
    client_expect(follow_link(server, "$NONE", "GUEST", NULL), "no file called $NONE");

    const char *const others[] = {"SUM", "*SUM", "$", "$SUM\\rBYE", "$SUM BYE", "$SUM\\u001b[2J"};
    for (size_t i = 0; i < LENGTH_OF(others); i++) {
        Client *page = follow_link(server, others[i], "GUEST", NULL);
        client_expect_prompt(page);
        web_say(page, "{'type':'run','name':'$SUM'}");
        client_command(page, "PRINT 1");
        client_command(page, "PRINT 2");
        assert_lacks(page->text.bytes, "SUM");
    }
}

static void a_link_does_not_cost_an_unsaved_program(void **state)
{
    (void)state;
    TestServer *server = server_with_public_program();
    Client *page = web_user(server, "ann", "open sesame");
    client_command(page, "10 REM KEPT");
    client_close(page);
    test_server_expect_log(server, "ann lost the line");
    for (int visit = 0; visit < 2; visit++) {
        page = follow_link(server, "$SUM", "ann", "open sesame");
        client_expect(page, "$SUM was not started, as your workspace has an unsaved program");
        client_expect_prompt(page);
        assert_contains(client_command(page, "LIST"), "KEPT");
        test_server_restart(server);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_page_is_greeted_and_told_who_is_there),
        TEST(size_and_speed_are_set_and_nonsense_is_ignored),
        TEST(a_long_paste_arrives_whole),
        TEST(a_break_overtakes_a_full_type_ahead_and_gives_the_room_back),
        TEST(a_break_stops_slow_printing_at_once),
        TEST(control_c_can_be_switched_off_and_break_cannot),
        TEST(keys_beyond_the_grant_are_cut_off),
        TEST(a_ping_between_fragments_is_answered_and_not_typed),
        TEST(bad_and_oversized_frames_are_cut_off),
        TEST(silence_and_a_message_that_never_ends_are_cut_off),
        TEST(an_account_finds_its_workspace_and_the_code_says_whether_to_call_again),
        TEST(a_page_counts_toward_the_limit_on_sessions),
        TEST(a_link_starts_a_public_program_and_nothing_else),
        TEST(a_link_does_not_cost_an_unsaved_program),
    };
    return RUN_TESTS(tests, argc, argv);
}
