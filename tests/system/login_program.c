/* user set --run: a program that starts at an account's login. */
#include "tests/support/exhibit.h"

static TestServer *server_with_ann(void)
{
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    exhibit_add_program(server, "HELLO", "10 PRINT \"GOOD MORNING\"\n");
    operator_does(server, "user set ann --run $hello");
    return server;
}

static void it_runs_once_at_each_login_and_leaves_the_prompt(void **state)
{
    (void)state;
    TestServer *server = server_with_ann();
    assert_contains(operator_does(server, "--json user show ann"), "\"run\": \"$HELLO\"");
    for (int login = 0; login < 2; login++) {
        Client *client = user_calls(server, "ann");
        client_expect(client, "GOOD MORNING");
        assert_contains(user_types(client, "PRINT 6*7"), "42");
        assert_int_equal(count_in(client->text.bytes, "GOOD MORNING"), 1);
        user_leaves(client);
        test_server_restart(server);
    }
    operator_does(server, "user set ann --run none");
    assert_lacks(client_user(server, "ann", USUAL_PASSWORD)->text.bytes, "GOOD MORNING");
}

static void it_never_replaces_unsaved_work(void **state)
{
    (void)state;
    TestServer *server = server_with_ann();
    Client *client = user_calls(server, "ann");
    client_expect(client, "GOOD MORNING");
    user_types(client, "10 REM MINE");
    user_loses_line(server, client);
    for (int login = 0; login < 2; login++) {
        client = user_calls(server, "ann");
        client_expect(client, "READY");
        assert_contains(user_types(client, "LIST"), "10 REM MINE");
        assert_lacks(client->text.bytes, "GOOD MORNING");
        test_server_restart(server);
    }
}

static void a_missing_program_does_not_keep_its_user_out(void **state)
{
    (void)state;
    const TestServer *server = server_with_ann();
    assert_contains(operator_tries(server, "user set ann --run $").err, "not a program's name");
    operator_does(server, "user set ann --run MINE");
    Client *client = user_calls(server, "ann");
    client_expect(client, "no file called MINE");
    assert_contains(user_types(client, "PRINT 6*7"), "42");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(it_runs_once_at_each_login_and_leaves_the_prompt),
        TEST(it_never_replaces_unsaved_work),
        TEST(a_missing_program_does_not_keep_its_user_out),
    };
    return RUN_TESTS(tests, argc, argv);
}
