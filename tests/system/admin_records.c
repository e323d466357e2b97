/* The operator's commands on users, files and dialects, which work with or without a server. */
#include <string.h>

#include "tests/support/operator.h"

static void both_ways(void (*check)(TestServer *server))
{
    check(test_server_new(NULL));
    check(test_server_start(NULL));
}

static void check_users(TestServer *server)
{
    assert_string_equal(operator_does(server, "user list"), "There are no users.\n");
    assert_string_equal(operator_does(server, "--json user list"), "[]\n");
    operator_enrols(server, "Ann --dialect bazic --group 7b --librarian --quota 2M");
    assert_string_equal(operator_does(server, "user add bob --no-password"), "Added bob.\n");
    assert_contains(operator_fails(server, 1, "user add ANN"), "already a user");
    assert_string_equal(operator_does(server, "user lock bob"), "Locked bob.\n");
    assert_string_equal(operator_does(server, "user list"),
                        "NAME  DIALECT  GROUP  LIBRARIAN  LOCKED  DISK_USED     QUOTA  CPU_SECONDS "
                        " CONNECT_SECONDS  LAST_SEEN\n"
                        "Ann   bazic    7b     yes        no              0   2097152        0.000 "
                        "               0  -\n"
                        "bob   alpha16  -      no         yes             0  33554432        0.000 "
                        "               0  -\n");

    operator_does(server, "user set ann --dialect rca --dialects rca,lll --group none "
                          "--no-librarian --quota default --work-area 64K --terminals 2 "
                          "--cpu-limit 1m");
    assert_string_equal(
        operator_does(server, "user show ann --json"),
        "{\"name\": \"Ann\", \"dialect\": \"rca\", \"group\": null, \"librarian\": false, "
        "\"locked\": false, \"disk_used\": 0, \"quota\": 33554432, \"cpu_seconds\": 0.0, "
        "\"connect_seconds\": 0, \"dialects\": \"rca,lll\", \"work_area\": 65536, "
        "\"terminals\": 2, \"cpu_limit\": 60, \"has_password\": true, \"last_seen\": null, "
        "\"real_name\": null, \"teacher\": null, \"operator\": false, "
        "\"last_address\": null, \"registered_from\": null, \"run\": null}\n");

    operator_does(server, "user unlock bob");
    assert_contains(operator_does(server, "user show bob"), "locked             no\n");
    assert_status(test_server_admin(server, USUAL_PASSWORD "\r\n",
                                    WORDS("user", "passwd", "bob", "--password-stdin")),
                  0);
    operator_does(server, "user remove ann");
    assert_contains(operator_fails(server, 1, "user show ann"), "there is no user ann");
    if (server->process == NULL)
        test_server_launch(server);
    user_arrives(server, "bob");
    client_expect(user_calls(server, "ann"), "Wrong user name");
}

static void users_are_added_changed_and_removed(void **state)
{
    (void)state;
    both_ways(check_users);
}

static void check_files(TestServer *server)
{
    static const char program[] = "10 PRINT 6*7\n20 END\n";
    const char *path = folder_write(server->folder, "answer.bas", program);
    const char *copy = test_format("%s/copy", server->folder);
    operator_enrols(server, "ann");
    for (const char *const *owner = WORDS("ann", "$", "*7b"); *owner != NULL; owner++) {
        assert_contains(operator_does(server, test_format("file import %s %s", *owner, path)),
                        "Imported ANSWER");
        assert_contains(operator_does(server, test_format("--json file list %s", *owner)),
                        "{\"name\": \"ANSWER\", \"kind\": \"program\", \"type\": 2, "
                        "\"dialect\": \"alpha16\", \"size\": 20, ");
        assert_string_equal(operator_does(server, test_format("file export %s answer", *owner)),
                            program);
        operator_does(server, test_format("file export %s answer %s", *owner, copy));
        assert_string_equal(capture_file(copy).bytes, program);
        operator_does(server, test_format("file remove %s answer", *owner));
        assert_contains(operator_fails(server, 1, test_format("file export %s answer", *owner)),
                        "has no file answer");
    }
    operator_does(server, test_format("file import ann %s --name R --dialect rca", path));
    operator_does(server, test_format("file import ann %s --name T --kind text", path));
    operator_does(server, test_format("file import ann %s --name D --type 7", path));
    const char *list = operator_does(server, "file list ann");
    assert_contains(list, "D     data        7  alpha16");
    assert_contains(list, "R     program     2  rca");
    assert_contains(list, "T     text");
    assert_string_equal(operator_does(server, "check"), "The database is ok.\n");

    operator_does(server, "user remove ann");
    operator_enrols(server, "ann");
    assert_string_equal(operator_does(server, "file list ann"), "There are no files.\n");
}

static void files_are_imported_listed_exported_and_removed(void **state)
{
    (void)state;
    both_ways(check_files);
}

