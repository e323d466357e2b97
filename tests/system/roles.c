/* What teachers and operators may do from a session: every command against every role and reach. */
#include <fnmatch.h>
#include <string.h>

#include "server/admin/admin.h"
#include "tests/support/operator.h"
#include "tests/support/web_client.h"

/* Pam is in Tess's group, as are another teacher, an operator and a librarian. Otto is not. */
static TestServer *start(const char *const *arguments)
{
    TestServer *server = test_server_start(arguments);
    const char *path = folder_write(server->folder, "HW1", "10 PRINT \"HOME\";\"WORK\"\n20 END\n");
    for (const char *const *user =
             WORDS("tess --teacher 7b", "pam --group 7b", "tom --group 7b --teacher 8c",
                   "olga --group 7b --operator", "lib --group 7b --librarian", "otto --group 8c");
         *user != NULL; user++)
        operator_enrols(server, *user);
    for (const char *const *owner = WORDS("pam", "tom", "olga", "lib", "otto", "*7b", "*8c", "$");
         *owner != NULL; owner++)
        operator_does(server, test_format("file import %s %s", *owner, path));
    return server;
}

/* How many lines about commands that Tess or Olga gave have that ending. */
static size_t commands_logged(const TestServer *server, const char *ending)
{
    const char *pattern = test_format("@(teacher tess|operator olga): *%s", ending);
    size_t count = 0;
    char *rest = test_format("%s", test_server_log(server));
    for (const char *line; (line = strsep(&rest, "\n")) != NULL;)
        count += fnmatch(pattern, line, FNM_EXTMATCH) == 0;
    return count;
}

static bool works(const TestServer *server, Client *client, const char *command)
{
    const size_t given = commands_logged(server, "");
    const size_t done = commands_logged(server, ": done");
    assert_lacks(user_types(client, test_format("ADMIN %s", command)), "Usage");
    WAIT_UNTIL(commands_logged(server, "") > given);
    return commands_logged(server, ": done") > done;
}

/* Each command, with the least role that can give it here: t, o, or c for the console alone. */
static const struct {
    const char *line;
    char role;
} commands[] = {
    {"user add new --group 7b", 't'},
    {"user list", 't'},
    {"user show pam", 't'},
    {"user set pam --dialects lll,rca", 't'},
    {"user passwd pam", 't'},
    {"user lock *7b", 't'},
    {"user unlock pam", 't'},
    {"user remove new", 't'},
    {"group list", 't'},
    {"group quiet off 7b", 't'},
    {"file list pam", 't'},
    {"file export pam HW1", 't'},
    {"file share pam HW1 off", 't'},
    {"file remove *7b HW1", 't'},
    {"file versions *7b", 't'},
    {"file recover *7b HW1", 't'},
    {"dialect list", 't'},
    {"who", 't'},
    {"file clear $ RULERS", 'o'},
    {"mail", 'o'},
    {"dialect disable rca", 'o'},
    {"dialect enable rca", 'o'},
    {"dialect default lll", 'o'},
    {"line list", 'o'},
    {"ban add 192.0.2.1", 'o'},
    {"ban list", 'o'},
    {"ban remove 192.0.2.1", 'o'},
    {"broadcast hello", 'o'},
    {"stats", 'o'},
    {"check", 'o'},
    {"tell tess hello", 'o'},
    {"user set pam --quota 1G", 'o'},
    {"user set pam --work-area 9M", 'o'},
    {"user set pam --terminals 9", 'o'},
    {"user set pam --cpu-limit 0", 'o'},
    {"user set otto --group 7b", 'o'},
    {"user set pam --group none", 'o'},
    {"user set otto --librarian", 'o'},
    {"user add big --group 7b --quota 1G", 'o'},
    {"user add boss --group 7b --librarian", 'o'},
    {"user add far --group 8c", 'o'},
    {"group remove 8c", 'o'},
    {"user set pam --teacher 7b", 'c'},
    {"user set pam --operator", 'c'},
    {"user set olga --no-operator", 'c'},
    {"user add root --operator", 'c'},
    {"user add --csv /etc/passwd", 'c'},
    {"file import pam /etc/passwd", 'c'},
    {"file export pam HW1 out", 'c'},
    {"group export 7b out", 'c'},
    {"backup out", 'c'},
    {"reload", 'c'},
    {"shutdown", 'c'},
};

