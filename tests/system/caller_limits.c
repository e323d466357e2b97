/* The limits on callers. A delay is tested as a least time, which a slow machine cannot spoil. */
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "tests/support/operator.h"

#define WRONG "Wrong user name or password."

/* Gives how long the refusal took. */
static int64_t guess(const TestServer *server, const char *name)
{
    Client *client = client_connect(server, CLIENT_CHARACTER);
    client_expect(client, "USER: ");
    const int64_t began = test_now();
    client_send(client, test_format("%s\rguess\r", name));
    client_expect(client, WRONG);
    return test_now() - began;
}

static void there_is_a_deadline_to_log_in(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "limits.login_time=2"));
    Client *guest = client_connect(server, CLIENT_CHARACTER);
    client_type(guest, "GUEST");
    Client *silent = client_connect(server, CLIENT_CHARACTER);
    Client *at_password = client_connect(server, CLIENT_CHARACTER);
    client_type(at_password, "ann");
    assert_contains(client_expect_close(silent), "The time to log in is up.");
    assert_contains(client_expect_close(at_password), "The time to log in is up.");
    assert_contains(user_types(guest, "PRINT 6*7"), " 42");
}

static void delays_grow_alike_for_a_user_and_a_stranger_and_the_owner_gets_in(void **state)
{
    (void)state;
    enum {
        CLOCK_SLACK_MS = 50
    };
    for (const char *const *name = WORDS("ann", "nobody"); *name != NULL; name++) {
        const TestServer *server = test_server_start(NULL);
        operator_enrols(server, "ann");
        for (int64_t least = 500; least <= 2000; least *= 2)
            assert_true(guess(server, *name) >= least - CLOCK_SLACK_MS);
        user_arrives(server, "ann");
    }
}

static void many_wrong_guesses_do_not_lock_the_owner_out(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "ann");
    Client *guessers[12];
    for (size_t i = 0; i < LENGTH_OF(guessers); i++) {
        guessers[i] = client_connect(server, CLIENT_CHARACTER);
        client_expect(guessers[i], "USER: ");
    }
    for (size_t i = 0; i < LENGTH_OF(guessers); i++)
        client_send(guessers[i], "ann\rguess\r");
    WAIT_UNTIL(json_number_of(operator_does(server, "--json stats"), "wrong_passwords") == 12);
    assert_contains(user_types(user_arrives(server, "ann"), "PRINT 6*7"), " 42");
}

static void an_account_shows_nothing_of_itself_without_its_password(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    operator_enrols(server, "locked --locked");
    operator_does(server, "user add fixed --no-password");
    for (const char *const *name = WORDS("locked", "fixed", "nobody"); *name != NULL; name++) {
        Client *client = client_connect(server, CLIENT_CHARACTER);
        client_log_in(client, *name, "");
        assert_string_equal(client_expect(client, "USER: "), "\r\n" WRONG "\r\n");
    }
}

/* Only a hash of the real size is slow enough for a queue to form. */
static TestServer *with_short_queue(void)
{
    TestServer *server = test_server_start(
        WORDS("--set", "limits.password_queue=2", "--set", "limits.password_memory=64M"));
    operator_enrols(server, "ann --terminals 20");
    return server;
}

static void a_full_queue_of_passwords_turns_the_rest_away_politely(void **state)
{
    (void)state;
    const TestServer *server = with_short_queue();
    Client *callers[16];
    for (size_t i = 0; i < LENGTH_OF(callers); i++) {
        callers[i] = client_connect(server, CLIENT_CHARACTER);
        client_expect(callers[i], "USER: ");
    }
    for (size_t i = 0; i < LENGTH_OF(callers); i++)
        client_send(callers[i], "ann\r" USUAL_PASSWORD "\rBYE\r");
    size_t admitted = 0;
    size_t refused = 0;
    for (size_t i = 0; i < LENGTH_OF(callers); i++) {
        const char *shown = client_expect_close(callers[i]);
        admitted += count_in(shown, "Type HELP");
        refused += count_in(shown, "busy checking passwords. Please try again");
    }
    assert_true(admitted >= 4 && refused > 0);
    assert_int_equal(admitted + refused, LENGTH_OF(callers));
    user_arrives(server, "ann");
}

static void one_who_is_cut_off_in_the_queue_has_not_guessed_wrong(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--set", "limits.password_memory=64M"));
    operator_enrols(server, "ann --terminals 20");
    for (int i = 0; i < 10; i++)
        client_expect(user_calls(server, "ann"), "\r\n");
    test_server_stop(server);
    assert_lacks(test_server_log(server), "wrong password");
}

static void a_full_house_says_busy_until_someone_leaves(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--max-sessions", "2"));
    operator_enrols(server, "ann");
    Client *ann = user_arrives(server, "ann");
    user_arrives(server, "GUEST");
    assert_contains(client_expect_close(client_connect(server, CLIENT_RAW)),
                    "Sorry, the system is busy");
    test_server_expect_log(server, "refused 127.0.0.1: all its lines are in use");
    /* A workspace that waits takes no line. */
    user_loses_line(server, ann);
    client_expect(user_calls(server, "ann"), "resumed");
}

