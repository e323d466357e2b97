#include "tests/support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/folder.h"

enum {
    STATUS_CANNOT_START = 127
};

static size_t count_words(const char *const *words)
{
    size_t count = 0;
    while (words != NULL && words[count] != NULL)
        count++;
    return count;
}

const char *const *words_join(const char *const *first, const char *const *second)
{
    const size_t first_count = count_words(first);
    const size_t count = first_count + count_words(second);
    const char **all = test_memory((count + 1) * sizeof *all);
    for (size_t i = 0; i < count; i++)
        all[i] = i < first_count ? first[i] : second[i - first_count];
    return all;
}

static _Noreturn void become(const char *const *command, const int fds[3], bool takes_terminal)
{
    /* Even a test that crashes leaves nothing running. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int reset[] = {SIGPIPE, SIGINT, SIGQUIT, SIGHUP};
    for (size_t i = 0; i < LENGTH_OF(reset); i++)
        signal(reset[i], SIG_DFL);
    setsid();
    for (int i = 0; i <= STDERR_FILENO; i++)
        dup2(fds[i] >= 0 ? fds[i] : open("/dev/null", O_RDWR | O_CLOEXEC), i);
    if (takes_terminal)
        ioctl(STDIN_FILENO, TIOCSCTTY, 0);

    char *const *arguments;
    memcpy(&arguments, &command, sizeof arguments); /* execvp changes none of them */
    execvp(command[0], arguments);
    dprintf(STDERR_FILENO, "cannot start %s: %s\n", command[0], strerror(errno));
    _exit(STATUS_CANNOT_START);
}

static void kill_if_running(void *thing)
{
    Process *process = thing;
    if (process_has_ended(process))
        return;
    kill(-process->pid, SIGKILL);
    kill(process->pid, SIGKILL);
    waitpid(process->pid, NULL, 0);
}

static Process *start(const char *const *command, const int fds[3], bool takes_terminal)
{
    /* Left alone the sanitizers exit with 1, which is also a BASIC error. */
    const char *options = test_format("exitcode=%d", STATUS_SANITIZER);
    setenv("ASAN_OPTIONS", options, 0);
    setenv("UBSAN_OPTIONS", test_format("%s:print_stacktrace=1", options), 0);
    setenv("XDG_STATE_HOME", folder_new(), 1);

    Process *process = test_memory(sizeof *process);
    process->pid = fork();
    assert_true(process->pid >= 0);
    if (process->pid == 0)
        become(command, fds, takes_terminal);
    test_defer(kill_if_running, process);
    return process;
}

Process *process_start(const char *const *command, int in, int out, int err)
{
    return start(command, (const int[]){in, out, err}, false);
}

Process *process_start_on_pty(const char *const *command, int *master)
{
    int slave = -1;
    const struct winsize size = {.ws_row = 24, .ws_col = 80};
    assert_int_equal(openpty(master, &slave, NULL, NULL, &size), 0);
    fcntl(*master, F_SETFD, FD_CLOEXEC);
    fcntl(slave, F_SETFD, FD_CLOEXEC);
    Process *process = start(command, (const int[]){slave, slave, slave}, true);
    close(slave);
    return process;
}

bool process_has_ended(Process *process)
{
    int status = 0;
    if (!process->has_ended && waitpid(process->pid, &status, WNOHANG) == process->pid) {
        process->has_ended = true;
        process->status =
            WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNAL + WTERMSIG(status);
    }
    return process->has_ended;
}

void process_signal(Process *process, int number)
{
    if (!process_has_ended(process))
        kill(process->pid, number);
}

int process_wait(Process *process)
{
    WAIT_UNTIL(process_has_ended(process));
    return process->status;
}

long process_resident_kb(const Process *process)
{
    static const char label[] = "VmRSS:";
    const char *found =
        strstr(capture_file(test_format("/proc/%d/status", process->pid)).bytes, label);
    assert_non_null(found);
    return strtol(found + strlen(label), NULL, 10);
}

static void close_watched(struct pollfd *watched)
{
    if (watched->fd >= 0)
        close(watched->fd);
    watched->fd = -1;
}

static void collect(struct pollfd *watched, Capture *capture)
{
    char block[BUFSIZ];
    const ssize_t count = watched->revents != 0 ? read(watched->fd, block, sizeof block) : 0;
    capture_add(capture, block, count > 0 ? (size_t)count : 0);
    if (watched->revents != 0 && count <= 0)
        close_watched(watched);
}

/* Feeds fds[0] and drains the other two. False if the child goes on for too long. */
static bool exchange(struct pollfd fds[3], const char *input, size_t length, Capture *out,
                     Capture *err)
{
    const size_t most_output = (size_t)256 << 20;
    const int64_t deadline = test_now() + PATIENCE_MS;
    fcntl(fds[0].fd, F_SETFL, O_NONBLOCK);
    while (fds[1].fd >= 0 || fds[2].fd >= 0) {
        if (length == 0)
            close_watched(&fds[0]);
        poll(fds, 3, 1000);
        if (fds[0].revents != 0) {
            const ssize_t count = write(fds[0].fd, input, length);
            const size_t used = count >= 0 ? (size_t)count : errno == EAGAIN ? 0 : length;
            input += used;
            length -= used;
        }
        collect(&fds[1], out);
        collect(&fds[2], err);
        if (test_now() > deadline || out->length > most_output)
            return false;
    }
    return true;
}

Ran run_command(const void *input, size_t length, const char *const *command)
{
    int pipes[3][2];
    for (size_t i = 0; i < LENGTH_OF(pipes); i++)
        assert_int_equal(pipe2(pipes[i], O_CLOEXEC), 0);
    Process *process = process_start(command, pipes[0][0], pipes[1][1], pipes[2][1]);
    close(pipes[0][0]);
    close(pipes[1][1]);
    close(pipes[2][1]);

    struct pollfd fds[] = {{pipes[0][1], POLLOUT}, {pipes[1][0], POLLIN}, {pipes[2][0], POLLIN}};
    Capture out = {0};
    Capture err = {0};
    const bool ended = exchange(fds, input, length, &out, &err);
    for (size_t i = 0; i < LENGTH_OF(fds); i++)
        close_watched(&fds[i]);
    if (!ended)
        test_fail("%s did not end. It printed:\n%s\n%s", command[0],
                  test_visible(out.bytes, out.length), err.bytes);
    const int status = process_wait(process);
    if (status == STATUS_SANITIZER || status > STATUS_SIGNAL)
        test_fail("%s crashed with status %d:\n%s\n%s", command[0], status,
                  test_visible(out.bytes, out.length), err.bytes);
    return (Ran){status, out.bytes, err.bytes, out.length};
}

Ran run_tsbasic(const char *input, const char *const *arguments)
{
    return run_command(input, input != NULL ? strlen(input) : 0,
                       words_join(WORDS(TSBASIC_BINARY), arguments));
}

void process_check_status(Ran ran, int wanted, const char *file, int line)
{
    if (ran.status != wanted)
        test_fail("%s:%d: the exit status is %d, not %d. It printed:\n%s\n%s", file, line,
                  ran.status, wanted, test_visible(ran.out, ran.out_length), ran.err);
}

const char *tool_or_skip(const char *name)
{
    const char *known = getenv("PATH");
    char *folders = test_format("%s:/usr/sbin", known != NULL ? known : "/usr/bin");
    for (const char *folder; (folder = strsep(&folders, ":")) != NULL;) {
        const char *path = test_format("%s/%s", folder, name);
        if (access(path, X_OK) == 0)
            return path;
    }
    test_skip(test_format("%s is not installed", name));
}
