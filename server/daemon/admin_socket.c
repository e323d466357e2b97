#include "server/daemon/admin_socket.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <sodium.h>

#include "server/admin/admin.h"
#include "server/admin/protocol.h"
#include "server/base/log.h"

enum {
    PATIENCE_MS = 10000
};

typedef struct {
    Server *server;
    uv_pipe_t pipe;
    uv_timer_t patience;
    int open_handles;
    RequestHeader header;
    char *body;
    size_t received; /* of the header and then the body */
    char stray;      /* room to read what comes after the body, which is only ever the end */
    Task task;
    ReplyHeader reply;
    char *output;
    uv_write_t write;
} Call;

static size_t body_length(const Call *call)
{
    return (size_t)call->header.arguments_length + call->header.payload_length + 1;
}

static void on_closed(uv_handle_t *handle)
{
    Call *call = handle->data;
    if (--call->open_handles > 0)
        return;
    if (call->body != NULL)
        sodium_memzero(call->body, body_length(call));
    free(call->body);
    free(call->output);
    free(call);
}

static void hang_up(Call *call)
{
    if (uv_is_closing((uv_handle_t *)&call->pipe))
        return;
    uv_close((uv_handle_t *)&call->pipe, on_closed);
    uv_close((uv_handle_t *)&call->patience, on_closed);
}

static void lose_patience(uv_timer_t *timer)
{
    hang_up(timer->data);
}

static void on_written(uv_write_t *write, int status)
{
    (void)status;
    hang_up(write->handle->data);
}

static void send_reply(Task *task)
{
    Call *call = task->caller;
    uv_read_stop((uv_stream_t *)&call->pipe);
    const Outcome outcome = task_conclude(task);
    call->output = outcome.output;
    call->reply = (ReplyHeader){(uint32_t)outcome.status, (uint32_t)outcome.length};
    TEXT_COPY(call->reply.error, outcome.error);

    /* A copy of the descriptor, never closed, holds the line open until the process ends. */
    uv_os_fd_t fd;
    if (task->outlasts_server && uv_fileno((uv_handle_t *)&call->pipe, &fd) == 0)
        fcntl(fd, F_DUPFD_CLOEXEC, 0);
    const uv_buf_t parts[] = {{(char *)&call->reply, sizeof call->reply},
                              {outcome.output, outcome.length}};
    uv_timer_start(&call->patience, lose_patience, PATIENCE_MS, 0);
    if (uv_write(&call->write, (uv_stream_t *)&call->pipe, parts, outcome.length > 0 ? 2 : 1,
                 on_written) != 0)
        hang_up(call);
}

static void run_request(Call *call)
{
    Task *task = &call->task;
    char *arguments[TASK_WORDS_MAX];
    int count = 0;
    char *payload = call->body + call->header.arguments_length;
    payload[-1] = payload[call->header.payload_length] = '\0';
    for (char *at = call->body; at < payload && count < TASK_WORDS_MAX; at += strlen(at) + 1)
        arguments[count++] = at;
    task->payload = payload;
    task->payload_length = call->header.payload_length;
    task->report.json = call->header.json != 0;
    task->authority.role = ROLE_CONSOLE;
    task->on_done = send_reply;
    task->caller = call;

    char why[SETTINGS_WHY_MAX];
    if (call->header.protocol != ADMIN_PROTOCOL)
        task_fail(task, EXIT_FAILED, "the server is another version of tsbasic; restart it");
    else if (call->server->stopping)
        task_fail(task, EXIT_FAILED, "the server is shutting down");
    else if (!request_parse(arguments, count, &task->request, why))
        task_fail(task, EXIT_USAGE, "%s", why);
    if (task->status == EXIT_DONE)
        task_start(call->server, task);
    else
        send_reply(task);
}

static void give_room(uv_handle_t *handle, size_t suggested, uv_buf_t *room)
{
    Call *call = handle->data;
    (void)suggested;
    if (call->body == NULL)
        *room = (uv_buf_t){(char *)&call->header + call->received,
                           sizeof call->header - call->received};
    else
        *room = (uv_buf_t){call->body + call->received, body_length(call) - call->received};
}

static void give_room_after(uv_handle_t *handle, size_t suggested, uv_buf_t *room)
{
    (void)suggested;
    *room = (uv_buf_t){&((Call *)handle->data)->stray, 1};
}

static void on_read_after(uv_stream_t *stream, ssize_t count, const uv_buf_t *room)
{
    (void)room;
    if (count != 0)
        uv_read_stop(stream);
    if (count < 0)
        task_cancel(&((Call *)stream->data)->task);
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *room)
{
    Call *call = stream->data;
    if (count < 0) {
        hang_up(call);
        return;
    }
    call->received += (size_t)count;
    if ((size_t)count < room->len)
        return;
    if (call->body != NULL) {
        uv_read_stop(stream);
        uv_read_start(stream, give_room_after, on_read_after);
        uv_timer_stop(&call->patience);
        run_request(call);
        return;
    }
    const RequestHeader *header = &call->header;
    if (header->arguments_length > 0 && header->arguments_length <= ARGUMENTS_MAX &&
        header->payload_length <= PAYLOAD_MAX)
        call->body = malloc(body_length(call));
    call->received = 0;
    if (call->body == NULL)
        hang_up(call);
}

void admin_on_call(void *server, int fd, const Caller *caller)
{
    const bool is_owner = caller->user == geteuid() || caller->user == 0;
    Call *call = is_owner ? calloc(1, sizeof *call) : NULL;
    if (call == NULL) {
        log_event("refused the admin socket to user %u", (unsigned)caller->user);
        close(fd);
        return;
    }
    call->server = server;
    uv_pipe_init(call->server->loop, &call->pipe, 0);
    uv_timer_init(call->server->loop, &call->patience);
    call->pipe.data = call->patience.data = call;
    call->open_handles = 2;
    uv_timer_start(&call->patience, lose_patience, PATIENCE_MS, 0);
    if (uv_pipe_open(&call->pipe, fd) != 0) {
        close(fd);
        hang_up(call);
    } else if (uv_read_start((uv_stream_t *)&call->pipe, give_room, on_read) != 0) {
        hang_up(call);
    }
}
