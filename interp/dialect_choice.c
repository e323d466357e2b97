/* Finding which dialect a program file is in, by trying it in each. */
#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/dialect.h"
#include "interp/program_reader.h"

enum {
    TRIAL_BYTES_MAX = 1024 * 1024, /* from the start of the file */
    TRIAL_LINES_MAX = 4096,        /* of those, evenly spread, that are compiled */
    FEWER_BY = 4                   /* a listing may have a few mistakes even in its own dialect */
};

typedef struct {
    size_t lines;
    size_t mistakes; /* with the lines that are left out */
    unsigned first;  /* the line of the file that is first to be stored with one */
    bool is_refused;
} Tally;

static bool has_mistake(const Dialect *dialect, const char *start, size_t length, unsigned *mode)
{
    char line[STORED_LINE_MAX + 1];
    Entry entry;
    Inspection inspection;
    snprintf(line, sizeof line, "%.*s", (int)length, start);
    entry_parse(&dialect->shell.entry, &dialect->syntax, line, true, &entry);
    const bool has_room = inspect_line_in(*mode, &dialect->machine, &dialect->syntax, entry.text,
                                          entry.body, &inspection);
    *mode = inspection.mode;
    if (dialect->formats.misreads != NULL &&
        dialect->formats.misreads((Scanner){entry.text, entry.body, &dialect->syntax.scan}))
        return true;
    return has_room && inspection.fault != FAULT_NONE && inspection.is_reached;
}

/* Stops compiling once there are `enough` mistakes. */
static Tally count_mistakes(const Dialect *dialect, const void *bytes, size_t length, size_t enough)
{
    ProgramText program;
    const bool is_read =
        program_read(dialect, bytes, length < TRIAL_BYTES_MAX ? length : TRIAL_BYTES_MAX, &program);
    Tally tally = {program.line_count + program.left_out, program.left_out, .is_refused = !is_read};
    const size_t step = 1 + program.line_count / TRIAL_LINES_MAX;
    const char *line = program.text;
    unsigned mode = 0;
    for (size_t i = 0; i < program.line_count && tally.mistakes < enough; i++) {
        const size_t size = strcspn(line, "\n");
        if (i % step == 0 && has_mistake(dialect, line, size, &mode)) {
            tally.mistakes += step;
            tally.first = tally.first != 0 ? tally.first : program.origins[i];
        }
        line += size + 1;
    }
    program_text_free(&program);
    return tally;
}

static const Dialect *named_in_first_line(const char *bytes, size_t length)
{
    static const char flag[] = "--dialect";
    char line[BASIC_LINE_MAX + 1];
    snprintf(line, sizeof line, "%.*s", (int)(length < sizeof line ? length : sizeof line), bytes);
    line[strcspn(line, "\r\n")] = '\0';
    char *name = strncmp(line, "#!", 2) == 0 ? strstr(line, flag) : NULL;
    if (name == NULL)
        return NULL;
    name += strlen(flag);
    name += strspn(name, " =");
    name[strcspn(name, " ")] = '\0';
    return dialect_find(name);
}

/* Takes from the set the first of the favourites that is in it, or else the commonest. */
static const Dialect *take_next(DialectSet *set, const Dialect *const *favourites, size_t count)
{
    const Dialect *next = NULL;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        if ((*set & dialect_bit(dialect)) != 0 &&
            (next == NULL || dialect->formats.commonness > next->formats.commonness))
            next = dialect;
    }
    while (count-- > 0) {
        if ((*set & dialect_bit(favourites[count])) != 0)
            next = favourites[count];
    }
    *set &= ~dialect_bit(next);
    return next;
}

/* Those of the set that have the best claim to a tokenised file; none if it is text to them all. */
static DialectSet best_claimants(DialectSet set, const void *bytes, size_t length)
{
    DialectSet claimants = 0;
    TokenResult best = TOKENS_FOREIGN;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        char why[BASIC_WHY_MAX];
        if ((set & dialect_bit(dialect)) == 0)
            continue;
        const TokenResult claim = dialect_untokenise(dialect, bytes, length, NULL, why);
        if (claim < best)
            continue;
        claimants = (claim == best ? claimants : 0) | dialect_bit(dialect);
        best = claim;
    }
    return claimants;
}

const Dialect *program_tokenised_for(const void *bytes, size_t length)
{
    DialectSet claimants = best_claimants(DIALECTS_ALL, bytes, length);
    return take_next(&claimants, NULL, 0);
}

/* A dialect's own file format settles the language, though not the precision. */
static DialectSet candidates_for(DialectSet allowed, const void *bytes, size_t length)
{
    const DialectSet claimants = best_claimants(allowed, bytes, length);
    return claimants != 0 ? claimants : allowed;
}

static bool is_better(const Tally *tally, const Tally *than)
{
    return tally->is_refused != than->is_refused ? than->is_refused
                                                 : tally->mistakes < than->mistakes;
}

DialectChoice program_choose_dialect(const DialectWishes *wishes, const void *bytes, size_t length)
{
    const Dialect *const favourites[] = {named_in_first_line(bytes, length), wishes->replaced,
                                         wishes->present};
    DialectSet untried = candidates_for(wishes->allowed, bytes, length);
    const Dialect *chosen = wishes->present;
    Tally best = {.mistakes = SIZE_MAX, .is_refused = true};
    const Dialect *dialect;
    while ((best.is_refused || best.mistakes > 0) &&
           (dialect = take_next(&untried, favourites, COUNT_OF(favourites))) != NULL) {
        const Tally tally =
            count_mistakes(dialect, bytes, length, best.is_refused ? SIZE_MAX : best.mistakes);
        /* A dialect that joins lines can read any text, which is no reason to choose it. */
        const bool is_forced =
            dialect->formats.line_ending != NULL && tally.mistakes > tally.lines / 2;
        if (!is_forced && is_better(&tally, &best)) {
            best = tally;
            chosen = dialect;
        }
    }
    return (DialectChoice){chosen, best.is_refused || best.mistakes > best.lines / 2};
}

DialectHint program_hint(const Dialect *dialect, const void *bytes, size_t length)
{
    const Tally own = count_mistakes(dialect, bytes, length, SIZE_MAX);
    DialectHint hint = {.line = own.first};
    DialectSet untried = DIALECTS_ALL & ~dialect_kin(dialect);
    const Dialect *other;
    while (own.mistakes > 0 && (other = take_next(&untried, NULL, 0)) != NULL &&
           other->formats.commonness > 0) {
        const Tally tally = count_mistakes(other, bytes, length, own.mistakes);
        if (!tally.is_refused && tally.mistakes * FEWER_BY < own.mistakes) {
            snprintf(hint.text, sizeof hint.text,
                     " It looks like a program in %s: give --dialect %s.", other->name,
                     other->name);
            break;
        }
    }
    return hint;
}
