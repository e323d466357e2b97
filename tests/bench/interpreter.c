/* Times each program in programs/ against its twin in Lua. The runs alternate, so that a machine
 * whose speed drifts is fair to all, and each figure is the median of the rounds' ratios. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/bench/measure.h"

enum {
    ROUNDS_USUAL = 7,
    ROUNDS_MAX = 101
};

typedef enum {
    LUAJIT,
    ALPHA16,
    ALTAIR,
    BASICPLUS,
    LLL,
    RCA,
    BAZIC,
    M6800,
    MBASIC,
    RIVAL_COUNT
} Rival;

static const char *const rivals[RIVAL_COUNT] = {
    [LUAJIT] = "luajit", [ALPHA16] = "alpha16", [ALTAIR] = "altair", [LLL] = "lll",
    [RCA] = "rca",       [BAZIC] = "bazic",     [M6800] = "m6800",   [BASICPLUS] = "basicplus",
    [MBASIC] = "mbasic",
};

typedef struct {
    const char *name;
    double answer; /* on the last line that it prints */
    bool runs_in[RIVAL_COUNT];
    double tolerance; /* where chance or the dialect's rounding has a say */
} Program;

#define FULL_DIALECTS                                                                   \
    [LUAJIT] = true, [ALPHA16] = true, [ALTAIR] = true, [BAZIC] = true, [M6800] = true, \
    [BASICPLUS] = true, [MBASIC] = true

static const Program programs[] = {
    {"primes", 3245, {FULL_DIALECTS}},
    {"sieve", 53, {FULL_DIALECTS, [LLL] = true}},
    {"mandel", 152, {FULL_DIALECTS}},
    {"calls", 1499, {FULL_DIALECTS}},
    {"gcd", 19759, {FULL_DIALECTS, [LLL] = true, [RCA] = true}},
    {"orbit", 257, {FULL_DIALECTS}},
    {"waves", 1097, {FULL_DIALECTS}},
    {"dice", 197172, {FULL_DIALECTS}, 2000},
    {"life", 33, {FULL_DIALECTS}},
    {"sort", 15339, {FULL_DIALECTS, [LLL] = true}},
    {"change", 5100, {FULL_DIALECTS}},
    {"chase", 24805, {FULL_DIALECTS, [RCA] = true}},
    {"heat", 349.955, {FULL_DIALECTS, [LLL] = true}, 0.01},
    {"table", 581, {FULL_DIALECTS}},
    {"lines", 300, {FULL_DIALECTS}},
    {"series", 478, {FULL_DIALECTS}},
    {"loan", 170, {FULL_DIALECTS}},
    {"lander", 37, {FULL_DIALECTS}},
    {"cube", 400, {[LUAJIT] = true, [ALTAIR] = true, [MBASIC] = true, [BAZIC] = true}},
    {"logic",
     152,
     {[LUAJIT] = true, [ALTAIR] = true, [MBASIC] = true, [BAZIC] = true, [BASICPLUS] = true}},
    {"bytes", 6684, {[LUAJIT] = true, [RCA] = true}},
    {"words", 3671, {[LUAJIT] = true, [ALTAIR] = true, [MBASIC] = true, [BASICPLUS] = true}},
    {"strings", 26, {[LUAJIT] = true, [BAZIC] = true}},
    {"files", 120000, {[LUAJIT] = true, [BAZIC] = true}},
    {"queens", 352, {[LUAJIT] = true, [MBASIC] = true}},
    {"checksum", 14853, {[MBASIC] = true}},
};

/* MAT statements are C, so this says nothing of the interpreter, and would flatter the mean. */
static const Program matrix = {
    "matrix", 60, {[LUAJIT] = true, [ALPHA16] = true, [BASICPLUS] = true}};

/* Doubles of 56 bits are worked out in software, which is not what the mean is about either. */
static const Program savings = {
    "savings", 4507610.1382, {[LUAJIT] = true, [MBASIC] = true}, 0.0001};

typedef struct {
    size_t rounds;
    const char *program; /* NULL for all */
    Rival rival;         /* RIVAL_COUNT for all */
} Choice;

/* A rival's figures for the programs so far. */
typedef struct {
    double log_sum;
    double worst;
    int count;
} Tally;

static double read_answer(char *output)
{
    for (size_t end = strlen(output); end > 0 && strchr(" \r\n", output[end - 1]) != NULL; end--)
        output[end - 1] = '\0';
    char *last_break = strrchr(output, '\n');
    char *line = last_break != NULL ? last_break + 1 : output;
    /* LLL prints a blank for the plus sign of an exponent. */
    char *exponent = strstr(line, "E ");
    if (exponent != NULL)
        exponent[1] = '+';
    return strtod(line, NULL);
}

static double time_command(const Program *program, const char *who, const char *const *command)
{
    Finished finished = finish_command(command);
    if (!(fabs(read_answer(finished.output) - program->answer) <= program->tolerance))
        give_up("%s in %s should print %g, but printed:\n%s", program->name, who, program->answer,
                finished.output);
    return finished.cpu_seconds;
}