static void each_role_has_its_commands(void **state)
{
    (void)state;
    TestServer *server = start(WORDS("--set", "users.cpu_limit=60"));
    operator_does(server, "user set olga --group none");
    Client *tess = user_arrives(server, "tess");
    Client *olga = user_arrives(server, "olga");
    for (size_t i = 0; i < LENGTH_OF(commands); i++) {
        const bool for_teacher = works(server, tess, commands[i].line);
        if (for_teacher != (commands[i].role == 't') ||
            (!for_teacher && works(server, olga, commands[i].line) != (commands[i].role == 'o')))
            test_fail("'%s' is wrong:\n%s", commands[i].line, test_server_log(server));
    }
    test_server_expect_log(server, "teacher tess: user passwd pam: done");
    test_server_expect_log(server, "operator olga: stats: done");

    /* A command that is added must be given its row, here or in the next test. */
    for (const AdminCommand *command = admin_commands; command->name != NULL; command++) {
        bool is_tried = strcmp(command->name, "kill") == 0 || (command->flags & NAMES_LINE) != 0;
        for (size_t i = 0; i < LENGTH_OF(commands); i++)
            is_tried |= strncmp(commands[i].line, command->name, strlen(command->name)) == 0;
        if (!is_tried)
            test_fail("'%s' has no row", command->name);
    }
}

static void a_teacher_reaches_only_pupils(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    Client *tess = user_arrives(server, "tess");
    const char *const *beyond = WORDS("tom", "olga", "lib", "otto");
    for (const char *const *name = beyond; *name != NULL; name++) {
        user_arrives(server, *name);
        for (const char *const *form = WORDS("user show", "user passwd", "user lock", "user remove",
                                             "user set --dialect rca", "file list", "kill");
             *form != NULL; form++)
            assert_false(works(server, tess, test_format("%s %s", *form, *name)));
        assert_false(works(server, tess, test_format("tell %s hi", *name)));
        assert_lacks(user_types(tess, test_format("SHOW %s/HW1", *name)), "HOME");
    }
    const char *listed = user_types(tess, "ADMIN user list\nADMIN who");
    for (const char *const *name = beyond; *name != NULL; name++)
        assert_lacks(listed, *name);
    test_server_expect_log(server, "teacher tess: who: done");
    client_guest(server);
    for (const char *const *line =
             WORDS("kill 1", "kill 2", "kill 6", "kill guest", "kill *8c", "file list *8c",
                   "file remove $ HW1", "group quiet on 8c", "user list --group 8c");
         *line != NULL; line++)
        assert_false(works(server, tess, *line));
    assert_true(works(server, tess, "group remove 7b"));
    assert_int_equal(count_in(operator_does(server, "user list --group 7b"), "7b"), 3);
}

static void a_teacher_reads_pupils_files_and_writes_in_their_library(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    Client *tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "CATALOG pam"), "pam/HW1");
    assert_contains(user_types(tess, "RUN pam/HW1"), "HOMEWORK");
    test_server_expect_log(server, "teacher tess: read pam/HW1");
    assert_contains(user_types(tess, "UNSAVE pam/HW1"), "Only its owner");
    assert_contains(user_types(tess, "SAVE *NOTES\nCATALOG *7b"), "*7b/NOTES");
    assert_contains(user_types(user_arrives(server, "pam"), "CATALOG *"), "*NOTES");
    assert_contains(user_types(tess, "SAVE $NOTES"), "read-only");
    assert_lacks(user_types(tess, "SHOW *8c/HW1"), "HOME");
    assert_contains(user_types(user_arrives(server, "tom"), "1 END\nSAVE *8c/X\nSAVE *X"),
                    "Saved *8C/X.\r\n*SAVE *X\r\nA library is read-only");

    /* No program has those rights, though it is her own. */
    const char *shown = user_types(tess, "DIALECT bazic\n10 PRINT FILE(\"pam/HW1\")\n"
                                         "20 DESTROY \"*NOTES\"\nRUN\nOPEN #1%2,\"pam/HW1\"");
    assert_contains(shown, " -1\r\n");
    assert_int_equal(count_in(shown, " ERROR"), 2);
}

static void a_role_ends_at_once_and_others_see_none(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    Client *tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "HELP"), "ADMIN");
    assert_lacks(user_types(tess, "ADMIN"), "broadcast");
    assert_contains(user_types(tess, "ADMIN USER PASSWD PAM --PASSWORD-STDIN\n" USUAL_PASSWORD),
                    "Changed pam");
    operator_does(server, "user set tess --teacher none");
    assert_lacks(user_types(tess, "HELP"), "ADMIN");
    assert_lacks(user_types(tess, "ADMIN user list\nSHOW pam/HW1"), "HOME");
    client_type(tess, "/ADMIN who");
    client_expect(tess, "That is not a system command.");
}

static Client *by_proxy(TestServer *server, const char *scheme)
{
    Client *client = web_upgrade(
        web_connect(server), "/terminal",
        test_format("Host: 127.0.0.1\r\nX-Forwarded-For: 192.0.2.7\r\nX-Forwarded-Proto: %s\r\n",
                    scheme));
    client_log_in(client, "tess", USUAL_PASSWORD);
    return client;
}

