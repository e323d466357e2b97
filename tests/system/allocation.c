/* What the operator allows each user, and the record of what they use. */
#include "tests/support/operator.h"

static double usage(const TestServer *server, const char *what)
{
    return json_number_of(operator_does(server, "--json user show ann"), what);
}

static TestServer *with_ann(const char *options)
{
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, test_format("ann %s", options));
    return server;
}

static void a_user_starts_in_their_dialect_and_keeps_to_those_allowed(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--dialect m6800 --dialects m6800,rca");
    operator_does(server, test_format("file import $ %s --dialect bazic",
                                      folder_write(server->folder, "other", "10 PRINT 6*7\n")));
    Client *ann = user_arrives(server, "ann");
    const char *shown = user_types(ann, "DIALECT");
    assert_contains(shown, "MDOS BASIC");
    assert_lacks(shown, "bazic");
    assert_contains(user_types(ann, "DIALECT bazic"), "has not allowed you bazic");
    assert_contains(user_types(ann, "/LOAD $OTHER"), "written in bazic, which is not open to you");
    assert_contains(user_types(ann, "LOAD $OTHER"), "written in bazic, which is not open to you");
    assert_contains(user_types(ann, "DIALECT rca"), "RCA CORP");

    operator_does(server, "user set ann --dialects all");
    assert_contains(user_types(ann, "LOAD $OTHER\nRUN"), " 42");
}

static void a_new_dialect_replaces_a_waiting_workspace_only_if_that_is_empty(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--dialect rca");
    user_loses_line(server, user_arrives(server, "ann"));
    operator_does(server, "user set ann --dialect bazic");
    Client *ann = user_arrives(server, "ann");
    assert_contains(user_types(ann, "10 PRINT 6*7"), "baZic");
    user_loses_line(server, ann);
    operator_does(server, "user set ann --dialect lll --dialects lll");
    assert_contains(user_types(user_calls(server, "ann"), "RUN"), " 42");
}

static void over_the_quota_a_save_fails_and_the_old_file_is_intact(void **state)
{
    (void)state;
    static const struct {
        const char *dialect, *save;
    } ways[] = {
        {"alpha16", "SAVE TAPE"}, {"alpha16", "PUNCH"}, {"bazic", "SAVE TAPE"},
        {"m6800", "SAVE TAPE"},   {"rca", "SAVE TAPE"}, {"lll", "PLST"},
    };
    const TestServer *server = test_server_start(NULL);
    const char *remark = test_repeat("X", 50);
    for (size_t i = 0; i < LENGTH_OF(ways); i++) {
        const char *name = test_format("u%zu", i);
        operator_enrols(server, test_format("%s --quota 100 --dialect %s", name, ways[i].dialect));
        Client *user = user_arrives(server, name);
        user_types(user, "10 REM OLD\n/SAVE TAPE");
        const char *old = operator_does(server, test_format("file export %s TAPE", name));
        user_types(user, test_format("20 REM %s\n30 REM %s", remark, remark));
        assert_contains(user_types(user, ways[i].save), "over the disk quota of 100 bytes");
        assert_string_equal(operator_does(server, test_format("file export %s TAPE", name)), old);

        operator_does(server, test_format("user set %s --quota 1K", name));
        assert_lacks(user_types(user, ways[i].save), "quota");
        assert_contains(operator_does(server, test_format("file export %s TAPE", name)), remark);
    }
}

static void the_quota_holds_for_copies_data_files_and_imports(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--quota 20");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 PRINT 6*7\nSAVE A");
    assert_contains(user_types(ann, "COPY A B"), "B would go over the disk quota");
    assert_contains(user_types(ann, "DIALECT bazic\nCREATE \"D\",1"), "over the disk quota");
    assert_contains(
        operator_fails(
            server, 1,
            test_format("file import ann %s", folder_write(server->folder, "c", "10 PRINT 6*8\n"))),
        "disk quota");
    assert_contains(user_types(ann, "CATALOG"), "1 file, using 13 of 20 bytes.");
    assert_true(usage(server, "disk_used") == 13);

    /* One whose quota has been cut can still make a file smaller. */
    operator_does(server, "user set ann --quota 1");
    assert_contains(user_types(ann, "10 END\n/SAVE A"), "Saved A.");
    assert_contains(user_types(ann, "UNSAVE A\nCATALOG"), "0 files, using 0 of 1 bytes.");
}

static void the_work_area_limits_arrays_and_can_be_raised_at_once(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--work-area 64K --dialect bazic");
    Client *ann = user_arrives(server, "ann");
    const char *shown = user_types(ann, "10 DIM A(30000)\n20 PRINT 6*7\nRUN");
    assert_contains(shown, "MEMORY FULL");
    assert_lacks(shown, " 42");
    operator_does(server, "user set ann --work-area 1M");
    assert_contains(user_types(ann, "RUN"), " 42");
}

