/* Work that nobody waits for is dropped, and work that others wait for keeps nobody from saving. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include <sqlite3.h>

#include "tests/support/operator.h"
#include "tests/support/talk.h"

enum {
    CROWD = 400,
    TEXT_SIZE = 786 * 1024,
};

#define LOAD_IT "/LOAD $BIG"

/* Short lines are slow to parse. No guest's work area is large enough to hold the result. */
static TestServer *start_with_a_large_text(void)
{
    TestServer *server =
        test_server_start(WORDS("--set", "limits.memory=1G", "--set", "users.work_area=64K"));
    Capture text = {0};
    for (int number = 1; text.length < TEXT_SIZE; number++) {
        char line[32];
        capture_add(&text, line, (size_t)snprintf(line, sizeof line, "%d A=B+C+D\n", number));
    }
    operator_does(server, test_format("file import $ %s --dialect bazic --kind text",
                                      folder_write(server->folder, "BIG", text.bytes)));
    return server;
}

static size_t count_waiting(const TestServer *server)
{
    return count_in(operator_does(server, "who"), " disk ");
}

/* Each guest asks again as soon as it is answered, so the queue stays full. */
static Client **crowd_keeps_loading(const TestServer *server)
{
    Client **guests = test_memory(CROWD * sizeof(Client *));
    for (size_t i = 0; i < CROWD; i++)
        guests[i] = client_guest(server);
    for (size_t i = 0; i < CROWD; i++)
        client_send(guests[i], test_repeat(LOAD_IT "\r/MOUNT\r", 3));
    WAIT_UNTIL(count_waiting(server) >= CROWD / 2);
    return guests;
}

/* Progress is measured in the crowd's answers, which a slow machine slows as much as the rest. */
static size_t count_answers(Client **guests)
{
    size_t count = 0;
    for (size_t i = 0; i < CROWD; i++) {
        while (client_read(guests[i], 0) && !guests[i]->is_at_end)
            continue;
        count += count_in(guests[i]->text.bytes, "The tape is");
    }
    return count;
}

static int count_rows(const TestServer *server, const char *table)
{
    sqlite3 *connection = NULL;
    sqlite3_stmt *statement = NULL;
    assert_int_equal(sqlite3_open(test_format("%s/tsbasic.db", server->data), &connection), 0);
    sqlite3_prepare_v2(connection, test_format("SELECT count(*) FROM %s", table), -1, &statement,
                       NULL);
    const int count = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int(statement, 0) : 0;
    sqlite3_finalize(statement);
    sqlite3_close(connection);
    return count;
}

static void a_crowd_that_stays_holds_up_no_checkpoint_login_or_save(void **state)
{
    (void)state;
    TestServer *server = start_with_a_large_text();
    Capture large = {0};
    for (int number = 1; number <= 3000; number++) {
        const char *line = test_format("%d REM %050d\n", number, number);
        capture_add(&large, line, strlen(line));
    }
    operator_enrols(server, "ann --work-area 8M");
    operator_enrols(server, "bob");
    operator_does(server, test_format("file import ann %s --dialect alpha16 --kind text",
                                      folder_write(server->folder, "OWN", large.bytes)));
    Client *bob = user_arrives(server, "bob");
    Client **guests = crowd_keeps_loading(server);
    const size_t before = count_answers(guests);

    Client *ann = user_arrives(server, "ann");
    assert_contains(user_types(ann, "/LOAD OWN\n/SAVE COPY"), "Saved COPY.");
    user_types(bob, "10 PRINT \"KEPT\"");
    user_loses_line(server, bob);
    WAIT_UNTIL(count_rows(server, "workspaces") == 1);
    assert_in_range(count_answers(guests) - before, 0, CROWD / 2);

    test_server_kill(server);
    test_server_launch(server);
    assert_contains(user_types(user_arrives(server, "bob"), "LIST"), "KEPT");
}

static void hang_up_at_once(Client *client)
{
    setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    client_close(client);
}

static double cpu_ticks(const TestServer *server)
{
    const char *fields =
        strrchr(capture_file(test_format("/proc/%d/stat", server->process->pid)).bytes, ')');
    for (int i = 0; i < 12; i++)
        fields = strchr(fields + 1, ' ');
    char *next = NULL;
    const double user = strtod(fields, &next);
    return user + strtod(next, NULL);
}

