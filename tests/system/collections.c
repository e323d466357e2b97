/* COLLECT, TRY, a pupil's unsaved program, and the page's requests for collections. */
#include <string.h>

#include <sodium.h>

#include "tests/support/operator.h"
#include "tests/support/web_client.h"

#define SUM "10 INPUT A\n20 INPUT B\n30 PRINT A+B\n40 END\n"

static void give(TestServer *server, const char *owner, const char *name, const char *dialect,
                 const char *text)
{
    operator_does(server, test_format("file import %s %s --name %s --dialect %s", owner,
                                      folder_write(server->folder, "given", text), name, dialect));
}

/* Tess teaches ann, bob and cy. Tom, who is in their group, teaches otto. */
static TestServer *start(const char *const *arguments)
{
    TestServer *server = test_server_start(words_join(WORDS("--web", "127.0.0.1:0"), arguments));
    for (const char *const *user =
             WORDS("tess --teacher 7b", "ann --group 7b", "bob --group 7b", "cy --group 7b",
                   "tom --group 7b --teacher 8c", "otto --group 8c", "olga --operator",
                   "lib --group 7b --librarian");
         *user != NULL; user++)
        operator_enrols(server, *user);
    for (const char *const *owner = WORDS("ann", "tom", "otto", "lib"); *owner != NULL; owner++)
        give(server, *owner, "HW1", "altair", SUM);
    return server;
}

static void copies_are_frozen_and_the_rest_are_named(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    user_types(user_arrives(server, "bob"), "10 PRINT 1");
    Client *tess = user_arrives(server, "tess");
    const char *shown = user_types(tess, "COLLECT HW1");
    assert_contains(shown, "1 of 3 collected");
    assert_contains(shown, "Collected: ann");
    assert_contains(shown, "No file: cy");
    assert_contains(shown, "Only an unsaved program: bob");
    assert_contains(test_server_expect_log(server, "teacher tess: COLLECT"), "HW1");

    operator_does(server, "file remove ann HW1");
    give(server, "ann", "HW1", "altair", "10 PRINT \"LATER\"\n");
    test_server_restart(server);
    tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "SHOW +HW1/ann"), "PRINT A+B");
    shown = user_types(tess, "COLLECT HW1");
    assert_contains(shown, "is kept as HW1.1");
    assert_contains(shown, "Only an unsaved program: bob");
    assert_contains(user_types(tess, "SHOW +HW1/ann"), "LATER");
    assert_contains(user_types(tess, "SHOW +HW1.1/ann"), "PRINT A+B");
    assert_contains(user_types(tess, "COLLECT HW1.1 LIST"), "No file: cy");
    assert_int_equal(count_in(user_types(tess, "COLLECT"), "1 copy"), 2);
    assert_contains(user_types(tess, "COLLECT NONE"), "0 of 3");
    assert_contains(user_types(tess, "COLLECT HW1.1 DELETE"), "Deleted");
    assert_int_equal(count_in(user_types(tess, "COLLECT"), " cop"), 1);
    operator_does(server, "check");

    operator_does(server, "group remove 7b");
    assert_contains(user_types(tess, "COLLECT"), "no collections");
    operator_does(server, "check");
}

