/* How much the server gets done: computing for many, saving, and handling long programs. */
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/bench/host.h"
#include "tests/bench/load.h"
#include "tests/bench/measure.h"

enum {
    SHARING_SECONDS = 20,
    CROWDING_ROUNDS = 9,
    SAVING_SECONDS = 5,
    SAVED_LINES = 50,
    SHORT_LINES = 900,
    LONG_LINES = 9000,
    LENGTH_ROUNDS = 5,
    LINE_SIZE = 40
};

/* Lets them loop, notes the work of each, and gives the work of all in a second. */
static double race(User *users, size_t count, double seconds, double *work)
{
    start_looping(users, count);
    const double start = seconds_now();
    sleep_seconds(seconds);
    stop_looping(users, count);
    const double elapsed = seconds_now() - start;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        work[i] = user_ask_number(&users[i], "PRINT K");
        total += work[i];
    }
    return total / elapsed;
}

void measure_shares(const Crowd *crowd)
{
    const size_t count = crowd->looping_count;
    double *work = allocate(count, sizeof *work);
    race(crowd->users, count, SHARING_SECONDS, work);
    const double middle = percentile(work, count, 0.5);
    size_t fair = 0;
    for (size_t i = 0; i < count; i++)
        fair += fabs(work[i] / middle - 1) <= 0.1;
    printf("\n%zu looping for %d s: the work of %zu is within 10%% of the median; "
           "the range is %+.1f%% to %+.1f%%\n",
           count, SHARING_SECONDS, fair, (work[0] / middle - 1) * 100,
           (work[count - 1] / middle - 1) * 100);

    /* In short turns, because a machine's speed can drift by more than crowding costs. */
    double ratios[CROWDING_ROUNDS];
    for (size_t i = 0; i < CROWDING_ROUNDS; i++) {
        const double alone = race(&crowd->users[i < count ? i : 0], 1, 1, work);
        ratios[i] = race(crowd->users, count, 2, work) / alone;
    }
    printf("Together they do %.0f%% of the work of one alone\n",
           percentile(ratios, CROWDING_ROUNDS, 0.5) * 100);
    free(work);
}

/* Lines from 1 to `count`, in an order that strides through them, each adding to A. */
static char *make_lines(int count, int stride, int addend)
{
    char *text = allocate((size_t)count + 1, LINE_SIZE);
    char *end = text;
    for (int i = 0; i < count; i++)
        end += snprintf(end, LINE_SIZE, "%d LET A=A+%d\r\n", i * stride % count + 1, addend);
    return text;
}

static void change_and_save(User *user, size_t version)
{
    char keys[LINE_SIZE];
    snprintf(keys, sizeof keys, "1 REM %zu\r\nSAVE WORK\r\n", version);
    user_type(user, keys);
}

void measure_saves(int port)
{
    User *users = allocate(ACCOUNT_COUNT, sizeof *users);
    struct pollfd watches[ACCOUNT_COUNT];
    char *lines = make_lines(SAVED_LINES, 1, 1);
    for (int i = 0; i < ACCOUNT_COUNT; i++)
        user_call(&users[i], port, i);
    for (size_t i = 0; i < ACCOUNT_COUNT; i++) {
        user_type(&users[i], lines);
        change_and_save(&users[i], 0);
        user_expect(&users[i], "Saved WORK");
        watches[i] = (struct pollfd){users[i].fd, POLLIN, 0};
    }

    size_t saves = 0;
    const double start = seconds_now();
    for (size_t i = 0; i < ACCOUNT_COUNT; i++)
        change_and_save(&users[i], 1);
    while (seconds_now() < start + SAVING_SECONDS && poll(watches, ACCOUNT_COUNT, 100) >= 0) {
        for (size_t i = 0; i < ACCOUNT_COUNT; i++) {
            if (watches[i].revents != 0 && user_has_seen(&users[i], "Saved WORK"))
                change_and_save(&users[i], ++saves + 1);
        }
    }
    printf("%d users saving a %d-line program: %.0f durable SAVEs a second\n", ACCOUNT_COUNT,
           SAVED_LINES, (double)saves / (seconds_now() - start));
    for (size_t i = 0; i < ACCOUNT_COUNT; i++)
        user_leave(&users[i]);
    free(lines);
    free(users);
}

/* Enters a program, types every line again in a scattered order, and runs it. */
static double time_program(int port, int count)
{
    char *first = make_lines(count, 1, 1);
    char *second = make_lines(count, 7919, 2);
    char answer[LINE_SIZE];
    snprintf(answer, sizeof answer, "TOTAL %d", count * 2 - 2);
    User user;
    user_log_in(&user, port, GUEST);

    const double start = seconds_now();
    user_type(&user, first);
    user_type(&user, second);
    user_type(&user, "1 LET A=0\r\n9998 PRINT \"TOTAL\";A\r\n9999 END\r\nRUN\r\n");
    user_expect(&user, answer);
    const double elapsed = seconds_now() - start;

    user_leave(&user);
    free(first);
    free(second);
    return elapsed * 1000;
}

void measure_long_programs(int port)
{
    double shorter[LENGTH_ROUNDS];
    double longer[LENGTH_ROUNDS];
    for (size_t i = 0; i < LENGTH_ROUNDS; i++) {
        shorter[i] = time_program(port, SHORT_LINES);
        longer[i] = time_program(port, LONG_LINES);
    }
    const double short_ms = percentile(shorter, LENGTH_ROUNDS, 0.5);
    const double long_ms = percentile(longer, LENGTH_ROUNDS, 0.5);
    printf("Entering, retyping and running %d lines: %.1f ms; %d lines: %.1f ms, or %.1f times\n",
           SHORT_LINES, short_ms, LONG_LINES, long_ms, long_ms / short_ms);
}
