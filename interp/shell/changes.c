/* Every change to the program's text is made here, so that it can be undone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/shell/shell.h"

static Heap *work_area(Shell *shell)
{
    return &shell->runtime.machine.heap;
}

/* NULL if there is no room to remember it, which does not hinder the change. */
static Change *begin(Shell *shell, ChangeKind kind, uint32_t removed, uint32_t added)
{
    Change *change = history_prepare(&shell->history, removed, added);
    if (change == NULL)
        return NULL;
    change->kind = kind;
    change->rules = shell->rules;
    change->was_saved = shell->revision == shell->saved_revision;
    memcpy(change->name, shell->name, sizeof change->name);
    change->source = shell->source;
    if (kind == CHANGE_LINES)
        shell->program.bin = &change->removed;
    return change;
}

static bool finish(Shell *shell, Change *change, bool was_made)
{
    shell->program.bin = NULL;
    if (was_made) {
        shell_program_edited(shell);
        history_add(&shell->history, work_area(shell), change);
    } else {
        history_discard(&shell->history, change);
    }
    return was_made;
}

static uint32_t count_lines(const Program *program, int64_t first, int64_t last)
{
    return first <= last ? program_seek(program, last + 1) - program_seek(program, first) : 0;
}

bool change_line(Shell *shell, const Entry *entry)
{
    const uint16_t number = (uint16_t)entry->number;
    Change *change = begin(shell, CHANGE_LINES, count_lines(&shell->program, number, number), 1);
    if (change != NULL)
        change->added.items[change->added.count++] = number;
    return finish(shell, change,
                  program_put(work_area(shell), &shell->program, number, entry->text, entry->body));
}

