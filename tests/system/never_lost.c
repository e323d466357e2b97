/* Workspaces that outlast their terminal, and programs that outlast the server. */
#include <sqlite3.h>

#include "tests/support/operator.h"

#define RESUMED "Your workspace is resumed"
#define RESTORED "program is restored"

static TestServer *with_ann(const char *const *arguments)
{
    TestServer *server = test_server_start(arguments);
    operator_enrols(server, "ann");
    return server;
}

static Client *ann_resumes(const TestServer *server)
{
    Client *ann = user_calls(server, "ann");
    assert_lacks(client_expect(ann, RESUMED), "?");
    return ann;
}

static int checkpoints_with(const TestServer *server, const char *text)
{
    sqlite3 *connection = NULL;
    sqlite3_stmt *query = NULL;
    sqlite3_open_v2(test_format("%s/tsbasic.db", server->data), &connection, SQLITE_OPEN_READONLY,
                    NULL);
    sqlite3_prepare_v2(connection,
                       "SELECT count(*) FROM workspaces WHERE instr(CAST(text AS TEXT), ?)", -1,
                       &query, NULL);
    sqlite3_bind_text(query, 1, text, -1, SQLITE_STATIC);
    const int count = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : -1;
    sqlite3_finalize(query);
    sqlite3_close(connection);
    return count;
}

static void a_program_that_was_asking_goes_on_after_a_drop_in_every_dialect(void **state)
{
    (void)state;
    static const char *const dialects[][2] = {
        {"alpha16", "42"}, {"bazic", "42"}, {"m6800", "42"}, {"rca", "42"}, {"lll", "4.2000E 01"},
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
        const char *name = dialects[i][0];
        operator_enrols(server, name);
        Client *user = user_arrives(server, name);
        user_types(user,
                   test_format("DIALECT %s\n10 LET A=6\n20 INPUT B\n30 PRINT A*B\n40 END", name));
        client_type(user, "RUN");
        WAIT_UNTIL(operator_sees(server, "input"));
        user_loses_line(server, user);

        user = user_calls(server, name);
        client_expect(user, test_format(RESUMED " as you left it, in %s.", name));
        assert_contains(user_types(user, "7"), dialects[i][1]);
    }
}

static void the_question_is_put_again(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "DIALECT bazic\n10 INPUT \"HOW MANY? \",N");
    client_type(ann, "RUN");
    client_expect(ann, "HOW MANY? ");
    user_loses_line(server, ann);
    ann = ann_resumes(server);
    client_expect(ann, "\r\nHOW MANY? ");
    client_type(ann, "/DETACH");
    client_expect_close(ann);
    client_expect(ann_resumes(server), "\r\nHOW MANY? ");
    operator_does(server, "user lock ann");
    operator_does(server, "user unlock ann");
    client_expect(ann_resumes(server), "\r\nHOW MANY? ");
}

static void a_drop_pauses_a_run_and_the_next_login_continues_it(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    client_type(ann, "10 GOTO 10\rRUN");
    WAIT_UNTIL(json_number_of(operator_does(server, "--json who"), "cpu_seconds") > 0.05);
    user_loses_line(server, ann);
    assert_contains(operator_does(server, "--json stats"), "\"running\": 0");
    ann_resumes(server);
    WAIT_UNTIL(operator_sees(server, "running"));
}

static void what_was_written_to_a_file_is_on_disk_after_a_drop(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "DIALECT bazic\nCREATE \"D\",1\nOPEN #1,\"D\"\nWRITE #1,6*7");
    user_loses_line(server, ann);
    /* This is committed after what the drop wrote. */
    operator_enrols(server, "bob");
    test_server_kill(server);
    test_server_launch(server);
    assert_contains(
        user_types(user_arrives(server, "ann"), "DIALECT bazic\nOPEN #1,\"D\"\nREAD #1,X\nPRINT X"),
        " 42");
}

static void a_question_of_the_systems_is_forgotten_at_a_drop(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    client_type(ann, "10 PRINT 6*7\rBYE");
    client_expect(ann, "(Y/N)? ");
    user_loses_line(server, ann);
    assert_contains(user_types(ann_resumes(server), "Y\nRUN"), " 42");
}

