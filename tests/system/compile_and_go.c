/* COMPILE and GO at a terminal. */
#include <string.h>

#include "tests/support/random_program.h"
#include "tests/support/talk.h"

#define CONTROL_C "\x03"

static Client *new_user(const TestServer *server)
{
    Client *client = talk_add_user(server, "rca");
    client->prompt = ":";
    return client;
}

static void import(const TestServer *server, const char *name, const char *text)
{
    const char *path = folder_write(server->folder, name, text);
    assert_status(
        test_server_admin(server, NULL, WORDS("file", "import", "rca", path, "--kind", "text")), 0);
}

static void a_program_is_compiled_stored_and_run(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    talk(client, "10 INPUT \"N\",N\n20 PR N*N:LET @#5000=N\n30 END\nSAVE SQUARE");
    assert_contains(talk(client, "COMPILE"), "Stored SQUARE.ASM and SQUARE.HEX");
    assert_contains(talk(client, "SHOW SQUARE.ASM"), "; 20 PR N*N:LET @#5000=N\r\nL20:");

    const char *path =
        folder_write(server->folder, "s.bas", talk_export(server, "rca", "SQUARE").out);
    assert_status(run_tsbasic(NULL, WORDS("compile", path)), 0);
    assert_string_equal(talk_export(server, "rca", "SQUARE.HEX").out,
                        capture_file(test_format("%s/s.hex", server->folder)).bytes);

    client_type(client, "go square");
    client_expect(client, "N? ");
    assert_contains(talk(client, "3+4\nPR \"[\";@#5000;\"]\";N;@#109"),
                    "3+4\r\n49\r\n\r\n:[7]00\r\n");
    assert_contains(talk(client, "GO SQUARE.HEX\n12"), "N? 12\r\n144\r\n");
    assert_contains(talk(client, "N=5\nGO TO 20"), "25\r\n");
    assert_contains(talk(client, "COMPILE TOUR\nGO TOUR\n9"), "81\r\n");
}

static void mistakes_are_explained(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    assert_contains(talk(client, "COMPILE A"), "There is no program to compile.");
    assert_contains(talk(client, "10 GOTO 5\nCOMPILE"), "as in COMPILE GAME");
    assert_contains(talk(client, "COMPILE A"), "10..***MISSING LINE: There is no line 5");
    assert_contains(talk(client, "GO A"), "There is no file called A.");
    assert_contains(talk(client, "10 END\nSAVE B.HEX\nCOMPILE B"), "B.HEX is there already");
    assert_contains(talk(client, "COMPILE $B"), "read-only");
    assert_contains(talk(client, "COMPILE ABCDEFGHIJKLMNOPQRSTUVWXYZ012"), "too long");
    assert_contains(talk(client, "SAVE C\nGO C"), "C is BASIC, not Intel HEX");
    assert_contains(talk(client, "GO"), "as in GO GAME");
    assert_contains(talk(client, "DIALECT lll\nCOMPILE C"), "DIALECT rca");
}

static void any_hex_file_runs_or_is_refused_whole(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    /* SEX R0; OUT 2 twice, with its bytes in line; OUT 5; IDL. It starts at its second byte. */
    import(server, "hi.hex",
           ":0940000068E062486249652A008B\r\n:0400000500004001B6\r\n:00000001FF\r\n");
    assert_contains(talk(client, "GO HI\nPR INP(5)"), "HI\r\n:42\r\n");
    import(server, "sum.hex", ":015000002A85\n:0150010000AF\n:00000001FF\n");
    assert_contains(talk(client, "GO SUM"), "SUM.HEX was not loaded. Line 2");
    import(server, "cut.hex", ":015000002A85\n:01500100");
    assert_contains(talk(client, "GO CUT"), "Line 2 is not Intel HEX for an 1802: its length");
    assert_contains(talk(client, "PR \"[\";@#5000;\"]\""), "[0]");
    import(server, "far.hex", ":03000000C09000AD\n:00000001FF\n");
    assert_contains(talk(client, "GO FAR"), "It went to #9000");
}

/* Stores it byte for byte, with ~ for a NUL, and runs it. */
static const char *go(const TestServer *server, Client *client, const char *hex, bool has_parity)
{
    static unsigned count;
    char *bytes = test_format("%s", hex);
    for (size_t i = 0; hex[i] != '\0'; i++) {
        const unsigned byte = hex[i] == '~' ? 0 : (uint8_t)hex[i];
        bytes[i] = (char)(has_parity && __builtin_parity(byte) ? byte | 0x80 : byte);
    }
    const char *name = test_format("T%u", count++);
    const char *path = folder_write_bytes(server->folder, name, bytes, strlen(hex));
    assert_status(
        test_server_admin(server, NULL, WORDS("file", "import", "rca", path, "--kind", "data")), 0);
    return talk(client, test_format("GO %s", name));
}

/* The first says HI from its lowest address, and the second from #4001. */
#define HI ":06400000E0624862490085"
#define HI_LATER ":0940000068E062486249652A008B"

