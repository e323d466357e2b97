#include "interp/shell/rewrite.h"

#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/shell/shell.h"
#include "interp/text/characters.h"
#include "interp/text/search.h"

enum {
    COST_PER_LINE = 20,
    COST_OF_INSPECTING = 300,
    COST_PER_INSPECTED_CHARACTER = 20,

    /* One byte more than any line has, so that one which has been cut to fit is refused. */
    DRAFT_SIZE = STORED_LINE_MAX + 2,
};

#define NOT_DONE "Nothing was changed. "

/* A line on its way to being staged. */
typedef struct {
    char text[DRAFT_SIZE];
    size_t length;
} Draft;

static void draft_add(Draft *draft, Text text)
{
    text_terminate(draft->text + draft->length, DRAFT_SIZE - draft->length, text);
    draft->length += strlen(draft->text + draft->length);
}

static int32_t number_of(const Shell *shell, const Draft *draft)
{
    int32_t number = 0;
    scan_unsigned(&(Scanner){draft->text, 0, shell->runtime.scan}, &number);
    return number;
}

static Step refuse_for_memory(Machine *machine, Rewrite *rewrite)
{
    rewrite->row = 0;
    return fail_because(machine, FAULT_MEMORY,
                        NOT_DONE "Your work area has no room for the new lines beside the old.");
}

static Step parse(Shell *shell, const Draft *draft, Entry *entry)
{
    Machine *machine = &shell->runtime.machine;
    const EntryRules *rules = &shell->rules->entry;
    const Syntax *syntax = shell->compilation.syntax;
    charge(machine, COST_PER_LINE + draft->length);
    const Fault fault = draft->length > entry_most_bytes(syntax)
                            ? FAULT_LINE_TOO_LONG
                            : entry_parse(rules, syntax, draft->text, true, entry);
    if (fault == FAULT_NONE)
        return STEP_NEXT;
    char why[BASIC_WHY_MAX];
    entry_explain(rules, &machine->rules->errors, fault, why);
    return fail_because(machine, fault, NOT_DONE "Line %d is refused. %s", number_of(shell, draft),
                        why);
}

static Step stage(Shell *shell, Rewrite *rewrite, const Entry *entry)
{
    Machine *machine = &shell->runtime.machine;
    Program *staged = &shell->staged;
    if (entry->is_empty)
        return fail_because(machine, FAULT_BAD_PROGRAM, NOT_DONE "Line %d would have no statement.",
                            entry->number);
    if (program_find(staged, entry->number) != NULL)
        return fail_because(machine, FAULT_BAD_PROGRAM, NOT_DONE "Two lines have the number %d.",
                            entry->number);

    /* A line that is out of order moves all those after it. */
    charge_bytes(machine,
                 (staged->lines.count - program_seek(staged, entry->number)) * sizeof(Line *));
    if (!program_put(&machine->heap, staged, (uint16_t)entry->number, entry->text, entry->body))
        return refuse_for_memory(machine, rewrite);
    const Line *old = program_find(&shell->program, entry->number);
    rewrite->differs |= old == NULL || strcmp(old->text, entry->text) != 0;
    return STEP_NEXT;
}

/* Puts the staged lines in place of those of the same numbers, and of all from `cut` on. */
static Step merge(Shell *shell, Rewrite *rewrite, int64_t cut)
{
    if (!change_by_merging(shell, cut))
        return refuse_for_memory(&shell->runtime.machine, rewrite);

    /* No work has gone that the user did not mean to go. */
    Change *change = history_latest(&shell->history);
    if (change != NULL)
        change->is_reported = true;
    return STEP_NEXT;
}

/* The whole program, from a text. */

static Step stage_row(Shell *shell, Rewrite *rewrite, Text row)
{
    Machine *machine = &shell->runtime.machine;
    if (row.length > 0 && row.start[row.length - 1] == '\r')
        row.length--;
    if (memchr(row.start, '\0', row.length) != NULL)
        return fail_because(machine, FAULT_BAD_PROGRAM, NOT_DONE "A line has a NUL in it.");
    Draft draft = {0};
    draft_add(&draft, row);
    const size_t indent = strspn(draft.text, " \t");
    if (indent == row.length)
        return STEP_NEXT;
    if (!is_digit(draft.text[indent]))
        return fail_because(machine, FAULT_BAD_PROGRAM,
                            NOT_DONE "Each line must start with its number.");
    Entry entry = {0};
    TRY(parse(shell, &draft, &entry));
    return stage(shell, rewrite, &entry);
}