static void a_login_past_the_limit_of_terminals_may_only_take_one_over(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--terminals 2");
    user_arrives(server, "ann");
    user_arrives(server, "ann");
    Client *third = user_calls(server, "ann");
    assert_contains(client_expect(third, "(Y/N)? "), "your limit is 2 terminals at once");
    client_type(third, "N");
    client_expect_close(third);
    operator_does(server, "user set ann --terminals 3");
    user_arrives(server, "ann");
    assert_int_equal(count_in(operator_does(server, "who"), " ann "), 3);
}

static void the_cpu_limit_stops_each_run_even_one_that_traps_interrupts(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--dialect bazic");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 ERRSET 10,L,E\n20 GOTO 20");
    client_type(ann, "RUN");
    WAIT_UNTIL(operator_sees(server, "running"));
    operator_does(server, "user set ann --cpu-limit 1");
    client_expect(ann, "it used up its 1 s of processor time");
    assert_true(usage(server, "cpu_seconds") >= 1);

    const char *shown = user_types(ann, "20 FOR I=1 TO 20000\\NEXT I\\PRINT 6*7\nRUN");
    assert_contains(shown, " 42");
    assert_lacks(shown, "used up");
}

static void locking_hangs_up_shuts_out_and_keeps_the_work(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--dialect alpha16");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 PRINT 6*7");
    operator_does(server, "user lock ann");
    assert_contains(client_expect_close(ann), "has locked this account");
    assert_contains(client_expect_close(user_calls(server, "ann")), "This account is locked.");
    operator_does(server, "user unlock ann");
    assert_contains(user_types(user_calls(server, "ann"), "RUN"), " 42");
}

static void removing_a_user_hangs_up_and_leaves_nothing_to_a_namesake(void **state)
{
    (void)state;
    const TestServer *server = with_ann("--dialect alpha16");
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 REM PRIVATE\nSAVE A\n20 END");
    operator_does(server, "user remove ann");
    assert_contains(client_expect_close(ann), "has removed this account");
    operator_enrols(server, "ann");
    const char *shown = user_types(user_arrives(server, "ann"), "LIST\nCATALOG");
    assert_lacks(shown, "PRIVATE");
    assert_contains(shown, "0 files");
    operator_does(server, "check");
}

static void processor_and_connect_time_add_up_and_outlast_the_server(void **state)
{
    (void)state;
    TestServer *server = with_ann("--dialect alpha16");
    const int64_t began = test_now();
    Client *ann = user_arrives(server, "ann");
    client_type(ann, "10 GOTO 10\rRUN");
    WAIT_UNTIL(usage(server, "cpu_seconds") >= 0.2 && usage(server, "connect_seconds") >= 1);
    const double cpu = usage(server, "cpu_seconds");
    test_server_stop(server);

    const double elapsed = (double)(test_now() - began) / 1000;
    assert_true(usage(server, "cpu_seconds") >= cpu && usage(server, "cpu_seconds") <= elapsed);
    const double connected = usage(server, "connect_seconds");
    assert_true(connected >= 1 && connected <= elapsed + 1);
    assert_contains(operator_does(server, "--json user show ann"), "\"last_seen\": \"2");

    test_server_launch(server);
    user_arrives(server, "ann");
    assert_true(usage(server, "connect_seconds") >= connected);
    WAIT_UNTIL(usage(server, "connect_seconds") > connected);
}

static void a_crash_does_not_lose_the_record_of_a_visit_that_had_dropped(void **state)
{
    (void)state;
    TestServer *server = with_ann("--dialect alpha16");
    Client *ann = user_arrives(server, "ann");
    client_type(ann, "10 GOTO 10\rRUN");
    WAIT_UNTIL(usage(server, "cpu_seconds") >= 0.1);
    user_loses_line(server, ann);
    /* This is committed after the bill. */
    operator_enrols(server, "bob");
    test_server_kill(server);
    assert_true(usage(server, "cpu_seconds") >= 0.1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_user_starts_in_their_dialect_and_keeps_to_those_allowed),
        TEST(a_new_dialect_replaces_a_waiting_workspace_only_if_that_is_empty),
        TEST(over_the_quota_a_save_fails_and_the_old_file_is_intact),
        TEST(the_quota_holds_for_copies_data_files_and_imports),
        TEST(the_work_area_limits_arrays_and_can_be_raised_at_once),
        TEST(a_login_past_the_limit_of_terminals_may_only_take_one_over),
        TEST(the_cpu_limit_stops_each_run_even_one_that_traps_interrupts),
        TEST(locking_hangs_up_shuts_out_and_keeps_the_work),
        TEST(removing_a_user_hangs_up_and_leaves_nothing_to_a_namesake),
        TEST(processor_and_connect_time_add_up_and_outlast_the_server),
        TEST(a_crash_does_not_lose_the_record_of_a_visit_that_had_dropped),
    };
    return RUN_TESTS(tests, argc, argv);
}
