/* The operator's commands on whole groups. */
#include <sys/stat.h>
#include <unistd.h>

#include <sqlite3.h>

#include "tests/support/operator.h"

static void give_file(const TestServer *server, const char *owner, const char *name)
{
    const char *path = folder_write(server->folder, "file", test_format("%s of %s", name, owner));
    operator_does(server,
                  test_format("file import %s %s --kind text --name=%s", owner, path, name));
}

static TestServer *school(void)
{
    TestServer *server = test_server_new(NULL);
    operator_enrols(server, "ann --group 7b --dialect rca");
    operator_enrols(server, "Bob --group 7B");
    operator_enrols(server, "cat --group 8a");
    operator_enrols(server, "dan");
    give_file(server, "ann", "HW");
    give_file(server, "cat", "HW");
    give_file(server, "*7b", "TASK");
    return server;
}

static const char *names_listed(const TestServer *server, const char *command)
{
    const char *list = operator_does(server, command);
    const char *names = "";
    for (const char *const *name = WORDS("ann", "Bob", "cat", "dan"); *name != NULL; name++) {
        if (count_in(list, test_format("\n%s ", *name)) > 0)
            names = test_format("%s%s ", names, *name);
    }
    return names;
}

static void groups_and_their_members_are_listed(void **state)
{
    (void)state;
    const TestServer *server = school();
    const char *path = folder_write(server->folder, "a.bas", "10 END\n");
    operator_does(server, test_format("file import *new %s %s", path,
                                      folder_write(server->folder, "b.bas", "10 END\n")));
    assert_string_equal(operator_does(server, "group list"),
                        "NAME  MEMBERS  DISK_USED  LIBRARY_FILES  LIBRARY_BYTES\n"
                        "7B          2          9              1             11\n"
                        "8a          1          9              0              0\n"
                        "new         0          0              2             14\n");
    assert_string_equal(names_listed(server, "user list --group 7b"), "ann Bob ");
    assert_string_equal(names_listed(server, "user list --group none"), "dan ");
    assert_string_equal(names_listed(server, "user list --group new"), "");
    assert_string_equal(operator_does(server, "file list *8a"), "There are no files.\n");
    assert_contains(operator_fails(server, 1, "user lock *new"), "has no members");
}

static void the_long_absent_are_found(void **state)
{
    (void)state;
    TestServer *server = school();
    test_server_launch(server);
    user_arrives(server, "ann");
    operator_does(server, "user unlock ann");
    sqlite3 *connection = NULL;
    sqlite3_open(test_format("%s/tsbasic.db", server->data), &connection);
    sqlite3_busy_timeout(connection, PATIENCE_MS);
    const int code = sqlite3_exec(
        connection, "UPDATE users SET last_seen = unixepoch() - 10 * 86400 WHERE name != 'dan'",
        NULL, NULL, NULL);
    sqlite3_close(connection);
    assert_int_equal(code, SQLITE_OK);
    assert_string_equal(names_listed(server, "user list --unseen 9d"), "Bob cat dan ");
    assert_string_equal(names_listed(server, "user list --unseen 11d"), "dan ");
    assert_string_equal(names_listed(server, "user list --unseen 9d --group 7b"), "Bob ");
    assert_contains(operator_fails(server, 2, "user list --unseen soon"), "--unseen");
}

static void a_mistyped_group_is_an_error(void **state)
{
    (void)state;
    TestServer *server = school();
    const char *folder = test_format("%s/out", server->folder);
    test_server_launch(server);
    for (const char *const *line =
             WORDS("file list *7c", "file export *7c HW", "user list --group 7c", "user lock *7c",
                   "user unlock *7c", "user set *7c --quota 1M", "tell *7c Hello", "kill *7c",
                   "group remove 7c", test_format("group export 7c %s", folder));
         *line != NULL; line++)
        assert_contains(operator_fails(server, 1, *line), "there is no group '7c'");
    assert_contains(operator_fails(server, 1, "group remove *"), "there is no group");
    assert_contains(operator_fails(server, 1, "user remove *7b"), "takes one user");
    assert_contains(operator_fails(server, 1, "user passwd *7b"), "takes one user");
    assert_false(path_exists(folder));
    assert_string_equal(names_listed(server, "user list"), "ann Bob cat dan ");
}

