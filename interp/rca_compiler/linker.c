#include "interp/rca_compiler/linker.h"

#include <stdlib.h>
#include <string.h>

#include "interp/rca_compiler/survey.h"

static const char library[] = {
#include "rca_library.inc"
    '\0'};

static const char routine_mark[] = "\nROUTINE ";

/* What follows `word` at the start of a line, or NULL if that is not there. */
static const char *after(const char *line, const char *word)
{
    line += strspn(line, " ");
    return strncmp(line, word, strlen(word)) == 0 ? line + strlen(word) : NULL;
}

static bool holds(const Linker *linker, const char *condition)
{
    const RcaTarget *target = linker->target;
    const RcaConsole console = target->console;
    const struct {
        const char *line;
        bool is_true;
    } conditions[] = {
        {"UART\n", console == CONSOLE_UART},
        {"UT71\n", console == CONSOLE_UT71},
        {"MEMBERSHIP\n", console == CONSOLE_MEMBERSHIP},
        {"ELFBIOS\n", console == CONSOLE_ELFBIOS},
        {"ELFOS\n", console == CONSOLE_ELFOS},
        {"MONITOR\n", console != CONSOLE_UART && console != CONSOLE_MEMBERSHIP},
        {"GROUP\n", target->group != 0},
        {"Q_IDLES_HIGH\n", target->q_idle != 0},
        {"EF3_IDLES_HIGH\n", target->ef3_idle != 0},
        {"LOW_JUMP\n", linker->has_low_jump},
        {"COLUMNS\n", (linker->uses & USES_COLUMNS) != 0},
        {"MUTE\n", (linker->uses & USES_MUTE) != 0},
        {"INPUT\n", (linker->uses & USES_INPUT) != 0},
        {"RETURNS\n", (linker->uses & USES_RETURN) != 0},
    };
    const bool is_negated = condition[0] == '!';
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        if (after(condition + is_negated, conditions[i].line) != NULL)
            return conditions[i].is_true != is_negated;
    }
    abort();
}

/* Any count but 1 can be made exactly: LDI and SEX take 2, NOP 3, and each time round a loop 4. */
static void add_wait(Assembler *assembler, int32_t cycles)
{
    enum {
        LONGEST_LOOP = 255,
        WORTH_A_LOOP = 12
    };
    assembler_add(assembler, "; %d cycles", cycles);
    while (cycles >= WORTH_A_LOOP) {
        const int32_t most = (cycles - 4) / 4;
        const int32_t turns = most < LONGEST_LOOP ? most : LONGEST_LOOP;
        assembler_add(assembler, " LDI %d", turns);
        assembler_add(assembler, " SMI 1");
        assembler_add(assembler, " BNZ $-2");
        cycles -= 2 + 4 * turns;
    }
    for (; cycles > 1; cycles -= 2 + cycles % 2)
        assembler_add(assembler, cycles % 2 != 0 ? " NOP" : " SEX R2");
}

static void copy_line(Linker *linker, const char *line, int length)
{
    const char *called = after(line, "CALL ");
    const char *wait = after(line, "WAIT ");
    if (called != NULL) {
        assembler_add(linker->assembler, " SEP R4");
        assembler_add(linker->assembler, " DW %.*s", length - (int)(called - line), called);
    } else if (wait != NULL) {
        char *comma;
        const int32_t halves = (int32_t)strtol(wait, &comma, 10);
        const int32_t spent = (int32_t)strtol(comma + 1, NULL, 10);
        add_wait(linker->assembler, rca_target_half_bits(linker->target, halves) - spent);
    } else if (length > 0 && after(line, ";;") == NULL) {
        assembler_add(linker->assembler, "%.*s", length, line);
    }
}

/* Takes the next line of the routine that is being copied. */
static void take_line(Linker *linker)
{
    const char *line = linker->at;
    const size_t length = strcspn(line, "\n");
    const char *condition = after(line, "IF ");
    linker->at += length + 1;
    if (condition != NULL)
        linker->skipping += linker->skipping > 0 || !holds(linker, condition);
    else if (after(line, "ELSE\n") != NULL)
        linker->skipping = linker->skipping > 1 ? linker->skipping : !linker->skipping;
    else if (after(line, "ENDIF\n") != NULL)
        linker->skipping -= linker->skipping > 0;
    else if (linker->skipping == 0)
        copy_line(linker, line, (int)length);
    linker->is_copying = *linker->at != '\0' && after(linker->at, routine_mark + 1) == NULL;
}

/* Reads the names after ROUTINE, and returns whether any is wanted. */
static bool take_names(Linker *linker)
{
    bool is_wanted = false;
    for (linker->at += strlen(routine_mark); linker->at[-1] != '\n';) {
        const size_t length = strcspn(linker->at, " \n");
        const Label *label = assembler_find(linker->assembler, linker->at, length);
        is_wanted |= label != NULL && !label->is_defined;
        linker->at += length + 1;
    }
    return is_wanted;
}

void linker_add_start(Linker *linker)
{
    linker->at = strstr(library, "\nROUTINE CODE_START\n");
    take_names(linker);
    for (linker->is_copying = true; linker->is_copying;)
        take_line(linker);
    linker->at = library + 1;
}

bool linker_step(Linker *linker)
{
    enum {
        LINES_AT_ONCE = 32
    };
    for (int i = 0; i < LINES_AT_ONCE && linker->is_copying; i++)
        take_line(linker);
    if (linker->is_copying)
        return false;
    linker->at = strstr(linker->at - 1, routine_mark);
    if (linker->at != NULL) {
        linker->is_copying = take_names(linker);
        linker->has_linked |= linker->is_copying;
        if (linker->is_copying)
            assembler_add(linker->assembler, " ");
        return false;
    }
    /* A routine may want one that stands before it. */
    const bool is_done = !linker->has_linked;
    linker->at = library + 1;
    linker->has_linked = false;
    return is_done;
}
