/* The messages behind the panels of a teacher and an operator. */
#include <string.h>

#include "tests/support/school.h"

static const char *ask(Client *page, const char *request)
{
    web_say(page, request);
    return web_expect_text(page, "wall,done,admin,refused");
}

static const char *order(Client *page, const char *words, bool has_file)
{
    const char *answer = ask(page, test_format("{'type':'admin','words':[%s],'file':%s}", words,
                                               has_file ? "true" : "false"));
    for (bool has_more = strstr(answer, "'refused'") == NULL; has_more;)
        has_more = strstr(web_expect_text(page, "download"), "'more':true") != NULL;
    return answer;
}

static void only_a_role_on_a_safe_line_is_served(void **state)
{
    (void)state;
    TestServer *server = school_start();
    user_arrives(server, "bob");
    Client *pages[] = {web_open(server),
                       web_user(server, "GUEST", NULL),
                       school_page(server, "ann", "https"),
                       school_page(server, "lib", "https"),
                       school_page(server, "tess", "http"),
                       school_page(server, "olga", "http")};
    for (size_t i = 0; i < LENGTH_OF(pages); i++) {
        web_say(pages[i], "{'type':'attach','data':'YQ=='}");
        for (const char *const *request =
                 WORDS("{'type':'wall','group':'7b'}", "{'type':'watch','session':1}",
                       "{'type':'demo','on':true}", "{'type':'admin','words':['who']}");
             *request != NULL; request++)
            assert_contains(ask(pages[i], *request), "'refused'");
    }
}

static void the_wall_has_the_class_and_nobody_else(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *ann = user_arrives(server, "ann");
    for (const char *const *name = WORDS("tom", "olga", "lib", "otto"); *name != NULL; name++)
        user_arrives(server, *name);
    user_types(ann, "PRINT 6*7\n10 GOTO 99\n20 END\nRUN\nRUN\nHAND");
    Client *tess = school_page(server, "tess", "https");
    const char *wall = ask(tess, "{'type':'wall','group':'7b'}");
    assert_int_equal(count_in(wall, "'user'"), 1);
    assert_contains(wall, "'hand':true");
    assert_contains(wall, "'errors':2");
    client_expect(ann, "tess can see");
    assert_lacks(ask(tess, "{'type':'wall','group':'7b','since':999999999999999}"), "'screen'");
    assert_contains(ask(tess, "{'type':'wall','group':'8c'}"), "no such class");
    assert_contains(ask(tess, "{'type':'demo','on':true,'group':'8c'}"), "no such class");
    for (int session = 2; session <= 7; session++)
        assert_contains(ask(tess, test_format("{'type':'watch','session':%d}", session)),
                        "'refused'");

    assert_contains(ask(tess, "{'type':'watch','session':1}"), "'done'");
    test_server_expect_log(server, "teacher tess: WATCH ann");
    assert_int_equal(count_in(test_server_log(server), "teacher tess: wall 7b"), 1);
    assert_contains(ask(tess, "{'type':'wall'}"), " 42");
    client_expect(ann, "tess is watching");
    operator_does(server, "user set ann --group 8c");
    client_expect(ann, "tess has stopped watching");
    assert_contains(ask(tess, "{'type':'wall','group':'7b'}"),
                    "'pupils':[],'more':false,'watched':null");
}

static void a_tab_is_told_of_its_role(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = school_call(server, "https");
    web_say(tess, "{'type':'tab'}");
    client_log_in(tess, "tess", USUAL_PASSWORD);
    assert_contains(web_expect_text(tess, "role"), "'role':'teacher','teaches':'7b'");
    operator_does(server, "user set tess --teacher none");
    assert_contains(web_expect_text(tess, "role"), "'role':null");
    assert_contains(ask(tess, "{'type':'wall','group':'7b'}"), "'refused'");
}

static void the_page_has_the_consoles_commands_short_of_the_host(void **state)
{
    (void)state;
    TestServer *server = school_start();
    Client *tess = school_page(server, "tess", "https");
    Client *olga = school_page(server, "olga", "https");
    /* The list is "name\nAda Byron\n". */
    web_say(tess, "{'type':'attach','first':true,'data':'bmFtZQpB'}");
    web_say(tess, "{'type':'attach','data':'ZGEgQnlyb24K'}");
    assert_contains(order(tess, "'user','add','--csv=list'", true), "'ok':true");
    assert_contains(operator_does(server, "user list --group 7b"), "ada.byron");
    assert_contains(order(tess, "'user','add','--csv=list'", true), "did not come whole");
    web_say(tess, "{'type':'attach','first':true,'data':'!'}");
    assert_contains(order(tess, "'user','add','--csv=list'", true), "did not come whole");

    for (const char *const *words =
             WORDS("'stats'", "'user','passwd','otto'", "'user','passwd','tom'", "'help','ban'");
         *words != NULL; words++) {
        assert_contains(order(tess, *words, false), "'ok':false");
        assert_contains(order(olga, *words, false), "'ok':true");
    }
    for (const char *const *words =
             WORDS("'shutdown'", "'backup','copy.db'", "'user','add','--csv=list'",
                   "'user','set','ann','--operator'", "", "7", "'nonsense'");
         *words != NULL; words++)
        assert_lacks(order(olga, *words, false), "'ok':true");

    web_say(olga, "{'type':'admin','words':['kill','olga']}");
    assert_int_equal(web_expect_close(olga), 1000);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(only_a_role_on_a_safe_line_is_served),
        TEST(the_wall_has_the_class_and_nobody_else),
        TEST(a_tab_is_told_of_its_role),
        TEST(the_page_has_the_consoles_commands_short_of_the_host),
    };
    return RUN_TESTS(tests, argc, argv);
}