static void idling_out_keeps_the_variables(void **state)
{
    (void)state;
    const char *folder = folder_new();
    const TestServer *server = with_ann(WORDS("--config", folder_write(folder, "settings", "")));
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "LET A=6*7");
    folder_write(folder, "settings", "[limits]\nidle_time = 1\n");
    operator_does(server, "reload");
    assert_contains(client_expect_close(ann), "idle too long. Your workspace will be here");
    folder_write(folder, "settings", "");
    operator_does(server, "reload");
    assert_contains(user_types(ann_resumes(server), "PRINT A"), " 42");
}

static void a_workspace_that_waits_too_long_keeps_its_text(void **state)
{
    (void)state;
    TestServer *server = with_ann(WORDS("--set", "limits.keep_time=1"));
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 PRINT 6*7");
    client_close(ann);
    test_server_expect_log(server, "did not come back");
    const char *shown = user_types(user_arrives(server, "ann"), "RUN");
    assert_contains(shown, RESTORED);
    assert_contains(shown, " 42");
}

static void a_second_login_can_take_over_a_link_that_hangs(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *hung = user_arrives(server, "ann");
    client_type(hung, "10 PRINT \"AGAIN AND AGAIN\"\r20 GOTO 10\rRUN");
    WAIT_UNTIL(operator_sees(server, "output"));
    Client *ann = user_arrives(server, "ann");
    client_expect(ann, "type RESUME 1.");
    client_type(ann, "RESUME 1");
    client_expect(ann, RESUMED);
    client_expect(ann, "AGAIN AND AGAIN");
    assert_int_equal(count_in(operator_does(server, "who"), " ann "), 1);
}

static void resume_swaps_workspaces_and_only_a_users_own(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    operator_enrols(server, "bob");
    Client *first = user_arrives(server, "ann");
    Client *second = user_arrives(server, "ann");
    user_types(first, "10 PRINT 6*7");
    user_types(second, "10 PRINT 7*8");
    assert_contains(user_types(user_arrives(server, "bob"), "RESUME 1"), "no such session");
    user_arrives(server, "GUEST");
    assert_contains(user_types(user_arrives(server, "GUEST"), "RESUME"), "no such session");

    assert_contains(user_types(second, "RESUME\nRUN"), " 42");
    assert_contains(client_expect_close(first), "taken over from another terminal");
    assert_contains(user_types(second, "RESUME\nRUN"), " 56");
}

static void at_the_limit_of_terminals_a_login_offers_to_take_over(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *hung = user_arrives(server, "ann");
    user_types(hung, "LET A=6*7");
    /* One that waits must not get in the way. */
    user_loses_line(server, user_arrives(server, "ann"));
    operator_does(server, "user set ann --terminals 1");
    Client *ann = user_calls(server, "ann");
    client_expect(ann, "TAKE THAT SESSION OVER (Y/N)? ");
    assert_contains(user_types(ann, "Y\nPRINT A"), " 42");
    assert_contains(client_expect_close(hung), "taken over");
}

static void a_detached_program_runs_until_it_needs_the_terminal(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "DIALECT bazic\n10 FOR I=1 TO 1000\\S=S+I\\NEXT I\n20 PRINT S\n"
                    "30 CREATE \"DONE\",1\n40 INPUT \"MORE? \",M\n50 PRINT S+M");
    assert_contains(user_types(ann, "DETACH RNU"), "Type DETACH alone");
    client_type(ann, "DETACH RUN");
    assert_contains(client_expect_close(ann), "Detached.");
    WAIT_UNTIL(count_in(operator_does(server, "file list ann"), "DONE") == 1);
    assert_true(operator_sees(server, "detached"));

    ann = ann_resumes(server);
    client_expect(ann, " 500500\r\nMORE? ");
    assert_contains(user_types(ann, "1"), " 500501");
}

static void detach_can_be_typed_at_a_running_program(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    client_type(ann, "10 GOTO 10\rRUN");
    client_type(ann, "DETACH");
    client_expect_close(ann);
    const double cpu = json_number_of(operator_does(server, "--json who"), "cpu_seconds");
    WAIT_UNTIL(json_number_of(operator_does(server, "--json who"), "cpu_seconds") > cpu + 0.1);

    operator_does(server, "user set ann --cpu-limit 1");
    WAIT_UNTIL(json_number_of(operator_does(server, "--json stats"), "running") == 0);
    client_expect(ann_resumes(server), "used up its 1 s");
    assert_contains(user_types(user_arrives(server, "GUEST"), "DETACH"), "with an account");
}