static void the_loads_of_guests_who_have_gone_are_not_done(void **state)
{
    (void)state;
    enum {
        SAMPLE = 10
    };
    TestServer *server = start_with_a_large_text();
    Client *patient = client_guest(server);
    const double start = cpu_ticks(server);
    for (int i = 0; i < SAMPLE; i++)
        user_types(patient, LOAD_IT);
    const double ticks_for_one = (cpu_ticks(server) - start) / SAMPLE;

    Client **guests = crowd_keeps_loading(server);
    const double before = cpu_ticks(server);
    for (size_t i = 0; i < CROWD; i++)
        hang_up_at_once(guests[i]);
    user_types(patient, LOAD_IT);
    assert_in_range((cpu_ticks(server) - before) / ticks_for_one, 0, CROWD / 2);
}

static void an_interrupt_stops_a_load_that_waits_and_keeps_the_program(void **state)
{
    (void)state;
    TestServer *server = start_with_a_large_text();
    Client *guest = client_connect(server, CLIENT_LINE);
    client_log_in(guest, "GUEST", NULL);
    talk(guest, "DIALECT bazic\n10 PRINT 6*7\n20 CHAIN \"$BIG\"\n/SAVE MINE");
    crowd_keeps_loading(server);

    talk_type(guest, "PRINT 3*5\n" LOAD_IT);
    client_expect(guest, "15");
    client_send(guest, "\x03");
    client_expect(guest, "Stopped.");

    talk_type(guest, "RUN");
    client_expect(guest, "42");
    client_send(guest, "\x03");
    assert_contains(talk(guest, ""), "STOP IN LINE 20");
    assert_contains(talk(guest, "LIST"), "20 CHAIN");
}

static void what_an_account_was_writing_is_stored_though_nobody_waits(void **state)
{
    (void)state;
    TestServer *server = start_with_a_large_text();
    Client *user = talk_add_user(server, "bazic");
    talk_type(user, "/COPY $BIG ONE\n\x03");
    talk(user, "");
    sqlite3 *other = NULL;
    assert_int_equal(sqlite3_open(test_format("%s/tsbasic.db", server->data), &other), 0);
    sqlite3_busy_timeout(other, PATIENCE_MS);
    assert_int_equal(sqlite3_exec(other, "BEGIN IMMEDIATE", NULL, NULL, NULL), 0);
    talk_type(user, "PRINT 6*7\n/COPY $BIG TWO");
    client_expect(user, "42");
    test_pause(100);
    process_signal(server->process, SIGTERM);
    client_expect(user, "Goodbye.");
    sqlite3_close(other);
    test_server_wait(server);
    const size_t length = talk_export(server, "$", "BIG").out_length;
    assert_int_equal(talk_export(server, "bazic", "ONE").out_length, length);
    assert_int_equal(talk_export(server, "bazic", "TWO").out_length, length);
}

static void a_class_is_not_added_once_the_operator_has_gone(void **state)
{
    (void)state;
    TestServer *server = test_server_start(WORDS("--set", "limits.password_memory=64M"));
    const char *list = "";
    for (int i = 0; i < 500; i++)
        list = test_format("%sp%d\n", list, i);
    Process *admin = process_start(WORDS(TSBASIC_BINARY, "admin", "--data", server->data, "user",
                                         "add", "--csv", folder_write(server->folder, "c", list)),
                                   -1, -1, -1);
    const double start = cpu_ticks(server);
    WAIT_UNTIL(cpu_ticks(server) > start + 10);
    process_signal(admin, SIGKILL);
    test_server_expect_log(server, "cancelled, as the caller has gone");
    assert_int_equal(count_rows(server, "users"), 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_crowd_that_stays_holds_up_no_checkpoint_login_or_save),
        TEST(the_loads_of_guests_who_have_gone_are_not_done),
        TEST(an_interrupt_stops_a_load_that_waits_and_keeps_the_program),
        TEST(what_an_account_was_writing_is_stored_though_nobody_waits),
        TEST(a_class_is_not_added_once_the_operator_has_gone),
    };
    return RUN_TESTS(tests, argc, argv);
}
