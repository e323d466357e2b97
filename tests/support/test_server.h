/* A real `tsbasic serve`, with a data folder of its own. */
#ifndef TESTS_SUPPORT_TEST_SERVER_H
#define TESTS_SUPPORT_TEST_SERVER_H

#include "tests/support/folder.h"
#include "tests/support/process.h"

typedef struct {
    const char *folder; /* for the test's own files too */
    const char *data;   /* FOLDER/data */
    const char *log_path;
    const char *const *arguments; /* the extra ones; they may be changed between starts */
    Process *process;             /* NULL while it is stopped */
    int port;                     /* the first that it listens on; new at each start */
} TestServer;

/* Starts one with cheap password hashes, and waits until it is ready. `arguments` may be NULL. It
 * listens on 127.0.0.1, on a free port, unless they have a --listen. If it is running when the
 * test ends, it is stopped as by test_server_stop. */
TestServer *test_server_start(const char *const *arguments);

/* The same in two steps, to prepare its folder first or to start it again. */
TestServer *test_server_new(const char *const *arguments);
void test_server_launch(TestServer *server);

/* Sends SIGTERM. Any exit status but 0, as after a sanitizer's report, fails the test. */
void test_server_stop(TestServer *server);

/* The same check, for a server that has been told to stop in some other way. */
void test_server_wait(TestServer *server);

/* Sends SIGKILL. */
void test_server_kill(TestServer *server);

/* Stops it, unless it is stopped, and launches it on the same data. */
void test_server_restart(TestServer *server);

/* What it has logged since it was last launched. A thread writes the log, so a line may come later
 * than the reply that it tells of. To count lines, or to show that one is absent, first wait for a
 * later one or stop the server. */
const char *test_server_log(const TestServer *server);

/* Waits until the log has `text`, and gives what follows it. */
const char *test_server_expect_log(TestServer *server, const char *text);

/* `tsbasic admin` on its data, running or not: test_server_admin(server, NULL, WORDS("who")). */
Ran test_server_admin(const TestServer *server, const char *input, const char *const *arguments);

void test_server_add_user(const TestServer *server, const char *name, const char *password);

#endif
