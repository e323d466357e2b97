/* Callers who would take all the database's time, or the disk, or memory by way of either. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include <sqlite3.h>

#include "tests/support/operator.h"
#include "tests/support/talk.h"

enum {
    MEGABYTE = 1 << 20,
    CROWD = 20,
};

#define GUEST_FILES "SELECT count(*) FROM files WHERE owner LIKE '#%'"

static const char *database_path(const TestServer *server)
{
    return test_format("%s/tsbasic.db", server->data);
}

static void close_connection(void *connection)
{
    sqlite3_close(connection);
}

static sqlite3 *connect_to(const TestServer *server)
{
    sqlite3 *connection = NULL;
    assert_int_equal(sqlite3_open(database_path(server), &connection), SQLITE_OK);
    test_defer(close_connection, connection);
    sqlite3_busy_timeout(connection, PATIENCE_MS);
    return connection;
}

/* Runs some SQL, and gives the number that the last statement comes to, or 0. */
static int64_t ask(sqlite3 *connection, const char *sql)
{
    int64_t number = 0;
    while (*sql != '\0') {
        sqlite3_stmt *statement = NULL;
        assert_int_equal(sqlite3_prepare_v2(connection, sql, -1, &statement, &sql), SQLITE_OK);
        number = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
        assert_int_equal(sqlite3_finalize(statement), SQLITE_OK);
    }
    return number;
}

static int64_t size_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_size : 0;
}

static void assert_peak_is_below(const TestServer *server, long megabytes)
{
    static const char label[] = "VmHWM:";
    const char *status = capture_file(test_format("/proc/%d/status", server->process->pid)).bytes;
    const char *found = strstr(status, label);
    assert_non_null(found);
    if (!TSBASIC_SANITIZED)
        assert_in_range(strtol(found + strlen(label), NULL, 10) / 1024, 0, megabytes);
}

/* Puts a baZic program of about that size in the public library, and gives its text. */
static const char *stock(const TestServer *server, const char *name, const char *kind, size_t size)
{
    Capture text = {0};
    for (int number = 1; text.length < size; number++) {
        char line[160];
        capture_add(&text, line,
                    (size_t)snprintf(line, sizeof line, "%d REM %0130d\n", number, number));
    }
    const char *path = folder_write(server->folder, name, text.bytes);
    operator_does(server, test_format("file import $ %s --dialect bazic --kind %s", path, kind));
    return text.bytes;
}

static Client *guest_arrives(const TestServer *server)
{
    Client *client = client_connect(server, CLIENT_LINE);
    client_log_in(client, "GUEST", NULL);
    talk(client, "");
    return client;
}

static void reload_with(TestServer *server, const char *limits)
{
    const char *path =
        folder_write(server->folder, "settings", test_format("[limits]\n%s\n", limits));
    if (server->process != NULL) {
        operator_does(server, "reload");
        return;
    }
    server->arguments = words_join(WORDS("--config", path), NULL);
    test_server_launch(server);
}

/* Time. */

static void a_small_save_goes_between_the_pieces_of_large_copies(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    const char *text = stock(server, "BIG", "text", (size_t)4 * MEGABYTE);
    Client *ann = talk_add_user(server, "lll");
    Client *guests[CROWD];
    for (size_t i = 0; i < CROWD; i++)
        guests[i] = guest_arrives(server);

    /* The lock lets them all join the queue, with the small one last. */
    sqlite3 *other = connect_to(server);
    for (bool is_saved = false; !is_saved;) {
        ask(other, "BEGIN IMMEDIATE");
        for (size_t i = 0; i < CROWD; i++)
            talk_type(guests[i], "/COPY $BIG MINE");
        operator_sees(server, "disk");
        talk_type(ann, "1 END\n/SAVE SMALL");
        operator_sees(server, "disk");
        /* A row has its number as it is made, but its name only once it is whole. */
        ask(other, "CREATE TABLE IF NOT EXISTS late (count);"
                   "CREATE TRIGGER IF NOT EXISTS note AFTER INSERT ON files WHEN new.name = 'SMALL'"
                   " BEGIN INSERT INTO late SELECT count(*) FROM files WHERE name = 'MINE'; END;"
                   "COMMIT");
        is_saved = strstr(talk(ann, ""), "Saved") != NULL;
    }
    assert_in_range(ask(other, "SELECT count FROM late"), 0, CROWD / 2);
    for (size_t i = 0; i < CROWD; i++)
        talk(guests[i], "");
    assert_peak_is_below(server, 32);
    talk(ann, "/COPY $BIG OWN");
    assert_true(strcmp(talk_export(server, "lll", "OWN").out, text) == 0);
}

