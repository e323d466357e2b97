/* What ordinary users wait, and what the server holds, beside each kind of greedy caller. */
#include "tests/bench/greedy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/bench/host.h"
#include "tests/bench/measure.h"
#include "tests/bench/users.h"

enum {
    TYPIST = GREEDY_COUNT,
    NEWCOMER,
    ACCOUNTS,
};

enum {
    SESSIONS = 2000,
    PHASE_SECONDS = 2,
    ROW_SECONDS_MAX = 60,
    SAMPLES_MAX = 1000,
    SAVES = 20,
    LOGINS = 4,
    BIG_LINES = 20000, /* of 150 bytes */
    SHORT_LINES = 60000,
    LINES_ON_A_PAGE = 75,
    LIBRARY_FILES = 950, /* with the library's own, nearly the 1,000 that it may have */
    SETTLING_SECONDS = 3,
};

/* The targets. */
enum {
    TYPIST_MS = 10,
    LOGIN_MS = 1000,
    SAVE_MS = 250,
    USERS_MB = 256,
    /* The margin that the operator's guide states: two password hashes, and all the rest. */
    OTHER_MB = 2 * 64 + 96,
};

#define SAY_42 "PRINT 6*7\r\n"
#define LOAD_BIG "/LOAD $BIG\r\n" SAY_42

/* Writes a file F of 10 MB, in which no page is blank. */
#define FILE_WRITER                                                            \
    "DIALECT BAZIC\r\n10 DIM A$(30000)\\CREATE \"F\",39000\\OPEN #1,\"F\"\r\n" \
    "20 FOR I=1 TO 330\\WRITE #1,A$\\NEXT\\CLOSE #1\r\n"

#define LOAD_SHORT "/LOAD $SHORT\r\n"
#define FILL_ARRAY "DIM A(900000)\\FOR I=0 TO 900000 STEP 256\\A(I)=1\\NEXT\r\n"

/* Loads $SHORT, and deletes all but about one line on each page of memory. */
static char thinning[SHORT_LINES / LINES_ON_A_PAGE * sizeof "DEL 12345,12345\r\n"];

static const Greed greeds[] = {
    {"none", "Nobody is greedy", AS_STRANGER, .proof = "nothing"},
    {"editing",
     "Wide line, x and Delete at USER:",
     AS_STRANGER,
     {NULL, "\xE7\x95\x8C", 132},
     {NULL, "x\x7F", 16000}},
    {"nop", "Telnet NOPs", AS_STRANGER, .round = {NULL, "\377\361", 16000}},
    {"options", "Telnet negotiation", AS_STRANGER,
     .round = {NULL, "\377\376\001\377\375\001\377\375\143\377\372\037\001\120\001\030\377\360",
               2000}},
    {"ahead",
     "Type ahead, a byte to a packet",
     AS_GUEST,
     {"10 GOTO 10\r\n" SAY_42 "RUN\r\n"},
     {"x"}},
    {"copy",
     "COPY and UNSAVE 10 MB",
     AS_GUEST,
     {FILE_WRITER "RUN\r\n" SAY_42},
     {NULL, "/COPY F G\r\n/UNSAVE G\r\n" SAY_42, 1000},
     "\n 42"},
    {"resume",
     "Edit and RESUME 3 MB workspaces",
     AS_ACCOUNT_TWICE,
     {LOAD_BIG},
     {NULL, "1 REM\r\n/RESUME\r\n", 1000},
     "is resumed"},
    {"save",
     "SAVE and LOAD 3 MB",
     AS_ACCOUNT,
     {LOAD_BIG},
     {NULL, "/SAVE MINE\r\nSCR\r\n/LOAD MINE\r\n", 1000},
     "Saved MINE"},
    {"memory",
     "Fill work areas",
     AS_GUEST,
     {"DIALECT BAZIC\r\n10 DIM A(1000000)\\FOR I=0 TO 1000000 STEP 256\\A(I)=1\\NEXT\r\n" SAY_42},
     {NULL, "RUN\r\n", 1000},
     "READY"},
    {"disk",
     "Fill the disk",
     AS_GUEST,
     {FILE_WRITER SAY_42},
     {NULL, "RUN\r\n/UNSAVE F\r\n", 1000},
     "UNSAVE F",
     "limits.guest_disk=64M"},
    {"tape",
     "Read 4 MB tapes",
     AS_GUEST,
     {"MOUNT TTY\r\n" SAY_42},
     {"TAPE\r\n", "10 REM THE SAME LINE OF SIXTY-FOUR BYTES, OVER AND OVER AGAIN..\r\n", 65536,
      "\x1A"},
     "\x13"},
    {"passwords", "Wrong passwords", AS_GUESSER, .proof = "Wrong"},
    {"calls", "Connect and hang up", AS_REDIALLER, .proof = "\377\373\001"},
    {"history",
     "LOAD 3 MB again and again",
     AS_ACCOUNT,
     {LOAD_BIG},
     {NULL, LOAD_BIG, 1000},
     "\n 42"},
    {"lines",
     "Short lines, erase them, arrays",
     AS_ACCOUNT,
     {NULL, LOAD_SHORT, 2, "SCR\r\n10 " FILL_ARRAY SAY_42},
     {NULL, "RUN\r\n", 1000},
     "READY"},
    {"gaps",
     "Thin out short lines, then arrays",
     AS_ACCOUNT,
     {thinning, .end = "1 " FILL_ARRAY SAY_42},
     {NULL, "RUN\r\n", 1000},
     "READY"},
    {"hellos", "Crowd: 128 KB ClientHellos", .stall = stall_in_huge_hello},
    {"handshakes", "Crowd: 15 KB of a ClientHello", .stall = stall_in_allowed_hello},
    {"requests", "Crowd: 15 KB of an HTTP request", .stall = stall_in_request},
    {"uploads", "Crowd: 1.4 MB of an upload", .stall = stall_in_upload},
    {"xmodem", "Crowd: SEND 3 MB, to no receiver", .stall = stall_in_xmodem},
    {"buffers", "Crowd: full output and type-ahead", .stall = stall_with_full_buffers},
    {"catalog", "Crowd: CATALOG of 1,000 files", .stall = stall_in_catalog},
};

