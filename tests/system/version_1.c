/* tests/data/version-1.db was left by a server that was killed, and has every kind of row. Every
 * later schema must open it and lose nothing. The file is never made again. */
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#include <sqlite3.h>

#include "storage/storage.h"
#include "tests/support/talk.h"

#define CAFE "CAF\xC3\x89"

static TestServer *server_on_a_copy(void)
{
    TestServer *server = test_server_new(NULL);
    const Capture file = capture_file(TSBASIC_SOURCE "/tests/data/version-1.db");
    /* SQLite's header has user_version here. */
    assert_memory_equal(file.bytes + 60, "\0\0\0\1", 4);
    assert_int_equal(mkdir(server->data, 0700), 0);
    folder_write_bytes(server->data, DATABASE_NAME, file.bytes, file.length);
    return server;
}

static void close_database(void *database)
{
    database_close(database);
}

static Database *open_data(const TestServer *server)
{
    char why[STORE_WHY_MAX];
    Database *database = database_open(server->data, false, why);
    if (database == NULL)
        test_fail("%s", why);
    test_defer(close_database, database);
    return database;
}

static void describe_account(void *text, const Account *a)
{
    const char *line = test_format(
        "%s %.9s|%s|%s|%s|%d %d|%lld %lld %lld %lld|%lld %lld %lld\n", a->name, a->password_hash,
        a->dialect, a->dialects, a->group, a->librarian, a->locked, (long long)a->disk_quota,
        (long long)a->work_area, (long long)a->terminals, (long long)a->cpu_limit,
        (long long)a->cpu_milliseconds, (long long)a->connect_seconds, (long long)a->last_seen);
    capture_add(text, line, strlen(line));
}

static void describe_file(void *text, const StoredFile *file)
{
    const char *line = test_format("%s %s %s %d %lld\n", file->owner, file->name, file->dialect,
                                   file->type, (long long)file->size);
    assert_in_range(file->modified, 1797735355, 1797735358);
    capture_add(text, line, strlen(line));
}

static void assert_option(Database *database, const char *name, const char *wanted)
{
    char value[64];
    assert_int_equal(option_get(database, name, value, sizeof value), STORE_OK);
    assert_string_equal(value, wanted);
}

static void assert_every_row_is_there(const TestServer *server)
{
    Database *database = open_data(server);
    Capture accounts = {0};
    assert_int_equal(account_list(database, describe_account, &accounts), STORE_OK);
    assert_string_equal(accounts.bytes, "ann $argon2id|bazic|alpha16,bazic,m6800,rca,lll|maths|1 0|"
                                        "2097152 1048576 3 90|1 3 1797735358\n"
                                        "bob ||||0 1|-1 -1 -1 -1|0 0 0\n");
    Capture files = {0};
    for (const char *const *owner = WORDS("ann", "bob", "$", "*maths", "#346b0339ed29dd21");
         *owner != NULL; owner++)
        assert_int_equal(file_list(database, *owner, describe_file, &files), STORE_OK);
    assert_string_equal(files.bytes, "ann ALPHA16 alpha16 2 32\n"
                                     "ann BAZIC bazic 2 30\n"
                                     "ann DATA bazic 3 16384\n"
                                     "ann LLL lll 2 25\n"
                                     "ann M6800 m6800 2 35\n"
                                     "ann ODD,2 bazic 9 0\n"
                                     "ann RCA rca 2 28\n"
                                     "ann TEXT m6800 5 6000\n"
                                     "$ PUBLIC lll 2 25\n"
                                     "*maths SHARED lll 2 25\n"
                                     "#346b0339ed29dd21 LEFT alpha16 2 6\n");
    assert_option(database, "library_stocked", "1");
    assert_option(database, "default_dialect", "rca");
    assert_option(database, "disabled_dialects", "bazic14");
    assert_option(database, "disabled_lines", "");
}

static void every_row_is_there(void **state)
{
    (void)state;
    assert_every_row_is_there(server_on_a_copy());
}

