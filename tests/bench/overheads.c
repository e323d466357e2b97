/* Times what lies around the interpreter against Lua: starting up, and files in a real database. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/bench/measure.h"

enum {
    START_ROUNDS = 101,
    FILE_ROUNDS = 11
};

/* Beside the binary, since /tmp may be in memory. */
static char folder[] = TSBASIC_BINARY "-bench-XXXXXX";

typedef struct {
    const char *name;
    size_t rounds;
    const char *answer;
    const char *const *lua;
    const char *const *basic;
} Row;

static Finished run(const char *const *command, const char *answer)
{
    const Finished finished = finish_command(command);
    if (strstr(finished.output, answer) == NULL)
        give_up("%s should print %s, but printed:\n%s", command[0], answer, finished.output);
    return finished;
}

static void measure(const Row *row)
{
    double yardstick[START_ROUNDS];
    double processor[START_ROUNDS];
    double elapsed[START_ROUNDS];
    for (size_t i = 0; i < row->rounds; i++) {
        const Finished lua = run(row->lua, row->answer);
        const Finished basic = run(row->basic, row->answer);
        yardstick[i] = lua.elapsed_seconds;
        processor[i] = basic.cpu_seconds / lua.cpu_seconds;
        elapsed[i] = basic.elapsed_seconds / lua.elapsed_seconds;
    }
    printf("%-14s %7.1f ms %10.2f %8.2f\n", row->name,
           percentile(yardstick, row->rounds, 0.5) * 1000, percentile(processor, row->rounds, 0.5),
           percentile(elapsed, row->rounds, 0.5));
    fflush(stdout);
}

int main(void)
{
    static const char files_lua[] = BENCH_PROGRAMS "/files.lua";
    static const char files_basic[] = BENCH_PROGRAMS "/files.bas";
    if (mkdtemp(folder) == NULL)
        give_up("%s cannot be made.", folder);
    finish_command(
        WORDS(TSBASIC_BINARY, "admin", "--data", folder, "user", "add", "bench", "--no-password"));

    printf("Medians, with Lua 5.4's time as 1.\n\n");
    printf("%-14s %10s %10s %8s\n", "", "lua5.4", "processor", "elapsed");
    measure(&(Row){"empty", START_ROUNDS, "", WORDS("lua5.4", "/dev/null"),
                   WORDS(TSBASIC_BINARY, "run", "/dev/null")});
    measure(&(Row){"files on disk", FILE_ROUNDS, "120000", WORDS("lua5.4", files_lua),
                   WORDS(TSBASIC_BINARY, "run", "--data", folder, "--user", "bench", "--dialect",
                         "bazic", files_basic)});
    finish_command(WORDS("rm", "-r", folder));
    return EXIT_SUCCESS;
}
