/* SIGKILL at random moments, while users save programs and write data files.
 *
 * Each user writes one file, WORK, over and over. Every version is stamped <ROUND COUNT, and is
 * acknowledged by DONE COUNT once its SAVE or CLOSE has returned. TSBASIC_CRASH_ROUNDS and
 * TSBASIC_CRASH_SEED choose the run. The version that a SAVE replaced must be whole too. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/talk.h"

enum {
    USUAL_ROUNDS = 8,
    PROGRAM_LINES = 600, /* about ten pages */
    RECORDS = 900,       /* as the programs below have it; two pages or more */
    LONGEST_WAIT_MS = 60,
};

typedef struct {
    long round, count;
} Stamp;

typedef struct {
    const char *name;
    const char *load, *save; /* for one who saves programs */
    const char *program;     /* for one who writes data; its line 1 sets R */
    const char *set_up;      /* typed once, at the start */
    Client *client;
    long asked;
    Stamp acknowledged;
} Writer;

static Writer writers[] = {
    {"alpha16", "CLEAR\n/LOAD", "/SAVE WORK"},
    {"bazic12", "LOAD", "SAVE WORK"},
    {"bazic", .program = "2 DIM A$(20)\\IF FILE(\"WORK\")<0 THEN CREATE \"WORK\",60\n"
                         "3 C=C+1\\A$=\"<\"+STR$(R)+STR$(C)\\OPEN #1,\"WORK\"\n"
                         "4 FOR I=1 TO 900\\WRITE #1,A$\\NEXT\n"
                         "5 CLOSE #1\\PRINT \"DONE\",C\\GOTO 3"},
    /* A shared file's changes are all or nothing, even where they are more than the cache. */
    {"bazic10", .set_up = "CREATE \"WORK\",800\nSHARE WORK WRITE",
     .program = "2 DIM A$(200)\n3 C=C+1\\A$=\"<\"+STR$(R)+STR$(C)\\OPEN #1,\"WORK\"\n"
                "4 FOR I=0 TO 899\\WRITE #1%I*200,A$\\NEXT\n"
                "5 CLOSE #1\\PRINT \"DONE\",C\\GOTO 3"},
    {"m6800", .program = "2 C=C+1\n3 OPEN #3,WORK,U\n4 FOR I=1 TO 900\n5 PRINT #3,\"<\";R;C\n"
                         "6 NEXT I\n7 CLOSE #3\n8 PRINT \"DONE \";C\n9 GOTO 2"},
    {"rca", .program = "2 C=0\n3 C=C+1:I=0\n4 DOUT WORK\n5 PR \"<\";R;\" \";C\n6 I=I+1\n"
                       "7 IF I<900 GOTO 5\n8 CLOSE\n9 PR \"DONE \";C\n10 GOTO 3"},
};

static const char *bodies[2]; /* versions of a program have these in turn */
static uint64_t random_state;

static int random_below(int limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((random_state >> 33) % (uint64_t)limit);
}

static long number_from_environment(const char *name, long otherwise)
{
    const char *text = getenv(name);
    return text != NULL ? strtol(text, NULL, 10) : otherwise;
}

static void prepare(const TestServer *server)
{
    for (size_t i = 0; i < LENGTH_OF(bodies); i++) {
        Capture body = {0};
        for (int line = 2; line < PROGRAM_LINES; line++) {
            const char *text = test_format("%d REM %s\n", line, test_repeat(i ? "B" : "A", 50 + i));
            capture_add(&body, text, strlen(text));
        }
        bodies[i] = body.bytes;
    }
    for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++) {
        Client *client = talk_add_user(server, writer->name);
        if (writer->save != NULL)
            talk(client, "1 REM\n/SAVE WORK");
        if (writer->set_up != NULL)
            talk(client, writer->set_up);
        client_close(client);
        for (size_t i = 0; writer->save != NULL && i < LENGTH_OF(bodies); i++) {
            const char *path = folder_write(server->folder, test_format("BODY%zu", i), bodies[i]);
            assert_status(
                test_server_admin(server, NULL, WORDS("file", "import", writer->name, path)), 0);
        }
    }
}

static void ask_for_a_save(Writer *writer, long round)
{
    const long count = ++writer->asked;
    talk_type(writer->client,
              test_format("%s BODY%ld\n1 REM <%ld %ld\n%s\nPRINT \"DONE %ld\"", writer->load,
                          count % 2, round, count, writer->save, count));
}

static void begin(Writer *writer, long round)
{
    writer->asked = 0;
    if (writer->program != NULL)
        talk_type(writer->client, test_format("1 LET R=%ld\n%s\nRUN", round, writer->program));
    else
        ask_for_a_save(writer, round);
}

/* Gives whether there were any. */
static bool take_acknowledgements(Writer *writer, long round)
{
    Client *client = writer->client;
    bool any = false;
    for (const char *done; (done = strstr(client->text.bytes + client->seen, "DONE")) != NULL &&
                           strchr(done, '\n') != NULL;
         any = true) {
        client_expect(client, "DONE");
        writer->acknowledged = (Stamp){round, strtol(client_expect(client, "\n"), NULL, 10)};
    }
    return any;
}

