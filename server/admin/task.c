/* Takes a command through its steps. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "server/admin/permission.h"
#include "server/base/log.h"

#define CANCELLED "cancelled, as the caller has gone; nothing was changed"

StoreStatus task_fail(Task *task, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(task->error, sizeof task->error, format, arguments);
    va_end(arguments);
    task->status = status;
    return STORE_REFUSED;
}

StoreStatus task_read_seconds(Task *task, const char *option, int64_t least, int64_t *seconds)
{
    const char *value = request_option(&task->request, option);
    char why[SETTINGS_WHY_MAX];
    if (value != NULL && !value_read_number(value, UNIT_SECONDS, least, SECONDS_MAX, seconds, why))
        return task_fail(task, EXIT_USAGE, "--%s: %s", option, why);
    return STORE_OK;
}

void *task_state(Task *task, size_t size)
{
    task->state = calloc(1, size);
    if (task->state == NULL)
        task_fail(task, EXIT_FAILED, "out of memory");
    return task->state;
}

/* Passwords never appear here: they travel as the payload. */
static void log_task(const Task *task)
{
    const AdminRequest *request = &task->request;
    char words[512] = "";
    for (int i = 0; i < request->word_count + request->option_count; i++) {
        const size_t length = strlen(words);
        if (i < request->word_count)
            snprintf(words + length, sizeof words - length, " %s", request->words[i]);
        else
            snprintf(words + length, sizeof words - length, " --%s=%s",
                     request->options[i - request->word_count].name,
                     request->options[i - request->word_count].value);
    }
    const Authority *authority = &task->authority;
    log_event("%s%s%s: %s%s: %s",
              authority->role == ROLE_TEACHER ? "teacher"
              : authority->role == ROLE_NONE  ? "user"
                                              : "operator",
              authority->name[0] != '\0' ? " " : "", authority->name, request->command->name, words,
              task->status == EXIT_DONE ? "done" : task->error);
}

static void finish(Task *task)
{
    Server *server = task->server;
    const AdminCommand *command = task->request.command;
    if (task->status == EXIT_DONE && command->finish != NULL)
        command->finish(task);
    if ((command->flags & IS_QUIET) == 0 || task->authority.role != ROLE_CONSOLE)
        log_task(task);
    task->on_done(task);
    server_release(server);
}

static StoreStatus store(Database *database, Job *job)
{
    Task *task = CONTAINER_OF(job, Task, job);
    STORE_TRY(permission_check_again(database, task));
    return task->request.command->store(database, task);
}

static void submit_job(Task *task);

static void after_store(Job *job)
{
    Task *task = CONTAINER_OF(job, Task, job);
    const AdminCommand *command = task->request.command;
    task->is_in_store = false;
    if (job->status == STORE_CANCELLED)
        task_fail(task, EXIT_FAILED, CANCELLED);
    else if (job->status == STORE_FAILED)
        task_fail(task, EXIT_FAILED, "the database failed: %s", job->error);
    else if (job->status == STORE_IN_USE)
        task_fail(task, EXIT_FAILED, "the file is open at a terminal; try again when it is closed");
    else if (job->status == STORE_OVER_QUOTA)
        task_fail(task, EXIT_FAILED, "that would go over the owner's disk quota");
    else if (job->status == STORE_DISK_LOW)
        task_fail(
            task, EXIT_FAILED,
            "the disk is nearly full: that would leave less than limits.free_disk, %lld bytes",
            (long long)job->limits.keep_free);
    else if (job->status == STORE_TOO_MANY)
        task_fail(task, EXIT_FAILED, "one owner may have at most %d files", FILES_PER_OWNER);
    else if (job->status != STORE_OK && task->status == EXIT_DONE)
        task_fail(task, EXIT_FAILED, "there is no user %s",
                  task->request.word_count > 0 ? task->request.words[0] : "");
    if (command->go_on != NULL && command->go_on(task))
        submit_job(task);
    else
        finish(task);
}

static void submit_job(Task *task)
{
    task->job = (Job){(task->request.command->flags & WRITES) != 0, store, after_store,
                      .limits = {.keep_free = task->server->settings.free_disk}};
    task->is_in_store = true;
    store_submit(task->server->store, &task->job);
}

static void after_prepare(uv_work_t *work, int status)
{
    Task *task = CONTAINER_OF(work, Task, work);
    const AdminCommand *command = task->request.command;
    (void)status;
    if (task->is_cancelled && (command->store != NULL || task->status != EXIT_DONE))
        task_fail(task, EXIT_FAILED, CANCELLED);
    if (task->status != EXIT_DONE || command->store == NULL)
        finish(task);
    else
        submit_job(task);
}

static void prepare(uv_work_t *work)
{
    Task *task = CONTAINER_OF(work, Task, work);
    task->request.command->prepare(task);
}

/* Puts the line's device in place of the first word, where it lasts even if the line goes. */
static void name_line(Task *task)
{
    const char *wanted = task->request.words[0];
    ServerControl *control = task->server->control;
    PortStatus port;
    for (unsigned i = 0; control->port_status(control, i, &port); i++) {
        char number[16];
        snprintf(number, sizeof number, "%u", i + 1);
        if (strcmp(wanted, port.options->device) == 0 || strcmp(wanted, number) == 0) {
            TEXT_COPY(task->device, port.options->device);
            task->request.words[0] = task->device;
            return;
        }
    }
    task_fail(task, EXIT_FAILED, "there is no line %s; 'line list' shows them", wanted);
}

void task_start(Server *server, Task *task)
{
    const AdminCommand *command = task->request.command;
    task->server = server;
    task->folder = server->settings.data;
    task->password_memory = (size_t)server->settings.password_memory;
    task->usual = (Account){.disk_quota = server->settings.disk_quota,
                            .work_area = server->settings.work_area,
                            .terminals = server->settings.terminals,
                            .cpu_limit = server->settings.cpu_seconds};
    task->library_quota = server->settings.library_disk_quota;
    task->default_dialect = server_default_dialect(server);
    task->offered_dialects = server_dialects(server);
    server_hold(server);
    if (permission_check(task) == STORE_OK && (command->flags & NAMES_LINE) != 0)
        name_line(task);
    if (task->status == EXIT_DONE && command->prepare != NULL)
        uv_queue_work(server->loop, &task->work, prepare, after_prepare);
    else
        after_prepare(&task->work, 0);
}

void task_cancel(Task *task)
{
    task->is_cancelled = true;
    if (task->is_in_store && !task->job.writes)
        store_cancel(task->server->store, &task->job);
}

Outcome task_conclude(Task *task)
{
    Outcome outcome = {task->status};
    TEXT_COPY(outcome.error, task->error);
    if (task->status != EXIT_DONE && !task->report.is_verdict)
        report_failure(&task->report, task->error);
    outcome.output = report_render(&task->report, &outcome.length);
    free(task->state);
    task->state = NULL;
    free(task->roll.accounts);
    task->roll = (Roll){0};
    return outcome;
}
