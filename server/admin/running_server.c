/* The commands that need a running server. */
#include <string.h>

#include "server/admin/handlers.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/session/session.h"

enum {
    MESSAGE_MAX = 400
};

#define SOMEONE_SAYS "Message from %s: %s"

static const char *speaker(const Task *task)
{
    return task->authority.role == ROLE_TEACHER ? task->authority.name : "the operator";
}

static bool has_exhibits(const Server *server)
{
    FOR_EACH_SESSION (session, server) {
        if (session->connection.exhibit != NULL)
            return true;
    }
    return false;
}

void who_finish(Task *task)
{
    const bool names_exhibits = has_exhibits(task->server);
    Report *report = &task->report;
    const uint64_t now = uv_now(task->server->loop);
    report_table(report, "Nobody is connected.");
    FOR_EACH_SESSION (session, task->server) {
        if (!authority_reaches_session(&task->authority, session))
            continue;
        const Basic *basic = session->basic;
        const bool is_idle = session->terminal == NULL || session_awaits_input(session);
        report_number(report, "session", session->number);
        report_text(report, "user", session->user.is_logged_in ? session->user.account.name : "");
        report_text(report, "from", session->connection.place);
        report_text(report, "dialect", basic != NULL ? dialect_name(basic_dialect(basic)) : "");
        report_text(report, "state", session_state(session));
        report_text(report, "program", basic != NULL ? basic_program_name(basic) : "");
        report_seconds(report, "cpu_seconds", (int64_t)(session->usage.cpu / 1000000));
        report_number(report, "idle_seconds",
                      is_idle ? (int64_t)(now - session->usage.active_at) / 1000 : 0);
        const Exhibit *exhibit = session->connection.exhibit;
        if (names_exhibits)
            report_text(report, "exhibit", exhibit != NULL ? exhibit->program : "");
    }
}

/* A word that finds no account may yet be GUEST or a session's number, and those must work even
 * while the database does not. */
StoreStatus addressees_store(Database *database, Task *task)
{
    const StoreStatus status = roll_select_user_or_members(database, task);
    return names_group(task->request.words[0]) || status == STORE_REFUSED ? status : STORE_OK;
}

/* As session_after, among the sessions that the task's first word picks out. */
static Session *next_addressee(const Task *task, Addressee addressee, const Session *session)
{
    const bool is_group = names_group(task->request.words[0]);
    for (;;) {
        Session *next = is_group ? session_after(task->server, session)
                                 : lookup_addressee(task->server, addressee, session);
        if (next == NULL || (is_group ? roll_find(&task->roll, next->user.owner) != NULL
                                      : authority_reaches_session(&task->authority, next)))
            return next;
        session = next;
    }
}

void kill_finish(Task *task)
{
    size_t count = 0;
    const char *whom = task->request.words[0];
    const Addressee addressee = session_addressee(task->server, whom);
    for (Session *session = NULL; (session = next_addressee(task, addressee, session)) != NULL;) {
        session_say(session, "%s has ended this session. Goodbye.",
                    task->authority.role == ROLE_TEACHER ? "Your teacher" : "The operator");
        session_end(session);
        count++;
    }
    if (count == 0 && names_group(whom))
        task_fail(task, EXIT_FAILED, "no member of %s is logged in", whom);
    else if (count == 0)
        task_fail(task, EXIT_FAILED, "%s is no session or user that is logged in", whom);
    else
        report_message(&task->report, "Ended %zu session%s.", count, count == 1 ? "" : "s");
}

/* Sends the words from `first` on, to those called `name`, or if that is NULL, to everyone. */
static void send_message(Task *task, const char *name, int first)
{
    char text[MESSAGE_MAX + 2] = "";
    for (int i = first; i < task->request.word_count; i++) {
        const size_t length = strlen(text);
        snprintf(text + length, sizeof text - length, "%s%s", i > first ? " " : "",
                 task->request.words[i]);
    }
    if (strlen(text) > MESSAGE_MAX) {
        task_fail(task, EXIT_FAILED, "a message has at most %d bytes", MESSAGE_MAX);
        return;
    }
    size_t count = 0;
    if (name == NULL) {
        FOR_EACH_SESSION (session, task->server)
            count += session_notify(session, SOMEONE_SAYS, speaker(task), text);
    } else {
        const Addressee addressee = session_addressee(task->server, name);
        for (Session *session = NULL; (session = next_addressee(task, addressee, session)) != NULL;)
            count += session_notify(session, SOMEONE_SAYS, speaker(task), text);
    }
    if (count == 0 && name != NULL && names_group(name))
        task_fail(task, EXIT_FAILED, "no member of %s is at a terminal", name);
    else if (count == 0 && name != NULL)
        task_fail(task, EXIT_FAILED, "%s is not at a terminal", name);
    else
        report_message(&task->report, "Sent to %zu terminal%s.", count, count == 1 ? "" : "s");
}