static int by_first_line(const void *left, const void *right)
{
    const LineRange *a = left;
    const LineRange *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

/* The lines that are removed must be remembered in order. */
bool change_by_deleting(Shell *shell, LineRange *ranges, size_t count)
{
    Program *program = &shell->program;
    const uint32_t before = program->lines.count;
    uint32_t most = 0;
    qsort(ranges, count, sizeof *ranges, by_first_line);
    for (size_t i = 0; i < count; i++)
        most += count_lines(program, ranges[i].first, ranges[i].last);
    Change *change = begin(shell, CHANGE_LINES, most < before ? most : before, 0);
    for (size_t i = 0; i < count; i++)
        program_delete(work_area(shell), program, ranges[i].first, ranges[i].last);
    return finish(shell, change, program->lines.count < before);
}

bool change_by_merging(Shell *shell, int64_t cut)
{
    const Program *staged = &shell->staged;
    Change *change = begin(shell, CHANGE_LINES, shell->program.lines.count, staged->lines.count);
    for (uint32_t i = 0; change != NULL && i < staged->lines.count; i++)
        change->added.items[change->added.count++] = staged->lines.items[i]->number;
    return finish(shell, change,
                  program_merge(work_area(shell), &shell->program, &shell->staged, cut));
}

static void replace_with_staged(Shell *shell, Change *change)
{
    if (change != NULL)
        change->removed = shell->program;
    else
        program_free(work_area(shell), &shell->program);
    shell->program = shell->staged;
    shell->staged = (Program){0};
    shell_program_changed(shell);
}

/* One step back is to reach the work that was lost: not the emptiness between NEW and LOAD, nor
 * each of the programs that have chained to one another since. */
static bool is_worth_remembering(const Shell *shell)
{
    const Machine *machine = &shell->runtime.machine;
    const Change *latest = history_latest(&shell->history);
    if (shell->program.lines.count == 0)
        return shell->staged.lines.count > 0 && latest != NULL && latest->kind != CHANGE_PROGRAM;
    return latest == NULL || latest->kind != CHANGE_PROGRAM ||
           shell->revision != shell->saved_revision ||
           code_origin(&machine->code, machine->pc).typed;
}

void change_program(Shell *shell)
{
    const bool remembers = is_worth_remembering(shell);
    Change *change = remembers ? begin(shell, CHANGE_PROGRAM, 0, 0) : NULL;
    replace_with_staged(shell, change);
    shell->name[0] = '\0';
    shell->source.file = 0;
    compile_free(&shell->compilation);
    Machine *machine = &shell->runtime.machine;
    if (!machine->rules->control.keeps_variables) {
        shell_clear_variables(machine);
        if (machine->variables.keeps == KEEPS_NONE)
            variables_free(machine);
    }
    if (remembers)
        history_add(&shell->history, work_area(shell), change);
}

void change_to_renumbered(Shell *shell)
{
    Change *change = begin(shell, CHANGE_RENUMBERING, 0, 0);
    replace_with_staged(shell, change);
    history_add(&shell->history, work_area(shell), change);
}

/* Undoing. */

/* The program's index has room for all the lines that come back. */
static void undo_lines(Shell *shell, Change *change)
{
    Program *program = &shell->program;
    program_delete_each(work_area(shell), program, change->added.items, change->added.count);
    program_put_back(program, &change->removed);
}

static void undo_program(Shell *shell, Change *change)
{
    program_free(work_area(shell), &shell->program);
    shell->program = change->removed;
    change->removed = (Program){0};
    if (change->kind == CHANGE_PROGRAM)
        memcpy(shell->name, change->name, sizeof shell->name);
}

/* Undoing an edit does not undo a SAVE that came after it. */
static void undo_source(Shell *shell, const Change *change)
{
    const int64_t file = change->kind == CHANGE_PROGRAM ? change->source.file : shell->source.file;
    shell->source = change->source;
    shell->source.is_exact &= file == change->source.file;
    shell->source.file = file;
}

static void describe_undoing(const Change *change, char report[BASIC_WHY_MAX])
{
    const uint32_t removed = change->removed.lines.count;
    const uint32_t added = change->added.count;
    if (change->kind == CHANGE_RENUMBERING)
        snprintf(report, BASIC_WHY_MAX, "The lines have their old numbers.");
    else if (change->kind == CHANGE_PROGRAM && removed == 0)
        snprintf(report, BASIC_WHY_MAX, "The program that was loaded is taken out.");
    else if (change->kind == CHANGE_PROGRAM)
        snprintf(report, BASIC_WHY_MAX, "Your program is back, with %u line%s.", removed,
                 removed == 1 ? "" : "s");
    else if (removed == 1 && added == 0)
        snprintf(report, BASIC_WHY_MAX, "Line %u is back.", change->removed.lines.items[0]->number);
    else if (removed == 0 && added == 1)
        snprintf(report, BASIC_WHY_MAX, "Line %u is taken out.", change->added.items[0]);
    else if (removed == 1 && added == 1)
        snprintf(report, BASIC_WHY_MAX, "Line %u is as it was.",
                 change->removed.lines.items[0]->number);
    else if (removed == added)
        snprintf(report, BASIC_WHY_MAX, "%u lines are as they were.", removed);
    else
        snprintf(report, BASIC_WHY_MAX, "Lines taken out: %u. Lines put back: %u.", added, removed);
}

bool change_undo(Shell *shell, char report[BASIC_WHY_MAX])
{
    Change *change = history_latest(&shell->history);
    if (change == NULL) {
        snprintf(report, BASIC_WHY_MAX, "There is nothing to undo.");
        return false;
    }
    /* Making room may itself evict the history. */
    const uint32_t needed = change->kind == CHANGE_LINES ? change->removed.lines.count : 0;
    const uint32_t extra = needed > change->added.count ? needed - change->added.count : 0;
    if (!VECTOR_RESERVE(work_area(shell), shell->program.lines, extra) ||
        shell->history.count == 0) {
        snprintf(report, BASIC_WHY_MAX, "There is no room in your work area to undo that.");
        return false;
    }
    describe_undoing(change, report);
    history_take(&shell->history, work_area(shell));
    if (change->kind == CHANGE_LINES)
        undo_lines(shell, change);
    else
        undo_program(shell, change);
    shell_program_changed(shell);
    undo_source(shell, change);
    if (change->was_saved)
        shell->saved_revision = shell->revision;
    history_discard(&shell->history, change);
    return true;
}