static void its_user_finds_all_as_it_was(void **state)
{
    (void)state;
    TestServer *server = server_on_a_copy();
    test_server_launch(server);
    Client *ann = talk_log_in(server, "ann");
    assert_contains(talk(ann, "RUN\nCLEAR"), CAFE " alpha16\r\nUNSAVED\r\n");
    for (const char *const *name = WORDS("alpha16", "m6800", "rca", "lll", "bazic"); *name != NULL;
         name++)
        assert_contains(talk(ann, test_format("/LOAD %s\nRUN", *name)),
                        test_format(CAFE " %s\r\n", *name));
    /* The two pages between these were never written. */
    assert_contains(talk(ann, "OPEN #1,\"DATA\"\\READ #1,A,A$\\READ #1%5000,&B\\READ #1%13000,B$\n"
                              "PRINT A,A$,B,B$\\CLOSE #1"),
                    " -12.5HEAD 0TAIL\r\n");
    assert_contains(talk(ann, "/LOAD $PUBLIC\nRUN"), CAFE " lll\r\n");
    assert_contains(talk(ann, "/LOAD *SHARED\nRUN"), CAFE " lll\r\n");
    assert_string_equal(talk_export(server, "ann", "TEXT").out, test_repeat("LINE\r\n", 1000));

    assert_contains(talk(ann, "/SAVE NEW"), "Saved");
    assert_status(test_server_admin(server, NULL, WORDS("check")), 0);
    StoredFile left;
    assert_int_equal(file_find(open_data(server), "#346b0339ed29dd21", "LEFT", &left),
                     STORE_MISSING);
}

/* As a number, the first column of the last statement's first row. */
static int ask(const TestServer *server, const char *sql)
{
    sqlite3 *connection = NULL;
    int answer = 0;
    assert_int_equal(sqlite3_open(test_format("%s/" DATABASE_NAME, server->data), &connection),
                     SQLITE_OK);
    while (*sql != '\0') {
        sqlite3_stmt *statement = NULL;
        assert_int_equal(sqlite3_prepare_v2(connection, sql, -1, &statement, &sql), SQLITE_OK);
        assert_in_range(sqlite3_step(statement), SQLITE_ROW, SQLITE_DONE);
        answer = sqlite3_column_int(statement, 0);
        sqlite3_finalize(statement);
    }
    sqlite3_close(connection);
    return answer;
}

static bool has_begun_writing(const TestServer *server)
{
    struct stat log;
    return stat(test_format("%s/" DATABASE_NAME "-wal", server->data), &log) == 0 &&
           log.st_size > 0;
}

/* With this many users, the migration has to write to the log well before it can commit. */
static void a_kill_in_the_middle_loses_nothing(void **state)
{
    (void)state;
    enum {
        ATTEMPTS = 10
    };
    TestServer *server = NULL;
    int version = 0;
    for (int attempt = 0; attempt < ATTEMPTS && version != 1; attempt++) {
        server = server_on_a_copy();
        ask(server,
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 60000)"
            " INSERT INTO users SELECT 'u' || i, '', '', '', hex(randomblob(100)), 0, 0, -1,"
            " -1, -1, -1, 0, 0, 0 FROM n");
        Process *migrating = process_start(
            WORDS(TSBASIC_BINARY, "admin", "--data", server->data, "user", "show", "ann"), -1, -1,
            -1);
        for (const int64_t end = test_now() + PATIENCE_MS;
             !has_begun_writing(server) && test_now() < end;)
            test_pause(1);
        process_signal(migrating, SIGKILL);
        process_wait(migrating);
        version = ask(server, "PRAGMA user_version");
    }
    assert_int_equal(version, 1);
    assert_int_equal(ask(server, "SELECT count(*) FROM pragma_table_info('users')"), 14);
    assert_int_equal(ask(server, "DELETE FROM users WHERE name LIKE 'u%'; SELECT changes()"),
                     60000);
    assert_every_row_is_there(server);
    assert_int_equal(ask(server, "PRAGMA user_version"), 2);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {TEST(every_row_is_there), TEST(its_user_finds_all_as_it_was),
                                       TEST(a_kill_in_the_middle_loses_nothing)};
    return RUN_TESTS(tests, argc, argv);
}