/* A dialect that needs a text of its own has it in NAME.DIALECT.bas. The seed is fixed, as from
 * some starts altair's RND falls into an uneven cycle. */
static double time_basic(const Program *program, const char *dialect)
{
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%s.%s.bas", BENCH_PROGRAMS, program->name, dialect);
    if (access(path, F_OK) != 0)
        snprintf(path, sizeof path, "%s/%s.bas", BENCH_PROGRAMS, program->name);
    return time_command(program, dialect,
                        WORDS(TSBASIC_BINARY, "run", "--seed", "0", "--dialect", dialect, path));
}

static bool is_chosen(const Choice *choice, const Program *program, Rival rival)
{
    return program->runs_in[rival] && (choice->rival == RIVAL_COUNT || choice->rival == rival) &&
           (choice->program == NULL || strcmp(choice->program, program->name) == 0);
}

static bool has_anything_chosen(const Choice *choice, const Program *program)
{
    for (Rival rival = 0; rival < RIVAL_COUNT; rival++) {
        if (is_chosen(choice, program, rival))
            return true;
    }
    return false;
}

/* A figure of 0 is a blank. */
static void print_figures(const double figures[RIVAL_COUNT])
{
    for (Rival rival = 0; rival < RIVAL_COUNT; rival++) {
        if (figures[rival] > 0)
            printf("%10.2f", figures[rival]);
        else
            printf("%10s", "-");
    }
    printf("\n");
    fflush(stdout);
}

/* Prints the program's row and adds it to the tallies. False if nothing in that row was chosen. */
static bool measure(const Choice *choice, const Program *program, Tally tallies[RIVAL_COUNT])
{
    if (!has_anything_chosen(choice, program))
        return false;
    char lua[FILENAME_MAX];
    snprintf(lua, sizeof lua, "%s/%s.lua", BENCH_PROGRAMS, program->name);

    double yardstick[ROUNDS_MAX];
    double ratios[RIVAL_COUNT][ROUNDS_MAX];
    for (size_t round = 0; round < choice->rounds; round++) {
        yardstick[round] = time_command(program, "lua5.4", WORDS("lua5.4", lua));
        for (Rival rival = 0; rival < RIVAL_COUNT; rival++) {
            if (!is_chosen(choice, program, rival))
                continue;
            const double seconds =
                rival == LUAJIT ? time_command(program, "luajit", WORDS("luajit", "-joff", lua))
                                : time_basic(program, rivals[rival]);
            ratios[rival][round] = seconds / yardstick[round];
        }
    }

    double medians[RIVAL_COUNT] = {0};
    for (Rival rival = 0; rival < RIVAL_COUNT; rival++) {
        if (!is_chosen(choice, program, rival))
            continue;
        medians[rival] = percentile(ratios[rival], choice->rounds, 0.5);
        tallies[rival].log_sum += log(medians[rival]);
        tallies[rival].worst = fmax(tallies[rival].worst, medians[rival]);
        tallies[rival].count++;
    }
    printf("%-9s %7.3f s", program->name, percentile(yardstick, choice->rounds, 0.5));
    print_figures(medians);
    return true;
}

static void print_summary(const Tally tallies[RIVAL_COUNT])
{
    double means[RIVAL_COUNT];
    double worst[RIVAL_COUNT];
    for (Rival rival = 0; rival < RIVAL_COUNT; rival++) {
        const Tally *tally = &tallies[rival];
        means[rival] = tally->count > 0 ? exp(tally->log_sum / tally->count) : 0;
        worst[rival] = tally->worst;
    }
    printf("\n%-19s", "geometric mean");
    print_figures(means);
    printf("%-19s", "worst");
    print_figures(worst);
    printf("\n");
}

static Choice read_choice(int argc, char **argv)
{
    Choice choice = {argc > 1 ? parse_count(argv[1], ROUNDS_MAX) : ROUNDS_USUAL, NULL, RIVAL_COUNT};
    for (int i = 2; i < argc; i++) {
        Rival rival = 0;
        while (rival < RIVAL_COUNT && strcmp(argv[i], rivals[rival]) != 0)
            rival++;
        if (rival < RIVAL_COUNT)
            choice.rival = rival;
        else
            choice.program = argv[i];
    }
    return choice;
}

int main(int argc, char **argv)
{
    const Choice choice = read_choice(argc, argv);
    printf("Processor time, with Lua 5.4's as 1; the median of %zu rounds.\n\n", choice.rounds);
    printf("%-9s %9s", "", "lua5.4");
    for (Rival rival = 0; rival < RIVAL_COUNT; rival++)
        printf("%10s", rivals[rival]);
    printf("\n");

    Tally tallies[RIVAL_COUNT] = {0};
    bool has_measured = false;
    for (size_t i = 0; i < COUNT_OF(programs); i++)
        has_measured |= measure(&choice, &programs[i], tallies);
    if (choice.program == NULL)
        print_summary(tallies);
    has_measured |= measure(&choice, &matrix, tallies);
    has_measured |= measure(&choice, &savings, tallies);
    if (!has_measured)
        give_up("There is no program \"%s\", or none in that dialect.", choice.program);
    return EXIT_SUCCESS;
}
