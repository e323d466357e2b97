/* Programs that would take everything. Each ends in a clear error or can be interrupted, while
 * another user is answered and the server stays small. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/talk.h"

enum {
    MEGABYTE = 1 << 20,
    /* A work area of 2 MB, SQLite's cache of the same, and room to spare. */
    GROWTH_MAX_KB = 12 * 1024
};

static const char *const dialects[] = {"alpha16", "bazic", "bazic10", "bazic12", "bazic14",
                                       "m6800",   "rca",   "lll",     "altair"};

typedef struct {
    const char *dialect; /* or the start of the names of several */
    const char *program;
    const char *error; /* the dialect's own */
    const char *why;
} Greed;

#define WIDE "\"XXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXX\""
#define OPEN_10 "(((((((((("
#define CLOSE_10 "))))))))))"
#define OPEN_70 OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10
#define CLOSE_70 CLOSE_10 CLOSE_10 CLOSE_10 CLOSE_10 CLOSE_10 CLOSE_10 CLOSE_10

static const Greed greeds[] = {
    /* Enormous arrays. The sizes with 65535 come to 2 to the 32nd or 64th elements. */
    {"alpha16", "1 DIM A(32767,32767)", "//WA", "does not fit"},
    {"alpha16", "1 DIM A(65535,65535)", "//WA", "does not fit"},
    {"alpha16", "1 DIM A(255,255,255,255,255,255,255,255)", "//WA", "does not fit"},
    {"bazic", "1 DIM A(65535,65535)", "MEMORY FULL", "does not fit"},
    {"bazic", "1 DIM A(65535,65535,65535,65535)", "MEMORY FULL", "does not fit"},
    {"bazic", "1 DIM A(1E30)", "OUT OF BOUNDS", "bound"},
    {"bazic", "1 DIM A$(1E9)", "MEMORY FULL", "at most"},
    {"bazic", "1 DIM A$(900000)\n2 A$=A$+A$+A$+A$", "MEMORY FULL", "work area"},
    {"m6800", "1 DIM A(65536,65536)", "ERROR #01", "bound"},
    {"m6800", "1 DIM A(255,255),B(255,255),C(255,255),D(255,255),E(255,255)", "ERROR #14",
     "work area"},
    {"altair", "1 DIM A(32767,32767,32767,32767,32767)", "?OM", "does not fit"},
    {"lll", "1 DIM A(4294967296)", "MEMORY FULL", "does not fit"},

    /* Recursion. */
    {"alpha16", "1 GOSUB 1", "//WA", "never returns"},
    {"bazic", "1 GOSUB 1", "MEMORY FULL", "never returns"},
    {"m6800", "1 GOSUB 1", "ERROR #09", "Only 8 GOSUBs"},
    {"rca", "1 GOSUB 1", "!673", "never returns"},
    {"altair", "1 GOSUB 1", "?OM", "never returns"},
    {"altair", "1 DEF FNA(X)=1+FNA(X)\n2 PRINT FNA(1)", "?OM", "never returns"},
    {"lll", "1 GOSUB 1", "MEMORY FULL", "never returns"},
    {"alpha16", "1 DEF FNA(X)=1+FNA(X)\n2 PRINT FNA(1)", "//WA", "never returns"},
    {"bazic", "1 DEF FNA(X)=1+FNA(X)\n2 PRINT FNA(1)", "MEMORY FULL", "never returns"},
    {"bazic", "1 DEF FNA$(X$)\n2 RETURN X$+FNA$(X$)\n3 FNEND\n4 PRINT FNA$(\"A\")", "MEMORY FULL",
     "never returns"},
    {"m6800", "1 DEF FNA(X)=1+FNA(X)\n2 PRINT FNA(1)", "ERROR #14", "never returns"},

    /* Parentheses, as deep as a line has room for. */
    {"alpha16", "1PRINT" OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 "((((((", "//WA",
     "deeply"},
    {"bazic", "1 A=" OPEN_70 "1" CLOSE_70, "INTERNAL STACK OV", "deeply"},
    {"m6800", "1A=" OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 OPEN_10 "((((((", "ERROR #14",
     "deeply"},
    {"altair", "1A=" OPEN_70 "1", "?OM", "deeply"},
    {"rca", "1A=" OPEN_70, "!673", "deeply"},
    {"lll", "1 LET A=" OPEN_10 "1" CLOSE_10, "ERROR 08", "no parentheses"},

    /* Files. */
    {"bazic", "1 PRINT #1," WIDE "\n2 GOTO 1", "FILE ERROR", "quota"},
    {"bazic", "1 CREATE \"F\",65535", "FILE ERROR", "quota"},
    {"bazic10", "1 I=I+1\\A$=STR$(I)\\CREATE \"F\"+A$(2),0\\GOTO 1", "FILE ERROR", "1000 files"},
    {"m6800", "1 OPEN #3,F,O\n2 PRINT #3," WIDE "\n3 GOTO 2", "ERROR #32", "quota"},
    {"rca", "1 DOUT F\n2 PR " WIDE "\n3 GOTO 2", "DISK ERROR", "quota"},
};

