/* The server under load: a real `tsbasic serve` on loopback, with a data folder of its own. */
#ifndef TESTS_BENCH_HOST_H
#define TESTS_BENCH_HOST_H

#include <stddef.h>

enum {
    ACCOUNT_COUNT = 100 /* U0 to U99 */
};

#define ACCOUNT_PASSWORD "benchmark"

/* Makes the data that each server starts from, with that many accounts. Any server is stopped, and
 * all the files removed, when this process exits. */
void host_prepare(size_t sessions, int accounts);

/* The path for a scratch file. It lasts until the next call. */
const char *host_path(const char *name);

/* Adds the programs whose paths match to that data. */
void host_import(const char *owner, const char *pattern, const char *dialect);

/* Gives one of its accounts an option of `user set`. */
void host_set_user(const char *name, const char *option);

/* Makes a certificate and its key, and gives the two settings that name them. */
const char *const *host_certificate(void);

/* Starts a server on a copy of the data, and gives its port. It has the default settings but for
 * room for the sessions, and a few SECTION.KEY=VALUE, which end with NULL. */
int host_start(const char *const *settings);

/* The port that follows `lead` in its log. */
int host_port(const char *lead);

/* Kills it, and removes its copy. */
void host_stop(void);

double host_resident_kb(void);
double host_peak_kb(void);
double host_cpu_seconds(void);

#endif