static void only_a_role_that_reaches_them_sees_them(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    user_types(user_arrives(server, "bob"), "10 PRINT \"DRAFT\"");
    Client *tess = user_arrives(server, "tess");
    user_types(tess, "COLLECT HW1");
    Client *others[] = {user_arrives(server, "ann"), user_arrives(server, "tom"),
                        user_arrives(server, "otto"), user_arrives(server, "lib"),
                        client_guest(server)};
    for (size_t i = 0; i < LENGTH_OF(others); i++) {
        const char *shown = user_types(
            others[i], "/SHOW +HW1/ann\n/COPY +HW1/ann X\n/SHOW X\n/SHOW bob/\n/COLLECT\n"
                       "/COLLECT HW1 LIST\n/COLLECT HW1 *7b\n/TRY HW1 *7b 111 222\n"
                       "/COLLECT HW1 *7b DELETE");
        for (const char *const *word =
                 WORDS("A+B", "DRAFT", "333", "1 copy", "ollected", "Deleted");
             *word != NULL; word++)
            assert_lacks(shown, *word);
    }

    Client *olga = user_arrives(server, "olga");
    assert_contains(user_types(olga, "SHOW +HW1/ann"), "A+B");
    assert_contains(user_types(olga, "COLLECT HW1"), "Say which group");
    assert_contains(user_types(olga, "COLLECT HW1 *8c"), "Collected: otto");
    assert_contains(user_types(olga, "COLLECT HW1 DELETE"), "Several groups");
    assert_contains(user_types(olga, "TRY HW1 1 2"), "Tried 2: 2 ended");
    assert_lacks(user_types(tess, "SHOW +HW1/otto"), "A+B");
    user_types(tess, "UNSAVE +HW1/ann\nRENAME +HW1/ann X\n10 END\nSAVE +HW1/ann");
    assert_contains(user_types(tess, "SHOW +HW1/ann"), "A+B");
    operator_does(server, "user set tess --teacher none");
    assert_lacks(user_types(tess, "SHOW +HW1/ann"), "A+B");
}

static void a_loaded_copy_is_the_pupils_program(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    give(server, "bob", "HW2", "bazic", "10 DESTROY \"MARKS\"\n");
    give(server, "tess", "MARKS", "bazic", "10 REM KEPT\n");
    Client *tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "COLLECT HW2\nRUN +HW2/bob"), "This program is bob's");
    assert_contains(user_types(tess, "SHOW MARKS"), "KEPT");
    assert_contains(user_types(tess, "COPY +HW2/bob MINE"), "copy of bob's program");
}

static void collections_have_a_quota(void **state)
{
    (void)state;
    TestServer *server = start(WORDS("--set", "users.library_disk_quota=16K"));
    Capture text = {0};
    for (int i = 1; i <= 150; i++)
        capture_add(&text, test_format("%03d REM %060d\n", i, i), 69);
    give(server, "bob", "BIG", "altair", text.bytes);
    Client *tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "COLLECT BIG"), "Collected: bob");
    assert_contains(user_types(tess, "COLLECT BIG"), "Nothing was collected");
    assert_contains(user_types(tess, "COLLECT BIG LIST"), "Collected: bob");
}

static void each_dialect_is_tried_on_the_same_replies(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    for (const char *const *name = WORDS("alpha16", "bazic", "lll", "m6800", "rca"); *name != NULL;
         name++) {
        operator_enrols(server, test_format("%s --group 7b", *name));
        give(server, *name, "HW1", *name, SUM);
    }
    give(server, "bob", "HW1", "altair", "10 INPUT A,B\n20 PRINT A+B\n");
    Client *tess = user_arrives(server, "tess");
    const char *shown = user_types(tess, "10 REM MINE\nCOLLECT HW1\nTRY HW1 111,222");
    assert_contains(shown, "Tried 7: 7 ended");
    assert_int_equal(count_in(shown, "333") + count_in(shown, "3.3300E 02"), 7);
    assert_contains(user_types(tess, "TRY HW1 111"), "7 stopped");
    assert_contains(user_types(tess, "LIST"), "MINE");

    give(server, "ann", "DICE", "altair", "10 PRINT \"IS\";RND(1)\n");
    give(server, "bob", "DICE", "altair", "10 PRINT \"IS\";RND(1)\n");
    shown = user_types(tess, "COLLECT DICE\nTRY DICE");
    assert_int_equal(count_in(shown, test_format("%.10s", strstr(shown, "IS "))), 2);
}

