/* The files of mbasic and basicplus among the system's: names, sharing, turns and the commands. */
#include "tests/support/operator.h"

static Client *start(TestServer **server, const char *dialect)
{
    *server = test_server_start(NULL);
    operator_does(*server, test_format("dialect default %s", dialect));
    operator_enrols(*server, "ann");
    operator_enrols(*server, "bob");
    return user_arrives(*server, "ann");
}

static void both_read_who_is_asking(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    assert_contains(
        user_types(ann, "OPEN \"I\",1,\"$WHOAMI\":INPUT #1,N$,Y,M:PRINT N$;Y>2000;M<13"),
        "ann-1 -1");
    assert_contains(user_types(ann, "DIALECT basicplus\nOPEN \"$WHOAMI\" AS FILE 1\n"
                                    "INPUT #1,N$,Y,M\nPRINT N$;Y>2000;M<13"),
                    "ann-1 -1");
}

static void texts_and_records_are_shown_and_exported(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    user_types(ann,
               "OPEN \"O\",1,\"b:notes.text\":WRITE #1,\"A\",1:OPEN \"R\",2,\"STOCK\",8\n"
               "FIELD 2,8 AS A$:LSET A$=\"BOLT\"+CHR$(27):PUT 2,2:CLOSE:LPRINT USING \"#.#\";2");
    assert_string_equal(operator_does(server, "file export ann NOTES.TEX -"), "\"A\",1\r\n");
    assert_contains(user_types(ann, "SHOW STOCK"), "\r\n\"BOLT\"\r\nCHR$(27)\r\n\"   \"\r\n");
    assert_contains(user_types(ann, "SHOW PRINTER"), "2.0\r\n");
    user_types(
        ann, "DIALECT basicplus\nOPEN \"NOTES.TEX\" AS FILE 1,MODE 2\nPRINT #1,\"MORE\"\nCLOSE 1");
    assert_contains(user_types(ann, "SHOW NOTES.TEX"), "\"A\",1\r\nMORE\r\n");
}

static void a_file_from_elsewhere_keeps_its_name_and_its_line_ends(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    const char *path = folder_write(server->folder, "longerthanmost.words", "ONE,2\nTWO\n");
    operator_does(server,
                  test_format("file import ann %s --kind text --name LONGERTHANMOST.WORDS", path));
    assert_contains(
        user_types(ann, "OPEN \"I\",1,\"longerthanmost.words\":INPUT #1,A$,B:LINE INPUT #1,C$\n"
                        "PRINT A$;B;C$;EOF(1)"),
        "ONE 2 TWO-1");
    assert_contains(
        user_types(ann, "DIALECT basicplus\nOPEN \"longerthanmost.words\" FOR INPUT AS FILE 1\n"
                        "INPUT #1,A$,B\nINPUT LINE #1,C$\nPRINT A$;B;LEN(C$)"),
        "ONE 2  5");
    assert_contains(user_types(ann, "RUN $GUESTBOOK\nq"), "COME AGAIN");
}

static void a_data_file_never_replaces_the_program_of_its_name(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    user_types(ann, "10 OPEN \"I\",1,\"PHONE\":INPUT #1,N:PRINT N*2\nSAVE \"PHONE\"");
    assert_contains(user_types(ann, "RUN"), "File not found in 10");
    user_types(ann, "OPEN \"O\",1,\"PHONE\":PRINT #1,21:CLOSE");
    assert_contains(user_types(ann, "NEW\nRUN \"PHONE\""), " 42");
    assert_contains(user_types(ann, "CLOSE:FILES"), "PHONE   .BAS PHONE   .");
    assert_contains(user_types(ann, "KILL \"PHONE\":KILL \"PHONE\""), "File not found");
    assert_contains(user_types(ann, "FILES \"$TO??.*\""), "TOUR    .BAS");
    assert_contains(user_types(ann, "KILL \"PHONE.BAS\":FILES"), "File not found");

    /* Nor does the program replace the data, if that was there first. */
    user_types(ann, "OPEN \"O\",1,\"PHONE\":PRINT #1,4:CLOSE:SAVE \"PHONE\"");
    assert_contains(user_types(ann, "NEW\nRUN \"PHONE\""), " 8");
}

