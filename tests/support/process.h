/* Running the built tsbasic, or any other program.
 *
 * A child that is still there when the test ends is killed. Its XDG_STATE_HOME is a temporary
 * folder, so it cannot touch the data of whoever runs the tests. */
#ifndef TESTS_SUPPORT_PROCESS_H
#define TESTS_SUPPORT_PROCESS_H

#include <sys/types.h>

#include "tests/support/check.h"

enum {
    STATUS_SANITIZER = 99, /* a child's exit status after a sanitizer's report */
    STATUS_SIGNAL = 128,   /* plus the signal that ended it */
};

/* To the end. */

typedef struct {
    int status;
    const char *out, *err; /* each has a NUL after it */
    size_t out_length;
} Ran;

/* run_tsbasic("10 END\n", WORDS("run", "--dialect", "rca")). The input comes through a pipe, and
 * may be NULL. A crash, a sanitizer's report or a run with no end fails the test. */
Ran run_tsbasic(const char *input, const char *const *arguments);

/* The same for any command, which is looked for in PATH, and any bytes. */
Ran run_command(const void *input, size_t length, const char *const *command);

/* Shows what it printed if the status is another. */
#define assert_status(ran, wanted) process_check_status(ran, wanted, __FILE__, __LINE__)
void process_check_status(Ran ran, int wanted, const char *file, int line);

/* The path of a program in PATH or /usr/sbin. If there is none, the test is skipped. */
const char *tool_or_skip(const char *name);

/* In the background. */

typedef struct {
    pid_t pid;
    bool has_ended;
    int status;
} Process;

/* The three descriptors stay the caller's; -1 is /dev/null. */
Process *process_start(const char *const *command, int in, int out, int err);

/* Starts it with a new 80 by 24 pty as its terminal. The master is the caller's, to give to
 * client_on_fd. */
Process *process_start_on_pty(const char *const *command, int *master);

bool process_has_ended(Process *process);
void process_signal(Process *process, int number);

/* Waits for it to end, and gives its status. */
int process_wait(Process *process);

/* Its resident memory in kilobytes. Under the sanitizers (TSBASIC_SANITIZED) this means little. */
long process_resident_kb(const Process *process);

/* One list of words after the other. Either may be NULL. */
const char *const *words_join(const char *const *first, const char *const *second);

#endif
