/* Backing up while users work, restoring or reading the copy, and checking a database. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <sqlite3.h>

#include "tests/support/operator.h"

/* As the operator's guide has it: the copy becomes the only file in a new data folder. */
static TestServer *restore(const char *backup)
{
    TestServer *server = test_server_new(NULL);
    assert_int_equal(mkdir(server->data, 0700), 0);
    assert_status(
        run_command(NULL, 0, WORDS("cp", backup, test_format("%s/tsbasic.db", server->data))), 0);
    assert_string_equal(operator_does(server, "check"), "The database is ok.\n");
    test_server_launch(server);
    return server;
}

enum {
    LINES = 200
};

/* It is several pages long, so a copy that was not consistent could mix two versions. */
static const char *version(const char *letter)
{
    const char *text = "";
    for (int line = 1; line <= LINES; line++)
        text = test_format("%s%d REM %s\n", text, line, test_repeat(letter, 50));
    return text;
}

static void a_backup_made_while_users_work_restores_whole(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const char *versions[] = {version("A"), version("B")};
    operator_enrols(server, "ann --group 7b --quota 1M");
    operator_enrols(server, "bob --dialect bazic");
    operator_does(server, "dialect disable lll");
    for (size_t i = 0; i < LENGTH_OF(versions); i++)
        operator_does(server, test_format("file import ann %s --name V%zu",
                                          folder_write(server->folder, "v", versions[i]), i));
    Client *ann = user_arrives(server, "ann");
    Client *bob = user_arrives(server, "bob");
    user_types(ann, "COPY V0 WORK");
    user_types(bob,
               "CREATE \"D\",40\n10 OPEN #1,\"D\"\n20 WRITE #1,1,2,3\n30 CLOSE #1\n40 GOTO 10");
    client_type(bob, "RUN");

    for (int round = 0; round < 3; round++) {
        const char *path = test_format("%s/backup%d", server->folder, round);
        client_send(ann, test_repeat("LOAD V1\rSAVE WORK\rLOAD V0\rSAVE WORK\r", 15));
        assert_contains(operator_does(server, test_format("backup %s", path)), "Backed up");
        assert_int_equal(count_in(user_types(ann, ""), "Saved WORK."), 30);

        const TestServer *restored = restore(path);
        const char *work = operator_does(restored, "file export ann WORK");
        assert_true(strcmp(work, versions[0]) == 0 || strcmp(work, versions[1]) == 0);
        assert_contains(operator_does(restored, "file list bob"), "10240");
        assert_contains(operator_does(restored, "--json user show ann"), "\"quota\": 1048576");
        assert_contains(user_types(user_arrives(restored, "ann"), "DIALECT lll"), "not allowed");
    }
    assert_lacks(client_expect(bob, "RUN"), "ERROR");
    assert_false(operator_sees(server, "dropped"));
}

static void a_backup_with_no_server_has_unsaved_programs_too(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    user_types(user_arrives(server, "ann"), "10 PRINT 6*7");
    test_server_stop(server);
    const char *path = test_format("%s/backup", server->folder);
    operator_does(server, test_format("backup %s", path));
    assert_contains(user_types(user_arrives(restore(path), "ann"), "RUN"), " 42");
}

static void a_backup_is_private_goes_where_the_operator_is_and_replaces_nothing(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    assert_status(run_command(NULL, 0,
                              WORDS("env", "-C", server->folder, TSBASIC_BINARY, "admin", "--data",
                                    server->data, "backup", "here")),
                  0);
    struct stat facts;
    assert_int_equal(stat(test_format("%s/here", server->folder), &facts), 0);
    assert_int_equal(facts.st_mode & 0777, 0600);

    const char *path = folder_write(server->folder, "precious", "keep");
    assert_contains(operator_fails(server, 1, test_format("backup %s", path)), "exists");
    assert_string_equal(capture_file(path).bytes, "keep");
    assert_contains(operator_fails(server, 1, test_format("backup %s/no/such", server->folder)),
                    "cannot make");
}

