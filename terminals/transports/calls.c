#include "terminals/transports/calls.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "terminals/link.h"
#include "terminals/transports/http_date.h"
#include "terminals/transports/telnet.h"
#include "terminals/transports/websocket.h"

enum {
    ANSWER_MS = 120000, /* the largest of the page's files, over a modem */
    FAREWELL_MS = 2000,
    WRITE_SIZE = 16 * 1024,
    HEAD_SIZE = 2048,
    CALL_COST = 8 * 1024, /* with a request, and the head of its answer */
    TLS_HANDSHAKE_RECORD = 22
};

#define PLAIN_TEXT "text/plain; charset=utf-8"

typedef enum {
    STAGE_SILENT, /* TLS is expected, and costs nothing until it starts */
    STAGE_HANDSHAKE,
    STAGE_REQUEST,
    STAGE_ANSWER,
    STAGE_FAREWELL, /* closing with input unread would reset the connection, and lose the answer */
} Stage;

struct Call {
    Calls *calls;
    TAILQ_ENTRY(Call) in_all, in_ready;
    bool is_ready;
    Stage stage;
    bool is_http;
    int fd;
    Tls *tls;
    size_t cost; /* its part of calls->memory */
    Caller caller;
    uv_poll_t poll;
    uv_timer_t deadline;
    int open_handles;

    HttpReader *reader;
    Bytes head; /* what is still to be sent of the answer */
    const uint8_t *body;
    size_t body_length;
};

static void on_handle_closed(uv_handle_t *handle)
{
    Call *call = handle->data;
    if (--call->open_handles > 0)
        return;
    free(call->reader);
    bytes_free(&call->head);
    free(call);
}

static void set_cost(Call *call, size_t cost)
{
    call->calls->memory = call->calls->memory - call->cost + cost;
    call->calls->freed += call->cost > cost ? call->cost - cost : 0;
    call->cost = cost;
}

static void step_out(Call *call)
{
    if (call->is_ready)
        TAILQ_REMOVE(&call->calls->ready, call, in_ready);
    call->is_ready = false;
}

/* Ends the call, and leaves its socket open. Its memory lasts until the end of the loop's turn. */
static void let_go(Call *call)
{
    step_out(call);
    TAILQ_REMOVE(&call->calls->all, call, in_all);
    call->calls->count--;
    set_cost(call, 0);
    uv_close((uv_handle_t *)&call->poll, on_handle_closed);
    uv_close((uv_handle_t *)&call->deadline, on_handle_closed);
}

static void hang_up(Call *call)
{
    let_go(call);
    tls_close(call->tls);
    close(call->fd);
}

static void on_deadline(uv_timer_t *timer)
{
    hang_up(timer->data);
}

static void make_ready(Call *call)
{
    uv_poll_stop(&call->poll);
    step_out(call);
    call->is_ready = true;
    TAILQ_INSERT_TAIL(&call->calls->ready, call, in_ready);
    io_task_queue(&call->calls->io, LANE_BULK);
}

/* An error shows itself in the next read or write. */
static void on_poll(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    make_ready(poll->data);
}

static void wait_for(Call *call, int event)
{
    if (event == UV_READABLE && tls_has_unread(call->tls))
        make_ready(call);
    else
        uv_poll_start(&call->poll, event, on_poll);
}

/* Deals with a read or write that moved nothing, and returns whether it was one. */
static bool is_held_up(Call *call, ssize_t count, int event)
{
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        wait_for(call, event);
    else if (count <= 0)
        hang_up(call);
    return count <= 0;
}

/* Answers. */

