/* WebSocket framing, on wslay. */
#include "terminals/transports/websocket.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <openssl/evp.h>
#include <openssl/sha.h>
#include <wslay/wslay.h>

#include "terminals/link.h"
#include "terminals/transports/http_date.h"
#include "terminals/transports/sockets.h"

enum {
    KEY_LENGTH = 24, /* 16 bytes, in base64 */
    GRANT_MIN = WEBSOCKET_KEY_ROOM / 8,
    NO_MESSAGE = WSLAY_CONTINUATION_FRAME,
};

typedef struct {
    Terminal *terminal;
    wslay_event_context_ptr library;
    const WebSocketEvents *events; /* NULL before the start, and once it is closing */
    void *peer;
    uv_timer_t pinger;
    unsigned pings_missed;
    size_t credit; /* keys that have been granted, and have not come */
    uint16_t close_code;

    const uint8_t *unread; /* of the bytes that are being decoded */
    size_t unread_length;
    uint8_t message; /* the opcode of the data message that is under way, or NO_MESSAGE */
    uint64_t message_length;
    bool is_in_control_frame;
} WebSocket;

/* Sending. The library gives a frame's header and payload apart, and the wire joins them. */

static ssize_t give_to_wire(wslay_event_context_ptr library, const uint8_t *bytes, size_t length,
                            int flags, void *context)
{
    (void)library;
    (void)flags;
    link_send(((WebSocket *)context)->terminal, bytes, length);
    return (ssize_t)length;
}

static void send_message(WebSocket *socket, uint8_t opcode, const void *bytes, size_t length)
{
    const struct wslay_event_msg message = {opcode, bytes, length};
    if (wslay_event_queue_msg(socket->library, &message) == WSLAY_ERR_NOMEM ||
        wslay_event_send(socket->library) != 0)
        link_fail(socket->terminal);
}

static void send_close(WebSocket *socket, uint16_t code)
{
    socket->events = NULL;
    wslay_event_shutdown_read(socket->library);
    wslay_event_queue_close(socket->library, code, NULL, 0);
    wslay_event_send(socket->library);
}

/* Breaks the link, once the kernel has had its chance to take the closing frame. */
static void cut_off(WebSocket *socket, uint16_t code)
{
    send_close(socket, code);
    link_write(socket->terminal);
    link_break(socket->terminal);
}

static void send_more(Terminal *terminal)
{
    const WebSocket *socket = terminal->state;
    if (socket->events != NULL)
        socket->events->send_more(socket->peer);
}

/* The peer may send after each piece of the screen, or a flood would keep it waiting for ever. */
static void encode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    send_message(terminal->state, WSLAY_BINARY_FRAME, bytes, length);
    send_more(terminal);
}

void websocket_send_text(Terminal *terminal, const char *text, size_t length)
{
    send_message(terminal->state, WSLAY_TEXT_FRAME, text, length);
    link_update(terminal);
}

/* Keys. */

static void grant_at_least(WebSocket *socket, size_t least)
{
    const size_t taken = socket->credit + socket->terminal->type_ahead.length;
    if (socket->events == NULL || taken + least > WEBSOCKET_KEY_ROOM)
        return;
    socket->credit += WEBSOCKET_KEY_ROOM - taken;
    socket->events->grant(socket->peer, WEBSOCKET_KEY_ROOM - taken);
}

static void type_ahead_drained(Terminal *terminal)
{
    grant_at_least(terminal->state, GRANT_MIN);
}

void websocket_grant_afresh(Terminal *terminal)
{
    WebSocket *socket = terminal->state;
    socket->credit = 0;
    grant_at_least(socket, 1);
}

void websocket_interrupt(Terminal *terminal, bool is_break)
{
    if (is_break || terminal->interrupts.by_control_c) {
        link_drop_input(terminal);
        grant_at_least(terminal->state, 1);
    }
    /* Where it is a key like any other, it has not been paid for, so it must not pile up. */
    if (terminal->type_ahead.length < WEBSOCKET_KEY_ROOM)
        link_interrupt(terminal, is_break);
}

static void hide_input(Terminal *terminal, bool hidden)
{
    const WebSocket *socket = terminal->state;
    if (socket->events != NULL)
        socket->events->hide_input(socket->peer, hidden);
}

