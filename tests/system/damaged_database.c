/* A database that is damaged, newer or someone else's is refused, and left as it was. */
#include <string.h>
#include <unistd.h>

#include <sqlite3.h>

#include "tests/support/talk.h"

enum {
    PAGE = 4096
};

static const char *database_path(const TestServer *server)
{
    return test_format("%s/tsbasic.db", server->data);
}

/* A stopped server's data, with a user and a file. */
static TestServer *used_server(void)
{
    TestServer *server = test_server_new(NULL);
    test_server_add_user(server, "ann", TALK_PASSWORD);
    const char *path = folder_write(server->folder, "text", test_repeat("some text\n", 5000));
    assert_status(
        test_server_admin(server, NULL, WORDS("file", "import", "ann", path, "--kind", "text")), 0);
    return server;
}

static void change(const TestServer *server, const char *sql, bool leaves_log)
{
    sqlite3 *connection = NULL;
    assert_int_equal(sqlite3_open(database_path(server), &connection), SQLITE_OK);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, (int)leaves_log, NULL);
    const int code = sqlite3_exec(connection, sql, NULL, NULL, NULL);
    sqlite3_close(connection);
    assert_int_equal(code, SQLITE_OK);
}

/* The names and bytes of the database and its log. The -shm file is only an index of the log. */
static Capture snapshot(const TestServer *server)
{
    Capture all = {0};
    for (const char *const *ending = WORDS("", "-wal", "-journal"); *ending != NULL; ending++) {
        const char *path = test_format("%s%s", database_path(server), *ending);
        if (path_exists(path)) {
            const Capture file = capture_file(path);
            capture_add(&all, path, strlen(path));
            capture_add(&all, file.bytes, file.length);
        }
    }
    return all;
}

static void assert_is_refused_untouched(const TestServer *server, const char *cause)
{
    const Capture before = snapshot(server);
    const Ran attempts[] = {
        run_tsbasic(NULL, WORDS("serve", "--data", server->data, "--listen", "127.0.0.1:0")),
        run_tsbasic("", WORDS("run", "--data", server->data, "--user", "ann")),
        test_server_admin(server, NULL, WORDS("user", "remove", "ann")),
        test_server_admin(server, NULL, WORDS("check")),
    };
    for (size_t i = 0; i < LENGTH_OF(attempts); i++) {
        assert_int_not_equal(attempts[i].status, 0);
        assert_contains(attempts[i].err, database_path(server));
        assert_contains(attempts[i].err, cause);
    }
    const Capture after = snapshot(server);
    assert_int_equal(after.length, before.length);
    assert_true(memcmp(after.bytes, before.bytes, before.length) == 0);
}

static void a_newer_one(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    change(server, "PRAGMA user_version = 1000", false);
    assert_is_refused_untouched(server, "newer tsbasic: its version is 1000");
    change(server, "PRAGMA user_version = 1001", true);
    assert_is_refused_untouched(server, "newer tsbasic: its version is 1001");
}

static void another_programs(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    unlink(database_path(server));
    change(server, "CREATE TABLE recipes (name)", false);
    assert_is_refused_untouched(server, "not a tsbasic database");
    change(server, "PRAGMA user_version = 1000", false);
    assert_is_refused_untouched(server, "not a tsbasic database");
}

static void one_that_is_cut_short(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    const off_t size = (off_t)capture_file(database_path(server)).length;
    const off_t lengths[] = {size - PAGE, size / 2, PAGE, 200, 50, 1, 0};
    for (size_t i = 0; i < LENGTH_OF(lengths); i++) {
        assert_int_equal(truncate(database_path(server), lengths[i]), 0);
        assert_is_refused_untouched(server, "damaged");
    }
}

/* The header, a table and an index. */
static void one_with_a_page_written_over(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    const Capture good = capture_file(database_path(server));
    for (size_t page = 0; page < 3; page++) {
        char *bytes = memcpy(test_memory(good.length), good.bytes, good.length);
        memset(bytes + page * PAGE, 'x', PAGE);
        folder_write_bytes(server->data, "tsbasic.db", bytes, good.length);
        assert_is_refused_untouched(server, "damaged");
    }
}

static void one_that_has_lost_a_table(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    change(server, "DROP TABLE pages", false);
    assert_is_refused_untouched(server, "damaged");
}

static void a_log_whose_database_is_gone(void **state)
{
    (void)state;
    TestServer *server = used_server();
    change(server, "UPDATE users SET locked = 1", true);
    unlink(database_path(server));
    assert_is_refused_untouched(server, "damaged");

    unlink(test_format("%s-wal", database_path(server)));
    test_server_launch(server);
    assert_lacks(test_server_admin(server, NULL, WORDS("user", "list")).out, "ann");
}

static void check_finds_rows_that_disagree(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    change(server,
           "UPDATE files SET size = 9, owner = 'ghost' WHERE owner = 'ann';"
           "INSERT INTO pages VALUES (9999, 0, x'00')",
           false);
    const Ran ran = test_server_admin(server, NULL, WORDS("check"));
    assert_status(ran, 1);
    assert_contains(ran.out, "ghost, who is no user");
    assert_contains(ran.out, "past its end");
    assert_contains(ran.out, "a row of pages");
}

static void check_finds_shares_versions_and_mail_that_disagree(void **state)
{
    (void)state;
    const TestServer *server = used_server();
    change(server,
           "UPDATE files SET sharing = 9 WHERE owner = 'ann';"
           "INSERT INTO files (id, owner, name, dialect, type, size, modified)"
           " VALUES (9001, '^', 'a', '', 2, 0, 0), (9002, '^', 'b', '', 2, 0, 0),"
           " (9003, '=77', 'ann', '', 2, 0, 0);"
           "INSERT INTO versions VALUES (9001, 9001, 'ghost', 'OLD', 1, 5, 0);"
           "INSERT INTO mail VALUES (1, 'ghost', 'ann', '', 0, 'hello', 0)",
           false);
    const Ran ran = test_server_admin(server, NULL, WORDS("check"));
    assert_status(ran, 1);
    assert_contains(ran.out, "shared in a way that cannot be");
    assert_contains(ran.out, "file 9002 is kept as a version of nothing");
    assert_contains(ran.out, "OLD of ghost does not match its file");
    assert_contains(ran.out, "OLD belongs to ghost, who is no user");
    assert_contains(ran.out, "belongs to no collection");
    assert_contains(ran.out, "a row of mail");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_newer_one),
        TEST(another_programs),
        TEST(one_that_is_cut_short),
        TEST(one_with_a_page_written_over),
        TEST(one_that_has_lost_a_table),
        TEST(a_log_whose_database_is_gone),
        TEST(check_finds_rows_that_disagree),
        TEST(check_finds_shares_versions_and_mail_that_disagree),
    };
    return RUN_TESTS(tests, argc, argv);
}