static void roles_need_a_line_that_is_not_overheard(void **state)
{
    (void)state;
    TestServer *server = start(WORDS("--web", "127.0.0.1:0", "--set", "browser.proxy=127.0.0.1"));
    Client *plain = by_proxy(server, "http");
    assert_int_equal(
        count_in(user_types(plain, "ADMIN who\nTELL * hi\nSHOW pam/HW1"), "works only over"), 2);
    assert_lacks(plain->text.bytes, "HOME");
    assert_contains(user_types(by_proxy(server, "https"), "SHOW pam/HW1"), "HOME");

    /* A session takes on the line that it is resumed from. */
    assert_contains(user_types(plain, "RESUME\nADMIN who"), "works only over");
    server->arguments = WORDS("--web", "127.0.0.1:0", "--set", "browser.proxy=127.0.0.1", "--set",
                              "users.roles_in_the_clear=yes");
    test_server_restart(server);
    assert_contains(user_types(by_proxy(server, "http"), "SHOW pam/HW1"), "HOME");
}

static void a_teachers_programs_read_the_class_library(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    operator_enrols(server, "tina --teacher 7b,8c --dialect bazic");
    const char *path = folder_write(server->folder, "peek.bas",
                                    "10 OPEN #1,\"*WORDS\"\\READ #1,A\\PRINT A+1\\WRITE #1,0\n");
    for (const char *const *owner = WORDS("*7b", "pam", "otto"); *owner != NULL; owner++)
        operator_does(server, test_format("file import %s %s --dialect bazic", *owner, path));
    Client *tina = user_arrives(server, "tina");
    user_types(tina, "CREATE \"W\",1\nOPEN #1,\"W\"\\WRITE #1,41\\CLOSE #1\nCOPY W *WORDS");
    for (const char *const *name = WORDS("*PEEK", "pam/PEEK"); *name != NULL; name++) {
        const char *shown = user_types(tina, test_format("RUN %s", *name));
        assert_contains(shown, " 42");
        assert_contains(shown, "read-only");
    }
    assert_lacks(user_types(tina, "RUN otto/PEEK"), " 42");
}

static void a_teacher_cannot_add_a_user_who_sounds_like_staff(void **state)
{
    (void)state;
    Client *tess = user_arrives(start(NULL), "tess");
    assert_contains(user_types(tess, "ADMIN user add Operator --no-password"), "is reserved");
    assert_lacks(user_types(tess, "TELL *8c hello"), "Sent");
}

static void quiet_stops_messages_and_sharing(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    operator_enrols(server, "pat --group 7b");
    operator_does(server, "file share pam HW1 read");
    operator_does(server, "file share otto HW1 read");
    user_types(user_arrives(server, "tess"), "QUIET ON");
    test_server_restart(server);
    Client *tess = user_arrives(server, "tess");
    Client *pam = user_arrives(server, "pam");
    Client *pat = user_arrives(server, "pat");
    Client *otto = user_arrives(server, "otto");
    assert_int_equal(
        count_in(user_types(pam, "TELL pat 42\nMAIL pat 42\nMAIL\nSHARE HW1 WRITE"), "to be quiet"),
        4);
    assert_lacks(user_types(pat, "SHOW pam/HW1\nSHOW otto/HW1"), "HOME");
    assert_contains(user_types(pat, "SHOW *HW1\nIGNORE tess\nTELL tess help"), "HOME");
    assert_contains(user_types(otto, "TELL pam 42"), "not accepting");
    assert_lacks(user_types(otto, "SHOW pam/HW1"), "HOME");
    client_expect(tess, "help");
    assert_contains(user_types(tess, "TELL * time is up\nQUIET OFF"), "Sent to 2 terminals");
    client_expect(pat, "Message from tess to the class: time is up");
    assert_contains(user_types(pat, "SHOW pam/HW1\nTELL * hi"), "HOME");
}

static void a_class_list_gives_real_names_and_no_role(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    const char *path = folder_write(server->folder, "list.csv", "name,teacher\nAda Byron,Morgan\n");
    operator_does(server, test_format("user add --csv %s", path));
    const char *json = operator_does(server, "--json user list");
    assert_contains(json, "\"Ada Byron\"");
    assert_lacks(json, "Morgan");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_role_has_its_commands),
        TEST(a_teacher_reaches_only_pupils),
        TEST(a_teacher_reads_pupils_files_and_writes_in_their_library),
        TEST(a_role_ends_at_once_and_others_see_none),
        TEST(roles_need_a_line_that_is_not_overheard),
        TEST(a_teachers_programs_read_the_class_library),
        TEST(a_teacher_cannot_add_a_user_who_sounds_like_staff),
        TEST(quiet_stops_messages_and_sharing),
        TEST(a_class_list_gives_real_names_and_no_role),
    };
    return RUN_TESTS(tests, argc, argv);
}
