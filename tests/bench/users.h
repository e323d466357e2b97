/* Telnet users of the server under load, in character mode with the server's echo. */
#ifndef TESTS_BENCH_USERS_H
#define TESTS_BENCH_USERS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    GUEST = -1
};

typedef struct {
    int fd;
    size_t length;
    char unread[512]; /* the latest of what has come and has not been matched */
} User;

/* Connects from 127.0.0.HOST, and sends nothing. */
void user_dial(User *user, int port, unsigned host);

/* The same, and stays at USER:. */
void user_connect(User *user, int port, unsigned host);

/* Connects, and types the name and password of an account, or GUEST. */
void user_call(User *user, int port, int account);

/* The same, and waits for the prompt. */
void user_log_in(User *user, int port, int account);

/* Hangs up. A guest's program ends with that. */
void user_leave(User *user);

/* Throws away what comes meanwhile, if there is so much to type that the echo would block it. */
void user_type(User *user, const char *text);

/* Whether `text` has come. If so, it and all before it are used up. */
bool user_has_seen(User *user, const char *text);

void user_expect(User *user, const char *text);

/* Types a line, and gives the number that is printed on the next. */
double user_ask_number(User *user, const char *line);

/* Types a line at alpha16's prompt, and gives the milliseconds waited for the echo of its first key
 * and for its answer. `sample` varies the pauses. */
void user_time_typing(User *user, size_t sample, double *echo, double *answer);

/* Reads and throws away the output of these users, on another thread, until it is stopped. */
void users_start_draining(const User *users, size_t count);
void users_stop_draining(void);

#endif
