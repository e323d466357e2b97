/* Crowds of callers who each begin something that the server must hold, and then read nothing. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "tests/bench/greedy.h"
#include "tests/bench/host.h"
#include "tests/bench/measure.h"

enum {
    KB = 1024,
    RECORD_SIZE = 16 * KB,
    UPLOAD_SIZE = 1400 * KB,
    SMALL_WINDOW = 2 * KB
};

static User crowd[CROWD_COUNT];

/* The server may hang up at any time, or stop reading. */
static void send_some(const User *user, const void *bytes, size_t length)
{
    setsockopt(user->fd, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){1}, sizeof(struct timeval));
    send(user->fd, bytes, length, MSG_NOSIGNAL);
}

static void send_text(const User *user, const char *text)
{
    send_some(user, text, strlen(text));
}

static const char *filler(void)
{
    static char bytes[UPLOAD_SIZE];
    if (bytes[0] == '\0')
        memset(bytes, 'A', sizeof bytes);
    return bytes;
}

static void start_hello(User *user, size_t size, size_t sent)
{
    user_dial(user, host_port("web on https://127.0.0.1:"), 1);
    for (size_t at = 0, part; at < sent; at += part) {
        part = sent - at < RECORD_SIZE ? sent - at : RECORD_SIZE;
        const uint8_t head[] = {
            22,         3, 1, part >> 8 & 0xFF, part & 0xFF, 1, size >> 16 & 0xFF, size >> 8 & 0xFF,
            size & 0xFF};
        send_some(user, head, sizeof head);
        send_some(user, filler(), part - 4);
    }
}

void stall_in_huge_hello(User *user)
{
    start_hello(user, 128 * (size_t)KB, 127 * (size_t)KB);
}

void stall_in_allowed_hello(User *user)
{
    start_hello(user, 35 * (size_t)KB, 15 * (size_t)KB);
}

void stall_in_request(User *user)
{
    user_dial(user, host_port("web on http://127.0.0.1:"), 1);
    send_text(user, "GET / HTTP/1.1\r\nCookie: ");
    send_some(user, filler(), 15 * (size_t)KB);
}

/* Each frame has a mask of zeros. */
void stall_in_upload(User *user)
{
    static const char log_in[] = "\x82\x86\0\0\0\0GUEST\r";
    static const char longest_text[] = "\x81\xFF\0\0\0\0\0\x18\0\0\0\0\0\0";
    user_dial(user, host_port("web on http://127.0.0.1:"), 1);
    send_text(user, "GET /terminal HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\n"
                    "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n");
    user_expect(user, "USER:");
    send_some(user, log_in, sizeof log_in - 1);
    sleep_seconds(0.002);
    send_some(user, longest_text, sizeof longest_text - 1);
    send_some(user, filler(), UPLOAD_SIZE);
}

static void stall_after_typing(User *user, const char *keys)
{
    user_connect(user, host_port("listening on 127.0.0.1:"), 1);
    setsockopt(user->fd, SOL_SOCKET, SO_RCVBUF, &(int){SMALL_WINDOW}, sizeof(int));
    user_expect(user, "USER:");
    send_text(user, "GUEST\r\n");
    send_text(user, keys);
}

void stall_in_catalog(User *user)
{
    stall_after_typing(user, "/CATALOG $\r\n/CATALOG $\r\n/CATALOG $\r\n");
}

void stall_in_xmodem(User *user)
{
    stall_after_typing(user, "/SEND $BIG\r\n");
}

void stall_with_full_buffers(User *user)
{
    stall_after_typing(user, "10 PRINT \"A LINE THAT NOBODY READS\"\r\n20 GOTO 10\r\nRUN\r\n");
    send_some(user, filler(), 20 * (size_t)KB);
}

void greedy_crowd_start(void (*stall)(User *user))
{
    for (size_t i = 0; i < CROWD_COUNT; i++)
        stall(&crowd[i]);
}

void greedy_crowd_stop(void)
{
    for (size_t i = 0; i < CROWD_COUNT; i++)
        user_leave(&crowd[i]);
}
