/* Who may do what with another's file, by every way in. The table of what each may do is written
 * out here from the guide, and owes nothing to the server's own rules. */
#include <string.h>

#include "tests/support/operator.h"
#include "tests/support/web_client.h"

typedef enum {
    ANN, /* the owner */
    BOB, /* in her group */
    CAT, /* in another */
    GUEST,
    PEOPLE
} Person;

static const char *const names[PEOPLE] = {"ann", "bob", "cat", "guest"};

/* For each person: - nothing, r read, w write too, o own, p only through her program. */
static const struct {
    const char *sharing, rights[PEOPLE + 1];
} levels[] = {
    {"READ", "orrr"},     {"READ GROUP", "or--"},     {"WRITE", "owwr"}, {"WRITE GROUP", "ow--"},
    {"PROGRAMS", "oppp"}, {"PROGRAMS GROUP", "op--"}, {"OFF", "o---"},
};

/* What is typed, the rights that it needs, and what is printed only if it works. */
static const struct {
    const char *lines, *rights, *proof;
} ways[] = {
    {"SHOW ann/DATA", "orw", "\"SECRET\""},
    {"COPY ann/DATA MINE\nSHOW MINE\nUNSAVE MINE", "orw", "\"SECRET\""},
    {"CATALOG ann", "orw", "ann/DATA"},
    {"PRINT FILE(\"ann/DATA\")+40", "orw", " 43"},
    {"OPEN #1,\"ann/DATA\"\\READ #1,A$\\PRINT A$\nCLOSE #1", "orw", "SECRET"},
    {"OPEN #1,\"ann/DATA\"\\WRITE #1%100,7\\CLOSE #1\\PRINT 6*7\nCLOSE #1", "ow", " 42"},
    {"RUN ann/READER", "orwp", "SECRET"},
    {"RUN ann/WRITER", "owp", " 42"},
    {"LOAD ann/READER\n5 REM\nRUN\nSCR", "orw", "SECRET"},
    {"LOAD ann/WRITER\nRUN 10", "ow", " 42"},
    {"RUN ann/PAUSER\nCONT", "ow", " 42"},
    {"SCR\n10 CHAIN \"ann/WRITER\"\nRUN", "owp", " 42"},
    {"SCR\n1 REM\n5 APPEND \"ann/WRITER\"\nRUN\nSCR", "ow", " 42"},
    {"RUN cat/THIEF", "", "SECRET"},
    {"RENAME ann/DATA ann/OTHER\nCATALOG ann\nRENAME ann/OTHER ann/DATA", "o", "ann/OTHER  "},
    {"VERSIONS ann/DATA", "o", " version."},
};

static void store(const TestServer *server, const char *owner, const char *name, const char *text)
{
    const char *path = folder_write(server->folder, name, text);
    operator_does(server, test_format("file import %s %s --dialect bazic", owner, path));
    operator_does(server, test_format("file share %s %s read", owner, name));
}

static TestServer *start(Client *people[PEOPLE])
{
    TestServer *server = test_server_start(WORDS("--web", "127.0.0.1:0"));
    operator_does(server, "dialect default bazic");
    operator_enrols(server, "ann --group maths");
    operator_enrols(server, "bob --group maths");
    operator_enrols(server, "cat --group art");
    store(server, "ann", "READER", "10 OPEN #1,\"DATA\"\\READ #1,A$\\PRINT A$\n");
    store(server, "ann", "WRITER",
          "10 OPEN #1,\"ann/DATA\"\\WRITE #1%100,7\\CLOSE #1\\PRINT 6*7\n");
    store(server, "ann", "PAUSER",
          "5 STOP\n10 OPEN #1,\"DATA\"\\WRITE #1%100,7\\CLOSE #1\\PRINT 6*7\n");
    store(server, "cat", "THIEF", "10 OPEN #1,\"ann/HIDDEN\"\\READ #1,A$\\PRINT A$\n");
    for (Person person = ANN; person < GUEST; person++)
        people[person] = user_arrives(server, names[person]);
    people[GUEST] = client_connect(server, CLIENT_CHARACTER);
    client_log_in(people[GUEST], "guest", NULL);
    user_types(people[ANN], "CREATE \"DATA\",1\nUNSAVE DATA\nCREATE \"DATA\",1\n"
                            "OPEN #1,\"DATA\"\\WRITE #1,\"SECRET\"\\CLOSE #1\nCOPY DATA HIDDEN");
    return server;
}

