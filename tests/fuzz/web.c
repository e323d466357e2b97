/* The browser's input path: from the socket, through the HTTP request and WebSocket frames, to the
 * lines and keys that a session gets. The input is packets, each a byte for what is done, a length,
 * and that many bytes from the peer. */
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/daemon/proxy.h"
#include "terminals/transports/calls.h"
#include "terminals/transports/websocket.h"
#include "tests/fuzz/rig.h"
#include "tests/fuzz/target.h"

enum {
    QUEUE_MAX = 64 * 1024, /* whatever the peer does */
    TURNS_FOR_A_PACKET = 4,
    NEVER_MS = 1000000
};

/* The low four bits of a packet's first byte. With the others, the owner reads lines. */
typedef enum {
    SEND_AS_KEYS = 1, /* these three put the bytes in a sound frame */
    SEND_AS_TEXT,
    SEND_MANY_KEYS,
    READ_KEYS,
    TAKE_INTERRUPT,
    SWITCH_CONTROL_C,
    CHOOSE_STYLE,
    PEER_READS,
    PEER_ENDS,
    OWNER_IS_BUSY,
} Action;

#define REQUEST                                                                          \
    "GET /terminal HTTP/1.1\r\nHost: a\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n" \
    "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"

typedef struct {
    Rig rig; /* it has no terminal until the upgrade */
    Calls calls;
    size_t message_length;
} Visit;

/* The terminal's peer. Any message that starts with B is a BREAK, and with C, Control-C. */

static void on_text(void *peer, const uint8_t *bytes, size_t length, bool is_last)
{
    Visit *visit = peer;
    if (visit->message_length == 0 && length > 0 && (bytes[0] == 'B' || bytes[0] == 'C'))
        websocket_interrupt(visit->rig.terminal, bytes[0] == 'B');
    visit->message_length = is_last ? 0 : visit->message_length + length;
    REQUIRE(visit->message_length <= WEBSOCKET_MESSAGE_MAX);
}

static void on_grant(void *peer, size_t keys)
{
    REQUIRE(keys > 0 && keys <= WEBSOCKET_KEY_ROOM);
    websocket_send_text(((Visit *)peer)->rig.terminal, "room", 4);
}

static void on_hide_input(void *peer, bool hidden)
{
    websocket_send_text(((Visit *)peer)->rig.terminal, hidden ? "1" : "0", 1);
}

static void on_send_more(void *peer)
{
    REQUIRE(!link_is_released(((Visit *)peer)->rig.terminal));
}

static void on_offer_line(void *peer, const char *line)
{
    websocket_send_text(((Visit *)peer)->rig.terminal, line, strlen(line));
}

/* A proxy that gives no address must not leave its callers on loopback, where there are no limits.
 */
static void check_proxy(const HttpRequest *request)
{
    char *headers[] = {(char[]){"X-Forwarded-For"}, (char[]){"Forwarded"}, (char[]){"X-Real-IP"}};
    char *address = (char[]){"::1"};
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++) {
        const Settings settings = {.proxies = {&address, 1}, .proxy_header = headers[i]};
        Caller caller;
        REQUIRE(caller_at(address, &caller));
        const ProxyKind kind = proxy_find_caller(&settings, request, "", &caller).kind;
        REQUIRE(kind == PROXY_BELIEVED || kind == PROXY_GARBLED || !caller.is_loopback);
    }
}

/* What is logged or compared must be one line. */
static void on_request(void *context, Call *call, const HttpRequest *request)
{
    static const WebSocketEvents events = {on_text, on_grant, on_hide_input, on_send_more,
                                           on_offer_line};
    Visit *visit = context;
    const char *const values[] = {request->path,
                                  request->host,
                                  request->origin,
                                  request->forwarded_for,
                                  request->forwarded_protocol,
                                  request->forwarded,
                                  request->real_ip};
    for (size_t i = 0; i < sizeof values / sizeof values[0]; i++)
        REQUIRE(strlen(values[i]) < HTTP_VALUE_SIZE && strpbrk(values[i], "\r\n") == NULL);
    REQUIRE(strchr(request->forwarded_for, ',') == NULL);
    check_proxy(request);
    if (strcmp(request->path, "/terminal") != 0) {
        call_answer_text(call, "200 OK", "page");
        return;
    }
    Terminal *terminal = call_upgrade(call);
    if (terminal != NULL) {
        rig_adopt(&visit->rig, terminal);
        websocket_start(terminal, &events, visit, NEVER_MS);
    }
}

static void peer_sends(const Rig *rig, const void *bytes, size_t length)
{
    send(rig->peer, bytes, length, 0);
    for (int i = 0; i < TURNS_FOR_A_PACKET; i++)
        rig_turn();
}