/* Gives whether all have been acknowledged in this round. */
static bool keep_busy(long round)
{
    bool all = true;
    for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++) {
        client_read(writer->client, 0);
        if (take_acknowledgements(writer, round) && writer->save != NULL)
            ask_for_a_save(writer, round);
        all = all && writer->acknowledged.round == round;
    }
    return all;
}

static void work_and_crash(TestServer *server, long round)
{
    for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++)
        writer->client = talk_log_in(server, writer->name);
    for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++)
        begin(writer, round);
    if (round == 1 || random_below(4) != 0)
        WAIT_UNTIL(keep_busy(round));
    for (const int64_t end = test_now() + random_below(LONGEST_WAIT_MS); test_now() < end;) {
        keep_busy(round);
        test_pause(1);
    }
    test_server_kill(server);
    for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++) {
        while (!writer->client->is_at_end)
            client_read(writer->client, PATIENCE_MS);
        take_acknowledgements(writer, round);
        client_close(writer->client);
    }
}

static void crash_while_recovering(const TestServer *server)
{
    Process *process = process_start(
        WORDS(TSBASIC_BINARY, "serve", "--data", server->data, "--listen", "127.0.0.1:0"), -1, -1,
        -1);
    test_pause(random_below(20));
    process_signal(process, SIGKILL);
    assert_int_equal(process_wait(process), STATUS_SIGNAL + SIGKILL);
}

static Stamp next_stamp(const char **at, const char *end)
{
    const char *mark = memchr(*at, '<', (size_t)(end - *at));
    assert_non_null(mark);
    char *after;
    Stamp stamp = {strtol(mark + 1, &after, 10), 0};
    stamp.count = strtol(after, &after, 10);
    *at = after;
    return stamp;
}

static void check_file(const TestServer *server, Writer *writer)
{
    const Ran file = talk_export(server, writer->name, "WORK");
    const char *at = file.out;
    const Stamp stored = next_stamp(&at, file.out + file.out_length);
    const Stamp told = writer->acknowledged;
    if (stored.round < told.round || (stored.round == told.round && stored.count < told.count))
        test_fail("%s was told that <%ld %ld was stored, but has <%ld %ld", writer->name,
                  told.round, told.count, stored.round, stored.count);
    if (writer->save != NULL)
        assert_true(strcmp(at + 1, bodies[stored.count % 2]) == 0);
    for (int i = 1; writer->program != NULL && i < RECORDS; i++) {
        const Stamp record = next_stamp(&at, file.out + file.out_length);
        assert_true(record.round == stored.round && record.count == stored.count);
    }
    /* What has been seen once must not go back either. */
    writer->acknowledged = stored;
}

/* Recovering a second time puts the file back. */
static void check_last_version(const TestServer *server, const Writer *writer)
{
    const char *const *recover = WORDS("file", "recover", writer->name, "WORK");
    assert_status(test_server_admin(server, NULL, recover), 0);
    const Ran file = talk_export(server, writer->name, "WORK");
    assert_status(test_server_admin(server, NULL, recover), 0);
    if (strcmp(file.out, "1 REM\n") == 0)
        return;
    const char *at = file.out;
    const Stamp kept = next_stamp(&at, file.out + file.out_length);
    const Stamp stored = writer->acknowledged;
    assert_true(kept.round == stored.round ? kept.count + 1 == stored.count
                                           : kept.round < stored.round && stored.count == 1);
    assert_true(strcmp(at + 1, bodies[kept.count % 2]) == 0);
}

static void nothing_acknowledged_is_lost_or_torn(void **state)
{
    (void)state;
    const long rounds = number_from_environment("TSBASIC_CRASH_ROUNDS", USUAL_ROUNDS);
    const long seed = number_from_environment("TSBASIC_CRASH_SEED", 1);
    print_message("%ld rounds with seed %ld\n", rounds, seed);
    random_state = (uint64_t)seed;
    TestServer *server = test_server_start(NULL);
    prepare(server);
    long versions = 0;
    for (long round = 1; round <= rounds; round++) {
        work_and_crash(server, round);
        if (random_below(4) == 0)
            crash_while_recovering(server);
        test_server_launch(server);
        assert_status(test_server_admin(server, NULL, WORDS("check")), 0);
        for (Writer *writer = writers; writer < writers + LENGTH_OF(writers); writer++) {
            versions += writer->acknowledged.round == round ? writer->acknowledged.count : 0;
            check_file(server, writer);
            if (writer->save != NULL)
                check_last_version(server, writer);
        }
    }
    print_message("%ld saves and closes were acknowledged\n", versions);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {TEST(nothing_acknowledged_is_lost_or_torn)};
    return RUN_TESTS(tests, argc, argv);
}