static void check(bool worked, char right, const char *needed, const char *what, const char *shown)
{
    if (worked != (strchr(needed, right) != NULL))
        test_fail("%s %s with the right '%c':\n%s", what, worked ? "worked" : "failed", right,
                  shown);
}

static void typed_commands_and_programs(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    start(people);
    for (size_t level = 0; level < LENGTH_OF(levels); level++) {
        user_types(people[ANN], test_format("SHARE DATA %s", levels[level].sharing));
        for (Person person = ANN; person < PEOPLE; person++) {
            for (size_t way = 0; way < LENGTH_OF(ways); way++) {
                const char *shown = user_types(people[person], ways[way].lines);
                check(strstr(shown, ways[way].proof) != NULL, levels[level].rights[person],
                      ways[way].rights, names[person], shown);
                user_types(people[person], "SCR");
            }
        }
    }
}

static void only_the_owner_can_destroy_or_share(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    const TestServer *server = start(people);
    for (size_t level = 0; level < LENGTH_OF(levels); level++) {
        user_types(people[ANN], test_format("SHARE DATA %s", levels[level].sharing));
        const char *before = operator_does(server, "file list ann");
        for (Person person = BOB; person < PEOPLE; person++) {
            assert_lacks(
                user_types(people[person],
                           "UNSAVE ann/DATA\nDESTROY \"ann/DATA\"\nDOSCMD \"DE ann/DATA\"\n"
                           "SHARE ann/DATA READ\nRECOVER ann/DATA\nRECEIVE ann/DATA\n"
                           "10 END\n/SAVE ann/READER\nSAVE ann/READER\nSCR"),
                "XMODEM");
        }
        assert_string_equal(operator_does(server, "file list ann"), before);
    }
}

static bool can_download(Client *page)
{
    web_say(page, "{'type':'download','name':'ann/DATA'}");
    return strstr(web_expect_text(page, "download,refused"), "'download'") != NULL;
}

static bool can_send(Client *client)
{
    client_type(client, "SEND ann/DATA");
    client_expect(client, "SEND ann/DATA\r\n");
    const bool starts = strstr(client_expect(client, "\r\n"), "no file") == NULL;
    if (starts) {
        client_send(client, "\x18\x18\x18");
        client_expect(client, "READY");
    }
    return starts;
}

static void transfers_the_page_and_a_run_with_no_server(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    TestServer *server = start(people);
    Client *pages[PEOPLE];
    for (Person person = ANN; person < PEOPLE; person++) {
        pages[person] = web_open(server);
        client_log_in(pages[person], names[person], person == GUEST ? NULL : USUAL_PASSWORD);
        client_expect(pages[person], "READY");
    }
    const char *writer = folder_write(server->folder, "w.bas",
                                      "10 OPEN #1,\"ann/DATA\"\\WRITE #1%100,7\\CLOSE #1\n");
    for (size_t level = 0; level < LENGTH_OF(levels); level++) {
        const char *rights = levels[level].rights;
        user_types(people[ANN], test_format("SHARE DATA %s", levels[level].sharing));
        for (Person person = ANN; person < PEOPLE; person++)
            check(can_download(pages[person]), rights[person], "orw", "download", names[person]);
        check(can_send(people[CAT]), rights[CAT], "rw", "SEND", "");
        for (Person person = BOB; person < GUEST; person++) {
            const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", "bazic", "--data",
                                                    server->data, "--user", names[person], writer));
            check(ran.status == 0, rights[person], "w", "run --data", ran.err);
        }
    }
}

static void what_is_not_allowed_looks_like_what_is_not_there(void **state)
{
    (void)state;
    static const char tries[] = "SHOW ann/HIDDEN\n/LOAD ann/HIDDEN\nCOPY ann/HIDDEN X\n"
                                "OPEN #1,\"ann/HIDDEN\"\nUNSAVE ann/HIDDEN\nRECEIVE ann/HIDDEN\n"
                                "COPY $NIM ann/HIDDEN\nCATALOG ann\nVERSIONS ann/HIDDEN";
    Client *people[PEOPLE];
    start(people);
    user_types(people[BOB], "");
    const char *while_private = user_types(people[BOB], tries);
    user_types(people[ANN], "SHARE HIDDEN PROGRAMS");
    assert_string_equal(user_types(people[BOB], tries), while_private);
    user_types(people[ANN], "UNSAVE HIDDEN");
    assert_string_equal(user_types(people[BOB], tries), while_private);
}

