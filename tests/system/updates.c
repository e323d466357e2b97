/* basicplus's MODE 1: several programs writing one file at once, with locks on its blocks. */
#include "tests/support/operator.h"

#define AN_ERROR "\n?"
#define INTERLOCKED "?Disk block is interlocked"
#define VIOLATION "?Protection violation"

/* Adds 50 to the number in block 1, trying again whenever that is locked. */
static const char counter[] = "10 ON ERROR GOTO 90\n"
                              "20 OPEN \"ann/F\" FOR INPUT AS FILE 1,MODE 1:FIELD #1,2 AS N$\n"
                              "30 FOR I=1 TO 50\n"
                              "40 GET #1,RECORD 1:LSET N$=CVT%$(CVT$%(N$)+1%):PUT #1,RECORD 1\n"
                              "50 NEXT I:PRINT \"FINI\";\"SHED\":END\n"
                              "90 IF ERR=19 THEN RESUME ELSE ON ERROR GOTO 0\n";

static Client *start(TestServer **server, const char *sharing)
{
    *server = test_server_start(NULL);
    operator_does(*server, "dialect default basicplus");
    operator_enrols(*server, "ann");
    operator_enrols(*server, "bob");
    Client *ann = user_arrives(*server, "ann");
    user_types(ann, test_format("OPEN \"F\" FOR OUTPUT AS FILE 1,FILESIZE 20\nCLOSE 1\nSHARE F %s",
                                sharing));
    return ann;
}

static Client *with_file_open(Client *client)
{
    assert_lacks(user_types(client, "OPEN \"ann/F\" FOR INPUT AS FILE 1,MODE 1\nFIELD #1,5 AS A$"),
                 AN_ERROR);
    return client;
}

static void a_get_locks_and_a_put_is_seen(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = with_file_open(start(&server, "WRITE"));
    Client *bob = with_file_open(user_arrives(server, "bob"));
    assert_lacks(user_types(bob, "GET #1,RECORD 1\nUNLOCK #1"), AN_ERROR);
    assert_lacks(user_types(ann, "GET #1,RECORD 1"), AN_ERROR);
    assert_contains(user_types(bob, "GET #1,RECORD 1"), INTERLOCKED);
    assert_contains(user_types(bob, "PUT #1,RECORD 1"), INTERLOCKED);
    assert_lacks(user_types(bob, "GET #1,RECORD 2"), AN_ERROR);
    user_types(ann, "LSET A$=\"FIRST\"\nPUT #1,RECORD 1");
    assert_contains(user_types(bob, "GET #1,RECORD 1\nPRINT A$"), "FIRST");
    assert_lacks(user_types(ann, "GET #1,RECORD 2"), AN_ERROR);
    assert_contains(user_types(ann, "SHOW F"), "\"FIRST\"");
    assert_contains(user_types(bob, "PUT #1,RECORD 21"), VIOLATION);
    user_types(ann, "CLOSE 1");
    assert_lacks(user_types(bob, "GET #1,RECORD 2"), AN_ERROR);
}

static void one_users_terminals_update_a_file_that_is_not_shared(void **state)
{
    (void)state;
    TestServer *server;
    Client *first = with_file_open(start(&server, "OFF"));
    Client *second = with_file_open(user_arrives(server, "ann"));
    user_types(first, "GET #1,RECORD 3\nLSET A$=\"OURS\"");
    assert_contains(user_types(second, "GET #1,RECORD 3"), INTERLOCKED);
    user_types(first, "PUT #1,RECORD 3");
    assert_contains(user_types(second, "GET #1,RECORD 3\nPRINT A$"), "OURS");
    assert_contains(user_types(second, "CLOSE 1\nKILL \"F\""), VIOLATION);
    assert_contains(
        user_types(user_arrives(server, "bob"), "OPEN \"ann/F\" FOR INPUT AS FILE 1,MODE 1"),
        "?Can't find file");
}

static void a_file_is_not_open_both_ways_at_once(void **state)
{
    (void)state;
    for (const char *const *sharing = WORDS("OFF", "WRITE"); *sharing != NULL; sharing++) {
        TestServer *server;
        Client *first = with_file_open(start(&server, *sharing));
        Client *second = user_arrives(server, "ann");
        assert_contains(user_types(second, "OPEN \"F\" AS FILE 1"), VIOLATION);
        user_types(first, "CLOSE 1");
        assert_lacks(user_types(second, "OPEN \"F\" AS FILE 1"), AN_ERROR);
        assert_contains(user_types(first, "OPEN \"F\" AS FILE 1,MODE 1"), VIOLATION);
    }
}

static void without_mode_1_the_first_terminal_is_the_writer(void **state)
{
    (void)state;
    TestServer *server;
    Client *first = start(&server, "OFF");
    Client *second = user_arrives(server, "ann");
    const char *opening = "OPEN \"F\" AS FILE 1\nPRINT STATUS AND 1024%\nGET #1";
    assert_contains(user_types(first, opening), "\n 0 ");
    assert_contains(user_types(second, opening), "\n 1024 ");
    assert_contains(user_types(second, "PUT #1"), VIOLATION);
    assert_lacks(user_types(first, "PUT #1"), AN_ERROR);
}

