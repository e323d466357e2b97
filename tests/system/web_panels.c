/* The messages of the page's panels, as no page would send them. tests/browser has their use. */
#include <string.h>

#include "interp/basic.h"
#include "tests/support/web_client.h"

#define WEB "--web", "127.0.0.1:0"
#define ANSWERS \
    "words,catalog,versions,done,busy,stale,rejected,program,check,stored,unnamed,refused"

static const char *ask(Client *page, const char *request)
{
    web_say(page, request);
    return web_expect_text(page, ANSWERS);
}

static Client *guest_with_copy(TestServer *server)
{
    Client *page = web_user(server, "GUEST", NULL);
    client_command(page, "10 END");
    assert_contains(ask(page, "{'type':'program'}"), "'unsaved':true");
    assert_contains(web_expect_text(page, "download"), "'data':'MTAgRU5ECg=='");
    return page;
}

static void nothing_is_served_before_the_login(void **state)
{
    (void)state;
    static const char *const types[] = {"catalog", "versions", "rename", "delete",
                                        "share",   "recover",  "start",  "undo",
                                        "program", "replace",  "words",  "check"};
    Client *page = web_open(test_server_start(WORDS(WEB)));
    web_say(page, "{'type':'draft','data':'MTAgRU5ECg=='}");
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        assert_contains(ask(page, test_format("{'type':'%s'}", types[i])), "log in first");
}

static void only_its_owner_changes_a_file(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    test_server_add_user(server, "ann", "open sesame");
    test_server_add_user(server, "bob", "open sesame");
    Client *ann = web_user(server, "ann", "open sesame");
    Client *bob = web_user(server, "bob", "open sesame");
    ask(ann, "{'type':'upload','name':'a','data':'MTAgRU5ECg=='}");
    assert_contains(ask(bob, "{'type':'catalog','scope':'ann'}"), "'files':[]");
    assert_contains(ask(bob, "{'type':'delete','name':'ann/A'}"), "no file called");
    assert_contains(ask(ann, "{'type':'share','name':'A','sharing':'read'}"), "ann/A is shared");
    assert_contains(ask(bob, "{'type':'catalog','scope':'/'}"), "'name':'ann/A'");
    assert_contains(ask(bob, "{'type':'delete','name':'ann/A'}"), "Only its owner");
    assert_contains(ask(bob, "{'type':'rename','name':'ann/A','to':'B'}"), "Only its owner");
    assert_contains(ask(bob, "{'type':'recover','name':'ann/A'}"), "Only its owner");
    assert_contains(ask(bob, "{'type':'share','name':'ann/A','sharing':'OFF'}"), "Only its owner");
    assert_contains(ask(bob, "{'type':'versions','scope':'ann/'}"), "not a library");
    assert_contains(ask(bob, "{'type':'versions','scope':'$'}"), "Only a file");
    assert_contains(ask(bob, "{'type':'start','name':'A\\rBYE'}"), "not the name of a file");
}

static void a_long_list_is_whole(void **state)
{
    (void)state;
    Client *page = web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
    for (int i = 0; i < 2 * 60; i++)
        ask(page, test_format("{'type':'upload','name':'f%d','data':'MTAgRU5ECg==','replace':true}",
                              i / 2));
    web_say(page, "{'type':'catalog'}");
    assert_int_equal(json_array_size(json_object_get(web_expect(page, "catalog"), "files")), 60);
    web_say(page, "{'type':'versions'}");
    assert_int_equal(json_array_size(json_object_get(web_expect(page, "versions"), "files")), 60);
}

static void a_change_is_made_only_to_the_text_that_was_fetched(void **state)
{
    (void)state;
    static const char erase[] = "{'type':'replace','from':0,'to':7,'length':0}";
    Client *page = guest_with_copy(test_server_start(WORDS(WEB)));
    client_command(page, "20 END");
    web_expect(page, "changed");
    assert_contains(ask(page, erase), "'stale'");
    ask(page, "{'type':'program'}");
    web_expect(page, "download");
    assert_contains(ask(page, erase), "'program'");
    assert_contains(web_expect_text(page, "download"), "'data':'MjAgRU5ECg=='");
}

