#include "tests/bench/host.h"

#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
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
    WORDS_MAX = 24,
    SPARE_DESCRIPTORS = 100
};

/* /tmp is often in memory, where a durable save would cost nothing. */
static char folder[] = "/var/tmp/tsbasic-load-XXXXXX";
static char first_data[PATH_SIZE], data[PATH_SIZE], most_sessions[PATH_SIZE];
static pid_t server, preparer;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void host_stop(void)
{
    if (server != 0 && kill(server, SIGKILL) == 0)
        waitpid(server, NULL, 0);
    server = 0;
    nftw(data, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void clean_up(void)
{
    host_stop();
    if (getpid() == preparer)
        nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

const char *host_path(const char *name)
{
    static char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static void raise_descriptor_limit(size_t sessions)
{
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max;
    if (limit.rlim_max < sessions + SPARE_DESCRIPTORS || setrlimit(RLIMIT_NOFILE, &limit) != 0)
        give_up("`ulimit -Hn` must be at least %zu.", sessions + SPARE_DESCRIPTORS);
}

static void add_accounts(int count)
{
    const char *path = host_path("users.csv");
    FILE *list = fopen(path, "we");
    if (list == NULL)
        give_up("%s cannot be written.", path);
    fputs("name,password\n", list);
    for (int i = 0; i < count; i++)
        fprintf(list, "U%d,%s\n", i, ACCOUNT_PASSWORD);
    fclose(list);
    finish_command(
        WORDS(TSBASIC_BINARY, "admin", "--data", first_data, "user", "add", "--csv", path));
}

int host_port(const char *lead)
{
    const int log = open(host_path("log"), O_RDONLY | O_CLOEXEC);
    char text[4096] = "";
    for (const double end = seconds_now() + 30; seconds_now() < end; sleep_seconds(0.01)) {
        const char *found = pread(log, text, sizeof text - 1, 0) > 0 ? strstr(text, lead) : NULL;
        if (found != NULL && strchr(found, '\n') != NULL) {
            close(log);
            return (int)strtol(found + strlen(lead), NULL, 10);
        }
    }
    give_up("The server did not start:\n%s", text);
}

void host_prepare(size_t sessions, int accounts)
{
    raise_descriptor_limit(sessions);
    if (mkdtemp(folder) == NULL)
        give_up("%s cannot be made.", folder);
    snprintf(first_data, sizeof first_data, "%s", host_path("first"));
    snprintf(data, sizeof data, "%s", host_path("data"));
    snprintf(most_sessions, sizeof most_sessions, "%zu", sessions);
    preparer = getpid();
    atexit(clean_up);
    add_accounts(accounts);
}

void host_import(const char *owner, const char *pattern, const char *dialect)
{
    const char *const lead[] = {TSBASIC_BINARY, "admin",     "--data", first_data, "file",
                                "import",       "--dialect", dialect,  owner};
    glob_t words = {.gl_offs = sizeof lead / sizeof *lead};
    if (glob(pattern, GLOB_DOOFFS, NULL, &words) != 0)
        give_up("There is no %s to import.", pattern);
    memcpy(words.gl_pathv, lead, sizeof lead);
    finish_command((const char *const *)words.gl_pathv);
    globfree(&words);
}

void host_set_user(const char *name, const char *option)
{
    finish_command(
        WORDS(TSBASIC_BINARY, "admin", "--data", first_data, "user", "set", name, option));
}

const char *const *host_certificate(void)
{
    static char certificate[2 * PATH_SIZE];
    static char key[2 * PATH_SIZE];
    static const char *const settings[] = {certificate, key};
    snprintf(certificate, sizeof certificate, "server.certificate=%s", host_path("cert.pem"));
    snprintf(key, sizeof key, "server.key=%s", host_path("key.pem"));
    finish_command(WORDS("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                         "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=localhost", "-out",
                         strchr(certificate, '=') + 1, "-keyout", strchr(key, '=') + 1));
    return settings;
}

int host_start(const char *const *settings)
{
    const char *command[WORDS_MAX] = {
        TSBASIC_BINARY, "serve",       "--data",         data,
        "--listen",     "127.0.0.1:0", "--max-sessions", most_sessions};
    size_t count = 0;
    while (command[count] != NULL)
        count++;
    for (; *settings != NULL; settings++) {
        if (count + 2 >= WORDS_MAX)
            give_up("There are too many settings.");
        command[count++] = "--set";
        command[count++] = *settings;
    }
    finish_command(WORDS("cp", "-R", first_data, data));
    const int log = open(host_path("log"), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    server = start_command(command, log);
    close(log);
    return host_port("listening on 127.0.0.1:");
}

static double status_kb(const char *label)
{
    char path[PATH_SIZE];
    char line[256];
    snprintf(path, sizeof path, "/proc/%d/status", (int)server);
    FILE *file = fopen(path, "re");
    while (file != NULL && fgets(line, sizeof line, file) != NULL) {
        if (strncmp(line, label, strlen(label)) == 0) {
            fclose(file);
            return strtod(line + strlen(label), NULL);
        }
    }
    give_up("The server has gone.");
}

double host_resident_kb(void)
{
    return status_kb("VmRSS:");
}

double host_peak_kb(void)
{
    return status_kb("VmHWM:");
}

double host_cpu_seconds(void)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(server, &clock) != 0 || clock_gettime(clock, &used) != 0)
        give_up("The server has gone.");
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}