static void a_kill_part_way_through_leaves_whole_files_and_no_trash(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    const char *const texts[] = {stock(server, "A", "program", (size_t)2 * MEGABYTE),
                                 stock(server, "B", "text", (size_t)3 * MEGABYTE)};
    Client *ann = talk_add_user(server, "bazic");
    assert_contains(talk(ann, "/LOAD $B\n/SAVE P"), "Saved");
    talk_type(ann, test_repeat("/LOAD $A\n/SAVE P\n/LOAD $B\n/SAVE P\n", 100));
    client_expect(ann, "Saved");
    sqlite3 *other = connect_to(server);
    WAIT_UNTIL(ask(other, GUEST_FILES) > 0);
    test_server_kill(server);

    operator_does(server, "check");
    test_server_launch(server);
    const char *left = talk_export(server, "bazic", "P").out;
    assert_true(strcmp(left, texts[0]) == 0 || strcmp(left, texts[1]) == 0);
    WAIT_UNTIL(ask(other, GUEST_FILES) == 0);
}

/* Memory. */

static void resuming_over_and_over_queues_nothing_more(void **state)
{
    (void)state;
    enum {
        ROUNDS = 60
    };
    TestServer *server = test_server_start(NULL);
    stock(server, "BIG", "program", (size_t)3 * MEGABYTE);
    talk(talk_add_user(server, "bazic"), "/LOAD $BIG\n1 REM FIRST");
    Client *ann = talk_log_in(server, "bazic");
    talk(ann, "/LOAD $BIG\n1 REM SECOND");
    sqlite3 *other = connect_to(server);
    ask(other, "BEGIN IMMEDIATE");
    for (int round = 0; round < ROUNDS; round++)
        talk_type(ann, test_format("2 REM EDIT %d\n/RESUME", round));
    talk(ann, "");
    ask(other, "CREATE TABLE bills (name);"
               "CREATE TRIGGER note AFTER UPDATE ON users"
               " BEGIN INSERT INTO bills VALUES (new.name); END; COMMIT");
    assert_peak_is_below(server, 64);

    test_server_restart(server);
    assert_in_range(ask(other, "SELECT count(*) FROM bills"), 1, 10);
    const char *listed = test_format("%s%s", talk(talk_log_in(server, "bazic"), "LIST 1,2"),
                                     talk(talk_log_in(server, "bazic"), "LIST 1,2"));
    assert_contains(listed, test_format("EDIT %d", ROUNDS - 1));
    assert_contains(listed, test_format("EDIT %d", ROUNDS - 2));
}

/* Limits. */

static void guests_share_a_limit_that_follows_reloads(void **state)
{
    (void)state;
    static const char full[] = "that all guests share is full";
    TestServer *server = test_server_new(NULL);
    reload_with(server, "guest_disk = 3M");
    stock(server, "BIG", "text", MEGABYTE);
    Client *first = guest_arrives(server);
    Client *second = guest_arrives(server);
    assert_lacks(talk(first, "/COPY $BIG A\n/COPY $BIG B"), full);
    assert_contains(talk(second, "/COPY $BIG A"), full);
    const char *stats = operator_does(server, "stats");
    assert_contains(stats, "guest_disk_bytes   2097");
    assert_contains(stats, "guest_disk_limit   3145728\n");
    assert_contains(talk(second, "/DIALECT bazic\nCREATE \"D\",8000"), full);
    assert_lacks(talk(talk_add_user(server, "lll"), "/COPY $BIG A"), full);
    talk(first, "/UNSAVE A");
    assert_lacks(talk(second, "/COPY $BIG A"), full);
    client_close(first);
    WAIT_UNTIL(strstr(talk(second, "/COPY $BIG B"), full) == NULL);

    reload_with(server, "guest_disk = 0");
    assert_contains(talk(second, "1 END\n/SAVE C"), full);
    assert_contains(talk(second, "/UNSAVE A\n/CATALOG"), "1 file,");
}

static void as_the_disk_fills_guests_are_refused_first(void **state)
{
    (void)state;
    static const char low[] = "disk is nearly full";
    TestServer *server = test_server_new(NULL);
    reload_with(server, "free_disk = 0");
    struct statvfs disk;
    assert_int_equal(statvfs(server->data, &disk), 0);
    const long long free_megabytes = (long long)(disk.f_bavail * disk.f_frsize / MEGABYTE);
    if (free_megabytes > 500000)
        test_skip("the disk has more free than the setting can ask for");
    stock(server, "BIG", "text", MEGABYTE);
    Client *guest = guest_arrives(server);
    Client *ann = talk_add_user(server, "bazic");
    assert_contains(talk(guest, "1 END\n/SAVE A"), "Saved");

    reload_with(server, test_format("free_disk = %lldM", free_megabytes * 7 / 10));
    assert_contains(talk(guest, "/SAVE B"), "kept for accounts");
    assert_contains(talk(ann, "1 END\n/SAVE A\n/COPY $BIG B\nCREATE \"D\",100\n/CATALOG"),
                    "3 files");

    reload_with(server, test_format("free_disk = %lldM", free_megabytes * 2));
    assert_contains(talk(ann, "/SAVE C"), low);
    assert_contains(talk(ann, "/COPY $BIG C"), low);
    assert_contains(talk(ann, "OPEN #1,\"D\"\\WRITE #1,1\\CLOSE #1"), low);
    assert_contains(
        operator_fails(server, 1,
                       test_format("file import $ %s/BIG --name C --kind text", server->folder)),
        "limits.free_disk");
    assert_contains(talk(ann, "/SAVE A"), "Saved");
    assert_contains(talk(talk_log_in(server, "bazic"), "/UNSAVE B\n/CATALOG"), "2 files");
    assert_contains(talk(guest, "/UNSAVE A\n/CATALOG"), "0 files");

    talk_type(ann, "2 REM UNSAVED");
    client_expect(ann, "would not outlast a restart");
    reload_with(server, "free_disk = 0");
    sqlite3 *other = connect_to(server);
    WAIT_UNTIL(ask(other, "SELECT count(*) FROM workspaces WHERE instr(text, 'UNSAVED')") == 1);
}