/* Each prints GOING as it starts, and is saved as P. */
static const Greed runaways[] = {
    {"", "2 GOTO 2"},
    {"", "2 PRINT " WIDE "\n3 GOTO 2"},
    {"bazic", "2 CHAIN \"P\""},
    {"bazic", "2 ERRSET 2,L,E\n3 GOSUB 3"},
    {"bazic", "2 ERRSET 2,L,E\n3 PRINT #1," WIDE "\n4 GOTO 3"},
    {"bazic", "2 CREATE \"F\",9\\OPEN #1,\"F\"\\WRITE #1,1\\DESTROY \"F\"\\GOTO 2"},
    {"m6800", "2 OPEN #3,F,U\n3 PRINT #3,1\n4 CLOSE #3\n5 GOTO 2"},
    {"rca", "2 DOUT F\n3 PR 1\n4 CLOSE\n5 GOTO 2"},
};

typedef struct {
    TestServer *server;
    Client *bystander;
    long size_before;
} Scene;

static Scene start(const char *cpu_limit)
{
    TestServer *server = test_server_start(WORDS("--set", "users.work_area=2M", "--set",
                                                 "users.guest_disk_quota=1M", "--set", cpu_limit));
    Client *bystander = client_guest(server);
    return (Scene){server, bystander, process_resident_kb(server->process)};
}

static Client *guest_in(const Scene *scene, const char *dialect)
{
    Client *client = client_connect(scene->server, CLIENT_LINE);
    client_log_in(client, "GUEST", NULL);
    talk(client, test_format("/DIALECT %s", dialect));
    return client;
}

static long peak_kb(const Process *process)
{
    const char *line =
        strstr(capture_file(test_format("/proc/%d/status", process->pid)).bytes, "VmHWM:");
    assert_non_null(line);
    return strtol(line + strlen("VmHWM:"), NULL, 10);
}

static void assert_others_notice_nothing(const Scene *scene)
{
    assert_contains(talk(scene->bystander, "1 PRINT 6*7\n/SAVE P\n/LOAD P\nRUN"), " 42 ");
    /* ASan holds on to freed memory, so there the size says nothing. */
    if (!TSBASIC_SANITIZED)
        assert_in_range(peak_kb(scene->server->process), 0, scene->size_before + GROWTH_MAX_KB);
}

static void assert_can_carry_on(Client *client)
{
    assert_contains(talk(client, "1 PRINT \"WELL\"\n2 GOTO 9\n9 END\nRUN"), "WELL\r\n");
    client_close(client);
}

static bool is_for(const Greed *greed, const char *dialect)
{
    return strncmp(dialect, greed->dialect, strlen(greed->dialect)) == 0;
}

static void each_gets_the_dialects_error_and_an_explanation(void **state)
{
    (void)state;
    const Scene scene = start("users.cpu_limit=0");
    for (const Greed *greed = greeds; greed < greeds + LENGTH_OF(greeds); greed++) {
        for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
            if (!is_for(greed, dialects[i]))
                continue;
            Client *client = guest_in(&scene, dialects[i]);
            talk_type(client, test_format("%s\n9 END\nRUN", greed->program));
            assert_others_notice_nothing(&scene);
            const char *said = talk(client, "");
            if (strstr(said, greed->error) == NULL || strstr(said, greed->why) == NULL)
                test_fail("In %s:\n%s\ngave:\n%s", dialects[i], greed->program, said);
            assert_can_carry_on(client);
        }
    }
}