static void check_names_what_is_wrong(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    operator_enrols(server, "ann");
    operator_does(server, test_format("file import ann %s",
                                      folder_write(server->folder, "stray.bas", "10 END\n")));
    sqlite3 *connection = NULL;
    sqlite3_open(test_format("%s/tsbasic.db", server->data), &connection);
    const int code = sqlite3_exec(connection, "DELETE FROM users", NULL, NULL, NULL);
    sqlite3_close(connection);
    assert_int_equal(code, SQLITE_OK);

    const Ran ran = operator_tries(server, "check");
    assert_status(ran, 1);
    assert_contains(ran.out, "STRAY belongs to ann, who is no user");
    assert_contains(ran.err, "1 problem");
}

/* A server that is never launched, whose data is a file. */
static const TestServer *reader_of(const char *path)
{
    TestServer *reader = test_server_new(NULL);
    reader->data = path;
    return reader;
}

/* `path` is alone in `folder`, and has ann's program RCA, and *maths's SHARED. */
static void assert_is_read_in_place(const char *folder, const char *path)
{
    const Capture before = capture_file(path);
    const TestServer *reader = reader_of(path);
    const char *copies = folder_new();
    assert_contains(operator_does(reader, "user list --group maths"), "ann");
    assert_contains(operator_does(reader, "file list ann"), "RCA");
    assert_contains(operator_does(reader, "file export ann RCA"), "PRINT");
    assert_string_equal(operator_does(reader, "ban list"), "There are no bans.\n");
    assert_string_equal(operator_does(reader, "check"), "The database is ok.\n");
    operator_does(reader, test_format("group export maths %s", copies));
    assert_true(path_exists(test_format("%s/_library/SHARED", copies)));
    for (const char *const *line = WORDS("file remove ann RCA", "user lock ann", "who");
         *line != NULL; line++)
        assert_contains(operator_fails(reader, 1, *line), "a backup can only be read");

    const Capture after = capture_file(path);
    assert_int_equal(after.length, before.length);
    assert_memory_equal(after.bytes, before.bytes, before.length);
    assert_int_equal(count_in(run_command(NULL, 0, WORDS("ls", "-A", folder)).out, "\n"), 1);
}

static void a_backup_is_read_in_place(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const char *program = folder_write(server->folder, "rca.bas", "10 PRINT 1\n");
    const char *folder = folder_new();
    const char *path = test_format("%s/what?100%%.db", folder);
    operator_enrols(server, "ann --group maths");
    operator_does(server, test_format("file import ann %s", program));
    operator_does(server, test_format("file import *maths %s --name SHARED", program));
    operator_does(server, test_format("backup %s", path));
    assert_is_read_in_place(folder, path);
    assert_contains(
        operator_fails(reader_of(test_format("%s/tsbasic.db", server->data)), 1, "user list"),
        "name its folder");
}

static void a_backup_of_the_first_format_is_read_in_place(void **state)
{
    (void)state;
    const Capture old = capture_file(TSBASIC_SOURCE "/tests/data/version-1.db");
    const char *folder = folder_new();
    assert_is_read_in_place(folder, folder_write_bytes(folder, "old.db", old.bytes, old.length));
    assert_contains(
        operator_fails(reader_of(folder_write_bytes(folder, "cut.db", old.bytes, old.length / 2)),
                       1, "user list"),
        "damaged");
    assert_contains(operator_fails(reader_of(folder_write(folder, "empty.db", "")), 1, "user list"),
                    "it is empty");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_backup_made_while_users_work_restores_whole),
        TEST(a_backup_with_no_server_has_unsaved_programs_too),
        TEST(a_backup_is_private_goes_where_the_operator_is_and_replaces_nothing),
        TEST(check_names_what_is_wrong),
        TEST(a_backup_is_read_in_place),
        TEST(a_backup_of_the_first_format_is_read_in_place),
    };
    return RUN_TESTS(tests, argc, argv);
}
