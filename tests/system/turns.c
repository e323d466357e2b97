/* Taking turns at a file that several people write. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/operator.h"

enum {
    USERS = 30,
    ROUNDS = 100,
};

/* COUNT has the total, and then each user's own count of finished rounds. */
static const char counter[] = "10 INPUT \"WHO? \",U\n"
                              "20 OPEN #1,\"COUNT\"\\READ #1,T\\READ #1%5000+10*U,N\n"
                              "30 IF N=100 THEN 70\n"
                              "40 WRITE #1%0,T+1\\FOR I=1 TO 300\\NEXT\n"
                              "50 WRITE #1%5000+10*U,N+1\\CLOSE #1\n"
                              "60 GOTO 20\n"
                              "70 CLOSE #1\\PRINT \"FINI\",\"SHED\"\n";

static Client *start(TestServer **server)
{
    *server = test_server_start(NULL);
    operator_does(*server, "dialect default bazic");
    operator_enrols(*server, "ann");
    operator_enrols(*server, "bob");
    Client *ann = user_arrives(*server, "ann");
    user_types(ann, "1 CREATE \"COUNT\",2000\\OPEN #1,\"COUNT\"\\WRITE #1,0\n"
                    "2 FOR U=0 TO 29\\WRITE #1%5000+10*U,0\\NEXT\nRUN\nSCR\nSHARE COUNT WRITE");
    return ann;
}

static void assert_count(Client *ann, int count)
{
    assert_contains(user_types(ann, "SHOW COUNT"), test_format("COUNT\r\n%d\r\n", count));
}

static void start_counting(Client *client, int user)
{
    client_send(client, "\x03");
    user_types(client, "");
    client_send(client, test_format("RUN ann/ADD\r%d\r", user));
    client_expect(client, "WHO? ");
}

static void thirty_users_count_to_3000_through_drops_and_interrupts(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    user_types(ann, test_format("%s/SAVE ADD\nSHARE ADD READ\nSHARE COUNT PROGRAMS", counter));
    Client *clients[USERS];
    for (int i = 0; i < USERS; i++) {
        operator_enrols(server, test_format("u%d", i));
        clients[i] = user_arrives(server, test_format("u%d", i));
    }
    for (int i = 0; i < USERS; i++)
        start_counting(clients[i], i);
    unsigned seed = 1;
    for (int upset = 0; upset < 60; upset++) {
        const int i = rand_r(&seed) % USERS;
        if (upset % 3 == 0) {
            user_loses_line(server, clients[i]);
            clients[i] = user_calls(server, test_format("u%d", i));
            client_expect(clients[i], "resumed");
        }
        start_counting(clients[i], i);
    }
    for (int i = 0; i < USERS; i++)
        client_expect(clients[i], "FINISHED");
    assert_count(ann, USERS * ROUNDS);
    assert_int_equal(count_in(user_types(ann, "SHOW COUNT"), "\r\n100\r\n"), USERS);
}

static void other_processes_take_turns_too(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    const char *text =
        "10 FOR I=1 TO 50\\OPEN #1,\"ann/COUNT\"\\READ #1,T\\WRITE #1%0,T+1\\CLOSE #1\n"
        "20 NEXT\n";
    const char *path = folder_write(server->folder, "add.bas", text);
    Process *others[3];
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        others[i] = process_start(WORDS(TSBASIC_BINARY, "run", "--data", server->data, "--user",
                                        "bob", "--dialect", "bazic", path),
                                  -1, -1, -1);
    user_types(ann, test_format("%sRUN", text));
    for (size_t i = 0; i < LENGTH_OF(others); i++)
        assert_int_equal(process_wait(others[i]), 0);
    assert_count(ann, 200);
}

static void a_run_that_stops_has_changed_nothing(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    Client *bob = user_arrives(server, "bob");
    user_types(bob, "10 OPEN #1,\"ann/COUNT\"\\WRITE #1,7\n"
                    "20 FOR P=2 TO 60\\WRITE #1%4096*P,P\\NEXT\n"
                    "30 FOR P=61 TO 120\\READ #1%4096*P,&B\\NEXT");
    assert_contains(user_types(bob, "40 STOP\nRUN\nCONT"), "CONTINUE ERROR");
    user_types(bob, "40 PRINT 1/0\nRUN");
    client_send(bob, "40 INPUT \"WAIT\",A\rRUN\r");
    client_expect(bob, "RUN\r\n\r\nWAIT");
    assert_count(ann, 0);
    user_loses_line(server, bob);
    assert_lacks(user_types(ann, "OPEN #1,\"COUNT\"\nCLOSE #1"), "ERROR");
    bob = user_calls(server, "bob");
    client_expect(bob, "WAIT");
    assert_contains(user_types(bob, "1"), "Your changes are not stored");
    assert_count(ann, 0);
    user_types(bob, "40 END\nRUN");
    assert_count(ann, 7);
}

