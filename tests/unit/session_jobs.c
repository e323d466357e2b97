/* A session's jobs are bounded, however long the database's thread is kept from them, and
 * those that nobody wants are dropped. */
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <sodium.h>

#include "tests/support/check.h"

#undef PRINTF_LIKE /* the server has its own */
#include "server/activities/login.h"
#include "server/commands/commands.h"
#include "terminals/transports/telnet.h"

static uv_sem_t release;

static StoreStatus hold_up(Database *database, Job *job)
{
    (void)database;
    (void)job;
    uv_sem_wait(&release);
    return STORE_OK;
}

static void ignore(Job *job)
{
    (void)job;
}

/* Runs the loop once, and adds to the transcript what has been printed. */
static const char *turn(const Server *server, int fd, Capture *shown)
{
    char bytes[4096];
    uv_run(server->loop, UV_RUN_NOWAIT);
    const ssize_t count = read(fd, bytes, sizeof bytes);
    capture_add(shown, bytes, count > 0 ? (size_t)count : 0);
    return shown->bytes;
}

static StoreStatus do_nothing(Database *database, Job *job)
{
    (void)database;
    (void)job;
    return STORE_OK;
}

static Server *open_server(void)
{
    Settings settings;
    char why[SETTINGS_WHY_MAX];
    assert_true(sodium_init() >= 0);
    assert_true(settings_load(&(SettingsSource){.checks = server_setting_checks}, &settings, why));
    Server *server = server_open(&settings, DATA_IN_MEMORY);
    return server;
}

/* The user's end of the line is ends[1]. */
static Session *add_guest(Server *server, int ends[2])
{
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    Session *session =
        session_new(server, system_commands, terminal_open_telnet(server->loop, ends[0]), "here");
    login_as(session, "GUEST");
    return session;
}

static void commands_wait_for_the_jobs_that_they_leave_behind(void **state)
{
    (void)state;
    int ends[2];
    Server *server = open_server();
    Session *session = add_guest(server, ends);
    Capture shown = {0};
    WAIT_UNTIL(strstr(turn(server, ends[1], &shown), "*") != NULL);

    static Job job = {false, hold_up, ignore};
    uv_sem_init(&release, 0);
    server_submit(server, &job);
    const SessionJob left_behind = {{false, do_nothing}, .in_background = true};
    for (int i = 0; i < 8; i++)
        session_submit(session, &left_behind, sizeof left_behind);
    assert_int_equal(write(ends[1], "PRINT 6*7\r", 10), 10);
    for (int i = 0; i < 100; i++)
        turn(server, ends[1], &shown);
    assert_lacks(shown.bytes, " 42");

    uv_sem_post(&release);
    WAIT_UNTIL(strstr(turn(server, ends[1], &shown), " 42") != NULL);
    session_end(session);
    server_stop(server);
    server_run(server);
    close(ends[1]);
}

static void hold_up_worker(uv_work_t *work)
{
    (void)work;
    uv_sem_wait(&release);
}

/* Ending or not. One with a job under way is not freed. */
static bool has_session(const Server *server, unsigned number)
{
    IndexEntry *entry;
    TAILQ_FOREACH (entry, &server->index.all, in_all) {
        if (session_at(entry)->number == number)
            return true;
    }
    return false;
}

static void a_tape_that_waits_to_be_parsed_is_dropped_when_nobody_wants_it(void **state)
{
    (void)state;
    static const char keys[] = "MOUNT TTY\rTAPE\r10 PRINT 6*7\r\x1A";
    static uv_work_t workers[4]; /* all of libuv's pool */
    Server *server = open_server();
    uv_sem_init(&release, 0);
    for (size_t i = 0; i < LENGTH_OF(workers); i++)
        uv_queue_work(server->loop, &workers[i], hold_up_worker, NULL);
    int ends[3][2];
    Session *sessions[3];
    Capture shown[3] = {0};
    for (size_t i = 0; i < LENGTH_OF(sessions); i++) {
        sessions[i] = add_guest(server, ends[i]);
        /* Until the prompt, what it waits for is its login. */
        WAIT_UNTIL(strstr(turn(server, ends[i][1], &shown[i]), "*") != NULL);
        assert_int_equal(write(ends[i][1], keys, strlen(keys)), strlen(keys));
        WAIT_UNTIL(turn(server, ends[i][1], &shown[i]) != NULL && sessions[i]->jobs.is_waiting);
    }

    assert_int_equal(write(ends[1][1], "\x03", 1), 1);
    WAIT_UNTIL(strstr(turn(server, ends[1][1], &shown[1]), "nothing was loaded") != NULL);
    session_end(sessions[2]);
    WAIT_UNTIL(turn(server, ends[0][1], &shown[0]) != NULL && !has_session(server, 3));

    for (size_t i = 0; i < LENGTH_OF(workers); i++)
        uv_sem_post(&release);
    assert_int_equal(write(ends[0][1], "RUN\r", 4), 4);
    WAIT_UNTIL(strstr(turn(server, ends[0][1], &shown[0]), " 42") != NULL);
    session_end(sessions[0]);
    session_end(sessions[1]);
    server_stop(server);
    server_run(server);
    for (size_t i = 0; i < LENGTH_OF(ends); i++)
        close(ends[i][1]);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(commands_wait_for_the_jobs_that_they_leave_behind),
        TEST(a_tape_that_waits_to_be_parsed_is_dropped_when_nobody_wants_it),
    };
    return RUN_TESTS(tests, argc, argv);
}
