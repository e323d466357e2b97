/* Nobody can hold up the others, or make the server grow. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include "tests/support/client.h"

enum {
    GROWTH_MAX_KB = 2048,
    MEGABYTE = 1 << 20
};

#define FLOOD "10 PRINT \"FLOOD FLOOD FLOOD FLOOD FLOOD FLOOD FLOOD FLOOD FLOOD FLOOD\""

static Client *start_loop(const TestServer *server, const char *first_line)
{
    Client *client = client_guest(server);
    client_command(client, first_line);
    client_command(client, "20 GOTO 10");
    client_type(client, "RUN");
    return client;
}

static void assert_is_answered(Client *client)
{
    for (int i = 1; i <= 20; i++)
        assert_contains(client_command(client, test_format("PRINT %d*100", i)),
                        test_format(" %d00 ", i));
}

/* ASan holds on to freed memory, so there the size says nothing. */
static void assert_has_not_grown(const TestServer *server, long before)
{
    if (!TSBASIC_SANITIZED)
        assert_in_range(process_resident_kb(server->process), 0, before + GROWTH_MAX_KB);
}

/* Sends `unit` over and over and reads nothing. Gives whether the server stopped taking it. */
static bool is_held_back(const Client *client, const char *unit)
{
    const size_t most = (size_t)32 * MEGABYTE;
    const char *block = test_repeat(unit, 4096);
    const size_t size = strlen(block);
    setsockopt(client->fd, SOL_SOCKET, SO_SNDBUF, &(int){16384}, sizeof(int));
    for (size_t sent = 0; sent < most;) {
        if (poll(&(struct pollfd){client->fd, POLLOUT, 0}, 1, 300) == 0)
            return true;
        const ssize_t count = send(client->fd, block + sent % size, size - sent % size, 0);
        assert_true(count > 0 || errno == EAGAIN);
        sent += count > 0 ? (size_t)count : 0;
    }
    return false;
}

static void others_work_beside_runaway_loops(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    const long before = process_resident_kb(server->process);
    for (int i = 0; i < 5; i++)
        client_expect(start_loop(server, "10 LET A=A+1"), "RUN\r\n");
    assert_is_answered(other);
    assert_contains(client_command(other, "WHO"), "running");

    /* One who only computes gets a share too, and so does one who has just come. */
    Client *late = client_guest(server);
    client_command(late, "10 FOR I=1 TO 200000");
    client_command(late, "20 NEXT I");
    client_command(late, "30 PRINT I");
    assert_contains(client_command(late, "RUN"), " 200001 ");
    assert_has_not_grown(server, before);
}

static void others_work_beside_a_flood_of_output(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    const long before = process_resident_kb(server->process);
    Client *flooder = start_loop(server, FLOOD);
    for (size_t megabytes = 1; megabytes <= 8; megabytes++) {
        while (flooder->text.length < megabytes * MEGABYTE)
            assert_true(client_read(flooder, PATIENCE_MS));
        assert_is_answered(other);
    }
    assert_has_not_grown(server, before);
}

static void a_client_that_never_reads_is_suspended_and_loses_nothing(void **state)
{
    (void)state;
    enum {
        LINES = 150000
    };
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    Client *deaf = client_guest(server);
    client_command(deaf, test_format("10 FOR I=1 TO %d", LINES));
    client_command(deaf, "20 PRINT I;\"IS THE NUMBER OF THIS LINE OF OUTPUT\"");
    client_command(deaf, "30 NEXT I");
    const long before = process_resident_kb(server->process);
    client_type(deaf, "RUN");
    WAIT_UNTIL(strstr(client_command(other, "WHO"), "output") != NULL);
    assert_is_answered(other);
    assert_has_not_grown(server, before);

    client_expect(deaf, "RUN\r\n");
    for (int i = 1; i <= LINES; i++)
        assert_string_equal(client_expect(deaf, "IS THE NUMBER OF THIS LINE OF OUTPUT\r\n"),
                            test_format(" %d  ", i));
    assert_string_equal(client_expect_prompt(deaf), "");
}

static void input_that_is_not_being_read_stays_outside(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    const long before = process_resident_kb(server->process);
    assert_true(is_held_back(start_loop(server, "10 REM"), "PRINT 1\r\n"));
    assert_is_answered(other);
    assert_has_not_grown(server, before);
}

static void asking_without_reading_the_answers_is_held_back(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    const long before = process_resident_kb(server->process);
    assert_true(is_held_back(client_guest(server), "HELP\r\n"));
    assert_true(is_held_back(client_guest(server), "\xFF\xFD\x06")); /* DO TIMING-MARK */
    assert_is_answered(other);
    assert_has_not_grown(server, before);
}

static void hanging_up_ends_a_guests_run(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *other = client_guest(server);
    Client *computing = start_loop(server, "10 REM");
    Client *printing = start_loop(server, FLOOD);
    client_expect(computing, "RUN\r\n");
    client_expect(printing, "RUN\r\n");
    client_close(computing);
    client_close(printing);
    WAIT_UNTIL(strstr(strstr(client_command(other, "WHO"), "(you)"), "GUEST") == NULL);
    assert_is_answered(other);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(others_work_beside_runaway_loops),
        TEST(others_work_beside_a_flood_of_output),
        TEST(a_client_that_never_reads_is_suspended_and_loses_nothing),
        TEST(input_that_is_not_being_read_stays_outside),
        TEST(asking_without_reading_the_answers_is_held_back),
        TEST(hanging_up_ends_a_guests_run),
    };
    return RUN_TESTS(tests, argc, argv);
}
