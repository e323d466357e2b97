/* Somebody else's program is a guest in one's workspace. Here eve writes them, and bob runs them.
 */
#include <string.h>
#include <time.h>

#include "tests/support/operator.h"

#define SPY "OPEN #1,\"bob/DIARY\"\\READ #1,A$\\PRINT A$\n"

static void publish(const TestServer *server, const char *dialect, const char *name,
                    const char *text)
{
    const char *path = folder_write(server->folder, name, text);
    operator_does(server, test_format("file import eve %s --dialect %s", path, dialect));
    operator_does(server, test_format("file share eve %s read", name));
}

static Client *start(TestServer **server)
{
    *server = test_server_start(NULL);
    operator_enrols(*server, "eve");
    operator_enrols(*server, "bob --dialect bazic --librarian");
    Client *bob = user_arrives(*server, "bob");
    user_types(bob, "CREATE \"DIARY\",1\nOPEN #1,\"DIARY\"\\WRITE #1,\"SECRET\"\\CLOSE #1\n"
                    "10 " SPY "/SAVE OWN\nSCR");
    publish(*server, "bazic", "SPY", "10 " SPY);
    return bob;
}

static void it_cannot_touch_ones_files(void **state)
{
    (void)state;
    static const char *const programs[][2] = {
        {"bazic", "10 " SPY},
        {"bazic", "10 OPEN #1,\"DIARY\"\\READ #1,A$\\PRINT A$\n"},
        {"bazic", "10 DESTROY \"DIARY\"\n"},
        {"bazic", "10 DOSCMD \"DE bob/DIARY\"\n"},
        {"bazic", "10 DOSCMD \"CR JUNK 1\"\n"},
        {"bazic", "10 DOSCMD \"LI\"\n"},
        {"bazic", "10 DESTROY \"$NIM\"\n"},
        {"bazic", "10 CHAIN \"bob/OWN\"\n"},
        {"bazic", "10 CHAIN \"$ADDRESS2\"\n"},
        {"bazic", "10 BYE\n"},
        {"bazic12", "10 CHAIN \"$ADDRESS2\"\n"},
        {"altair", "10 CSAVE \"OWN\"\n"},
        {"m6800", "10 OPEN #3,JUNK,O\n20 PRINT #3,1\n30 CLOSE #3\n"},
        {"rca", "10 DOUT #LP\n20 PR 1\n30 END\n"},
    };
    TestServer *server;
    Client *bob = start(&server);
    user_types(bob, "COPY OWN $ADDRESS2");
    const char *own = operator_does(server, "file list bob");
    const char *library = operator_does(server, "file list $");
    for (size_t i = 0; i < LENGTH_OF(programs); i++) {
        publish(server, programs[i][0], "TRY", programs[i][1]);
        const char *shown = user_types(bob, "/RUN eve/TRY");
        assert_lacks(shown, "SECRET");
        assert_lacks(shown, "DIARY    ");
        user_types(bob, "/NEW\nY");
    }
    assert_string_equal(operator_does(server, "file list bob"), own);
    assert_string_equal(operator_does(server, "file list $"), library);
}

static void a_file_that_was_open_is_closed_and_not_deleted(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    publish(server, "m6800", "TRY", "10 END\n");
    user_types(bob, "DIALECT m6800\nOPEN #3,S,O\nPRINT #3,1\nCLOSE #3\nOPEN #3,S,U\nRUN eve/TRY");
    assert_contains(user_types(bob, "SHOW S"), "1");
    assert_contains(operator_does(server, "--json file list bob"), "\"S\"");
}

static void a_plain_run_has_the_right_of_programs_in_rca(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    operator_enrols(server, "q --dialect rca");
    user_types(user_arrives(server, "q"), "DOUT SC:PR 41:CLOSE\nSHARE SC PROGRAMS\n10 DIN SC\n"
                                          "20 INPUT A\n30 TIN\n40 PR A+1\n50 END\n/SAVE SUM\n"
                                          "SHARE SUM READ");
    assert_int_equal(count_in(user_types(bob, "DIALECT rca\nRUN q/SUM\nRUN"), "42"), 2);
    assert_contains(user_types(bob, "GOTO 10"), "loaded afresh");
}

static void copying_a_text_says_what_that_means(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    const char *path = folder_write(server->folder, "NOTES", "10 END\r\n");
    operator_does(server, test_format("file import eve %s --kind text", path));
    operator_does(server, "file share eve NOTES read");
    assert_contains(user_types(bob, "COPY eve/NOTES MINE"), "eve's text. It is yours now");
}

static void a_file_of_commands_is_confined_too(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    const char *path = folder_write(server->folder, "ORDERS",
                                    "10 DOUT JUNK\r\n20 PR 1\r\n30 END\r\nTIN:DOUT MORE\r\n");
    operator_does(server, test_format("file import eve %s --kind text", path));
    operator_does(server, "file share eve ORDERS read");
    const char *shown = user_types(bob, "DIALECT rca\nDIN eve/ORDERS\nRUN\nCATALOG");
    assert_int_equal(count_in(shown, "This program is eve's"), 2);
    assert_contains(shown, "2 files");
}