void call_answer(Call *call, const HttpAnswer *answer)
{
    const bool has_extra = answer->extra_name != NULL;
    char head[HEAD_SIZE];
    char date[HTTP_DATE_SIZE];
    const size_t length = (size_t)snprintf(
        head, sizeof head,
        "HTTP/1.1 %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\nCache-Control: no-cache\r\n"
        "X-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\n"
        "Date: %s\r\nConnection: close\r\n%s%s%s%s\r\n",
        answer->status, answer->type, answer->size, http_date(date),
        has_extra ? answer->extra_name : "", has_extra ? ": " : "",
        has_extra ? answer->extra_value : "", has_extra ? "\r\n" : "");
    if (length >= sizeof head || !bytes_add(&call->head, head, length)) {
        hang_up(call);
        return;
    }
    const bool wants_body =
        call->reader == NULL || http_reader_request(call->reader)->method != METHOD_HEAD;
    call->body = answer->body;
    call->body_length = wants_body ? answer->size : 0;
    call->stage = STAGE_ANSWER;
    uv_timer_start(&call->deadline, on_deadline, ANSWER_MS, 0);
    make_ready(call);
}

void call_answer_text(Call *call, const char *status, const char *text)
{
    call_answer(call, &(HttpAnswer){status, PLAIN_TEXT, text, strlen(text)});
}

static void write_answer(Call *call)
{
    const bool is_in_head = call->head.length > 0;
    const size_t left = is_in_head ? call->head.length : call->body_length;
    const ssize_t count =
        tls_write(call->tls, call->fd, is_in_head ? bytes_front(&call->head) : call->body,
                  left < WRITE_SIZE ? left : WRITE_SIZE);
    if (is_held_up(call, count, UV_WRITABLE))
        return;
    if (is_in_head) {
        bytes_drop(&call->head, (size_t)count);
    } else {
        call->body += count;
        call->body_length -= (size_t)count;
    }
    if (call->head.length + call->body_length > 0) {
        make_ready(call);
        return;
    }
    tls_close(call->tls);
    call->tls = NULL;
    set_cost(call, CALL_COST);
    shutdown(call->fd, SHUT_WR);
    call->stage = STAGE_FAREWELL;
    uv_timer_start(&call->deadline, on_deadline, FAREWELL_MS, 0);
    wait_for(call, UV_READABLE);
}

static void await_farewell(Call *call)
{
    char unwanted[READ_SIZE];
    if (!is_held_up(call, read(call->fd, unwanted, sizeof unwanted), UV_READABLE))
        wait_for(call, UV_READABLE);
}

/* Becoming a terminal. */

/* A terminal that could not be made has closed the socket. */
static Terminal *pass_on_tls(const Call *call, Terminal *terminal)
{
    if (terminal != NULL)
        terminal->tls = call->tls;
    else
        tls_close(call->tls);
    return terminal;
}

Terminal *call_upgrade(Call *call)
{
    static const char advice[] = "This address is for a WebSocket, of version 13.\n";
    const HttpRequest *request = http_reader_request(call->reader);
    if (!websocket_request_is_sound(request)) {
        call_answer(call, &(HttpAnswer){"400 Bad Request", PLAIN_TEXT, advice, strlen(advice),
                                        "Sec-WebSocket-Version", "13"});
        return NULL;
    }
    let_go(call);
    return pass_on_tls(call, terminal_open_websocket(call->calls->loop, call->fd, request));
}

static void become_telnet(Call *call)
{
    const Calls *calls = call->calls;
    let_go(call);
    Terminal *terminal = pass_on_tls(call, terminal_open_telnet(calls->loop, call->fd));
    if (terminal != NULL)
        calls->on_telnet(calls->context, terminal, &call->caller);
}

/* Listening to the caller. */

static void read_request(Call *call)
{
    char bytes[READ_SIZE];
    const ssize_t count = tls_read(call->tls, call->fd, bytes, sizeof bytes);
    if (is_held_up(call, count, UV_READABLE))
        return;
    if (call->reader == NULL && (call->reader = http_reader_new()) == NULL) {
        hang_up(call);
        return;
    }
    switch (http_reader_take(call->reader, bytes, (size_t)count)) {
    case HTTP_UNFINISHED:
        wait_for(call, UV_READABLE);
        break;
    case HTTP_COMPLETE:
        call->calls->on_request(call->calls->context, call, http_reader_request(call->reader));
        break;
    case HTTP_MALFORMED:
        call_answer_text(call, "400 Bad Request",
                         "That is not a sound HTTP request. This port is for a web browser.\n");
        break;
    case HTTP_TOO_LARGE:
        call_answer_text(call, "431 Request Header Fields Too Large",
                         "The request is over 16 KB. Clearing this site's cookies may help.\n");
        break;
    }
}

