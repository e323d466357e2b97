/* A terminal on a WebSocket. Binary messages are its keys and its screen. Text messages belong to
 * its peer, which is whatever speaks for the server to the page at the other end.
 *
 * A cipher hides an interrupt from any looking ahead, so the socket is always read. What keeps the
 * type-ahead bounded is that the other end may send only as many keys as it has been granted. */
#ifndef TERMINALS_TRANSPORTS_WEBSOCKET_H
#define TERMINALS_TRANSPORTS_WEBSOCKET_H

#include "terminals/terminal.h"
#include "terminals/transports/http_request.h"

enum {
    WEBSOCKET_KEY_ROOM = 16 * 1024,
    WEBSOCKET_MESSAGE_MAX = 1536 * 1024,
    WEBSOCKET_PINGS_MISSED_MAX = 3,
};

/* None is called once the terminal has been closed, and none may close it. */
typedef struct {
    /* The next piece of a text message. The last piece may be empty. */
    void (*text)(void *peer, const uint8_t *bytes, size_t length, bool is_last);

    /* The other end is to be told that it may send so many more keys. */
    void (*grant)(void *peer, size_t keys);

    /* A password is about to be typed, or has been. */
    void (*hide_input)(void *peer, bool hidden);

    /* All that was sent has gone to the kernel, so there is room for a text message of a few KB. */
    void (*send_more)(void *peer);

    /* The user has asked to edit this line. */
    void (*offer_line)(void *peer, const char *line);
} WebSocketEvents;

bool websocket_request_is_sound(const HttpRequest *request);

/* Takes over `fd`, and answers a sound request. NULL, having closed it, if there is no memory. */
Terminal *terminal_open_websocket(uv_loop_t *loop, int fd, const HttpRequest *request);

/* Starts the pings, and grants the first keys. Until then, all that comes is ignored. */
void websocket_start(Terminal *terminal, const WebSocketEvents *events, void *peer,
                     uint64_t ping_ms);

/* The message overtakes the screen's output that is still queued. */
void websocket_send_text(Terminal *terminal, const char *text, size_t length);

/* Takes back the keys that were granted and have not come, and grants what there is room for. */
void websocket_grant_afresh(Terminal *terminal);

/* Drops the type-ahead and interrupts, as BREAK does, or else as Control-C does. */
void websocket_interrupt(Terminal *terminal, bool is_break);

/* Has the closing say that the server is going away, and not that it has ended the call. */
void websocket_invite_back(Terminal *terminal);

#endif