/* Its lines are remarks of `width` characters. */
static const char *write_program(const char *name, int lines, int width)
{
    const char *path = host_path(name);
    FILE *file = fopen(path, "we");
    if (file == NULL)
        give_up("%s cannot be written.", path);
    for (int line = 1; line <= lines; line++)
        fprintf(file, "%d REM %0*d\n", line, width, 0);
    fclose(file);
    return path;
}

static void prepare_data(void)
{
    host_import("$", write_program("big.bas", BIG_LINES, 140), "bazic");
    host_import("$", write_program("short.bas", SHORT_LINES, 1), "bazic");
    char *at = stpcpy(thinning, LOAD_SHORT);
    for (int first = 1; first < SHORT_LINES; first += LINES_ON_A_PAGE)
        at += sprintf(at, "DEL %d,%d\r\n", first, first + LINES_ON_A_PAGE - 2);
}

static void fill_library(void)
{
    mkdir(host_path("many"), 0700);
    for (int i = 0; i < LIBRARY_FILES; i++) {
        char name[32];
        snprintf(name, sizeof name, "many/program-%d.bas", i);
        write_program(name, 1, 60);
    }
    host_import("$", host_path("many/*"), "bazic");
}

static int start_server(const Greed *greed)
{
    char memory[32];
    snprintf(memory, sizeof memory, "limits.memory=%dM", USERS_MB);
    if (greed->stall == NULL)
        return host_start(WORDS(memory, greed->setting));
    if (greed->stall == stall_in_catalog)
        fill_library();
    const char *const *files = host_certificate();
    return host_start(
        WORDS(memory, "server.web=127.0.0.1:0", "server.web_tls=127.0.0.1:0", files[0], files[1]));
}

static double time_typing(User *typist)
{
    double waits[SAMPLES_MAX];
    size_t count = 0;
    for (const double end = seconds_now() + PHASE_SECONDS;
         count < SAMPLES_MAX && (count == 0 || seconds_now() < end); count += 2)
        user_time_typing(typist, count, &waits[count], &waits[count + 1]);
    return percentile(waits, count, 0.99);
}