static void all_the_members_are_changed_or_none_is(void **state)
{
    (void)state;
    const TestServer *server = school();
    assert_string_equal(operator_does(server, "user set *7b --quota 77K"), "Changed 2 users.\n");
    operator_does(server, "user set Bob --dialect lll");
    assert_contains(operator_fails(server, 1, "user set *7b --quota 1K --dialects rca"),
                    "Bob: the starting dialect");
    assert_int_equal(count_in(operator_does(server, "user list"), "78848"), 2);
}

static void members_at_terminals_are_told_locked_and_killed(void **state)
{
    (void)state;
    TestServer *server = school();
    test_server_launch(server);
    Client *members[] = {user_arrives(server, "ann"), user_arrives(server, "bob")};
    Client *cat = user_arrives(server, "cat");
    assert_string_equal(operator_does(server, "tell *7b Pens down"), "Sent to 2 terminals.\n");
    operator_does(server, "user lock *7b");
    for (size_t i = 0; i < LENGTH_OF(members); i++) {
        client_expect(members[i], "Pens down");
        assert_contains(client_expect_close(members[i]), "locked");
    }
    assert_contains(operator_fails(server, 1, "tell *7b Hello"), "no member");
    operator_does(server, "user unlock *7b");
    Client *bob = user_calls(server, "bob");
    client_expect(bob, "resumed");
    operator_does(server, "kill *7b");
    assert_contains(client_expect_close(bob), "ended this session");
    assert_lacks(user_types(cat, ""), "operator");
}

static void removing_a_group_takes_its_members_and_its_library(void **state)
{
    (void)state;
    TestServer *server = school();
    test_server_launch(server);
    Client *bob = user_arrives(server, "bob");
    user_types(bob, "10 END");
    assert_contains(operator_does(server, "group remove 7b"), "2 users");
    assert_contains(client_expect_close(bob), "removed this account");
    assert_string_equal(names_listed(server, "user list"), "cat dan ");
    assert_contains(operator_fails(server, 1, "file list *7b"), "there is no group");
    assert_string_equal(operator_does(server, "file export cat HW"), "HW of cat");
    assert_string_equal(operator_does(server, "check"), "The database is ok.\n");
}

static void no_name_leads_out_of_the_folder_of_an_export(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"../../X", "%2E.%2F..%2FX"}, {"..", "%2E."}, {"/X", "%2FX"},
        {"%2FX", "%252FX"},           {"--", "--"},   {"HW", "HW"}};
    TestServer *server = school();
    for (size_t i = 0; i < LENGTH_OF(names); i++)
        give_file(server, "Bob", names[i][0]);
    for (int round = 0; round < 2; round++) {
        const char *folder = test_format("%s/out", folder_new());
        if (round > 0)
            test_server_launch(server);
        assert_contains(operator_does(server, test_format("group export 7b %s", folder)),
                        "Exported 8 files");
        for (size_t i = 0; i < LENGTH_OF(names); i++)
            assert_string_equal(capture_file(test_format("%s/Bob/%s", folder, names[i][1])).bytes,
                                test_format("%s of Bob", names[i][0]));
        assert_string_equal(capture_file(test_format("%s/_library/TASK", folder)).bytes,
                            "TASK of *7b");
        assert_false(path_exists(test_format("%s/cat", folder)));
    }
}

static void an_export_follows_no_link_and_goes_on_past_a_failure(void **state)
{
    (void)state;
    const TestServer *server = school();
    const char *folder = folder_new();
    const char *outside = folder_new();
    give_file(server, "Bob", "HW");
    assert_int_equal(symlink(outside, test_format("%s/ann", folder)), 0);
    assert_int_equal(mkdir(test_format("%s/Bob", folder), 0700), 0);
    assert_int_equal(symlink(test_format("%s/HW", outside), test_format("%s/Bob/HW", folder)), 0);
    assert_contains(operator_fails(server, 1, test_format("group export 7b %s", folder)),
                    "2 of the 3 files");
    assert_false(path_exists(test_format("%s/HW", outside)));
    assert_true(path_exists(test_format("%s/_library/TASK", folder)));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(groups_and_their_members_are_listed),
        TEST(the_long_absent_are_found),
        TEST(a_mistyped_group_is_an_error),
        TEST(all_the_members_are_changed_or_none_is),
        TEST(members_at_terminals_are_told_locked_and_killed),
        TEST(removing_a_group_takes_its_members_and_its_library),
        TEST(no_name_leads_out_of_the_folder_of_an_export),
        TEST(an_export_follows_no_link_and_goes_on_past_a_failure),
    };
    return RUN_TESTS(tests, argc, argv);
}