static void what_never_ends_can_be_interrupted(void **state)
{
    (void)state;
    const Scene scene = start("users.cpu_limit=0");
    for (const Greed *greed = runaways; greed < runaways + LENGTH_OF(runaways); greed++) {
        for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
            if (!is_for(greed, dialects[i]))
                continue;
            Client *client = guest_in(&scene, dialects[i]);
            talk_type(client,
                      test_format("1 PRINT \"GOING\"\n%s\n9 END\n/SAVE P\nRUN", greed->program));
            client_expect(client, "GOING");
            assert_others_notice_nothing(&scene);
            /* Telnet's BREAK, which a program cannot trap. */
            client_send(client, "\xFF\xF3");
            talk(client, "");
            assert_can_carry_on(client);
        }
    }
}

/* Each link of this chain is a new interpreter. */
static void an_endless_chain_between_dialects_can_be_interrupted_or_timed_out(void **state)
{
    (void)state;
    const Scene scene = start("users.cpu_limit=1");
    Client *client = guest_in(&scene, "bazic");
    talk(client, "1 CHAIN \"B\"\n/SAVE A\n/DIALECT bazic14\nSCR\n1 FOR I=1 TO 99999\\NEXT\\CHAIN "
                 "\"A\"\n/SAVE B");
    client_type(client, "RUN");
    for (int i = 0; i < 5; i++)
        client_expect(client, "B is written in");
    assert_others_notice_nothing(&scene);
    client_send(client, "\x03");
    assert_lacks(talk(client, ""), "processor time");
    assert_contains(talk(client, "/LOAD A\nRUN"), "processor time");
    assert_others_notice_nothing(&scene);
    assert_can_carry_on(client);
}

static void the_limit_on_processor_time_stops_every_dialect(void **state)
{
    (void)state;
    const Scene scene = start("users.cpu_limit=1");
    Client *clients[LENGTH_OF(dialects)] = {0};
    for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
        if (strncmp(dialects[i], "bazic1", 6) == 0)
            continue;
        clients[i] = guest_in(&scene, dialects[i]);
        if (strcmp(dialects[i], "bazic") == 0)
            talk(clients[i], "1 ERRSET 1,L,E");
        talk_type(clients[i], "2 GOTO 2\n9 END\nRUN");
    }
    assert_others_notice_nothing(&scene);
    for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
        if (clients[i] != NULL)
            assert_contains(talk(clients[i], ""), "1 s of processor time");
    }
}

static void a_megabyte_with_no_line_end_is_refused_whole(void **state)
{
    (void)state;
    const Scene scene = start("users.cpu_limit=0");
    const char *line = test_format("5 PRINT 1%s", test_repeat("(", MEGABYTE));
    const char *path = folder_write(scene.server->folder, "long.bas", line);
    for (size_t i = 0; i < LENGTH_OF(dialects); i++) {
        Client *client = guest_in(&scene, dialects[i]);
        client_send(client, line);
        assert_others_notice_nothing(&scene);
        assert_contains(talk(client, "\n"), "long");
        assert_lacks(talk(client, "LIST"), "PRINT");
        assert_can_carry_on(client);

        const Ran ran = run_tsbasic(NULL, WORDS("run", "--dialect", dialects[i], path));
        assert_status(ran, 2);
        assert_contains(ran.err, "long.bas:1: ");

        const char *asks =
            folder_write(scene.server->folder, "asks.bas", "1 INPUT A\n2 PRINT \"TAKEN\"\n3 END\n");
        const Ran asked =
            run_tsbasic(test_repeat("0", MEGABYTE), WORDS("run", "--dialect", dialects[i], asks));
        assert_status(asked, 1);
        assert_lacks(asked.out, "TAKEN");
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(each_gets_the_dialects_error_and_an_explanation),
        TEST(what_never_ends_can_be_interrupted),
        TEST(an_endless_chain_between_dialects_can_be_interrupted_or_timed_out),
        TEST(the_limit_on_processor_time_stops_every_dialect),
        TEST(a_megabyte_with_no_line_end_is_refused_whole),
    };
    return RUN_TESTS(tests, argc, argv);
}
