/* `user add --csv`, with files as spreadsheets save them. */
#include <string.h>

#include "tests/support/operator.h"

static Ran add_bytes(const TestServer *server, const char *bytes, size_t length,
                     const char *options)
{
    const char *path = folder_write_bytes(server->folder, "class.csv", bytes, length);
    return operator_tries(server, test_format("user add --csv %s%s", path, options));
}

static Ran add_list(const TestServer *server, const char *text)
{
    return add_bytes(server, text, strlen(text), "");
}

/* Checks that the two were added as every sheet below means them, and takes them away again. */
static void expect_ann_and_bob(const TestServer *server, Ran ran)
{
    assert_status(ran, 0);
    assert_string_equal(ran.out, "Added 2 users.\n");
    const char *list = operator_does(server, "--json user list");
    assert_contains(list, "{\"name\": \"ann\", \"dialect\": \"bazic\"");
    assert_contains(list, "{\"name\": \"bob\", \"dialect\": \"alpha16\"");
    Client *ann = client_connect(server, CLIENT_CHARACTER);
    client_log_in(ann, "ann", "a,b;\"c\" ");
    client_expect(ann, "baZic");
    client_user(server, "bob", "caf\xC3\xA9");
    operator_does(server, "user remove ann");
    operator_does(server, "user remove bob");
}

#define ANNS "\"a,b;\"\"c\"\" \""

static void every_way_of_saving_a_sheet_gives_the_same_users(void **state)
{
    (void)state;
    static const char *const sheets[] = {
        "name,password,dialect\nann," ANNS ",bazic\nbob,caf\xC3\xA9,",
        "\xEF\xBB\xBFName,Password,Dialect\r\nann," ANNS ",BAZIC\r\nbob,caf\xC3\xA9,\r\n,,\r\n",
        "name;password;dialect\r\nann;" ANNS ";bazic\r\nbob;caf\xE9;\r\n",
        "sep=;\r\nUser Name;Password;Dialect\r\nann;" ANNS ";bazic\r\nbob;caf\xE9\r\n",
        "dialect\tlogin\tpassword\rbazic\tann\t" ANNS "\r\tbob\tcaf\xC3\xA9\r",
        "Class 7B,,\n,,\n\"name\",\"password\",\"dialect\"\n ann ," ANNS
        ",\"bazic\"\n\nbob,caf\xC3\xA9,\n",
        "ann," ANNS ",bazic\nbob,caf\xC3\xA9\n",
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(sheets); i++)
        expect_ann_and_bob(server, add_list(server, sheets[i]));

    static const char narrow[] =
        "name\tpassword\tdialect\r\nann\t" ANNS "\tbazic\r\nbob\tcaf\xE9\r\n";
    char utf16[2 * sizeof narrow] = "\xFF\xFE";
    for (size_t i = 0; narrow[i] != '\0'; i++)
        utf16[2 + 2 * i] = narrow[i];
    expect_ann_and_bob(server, add_bytes(server, utf16, sizeof utf16, ""));
}

static void columns_of_the_schools_own_are_passed_over_with_a_warning(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const Ran ran = add_list(server, "Name,Login,Password,Dialect,Notes\n\"Lee, Ann\",ann," ANNS
                                     ",bazic,\"two\nlines\"\nBob Ray,bob,caf\xC3\xA9,,\n");
    assert_contains(ran.err, "not used: name, notes");
    expect_ann_and_bob(server, ran);
}

static void a_cell_overrides_an_option_and_passwords_are_made_up(void **state)
{
    (void)state;
    static const char sheet[] =
        "name,group,librarian,locked,quota,work area,terminals,cpu_limit,dialects\n"
        "ann,staff,TRUE,no,1M,32K,2,5,\"rca,lll\"\nbob\n";
    const TestServer *server = test_server_new(NULL);
    const Ran ran = add_bytes(server, sheet, strlen(sheet), " --group 7b --quota 10K");
    assert_status(ran, 0);
    const char *ann = operator_does(server, "--json user show ann");
    assert_contains(ann, "\"group\": \"staff\", \"librarian\": true, \"locked\": false, "
                         "\"disk_used\": 0, \"quota\": 1048576");
    assert_contains(ann, "\"dialects\": \"rca,lll\", \"work_area\": 32768, \"terminals\": 2, "
                         "\"cpu_limit\": 5");
    assert_contains(operator_does(server, "--json user show bob"),
                    "\"group\": \"7b\", \"librarian\": false, \"locked\": false, "
                    "\"disk_used\": 0, \"quota\": 10240");
    assert_contains(ran.out, "NAME  PASSWORD\nann   ");
    assert_int_equal(count_in(ran.out, "\n"), 3);
}

static void a_bad_row_is_named_and_nobody_is_added(void **state)
{
    (void)state;
    static const struct {
        const char *sheet, *cause;
    } cases[] = {
        {"name,dialect\nann,rca\n\nbob,cobol\n", "row 4: there is no dialect 'cobol'"},
        {"name\nann\nBob Ray\n", "row 3: 'Bob Ray' will not do"},
        {"name,group\nann,a\n,b\n", "row 3: '' will not do"},
        {"name\nann\nbob\nANN\n", "row 4: ANN is in row 2 too"},
        {"name\nann\nbob\nold\n", "row 4: there is already a user old"},
        {"name,quota\nann,1M\nbob,much\n", "row 3: quota"},
        {"name,password\nann,x\nbob,\"open\n", "row 3: a quotation mark is not closed"},
        {"name,pasword\nann,x\n", "row 1: column 2 is headed 'pasword'; did you mean 'password'?"},
        {"name,password\nann,x,rca\n", "row 2: column 3 has no heading"},
        {"name,password\n", "lists nobody"},
        {"", "lists nobody"},
    };
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "old");
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        const Ran ran = add_list(server, cases[i].sheet);
        assert_status(ran, 1);
        assert_contains(ran.err, cases[i].cause);
    }
    static const char workbook[] = "PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0";
    assert_contains(add_bytes(server, workbook, sizeof workbook, "").err, "save the sheet as CSV");
    assert_int_equal(count_in(operator_does(server, "--json user list"), "\"name\""), 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_way_of_saving_a_sheet_gives_the_same_users),
        TEST(columns_of_the_schools_own_are_passed_over_with_a_warning),
        TEST(a_cell_overrides_an_option_and_passwords_are_made_up),
        TEST(a_bad_row_is_named_and_nobody_is_added),
    };
    return RUN_TESTS(tests, argc, argv);
}