static void the_oldest_who_has_not_logged_in_gives_way_in_a_full_house(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--max-sessions", "4"));
    operator_enrols(server, "ann");
    Client *guest = user_arrives(server, "GUEST");
    Client *sitters[3];
    for (size_t i = 0; i < LENGTH_OF(sitters); i++) {
        sitters[i] = client_connect(server, CLIENT_CHARACTER);
        client_expect(sitters[i], "USER: ");
    }
    client_type(sitters[1], "ann");
    client_expect(sitters[1], "PASSWORD: ");
    for (size_t i = 0; i < 2; i++) {
        user_arrives(server, "ann");
        assert_contains(client_expect_close(sitters[i]), "others are calling");
    }
    test_server_expect_log(server, "who had not logged in: all its lines are in use");
    client_type(sitters[2], "GUEST");
    client_expect(sitters[2], "Type HELP");
    assert_contains(client_expect_close(client_connect(server, CLIENT_RAW)), "try again later");
    assert_contains(user_types(guest, "PRINT 6*7"), " 42");
}

/* Leaves the server room to go on, but not for a hash of 64 MB. Gives the limit that it had. */
static struct rlimit squeeze(const TestServer *server)
{
    static const char label[] = "VmSize:";
    const pid_t pid = server->process->pid;
    const char *size = strstr(capture_file(test_format("/proc/%d/status", pid)).bytes, label);
    struct rlimit before;
    assert_non_null(size);
    assert_int_equal(prlimit(pid, RLIMIT_AS, NULL, &before), 0);
    const rlim_t bytes = (strtoull(size + strlen(label), NULL, 10) + 32768) * 1024;
    assert_int_equal(prlimit(pid, RLIMIT_AS, &(struct rlimit){bytes, before.rlim_max}, NULL), 0);
    return before;
}

static void a_password_that_cannot_be_checked_is_not_called_wrong(void **state)
{
    (void)state;
    TestServer *server = test_server_start(
        WORDS("--set", "limits.password_memory=64M", "--set", "visitors.registration=yes"));
    operator_enrols(server, "ann");
    Client *ann = user_arrives(server, "ann");
    Client *changing = user_arrives(server, "ann");
    client_send(changing, "PASSWORD\r" USUAL_PASSWORD "\r");
    client_expect(changing, "NEW PASSWORD: ");
    Client *guest = user_arrives(server, "GUEST");
    const struct rlimit before = squeeze(server);

    for (const char *const *name = WORDS("ann", "nobody"); *name != NULL; name++) {
        Client *caller = user_calls(server, *name);
        assert_lacks(client_expect(caller, "short of memory, and cannot check"), WRONG);
    }
    assert_contains(user_types(ann, "PASSWORD\n" USUAL_PASSWORD), "memory, and cannot check");
    assert_contains(user_types(changing, "new\nnew"), "memory, and cannot store");
    assert_contains(user_types(guest, "REGISTER bob\nnew\nnew"), "memory, and cannot store");
    assert_contains(operator_fails(server, 1, "user add cy"), "not enough memory");
    assert_contains(operator_fails(server, 1, "user passwd ann"), "not enough memory");
    test_server_expect_log(server, "cannot check a password from 127.0.0.1");
    assert_lacks(test_server_log(server), "wrong password");
    assert_true(json_number_of(operator_does(server, "--json stats"), "wrong_passwords") == 0);

    assert_int_equal(prlimit(server->process->pid, RLIMIT_AS, &before, NULL), 0);
    user_arrives(server, "ann");
}

static void only_waiting_for_input_counts_as_idle(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(WORDS("--set", "limits.idle_time=2"));
    Client *computing = client_connect(server, CLIENT_CHARACTER);
    client_type(computing, "GUEST\r10 GOTO 10\rRUN");
    Client *printing = client_connect(server, CLIENT_CHARACTER);
    client_type(printing, "GUEST\rSET BAUD 110\r10 PRINT 1\r20 GOTO 10\rRUN");
    WAIT_UNTIL(operator_sees(server, "running") && operator_sees(server, "output"));
    Client *asking = client_connect(server, CLIENT_CHARACTER);
    client_type(asking, "GUEST\r10 INPUT A\rRUN");
    assert_contains(client_expect_close(asking), "You have been idle too long.");
    assert_true(operator_sees(server, "running") && operator_sees(server, "output"));

    const int64_t stopped = test_now();
    client_send(computing, "\x03");
    assert_contains(client_expect_close(computing), "You have been idle too long.");
    assert_true(test_now() - stopped >= 1900);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(there_is_a_deadline_to_log_in),
        TEST(delays_grow_alike_for_a_user_and_a_stranger_and_the_owner_gets_in),
        TEST(many_wrong_guesses_do_not_lock_the_owner_out),
        TEST(an_account_shows_nothing_of_itself_without_its_password),
        TEST(a_full_queue_of_passwords_turns_the_rest_away_politely),
        TEST(one_who_is_cut_off_in_the_queue_has_not_guessed_wrong),
        TEST(a_full_house_says_busy_until_someone_leaves),
        TEST(the_oldest_who_has_not_logged_in_gives_way_in_a_full_house),
        TEST(a_password_that_cannot_be_checked_is_not_called_wrong),
        TEST(only_waiting_for_input_counts_as_idle),
    };
    return RUN_TESTS(tests, argc, argv);
}
