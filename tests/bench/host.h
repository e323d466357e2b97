/* The server under load: a real `tsbasic serve` on loopback, with a data folder of its own. */
#ifndef TESTS_BENCH_HOST_H
#define TESTS_BENCH_HOST_H

#include <stddef.h>

enum {
    ACCOUNT_COUNT = 100 /* U0 to U99 */
};

#define ACCOUNT_PASSWORD "benchmark"

/* Starts it with the default settings but for room for this many sessions, and gives its port. It
 * is stopped, and its folder removed, at exit. */
int host_start(size_t sessions);

double host_resident_kb(void);
double host_cpu_seconds(void);

#endif
