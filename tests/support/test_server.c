#include "tests/support/test_server.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHEAP_HASHES "--set", "limits.password_memory=8K"

static void stop_if_current(void *thing)
{
    TestServer *server = thing;
    if (server->process != NULL)
        test_server_stop(server);
}

TestServer *test_server_new(const char *const *arguments)
{
    TestServer *server = test_memory(sizeof *server);
    server->folder = folder_new();
    server->data = test_format("%s/data", server->folder);
    server->log_path = test_format("%s/log", server->folder);
    server->arguments = words_join(arguments, NULL);
    return server;
}

static bool has_listen(const char *const *arguments)
{
    for (; arguments != NULL && *arguments != NULL; arguments++) {
        if (strcmp(*arguments, "--listen") == 0)
            return true;
    }
    return false;
}

static int first_port(const char *log)
{
    const char *line = strstr(log, "listening on ");
    const char *colon = line != NULL ? memrchr(line, ':', strcspn(line, "\n")) : NULL;
    return colon != NULL ? (int)strtol(colon + 1, NULL, 10) : 0;
}

void test_server_launch(TestServer *server)
{
    assert_null(server->process);
    const char *const *command =
        words_join(WORDS(TSBASIC_BINARY, "serve", "--data", server->data, CHEAP_HASHES),
                   has_listen(server->arguments) ? NULL : WORDS("--listen", "127.0.0.1:0"));
    const int log = open(server->log_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    assert_true(log >= 0);
    server->process = process_start(words_join(command, server->arguments), -1, log, log);
    close(log);
    /* This comes before the kill that every process gets. */
    test_defer(stop_if_current, server);
    test_server_expect_log(server, " is ready");
    server->port = first_port(test_server_log(server));
}

TestServer *test_server_start(const char *const *arguments)
{
    TestServer *server = test_server_new(arguments);
    test_server_launch(server);
    return server;
}

static void expect_status(TestServer *server, int wanted)
{
    Process *process = server->process;
    server->process = NULL;
    if (process_wait(process) != wanted)
        test_fail("The server ended with status %d. Its log:\n%s", process->status,
                  test_server_log(server));
}

void test_server_wait(TestServer *server)
{
    expect_status(server, 0);
}

void test_server_stop(TestServer *server)
{
    process_signal(server->process, SIGTERM);
    expect_status(server, 0);
}

void test_server_kill(TestServer *server)
{
    process_signal(server->process, SIGKILL);
    expect_status(server, STATUS_SIGNAL + SIGKILL);
}

void test_server_restart(TestServer *server)
{
    stop_if_current(server);
    test_server_launch(server);
}

const char *test_server_log(const TestServer *server)
{
    return capture_file(server->log_path).bytes;
}

const char *test_server_expect_log(TestServer *server, const char *text)
{
    const int64_t deadline = test_now() + PATIENCE_MS;
    for (;;) {
        const bool has_ended = server->process == NULL || process_has_ended(server->process);
        const char *log = test_server_log(server);
        const char *found = strstr(log, text);
        if (found != NULL)
            return found + strlen(text);
        if (has_ended || test_now() > deadline)
            test_fail("The server never logged \"%s\". Its log:\n%s", text, log);
        test_pause(5);
    }
}

Ran test_server_admin(const TestServer *server, const char *input, const char *const *arguments)
{
    return run_tsbasic(input,
                       words_join(WORDS("admin", "--data", server->data, CHEAP_HASHES), arguments));
}

void test_server_add_user(const TestServer *server, const char *name, const char *password)
{
    assert_status(test_server_admin(server, test_format("%s\n", password),
                                    WORDS("user", "add", name, "--password-stdin")),
                  0);
}