static void check_dialects(TestServer *server)
{
    assert_contains(operator_fails(server, 1, "dialect disable alpha16"), "is the default");
    operator_does(server, "dialect default rca");
    operator_does(server, "dialect disable lll");
    assert_contains(operator_fails(server, 1, "dialect default lll"), "enable it first");
    const char *list = operator_does(server, "--json dialect list");
    assert_contains(list, "\"rca\", \"enabled\": true, \"default\": true");
    assert_contains(list, "\"lll\", \"enabled\": false, \"default\": false");

    if (server->process == NULL)
        test_server_launch(server);
    Client *guest = user_arrives(server, "GUEST");
    const char *shown = user_types(guest, "DIALECT");
    assert_contains(shown, "(1982) (in use)");
    assert_lacks(shown, "lll");
    assert_contains(user_types(guest, "DIALECT lll"), "has not allowed you lll");
    operator_does(server, "dialect enable lll");
    assert_contains(user_types(guest, "DIALECT lll\nDIALECT"), "(1977) (in use)");
}

static void dialects_are_chosen_disabled_and_enabled(void **state)
{
    (void)state;
    both_ways(check_dialects);
}

static void check_refusals(TestServer *server)
{
    static const struct {
        const char *line;
        int status;
        const char *cause;
    } refusals[] = {
        {"usr list", 2, "did you mean 'user list'"},
        {"user", 2, "one of: add, list, show"},
        {"user add", 2, "usage: user add"},
        {"user add bob --colour red", 2, "--colour is unknown"},
        {"user add bob --no-password --password-stdin", 2, "usage: user add"},
        {"user set ann", 2, "say what to set"},
        {"help nothing", 2, "there is no command"},
        {"user add guest", 1, "will not do"},
        {"user add $", 1, "will not do"},
        {"user add .a", 1, "starting with a letter or a digit"},
        {"user lock ann bob", 2, "too many words"},
        {"user add bob --password-stdin", 1, "no password came"},
        {"user add bob --dialect cobol", 1, "try alpha16"},
        {"user set ann --quota lots", 1, "quota"},
        {"user set ann --terminals 0", 1, "terminals"},
        {"user set ann --dialect rca --dialects lll", 1, "not among those allowed"},
        {"user lock bob", 1, "there is no user bob"},
        {"user passwd bob", 1, "there is no user bob"},
        {"user remove bob", 1, "there is no user bob"},
        {"file list bob", 1, "there is no user bob"},
        {"file list *", 1, "an owner is"},
        {"file import ann /no/such/file", 1, "cannot read"},
        {"file remove ann NONE", 1, "has no file"},
        {"dialect enable cobol", 1, "there is no dialect"},
    };
    operator_enrols(server, "ann");
    const char *before = operator_does(server, "--json user list");
    for (size_t i = 0; i < LENGTH_OF(refusals); i++) {
        const Ran ran = operator_tries(server, test_format("--json %s", refusals[i].line));
        assert_status(ran, refusals[i].status);
        assert_contains(ran.err, refusals[i].cause);
        assert_contains(ran.out, "{\"ok\": false, \"error\": \"");
    }
    assert_string_equal(operator_does(server, "--json user list"), before);
}

static void a_refusal_says_why_and_changes_nothing(void **state)
{
    (void)state;
    both_ways(check_refusals);
}

static void a_password_that_is_made_up_is_shown_once_and_works(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    char *password = strstr(operator_does(server, "user add ann"), "ann   ") + 6;
    password[strcspn(password, "\n")] = '\0';
    client_user(server, "ann", password);
    assert_lacks(operator_does(server, "--json user show ann"), password);
    test_server_stop(server);
    assert_lacks(test_server_log(server), password);
}

static void the_other_commands_say_that_they_need_a_server(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    for (const char *const *line =
             WORDS("who", "who --watch", "kill ann", "tell ann hello", "broadcast hello", "stats",
                   "reload", "shutdown", "line list", "line enable 1", "line disable 1");
         *line != NULL; line++)
        assert_contains(operator_fails(server, 1, *line), "no server is running");
    operator_fails(server, 1, "check");
    assert_false(path_exists(server->data));
}

static void no_word_is_dropped(void **state)
{
    (void)state;
    TestServer *server = test_server_new(NULL);
    assert_contains(operator_fails(server, 2, "user add ann --no-password=no"), "takes none");
    assert_contains(operator_fails(server, 2, "shutdown --in 5 --cancel"), "does not go with");
    assert_contains(operator_fails(server, 2, "help user add ann"), "usage: help");
    assert_contains(operator_fails(server, 2, "file import $ /dev/null --kind text --type 3"),
                    "of the kind data");
    assert_string_equal(operator_does(server, "user list"), "There are no users.\n");
}

static void json_escapes_what_it_must(void **state)
{
    (void)state;
    const TestServer *server = test_server_new(NULL);
    assert_string_equal(operator_tries(server, "--json user show a\"b\\c\x1B").out,
                        "{\"ok\": false, \"error\": \"there is no user a\\\"b\\\\c?\"}\n");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(users_are_added_changed_and_removed),
        TEST(files_are_imported_listed_exported_and_removed),
        TEST(dialects_are_chosen_disabled_and_enabled),
        TEST(a_refusal_says_why_and_changes_nothing),
        TEST(a_password_that_is_made_up_is_shown_once_and_works),
        TEST(the_other_commands_say_that_they_need_a_server),
        TEST(no_word_is_dropped),
        TEST(json_escapes_what_it_must),
    };
    return RUN_TESTS(tests, argc, argv);
}
