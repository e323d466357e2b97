/* A page that says it is a tab: its token, its receipts, and coming back over a new link. */
#include <string.h>

#include "terminals/receipts.h"
#include "tests/support/operator.h"
#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"

static json_int_t number_in(const json_t *message, const char *key)
{
    return json_integer_value(json_object_get(message, key));
}

/* Gives the answer. */
static json_t *say_tab(Client *page, const char *token, size_t drawn)
{
    web_say(page, test_format("{'type':'tab','token':'%s','bytes':%zu}", token, drawn));
    return web_expect(page, "tab");
}

static const char *expect_token(Client *page)
{
    return json_string_value(json_object_get(web_expect(page, "token"), "token"));
}

/* A tab at the prompt. GUEST has no password. */
static Client *open_tab(TestServer *server, const char *name, const char **token)
{
    Client *page = web_open(server);
    say_tab(page, "", 0);
    client_log_in(page, name, strcmp(name, "GUEST") != 0 ? USUAL_PASSWORD : NULL);
    *token = expect_token(page);
    client_expect_prompt(page);
    return page;
}

static bool is_resumed_by(TestServer *server, const char *token)
{
    const json_t *answer = say_tab(web_open(server), token, 0);
    return json_is_true(json_object_get(answer, "resumed"));
}

static void a_guest_goes_on_from_the_very_byte(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const char *token;
    Client *page = open_tab(server, "GUEST", &token);
    client_send(page, "PRINT 1200+");
    client_expect(page, "1200+");
    const size_t drawn = page->text.length - strlen("00+");
    user_loses_line(server, page);

    page = web_open(server);
    client_expect(page, "USER: ");
    const json_t *answer = say_tab(page, token, drawn);
    assert_true(json_is_true(json_object_get(answer, "resumed")));
    assert_int_equal(number_in(answer, "bytes"), drawn);
    assert_int_equal(number_in(answer, "keys"), strlen("GUEST\rPRINT 1200+"));
    assert_contains(web_expect_text(page, "state"), "'user':'GUEST','guest':true");
    client_type(page, "34");
    client_expect(page, "1234");
    assert_contains(page->text.bytes, "USER: 00+34\r\n");
}

static void only_the_whole_token_will_do(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    web_user(server, "GUEST", NULL); /* session 1, which has none */
    const char *token;
    Client *page = open_tab(server, "GUEST", &token);
    const int most = (int)strlen(token) - 1;
    const char *const wrong[] = {"1",
                                 "1.",
                                 "2",
                                 "2.",
                                 test_format("%.*s", most, token),
                                 test_format("%s0", token),
                                 test_repeat("2", 500)};
    for (size_t i = 0; i < LENGTH_OF(wrong); i++)
        assert_false(is_resumed_by(server, wrong[i]));
    assert_contains(client_command(page, "PRINT 6*7"), "42");
    assert_true(is_resumed_by(server, token));
    assert_int_equal(web_expect_close(page), 1000);
    test_server_stop(server);
    assert_lacks(test_server_log(server), token);
}

static void a_token_dies_with_bye_a_lock_a_new_password_or_another_login(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    test_server_add_user(server, "ann", USUAL_PASSWORD);
    const char *token;
    Client *page = open_tab(server, "ann", &token);
    client_type(page, "BYE");
    assert_string_equal(web_expect_text(page, "ended"), "{'type':'ended','reason':'Goodbye.'}");
    assert_false(is_resumed_by(server, token));

    user_loses_line(server, open_tab(server, "ann", &token));
    operator_does(server, "user lock ann");
    operator_does(server, "user unlock ann");
    assert_false(is_resumed_by(server, token));

    user_loses_line(server, open_tab(server, "ann", &token));
    const char *newer;
    page = open_tab(server, "ann", &newer);
    assert_false(is_resumed_by(server, token));

    client_send(page, "PASSWORD\r" USUAL_PASSWORD "\rnew sesame\rnew sesame\r");
    assert_null(expect_token(page));
    assert_false(is_resumed_by(server, newer));
}

static void no_more_guests_wait_than_may_be_connected(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "limits.max_per_address=1"));
    const char *first;
    const char *second;
    Client *later = open_tab(server, "GUEST", &second);
    user_loses_line(server, open_tab(server, "GUEST", &first));
    client_close(later);
    test_server_expect_log(server, "too many guests are waiting");
    assert_false(is_resumed_by(server, first));
    assert_true(is_resumed_by(server, second));
}

static void a_guest_is_not_awaited_for_ever(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "limits.keep_time=1s"));
    const char *token;
    client_close(open_tab(server, "GUEST", &token));
    test_server_expect_log(server, "did not come back");
    assert_false(is_resumed_by(server, token));
}

static void output_waits_for_receipts(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const char *token;
    Client *page = open_tab(server, "GUEST", &token);
    client_send(page, "10 PRINT \"FLOOD\"\r20 GOTO 10\rRUN\r");
    const size_t receipts[] = {100, 50, 5000, 0};
    const size_t beyond[] = {100, 100, 5000, 5000};
    for (size_t i = 0; i < LENGTH_OF(receipts); i++) {
        web_say(page, test_format("{'type':'drawn','bytes':%zu}", receipts[i]));
        web_expect(page, "heard");
        while (page->text.length < UNDRAWN_MAX + beyond[i])
            assert_true(client_read(page, PATIENCE_MS));
        web_say(page, "{'type':'drawn'}");
        web_expect(page, "heard");
        assert_int_equal(page->text.length, UNDRAWN_MAX + beyond[i]);
    }
}

static void the_guest_message_obeys_the_settings_and_only_answers_a_login(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "server.guests=no"));
    test_server_add_user(server, "ann", USUAL_PASSWORD);
    Client *page = web_open(server);
    const json_t *answer = say_tab(page, "", 0);
    assert_true(json_is_false(json_object_get(answer, "guests")));
    web_say(page, "{'type':'guest'}");
    client_expect(page, "Guests are not allowed");
    client_log_in(page, "ann", USUAL_PASSWORD);
    client_expect_prompt(page);
    web_say(page, "{'type':'guest'}");
    assert_lacks(client_command(page, "PRINT 1"), "Guests");
}

static void bye_offers_an_account_to_keep_its_program(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB, "--set", "visitors.registration=yes"));
    const char *token;
    Client *page = open_tab(server, "GUEST", &token);
    client_send(page, "10 PRINT 6*7\rBYE\rK\r");
    assert_lacks(client_expect(page, "still here"), "answer K");
    client_send(page, "REGISTER ada\r" USUAL_PASSWORD "\r" USUAL_PASSWORD "\rBYE\rk\r");
    assert_contains(client_expect_close(page), "keep your program for your next login, answer K");
    assert_false(is_resumed_by(server, token));
    assert_contains(client_command(open_tab(server, "ada", &token), "LIST"), "PRINT 6*7");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_guest_goes_on_from_the_very_byte),
        TEST(only_the_whole_token_will_do),
        TEST(a_token_dies_with_bye_a_lock_a_new_password_or_another_login),
        TEST(no_more_guests_wait_than_may_be_connected),
        TEST(a_guest_is_not_awaited_for_ever),
        TEST(output_waits_for_receipts),
        TEST(the_guest_message_obeys_the_settings_and_only_answers_a_login),
        TEST(bye_offers_an_account_to_keep_its_program),
    };
    return RUN_TESTS(tests, argc, argv);
}