/* Giving space back. */

/* A database of the first release, which cannot shrink, with 64 MB that a guest has left. */
static TestServer *server_killed_long_ago(void)
{
    TestServer *server = test_server_new(NULL);
    const Capture file = capture_file(TSBASIC_SOURCE "/tests/data/version-1.db");
    assert_int_equal(mkdir(server->data, 0700), 0);
    folder_write_bytes(server->data, "tsbasic.db", file.bytes, file.length);
    assert_int_equal(
        ask(connect_to(server),
            "CREATE TEMP TABLE numbers AS WITH RECURSIVE n(i) AS"
            " (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 2047) SELECT i FROM n;"
            "INSERT INTO files SELECT 100 + i, '#1', i, 'bazic', 3, 8 << 20, 0"
            " FROM numbers WHERE i < 8;"
            "INSERT INTO pages SELECT id, i, zeroblob(4096) FROM files, numbers WHERE id >= 100;"
            "PRAGMA wal_checkpoint(TRUNCATE); PRAGMA auto_vacuum"),
        0);
    return server;
}

static void assert_is_tidy(const TestServer *server)
{
    assert_string_equal(talk_export(server, "ann", "TEXT").out, test_repeat("LINE\r\n", 1000));
    sqlite3 *other = connect_to(server);
    WAIT_UNTIL(ask(other, GUEST_FILES) == 0);
    assert_peak_is_below(server, 24);
    assert_in_range(size_of(test_format("%s-wal", database_path(server))), 0, 16 * MEGABYTE);
    operator_does(server, "check");
}

static void an_old_database_learns_to_shrink(void **state)
{
    (void)state;
    TestServer *server = server_killed_long_ago();
    test_server_launch(server);
    assert_is_tidy(server);
    assert_in_range(size_of(database_path(server)), 1, MEGABYTE);

    stock(server, "BIG", "text", (size_t)4 * MEGABYTE);
    Client *guest = guest_arrives(server);
    talk(guest, "/COPY $BIG A\n/COPY $BIG B\n/COPY $BIG C");
    client_close(guest);
    sqlite3 *other = connect_to(server);
    WAIT_UNTIL(ask(other, "PRAGMA page_count") * 4096 < (int64_t)16 * MEGABYTE);
    test_server_kill(server);
    test_server_launch(server);
    assert_is_tidy(server);
    WAIT_UNTIL(size_of(database_path(server)) < (int64_t)6 * MEGABYTE);
}

static void with_no_room_to_rewrite_it_it_serves_as_it_is(void **state)
{
    (void)state;
    TestServer *server = server_killed_long_ago();
    reload_with(server, "free_disk = 1024G");
    if (strstr(test_server_log(server), "not give it back") == NULL &&
        size_of(database_path(server)) < MEGABYTE)
        test_skip("the disk has more free than the setting can ask for");
    test_server_expect_log(server, "rewriting it needs");
    assert_is_tidy(server);
    test_server_stop(server);
    reload_with(server, "");
    assert_in_range(size_of(database_path(server)), 1, MEGABYTE);
}

static void a_guests_files_go_though_the_database_was_locked(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *guest = guest_arrives(server);
    Client *ann = talk_add_user(server, "lll");
    assert_contains(talk(guest, "1 END\n/SAVE A"), "Saved");
    sqlite3 *other = connect_to(server);
    ask(other, "BEGIN IMMEDIATE");
    user_leaves(guest);
    assert_contains(talk(ann, "1 END\n/SAVE A\n/SAVE A"), "locked");
    ask(other, "ROLLBACK");
    WAIT_UNTIL(ask(other, GUEST_FILES) == 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_small_save_goes_between_the_pieces_of_large_copies),
        TEST(a_kill_part_way_through_leaves_whole_files_and_no_trash),
        TEST(resuming_over_and_over_queues_nothing_more),
        TEST(guests_share_a_limit_that_follows_reloads),
        TEST(as_the_disk_fills_guests_are_refused_first),
        TEST(an_old_database_learns_to_shrink),
        TEST(with_no_room_to_rewrite_it_it_serves_as_it_is),
        TEST(a_guests_files_go_though_the_database_was_locked),
    };
    return RUN_TESTS(tests, argc, argv);
}
