/* Files that were replaced or deleted, and getting them back. */
#include <sqlite3.h>
#include <string.h>

#include "tests/support/operator.h"

#define WARNING "RECOVER HW1 brings it back"

static Client *start(TestServer **server, const char *dialect_and_options)
{
    *server = test_server_start(NULL);
    operator_enrols(*server, test_format("ann --dialect %s", dialect_and_options));
    return user_arrives(*server, "ann");
}

static void save_says_when_it_replaces_other_work(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "alpha16 --librarian");
    assert_lacks(user_types(ann, "10 REM A WEEK\nSAVE HW1\n20 END\nSAVE\nLOAD HW1\nSAVE HW1"),
                 "RECOVER");
    assert_contains(user_types(ann, "NEW\n10 REM A MINUTE\nSAVE HW1"), WARNING);
    assert_contains(user_types(ann, "RECOVER HW1\nSHOW HW1"), "A WEEK");
    assert_contains(user_types(ann, "RECOVER HW1\nSHOW HW1"), "A MINUTE");

    Client *second = user_arrives(server, "ann");
    assert_lacks(user_types(second, "LOAD HW1\n20 END\nSAVE"), "RECOVER");
    assert_contains(user_types(ann, "SAVE"), WARNING);
    operator_does(
        server, test_format("file import ann %s", folder_write(server->folder, "HW1", "1 END\n")));
    assert_contains(user_types(ann, "SAVE"), WARNING);
    assert_contains(user_types(ann, "SAVE $MAZE"), "RECOVER $MAZE brings");
    assert_contains(user_types(ann, "RECOVER $MAZE\nSHOW $MAZE"), "REM MAZE");

    assert_contains(user_types(ann, "DIALECT m6800\n10 END\nSAVE HW1"), WARNING);
    assert_contains(user_types(ann, "DIALECT bazic\n10 END\nSAVE HW1"), WARNING);
    assert_contains(user_types(ann, "DIALECT altair\n10 END\nCSAVE \"HW1\""), WARNING);
    assert_contains(
        user_types(ann, "DIALECT rca\nDOUT T:PR 6*7:CLOSE\nDOUT T:PR 1:CLOSE\nRECOVER T\nSHOW T"),
        "42");
}

static void ten_are_kept_and_any_can_be_chosen(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "alpha16");
    for (int i = 1; i <= 13; i++)
        user_types(ann, test_format("10 REM DRAFT %d.\nSAVE HW1", i));
    assert_contains(user_types(ann, "UNSAVE HW1\nVERSIONS"), "10 versions.");
    assert_contains(user_types(ann, "RECOVER HW1 3"), "no such version");
    assert_contains(user_types(ann, "RECOVER HW1 4\nSHOW HW1"), "DRAFT 4.");
    operator_does(server, "file recover ann hw1 7");
    assert_contains(operator_does(server, "file export ann HW1"), "DRAFT 7.");
    assert_int_equal(count_in(operator_does(server, "--json file versions ann"), "\"number\""), 9);
    assert_contains(operator_fails(server, 1, "file recover ann NONE"), "no such version");
    operator_does(server, "check");
}

static void they_give_way_oldest_first(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "bazic --quota 2K");
    user_types(ann, "CREATE \"A\",2\nCREATE \"B\",2\nCREATE \"C\",2\nUNSAVE A\nUNSAVE B\nUNSAVE C");
    assert_lacks(user_types(ann, "CREATE \"D\",4"), "ERROR");
    const char *shown = user_types(ann, "VERSIONS");
    assert_lacks(shown, "\nA ");
    assert_contains(shown, "2 versions");
    assert_contains(user_types(ann, "CREATE \"E\",5\nVERSIONS"), "2 versions");
    assert_contains(user_types(ann, "CREATE \"E\",4\nVERSIONS"), "no earlier versions");
    operator_does(server, "check");
}

static void they_go_after_thirty_days(void **state)
{
    (void)state;
    TestServer *server;
    user_types(start(&server, "alpha16"), "10 END\nSAVE OLD\nSAVE NEW\nUNSAVE OLD\nUNSAVE NEW");
    test_server_stop(server);
    sqlite3 *database;
    assert_int_equal(sqlite3_open(test_format("%s/tsbasic.db", server->data), &database),
                     SQLITE_OK);
    assert_int_equal(
        sqlite3_exec(database,
                     "UPDATE versions SET kept = kept - 86400 * iif(name = 'OLD', 31, 29)", NULL,
                     NULL, NULL),
        SQLITE_OK);
    sqlite3_close(database);
    test_server_launch(server);
    Client *ann = user_arrives(server, "ann");
    assert_contains(user_types(ann, "RECOVER OLD"), "no earlier version");
    assert_contains(user_types(ann, "RECOVER NEW"), "Recovered");
}

static void a_guests_go_with_the_visit_or_to_the_account(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--set", "visitors.registration=yes"));
    Client *leaver = client_guest(server);
    Client *stayer = client_guest(server);
    user_types(leaver, "10 END\nSAVE X\nUNSAVE X");
    user_leaves(leaver);
    assert_contains(user_types(stayer, "10 END\nSAVE X\nUNSAVE X\nREGISTER ada\nopen sesame\n"
                                       "open sesame\nRECOVER X"),
                    "Recovered");
    operator_does(server, "check");
}

static void show_prints_a_data_files_items(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "bazic14");
    user_types(ann, "DIM L$(5000)\nCREATE \"D\",30\nOPEN #1,\"D\"\n"
                    "WRITE #1,-1.2345678901234,\"A\"+CHR$(27),\"\",0,L$,1E20\n"
                    "WRITE #1%7000,&4,5\nCLOSE #1");
    const char *shown = user_types(ann, "DIALECT lll\nSHOW D");
    assert_contains(shown, "-1.2345678901234\r\n\"A?\"\r\n\"\"\r\n0\r\n\"  ");
    assert_contains(shown, " \"\r\n1E+20\r\nAfter an end mark, at byte 7000:\r\n&4\r\n5\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(save_says_when_it_replaces_other_work),
        TEST(ten_are_kept_and_any_can_be_chosen),
        TEST(they_give_way_oldest_first),
        TEST(they_go_after_thirty_days),
        TEST(a_guests_go_with_the_visit_or_to_the_account),
        TEST(show_prints_a_data_files_items),
    };
    return RUN_TESTS(tests, argc, argv);
}