void tell_finish(Task *task)
{
    send_message(task, task->request.words[0], 1);
}

void broadcast_finish(Task *task)
{
    send_message(task, NULL, 0);
}

static void report_disk(Report *report, const Server *server)
{
    const DiskFigures figures = store_disk_figures(server->store);
    report_number(report, "guest_disk_bytes", figures.guest_bytes);
    report_number(report, "guest_disk_limit", server->settings.guest_disk);
    report_number(report, "free_disk_bytes", figures.free_bytes);
    report_number(report, "free_disk_limit", server->settings.free_disk);
}

static void report_memory(Report *report, const Memory *memory)
{
    report_number(report, "memory_bytes", (int64_t)memory_used(memory));
    report_number(report, "memory_limit", (int64_t)memory->limit);
    report_number(report, "guest_memory_bytes", (int64_t)memory->held[HOLDER_GUEST]);
    report_number(report, "guest_memory_limit", (int64_t)memory_ceiling(memory, CLAIM_GUEST));
    report_number(report, "memory_refusals", (int64_t)memory->refusals);
}

void stats_finish(Task *task)
{
    const Server *server = task->server;
    const Statistics *statistics = &server->statistics;
    Report *report = &task->report;
    int64_t sessions = 0;
    int64_t running = 0;
    int64_t memory = 0;
    FOR_EACH_SESSION (session, server) {
        sessions++;
        running += session->runner.priority != PRIORITY_ASLEEP;
        memory += session->basic != NULL ? (int64_t)basic_memory_used(session->basic) : 0;
    }
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    report_record(report);
    report_text(report, "version", TSBASIC_VERSION);
    report_number(report, "uptime_seconds",
                  (int64_t)(uv_now(server->loop) - statistics->started) / 1000);
    report_number(report, "sessions", sessions);
    report_number(report, "running", running);
    report_number(report, "connections", (int64_t)statistics->connections);
    report_number(report, "refusals", (int64_t)statistics->refusals);
    report_number(report, "logins", (int64_t)statistics->logins);
    report_number(report, "wrong_passwords", (int64_t)statistics->wrong_passwords);
    report_number(report, "saves", (int64_t)statistics->saves);
    report_seconds(report, "cpu_seconds", (int64_t)(statistics->cpu_nanoseconds / 1000000));
    report_number(report, "work_area_bytes", memory);
    report_number(report, "resident_bytes", (int64_t)resident);
    report_memory(report, &server->memory);
    report_disk(report, server);
    report_time(report, "last_backup", statistics->last_backup);
    report_number(report, "backup_failures", (int64_t)statistics->backup_failures);
    report_text(report, "backup_error", statistics->backup_error);
}

void reload_finish(Task *task)
{
    ServerControl *control = task->server->control;
    char why[SETTINGS_WHY_MAX];
    if (control->reload(control, why))
        report_message(&task->report, "Reloaded the settings.");
    else
        task_fail(task, EXIT_FAILED, "%s; the old settings stay", why);
}

void shutdown_finish(Task *task)
{
    ServerControl *control = task->server->control;
    int64_t seconds = 0;
    if (request_option(&task->request, "cancel") != NULL) {
        if (control->stay_up(control))
            report_message(&task->report, "The shutdown is called off.");
        else
            task_fail(task, EXIT_FAILED, "there is no shutdown to call off");
        return;
    }
    if (task_read_seconds(task, "in", 0, &seconds) != STORE_OK)
        return;
    control->shut_down(control, seconds);
    task->outlasts_server = seconds == 0;
    if (seconds == 0)
        report_message(&task->report, "Shut down.");
    else
        report_message(&task->report, "Shutting down in %lld second%s.", (long long)seconds,
                       seconds == 1 ? "" : "s");
}
