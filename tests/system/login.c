/* Logging in, and what is still there after a restart. */
#include <string.h>

#include "tests/support/operator.h"

static TestServer *with_ann(const char *const *arguments)
{
    TestServer *server = test_server_start(arguments);
    test_server_add_user(server, "ann", "secret one");
    return server;
}

static void a_guest_needs_no_password(void **state)
{
    (void)state;
    Client *client = client_connect(test_server_start(NULL), CLIENT_CHARACTER);
    assert_contains(client_expect(client, "USER: "), "TSBASIC TIME-SHARING SYSTEM");
    client_type(client, "");
    client_log_in(client, "guest", NULL);
    const char *greeting = client_expect_prompt(client);
    assert_lacks(greeting, "PASSWORD");
    assert_contains(greeting, "HELP");
    assert_contains(greeting, "ALPHA-16 BASIC-3\r\n");
}

static void guests_can_be_turned_off(void **state)
{
    (void)state;
    Client *client =
        client_connect(with_ann(WORDS("--set", "server.guests=off")), CLIENT_CHARACTER);
    client_log_in(client, "GUEST", NULL);
    client_expect(client, "Guests are not allowed");
    client_log_in(client, "ann", "secret one");
    client_expect_prompt(client);
}

static void a_password_is_neither_echoed_nor_logged_nor_recalled(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    Client *ann = client_user(server, "ANN", "secret one");
    client_command(ann, "\x1B[A\x1B[A\x1B[A\x15");
    assert_lacks(ann->text.bytes, "secret");
    test_server_stop(server);
    test_server_expect_log(server, "login by");
    assert_lacks(test_server_log(server), "secret");
}

static void a_wrong_password_and_an_unknown_name_get_the_same_answer(void **state)
{
    (void)state;
    Client *client = client_connect(with_ann(NULL), CLIENT_CHARACTER);
    client_log_in(client, "ann", "SECRET ONE");
    assert_string_equal(client_expect(client, "password.\r\n"), "\r\nWrong user name or ");
    client_log_in(client, "nobody", "secret one");
    assert_string_equal(client_expect(client, "password.\r\n"), "\r\nWrong user name or ");
    client_log_in(client, "ann", "secret one");
    client_expect_prompt(client);
}

static void only_an_argon2id_hash_is_stored(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    test_server_stop(server);
    assert_status(run_command(NULL, 0, WORDS("grep", "-rqF", "$argon2id$", server->data)), 0);
    assert_status(run_command(NULL, 0, WORDS("grep", "-rqF", "secret one", server->data)), 1);
}

static int answers_during_a_login(const TestServer *server, Client *other)
{
    Client *ann = client_connect(server, CLIENT_CHARACTER);
    client_log_in(ann, "ann", "secret one");
    int answers = 0;
    for (; strchr(ann->text.bytes + ann->seen, '*') == NULL && !ann->is_at_end; answers++) {
        assert_string_equal(client_command(other, "PRINT 5"), " 5  \r\n");
        client_read(ann, 0);
    }
    client_expect_prompt(ann);
    user_leaves(ann);
    return answers;
}

/* With a hash of the real size, which takes thousands of times as long as an answer. */
static void others_are_answered_while_passwords_are_checked(void **state)
{
    (void)state;
    TestServer *server = test_server_new(NULL);
    assert_status(run_tsbasic("secret one\n", WORDS("admin", "--data", server->data, "user", "add",
                                                    "ann", "--password-stdin")),
                  0);
    test_server_launch(server);
    Client *other = client_guest(server);
    Client *gone = client_connect(server, CLIENT_CHARACTER);
    client_log_in(gone, "ann", "secret one");
    client_close(gone);

    /* On a busy machine the test itself may be held up for the whole of one hash. */
    WAIT_UNTIL(answers_during_a_login(server, other) > 5);
}

static void files_are_private_and_a_guests_go_with_the_visit(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *first = client_guest(server);
    client_command(first, "10 END");
    assert_contains(client_command(first, "SAVE MINE"), "only for this visit");
    assert_contains(client_command(first, "CATALOG"), "MINE");
    assert_contains(client_command(client_guest(server), "LOAD MINE"), "no file called MINE");
    assert_contains(client_command(client_user(server, "ann", "secret one"), "CATALOG"), "0 files");
    client_type(first, "BYE");
    client_expect_close(first);
    assert_contains(client_command(client_guest(server), "CATALOG"), "0 files");
}

static void saved_programs_outlive_the_server(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    Client *ann = client_user(server, "ann", "secret one");
    client_command(ann, "10 PRINT \"FIRST\"");
    client_command(ann, "SAVE ONE");
    test_server_restart(server);

    /* The prompt is back after SAVE, so this one must survive a kill. */
    ann = client_user(server, "ann", "secret one");
    client_command(ann, "10 PRINT \"SECOND\"");
    client_command(ann, "SAVE TWO");
    test_server_kill(server);
    test_server_launch(server);

    ann = client_user(server, "ann", "secret one");
    client_command(ann, "LOAD ONE");
    assert_string_equal(client_command(ann, "RUN"), "FIRST\r\n");
    client_command(ann, "LOAD TWO");
    assert_string_equal(client_command(ann, "RUN"), "SECOND\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_guest_needs_no_password),
        TEST(guests_can_be_turned_off),
        TEST(a_password_is_neither_echoed_nor_logged_nor_recalled),
        TEST(a_wrong_password_and_an_unknown_name_get_the_same_answer),
        TEST(only_an_argon2id_hash_is_stored),
        TEST(others_are_answered_while_passwords_are_checked),
        TEST(files_are_private_and_a_guests_go_with_the_visit),
        TEST(saved_programs_outlive_the_server),
    };
    return RUN_TESTS(tests, argc, argv);
}