static double time_save(User *typist, int port)
{
    (void)port;
    sleep_seconds(0.01);
    const double start = seconds_now();
    user_type(typist, "/SAVE SMALL\r\n");
    user_expect(typist, "Saved SMALL");
    return seconds_now() - start;
}

static double time_login(User *newcomer, int port)
{
    const double start = seconds_now();
    user_log_in(newcomer, port, NEWCOMER);
    const double elapsed = seconds_now() - start;
    user_type(newcomer, "BYE\r\n");
    user_expect(newcomer, "Goodbye");
    user_leave(newcomer);
    return elapsed;
}

/* In milliseconds, of `count` tries or as many as there is time for. */
static double worst_of(double (*time_once)(User *user, int port), User *user, int port, int count)
{
    double worst = 0;
    for (const double end = seconds_now() + PHASE_SECONDS; count > 0 && seconds_now() < end;
         count--) {
        const double seconds = time_once(user, port);
        worst = seconds > worst ? seconds : worst;
    }
    return worst * 1000;
}

static void print_figure(double figure, double target)
{
    printf(" %9.1f%c", figure, figure > target ? '!' : ' ');
}

static void measure_row(const Greed *greed)
{
    const int port = start_server(greed);
    User typist;
    User newcomer;
    user_log_in(&typist, port, TYPIST);
    user_type(&typist, "10 END\r\n");
    user_expect(&typist, "\n*");

    if (greed->stall != NULL)
        greedy_crowd_start(greed->stall);
    greedy_callers_start(greed, port);
    const double typing = time_typing(&typist);
    const double login = worst_of(time_login, &newcomer, port, LOGINS);
    const double save = worst_of(time_save, &typist, port, SAVES);
    const size_t rounds = greedy_callers_stop();
    const double during = host_resident_kb() / 1024;
    if (greed->stall != NULL)
        greedy_crowd_stop();
    sleep_seconds(SETTLING_SECONDS);

    print_figure(typing, TYPIST_MS);
    print_figure(login, LOGIN_MS);
    print_figure(save, SAVE_MS);
    print_figure(host_peak_kb() / 1024, USERS_MB + OTHER_MB);
    printf(" %8.1f %8.1f %8zu\n", during, host_resident_kb() / 1024, rounds);
}

/* In a process of its own, which takes its server with it, so that a stall costs only the row. */
static bool try_row(const Greed *greed)
{
    printf("%-10s %-33s", greed->name, greed->title);
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        alarm(ROW_SECONDS_MAX);
        measure_row(greed);
        exit(EXIT_SUCCESS);
    }
    int status = -1;
    if (child > 0)
        waitpid(child, &status, 0);
    if (status != 0)
        printf(" failed, or was not done in %d s!\n", ROW_SECONDS_MAX);
    host_stop();
    return status == 0;
}

static bool is_wanted(const Greed *greed, int argc, char **argv)
{
    return argc < 2 || strcmp(argv[1], greed->name) == 0;
}

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    size_t rows = 0;
    for (size_t i = 0; i < COUNT_OF(greeds); i++)
        rows += is_wanted(&greeds[i], argc, argv);
    if (rows == 0)
        give_up("There is no row called \"%s\". A full run shows their names.", argv[1]);
    host_prepare(SESSIONS, ACCOUNTS);
    prepare_data();

    printf("%d greedy callers at once. The memory allowed is limits.memory, %d MB, and %d MB that "
           "lies outside it.\n%-44s %10s %10s %10s %10s %8s %8s %8s\n%-44s",
           GREEDY_COUNT, USERS_MB, OTHER_MB, "", "typist 99%", "login ms", "SAVE ms", "peak MB",
           "held MB", "after MB", "rounds", "Target (! marks a miss)");
    static const double targets[] = {TYPIST_MS, LOGIN_MS, SAVE_MS, USERS_MB + OTHER_MB};
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        print_figure(targets[i], targets[i]);
    putchar('\n');
    bool all_ran = true;
    for (size_t i = 0; i < COUNT_OF(greeds); i++)
        all_ran &= !is_wanted(&greeds[i], argc, argv) || try_row(&greeds[i]);
    return all_ran ? EXIT_SUCCESS : EXIT_FAILURE;
}