static void offer_line(Terminal *terminal, const char *line)
{
    const WebSocket *socket = terminal->state;
    if (socket->events != NULL)
        socket->events->offer_line(socket->peer, line);
}

/* Receiving. */

static ssize_t give_to_library(wslay_event_context_ptr library, uint8_t *out, size_t size,
                               int flags, void *context)
{
    WebSocket *socket = context;
    const size_t count = socket->unread_length < size ? socket->unread_length : size;
    (void)flags;
    if (count == 0) {
        wslay_event_set_error(library, WSLAY_ERR_WOULDBLOCK);
        return -1;
    }
    memcpy(out, socket->unread, count);
    socket->unread += count;
    socket->unread_length -= count;
    return (ssize_t)count;
}

static void on_frame(wslay_event_context_ptr library,
                     const struct wslay_event_on_frame_recv_start_arg *frame, void *context)
{
    WebSocket *socket = context;
    (void)library;
    socket->is_in_control_frame = wslay_is_ctrl_frame(frame->opcode);
    if (socket->is_in_control_frame)
        return;
    if (frame->opcode != WSLAY_CONTINUATION_FRAME) {
        socket->message = frame->opcode;
        socket->message_length = 0;
    }
    /* With its buffering off, the library knows the size of a frame but not of a message. */
    socket->message_length += frame->payload_length;
    if (socket->message_length > WEBSOCKET_MESSAGE_MAX)
        send_close(socket, WSLAY_CODE_MESSAGE_TOO_BIG);
    else if (socket->message == WSLAY_BINARY_FRAME && frame->payload_length > socket->credit)
        send_close(socket, WSLAY_CODE_POLICY_VIOLATION);
}

/* A ping's payload comes this way too. */
static void on_payload(wslay_event_context_ptr library,
                       const struct wslay_event_on_frame_recv_chunk_arg *piece, void *context)
{
    WebSocket *socket = context;
    (void)library;
    if (socket->events == NULL || socket->is_in_control_frame || piece->data_length == 0)
        return;
    if (socket->message == WSLAY_TEXT_FRAME) {
        socket->events->text(socket->peer, piece->data, piece->data_length, false);
        return;
    }
    socket->credit -= piece->data_length;
    socket->terminal->receipts.traffic.keys += piece->data_length;
    link_receive(socket->terminal, piece->data, piece->data_length);
    /* The second byte of a line end never reaches the type-ahead, so nothing would drain. */
    if (socket->terminal->type_ahead.length == 0)
        type_ahead_drained(socket->terminal);
}

static void on_message(wslay_event_context_ptr library,
                       const struct wslay_event_on_msg_recv_arg *message, void *context)
{
    WebSocket *socket = context;
    (void)library;
    if (!wslay_is_ctrl_frame(message->opcode))
        socket->message = NO_MESSAGE;
    /* A message that never ends is a silence, whatever comes between its frames. */
    if (socket->message == NO_MESSAGE)
        socket->pings_missed = 0;
    if (message->opcode == WSLAY_TEXT_FRAME && socket->events != NULL)
        socket->events->text(socket->peer, (const uint8_t *)"", 0, true);
}

static void decode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    WebSocket *socket = terminal->state;
    socket->unread = bytes;
    socket->unread_length = length;
    /* The library has queued its answer to a ping, a closing frame or a fault. */
    if (wslay_event_recv(socket->library) != 0 || wslay_event_send(socket->library) != 0 ||
        !wslay_event_get_read_enabled(socket->library))
        cut_off(socket, WSLAY_CODE_INTERNAL_SERVER_ERROR);
    socket->unread_length = 0;
}

/* Pings keep a proxy from closing an idle connection, and find out a caller who has vanished. */
static void ping(uv_timer_t *pinger)
{
    WebSocket *socket = pinger->data;
    if (socket->pings_missed++ == WEBSOCKET_PINGS_MISSED_MAX) {
        cut_off(socket, WSLAY_CODE_POLICY_VIOLATION);
        return;
    }
    send_message(socket, WSLAY_PING, NULL, 0);
    link_update(socket->terminal);
}

/* Opening and closing. */

