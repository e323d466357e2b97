/* baZic's data files: when they reach the disk, what that costs, and who may have them. */
#include <sqlite3.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/support/bazic_client.h"

#define WRITES "10 CREATE \"D\",1\\OPEN #1,\"D\"\\WRITE #1,-12.5,\"OK\""

static const char written[] = "\x12\x50\x00\x00\xC2\x03\x02OK\x01";

static Ran exported(const TestServer *server, const char *name)
{
    const Ran ran = test_server_admin(server, NULL, WORDS("file", "export", "ann", name));
    assert_status(ran, 0);
    return ran;
}

static void assert_survives_a_kill(TestServer *server)
{
    test_server_kill(server);
    const Ran ran = exported(server, "D");
    assert_int_equal(ran.out_length, 256);
    assert_memory_equal(ran.out, written, sizeof written);
}

/* `sign` is what the terminal shows once `ending` has been run. */
static void assert_on_disk_after(const char *ending, const char *sign)
{
    TestServer *server = bazic_server_start();
    Client *client = bazic_client(server);
    bazic_enter(client, WORDS("10 INPUT \"CHAINED\",A"));
    client_command(client, "NSAVE OTHER");
    bazic_enter(client, WORDS(WRITES, ending, "RUN"));
    client_expect(client, sign);
    assert_survives_a_kill(server);
}

static void data_is_on_disk_at_close(void **state)
{
    (void)state;
    assert_on_disk_after("20 CLOSE #1\\INPUT \"CLOSED\",A", "CLOSED");
}

static void data_is_on_disk_at_the_end(void **state)
{
    (void)state;
    assert_on_disk_after("20 END", "READY");
    assert_on_disk_after("20 REM", "READY");
}

static void data_is_on_disk_at_stop(void **state)
{
    (void)state;
    assert_on_disk_after("20 STOP", "STOP IN LINE 20");
}

static void data_is_on_disk_at_an_error(void **state)
{
    (void)state;
    assert_on_disk_after("20 A=1/0", "DIVIDE ZERO ERROR IN LINE 20");
}

static void data_is_on_disk_at_chain(void **state)
{
    (void)state;
    assert_on_disk_after("20 CHAIN \"OTHER\"", "CHAINED");
}

static void data_is_on_disk_at_control_c(void **state)
{
    (void)state;
    TestServer *server = bazic_server_start();
    Client *client = bazic_client(server);
    bazic_enter(client, WORDS(WRITES, "20 !\"GOING\"", "30 GOTO 30", "RUN"));
    client_expect(client, "GOING");
    client_send(client, "\x03");
    client_expect(client, "STOP IN LINE");
    assert_survives_a_kill(server);
}

/* Nobody is left to be told, so this looks in the database. */
static bool has_committed_a_page(const TestServer *server)
{
    sqlite3 *database = NULL;
    sqlite3_stmt *query = NULL;
    sqlite3_open_v2(test_format("%s/tsbasic.db", server->data), &database, SQLITE_OPEN_READONLY,
                    NULL);
    sqlite3_prepare_v2(database, "SELECT 1 FROM pages JOIN files ON id = file WHERE name = 'D'", -1,
                       &query, NULL);
    const bool found = query != NULL && sqlite3_step(query) == SQLITE_ROW;
    sqlite3_finalize(query);
    sqlite3_close(database);
    return found;
}

static void data_is_on_disk_at_hang_up(void **state)
{
    (void)state;
    static const char *const doings[] = {"30 INPUT A", "30 GOTO 30"};
    for (size_t i = 0; i < LENGTH_OF(doings); i++) {
        TestServer *server = bazic_server_start();
        Client *client = bazic_client(server);
        bazic_enter(client, WORDS(WRITES, "20 !\"GOING\"", doings[i], "RUN"));
        client_expect(client, "GOING");
        client_close(client);
        WAIT_UNTIL(has_committed_a_page(server));
        assert_survives_a_kill(server);
    }
}

static void stop_leaves_a_channel_open_and_end_closes_it(void **state)
{
    (void)state;
    Client *client = bazic_client(bazic_server_start());
    bazic_enter(client, WORDS(WRITES, "20 STOP\\WRITE #1,1\\!FILEPTR(1)"));
    client_command(client, "RUN");
    assert_string_equal(client_command(client, "CONT"), " 14\r\n");
    assert_string_equal(client_command(client, "!FILEPTR(1)"), "FILE ERROR\r\n");
}

static void a_file_being_written_is_refused_to_another_terminal(void **state)
{
    (void)state;
    const TestServer *server = bazic_server_start();
    Client *writer = bazic_client(server);
    Client *other = bazic_client(server);
    bazic_direct(writer, "CREATE \"D\",1\\OPEN #1,\"D\"\\WRITE #1,5");
    assert_string_equal(client_command(other, "OPEN #1,\"D\""), "FILE ERROR\r\n");
    assert_contains(client_command(other, "WHY"), "terminal");
    assert_string_equal(client_command(other, "DESTROY \"D\""), "FILE ERROR\r\n");
    bazic_enter(other, WORDS("10 ERRSET 20,L,E\\OPEN #1,\"D\"", "20 !E"));
    assert_string_equal(client_command(other, "RUN"), "\r\n 7\r\n");

    bazic_direct(writer, "CLOSE #1");
    assert_string_equal(bazic_direct(other, "OPEN #1,\"D\"\\READ #1,A\\!A"), " 5\r\n");
}