static void an_unsound_change_changes_nothing(void **state)
{
    (void)state;
    Client *page = guest_with_copy(test_server_start(WORDS(WEB)));
    assert_contains(ask(page, "{'type':'replace','from':0,'to':8,'length':0}"), "not a part");
    assert_contains(ask(page, "{'type':'replace','from':-1,'to':7,'length':0}"), "not a part");
    assert_contains(ask(page, "{'type':'replace','from':0,'to':7,'length':3}"), "all arrive");
    assert_contains(ask(page, "{'type':'replace','from':0,'to':7,'length':262145}"), "262144");
    web_say(page, "{'type':'draft','data':'MTAgRU5ECg=='}");
    assert_contains(ask(page, "{'type':'replace','from':7,'to':7,'length':7}"),
                    "Two lines have the number 10.','row':2");
    assert_contains(client_command(page, "LIST"), "10 END");
    assert_contains(
        ask(page, test_format("{'type':'check','lines':[%s'']}", test_repeat("'',", 24))),
        "not a short list");
    assert_contains(ask(page, "{'type':'check','lines':[7,'10 END','20 PRIMT']}"),
                    "'mistakes':[null,null,{'text':");
}

static void every_dialect_takes_a_change_and_runs_it(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS(WEB));
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        Client *page = web_user(server, "GUEST", NULL);
        const char *name = dialect_name(dialect);
        client_send(page, test_format("/DIALECT %s\r/MOUNT\r", name));
        client_expect(page, "The tape is");
        const char *words = ask(page, "{'type':'words'}");
        assert_contains(words, test_format("'dialect':'%s'", name));
        assert_contains(words, "'REM':'remark'");
        assert_contains(words, "'GOSUB':'keyword'");
        ask(page, "{'type':'program'}");
        web_say(page, "{'type':'draft','data':'MTAgUFJJTlQgMTExKjMKMjAgRU5ECg=='}");
        assert_contains(ask(page, "{'type':'replace','from':0,'to':0,'length':22}"), "'program'");
        web_expect(page, "download");
        assert_contains(ask(page, "{'type':'start'}"), "'done'");
        assert_lacks(client_expect(page, "RUN"), "111");
        client_expect(page, "33");
    }
}

static void an_exhibit_cannot_be_left_for_another_program(void **state)
{
    (void)state;
    Client *page = web_open(test_server_start(WORDS(WEB)));
    web_say(page, "{'type':'exhibit','name':'$NIM'}");
    while (strstr(web_expect_text(page, "state"), "GUEST") == NULL)
        continue;
    assert_contains(ask(page, "{'type':'start','name':'$CAVE','replace':true}"), "'busy'");
    assert_contains(ask(page, "{'type':'undo'}"), "'busy'");
}

static void a_name_is_spelt_in_plain_letters(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"U\\u0308bung.bas", "'name':'UBUNG'"},
        {"Stra\\u00dfe 1.bas", "'name':'STRASSE-1'"},
        {"\\u041c\\u0438\\u0440.bas", "'name':'MIR'"},
        {"\\uff04a\\u00bd.bas", "'name':'A-1-2-'"},
        {"\\u4f5c1.bas", "'unnamed'"},
    };
    Client *page = web_user(test_server_start(WORDS(WEB)), "GUEST", NULL);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_contains(
            ask(page,
                test_format("{'type':'upload','name':'%s','data':'MTAgRU5ECg==','kind':'any'}",
                            names[i][0])),
            names[i][1]);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(nothing_is_served_before_the_login),
        TEST(only_its_owner_changes_a_file),
        TEST(a_long_list_is_whole),
        TEST(a_change_is_made_only_to_the_text_that_was_fetched),
        TEST(an_unsound_change_changes_nothing),
        TEST(every_dialect_takes_a_change_and_runs_it),
        TEST(an_exhibit_cannot_be_left_for_another_program),
        TEST(a_name_is_spelt_in_plain_letters),
    };
    return RUN_TESTS(tests, argc, argv);
}