/* Three hold it in turn, and none lets go. The last to ask would wait for 15 seconds. */
static void a_holder_loses_the_file_and_a_waiter_gives_up(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    Client *bobs[5];
    operator_does(server, "user set bob --terminals 5");
    for (size_t i = 0; i < LENGTH_OF(bobs); i++) {
        bobs[i] = user_arrives(server, "bob");
        client_type(bobs[i], test_format("OPEN #1,\"ann/COUNT\"\\WRITE #1,%zu\\PRINT 6*7", i + 1));
        WAIT_UNTIL(count_in(operator_does(server, "who"), " disk ") == i);
    }
    client_send(bobs[4], "\x03");
    assert_lacks(user_types(bobs[4], ""), " 42");
    client_expect(bobs[1], " 42");
    assert_contains(user_types(bobs[0], "READ #1%0,A"), "has passed to someone else");
    assert_contains(user_types(bobs[0], "CLOSE #1"), "FILE ERROR");
    client_expect(bobs[3], "in use by others for 10 seconds");
    assert_count(ann, 0);
}

static void text_files_take_turns_in_m6800_and_rca(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    Client *bob = user_arrives(server, "bob");
    user_types(ann,
               "DIALECT rca\nDOUT N:PR 0:CLOSE\nSHARE N WRITE\n"
               "10 I=0\n20 DIN N\n30 NOUT\n40 INPUT A\n50 TIN\n60 DOUT N\n70 PR A+1\n80 CLOSE\n"
               "90 I=I+1\n100 IF I<50 GOTO 20\n110 END");
    user_types(bob, "DIALECT m6800\n10 FOR I=1 TO 50\n20 OPEN #3,ann/N,U\n30 INPUT #3,A\n"
                    "40 RESTORE #3\n50 PRINT #3,A+1\n60 CLOSE #3\n70 NEXT I");
    client_type(ann, "RUN");
    assert_lacks(user_types(bob, "RUN"), "ERROR");
    user_types(ann, "");
    assert_contains(user_types(ann, "SHOW N"), "100");
}

static void writes_count_toward_the_owners_quota(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    user_types(ann, "DIALECT rca\nUNSAVE COUNT\nDOUT LOG:PR 1:CLOSE\nSHARE LOG WRITE");
    operator_does(server, "user set ann --quota 1K");
    assert_contains(user_types(user_arrives(server, "bob"),
                               "DIALECT m6800\n10 OPEN #3,ann/LOG,U\n20 FOR I=1 TO 900\n"
                               "30 PRINT #3,I\n40 NEXT I\n50 CLOSE #3\nRUN"),
                    "its owner's disk quota");
    assert_lacks(user_types(ann, "SHOW LOG"), "2");
}

static void the_guides_vote_counts_each_user_once(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    const char *guide = capture_file(TSBASIC_SOURCE "/docs/sharing.md").bytes;
    const char *first = strstr(guide, "    10 DIM");
    user_types(ann, test_format("%.*s", (int)(strstr(first, "\n\nThen:") - first), first));
    user_types(ann, "/SAVE VOTE\nCREATE \"VOTES\",16\nSHARE VOTE READ\nSHARE VOTES PROGRAMS");
    Client *bob = user_arrives(server, "bob");
    assert_contains(user_types(bob, "RUN ann/VOTE\n2"), "TEA 0, COFFEE 1");
    assert_contains(user_types(ann, "RUN\n1"), "TEA 1, COFFEE 1");
    assert_contains(user_types(bob, "RUN\n2"), "ALREADY.\r\nTEA 1, COFFEE 1");
}

static void the_guest_book_is_shared_and_can_be_cleared(void **state)
{
    (void)state;
    TestServer *server;
    Client *ann = start(&server);
    Client *guest = client_connect(server, CLIENT_CHARACTER);
    client_log_in(guest, "guest", NULL);
    assert_contains(user_types(ann, "RUN $GUESTBOOK\nfirst caf\xC3\xA9"), "YOURS IS ENTRY 1.");
    assert_contains(user_types(guest, "RUN $GUESTBOOK\nsecond"), " ann:\r\n  first caf?");
    for (int i = 3; i <= 105; i++)
        user_types(guest, test_format("RUN\nline %d", i));
    const char *shown = user_types(ann, "RUN\nq");
    assert_int_equal(count_in(shown, " GUEST:\r\n"), 10);
    assert_contains(shown, "  line 96\r\n");
    assert_contains(shown, "  line 105\r\n");
    assert_contains(user_types(ann, "1 REM\nRUN"), "OUT OF REACH");
    operator_does(server, "file clear $ GUESTLOG");
    assert_contains(user_types(guest, "RUN\nq"), "NOBODY HAS SIGNED");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(thirty_users_count_to_3000_through_drops_and_interrupts),
        TEST(other_processes_take_turns_too),
        TEST(a_run_that_stops_has_changed_nothing),
        TEST(a_holder_loses_the_file_and_a_waiter_gives_up),
        TEST(text_files_take_turns_in_m6800_and_rca),
        TEST(writes_count_toward_the_owners_quota),
        TEST(the_guides_vote_counts_each_user_once),
        TEST(the_guest_book_is_shared_and_can_be_cleared),
    };
    return RUN_TESTS(tests, argc, argv);
}
