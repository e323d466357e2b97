/* Getting a command carried out: over the socket, or with no server, here. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/admin/protocol.h"
#include "server/base/log.h"
#include "server/console/client.h"
#include "terminals/transports/sockets.h"

static Outcome failure(const Client *client, const char *what, const char *cause)
{
    Task task = {.report = {.json = client->json}};
    task_fail(&task, EXIT_FAILED, "%s %s%s%s", what, client->folder, cause[0] != '\0' ? ": " : "",
              cause);
    return task_conclude(&task);
}

bool client_write_all(int fd, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t count = write(fd, (const char *)bytes + done, length - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool receive_all(int fd, void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t count = read(fd, (char *)bytes + done, length - done);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static Outcome ask_server(const Client *client, int fd, char *const *arguments, int count,
                          const char *payload, size_t payload_length)
{
    RequestHeader header = {ADMIN_PROTOCOL, client->json, 0, (uint32_t)payload_length};
    for (int i = 0; i < count; i++)
        header.arguments_length += (uint32_t)strlen(arguments[i]) + 1;
    if (header.arguments_length > ARGUMENTS_MAX) {
        Task task = {.report = {.json = client->json}};
        task_fail(&task, EXIT_USAGE, "a command has at most %d bytes", ARGUMENTS_MAX);
        return task_conclude(&task);
    }
    bool good = client_write_all(fd, &header, sizeof header);
    for (int i = 0; i < count; i++)
        good = good && client_write_all(fd, arguments[i], strlen(arguments[i]) + 1);

    ReplyHeader reply = {0};
    good = good && client_write_all(fd, payload, payload_length + 1) &&
           receive_all(fd, &reply, sizeof reply);
    Outcome outcome = {(int)reply.status, calloc((size_t)reply.length + 1, 1), reply.length};
    TEXT_COPY(outcome.error, reply.error);
    good = good && outcome.output != NULL && receive_all(fd, outcome.output, outcome.length);
    /* After `shutdown`, the end of the line means that the server has gone. */
    char unexpected;
    if (good && !receive_all(fd, &unexpected, 1))
        return outcome;
    free(outcome.output);
    return failure(client, "no answer came from the server on", "");
}

static DataUse use_for(const Client *client, const AdminCommand *command)
{
    if (database_is_backup(client->folder))
        return DATA_IS_BACKUP;
    /* To check or back up a database that is not there, making one would be no answer. */
    return command->store != NULL || command->finish != NULL ? DATA_MAY_BE_NEW : DATA_MUST_EXIST;
}

/* NULL if it cannot, having said why. */
static Server *open_server(const Client *client, DataUse use)
{
    Settings settings;
    if (!options_load_settings(client->options, &settings))
        return NULL;
    /* Someone who has forgotten --config would otherwise wonder where their users are. */
    if (use == DATA_MAY_BE_NEW && isatty(STDERR_FILENO) && access(client->folder, F_OK) != 0)
        complain(EXIT_DONE, "starting a new system in %s; for another, give --data or --config",
                 client->folder);
    return server_open(&settings, use);
}

void client_close_server(Server *server)
{
    if (server == NULL)
        return;
    server_stop(server);
    server_run(server);
}

static void note_done(Task *task)
{
    *(bool *)task->caller = true;
}

static void run_task(Server *server, Task *task)
{
    bool is_done = false;
    task->authority.role = ROLE_CONSOLE;
    task->on_done = note_done;
    task->caller = &is_done;
    task_start(server, task);
    while (!is_done)
        uv_run(server->loop, UV_RUN_ONCE);
    task->caller = NULL;
}

static Outcome work_alone(const Client *client, Task *task)
{
    const AdminCommand *command = task->request.command;
    const DataUse use = use_for(client, command);
    if (use == DATA_IS_BACKUP && (command->flags & (WRITES | NEEDS_SERVER)) != 0)
        return failure(client, "that cannot be done with", "a backup can only be read");
    if ((command->flags & NEEDS_SERVER) != 0)
        return failure(client, "no server is running on", "");
    Server *own = NULL;
    Server **server = client->kept != NULL ? client->kept : &own;
    if (*server == NULL)
        *server = open_server(client, use);
    if (*server == NULL)
        return failure(client, "nothing was done in", "");
    run_task(*server, task);
    client_close_server(own);
    return task_conclude(task);
}

Outcome client_call(const Client *client, char *const *arguments, int count, const char *payload,
                    size_t payload_length)
{
    const int fd = socket_call_local(client->folder, ADMIN_SOCKET);
    if (fd >= 0) {
        const Outcome outcome = ask_server(client, fd, arguments, count, payload, payload_length);
        close(fd);
        return outcome;
    }
    const int error = errno;
    if (error != ENOENT && error != ECONNREFUSED && !database_is_backup(client->folder))
        return failure(client, "cannot reach the server on", strerror(error));
    Task task = {
        .payload = payload, .payload_length = payload_length, .report = {.json = client->json}};
    char why[SETTINGS_WHY_MAX];
    request_parse(arguments, count, &task.request, why);
    return work_alone(client, &task);
}
