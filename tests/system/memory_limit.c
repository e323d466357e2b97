/* The limit on all users' memory together. With 16M, guests stop at 8 MB and accounts at 11.2. */
#include <stdio.h>
#include <string.h>

#include "tests/support/operator.h"

#define SHORT "system is short of memory"
#define READER_ON "\x11"

enum {
    KB = 1024,
    MB = 1024 * KB,
    LIMIT = 16 * MB,
    SESSION = 96 * KB,
    CELL = 8
};

static TestServer *with_little_memory(void)
{
    TestServer *server =
        test_server_start(WORDS("--set", "limits.memory=16M", "--set", "users.work_area=64M",
                                "--set", "server.dialect=bazic"));
    operator_enrols(server, "ann");
    operator_enrols(server, "bob");
    return server;
}

static double figure(const TestServer *server, const char *key)
{
    return json_number_of(operator_does(server, "--json stats"), key);
}

/* Makes an array of about that size, and says whether it was allowed. */
static bool takes(Client *client, char name, int bytes)
{
    const char *shown = user_types(client, test_format("DIM %c(%d)", name, bytes / CELL));
    if (strstr(shown, "ERROR") != NULL)
        assert_contains(shown, SHORT);
    return strstr(shown, "ERROR") == NULL;
}

static const char *type_lines(Client *client, int lines)
{
    for (int line = 1; line <= lines; line++)
        client_type(client, test_format("%d REM %s", line, test_repeat("X", 100)));
    return user_types(client, "");
}

static void type_program(Client *client, int lines)
{
    assert_lacks(type_lines(client, lines), "ERROR");
}

/* Takes all that it can, in ever smaller arrays. */
static void fill(Client *client)
{
    char name = 'A';
    for (int bytes = 4 * MB; bytes >= 512; bytes /= 2)
        takes(client, name++, bytes);
}

static void guests_are_refused_first_and_everyone_can_still_save(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *writer = user_arrives(server, "GUEST");
    type_program(writer, 1000);
    Client *greedy = user_arrives(server, "GUEST");
    fill(greedy);
    assert_false(takes(greedy, 'Z', MB));
    assert_contains(user_types(greedy, "WHY"), SHORT);
    assert_in_range(figure(server, "guest_memory_bytes"), LIMIT / 2 - SESSION, LIMIT / 2 + SESSION);
    assert_contains(client_expect_close(user_calls(server, "GUEST")), SHORT);
    assert_contains(type_lines(writer, 1100), SHORT);

    Client *ann = user_arrives(server, "ann");
    type_program(ann, 1000);
    assert_true(takes(ann, 'Y', 2 * MB));
    Client *twin = user_arrives(server, "ann");
    fill(twin);
    assert_false(takes(ann, 'Z', MB));

    Client *bob = user_arrives(server, "bob");
    type_program(bob, 20);
    Client *savers[] = {writer, ann, bob};
    for (size_t i = 0; i < LENGTH_OF(savers); i++)
        assert_contains(user_types(savers[i], "NSAVE KEPT\nCATALOG"), "1 file,");
    assert_true(figure(server, "memory_bytes") <= LIMIT);
    assert_true(figure(server, "memory_refusals") > 0);
    assert_contains(operator_does(server, "stats"), "\nmemory_limit       16777216\n");

    for (size_t i = 0; i < LENGTH_OF(savers); i++)
        user_leaves(savers[i]);
    user_leaves(twin);
    client_close(greedy);
    WAIT_UNTIL(figure(server, "memory_bytes") == 0);
    assert_true(takes(user_arrives(server, "GUEST"), 'A', 4 * MB));
}

static void a_full_work_area_is_not_blamed_on_the_system(void **state)
{
    (void)state;
    Client *guest = user_arrives(with_little_memory(), "GUEST");
    fill(guest);
    const char *shown = user_types(guest, "DIM Z(9000000)\nWHY");
    assert_contains(shown, "ERROR");
    assert_lacks(shown, SHORT);
}