static void rewriting_keeps_a_version_and_the_sharing(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    user_types(ann, "OPEN \"O\",1,\"N\":PRINT #1,\"OLDER\":CLOSE\nSHARE N READ\n"
                    "OPEN \"O\",1,\"N\":PRINT #1,\"NEW\":CLOSE");
    Client *bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "OPEN \"I\",1,\"ann/N\":INPUT #1,A$:CLOSE:PRINT A$;EOF(1)"),
                    "NEW");
    assert_contains(user_types(bob, "OPEN \"O\",1,\"ann/N\""), "Disk I/O error");
    assert_contains(user_types(bob, "KILL \"ann/N\""), "Disk I/O error");
    assert_contains(user_types(bob, "NAME \"ann/N\" AS \"MINE\""), "Disk I/O error");
    assert_contains(user_types(ann, "RECOVER N\nSHOW N"), "OLDER");
}

static void a_file_that_is_being_read_can_be_replaced(void **state)
{
    (void)state;
    static const char *const programs[][2] = {
        {"mbasic", "10 OPEN \"I\",1,\"N\":OPEN \"O\",2,\"N\"\n"},
        {"basicplus", "10 OPEN \"N\" FOR INPUT AS FILE 1:OPEN \"N\" FOR OUTPUT AS FILE 2\n"}};
    for (size_t i = 0; i < LENGTH_OF(programs); i++) {
        TestServer *server;
        Client *ann = start(&server, programs[i][0]);
        operator_does(server, test_format("file import ann %s",
                                          folder_write(server->folder, "N", "41,OLDER\r\n")));
        user_types(ann, test_format("SHARE N READ\n%s20 INPUT #1,N,A$:PRINT #2,N+1:CLOSE 1,2\nRUN",
                                    programs[i][1]));
        assert_contains(user_types(user_arrives(server, "bob"), "SHOW ann/N"), " 42");
        assert_lacks(user_types(ann, "/CATALOG\nVERSIONS"), "TEMP");
        assert_contains(user_types(ann, "RECOVER N\nSHOW N"), "41,OLDER");
    }
}

static void basicplus_leaves_other_catalogues_to_the_system(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "basicplus");
    assert_contains(user_types(ann, "10 PRINT 1\nSAVE HOMEWORK"), "stored as HOMEWO.");
    assert_lacks(user_types(ann, "COMPILE\nCOMPILE\nSHARE HOMEWO READ"), "replaced");
    assert_contains(user_types(ann, "CATALOG"), "HOMEWO.BAS");
    assert_contains(user_types(user_arrives(server, "bob"), "CATALOG ann"), "ann/HOMEWO");
    client_expect(user_calls(server, "ann"), "type /RESUME 1.");
}

static void lines_that_were_typed_after_extend_outlast_a_restart(void **state)
{
    (void)state;
    TestServer *server;
    user_types(start(&server, "basicplus"), "EXTEND\n10 LONG.NAME=6:PRINT LONG.NAME*7");
    test_server_restart(server);
    assert_contains(user_types(user_arrives(server, "ann"), "RUNNH"), " 42");
}

static void a_shared_file_is_rewritten_all_or_nothing(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    user_types(ann,
               "OPEN \"O\",1,\"N\":FOR I=1 TO 2000:PRINT #1,\"OLDER\":NEXT:CLOSE\nSHARE N WRITE");
    Client *bob = user_arrives(server, "bob");
    user_types(bob, "10 OPEN \"O\",1,\"ann/N\":PRINT #1,\"NEW\":STOP\nRUN");
    assert_int_equal(count_in(operator_does(server, "file export ann N -"), "OLDER"), 2000);
    user_types(bob, "10 OPEN \"O\",1,\"ann/N\":PRINT #1,\"NEW\":END\nRUN");
    assert_string_equal(operator_does(server, "file export ann N -"), "NEW\r\n");

    /* What lies between the blocks that were written is zeros, and not the old text. */
    user_types(ann,
               "OPEN \"O\",1,\"N\":FOR I=1 TO 2000:PRINT #1,\"OLDER\":NEXT:CLOSE\n"
               "DIALECT basicplus\nOPEN \"N\" FOR OUTPUT AS FILE 1\nPUT #1,RECORD 20\nCLOSE 1");
    assert_lacks(user_types(ann, "SHOW N"), "OLDER");
}