static void a_detached_program_that_prints_much_waits_and_loses_none_of_it(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    client_type(ann,
                "10 FOR I=1 TO 9000\r20 PRINT \"A LINE\"\r30 NEXT I\r40 PRINT 6*7\rDETACH RUN");
    client_expect_close(ann);
    WAIT_UNTIL(json_number_of(operator_does(server, "--json stats"), "running") == 0);
    assert_int_equal(count_in(client_expect(ann_resumes(server), " 42"), "A LINE\r\n"), 9000);
}

static void unsaved_text_comes_back_after_a_crash_until_it_is_saved(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "DIALECT rca\n10 PRINT 1\nSAVE DRAFT\n10 PRINT 6*7\n20 GOTO 20");
    client_type(ann, "RUN");
    WAIT_UNTIL(checkpoints_with(server, "20 GOTO 20") == 1);
    /* A second crash, before it is touched, must not lose it either. */
    for (int crash = 0; crash < 2; crash++) {
        test_server_kill(server);
        test_server_launch(server);
        ann = user_arrives(server, "ann");
        const char *shown = user_types(ann, "LIST");
        assert_contains(shown, "Your unsaved rca " RESTORED);
        assert_contains(shown, "10 PRINT 6*7\r\n20 GOTO 20\r\n");
    }
    assert_contains(user_types(ann, "SAVE"), "Saved DRAFT.");
    WAIT_UNTIL(checkpoints_with(server, "PRINT") == 0);
    test_server_kill(server);
    test_server_launch(server);
    assert_lacks(user_types(user_arrives(server, "ann"), ""), RESTORED);
}

static void steady_typing_does_not_put_off_the_checkpoint(void **state)
{
    (void)state;
    const TestServer *server = with_ann(NULL);
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 REM FIRST");
    WAIT_UNTIL(user_types(ann, test_format("20 REM %lld", (long long)test_now())) != NULL &&
               checkpoints_with(server, "FIRST") == 1);
    assert_int_equal(checkpoints_with(server, "20 REM"), 1);
}

static void each_terminal_has_its_own_and_bye_gives_one_up(void **state)
{
    (void)state;
    TestServer *server = with_ann(NULL);
    Client *terminals[3];
    for (size_t i = 0; i < LENGTH_OF(terminals); i++) {
        terminals[i] = user_arrives(server, "ann");
        user_types(terminals[i], test_format("10 REM TERMINAL%zu", i));
    }
    WAIT_UNTIL(checkpoints_with(server, "TERMINAL") == 3);
    client_type(terminals[2], "BYE\rY");
    client_expect_close(terminals[2]);
    test_server_restart(server);

    const char *shown = "";
    for (size_t i = 0; i < LENGTH_OF(terminals); i++)
        shown = test_format("%s%s", shown, user_types(user_arrives(server, "ann"), "LIST"));
    assert_int_equal(count_in(shown, "TERMINAL0"), 1);
    assert_int_equal(count_in(shown, "TERMINAL1"), 1);
    assert_lacks(shown, "TERMINAL2");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_program_that_was_asking_goes_on_after_a_drop_in_every_dialect),
        TEST(the_question_is_put_again),
        TEST(a_drop_pauses_a_run_and_the_next_login_continues_it),
        TEST(what_was_written_to_a_file_is_on_disk_after_a_drop),
        TEST(a_question_of_the_systems_is_forgotten_at_a_drop),
        TEST(idling_out_keeps_the_variables),
        TEST(a_workspace_that_waits_too_long_keeps_its_text),
        TEST(a_second_login_can_take_over_a_link_that_hangs),
        TEST(resume_swaps_workspaces_and_only_a_users_own),
        TEST(at_the_limit_of_terminals_a_login_offers_to_take_over),
        TEST(a_detached_program_runs_until_it_needs_the_terminal),
        TEST(detach_can_be_typed_at_a_running_program),
        TEST(a_detached_program_that_prints_much_waits_and_loses_none_of_it),
        TEST(unsaved_text_comes_back_after_a_crash_until_it_is_saved),
        TEST(steady_typing_does_not_put_off_the_checkpoint),
        TEST(each_terminal_has_its_own_and_bye_gives_one_up),
    };
    return RUN_TESTS(tests, argc, argv);
}
