#include "tests/bench/users.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/bench/host.h"
#include "tests/bench/measure.h"

enum {
    PATIENCE_MS = 120000,
    CHUNK = 65536
};

/* DO ECHO and DO SUPPRESS-GO-AHEAD, the answers to the server's offers. */
#define CHARACTER_MODE "\377\375\001\377\375\003"

void user_dial(User *user, int port, unsigned host)
{
    const struct sockaddr_in own = {AF_INET, 0, {htonl(INADDR_LOOPBACK - 1 + host)}};
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr = {htonl(INADDR_LOOPBACK)}};
    *user = (User){socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    setsockopt(user->fd, IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, &(int){1}, sizeof(int));
    if (user->fd < 0 || bind(user->fd, (const struct sockaddr *)&own, sizeof own) != 0 ||
        connect(user->fd, (const struct sockaddr *)&address, sizeof address) != 0)
        give_up("A user cannot connect: %s", strerror(errno));
    setsockopt(user->fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

void user_connect(User *user, int port, unsigned host)
{
    user_dial(user, port, host);
    user_type(user, CHARACTER_MODE);
}

void user_call(User *user, int port, int account)
{
    user_connect(user, port, 1);
    char keys[64];
    snprintf(keys, sizeof keys, "U%d\r\n" ACCOUNT_PASSWORD "\r\n", account);
    user_type(user, account == GUEST ? "GUEST\r\n" : keys);
}

void user_log_in(User *user, int port, int account)
{
    user_call(user, port, account);
    user_expect(user, "\n*");
}

void user_leave(User *user)
{
    close(user->fd);
    user->fd = -1;
}

static short await(const User *user, short events, const char *what)
{
    struct pollfd watch = {user->fd, events, 0};
    if (poll(&watch, 1, PATIENCE_MS) != 1)
        give_up("A user waited in vain for \"%s\", after:\n%s", what, user->unread);
    return watch.revents;
}

static ssize_t discard(int fd)
{
    char chunk[CHUNK];
    return recv(fd, chunk, sizeof chunk, MSG_DONTWAIT);
}

void user_type(User *user, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t sent = send(user->fd, text, left, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (sent >= 0) {
            text += sent;
            left -= (size_t)sent;
        } else if (errno != EAGAIN) {
            give_up("A user was cut off, after:\n%s", user->unread);
        } else if (await(user, POLLIN | POLLOUT, "room to type") & POLLIN) {
            discard(user->fd);
        }
    }
}

static void use_up(User *user, size_t count)
{
    user->length -= count;
    memmove(user->unread, user->unread + count, user->length + 1);
}

bool user_has_seen(User *user, const char *text)
{
    const size_t length = strlen(text);
    for (;;) {
        const char *found = memmem(user->unread, user->length, text, length);
        if (found != NULL) {
            use_up(user, (size_t)(found - user->unread) + length);
            return true;
        }
        if (user->length > sizeof user->unread / 2)
            use_up(user, user->length - sizeof user->unread / 4);
        const ssize_t got = recv(user->fd, user->unread + user->length,
                                 sizeof user->unread - 1 - user->length, MSG_DONTWAIT);
        if (got < 0 && errno == EAGAIN)
            return false;
        if (got <= 0)
            give_up("A user was cut off before \"%s\", after:\n%s", text, user->unread);
        user->length += (size_t)got;
        user->unread[user->length] = '\0';
    }
}

void user_expect(User *user, const char *text)
{
    while (!user_has_seen(user, text))
        await(user, POLLIN, text);
}

double user_ask_number(User *user, const char *line)
{
    user_type(user, line);
    user_type(user, "\r\n");
    user_expect(user, line);
    user_expect(user, "\n");
    while (strchr(user->unread, '\n') == NULL) {
        await(user, POLLIN, "a number");
        user_has_seen(user, "nothing that is ever printed");
    }
    return strtod(user->unread, NULL);
}

/* The pause is of no fixed length, so that keys do not fall in step with the server's turns. */
static double time_reply(User *user, const char *keys, const char *reply, size_t sample)
{
    sleep_seconds(0.001 + (double)(sample * 7919 % 1000) / 1e6);
    const double start = seconds_now();
    user_type(user, keys);
    user_expect(user, reply);
    return (seconds_now() - start) * 1000;
}

void user_time_typing(User *user, size_t sample, double *echo, double *answer)
{
    *echo = time_reply(user, "P", "P", sample);
    user_type(user, "RINT 2*3");
    user_expect(user, "2*3");
    *answer = time_reply(user, "\r\n", " 6", sample);
    user_expect(user, "*");
}

static struct {
    pthread_t thread;
    int epoll;
    atomic_bool is_stopping;

} drain;

static void *keep_draining(void *nothing)
{
    while (!drain.is_stopping) {
        struct epoll_event events[64];
        const int count = epoll_wait(drain.epoll, events, COUNT_OF(events), 10);
        for (int i = 0; i < count; i++) {
            if (discard(events[i].data.fd) == 0)
                give_up("A busy user was cut off.");
        }
    }
    return nothing;
}

void users_start_draining(const User *users, size_t count)
{
    drain.epoll = epoll_create1(EPOLL_CLOEXEC);
    drain.is_stopping = false;

    for (size_t i = 0; i < count; i++)
        epoll_ctl(drain.epoll, EPOLL_CTL_ADD, users[i].fd,
                  &(struct epoll_event){EPOLLIN, {.fd = users[i].fd}});
    if (pthread_create(&drain.thread, NULL, keep_draining, NULL) != 0)
        give_up("A thread cannot be started.");
}

void users_stop_draining(void)
{
    drain.is_stopping = true;
    pthread_join(drain.thread, NULL);
    close(drain.epoll);
}