static void random_files_take_turns(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    const char *program = "10 FOR I=1 TO 50:OPEN \"R\",1,\"ann/COUNT\",2:FIELD 1,2 AS N$:GET 1,1\n"
                          "20 LSET N$=MKI$(CVI(N$)+1):PUT 1,1:CLOSE:NEXT\n";
    user_types(ann, test_format("OPEN \"R\",1,\"COUNT\":CLOSE\nSHARE COUNT WRITE\n%s", program));
    Process *other = process_start(WORDS(TSBASIC_BINARY, "run", "--data", server->data, "--user",
                                         "bob", "--dialect", "mbasic",
                                         folder_write(server->folder, "add.bas", program)),
                                   -1, -1, -1);
    assert_lacks(user_types(ann, "RUN"), " in ");
    assert_int_equal(process_wait(other), 0);
    assert_contains(user_types(ann, "OPEN \"R\",1,\"COUNT\",2:GET 1:PRINT CVI(N$)"), " 100");
}

static void somebody_elses_program_cannot_reach_your_files(void **state)
{
    (void)state;
    static const char *const attempts[] = {
        "OPEN \"I\",2,\"bob/MINE\"",
        "OPEN \"O\",2,\"bob/MINE\"",
        "OPEN \"R\",2,\"NEW\"",
        "KILL \"bob/MINE\"",
        "NAME \"bob/MINE\" AS \"bob/X\"",
        "FILES \"MINE\"",
        "LPRINT 1",
        "LINE INPUT #1,A$",
    };
    TestServer *server;
    Client *ann = start(&server, "mbasic");
    Client *bob = user_arrives(server, "bob");
    user_types(bob, "OPEN \"O\",1,\"MINE\":PRINT #1,1:PRINT #1,\"SECRET\":CLOSE");
    for (size_t i = 0; i < LENGTH_OF(attempts); i++) {
        user_types(ann, test_format("10 %s:PRINT \"REA\";\"CHED\"\nSAVE \"P\"\nSHARE P READ",
                                    attempts[i]));
        const char *shown =
            user_types(bob, "NEW\nOPEN \"I\",1,\"MINE\":INPUT #1,A\nRUN \"ann/P\",R");
        assert_contains(shown, " in 10");
        assert_lacks(shown, "REACHED");
    }
}

static void a_full_quota_is_each_dialects_own_error(void **state)
{
    (void)state;
    TestServer *server;
    start(&server, "mbasic");
    operator_does(server, "user set bob --quota 1K");
    Client *bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "OPEN \"R\",1,\"F\":PUT 1,99:CLOSE"), "Disk full");
    assert_contains(user_types(bob, "DIALECT basicplus\nOPEN \"G\" AS FILE 1,FILESIZE 9"),
                    "?No room for user on device");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(both_read_who_is_asking),
        TEST(texts_and_records_are_shown_and_exported),
        TEST(a_file_from_elsewhere_keeps_its_name_and_its_line_ends),
        TEST(a_data_file_never_replaces_the_program_of_its_name),
        TEST(rewriting_keeps_a_version_and_the_sharing),
        TEST(a_file_that_is_being_read_can_be_replaced),
        TEST(basicplus_leaves_other_catalogues_to_the_system),
        TEST(lines_that_were_typed_after_extend_outlast_a_restart),
        TEST(a_shared_file_is_rewritten_all_or_nothing),
        TEST(random_files_take_turns),
        TEST(somebody_elses_program_cannot_reach_your_files),
        TEST(a_full_quota_is_each_dialects_own_error),
    };
    return RUN_TESTS(tests, argc, argv);
}