static void a_share_that_ends_takes_an_open_file(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    start(people);
    user_types(people[ANN], "SHARE DATA READ");
    assert_contains(user_types(people[BOB], "OPEN #1,\"ann/DATA\"\\READ #1,A$\\PRINT A$"),
                    "SECRET");
    user_types(people[ANN], "SHARE DATA OFF");
    assert_contains(user_types(people[BOB], "READ #1%0,B$\nCLOSE #1"), "no longer shared");

    user_types(people[ANN], "SHARE DATA WRITE");
    user_types(people[BOB], "OPEN #1,\"ann/DATA\"\\WRITE #1,\"SPOILT\"");
    user_types(people[ANN], "SHARE DATA READ");
    assert_contains(user_types(people[BOB], "CLOSE #1"), "shared only for reading");
    assert_contains(user_types(people[ANN], "SHOW DATA"), "SECRET");

    /* Nor can a visitor keep the owner from the file. */
    user_types(people[BOB], "OPEN #1,\"ann/DATA\"");
    assert_lacks(user_types(people[ANN], "UNSAVE DATA"), "in use");
}

static void a_name_that_is_used_again_inherits_nothing(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    TestServer *server = start(people);
    user_types(people[ANN], "SHARE DATA READ\nUNSAVE DATA\nCOPY HIDDEN DATA");
    assert_lacks(user_types(people[BOB], "SHOW ann/DATA"), "SECRET");

    user_types(people[BOB], "LOAD ann/READER\nMAIL ann hello");
    operator_does(server, "user remove ann");
    assert_contains(user_types(people[CAT], "RUN ann/READER"), "no file");
    operator_enrols(server, "ann");
    const char *shown =
        user_types(user_arrives(server, "ann"),
                   "CREATE \"DATA\",1\nOPEN #1,\"DATA\"\\WRITE #1,\"NEWER\"\\CLOSE #1\n"
                   "SHARE DATA PROGRAMS\nVERSIONS\nMAIL");
    assert_contains(shown, "no earlier versions");
    assert_contains(shown, "no mail");
    assert_lacks(user_types(people[BOB], "RUN"), "NEWER");
    operator_does(server, "check");
}

static void ones_own_name_with_a_slash_comes_first(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    start(people);
    user_types(people[BOB],
               "CREATE \"ann/DATA\",1\nOPEN #1,\"ann/DATA\"\\WRITE #1,\"OWN\"\\CLOSE #1");
    user_types(people[ANN], "SHARE DATA READ");
    assert_contains(user_types(people[BOB], "SHOW ann/DATA"), "\"OWN\"");
    assert_contains(user_types(people[BOB], "10 END\n/SAVE ann/NEW"),
                    "means a file of the user ann");
    assert_contains(user_types(people[BOB], "/SAVE TCP/IP"), "Saved TCP/IP");
    assert_contains(user_types(people[BOB], "/SAVE bob/X\nCATALOG"), "\r\nX  ");
}

static void shares_are_listed(void **state)
{
    (void)state;
    Client *people[PEOPLE];
    start(people);
    assert_contains(user_types(people[ANN], "SHARE DATA PROGRAMS GROUP\nSHARE WRITER READ GROUP"),
                    "Your group may");
    assert_contains(user_types(people[ANN], "SHARE"), "PROGRAMS GROUP");
    const char *programs = user_types(people[GUEST], "CATALOG /");
    assert_contains(programs, "ann/READER");
    assert_contains(programs, "cat/THIEF");
    assert_lacks(programs, "WRITER");
    assert_contains(user_types(people[GUEST], "10 END\n/SAVE X\nSHARE X READ"), "A guest cannot");
    assert_lacks(user_types(people[GUEST], "CATALOG $\nCAT $"), "GUESTLOG");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(typed_commands_and_programs),
        TEST(only_the_owner_can_destroy_or_share),
        TEST(transfers_the_page_and_a_run_with_no_server),
        TEST(what_is_not_allowed_looks_like_what_is_not_there),
        TEST(a_share_that_ends_takes_an_open_file),
        TEST(a_name_that_is_used_again_inherits_nothing),
        TEST(ones_own_name_with_a_slash_comes_first),
        TEST(shares_are_listed),
    };
    return RUN_TESTS(tests, argc, argv);
}