static Step rewrite_all(Shell *shell, Rewrite *rewrite)
{
    Machine *machine = &shell->runtime.machine;
    const char *text = shell->runtime.host.data;
    if (text == NULL && rewrite->length > 0)
        return refuse_for_memory(machine, rewrite);
    while (rewrite->at < rewrite->length) {
        TRY(check_budget(machine));
        Text row = text_left((Text){text + rewrite->at, rewrite->length - rewrite->at}, DRAFT_SIZE);
        const char *end = memchr(row.start, '\n', row.length);
        row.length = end != NULL ? (size_t)(end - row.start) : row.length;
        rewrite->at += row.length + (end != NULL);
        rewrite->row++;
        charge(machine, COST_PER_LINE);
        TRY(stage_row(shell, rewrite, row));
    }
    host_drop_data(&shell->runtime);
    if (!rewrite->differs && shell->staged.lines.count == shell->program.lines.count)
        return STEP_NEXT;
    return merge(shell, rewrite, 0);
}

/* The lines that match. */

/* Writes the line with each match replaced, and gives their count. */
static uint32_t replace_matches(const Rewrite *rewrite, const Line *line, Draft *draft)
{
    Search search = {line->text, rewrite->old, line->body};
    uint32_t count = 0;
    size_t copied = 0;
    for (; search_next(&search); count++) {
        draft_add(draft, (Text){line->text + copied, search.start - copied});
        draft_add(draft, (Text){rewrite->new, strlen(rewrite->new)});
        copied = search.end;
    }
    draft_add(draft, (Text){line->text + copied, line->length - copied});
    return count;
}

static bool has_mistake(Shell *shell, const Line *line)
{
    Machine *machine = &shell->runtime.machine;
    Inspection inspection;
    charge(machine, COST_OF_INSPECTING + (size_t)line->length * COST_PER_INSPECTED_CHARACTER);
    return inspect_line(machine->rules, shell->compilation.syntax, line->text, line->body, false,
                        &inspection) &&
           inspection.fault != FAULT_NONE && inspection.is_reached;
}

static Step stage_if_matching(Shell *shell, Rewrite *rewrite, const Line *line)
{
    Machine *machine = &shell->runtime.machine;
    Draft draft = {0};
    charge(machine, COST_PER_LINE + line->length * (1 + strlen(rewrite->old) / 2));
    const uint32_t count = replace_matches(rewrite, line, &draft);
    if (count == 0)
        return STEP_NEXT;
    if (number_of(shell, &draft) != line->number)
        return fail_because(machine, FAULT_BAD_PROGRAM,
                            NOT_DONE "A digit would become part of the number of line %u.",
                            line->number);
    Entry entry = {0};
    TRY(parse(shell, &draft, &entry));
    TRY(stage(shell, rewrite, &entry));
    rewrite->matches += count;
    const Line *changed = program_find(&shell->staged, line->number);
    if (rewrite->wrong == NULL && has_mistake(shell, changed))
        rewrite->wrong = changed;
    return STEP_NEXT;
}

static void report_matches(Rewrite *rewrite, uint32_t lines, unsigned first)
{
    const char *plural = rewrite->matches == 1 ? "" : "s";
    if (lines == 1)
        snprintf(rewrite->report, BASIC_WHY_MAX, "Changed %u place%s, in line %u.",
                 rewrite->matches, plural, first);
    else
        snprintf(rewrite->report, BASIC_WHY_MAX, "Changed %u places, in %u lines.",
                 rewrite->matches, lines);
}

static Step rewrite_matches(Shell *shell, Rewrite *rewrite)
{
    const Program *program = &shell->program;
    while (rewrite->row < program->lines.count) {
        TRY(check_budget(&shell->runtime.machine));
        TRY(stage_if_matching(shell, rewrite, program->lines.items[rewrite->row++]));
    }
    const uint32_t lines = shell->staged.lines.count;
    if (!rewrite->differs) {
        snprintf(rewrite->report, BASIC_WHY_MAX, NOT_DONE "%s",
                 lines == 0 ? "No line has that text." : "The lines would be the same.");
        return STEP_NEXT;
    }
    const uint16_t first = shell->staged.lines.items[0]->number;
    TRY(merge(shell, rewrite, INT32_MAX));
    report_matches(rewrite, lines, first);

    /* One line stands for them all, to get the advice that it would if it had been typed. */
    shell->stored_line = rewrite->wrong != NULL ? rewrite->wrong->number : first;
    return STEP_NEXT;
}

Step shell_rewrite(Machine *machine, Rewrite *rewrite)
{
    Shell *shell = shell_of(machine);
    return rewrite->kind == REWRITE_ALL ? rewrite_all(shell, rewrite)
                                        : rewrite_matches(shell, rewrite);
}
