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
        {"login\nann\nBob Ray\n", "row 3: 'Bob Ray' will not do"},
        {"ann,x,rca,students\nBob Ray,y,rca,students\n", "row 2: 'Bob Ray' will not do"},
        {"Zoë,Müller\nAnn,Child\nBob,Ray\n", "to have logins made up, head the columns"},
        {"name\nBob Ray\n? ?\n", "row 3: '? ?' will not do for a name"},
        {"name\nBob Ray\n\xC8\xE2\xE0\xED\n", "row 3: 'Èâàí' looks garbled"},
        {"name\n\xA3ukasz Nowak\n", "save the sheet as CSV in UTF-8"},
        {"forename,surname,group\nBob,Ray,a\n,,b\n", "row 3: '' will not do"},
        {"login,name\n,Bob Ray\nold,Old Hand\n", "row 3: there is already a user old"},
        {"name,group\nann,a\n,b\n", "row 3: '' will not do"},
        {"name\nann\nbob\nANN\n", "row 4: ANN is in row 2 too"},
        {"name\nann\nbob\nold\n", "row 4: there is already a user old"},
        {"name,quota\nann,1M\nbob,much\n", "row 3: quota"},
        {"name,password\nann,x\nbob,\"open\n", "row 3: a quotation mark is not closed"},
        {"name,pasword\nann,x\n", "row 1: column 2 is headed 'pasword'; did you mean 'password'?"},
        {"name,password\nann,x,rca\n", "row 2: column 3 has no heading"},
        {"kid,group\nann,7a\n", "row 1: it looks like the headings"},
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

/* Gives "login=person;" for each row that is printed. */
static const char *logins_for(const TestServer *server, const char *sheet)
{
    const Ran ran = add_bytes(server, sheet, strlen(sheet), " --json --no-password");
    const char *pairs = "";
    assert_status(ran, 0);
    for (const char *at = ran.out; (at = strstr(at, "{\"name\": \"")) != NULL;) {
        at += strlen("{\"name\": \"");
        const char *person = strstr(at, "\"person\": \"");
        assert_non_null(person);
        person += strlen("\"person\": \"");
        pairs = test_format("%s%.*s=%.*s;", pairs, (int)strcspn(at, "\""), at,
                            (int)strcspn(person, "\""), person);
    }
    return pairs;
}

static void real_names_get_logins_under_any_usual_heading(void **state)
{
    (void)state;
    static const char *const sheets[] = {
        "name\nZoë Müller\n",
        "Name\r\nZo\xEB M\xFCller\r\n",
        "First Name,Last Name\nZoë,Müller\n",
        "surname;first-name\nMüller;Zoë\n",
        "Class:,7B\nTeacher:,Ray\nNo.,Legal Surname,Forename(s)\n1,Müller,Zoë\n",
        "Students\nPupil's name,Year\nZoë Müller,7\n",
        "Class 7B\nStudent\nZoë Müller\n",
        "Name,Vorname\nMüller,Zoë\n",
        "Name,Surname\nZoë,Müller\n",
        "Full name,Given name\nZoë Müller,Zoë\n",
        "Nom,Prénom\nMüller,Zoë\n",
        "Forename,Surname\nZoë,Müller\n\nForename,Surname\n",
        "login,name\n,Zoë Müller\n",
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(sheets); i++) {
        assert_string_equal(logins_for(server, sheets[i]), "zoe.muller=Zoë Müller;");
        operator_does(server, "user remove zoe.muller");
    }
}