static void a_reader_never_sees_old_and_new_data_mixed(void **state)
{
    (void)state;
    const TestServer *server = bazic_server_start();
    Client *writer = bazic_client(server);
    Client *reader = bazic_client(server);
    bazic_direct(writer, "CREATE \"D\",40\\OPEN #1,\"D\"\\WRITE #1,1\\WRITE #1%9000,1\\CLOSE #1");
    assert_string_equal(bazic_direct(reader, "OPEN #1,\"D\"\\READ #1,A\\!A"), " 1\r\n");
    assert_string_equal(
        bazic_direct(writer, "OPEN #1,\"D\"\\WRITE #1,2\\WRITE #1%9000,2\\CLOSE #1"), "");
    assert_string_equal(client_command(reader, "READ #1%9000,A"), "FILE ERROR\r\n");
    assert_string_equal(client_command(reader, "WRITE #1%0,3"), "FILE ERROR\r\n");
    assert_string_equal(
        bazic_direct(reader, "CLOSE #1\\OPEN #1,\"D\"\\READ #1,A\\READ #1%9000,B\\!A,B"),
        " 2 2\r\n");
}

static off_t log_size(const TestServer *server)
{
    struct stat status;
    return stat(test_format("%s/tsbasic.db-wal", server->data), &status) == 0 ? status.st_size : 0;
}

/* Every change goes through SQLite's log, which is empty after a clean stop. */
static void a_small_write_to_the_largest_file_is_small(void **state)
{
    (void)state;
    enum {
        SIZE = 65535 * 256,
        PLACE = 9000000,
        SMALL = 64 * 1024
    };
    TestServer *server = bazic_server_start();
    char *bytes = test_memory(SIZE);
    memset(bytes, 'x', SIZE);
    const char *path = folder_write_bytes(server->folder, "big", bytes, SIZE);
    assert_status(
        test_server_admin(server, NULL, WORDS("file", "import", "ann", path, "--kind", "data")), 0);
    test_server_restart(server);

    Client *client = bazic_client(server);
    const off_t before = log_size(server);
    assert_true(before < SIZE / 16);
    assert_string_equal(
        bazic_direct(client, "OPEN #1,\"BIG\",S\\WRITE #1%9000000,-12.5,\"OK\"\\CLOSE #1\\!S"),
        " 65535\r\n");
    assert_in_range(log_size(server) - before, 1, SMALL);

    test_server_kill(server);
    const Ran ran = exported(server, "BIG");
    memcpy(bytes + PLACE, written, sizeof written - 1);
    assert_int_equal(ran.out_length, SIZE);
    assert_true(memcmp(ran.out, bytes, SIZE) == 0);
}

static void create_keeps_within_the_quota(void **state)
{
    (void)state;
    Client *client = bazic_client(bazic_server_start());
    assert_string_equal(client_command(client, "CREATE \"A\",65536"), "OUT OF BOUNDS ERROR\r\n");
    assert_string_equal(bazic_direct(client, "CREATE \"A\",65535\\CREATE \"B\",65535"), "");
    assert_string_equal(client_command(client, "CREATE \"C\",65535"), "FILE ERROR\r\n");
    assert_string_equal(
        bazic_direct(client, "OPEN #1,\"A\"\\WRITE #1%16776954,3\\READ #1%16776954,A\\!A"),
        " 3\r\n");
}

static void an_original_data_file_is_imported_and_read(void **state)
{
    (void)state;
    const TestServer *server = bazic_server_start();
    char block[256] = "";
    memcpy(block, written, sizeof written);
    const char *path = folder_write_bytes(server->folder, "old.003", block, sizeof block);
    assert_status(test_server_admin(server, NULL, WORDS("file", "import", "ann", path)), 0);
    assert_string_equal(
        bazic_direct(bazic_client(server), "OPEN #1,\"OLD\"\\READ #1,A,A$\\!A,A$,TYP(1)"),
        " -12.5OK 0\r\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(data_is_on_disk_at_close),
        TEST(data_is_on_disk_at_the_end),
        TEST(data_is_on_disk_at_stop),
        TEST(data_is_on_disk_at_an_error),
        TEST(data_is_on_disk_at_chain),
        TEST(data_is_on_disk_at_control_c),
        TEST(data_is_on_disk_at_hang_up),
        TEST(stop_leaves_a_channel_open_and_end_closes_it),
        TEST(a_file_being_written_is_refused_to_another_terminal),
        TEST(a_reader_never_sees_old_and_new_data_mixed),
        TEST(a_small_write_to_the_largest_file_is_small),
        TEST(create_keeps_within_the_quota),
        TEST(an_original_data_file_is_imported_and_read),
    };
    return RUN_TESTS(tests, argc, argv);
}
