/* Loading modules for CALL, sharing them between users, and the example in docs/routines.md. */
#include <string.h>

#include "tests/support/client.h"

#define MODULE(name) TSBASIC_MODULES "/" name ".so"

static const char probe[] = MODULE("probe");

static Ran run_with(const char *module, const char *dialect, const char *program)
{
    const char *path = folder_write(folder_new(), "program.bas", program);
    return run_tsbasic(NULL, WORDS("run", "--dialect", dialect, "--routines", module, path));
}

static void run_loads_a_module_beside_the_standard_ones(void **state)
{
    (void)state;
    const Ran ran =
        run_with(probe, "alpha16", "10 CALL (5,N)\n20 CALL (2,N,4,S,D,P,Q)\n30 PRINT S;Q\n");
    assert_status(ran, 0);
    assert_string_equal(ran.out, " 5   0.25  \n");
}

static void a_module_built_with_the_first_header_still_loads(void **state)
{
    (void)state;
    const Ran ran = run_with(MODULE("probe_version_1"), "alpha16",
                             "10 CALL (5,N)\n20 PRINT N\n30 CALL (8,2)\n");
    assert_status(ran, 1);
    assert_contains(ran.out, " 1  \n//DZ ");
}

static void a_loaded_routine_replaces_a_standard_one(void **state)
{
    (void)state;
    const Ran ran = run_with(probe, "lll", "10 CALL (4,X)\n20 END\n");
    assert_status(ran, 0);
    assert_string_equal(ran.out, "N1;\n");
}

static void a_module_that_cannot_be_used_is_refused_with_the_reason(void **state)
{
    (void)state;
    static const struct {
        const char *path, *why;
    } refusals[] = {
        {MODULE("later_version"), "another version"},
        {MODULE("misnamed"), "does not define tsbasic_module"},
        {MODULE("bad_number"), "cannot CALL"},
        {MODULE("bad_dialect"), "names no dialect"},
        {MODULE("absent"), "No such file"},
    };
    for (size_t i = 0; i < LENGTH_OF(refusals); i++) {
        const Ran ran = run_with(refusals[i].path, "alpha16", "10 PRINT \"RAN\"\n");
        assert_status(ran, 2);
        assert_string_equal(ran.out, "");
        assert_contains(ran.err, refusals[i].path);
        assert_contains(ran.err, refusals[i].why);
    }
}

static void the_server_does_not_start_without_its_modules(void **state)
{
    (void)state;
    static const char module[] = MODULE("later_version");
    const Ran ran = run_tsbasic(NULL, WORDS("serve", "--data", folder_new(), "--listen",
                                            "127.0.0.1:0", "--routines", module));
    assert_int_not_equal(ran.status, 0);
    assert_contains(ran.err, "another version");
    assert_lacks(ran.err, "listening");
}

static TestServer *server_with_probe(void)
{
    const char *settings =
        folder_write(folder_new(), "tsbasic.conf", test_format("[server]\nroutines = %s\n", probe));
    return test_server_start(words_join(WORDS("--config", settings), NULL));
}

static void each_user_has_a_state_of_their_own(void **state)
{
    (void)state;
    const TestServer *server = server_with_probe();
    Client *clients[] = {client_guest(server), client_guest(server)};
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        client_command(clients[i], "10 CALL (5,N)");
        client_command(clients[i], "20 PRINT N");
    }
    assert_contains(client_command(clients[0], "RUN"), " 1 ");
    assert_contains(client_command(clients[0], "GOTO 10"), " 2 ");
    assert_contains(client_command(clients[1], "GOTO 10"), " 1 ");
    assert_contains(client_command(clients[0], "GOTO 10"), " 3 ");
}

static void a_routine_talks_to_the_terminal(void **state)
{
    (void)state;
    Client *client = client_guest(server_with_probe());
    client_command(client, "10 CALL (6,A$)");
    client_command(client, "20 CALL (7,K)");
    client_command(client, "30 PRINT A$;K");
    client_type(client, "RUN");
    client_expect(client, "NAME>");
    client_type(client, "Grace");
    client_expect(client, "KEY>");
    client_send(client, "z");
    assert_contains(client_expect_prompt(client), "Grace 122");
}

static void routines_that_spin_wait_or_flood_hold_nobody_up(void **state)
{
    (void)state;
    static const char *const calls[] = {"CALL (9,-1,A)", "CALL (6,A$)", "CALL (7,K)",
                                        "CALL (10,512,1E9)"};
    const TestServer *server = server_with_probe();
    Client *busy[LENGTH_OF(calls)];
    for (size_t i = 0; i < LENGTH_OF(calls); i++) {
        busy[i] = client_guest(server);
        client_command(busy[i], "10 PRINT \"BEGUN\"");
        client_command(busy[i], test_format("20 %s", calls[i]));
        client_type(busy[i], "RUN");
        client_expect(busy[i], "BEGUN");
    }
    assert_contains(client_command(client_guest(server), "PRINT 6*7"), " 42");
    for (size_t i = 0; i < LENGTH_OF(calls); i++) {
        client_send(busy[i], "\x03");
        client_expect(busy[i], "//HL");
        client_expect_prompt(busy[i]);
        assert_contains(client_command(busy[i], "PRINT 5*5"), " 25");
    }
}

/* The text of the next fenced block of that language. */
static const char *next_block(const char **page, const char *language)
{
    const char *fence = test_format("\n```%s\n", language);
    const char *start = strstr(*page, fence);
    assert_non_null(start);
    start += strlen(fence);
    *page = strstr(start, "```");
    assert_non_null(*page);
    return test_format("%.*s", (int)(*page - start), start);
}

static void the_example_in_the_manual_builds_and_prints_what_is_shown(void **state)
{
    (void)state;
    tool_or_skip("cc");
    const char *page = capture_file(TSBASIC_SOURCE "/docs/routines.md").bytes;
    const char *folder = folder_new();
    folder_write(folder, "total.c", next_block(&page, "c"));
    folder_write(folder, "total.bas", next_block(&page, "basic"));
    folder_write(folder, "tsbasic_routine.h",
                 capture_file(TSBASIC_SOURCE "/interp/routines/tsbasic_routine.h").bytes);
    const char *script =
        test_format("cd \"$0\"; export CPATH=. PATH=\"$1:$PATH\"\n%s", next_block(&page, "sh"));
    const Ran ran = run_command(NULL, 0, WORDS("sh", "-ec", script, folder, TSBASIC_BUILD));
    assert_status(ran, 0);
    assert_string_equal(ran.err, "");
    assert_string_equal(ran.out, next_block(&page, "text"));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(run_loads_a_module_beside_the_standard_ones),
        TEST(a_module_built_with_the_first_header_still_loads),
        TEST(a_loaded_routine_replaces_a_standard_one),
        TEST(a_module_that_cannot_be_used_is_refused_with_the_reason),
        TEST(the_server_does_not_start_without_its_modules),
        TEST(each_user_has_a_state_of_their_own),
        TEST(a_routine_talks_to_the_terminal),
        TEST(routines_that_spin_wait_or_flood_hold_nobody_up),
        TEST(the_example_in_the_manual_builds_and_prints_what_is_shown),
    };
    return RUN_TESTS(tests, argc, argv);
}
