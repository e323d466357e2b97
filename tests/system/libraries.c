/* The public and group libraries, from each dialect's own commands; and the privacy of files. */
#include "tests/support/operator.h"

#define READ_ONLY "A library is read-only"

static TestServer *with_school(void)
{
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "teacher --group 7b --librarian");
    operator_enrols(server, "ann --group 7B");
    operator_enrols(server, "bob --group 8c --librarian");
    operator_enrols(server, "cy");
    return server;
}

/* The ways to write a file and to read it back. Each @ stands for its name. */
typedef struct {
    const char *dialect, *write, *read, *proof;
} Way;

static const Way ways[] = {
    {"alpha16", "10 PRINT 6*7\nMOUNT @\nPUNCH", "MOUNT @\nTAPE\nRUN", " 42"},
    {"alpha16", "10 PRINT 6*7\nSAVE @", "LOAD @\nRUN", " 42"},
    {"lll", "10 PRINT 6*7\n20 END\nMOUNT @\nPLST", "MOUNT @\nPTAPE\nRUN", "4.2000E 01"},
    {"bazic", "10 PRINT 6*7\nNSAVE @", "LOAD @\nRUN", " 42"},
    {"bazic", "10 PRINT 6*7\nNSAVE @\nSAVE @", "CHAIN \"@\"", " 42"},
    {"bazic", "CREATE \"@\",1\nOPEN #1,\"@\"\nWRITE #1,6*7\nCLOSE #1",
     "OPEN #1,\"@\"\nREAD #1,X\nPRINT X\nCLOSE #1", " 42"},
    {"m6800", "10 PRINT 6*7\nSAVE @", "LOAD @\nRUN", "42"},
    {"m6800", "10 PRINT 6*7\nSAVE @", "APPEND @\nRUN", "42"},
    {"m6800", "10 OPEN #3,@,O\n20 PRINT #3,6*7\n30 CLOSE #3\nRUN",
     "10 OPEN #3,@,I\n20 INPUT #3,X\n30 PRINT X*100\nRUN", "4200"},
    {"rca", "10 PRINT 6*700\nWFLN\n@\nDOUT\nLIST\nCLOSE\nTOUT", "RFLN\n@\nDIN\nRUN", "4200"},
};

/* Types the lines in a workspace of their own. */
static const char *attempt(const TestServer *server, const char *user, const Way *way,
                           const char *lines, const char *name)
{
    const char *script = test_format("/DIALECT %s\n", way->dialect);
    for (; *lines != '\0'; lines++)
        script =
            *lines == '@' ? test_format("%s%s", script, name) : test_format("%s%c", script, *lines);
    Client *client = user_arrives(server, user);
    const char *shown = user_types(client, script);
    client_send(client, "/BYE\rY\r");
    client_expect(client, "Goodbye.");
    return shown;
}

static void a_librarian_writes_and_the_rest_read_in_every_dialect(void **state)
{
    (void)state;
    const TestServer *server = with_school();
    for (size_t i = 0; i < 2 * LENGTH_OF(ways); i++) {
        const Way *way = &ways[i / 2];
        const char *name = test_format("%cF%zu", "$*"[i % 2], i);
        assert_contains(attempt(server, "ann", way, way->write, name), READ_ONLY);
        assert_lacks(attempt(server, "teacher", way, way->write, name), READ_ONLY);
        assert_contains(attempt(server, "ann", way, way->read, name), way->proof);
        if (name[0] == '$')
            assert_contains(attempt(server, "GUEST", way, way->read, name), way->proof);
        else
            assert_contains(attempt(server, "bob", way, "/SHOW @", name), "no file called");
    }
}

