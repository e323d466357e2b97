/* FIND, CHANGE, TRACE and VARIABLES, at a terminal. */
#include <string.h>

#include "tests/support/talk.h"

#define ALL_DIALECTS "alpha16", "bazic", "m6800", "rca", "lll", "altair"

static void find_and_change_work_in_every_dialect(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    for (const char *const *name = WORDS(ALL_DIALECTS); *name != NULL; name++) {
        Client *client = talk_add_user(server, *name);
        talk(client, "10 PRINT \"CAT\"\n20 PRINT \"A/B\"\n30 PRINT \"CAT,CAT\"\n40 END");
        const char *before = talk(client, "LIST");
        const char *found = talk(client, "find print \"cat");
        assert_contains(found, "\"CAT\"\r\n");
        assert_contains(found, "\"CAT,CAT\"\r\n");
        assert_lacks(found, "A/B");
        assert_contains(talk(client, "FIND SCORE"), "No line has that text.");

        assert_contains(talk(client, "CHANGE /cat/DOG/"), "Changed 3 places, in 2 lines.");
        assert_contains(talk(client, "CHANGE !A/B!C!"), "Changed 1 place, in line 20.");
        assert_contains(talk(client, "RUN"), "DOG\r\nC\r\nDOG,DOG");
        assert_contains(talk(client, test_format("CHANGE /DOG/%s/", test_repeat("X", 130))),
                        "Nothing was changed. Line ");
        assert_contains(talk(client, "UNDO\nUNDO"), "2 lines are as they were.");
        assert_string_equal(talk(client, "LIST"), before);
    }
}

static void a_wrong_form_is_explained(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client_command(client, "10 PRINT A");
    for (const char *const *line = WORDS("CHANGE", "CHANGE A B", "CHANGE /A/", "CHANGE /A/B",
                                         "CHANGE //B/", "CHANGE /A/B/C/");
         *line != NULL; line++)
        assert_contains(client_command(client, *line), "Type CHANGE /old/new/");
    assert_contains(client_command(client, "FIND"), "Give the text");
    assert_contains(client_command(client, "TRACE"), "It is off now.");
    assert_contains(client_command(client, "VARIABLES"), "No variable");
    assert_contains(client_command(client, "HELP CHANGE"), "CHANGE /old/new/");
    assert_contains(client_command(client, "CHANGE /A/A+/"), "Line 10 is stored, but it will fail");
}

static void trace_and_variables_work_in_every_dialect(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    for (const char *const *name = WORDS(ALL_DIALECTS); *name != NULL; name++) {
        Client *client = talk_add_user(server, *name);
        talk(client,
             "10 REM\n20 LET A=0\n30 GOSUB 50\n40 STOP\n50 LET B=A-7\n60 RETURN\n70 END\nRUN");
        assert_contains(talk(client, "TRACE ON\nRUN"), strcmp(*name, "m6800") == 0
                                                           ? "[ 0030 ]\r\n[ 0050 ]"
                                                           : "[10][20][30][50][60][40]\r\n");
        assert_contains(talk(client, "VARIABLES"), "A = 0\r\nB = -7\r\n");
        assert_lacks(talk(client, "TRACE OFF\nRUN"), "[");
        for (const char *const *line = WORDS("TRON", "TROFF", "80 TRON"); *line != NULL; line++)
            assert_contains(talk(client, *line), "Type TRACE ON");
    }
}

static void a_stopped_run_goes_on(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    for (const char *const *name = WORDS("bazic", "m6800", "altair"); *name != NULL; name++) {
        Client *client = talk_add_user(server, *name);
        talk(client, "10 FOR I=41 TO 41\n20 GOSUB 60\n30 NEXT I\n40 PRINT \"DONE\"\n50 END\n"
                     "60 STOP\n70 REM\n80 RETURN\nRUN");
        assert_contains(talk(client, "FIND I\nTRACE ON\nVARIABLES"), "I = 41");
        const char *rest = talk(client, "CONT");
        assert_contains(rest, "80");
        assert_contains(rest, "DONE");
    }
}

static void values_are_shown_as_constants(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *altair = talk_add_user(server, "altair");
    assert_contains(talk(altair, "10 GONE=1\n10 Z=1\nRUN\n10 DIM M(1,2):M(1,0)=.1:W$(3)=\"HI\"\n"
                                 "20 A=1/3:B=-1E10:C$=CHR$(27)+CHR$(0):D=1/0\nRUN\nVARIABLES"),
                    "OK\r\nA = .333333\r\nB = -1E+10\r\nC$ = \"^[^@\"\r\nD = 0\r\n"
                    "M(0,0) to M(1,2) are 0 unless shown.\r\nM(1,0) = .1\r\n"
                    "W$(0) to W$(10) are empty unless shown.\r\nW$(3) = \"HI\"\r\nOK");

    const char *shown = talk(talk_add_user(server, "bazic14"), "DIM A$(1000)\nA=2/3\nVARIABLES");
    assert_contains(shown, "\" and 745 more");
    assert_contains(shown, "A = .66666666666667");
    assert_contains(talk(talk_add_user(server, "m6800"), "10 A(2)=5\nRUN\nVARIABLES"),
                    "A(1) to A(10) are 0 unless shown.\r\nA(2) = 5");
}

static void the_trace_stays_out_of_files(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *client = talk_add_user(server, "rca");
    assert_contains(talk(client, "10 DOUT NOTES\n20 PRINT 7\n30 CLOSE\n40 END\nTRACE ON\nRUN"),
                    "[10][20][30][40]");
    assert_lacks(talk(client, "SHOW NOTES"), "[");
}

static void control_c_stops_a_long_list(void **state)
{
    (void)state;
    Client *client = client_guest(test_server_start(NULL));
    client->prompt = "OK\r\n";
    client_command(client, "DIALECT altair");
    client_command(client, "10 DIM A(899,899):FOR I=0 TO 899:FOR J=0 TO 899:A(I,J)=1:NEXT J,I\r"
                           "20 STOP:PRINT \"ON\";\"WARD\"\rRUN");
    client_type(client, "VARIABLES");
    client_expect(client, "A(0,9) = 1");
    client_send(client, "\x03");
    assert_lacks(client_expect(client, "OK\r\n"), "A(899,899) = 1");
    assert_contains(client_command(client, "CONT"), "ONWARD");
}

static void warnings_about_names_are_advice(void **state)
{
    (void)state;
    Client *client = talk_add_user(test_server_start(NULL), "altair");
    assert_contains(talk(client, "10 BEST=SCORE"), "SCORE contains OR");
    assert_contains(talk(client, "20 X=1\n30 X=2\nCHANGE /X/BEAT/"), "BEAT and BEST in line 10");
    assert_lacks(talk(client, "RUN"), "name");
    assert_lacks(talk(client, "SET EXPLAIN OFF\n40 Y=SCORE\n50 BET=1\nSET EXPLAIN ON\n60 REM"),
                 "name");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(find_and_change_work_in_every_dialect),
        TEST(a_wrong_form_is_explained),
        TEST(trace_and_variables_work_in_every_dialect),
        TEST(a_stopped_run_goes_on),
        TEST(values_are_shown_as_constants),
        TEST(the_trace_stays_out_of_files),
        TEST(control_c_stops_a_long_list),
        TEST(warnings_about_names_are_advice),
    };
    return RUN_TESTS(tests, argc, argv);
}
