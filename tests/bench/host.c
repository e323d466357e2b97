#include "tests/bench/host.h"

#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/bench/measure.h"

enum {
    PATH_SIZE = 64,
    SPARE_DESCRIPTORS = 100
};

/* /tmp is often in memory, where a durable save would cost nothing. */
static char folder[] = "/var/tmp/tsbasic-load-XXXXXX";
static pid_t server;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void stop(void)
{
    if (server != 0 && kill(server, SIGKILL) == 0)
        waitpid(server, NULL, 0);
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void raise_descriptor_limit(size_t sessions)
{
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max;
    if (limit.rlim_max < sessions + SPARE_DESCRIPTORS || setrlimit(RLIMIT_NOFILE, &limit) != 0)
        give_up("`ulimit -Hn` must be at least %zu.", sessions + SPARE_DESCRIPTORS);
}

static void add_accounts(const char *data)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/users.csv", folder);
    FILE *list = fopen(path, "we");
    if (list == NULL)
        give_up("%s cannot be written.", path);
    fputs("name,password\n", list);
    for (int i = 0; i < ACCOUNT_COUNT; i++)
        fprintf(list, "U%d,%s\n", i, ACCOUNT_PASSWORD);
    fclose(list);
    finish_command(WORDS(TSBASIC_BINARY, "admin", "--data", data, "user", "add", "--csv", path));
}

static int await_port(int log)
{
    static const char lead[] = "listening on 127.0.0.1:";
    char text[4096] = "";
    for (const double end = seconds_now() + 30; seconds_now() < end; sleep_seconds(0.01)) {
        const char *found = pread(log, text, sizeof text - 1, 0) > 0 ? strstr(text, lead) : NULL;
        if (found != NULL && strchr(found, '\n') != NULL)
            return (int)strtol(found + strlen(lead), NULL, 10);
    }
    give_up("The server did not start:\n%s", text);
}

int host_start(size_t sessions)
{
    raise_descriptor_limit(sessions);
    if (mkdtemp(folder) == NULL)
        give_up("%s cannot be made.", folder);
    atexit(stop);

    char data[PATH_SIZE];
    char log_path[PATH_SIZE];
    char most[PATH_SIZE];
    snprintf(data, sizeof data, "%s/data", folder);
    snprintf(log_path, sizeof log_path, "%s/log", folder);
    snprintf(most, sizeof most, "%zu", sessions);
    const int log = open(log_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    server = start_command(WORDS(TSBASIC_BINARY, "serve", "--data", data, "--listen", "127.0.0.1:0",
                                 "--max-sessions", most),
                           log);
    const int port = await_port(log);
    close(log);
    add_accounts(data);
    return port;
}

double host_resident_kb(void)
{
    char path[PATH_SIZE];
    char line[256];
    snprintf(path, sizeof path, "/proc/%d/statm", (int)server);
    FILE *file = fopen(path, "re");
    if (file == NULL || fgets(line, sizeof line, file) == NULL)
        give_up("The server has gone.");
    fclose(file);
    return strtod(line + strcspn(line, " "), NULL) * (double)sysconf(_SC_PAGESIZE) / 1024;
}

double host_cpu_seconds(void)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(server, &clock) != 0 || clock_gettime(clock, &used) != 0)
        give_up("The server has gone.");
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}