static void hex_is_taken_as_period_tools_wrote_it(void **state)
{
    (void)state;
    static const char *const files[] = {
        "~~~~\x7F\xFF\x12\r\n\r\n~~" HI "\r\n~~:00000001FF\r\n\x14~~~~",
        HI "\r:00000001FF\r",
        HI "\r\n:0000000000\r\n\x1A\x1A:01",
        HI "\r\n:0000000000\r\n0C3A5\r\n:10",
        HI "\r\n:00\r\n",
        HI "\r\n:00000001\r\n",
        HI "\r\n:00000001FF3A left over",
        HI "\r\n:00000001\x1A\x1A",
        ":0000000000\n" HI ":00000001FF",
        ":0640\x7F\x7F"
        "0000E0624862490085\n:00000001FF",
        HI_LATER "\r\n:00400101BE\r\n",
        HI_LATER "\r\n:00400101\r\n",
        HI_LATER "\r\n:00400100BF\r\n\x1A",
    };
    static const char *const damaged[][2] = {
        {"~~\r" HI "\r:0150010000AF\r", "Line 3 is not Intel HEX for an 1802: its checksum"},
        {HI "\n\r\n\r0150010000AE\n\r", "Line 3 is not Intel HEX for an 1802: it does not start"},
        {HI "\r\n:01500\x1A", "Line 2 is not Intel HEX for an 1802: its length"},
        {HI "\r\n:0050010000AE\r\n", "Line 2 is not Intel HEX for an 1802: its length"},
        {HI "\r\n:0000000000\r\n:01500100G0AE", "Line 3 is not Intel HEX for an 1802: it has some"},
        {HI "\r\n:00400101BF\r\n", "Line 2 is not Intel HEX for an 1802: its checksum"},
        {HI "\r\n\x1A left over", "the file is cut short"},
        {HI, "the file is cut short"},
        {":00000001FF" HI, "It has no code"},
    };
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    for (size_t i = 0; i < LENGTH_OF(files); i++)
        assert_contains(go(server, client, files[i], false), "HI\r\n");
    assert_contains(go(server, client, files[0], true), "HI\r\n");
    for (size_t i = 0; i < LENGTH_OF(damaged); i++)
        assert_contains(go(server, client, damaged[i][0], i % 2 == 0), damaged[i][1]);
}

static void a_loop_is_sliced_stopped_and_resumed(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    talk(client,
         "10 PR \"SPINNING\"\n20 GOTO 20\nCOMPILE SPIN\n20 INPUT A:PR A+1:END\nCOMPILE ASK");
    client_type(client, "GO SPIN");
    client_expect(client, "SPINNING\r\n");
    assert_contains(client_command(client_guest(server), "PRINT 6*7"), "42");
    client_send(client, CONTROL_C);
    client_expect(client, "Stopped at #");

    client_type(client, "GO ASK");
    client_expect(client, "SPINNING\r\n? ");
    client_send(client, "/STOP\r");
    client_expect(client, "Stopped at #");

    client_type(client, "GO ASK");
    client_expect(client, "SPINNING\r\n? ");
    WAIT_UNTIL(strstr(test_server_admin(server, NULL, WORDS("who")).out, "running") == NULL);
    client_send(client, "4");
    client_expect(client, "4");
    client_close(client);
    WAIT_UNTIL(strstr(test_server_admin(server, NULL, WORDS("who")).out, "dropped") != NULL);
    client = client_connect(server, CLIENT_CHARACTER);
    client_log_in(client, "rca", TALK_PASSWORD);
    client_expect(client, "? 4");
    client_type(client, "1");
    client_expect(client, "1\r\n42\r\n");

    /* The server stops cleanly with one under way. */
    client_type(client, "GO SPIN");
    client_expect(client, "SPINNING\r\n");
}

static void the_limits_of_the_account_hold(void **state)
{
    (void)state;
    const TestServer *server =
        test_server_start(WORDS("--set", "users.cpu_limit=1", "--set", "users.work_area=256K",
                                "--set", "users.disk_quota=8K"));
    Client *client = new_user(server);
    assert_contains(talk(client, "10 INPUT A\nCOMPILE ASK"),
                    "Stored ASK.HEX, but not the assembly.");
    assert_contains(talk(client, "UNSAVE ASK.HEX\n10 GOTO 10\nCOMPILE SPIN\nGO SPIN"),
                    "used up its 1 s of processor time");
    talk(client, random_program(1, 400));
    assert_contains(talk(client, "COMPILE BIG"), "MEMORY FULL");
}

/* Each label is defined by the next, so the layout goes round as often as it may. */
static const char *slow_to_compile(void)
{
    Capture text = {0};
    const char *terms = test_repeat("+Z", 28);
    for (int i = 1; i <= 20000; i++) {
        const char *line = test_format("%d !A%d=A%d%s+1\n", i, i, i + 1, terms);
        capture_add(&text, line, strlen(line));
    }
    return text.bytes;
}

static void compiling_is_held_to_the_limit_on_processor_time(void **state)
{
    (void)state;
    const TestServer *server = test_server_start(NULL);
    Client *client = new_user(server);
    const char *path = folder_write(server->folder, "slow.bas", slow_to_compile());
    assert_status(
        test_server_admin(server, NULL, WORDS("file", "import", "rca", path, "--dialect", "rca")),
        0);
    talk(client, "10 END\nSAVE QUICK\nLOAD SLOW");
    assert_status(test_server_admin(server, NULL, WORDS("user", "set", "rca", "--cpu-limit", "1")),
                  0);
    assert_contains(talk(client, "RDOS\nCOMPILE"),
                    "used up its 1 s of processor time.\r\nStopped; nothing was stored.");

    /* The time is not held against the next command, at the system's prompt either. */
    assert_contains(talk(client, "LOAD QUICK\nCOMPILE"), "Stored QUICK.ASM");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_program_is_compiled_stored_and_run),
        TEST(mistakes_are_explained),
        TEST(any_hex_file_runs_or_is_refused_whole),
        TEST(a_loop_is_sliced_stopped_and_resumed),
        TEST(the_limits_of_the_account_hold),
        TEST(compiling_is_held_to_the_limit_on_processor_time),
        TEST(hex_is_taken_as_period_tools_wrote_it),
    };
    return RUN_TESTS(tests, argc, argv);
}