static void a_heading_of_one_word_does_not_become_a_user(void **state)
{
    (void)state;
    static const char *const sheets[] = {
        "surname,group\nRay,7a\n",
        "Forename;Group\nRay;7a\n",
        "group,lastname\n7a,Ray\n",
        "pupil,group\nRay,7a\n",
        "7A\nSurname,Form,Group\nRay,1,7a\n",
        "login,group\nRay,7a\nLogin,Group\n",
    };
    const TestServer *server = test_server_start(NULL);
    for (size_t i = 0; i < LENGTH_OF(sheets); i++) {
        assert_status(add_list(server, sheets[i]), 0);
        assert_contains(operator_does(server, "--json user show Ray"), "\"group\": \"7a\"");
        operator_does(server, "user remove Ray");
        assert_lacks(operator_does(server, "--json user list"), "\"name\"");
    }
    assert_string_equal(logins_for(server, "surname\nAsh\n"), "Ash=Ash;");
    assert_string_equal(logins_for(server, "student,class\nOak,7a\n"), "Oak=Oak;");
    assert_contains(add_list(server, "id,password\nann,secret\n").err,
                    "row 1 was taken for a user called id");
}

static void every_login_that_is_made_up_is_distinct(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "Ann.Lee");
    assert_string_equal(
        logins_for(server,
                   "name\nAnn Lee\n\"Lee, Ann Marie\"\nBob Ray\nbob.ray\nGuest\n"
                   "Seán O’Brien-Łoś Jr.\nZoe\xCC\x88 (Zo) Đặng\nИван Петров\n李明\nمحمد علي\n"),
        "ann.lee2=Ann Lee;ann.lee3=Lee, Ann Marie;bob.ray2=Bob Ray;bob.ray=bob.ray;Guest2=Guest;"
        "sean.obrien-los=Seán O’Brien-Łoś Jr.;zoe.dang=Zoe\xCC\x88 (Zo) Đặng;ivan.petrov=Иван "
        "Петров;"
        "user=李明;user2=محمد علي;");
    assert_string_equal(logins_for(server, "name,surname\nJo,Ash\nJo,Oak\n"),
                        "jo.ash=Jo Ash;jo.oak=Jo Oak;");

    const char *name = test_repeat("x", 40);
    assert_contains(logins_for(server, test_format("name\n%s\n%s\n", name, name)),
                    test_format(";%.31s2=", name));
}

static void the_login_and_password_beside_a_name_let_that_person_in(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    const Ran ran = add_list(server, "name,dialect\nZoë Müller,bazic\nZoe Muller,\n");
    static const char start[] = "NAME         PASSWORD    PERSON\nzoe.muller   ";
    assert_memory_equal(ran.out, start, strlen(start));
    const char *password = test_format("%.10s", ran.out + strlen(start));
    assert_contains(ran.out, test_format("%s  Zoë Müller\nzoe.muller2  ", password));
    assert_contains(ran.err, "1 of the logins had to be numbered");
    Client *zoe = client_connect(server, CLIENT_CHARACTER);
    client_log_in(zoe, "zoe.muller", password);
    client_expect(zoe, "baZic");
}

static void a_list_of_logins_is_taken_as_it_is(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    assert_status(add_list(server, "name,first name,surname\nzm,Zoë,Müller\n"), 0);
    assert_status(add_list(server, "name,surname\nAnn,Lee\n"), 0);
    assert_status(add_list(server, "student,secret\npupil,secret\n"), 0);
    for (const char *const *name = WORDS("zm", "Ann", "student", "pupil"); *name != NULL; name++)
        operator_does(server, test_format("user show %s", *name));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(every_way_of_saving_a_sheet_gives_the_same_users),
        TEST(columns_of_the_schools_own_are_passed_over_with_a_warning),
        TEST(a_cell_overrides_an_option_and_passwords_are_made_up),
        TEST(a_bad_row_is_named_and_nobody_is_added),
        TEST(real_names_get_logins_under_any_usual_heading),
        TEST(a_heading_of_one_word_does_not_become_a_user),
        TEST(every_login_that_is_made_up_is_distinct),
        TEST(the_login_and_password_beside_a_name_let_that_person_in),
        TEST(a_list_of_logins_is_taken_as_it_is),
    };
    return RUN_TESTS(tests, argc, argv);
}
