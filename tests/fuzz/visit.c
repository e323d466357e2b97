#include "tests/fuzz/visit.h"

#include <signal.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <sodium.h>

#include "server/activities/login.h"
#include "server/commands/commands.h"
#include "server/daemon/browser.h"
#include "terminals/transports/telnet.h"
#include "terminals/transports/websocket.h"
#include "tests/support/require.h"

enum {
    TURNS_MAX = 2000,
    QUIET_TURNS = 3,
    OUTPUT_MAX = 64 * 1024, /* whatever the peer does */
};

#define NEVER (UINT64_MAX / 2)

static Server *server;
static uv_check_t before_timers;

static void put_off_alarm(uv_check_t *check)
{
    const Session *session = visit_session();
    (void)check;
    if (session != NULL && session->activity->alarm_due != 0)
        session->activity->alarm_due = NEVER;
}

static void open_server(void)
{
    Settings settings;
    char why[SETTINGS_WHY_MAX];
    const SettingsSource source = {NULL, (const char *const[]){"users.guest_disk_quota=32K"}, 1,
                                   server_setting_checks};
    signal(SIGPIPE, SIG_IGN);
    REQUIRE(sodium_init() >= 0 && settings_load(&source, &settings, why));
    server = server_open(&settings, DATA_IN_MEMORY);
    REQUIRE(server != NULL);
    server->allows_guests = true;
    uv_check_init(server->loop, &before_timers);
    uv_check_start(&before_timers, put_off_alarm);
}

void visits_finish(void)
{
    uv_close((uv_handle_t *)&before_timers, NULL);
    server_stop(server);
    server_run(server);
    server = NULL;
}

Session *visit_session(void)
{
    return session_after(server, NULL);
}

bool visit_is_connected(void)
{
    return visit_session() != NULL && visit_session()->terminal != NULL;
}

/* Returns whether anything is going on. */
static bool turn(Visit *visit, bool waits_for_jobs)
{
    Session *session = visit_session();
    const bool waits = waits_for_jobs && session != NULL && session->jobs.count > 0;
    uv_run(server->loop, waits ? UV_RUN_ONCE : UV_RUN_NOWAIT);

    uint8_t bytes[4096];
    const ssize_t count = read(visit->fd, bytes, sizeof bytes);
    REQUIRE(count <= 0 || bytes_add(&visit->heard, bytes, (size_t)count));
    session = visit_session();
    if (!visit_is_connected())
        return count > 0;
    REQUIRE(terminal_output_pending(session->terminal) < OUTPUT_MAX);
    int unread = 0;
    REQUIRE(ioctl(visit->fd, TIOCOUTQ, &unread) == 0);
    return count > 0 || unread > 0 || session->jobs.count > 0 ||
           session->runner.priority != PRIORITY_ASLEEP;
}

static void settle(Visit *visit)
{
    for (int turns = 0, quiet = 0; turns < TURNS_MAX && quiet < QUIET_TURNS; turns++)
        quiet = turn(visit, true) ? 0 : quiet + 1;
}

void visit_begin(Visit *visit, const HttpRequest *request)
{
    int fds[2];
    if (server == NULL)
        open_server();
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, fds) == 0);
    *visit = (Visit){fds[1]};
    Terminal *terminal = request != NULL ? terminal_open_websocket(server->loop, fds[0], request)
                                         : terminal_open_telnet(server->loop, fds[0]);
    Session *session =
        terminal != NULL ? session_new(server, system_commands, terminal, "here") : NULL;
    REQUIRE(session != NULL);
    if (request != NULL)
        browser_begin(session);
    login_begin(session);
    settle(visit);
}

void visit_send_in_haste(Visit *visit, const void *bytes, size_t length)
{
    send(visit->fd, bytes, length, 0);
    turn(visit, false);
}

void visit_send(Visit *visit, const void *bytes, size_t length)
{
    visit_send_in_haste(visit, bytes, length);
    settle(visit);
}

void visit_wait(Visit *visit)
{
    Session *session = visit_session();
    REQUIRE(session != NULL && session->activity->alarm_due != 0);
    session->activity->alarm_due = 0;
    session_wake(session, PRIORITY_COMPUTING);
    session->activity->kind->alarm(session, session->activity);
    put_off_alarm(&before_timers);
    settle(visit);
}

void visit_end(Visit *visit)
{
    close(visit->fd);
    bytes_free(&visit->heard);
    while (!TAILQ_EMPTY(&server->index.all)) {
        /* A guest's session would wait ten minutes for its tab. */
        Session *session = visit_session();
        if (session != NULL && session->presence == PRESENCE_DROPPED)
            session_end(session);
        uv_run(server->loop, UV_RUN_ONCE);
    }
    REQUIRE(memory_used(&server->memory) == 0);
}
