/* The backups that the server makes by itself. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <sqlite3.h>

#include "tests/support/operator.h"

static const char *listing(const char *folder)
{
    return run_command(NULL, 0, WORDS("ls", "-A", folder)).out;
}

static TestServer *server_backing_up(const char *folder, const char *every)
{
    return test_server_new(words_join(WORDS("--set", test_format("backup.folder=%s", folder)),
                                      WORDS("--set", "backup.keep=2", "--set", every)));
}

/* The path of the first since the server was launched. */
static const char *first_backup(TestServer *server)
{
    const char *path = test_server_expect_log(server, "backed up to ");
    return test_format("%.*s", (int)strcspn(path, "\n"), path);
}

static void there_are_none_unless_they_are_asked_for(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    assert_contains(operator_does(server, "--json stats"),
                    "\"last_backup\": null, \"backup_failures\": 0, \"backup_error\": null");
    test_server_stop(server);
    assert_lacks(listing(server->data), "backups");
    server->arguments = WORDS("--set", "backup.every=1d");
    test_server_launch(server);
    assert_contains(first_backup(server), test_format("%s/backups/tsbasic-", server->data));
}

static void only_its_own_oldest_are_removed(void **state)
{
    (void)state;
    const char *folder = test_format("%s/backups", folder_new());
    TestServer *neighbour = server_backing_up(folder, "backup.every=1d");
    test_server_launch(neighbour);
    const char *theirs = first_backup(neighbour);

    TestServer *server = server_backing_up(folder, "backup.every=1s");
    operator_enrols(server, "ann");
    test_server_launch(server);
    const char *first = first_backup(server);
    const char *ending = strrchr(first, '-');
    const char *others[] = {
        theirs,
        folder_write(folder, "tsbasic-20200101T000000Z.db", ""),
        folder_write(folder, test_format("tsbasic-20200101T000000Z%s.keep", ending), ""),
        folder_write(folder, test_format("tsbasic-29990101T000000Z%s", ending), ""),
    };
    WAIT_UNTIL(!path_exists(first));
    test_server_stop(server);
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        assert_true(path_exists(others[i]));
    assert_int_equal(count_in(listing(folder), "\n"), LENGTH_OF(others) + 2);
}

static void a_restart_does_not_start_the_wait_again(void **state)
{
    (void)state;
    const char *folder = folder_new();
    TestServer *server = server_backing_up(folder, "backup.every=1d");
    operator_enrols(server, "ann");
    test_server_launch(server);
    const char *path = first_backup(server);
    struct stat facts;
    assert_int_equal(stat(path, &facts), 0);
    assert_int_equal(facts.st_mode & 0777, 0600);
    assert_status(run_tsbasic(NULL, WORDS("admin", "--data", path, "user", "show", "ann")), 0);

    test_server_restart(server);
    WAIT_UNTIL(count_in(operator_does(server, "--json stats"), "\"last_backup\": \"2") == 1);
    assert_lacks(test_server_log(server), "backed up");

    test_server_stop(server);
    assert_int_equal(
        rename(path, test_format("%s/tsbasic-20200101T000000Z%s", folder, strrchr(path, '-'))), 0);
    test_server_launch(server);
    first_backup(server);
    assert_int_equal(count_in(listing(folder), "\n"), 2);
}

static void a_copy_that_fails_its_check_takes_the_place_of_none(void **state)
{
    (void)state;
    const char *folder = folder_new();
    TestServer *server = server_backing_up(folder, "backup.every=1s");
    test_server_launch(server);
    first_backup(server);
    test_server_stop(server);
    const char *before = listing(folder);

    sqlite3 *connection = NULL;
    sqlite3_open(test_format("%s/tsbasic.db", server->data), &connection);
    const int code = sqlite3_exec(connection,
                                  "INSERT INTO files (owner, name, dialect, type, size, modified)"
                                  " VALUES ('nobody', 'STRAY', '', 2, 0, 0)",
                                  NULL, NULL, NULL);
    sqlite3_close(connection);
    assert_int_equal(code, SQLITE_OK);
    server->arguments = words_join(server->arguments, WORDS("--set", "backup.keep=1"));
    test_server_launch(server);
    test_server_expect_log(server, "the backup failed: the copy did not pass its check");
    assert_contains(operator_does(server, "stats"), "STRAY");
    test_server_stop(server);
    assert_string_equal(listing(folder), before);
}

static void a_failure_is_shown_until_a_backup_works(void **state)
{
    (void)state;
    const char *disk = test_format("%s/disk", folder_new());
    TestServer *server = server_backing_up(test_format("%s/backups", disk), "backup.every=1d");
    test_server_launch(server);
    test_server_expect_log(server, "the backup failed: cannot use the folder");
    assert_contains(operator_does(server, "--json stats"),
                    "\"backup_failures\": 1, \"backup_error\": \"cannot use the folder");
    assert_int_equal(mkdir(disk, 0700), 0);
    operator_does(server, "reload");
    first_backup(server);
    assert_contains(operator_does(server, "--json stats"),
                    "\"backup_failures\": 1, \"backup_error\": null");
}

static void a_backup_leaves_the_users_their_room(void **state)
{
    (void)state;
    TestServer *server =
        test_server_start(WORDS("--set", "backup.every=1d", "--set", "limits.free_disk=1024G"));
    if (json_number_of(operator_does(server, "--json stats"), "free_disk_bytes") > 0x1p40)
        test_skip("the disk has more room than limits.free_disk can ask for");
    test_server_expect_log(server, "the backup failed: the disk is nearly full");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(there_are_none_unless_they_are_asked_for),
        TEST(only_its_own_oldest_are_removed),
        TEST(a_restart_does_not_start_the_wait_again),
        TEST(a_copy_that_fails_its_check_takes_the_place_of_none),
        TEST(a_failure_is_shown_until_a_backup_works),
        TEST(a_backup_leaves_the_users_their_room),
    };
    return RUN_TESTS(tests, argc, argv);
}