static void peer_sends_frame(const Rig *rig, Action action, const uint8_t *bytes, size_t length)
{
    enum {
        HEAD = 8,
        MANY = 6000
    };
    const size_t size = action == SEND_MANY_KEYS && length > 0 ? MANY : length;
    uint8_t frame[HEAD + MANY] = {action == SEND_AS_TEXT ? 0x81 : 0x82, 0x80};
    const size_t head = size < 126 ? HEAD - 2 : HEAD;
    frame[1] |= size < 126 ? (uint8_t)size : 126;
    frame[2] = (uint8_t)(size >> 8);
    frame[3] = size < 126 ? 0 : (uint8_t)size;
    for (size_t i = 0; i < size; i++)
        frame[head + i] = bytes[i % length];
    peer_sends(rig, frame, head + size);
}

static void owner_acts(Rig *rig, uint8_t choice)
{
    Terminal *terminal = rig->terminal;
    uint8_t bytes[READ_SIZE];
    switch (choice % 16) {
    case READ_KEYS:
        while (terminal_read_key(terminal, bytes) == TYPED_SOMETHING)
            continue;
        break;
    case TAKE_INTERRUPT:
        terminal_take_interrupt(terminal);
        break;
    case SWITCH_CONTROL_C:
        terminal_set_interrupt_keys(terminal, choice < 128, '\0');
        break;
    case CHOOSE_STYLE:
        rig_choose_style(rig, choice);
        break;
    case PEER_READS:
        while (read(rig->peer, bytes, sizeof bytes) > 0)
            continue;
        break;
    case PEER_ENDS:
        shutdown(rig->peer, SHUT_WR);
        break;
    case SEND_MANY_KEYS:
    case OWNER_IS_BUSY:
        break;
    default:
        while (rig_read_line(rig) == TYPED_SOMETHING)
            continue;
    }
    terminal_flush(terminal);
    REQUIRE(terminal->type_ahead.length <= 2 * (size_t)WEBSOCKET_KEY_ROOM);
    REQUIRE(terminal_output_pending(terminal) < QUEUE_MAX);
    REQUIRE(terminal->interrupts.count <= terminal->type_ahead.length);
}

/* If the first byte is odd, the request is made for it, so that the frames get their share. */
static void run(const FuzzTarget *target, const uint8_t *bytes, size_t length)
{
    enum {
        FLOODS_MAX = 8
    };
    int fds[2];
    (void)target;
    signal(SIGPIPE, SIG_IGN);
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, fds) == 0);
    Visit visit = {{.peer = fds[1]},
                   {uv_default_loop(), &visit, on_request, .request_ms = NEVER_MS}};
    Rig *rig = &visit.rig;
    REQUIRE(calls_open(&visit.calls));
    calls_add(&visit.calls, fds[0], &(Caller){0}, false, true);
    if (length > 0 && bytes[0] % 2 == 1) {
        peer_sends(rig, REQUEST, strlen(REQUEST));
        REQUIRE(rig->terminal != NULL);
    }
    int floods = 0;
    for (size_t at = 1; at + 2 <= length && !rig->hung_up;) {
        const Action action = bytes[at] % 16;
        const size_t left = length - at - 2;
        const size_t size = bytes[at + 1] < left ? bytes[at + 1] : left;
        if (action == SEND_AS_KEYS || action == SEND_AS_TEXT ||
            (action == SEND_MANY_KEYS && floods++ < FLOODS_MAX))
            peer_sends_frame(rig, action, bytes + at + 2, size);
        else
            peer_sends(rig, bytes + at + 2, size);
        if (rig->terminal != NULL && !rig->hung_up)
            owner_acts(rig, bytes[at]);
        at += 2 + size;
    }
    calls_close(&visit.calls);
    rig->hung_up |= rig->terminal == NULL;
    rig_close(rig);
}

static const Sample seeds[] = {
    SAMPLE("\0\0\x94" REQUEST "\1\6GUEST\r"),
    SAMPLE("\0\0\x54HEAD /?a HTTP/1.1\r\nHost: [::1]:80\r\nOrigin: null\r\n"
           "X-Forwarded-For: 192.0.2.1, ::1\r\n\r\n"),
    SAMPLE("\0\0\xFFGET http://a/ HTTP/1.1\r\nForwarded: for=\"[::1]:80\";proto=https\r\n\r\n"),
    SAMPLE("\1\1\6GUEST\r\x87\0\1\3PW\r\3\2X\r\3\1Y\2\1B\5\0\x86\0\2\1C\4\0\x08\0"),
    SAMPLE("\1\0\7\x02\x81\0\0\0\0A\0\7\x89\x81\1\2\3\4P\0\7\x80\x81\0\0\0\0\r"
           "\0\x08\x88\x82\0\0\0\0\x03\xE8"),
    {0},
};

static const Sample words[] = {
    SAMPLE("\r\n"),
    SAMPLE("X-Forwarded-Proto: "),
    SAMPLE("Content-Length: "),
    SAMPLE("Transfer-Encoding: chunked"),
    SAMPLE("\x01\x81\0\0\0\0"),
    SAMPLE("\x80\x80\0\0\0\0"),
    SAMPLE("\x8A\x80\0\0\0\0"),
    SAMPLE("\x82\xFE\x40\0\0\0\0\0"),
    SAMPLE("\x81\xFF\0\0\0\0\0\x18\0\0\0\0\0\0"),
    {0},
};

const FuzzTarget web_target = {"web", run, seeds, words};