static void shake_hands(Call *call)
{
    const Handshake state = tls_shake_hands(call->tls);
    if (state == HANDSHAKE_FAILED) {
        hang_up(call);
    } else if (state != HANDSHAKE_DONE) {
        wait_for(call, state == HANDSHAKE_WANTS_READ ? UV_READABLE : UV_WRITABLE);
    } else if (call->is_http) {
        call->stage = STAGE_REQUEST;
        wait_for(call, UV_READABLE);
    } else {
        become_telnet(call);
    }
}

static void begin_handshake(Call *call)
{
    Certificate *certificate = call->calls->certificate;
    uint8_t first = 0;
    if (is_held_up(call, recv(call->fd, &first, 1, MSG_PEEK), UV_READABLE))
        return;
    if (first != TLS_HANDSHAKE_RECORD && call->is_http) {
        call_answer_text(call, "400 Bad Request",
                         "This port speaks TLS. Start the address with https://\n");
    } else if (certificate == NULL || (call->tls = tls_new(certificate, call->fd)) == NULL) {
        hang_up(call);
    } else {
        call->stage = STAGE_HANDSHAKE;
        set_cost(call, CALL_COST + TLS_HANDSHAKE_COST);
        shake_hands(call);
    }
}

static void do_io(IoTask *task, Lane lane)
{
    static void (*const steps[])(Call *) = {
        [STAGE_SILENT] = begin_handshake,  [STAGE_HANDSHAKE] = shake_hands,
        [STAGE_REQUEST] = read_request,    [STAGE_ANSWER] = write_answer,
        [STAGE_FAREWELL] = await_farewell,
    };
    Calls *calls = (Calls *)(void *)((char *)task - offsetof(Calls, io));
    Call *call = TAILQ_FIRST(&calls->ready);
    (void)lane;
    if (call == NULL)
        return;
    step_out(call);
    steps[call->stage](call);
    if (!TAILQ_EMPTY(&calls->ready))
        io_task_queue(task, LANE_BULK);
}

bool calls_open(Calls *calls)
{
    tls_start();
    TAILQ_INIT(&calls->all);
    TAILQ_INIT(&calls->ready);
    return io_task_open(&calls->io, calls->loop, do_io);
}

void calls_close(Calls *calls)
{
    while (calls->count > 0)
        calls_drop_oldest(calls);
    if (calls->io.queue != NULL)
        io_task_close(&calls->io);
}

void calls_add(Calls *calls, int fd, const Caller *caller, bool is_tls, bool is_http)
{
    Call *call = calloc(1, sizeof *call);
    if (call == NULL || uv_poll_init(calls->loop, &call->poll, fd) != 0) {
        free(call);
        close(fd);
        return;
    }
    uv_timer_init(calls->loop, &call->deadline);
    call->poll.data = call->deadline.data = call;
    call->open_handles = 2;
    call->calls = calls;
    call->stage = is_tls ? STAGE_SILENT : STAGE_REQUEST;
    call->is_http = is_http;
    call->fd = fd;
    call->caller = *caller;
    TAILQ_INSERT_TAIL(&calls->all, call, in_all);
    calls->count++;
    set_cost(call, CALL_COST);
    socket_send_at_once(fd);
    uv_timer_start(&call->deadline, on_deadline, calls->request_ms, 0);
    wait_for(call, UV_READABLE);
}

size_t calls_count_from(const Calls *calls, const char *origin)
{
    size_t count = 0;
    for (const Call *call = TAILQ_FIRST(&calls->all); call != NULL; call = TAILQ_NEXT(call, in_all))
        count += strcmp(call->caller.origin, origin) == 0;
    return count;
}

void calls_drop_oldest(Calls *calls)
{
    hang_up(TAILQ_FIRST(&calls->all));
}

const Caller *call_caller(const Call *call)
{
    return &call->caller;
}

const Tls *call_tls(const Call *call)
{
    return call->tls;
}