/* A WebSocket cannot be half closed. */
static void probe(Terminal *terminal)
{
    link_fail(terminal);
}

void websocket_invite_back(Terminal *terminal)
{
    ((WebSocket *)terminal->state)->close_code = WSLAY_CODE_GOING_AWAY;
}

static void finish_output(Terminal *terminal)
{
    WebSocket *socket = terminal->state;
    Bytes *output = &terminal->output;
    socket->events = NULL;
    uv_timer_stop(&socket->pinger);
    socket_prepare_final_output(terminal->write_fd);
    /* Nothing may follow the closing frame. */
    if (output->length > 0)
        encode(terminal, bytes_front(output), output->length);
    bytes_drop(output, output->length);
    send_close(socket,
               terminal->closing.state != LINK_OPEN ? WSLAY_CODE_GOING_AWAY : socket->close_code);
}

static void free_socket(uv_handle_t *pinger)
{
    free(pinger->data);
}

static void close_websocket(Terminal *terminal)
{
    WebSocket *socket = terminal->state;
    link_discard_unread(terminal);
    close(terminal->read_fd);
    wslay_event_context_free(socket->library);
    uv_close((uv_handle_t *)&socket->pinger, free_socket);
}

static const Transport transport = {
    decode,
    encode,
    .type_ahead_limit = SIZE_MAX,
    .hide_input = hide_input,
    .offer_line = offer_line,
    .type_ahead_drained = type_ahead_drained,
    .wire_drained = send_more,
    .probe = probe,
    .finish_output = finish_output,
    .close = close_websocket,
};

bool websocket_request_is_sound(const HttpRequest *request)
{
    return request->wants_websocket && strlen(request->websocket_key) == KEY_LENGTH &&
           strcmp(request->websocket_version, "13") == 0;
}

/* RFC 6455, section 4.2.2. */
static void accept_request(Terminal *terminal, const HttpRequest *request)
{
    char text[256];
    char date[HTTP_DATE_SIZE];
    unsigned char digest[SHA_DIGEST_LENGTH];
    unsigned char proof[2 * SHA_DIGEST_LENGTH];
    snprintf(text, sizeof text, "%.24s258EAFA5-E914-47DA-95CA-C5AB0DC85B11",
             request->websocket_key);
    SHA1((const unsigned char *)text, strlen(text), digest);
    EVP_EncodeBlock(proof, digest, sizeof digest);
    snprintf(text, sizeof text,
             "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
             "Date: %s\r\nSec-WebSocket-Accept: %s\r\n\r\n",
             http_date(date), (const char *)proof);
    link_send(terminal, text, strlen(text));
}

Terminal *terminal_open_websocket(uv_loop_t *loop, int fd, const HttpRequest *request)
{
    static const struct wslay_event_callbacks callbacks = {
        give_to_library, give_to_wire, NULL, on_frame, on_payload, NULL, on_message};
    WebSocket *socket = calloc(1, sizeof *socket);
    const bool has_library = socket != NULL && wslay_event_context_server_init(
                                                   &socket->library, &callbacks, socket) == 0;
    Terminal *terminal = has_library ? link_open(loop, &transport, fd, fd) : NULL;
    if (terminal == NULL) {
        if (has_library)
            wslay_event_context_free(socket->library);
        free(socket);
        close(fd);
        return NULL;
    }
    wslay_event_config_set_no_buffering(socket->library, 1);
    wslay_event_config_set_max_recv_msg_length(socket->library, WEBSOCKET_MESSAGE_MAX);
    uv_timer_init(loop, &socket->pinger);
    socket->pinger.data = socket;
    socket->terminal = terminal;
    socket->close_code = WSLAY_CODE_NORMAL_CLOSURE;
    terminal->state = socket;
    terminal->display.echoes = true;
    socket_prepare_for_terminal(fd);
    accept_request(terminal, request);
    return terminal;
}

void websocket_start(Terminal *terminal, const WebSocketEvents *events, void *peer,
                     uint64_t ping_ms)
{
    WebSocket *socket = terminal->state;
    socket->events = events;
    socket->peer = peer;
    uv_timer_start(&socket->pinger, ping, ping_ms, ping_ms);
    grant_at_least(socket, 1);
}
