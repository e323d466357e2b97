/* `tsbasic run`, with a file and without. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "tests/support/client.h"

static const char *program(const char *text)
{
    return folder_write(folder_new(), "program.bas", text);
}

static void prints_what_the_program_does_and_no_more(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic(NULL, WORDS("run", program("10 PRINT \"A\"\r\n20 PRINT \"B\";")));
    assert_status(ran, 0);
    assert_string_equal(ran.out, "A\nB\n");
    assert_string_equal(ran.err, "");
}

static void input_is_echoed_from_a_pipe_or_a_file(void **state)
{
    (void)state;
    const char *path = program("10 INPUT A\n20 INPUT B\n30 PRINT A+B\n");
    const Ran piped = run_tsbasic("40\n2", WORDS("run", path));
    assert_status(piped, 0);
    assert_contains(piped.out, "40\n");
    assert_contains(piped.out, "2\n 42  \n");
    const Ran from_file = run_command(NULL, 0,
                                      WORDS("sh", "-c", "exec \"$0\" run \"$1\" <\"$2\"",
                                            TSBASIC_BINARY, path, program("40\r\n2\r\n")));
    assert_status(from_file, 0);
    assert_string_equal(from_file.out, piped.out);
}

static void reminders_stay_out_of_a_scripts_output(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic("10 END\n10\n", WORDS("run"));
    assert_lacks(ran.out, "UNDO");
    assert_string_equal(ran.err, "Line 10 is deleted. UNDO brings it back.\n");
}

static void an_error_is_status_1_with_its_explanation_apart(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic(NULL, WORDS("run", program("10 PRINT 1/0\n")));
    assert_status(ran, 1);
    assert_contains(ran.out, "//DZ");
    assert_lacks(ran.out, "zero");
    assert_contains(ran.err, "zero");
}

static void a_refused_line_is_named_by_its_place_in_the_file(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic(NULL, WORDS("run", program("10 PRINT \"RAN\"\n\n20 FROB\n")));
    assert_status(ran, 0);
    assert_contains(ran.out, "RAN");
    assert_contains(ran.err, "program.bas:3:");
}

static void running_out_of_input_is_status_1(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic("1\n", WORDS("run", program("10 INPUT A\n20 GOTO 10\n")));
    assert_status(ran, 1);
    assert_contains(ran.err, "more input");
}

static void bad_usage_and_unreadable_files_are_status_2(void **state)
{
    (void)state;
    const char *path = program("10 END\n");
    const char *const *const usages[] = {
        WORDS("run", "/nonexistent.bas"),
        WORDS("run", folder_new()),
        WORDS("run", path, path),
        WORDS("run", "--frob", path),
        WORDS("run", "--dialect"),
        WORDS("run", "--dialect", "cobol", path),
        WORDS("run", "--seed", "x", path),
        WORDS("run", "--user", "ann", path),
        WORDS("run", "--data", folder_new(), path),
        WORDS("run", "--data", folder_new(), "--user", "ann", path),
        WORDS("frob"),
    };
    for (size_t i = 0; i < LENGTH_OF(usages); i++) {
        const Ran ran = run_tsbasic(NULL, usages[i]);
        assert_status(ran, 2);
        assert_string_equal(ran.out, "");
        assert_contains(ran.err, "tsbasic: ");
    }
}

static void the_seed_decides_the_random_numbers(void **state)
{
    (void)state;
    const char *path = program("10 PRINT RND(0);RND(0);RND(0)\n");
    const Ran first = run_tsbasic(NULL, WORDS("run", "--seed", "1", path));
    assert_status(first, 0);
    assert_string_equal(run_tsbasic(NULL, WORDS("run", "--seed=1", path)).out, first.out);
    assert_string_not_equal(run_tsbasic(NULL, WORDS("run", "--seed", "2", path)).out, first.out);
}

static void with_no_file_it_is_a_terminal(void **state)
{
    (void)state;
    const Ran ran = run_tsbasic("10 PRINT 1\nRUN\nFROB\n", WORDS("run"));
    assert_status(ran, 0);
    assert_contains(ran.out, "ALPHA-16 BASIC-3\n*10 PRINT 1\n*RUN\n 1  \n*FROB\n//US");
    assert_lacks(ran.out, "\r");
    assert_lacks(run_tsbasic("BYE\nPRINT 1\n", WORDS("run")).out, "PRINT");
}

static void files_are_temporary_unless_data_is_given(void **state)
{
    (void)state;
    assert_contains(run_tsbasic("10 END\nSAVE A\nCATALOG\n", WORDS("run")).out, "1 file,");
    assert_contains(run_tsbasic("CATALOG\n", WORDS("run")).out, "0 files");

    TestServer *server = test_server_new(NULL);
    test_server_add_user(server, "ann", "secret one");
    const char *const *as_ann = WORDS("run", "--data", server->data, "--user", "ann");
    assert_status(run_tsbasic("10 PRINT 7\nSAVE A\n", as_ann), 0);
    assert_contains(run_tsbasic("LOAD A\nRUN\n", as_ann).out, " 7 ");
    assert_status(run_tsbasic(NULL, WORDS("run", "--data", server->data, "--user", "bob")), 2);

    test_server_launch(server);
    assert_contains(client_command(client_user(server, "ann", "secret one"), "CATALOG"), "1 file,");
}

static void on_a_terminal_control_c_stops_a_run_and_control_d_leaves(void **state)
{
    (void)state;
    int master = -1;
    Process *process = process_start_on_pty(WORDS(TSBASIC_BINARY, "run"), &master);
    Client *client = client_on_fd(master, CLIENT_PLAIN);
    client_expect_prompt(client);
    assert_string_equal(client_command(client, "10 GOTO 10"), "");
    client_type(client, "RUN");
    client_expect(client, "RUN\r\n");
    client_send(client, "\x03");
    assert_contains(client_expect_prompt(client), "//HL");
    client_send(client, "\x04");
    assert_int_equal(process_wait(process), 0);

    struct termios after;
    assert_int_equal(tcgetattr(master, &after), 0);
    assert_int_equal(after.c_lflag & (ICANON | ECHO | ISIG), ICANON | ECHO | ISIG);
}

static Client *start_into_pipe(const char *text, Process **process)
{
    int fds[2];
    assert_int_equal(pipe2(fds, O_CLOEXEC), 0);
    *process = process_start(WORDS(TSBASIC_BINARY, "run", program(text)), -1, fds[1], -1);
    close(fds[1]);
    Client *output = client_on_fd(fds[0], CLIENT_PLAIN);
    client_expect(output, "GOING\n");
    return output;
}

static void sigint_halts_the_program(void **state)
{
    (void)state;
    Process *process = NULL;
    Client *output = start_into_pipe("10 PRINT \"GOING\"\n20 GOTO 20\n", &process);
    process_signal(process, SIGINT);
    assert_contains(client_expect_close(output), "//HL");
    assert_int_equal(process_wait(process), 1);
}

static void it_ends_when_its_output_is_closed(void **state)
{
    (void)state;
    Process *process = NULL;
    client_close(start_into_pipe("10 PRINT \"GOING\"\n20 GOTO 10\n", &process));
    assert_int_equal(process_wait(process), 1);
}

static void dump_shows_the_bytecode_under_each_line_and_runs_nothing(void **state)
{
    (void)state;
    const char *path = program("10 LET A=B+1.5\n15 REM\n20 IF A>C(2) THEN 10\n30 PRINT \"\x1b\"\n");
    const Ran ran = run_tsbasic(NULL, WORDS("run", "--dump", path));
    assert_status(ran, 0);
    assert_contains(ran.out, "10 LET A=B+1.5\n"
                             "         1  ADD      A B 1.5\n"
                             "15 REM\n"
                             "20 IF A>C(2) THEN 10\n"
                             "         2  GET1     t1 C() 2\n"
                             "         3  IF_LT    t1 A -> 1\n");
    assert_contains(ran.out, "BRIEF    string_get_literal");
    assert_lacks(ran.out, "\x1b");
    assert_status(run_tsbasic(NULL, WORDS("run", "--dump")), 2);
    assert_status(run_tsbasic(NULL, WORDS("run", "--dump", program("10 FROB\n"))), 2);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(prints_what_the_program_does_and_no_more),
        TEST(input_is_echoed_from_a_pipe_or_a_file),
        TEST(reminders_stay_out_of_a_scripts_output),
        TEST(an_error_is_status_1_with_its_explanation_apart),
        TEST(a_refused_line_is_named_by_its_place_in_the_file),
        TEST(running_out_of_input_is_status_1),
        TEST(bad_usage_and_unreadable_files_are_status_2),
        TEST(the_seed_decides_the_random_numbers),
        TEST(with_no_file_it_is_a_terminal),
        TEST(files_are_temporary_unless_data_is_given),
        TEST(on_a_terminal_control_c_stops_a_run_and_control_d_leaves),
        TEST(sigint_halts_the_program),
        TEST(dump_shows_the_bytecode_under_each_line_and_runs_nothing),
        TEST(it_ends_when_its_output_is_closed),
    };
    return RUN_TESTS(tests, argc, argv);
}