static void a_dropped_line_frees_its_lock_and_cannot_undo_a_later_write(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = with_file_open(start(&server, "WRITE"));
    Client *bob = with_file_open(user_arrives(server, "bob"));
    user_types(bob, "GET #1,RECORD 1\nLSET A$=\"STALE\"");
    user_loses_line(server, bob);
    assert_lacks(user_types(ann, "GET #1,RECORD 1\nLSET A$=\"FRESH\"\nPUT #1,RECORD 1"), AN_ERROR);
    bob = user_calls(server, "bob");
    client_expect(bob, "resumed");
    assert_contains(user_types(bob, "PUT #1,RECORD 1"), INTERLOCKED);
    assert_contains(user_types(bob, "GET #1,RECORD 1\nPRINT A$"), "FRESH");
    assert_contains(user_types(ann, "GET #1,RECORD 1"), INTERLOCKED);
}

static void a_detached_program_keeps_nobody_out(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = with_file_open(start(&server, "WRITE"));
    Client *bob = user_arrives(server, "bob");
    user_types(bob, "10 OPEN \"ann/F\" AS FILE 1,MODE 1:GET #1:PRINT \"HE\";\"LD\":SLEEP 600");
    client_type(bob, "RUN");
    client_expect(bob, "HELD");
    assert_contains(user_types(ann, "GET #1,RECORD 1"), INTERLOCKED);
    client_type(bob, "DETACH");
    client_expect_close(bob);
    assert_lacks(user_types(ann, "GET #1,RECORD 1"), AN_ERROR);
}

static void a_reader_cannot_keep_the_owner_out(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = with_file_open(start(&server, "WRITE"));
    Client *bob = with_file_open(user_arrives(server, "bob"));
    user_types(bob, "GET #1,RECORD 1");
    assert_lacks(user_types(ann, "SHARE F READ\nGET #1,RECORD 1\nUNLOCK #1"), AN_ERROR);
    assert_contains(user_types(bob, "PUT #1,RECORD 1"), VIOLATION);
    assert_lacks(user_types(bob, "GET #1,RECORD 1"), AN_ERROR);
    assert_lacks(user_types(ann, "GET #1,RECORD 1\nCLOSE 1\nOPEN \"F\" AS FILE 1\nCLOSE 1"),
                 AN_ERROR);
    user_types(ann, "SHARE F OFF");
    assert_contains(user_types(bob, "GET #1,RECORD 1"), "?Can't find file");
}

static void the_right_of_a_program_and_its_locks_end_with_the_run(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = with_file_open(start(&server, "PROGRAMS"));
    user_types(ann, "10 OPEN \"F\" AS FILE 1,MODE 1:GET #1:STOP\nSAVE P\nSHARE P READ");
    Client *bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "RUN ann/P"), "Stop at line 10");
    assert_contains(user_types(bob, "PUT #1,RECORD 1"), "?I/O channel not open");
    assert_lacks(user_types(with_file_open(ann), "GET #1,RECORD 1"), AN_ERROR);
    assert_contains(user_types(bob, "1 REM\nRUN"), VIOLATION);
}

static void virtual_arrays_lock_their_block(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "WRITE");
    Client *bob = user_arrives(server, "bob");
    const char *program = "10 DIM #1,V%(999):OPEN \"ann/F\" AS FILE 1,MODE 1:STOP\nRUN";
    user_types(ann, program);
    user_types(bob, program);
    user_types(ann, "V%(1)=41");
    assert_contains(user_types(bob, "PRINT V%(2)"), INTERLOCKED);
    assert_lacks(user_types(bob, "V%(300)=7"), AN_ERROR);
    assert_contains(user_types(ann, "PRINT V%(301)"), INTERLOCKED);
    assert_contains(user_types(bob, "PRINT V%(1)+1"), " 42");
    assert_contains(user_types(ann, "PRINT V%(300)*11"), " 77");
}

static void no_update_is_lost_among_users_and_processes(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server, "WRITE");
    const char *path = folder_write(server->folder, "add.bas", counter);
    Client *clients[] = {ann, user_arrives(server, "ann"), user_arrives(server, "bob")};
    Process *others[2];
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        others[i] = process_start(WORDS(TSBASIC_BINARY, "run", "--data", server->data, "--user",
                                        "bob", "--dialect", "basicplus", path),
                                  -1, -1, -1);
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        user_types(clients[i], counter);
        client_type(clients[i], "RUN");
    }
    for (size_t i = 0; i < LENGTH_OF(clients); i++)
        client_expect(clients[i], "FINISHED");
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        assert_int_equal(process_wait(others[i]), 0);
    assert_contains(user_types(with_file_open(ann), "GET #1\nPRINT CVT$%(A$)"), " 250");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_get_locks_and_a_put_is_seen),
        TEST(one_users_terminals_update_a_file_that_is_not_shared),
        TEST(a_file_is_not_open_both_ways_at_once),
        TEST(without_mode_1_the_first_terminal_is_the_writer),
        TEST(a_dropped_line_frees_its_lock_and_cannot_undo_a_later_write),
        TEST(a_detached_program_keeps_nobody_out),
        TEST(a_reader_cannot_keep_the_owner_out),
        TEST(the_right_of_a_program_and_its_locks_end_with_the_run),
        TEST(virtual_arrays_lock_their_block),
        TEST(no_update_is_lost_among_users_and_processes),
    };
    return RUN_TESTS(tests, argc, argv);
}