static void a_dialect_that_cuts_names_is_collected_and_tried(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    user_types(user_arrives(server, "bob"),
               "DIALECT basicplus\n10 OPEN \"$CHOICES\" FOR INPUT AS FILE 1\n"
               "20 PRINT \"ON \";DATE$(0)\nSAVE HOMEWORK");
    give(server, "ann", "HOMEWO", "altair", SUM);
    const char *shown = user_types(user_arrives(server, "tess"), "COLLECT HOMEWORK\nTRY HOMEWORK");
    assert_contains(shown, "Collected: bob\r");
    assert_contains(shown, "1 ended");
    assert_lacks(shown, "01-Jan-70");
}

static void the_commands_work_in_every_dialect(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    user_types(user_arrives(server, "bob"), "10 PRINT 111*3\n20 END");
    for (const char *const *name = WORDS("alpha16", "altair", "bazic", "lll", "m6800", "rca");
         *name != NULL; name++) {
        operator_enrols(server, test_format("%s --teacher 7b --dialect %s", *name, *name));
        Client *teacher = user_arrives(server, *name);
        assert_contains(user_types(teacher, "COLLECT HW1"), "Collected: ann");
        assert_contains(user_types(teacher, "TRY HW1 1 2"), "1 ended");
        assert_contains(user_types(teacher, "SHOW +HW1/ann\nSHOW bob/"), "111*3");
        assert_contains(user_types(teacher, "LOAD +HW1/ann\nLIST"), "A+B");
        assert_contains(user_types(teacher, test_format("DIALECT %s\nRUN bob/", *name)), "333");
    }
}

static void a_copy_harms_nothing(void **state)
{
    (void)state;
    static const struct {
        const char *text, *result;
    } cases[] = {
        {"10 GOTO 10\n", "ran out of time"},
        {"10 PRINT \"AGAIN\"\n20 GOTO 10\n", "printed too much"},
        {"10 DESTROY \"HW1\"\n", "may only read"},
        {"10 OPEN #1,\"ann/LOG\"\n20 WRITE #1,5\n", "may only read"},
        {"10 PRINT CHR$(27),\"[2J\"\n", "?[2J"},
        {"10 DIM A(30000,30000)\n", "1 failed"},
        {"10 CHAIN \"*NEXT\"\n", "CHAINED"},
        {"10 CHAIN \"*LOOP\"\n", "used files too often"},
        {"10 OPEN #1,\"$WHOAMI\"\n20 READ #1,N$\n30 PRINT \"I AM \",N$\n40 WRITE #1,5\n",
         "I AM bob"},
    };
    TestServer *server = start(NULL);
    give(server, "*7b", "NEXT", "bazic", "10 PRINT \"CHAINED\"\n");
    give(server, "*7b", "LOOP", "bazic", "10 CHAIN \"*LOOP\"\n");
    give(server, "tess", "HW1", "bazic", "10 REM KEPT\n");
    Client *tess = user_arrives(server, "tess");
    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        give(server, "bob", test_format("T%zu", i), "bazic", cases[i].text);
        assert_contains(user_types(tess, test_format("COLLECT T%zu\nTRY T%zu", i, i)),
                        cases[i].result);
    }
    assert_contains(user_types(tess, "SHOW HW1"), "KEPT");

    give(server, "ann", "T0", "bazic", cases[0].text);
    give(server, "cy", "T0", "bazic", cases[0].text);
    user_types(tess, "COLLECT T0");
    client_type(tess, "TRY T0");
    client_expect(tess, "--- ann");
    client_send(tess, "\x03");
    client_expect(tess, "Stopped.");
    client_type(tess, "TRY T0");
    client_expect(tess, "--- ann");
    user_loses_line(server, tess);
    tess = user_calls(server, "tess");
    client_type(tess, "TRY T0");
    client_expect(tess, "--- ann");
    operator_does(server, "user set tess --teacher 8c");
    client_expect(tess, "no longer yours");
}