static void the_limit_follows_a_reload(void **state)
{
    (void)state;
    const char *folder = folder_new();
    const char *path = folder_write(folder, "conf", "[limits]\nmemory = 16M\n");
    TestServer *server =
        test_server_start(WORDS("--config", path, "--set", "server.dialect=bazic"));
    assert_true(takes(user_arrives(server, "GUEST"), 'A', 6 * MB));
    Client *second = user_arrives(server, "GUEST");
    assert_false(takes(second, 'A', 6 * MB));

    folder_write(folder, "conf", "[limits]\nmemory = 1M\n");
    assert_contains(operator_fails(server, 1, "reload"), "at least 16M");
    folder_write(folder, "conf", "");
    operator_does(server, "reload");
    assert_true(figure(server, "memory_limit") > LIMIT);
    assert_true(takes(second, 'B', 6 * MB));

    /* A lower limit takes away nothing that is in use. */
    folder_write(folder, "conf", "[limits]\nmemory = 16M\n");
    operator_does(server, "reload");
    assert_false(takes(second, 'C', MB));
    assert_true(figure(server, "guest_memory_bytes") > 12 * MB);
}

static void callers_who_never_log_in_make_way(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *first = client_connect(server, CLIENT_RAW);
    client_expect(first, "USER: ");
    for (int i = 0; i < 300; i++)
        client_expect(client_connect(server, CLIENT_RAW), "USER: ");
    assert_contains(client_expect_close(first), SHORT);
    assert_true(figure(server, "memory_bytes") <= LIMIT / 10.0);
    assert_true(takes(user_arrives(server, "ann"), 'A', 7 * MB));
}

static void a_waiting_workspace_makes_way_for_an_account_and_keeps_its_text(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *ann = user_arrives(server, "ann");
    user_types(ann, "10 REM NOT SAVED");
    assert_true(takes(ann, 'A', 7 * MB));
    user_loses_line(server, ann);
    /* Once this is stored, so is the checkpoint that was asked for before it. */
    operator_does(server, "user set bob --terminals 2");

    assert_false(takes(user_arrives(server, "GUEST"), 'A', 2 * MB));
    assert_true(operator_sees(server, "dropped"));
    Client *bob = user_arrives(server, "bob");
    WAIT_UNTIL(takes(bob, 'A', 7 * MB));
    test_server_expect_log(server, "the waiting workspace of ann is put away");
    assert_contains(user_types(user_arrives(server, "ann"), "LIST"), "10 REM NOT SAVED");
}

/* Leaves about that many megabytes in the user's history, and nothing in the work area. */
static void make_history(const TestServer *server, Client *client, int megabytes)
{
    Capture text = {0};
    for (int number = 1; number <= 5000; number++) {
        char line[200];
        capture_add(&text, line, (size_t)sprintf(line, "%d REM %0150d\n", number, 0));
    }
    const char *path = folder_write(server->folder, "BIG.bas", text.bytes);
    operator_tries(server, test_format("file import $ %s --dialect bazic", path));
    for (int i = 0; i < megabytes; i++)
        assert_lacks(user_types(client, "/LOAD $BIG"), "ERROR");
    user_types(client, "SCR");
}

static void history_gives_way_before_a_waiting_workspace_does(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *ann = user_arrives(server, "ann");
    assert_true(takes(ann, 'A', 5 * MB));
    user_loses_line(server, ann);
    Client *bob = user_arrives(server, "bob");
    make_history(server, bob, 20);
    assert_true(operator_sees(server, "dropped"));
    assert_int_equal(figure(server, "memory_refusals"), 0);
    assert_contains(user_types(bob, "UNDO"), "Your program is back");
}

static void anyones_history_gives_way_and_the_largest_first(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *bob = user_arrives(server, "bob");
    type_program(bob, 500);
    user_types(bob, "SCR");
    Client *ann = user_arrives(server, "ann");
    make_history(server, ann, 14);
    assert_true(figure(server, "memory_bytes") > LIMIT / 2.0);
    user_loses_line(server, ann);

    assert_true(takes(user_arrives(server, "GUEST"), 'A', 6 * MB));
    assert_true(takes(user_arrives(server, "bob"), 'A', 3 * MB));
    assert_true(operator_sees(server, "dropped"));
    assert_int_equal(figure(server, "memory_refusals"), 0);
    assert_contains(user_types(bob, "UNDO"), "with 500 lines");
}

