/* What mbasic's CHAIN hands on: open files, variables, and the right to a file for PROGRAMS. */
#include <string.h>

#include "tests/support/operator.h"

#define GAME "10 S=S+1\n20 OPEN \"O\",1,\"%sSCORE\":PRINT #1,S:CLOSE:PRINT \"SCORED\";S\n"

static void give(const TestServer *server, const char *owner, const char *name, const char *options,
                 const char *text)
{
    operator_does(server, test_format("file import %s %s --name %s %s", owner,
                                      folder_write(server->folder, "given", text), name, options));
}

static Client *start(TestServer **server)
{
    *server = test_server_start(NULL);
    operator_does(*server, "dialect default mbasic");
    operator_enrols(*server, "ann");
    operator_enrols(*server, "bob");
    return user_arrives(*server, "bob");
}

static void only_the_owners_program_may_steer_a_run_and_leave_it_its_right(void **state)
{
    (void)state;
    static const char *const owners[][3] = {{"ann", "ann/", ""}, {"$", "$", "$"}};
    static const char *const cheats[] = {"S=98:CHAIN \"%sGAME\",,ALL",
                                         "S=98:CHAIN MERGE \"%sGAME\",,ALL",
                                         "10 COMMON S:S=98:CHAIN \"%sGAME\"\nSAVE \"MINE\"\nRUN",
                                         "10 CHAIN \"%sGAME\",20\nSAVE \"MINE\"\nRUN"};
    TestServer *server;
    Client *bob = start(&server);
    for (size_t i = 0; i < LENGTH_OF(owners); i++) {
        const char *owner = owners[i][0];
        const char *prefix = owners[i][1];
        give(server, owner, "SCORE", "--kind text", "0\n");
        give(server, owner, "GAME", "--kind program", test_format(GAME, owners[i][2]));
        give(server, owner, "FIRST", "--kind program",
             test_format("10 S=41:CHAIN \"%sGAME\",20,ALL\n", owners[i][2]));
        operator_does(server, test_format("file share %s SCORE programs", owner));
        operator_does(server, test_format("file share %s GAME read", owner));
        operator_does(server, test_format("file share %s FIRST read", owner));
        for (size_t j = 0; j < LENGTH_OF(cheats); j++) {
            const char *hole = strstr(cheats[j], "%s");
            const char *typed =
                test_format("NEW\n%.*s%s%s", (int)(hole - cheats[j]), cheats[j], prefix, hole + 2);
            const char *shown = user_types(bob, typed);
            assert_contains(shown, " in 20");
            assert_lacks(shown, "SCORED");
        }
        assert_contains(user_types(bob, test_format("NEW\n10 S=98:CHAIN \"%sGAME\"\nRUN", prefix)),
                        "SCORED 1");
        assert_contains(user_types(bob, test_format("RUN \"%sFIRST\"", prefix)), "SCORED 41");
    }
}

static void files_are_closed_for_a_program_in_another_dialect(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    give(server, "bob", "OTHER", "--dialect bazic", "10 !6*7\n");
    give(server, "bob", "SHARED", "--kind text", "OLD\n");
    const char *shown = user_types(bob, "SHARE SHARED WRITE\n"
                                        "10 OPEN \"O\",1,\"OWN\":PRINT #1,1\n"
                                        "20 OPEN \"O\",2,\"SHARED\":PRINT #2,2\n"
                                        "30 CHAIN \"OTHER\"\nRUN");
    assert_contains(shown, " 42");
    assert_string_equal(operator_does(server, "file export bob OWN -"), " 1 \r\n");
    assert_string_equal(operator_does(server, "file export bob SHARED -"), " 2 \r\n");
}

static void a_part_that_is_handed_variables_stays_in_the_dialect(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    give(server, "bob", "PART", "--dialect altair", "10 PRINT N*7\n");
    const char *shown = user_types(bob, "10 COMMON N:N=6:CHAIN \"PART\"\nRUN");
    assert_contains(shown, " 42");
    assert_lacks(shown, "altair");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(only_the_owners_program_may_steer_a_run_and_leave_it_its_right),
        TEST(files_are_closed_for_a_program_in_another_dialect),
        TEST(a_part_that_is_handed_variables_stays_in_the_dialect),
    };
    return RUN_TESTS(tests, argc, argv);
}