static void a_teacher_reads_an_unsaved_program(void **state)
{
    (void)state;
    TestServer *server = start(NULL);
    Client *tess = user_arrives(server, "tess");
    Client *bob = user_arrives(server, "bob");
    assert_contains(user_types(tess, "SHOW bob/"), "has a program in the workspace");
    user_types(bob, "DIALECT altair\n10 PRINT 111*3");
    assert_contains(user_types(tess, "SHOW bob/"), "111*3");
    assert_contains(user_types(tess, "RUN bob/"), "333");
    assert_contains(user_types(tess, "COPY bob/ HIS"), "copy of bob's program");
    assert_contains(user_types(tess, "SHOW HIS"), "111*3");
    assert_contains(user_types(tess, "SAVE bob/"), "Only its owner");
    test_server_expect_log(server, "teacher tess: read bob/");
    user_types(bob, "20 REM SECOND");
    user_types(user_arrives(server, "tom"), "10 REM PRIVATE");
    assert_lacks(user_types(tess, "SHOW tom/"), "PRIVATE");

    test_server_restart(server);
    tess = user_arrives(server, "tess");
    assert_contains(user_types(tess, "LOAD bob/\nLIST"), "SECOND");
    assert_contains(user_types(tess, "SAVE AGAIN"), "This was bob's program");
}

static Capture receive_archive(Client *page)
{
    Capture file = {0};
    for (int more = 1; more;) {
        const char *data = NULL;
        uint8_t piece[8192];
        size_t length = 0;
        assert_int_equal(json_unpack(web_expect(page, "download,refused"), "{ss sb}", "data", &data,
                                     "more", &more),
                         0);
        assert_int_equal(sodium_base642bin(piece, sizeof piece, data, strlen(data), NULL, &length,
                                           NULL, sodium_base64_VARIANT_ORIGINAL),
                         0);
        capture_add(&file, piece, length);
    }
    return file;
}

static void a_page_collects_and_gets_one_archive(void **state)
{
    (void)state;
    const char *unzip = tool_or_skip("unzip");
    TestServer *server = start(NULL);
    give(server, "ann", "../UP", "altair", SUM);
    Client *page = web_user(server, "tess", USUAL_PASSWORD);
    web_say(page, "{'type':'collect','name':'../UP'}");
    assert_contains(web_expect_text(page, "collected,refused"), "No file: bob, cy");
    web_say(page, "{'type':'collections'}");
    assert_contains(web_expect_text(page, "collections,refused"), "'copies':1");
    web_say(page, "{'type':'archive','name':'../UP','group':'7b'}");
    const Capture archive = receive_archive(page);
    const char *path = folder_write_bytes(server->folder, "a.zip", archive.bytes, archive.length);
    assert_string_equal(run_command("", 0, WORDS(unzip, "-Z1", path)).out,
                        "___UP-7b/register.txt\n___UP-7b/___UP-ann.bas\n");
    assert_string_equal(run_command("", 0, WORDS(unzip, "-p", path, "*.bas")).out, SUM);

    for (const char *const *name = WORDS("ann", "tom"); *name != NULL; name++) {
        page = web_user(server, *name, USUAL_PASSWORD);
        for (const char *const *type = WORDS("archive", "collect"); *type != NULL; type++) {
            web_say(page, test_format("{'type':'%s','name':'../UP','group':'7b'}", *type));
            assert_contains(web_expect_text(page, "download,collected,refused"), "'refused'");
        }
        web_say(page, "{'type':'collections'}");
        assert_lacks(web_expect_text(page, "collections,refused"), "UP");
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(copies_are_frozen_and_the_rest_are_named),
        TEST(only_a_role_that_reaches_them_sees_them),
        TEST(a_loaded_copy_is_the_pupils_program),
        TEST(collections_have_a_quota),
        TEST(each_dialect_is_tried_on_the_same_replies),
        TEST(a_dialect_that_cuts_names_is_collected_and_tried),
        TEST(the_commands_work_in_every_dialect),
        TEST(a_copy_harms_nothing),
        TEST(a_teacher_reads_an_unsaved_program),
        TEST(a_page_collects_and_gets_one_archive),
    };
    return RUN_TESTS(tests, argc, argv);
}