static void no_command_lets_a_reader_change_a_library(void **state)
{
    (void)state;
    static const Way attempts[] = {
        {"alpha16", "UNSAVE @P"},
        {"alpha16", "RENAME @P @Q"},
        {"alpha16", "COPY @P @Q"},
        {"alpha16", "10 END\nSAVE @P"},
        {"alpha16", "10 END\nMOUNT @P\nPUNCH"},
        {"lll", "10 END\nMOUNT @P\nPLST"},
        {"bazic", "10 END\nSAVE @P"},
        {"bazic", "DESTROY \"@D\""},
        {"bazic", "OPEN #1,\"@D\"\nWRITE #1,5\nCLOSE #1"},
        {"bazic", "MOUNT @T\n10 PRINT #2,5\nRUN"},
        {"m6800", "10 END\nSAVE @P"},
        {"m6800", "10 OPEN #3,@T,U\n20 PRINT #3,5\n30 CLOSE #3\nRUN"},
        {"rca", "WFLN\n@T\nDOUT\nPRINT 5\nCLOSE\nTOUT"},
    };
    static const char *const files[][2] = {{"P", "program"}, {"D", "data"}, {"T", "text"}};
    const TestServer *server = with_school();
    const char *path = folder_write(server->folder, "file", "10 PRINT 6*7\n");
    for (const char *const *owner = WORDS("$", "*7b"); *owner != NULL; owner++) {
        for (size_t i = 0; i < LENGTH_OF(files); i++)
            operator_does(server, test_format("file import %s %s --name %s --kind %s", *owner, path,
                                              files[i][0], files[i][1]));
        const char *before = operator_does(server, test_format("file list %s", *owner));
        for (size_t i = 0; i < LENGTH_OF(attempts); i++)
            assert_contains(
                attempt(server, "ann", &attempts[i], attempts[i].write, test_format("%c", **owner)),
                READ_ONLY);
        /* In a file of one's own, this would delete it. */
        attempt(server, "ann", &(Way){"m6800"}, "10 OPEN #3,@T,U\n20 CLOSE #3\nRUN",
                test_format("%c", **owner));
        assert_string_equal(operator_does(server, test_format("file list %s", *owner)), before);
        for (size_t i = 0; i < LENGTH_OF(files); i++)
            assert_string_equal(
                operator_does(server, test_format("file export %s %s", *owner, files[i][0])),
                "10 PRINT 6*7\n");
    }
}

static void a_change_of_group_or_of_librarian_takes_effect_at_once(void **state)
{
    (void)state;
    const TestServer *server = with_school();
    user_types(user_arrives(server, "teacher"), "10 END\nSAVE *HOMEWORK");
    Client *cy = user_arrives(server, "cy");
    assert_contains(user_types(cy, "CATALOG *"), "You are in no group");
    operator_does(server, "user set cy --group 7b");
    assert_contains(user_types(cy, "CATALOG *"), "*HOMEWORK");
    assert_contains(user_types(cy, "COPY *HOMEWORK MINE\nCOPY MINE *ANSWER"), READ_ONLY);
    operator_does(server, "user set cy --librarian");
    assert_contains(user_types(cy, "RENAME MINE *ANSWER"), "Use COPY");
    assert_contains(user_types(cy, "COPY MINE *A\nRENAME *A *B\nUNSAVE *HOMEWORK\nCATALOG *"),
                    "\r\n*B         alpha16         7\r\n1 file.");
    assert_contains(user_types(user_arrives(server, "bob"), "CATALOG *"), "0 files");
}

static void a_library_has_a_quota_of_its_own(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "users.library_disk_quota=10"));
    operator_enrols(server, "teacher --group 7b --librarian --quota 0");
    Client *teacher = user_arrives(server, "teacher");
    assert_contains(user_types(teacher, "10 END\nSAVE *A"), "Saved *A.");
    assert_contains(user_types(teacher, "SAVE *B"), "over the disk quota of 10 bytes");
}

static void nobody_can_read_or_name_another_users_files(void **state)
{
    (void)state;
    const TestServer *server = with_school();
    user_types(user_arrives(server, "ann"), "10 REM CONFIDENTIAL\nSAVE DIARY");
    for (const char *const *user = WORDS("teacher", "GUEST"); *user != NULL; user++) {
        Client *other = user_arrives(server, *user);
        assert_lacks(user_types(other, "CATALOG\nCATALOG *\nCATALOG $\nCATALOG ann\nWHO\n"
                                       "DIALECT bazic\nCAT\nCAT ANN\nCAT *ANN"),
                     "DIARY");
        for (const char *const *name = WORDS("DIARY", "ann/DIARY", "../ann/DIARY", "ann:DIARY",
                                             "ann.DIARY", "*DIARY", "$DIARY", "*ann/DIARY", "%");
             *name != NULL; name++) {
            for (const char *const *command = WORDS("/SHOW", "/LOAD", "LOAD", "APPEND", "/UNSAVE");
                 *command != NULL; command++)
                assert_lacks(user_types(other, test_format("%s %s\nLIST", *command, *name)),
                             "CONFIDENTIAL");
        }
        assert_contains(user_types(other, "10 END\n/SAVE DIARY"), "Saved DIARY.");
    }
    assert_string_equal(operator_does(server, "file export ann DIARY"), "10 REM CONFIDENTIAL\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_librarian_writes_and_the_rest_read_in_every_dialect),
        TEST(no_command_lets_a_reader_change_a_library),
        TEST(a_change_of_group_or_of_librarian_takes_effect_at_once),
        TEST(a_library_has_a_quota_of_its_own),
        TEST(nobody_can_read_or_name_another_users_files),
    };
    return RUN_TESTS(tests, argc, argv);
}
