/* Puts a server under the load of many users, on loopback, and reports how it does. */
#include "tests/bench/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/bench/host.h"
#include "tests/bench/measure.h"

enum {
    USERS_USUAL = 10000,
    USERS_MAX = 25000, /* loopback has few more ports to call from */
    USERS_TO_A_LOOP = 10,
    TLS_PAGES = 2000,
    OTHER_SESSIONS = 500,
    IDLE_SECONDS = 5
};

void start_looping(User *users, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        user_type(&users[i], "10 LET K=0\r\n20 FOR I=1 TO 1000\r\n30 LET A=I*I+1\r\n40 NEXT I\r\n"
                             "50 LET K=K+1\r\n60 GOTO 20\r\n");
        user_expect(&users[i], "GOTO 20\r\n*");
    }
    for (size_t i = 0; i < count; i++)
        user_type(&users[i], "RUN\r\n");
}

void stop_looping(User *users, size_t count)
{
    for (size_t i = 0; i < count; i++)
        user_type(&users[i], "\003");
    for (size_t i = 0; i < count; i++)
        user_expect(&users[i], "\n*");
}

static void measure_idling(const Crowd *crowd)
{
    const double empty_kb = host_resident_kb();
    for (size_t i = 0; i < crowd->count; i++)
        user_log_in(&crowd->users[i], crowd->port, GUEST);
    sleep_seconds(1);
    const double before = host_cpu_seconds();
    sleep_seconds(IDLE_SECONDS);
    const double used = host_cpu_seconds() - before;
    const double full_kb = host_resident_kb();
    printf("%zu idle users: %.1f KB each (%.0f MB in all); %.1f ms of processor time in %d s\n",
           crowd->count, (full_kb - empty_kb) / (double)crowd->count, full_kb / 1024, used * 1000,
           IDLE_SECONDS);
}

static void measure_telnet(size_t count)
{
    Crowd crowd = {host_start(WORDS(NULL)), allocate(count, sizeof *crowd.users), count,
                   (count + USERS_TO_A_LOOP - 1) / USERS_TO_A_LOOP};
    measure_idling(&crowd);
    measure_latency(&crowd);
    measure_shares(&crowd);
    measure_saves(crowd.port);
    measure_long_programs(crowd.port);
    host_stop();
    for (size_t i = 0; i < count; i++)
        user_leave(&crowd.users[i]);
    free(crowd.users);
}

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    const size_t count = argc > 1 ? parse_count(argv[1], USERS_MAX) : USERS_USUAL;
    const bool is_only_tls = argc > 2 && strcmp(argv[2], "tls") == 0;
    host_prepare(count + OTHER_SESSIONS, is_only_tls ? 1 : ACCOUNT_COUNT);
    if (!is_only_tls)
        measure_telnet(count);
    measure_tls(count < TLS_PAGES ? count : TLS_PAGES);
    return EXIT_SUCCESS;
}
