/* Thirty users who take turns at one counter. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/bench/host.h"
#include "tests/bench/measure.h"
#include "tests/bench/users.h"

enum {
    USERS = 30,
    ROUNDS = 100,
    REPEATS = 5,
    SAMPLES = 1000,
    WAITING_SECONDS = 3,
    OWNER = USERS,
    KEYS_SIZE = 200
};

static void type_all(User *users, const char *keys)
{
    for (size_t i = 0; i < USERS; i++)
        user_type(&users[i], keys);
}

static void expect_all(User *users, const char *text)
{
    for (size_t i = 0; i < USERS; i++)
        user_expect(&users[i], text);
}

static void enter_program(User *users)
{
    char keys[KEYS_SIZE];
    snprintf(keys, sizeof keys,
             "DIALECT BAZIC\r\n10 FOR I=1 TO %d\\OPEN #1,\"U%d/COUNT\"\r\n"
             "20 READ #1,T\\WRITE #1%%0,T+1\\CLOSE #1\\NEXT\r\n30 PRINT 6*7\r\nPRINT 6*8\r\n",
             ROUNDS, OWNER);
    type_all(users, keys);
    expect_all(users, " 48");
}

static void measure_rate(User *users, User *owner)
{
    double rates[REPEATS];
    for (size_t i = 0; i < REPEATS; i++) {
        const double start = seconds_now();
        type_all(users, "RUN\r\n");
        expect_all(users, " 42");
        rates[i] = USERS * ROUNDS / (seconds_now() - start);
    }
    const double count = user_ask_number(owner, "OPEN #1,\"COUNT\"\\READ #1,T\\CLOSE #1\\PRINT T");
    if (count != REPEATS * USERS * ROUNDS)
        give_up("The counter is at %.0f.", count);
    printf("%d users adding to one counter: %.0f durable updates a second\n", USERS,
           percentile(rates, REPEATS, 0.5));
}

static void measure_waiting(User *users, User *owner)
{
    user_ask_number(owner, "OPEN #1,\"COUNT\"\\PRINT 1");
    type_all(users, "RUN\r\n");
    sleep_seconds(0.5);
    const double before = host_cpu_seconds();
    sleep_seconds(WAITING_SECONDS);
    printf("Processor time while they all wait %d s for it: %.1f ms\n", WAITING_SECONDS,
           (host_cpu_seconds() - before) * 1000);
    user_type(owner, "CLOSE #1\r\n");
    expect_all(users, " 42");
}

static void measure_typist(User *users, int port)
{
    double echoes[SAMPLES];
    double answers[SAMPLES];
    User typist;
    user_log_in(&typist, port, GUEST);
    type_all(users, "30 GOTO 10\r\nRUN\r\n");
    for (size_t i = 0; i < SAMPLES; i++)
        user_time_typing(&typist, i, &echoes[i], &answers[i]);
    printf("A typist meanwhile, in ms at the median, 99%% and worst: echo %.2f %.2f %.2f, answer "
           "%.2f %.2f %.2f\n",
           percentile(echoes, SAMPLES, 0.5), percentile(echoes, SAMPLES, 0.99),
           percentile(echoes, SAMPLES, 1), percentile(answers, SAMPLES, 0.5),
           percentile(answers, SAMPLES, 0.99), percentile(answers, SAMPLES, 1));
}

int main(void)
{
    User users[USERS];
    User owner;
    setvbuf(stdout, NULL, _IOLBF, 0);
    host_prepare(2 * (size_t)USERS, USERS + 1);
    const int port = host_start((const char *const[]){NULL});
    user_log_in(&owner, port, OWNER);
    user_type(&owner,
              "DIALECT BAZIC\r\nCREATE \"COUNT\",1\r\n"
              "OPEN #1,\"COUNT\"\\WRITE #1,0\\CLOSE #1\r\nSHARE COUNT WRITE\r\nPRINT 6*8\r\n");
    user_expect(&owner, " 48");
    for (int i = 0; i < USERS; i++)
        user_log_in(&users[i], port, i);
    enter_program(users);
    measure_rate(users, &owner);
    measure_waiting(users, &owner);
    measure_typist(users, port);
    return EXIT_SUCCESS;
}