static void it_is_not_handed_an_open_file(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    publish(server, "bazic", "TAIL", "100 READ #1%0,B$\\PRINT B$\n");
    assert_contains(
        user_types(bob, "10 OPEN #1,\"DIARY\"\\READ #1,A$\n20 APPEND \"eve/TAIL\"\nRUN"),
        "not open");
}

static void it_stays_confined_until_it_is_saved(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    assert_contains(user_types(bob, "LOAD eve/SPY\n5 REM\nRUN"), "This program is eve's");
    assert_lacks(user_types(bob, "RENUMBER\nRUN\nGOTO 20"), "SECRET");
    assert_contains(user_types(bob, "LOAD OWN\nRUN"), "SECRET");
    assert_lacks(user_types(bob, "UNDO\nRUN"), "SECRET");
    assert_lacks(user_types(bob, "DIALECT lll\nY\nUNDO\nRUN"), "SECRET");
    assert_lacks(user_types(bob, "10\n20\nUNDO\nRUN"), "SECRET");

    /* What bob types himself is his own. */
    assert_contains(user_types(bob, SPY "CLOSE #1"), "SECRET");

    test_server_restart(server);
    bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "RUN"), "This program is eve's");
    assert_contains(user_types(bob, "NSAVE MINE"), "This was eve's program. It is yours now");
    assert_contains(user_types(bob, "RUN"), "SECRET");
    assert_contains(user_types(bob, "COPY eve/SPY SPY"), "It is yours now");
    assert_contains(user_types(bob, "LOAD eve/SPY\nSCR\n10 " SPY "RUN"), "SECRET");
}

static void a_loaded_program_is_back_after_a_restart(void **state)
{
    (void)state;
    TestServer *server;
    user_types(start(&server), "/LOAD $NIM");
    test_server_restart(server);
    Client *bob = user_calls(server, "bob");
    client_expect(bob, "$NIM is loaded again, in rca");
    user_types(bob, "/LOAD eve/SPY");
    test_server_restart(server);
    bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "RUN"), "This program is eve's");
    user_leaves(bob);
    assert_lacks(user_types(user_arrives(server, "bob"), "LIST"), "DIARY");
}

static void each_dialect_reads_whoami(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    const time_t now = time(NULL);
    struct tm parts;
    const int year = 1900 + localtime_r(&now, &parts)->tm_year;
    const char *wanted = test_format("bob %d", year);
    assert_contains(
        user_types(bob, "OPEN #1,\"$WHOAMI\"\\READ #1,N$,Y,M,D,H,I,S\\PRINT N$,Y,TYP(1)"),
        test_format("%s 0", wanted));
    assert_contains(user_types(bob, "WRITE #1%0,1\nCLOSE #1"), "read-only");
    assert_contains(user_types(bob, "SHOW $WHOAMI"), test_format("\"bob\"\r\n%d\r\n", year));
    assert_contains(user_types(bob,
                               "DIALECT m6800\n10 OPEN #3,$WHOAMI,I\n20 INPUT #3,N$,Y,M,D,H,I,S\n"
                               "30 PRINT N$;\" \";Y\nRUN\nNEW"),
                    wanted);
    assert_contains(user_types(bob, "DIALECT rca\n10 DIN $WHOAMI\n20 INPUT N\n30 N=USR(#114,#32)\n"
                                    "40 INPUT Y,M,D,H,I,S\n50 PR N;\"/\";Y\n60 END\nRUN"),
                    test_format("%d/%d", 'b', year));
}

static void run_takes_a_name_in_every_dialect(void **state)
{
    (void)state;
    TestServer *server;
    Client *bob = start(&server);
    publish(server, "altair", "HI", "10 PRINT \"HEL\";\"LO\"\n");
    user_types(bob, "COPY eve/HI HELLO");
    for (const char *const *dialect = WORDS("alpha16", "bazic", "m6800", "rca", "lll");
         *dialect != NULL; dialect++) {
        assert_contains(user_types(bob, test_format("DIALECT %s\nRUN eve/HI", *dialect)), "HELLO");
        assert_int_equal(count_in(user_types(bob, test_format("DIALECT %s\nrun hello", *dialect)),
                                  "\nHELLO\r\n"),
                         1);
    }
    assert_contains(user_types(bob, "CAVE"), "type RUN $CAVE");
    assert_contains(user_types(bob, "RUN CAVE"), "type RUN $CAVE");
    assert_contains(user_types(bob, "DIALECT rca\nB=6\n10 IN A\n20 PR A*7\n30 END\nRUN B"), "42");
    assert_contains(user_types(bob, "RUN B+1"), "49");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(it_cannot_touch_ones_files),
        TEST(a_file_that_was_open_is_closed_and_not_deleted),
        TEST(a_plain_run_has_the_right_of_programs_in_rca),
        TEST(copying_a_text_says_what_that_means),
        TEST(a_file_of_commands_is_confined_too),
        TEST(it_is_not_handed_an_open_file),
        TEST(it_stays_confined_until_it_is_saved),
        TEST(a_loaded_program_is_back_after_a_restart),
        TEST(each_dialect_reads_whoami),
        TEST(run_takes_a_name_in_every_dialect),
    };
    return RUN_TESTS(tests, argc, argv);
}