static void history_is_kept_if_losing_it_would_not_help(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *ann = user_arrives(server, "ann");
    make_history(server, ann, 1);
    assert_false(takes(user_arrives(server, "GUEST"), 'A', 20 * MB));
    assert_contains(user_types(ann, "UNDO"), "Your program is back");
}

static void history_does_not_make_a_workspace_too_large_to_register(void **state)
{
    (void)state;
    TestServer *server = test_server_start(
        WORDS("--set", "visitors.registration=yes", "--set", "server.dialect=bazic"));
    Client *guest = user_arrives(server, "GUEST");
    user_types(guest, "DIM A$(1000000)\\PRINT LEN(A$+A$)\nSCR");
    user_types(guest, "10 GOSUB 20\n20 I=I+1\\IF I<200000 THEN 10\nRUN\nSCR");
    make_history(server, guest, 4);
    client_type(guest, "REGISTER ada");
    client_expect(guest, "NEW PASSWORD: ");
}

static Client *start_tape(const TestServer *server)
{
    Client *client = user_arrives(server, "GUEST");
    client_send(client, "DIALECT ALPHA16\rMOUNT TTY\rTAPE\r");
    client_expect(client, READER_ON);
    return client;
}

static void send_tape(Client *client, size_t bytes)
{
    const char *line = "10 REM A LINE THAT IS ON THE TAPE AGAIN AND AGAIN AND AGAIN...\r\n";
    client_send(client, test_repeat(line, bytes / strlen(line)));
}

static void a_tape_takes_no_more_than_the_work_area(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--set", "users.work_area=1100K"));
    Client *client = start_tape(server);
    send_tape(client, 1090 * (size_t)KB);
    WAIT_UNTIL(figure(server, "memory_bytes") >= MB || (send_tape(client, 64), false));
    assert_true(figure(server, "memory_bytes") <= 1100 * KB + SESSION);
    send_tape(client, 100 * (size_t)KB);
    client_send(client, "\x1a");
    client_expect(client, "too long for your work area");
    assert_int_equal(figure(server, "memory_bytes"), SESSION);
}

static void a_tape_is_refused_when_the_system_is_short(void **state)
{
    (void)state;
    TestServer *server = with_little_memory();
    Client *client = start_tape(server);
    assert_true(takes(user_arrives(server, "ann"), 'A', 7 * MB));
    send_tape(client, MB);
    client_send(client, "\x1a");
    client_expect(client, SHORT);
    assert_lacks(user_types(client, "LIST"), "10 REM");
}

static void tapes_that_end_together_or_are_cut_off_are_all_dealt_with(void **state)
{
    (void)state;
    TestServer *server = test_server_start(NULL);
    Client *clients[6];
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        clients[i] = start_tape(server);
        send_tape(clients[i], (LENGTH_OF(clients) - i) * 100 * KB);
    }
    for (size_t i = 0; i < LENGTH_OF(clients); i++) {
        if (i % 2 == 0)
            client_send(clients[i], test_format("20 PRINT %zu*1000\r\n30 END\r\n\x1a", i + 1));
        else
            client_close(clients[i]);
    }
    for (size_t i = 0; i < LENGTH_OF(clients); i += 2) {
        assert_contains(user_types(clients[i], "RUN"), test_format(" %zu000", i + 1));
        client_close(clients[i]);
    }
    WAIT_UNTIL(figure(server, "memory_bytes") == 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(guests_are_refused_first_and_everyone_can_still_save),
        TEST(a_full_work_area_is_not_blamed_on_the_system),
        TEST(the_limit_follows_a_reload),
        TEST(callers_who_never_log_in_make_way),
        TEST(a_waiting_workspace_makes_way_for_an_account_and_keeps_its_text),
        TEST(history_gives_way_before_a_waiting_workspace_does),
        TEST(anyones_history_gives_way_and_the_largest_first),
        TEST(history_is_kept_if_losing_it_would_not_help),
        TEST(history_does_not_make_a_workspace_too_large_to_register),
        TEST(a_tape_takes_no_more_than_the_work_area),
        TEST(a_tape_is_refused_when_the_system_is_short),
        TEST(tapes_that_end_together_or_are_cut_off_are_all_dealt_with),
    };
    return RUN_TESTS(tests, argc, argv);
}
