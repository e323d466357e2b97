/* How long a typist waits while a teacher's page keeps up a wall of pupils who all print. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "tests/bench/host.h"
#include "tests/bench/measure.h"
#include "tests/bench/users.h"

enum {
    PUPILS = 40,
    TEACHER = PUPILS, /* the account after theirs */
    SAMPLES = 2000,
    FRAME_TEXT = 0x81,
    FRAME_BINARY = 0x82,
    FRAME_MAX = 65535,
};

#define PAGE_PAUSE_SECONDS 0.4

/* The teacher's page. */

typedef struct {
    User user;
    double pause_seconds;
    atomic_bool stops;
    size_t walls, screens;
    char frame[FRAME_MAX + 1];
} Page;

/* Its mask is all zeros, and so changes nothing. */
static void send_frame(const Page *page, unsigned char kind, const char *text)
{
    unsigned char frame[128] = {kind, (unsigned char)(0x80 | strlen(text))};
    const size_t length = 6 + (size_t)snprintf((char *)frame + 6, sizeof frame - 6, "%s", text);
    if (send(page->user.fd, frame, length, MSG_NOSIGNAL) != (ssize_t)length)
        give_up("The page was cut off.");
}

static void receive(const Page *page, void *bytes, size_t length)
{
    if (length > 0 && recv(page->user.fd, bytes, length, MSG_WAITALL) != (ssize_t)length)
        give_up("The page was cut off.");
}

static const char *await_frame(Page *page, const char *text)
{
    do {
        unsigned char head[4] = {0};
        receive(page, head, 2);
        receive(page, head + 2, head[1] == 126 ? 2 : 0);
        const size_t length = head[1] == 126 ? (size_t)head[2] << 8 | head[3] : head[1];
        receive(page, page->frame, length);
        page->frame[length] = '\0';
        if (strstr(page->frame, "\"refused\"") != NULL)
            give_up("The page was refused: %s", page->frame);
    } while (strstr(page->frame, text) == NULL);
    return page->frame;
}

static void open_page(Page *page, int port)
{
    char text[64] = "";
    user_dial(&page->user, port, 1);
    user_type(&page->user, "GET /terminal HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\n"
                           "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                           "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n");
    while (strcmp(text, "\r\n\r\n") != 0) {
        const size_t kept = strlen(text) < 4 ? strlen(text) : 3;
        memmove(text, text + strlen(text) - kept, kept);
        receive(page, text + kept, 1);
    }
    await_frame(page, "\"room\"");
    snprintf(text, sizeof text, "U%d\r" ACCOUNT_PASSWORD "\r", TEACHER);
    send_frame(page, FRAME_BINARY, text);
    await_frame(page, "Type HELP");
}

static void fetch_wall(Page *page)
{
    const char *answer;
    long after = 0;
    do {
        char request[64];
        snprintf(request, sizeof request, "{\"type\":\"wall\",\"group\":\"7b\",\"after\":%ld}",
                 after);
        send_frame(page, FRAME_TEXT, request);
        answer = await_frame(page, "\"wall\"");
        for (const char *at = answer; (at = strstr(at, "\"session\":")) != NULL; page->screens++)
            after = strtol(at += strlen("\"session\":"), NULL, 10);
    } while (strstr(answer, "\"more\":true") != NULL);
    page->walls++;
}

static void *keep_wall(void *context)
{
    Page *page = context;
    while (!page->stops) {
        fetch_wall(page);
        sleep_seconds(page->pause_seconds);
    }
    return NULL;
}

/* The measurements. */

static void sample(User *typist, const char *title)
{
    static double echoes[SAMPLES];
    static double answers[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        user_time_typing(typist, i, &echoes[i], &answers[i]);
    printf("  %-32s %6.2f %6.2f %6.2f   %6.2f %6.2f %6.2f\n", title,
           percentile(echoes, SAMPLES, 0.5), percentile(echoes, SAMPLES, 0.99),
           percentile(echoes, SAMPLES, 1), percentile(answers, SAMPLES, 0.5),
           percentile(answers, SAMPLES, 0.99), percentile(answers, SAMPLES, 1));
}

static void sample_beside_wall(User *typist, Page *page, double pause_seconds, const char *title)
{
    pthread_t thread;
    const double start = seconds_now();
    page->pause_seconds = pause_seconds;
    page->stops = false;
    page->walls = page->screens = 0;
    if (pthread_create(&thread, NULL, keep_wall, page) != 0)
        give_up("A thread cannot be started.");
    sample(typist, title);
    page->stops = true;
    pthread_join(thread, NULL);
    printf("    (%.1f walls a second, of %zu screens)\n",
           (double)page->walls / (seconds_now() - start), page->screens / page->walls);
}

int main(void)
{
    static User pupils[PUPILS];
    static Page page;
    User typist;
    char name[16];
    host_prepare(2 * (size_t)PUPILS, PUPILS + 1);
    for (int i = 0; i <= PUPILS; i++) {
        snprintf(name, sizeof name, "U%d", i);
        host_set_user(name, i == TEACHER ? "--teacher=7b" : "--group=7b");
    }
    const int port = host_start(WORDS("server.web=127.0.0.1:0", "browser.ping_time=1h"));
    for (int i = 0; i < PUPILS; i++)
        user_log_in(&pupils[i], port, i);
    user_log_in(&typist, port, GUEST);
    open_page(&page, host_port("web on http://127.0.0.1:"));
    fetch_wall(&page);
    for (int i = 0; i < PUPILS; i++) {
        user_type(&pupils[i], "10 PRINT 6*7,\"AND SO ON AND SO FORTH\"\r\n20 GOTO 10\r\nRUN\r\n");
        user_expect(&pupils[i], " 42");
    }
    users_start_draining(pupils, PUPILS);

    printf("%-34s %20s   %20s\n", "Milliseconds for a typist", "echo of a key", "PRINT 2*3");
    printf("%-34s %6s %6s %6s   %6s %6s %6s\n", "", "50%", "99%", "worst", "50%", "99%", "worst");
    printf("With %d pupils who print without end, and:\n", PUPILS);
    sample(&typist, "no wall");
    sample_beside_wall(&typist, &page, PAGE_PAUSE_SECONDS, "the page's wall");
    sample_beside_wall(&typist, &page, 0, "a wall that never pauses");
    users_stop_draining();
    return 0;
}
