/* The new program is built beside the old, so that if anything goes wrong, nothing has changed. The
 * dialect's own compiler says which numbers in a line are those of lines. */
#include "interp/shell/renumber.h"

#include <stdio.h>
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/compile/statements.h"
#include "interp/shell/shell.h"

enum {
    /* Every other character could be a line number that grows to five digits. */
    RENUMBERED_SIZE = STORED_LINE_MAX * 3 + 16,
    COST_PER_LINE = 300,
    COST_PER_CHARACTER = 20,
};

#define NOT_DONE ", so nothing was renumbered."

/* Whether HELP shows a line straight after the keyword, as in `RESTORE [line]`. */
static bool is_followed_by_line(const Keyword *keyword)
{
    if (keyword->form == NULL || (keyword->use & IN_PROGRAM) == 0)
        return false;
    const char *rest = keyword->form + strcspn(keyword->form, " ");
    return strncmp(rest + strspn(rest, " ["), "line", strlen("line")) == 0;
}

static void mark_numbers(Scanner *scanner, bool is_list, Inspection *inspection)
{
    do {
        scan_peek(scanner);
        const size_t start = scanner->at;
        int32_t number;
        if (!scan_unsigned(scanner, &number))
            return;
        inspection->number_ends[start] = (uint16_t)scanner->at;
    } while (is_list && scan_char(scanner, ','));
}

/* Takes a word or a character. False if the rest of the line is a remark. */
static bool guess_after_word(const Syntax *syntax, Scanner *scanner, Inspection *inspection)
{
    const bool is_list = scan_word(scanner, "GOTO") || scan_word(scanner, "GOSUB");
    if (is_list || scan_word(scanner, "THEN") || scan_word(scanner, "ELSE")) {
        mark_numbers(scanner, is_list, inspection);
        return true;
    }
    const Keyword *keyword = syntax_find_keyword(syntax, scanner);
    if (keyword == NULL)
        scan_take(scanner);
    else if (is_followed_by_line(keyword))
        mark_numbers(scanner, false, inspection);
    return keyword == NULL || keyword->compile != compile_remark;
}

/* The compiler stops at a mistake, but the line's jumps must be right once that has been mended. */
static void guess_references(const Syntax *syntax, const Line *line, Inspection *inspection)
{
    Scanner scanner = {line->text, line->body, &syntax->scan};
    while (scan_peek(&scanner) != '\0') {
        char quoted[BASIC_LINE_MAX + 1];
        size_t length;
        if (scan_peek(&scanner) == '"')
            scan_quoted(&scanner, quoted, &length);
        else if (!guess_after_word(syntax, &scanner, inspection))
            return;
    }
}

static int32_t new_number(const Program *program, const Numbering *numbering, uint32_t index)
{
    const uint32_t kept = program_seek(program, numbering->from);
    return index < kept ? program->lines.items[index]->number
                        : numbering->first + (int32_t)(index - kept) * numbering->step;
}

static bool is_new_number(const Program *program, const Numbering *numbering, int32_t number)
{
    const int32_t offset = number - numbering->first;
    return offset >= 0 && offset % numbering->step == 0 &&
           (uint32_t)(offset / numbering->step) < program->lines.count;
}

/* Writes the line at `index` with its new numbers. */
static Step rewrite(Shell *shell, const Numbering *numbering, uint32_t index,
                    const Inspection *inspection, char text[RENUMBERED_SIZE])
{
    const Program *program = &shell->program;
    const Line *line = program->lines.items[index];
    size_t length =
        (size_t)snprintf(text, RENUMBERED_SIZE, "%d", new_number(program, numbering, index));
    size_t copied = line->body;
    for (size_t at = line->body; at < line->length; at++) {
        Scanner scanner = {line->text, at, &shell->compilation.syntax->scan};
        int32_t target;
        if (inspection->number_ends[at] == 0 || at < copied || !scan_unsigned(&scanner, &target))
            continue;
        if (program_find(program, target) != NULL) {
            length += (size_t)snprintf(
                text + length, RENUMBERED_SIZE - length, "%.*s%d", (int)(at - copied),
                line->text + copied, new_number(program, numbering, program_seek(program, target)));
            copied = inspection->number_ends[at];
        } else if (numbering->guards_stray_jumps && is_new_number(program, numbering, target)) {
            return fail_because(&shell->runtime.machine, FAULT_NO_SUCH_LINE,
                                "Line %u names line %d, which is not there" NOT_DONE, line->number,
                                target);
        } else if (numbering->report_stray_jump != NULL) {
            numbering->report_stray_jump(&shell->runtime.machine, target, line->number);
        }
    }
    snprintf(text + length, RENUMBERED_SIZE - length, "%s", line->text + copied);
    return STEP_NEXT;
}

/* Whether the text is a line that the dialect could load again, once it has been tidied. */
static bool make_entry(const Shell *shell, char text[RENUMBERED_SIZE], Entry *entry)
{
    const EntryRules *rules = &shell->rules->entry;
    if (strlen(text) > STORED_LINE_MAX)
        return false;
    entry_parse(rules, shell->compilation.syntax, text, true, entry);
    memcpy(text, entry->text, sizeof entry->text);
    return strlen(text) <= STORED_LINE_MAX &&
           entry_parse(rules, shell->compilation.syntax, text, true, entry) == FAULT_NONE;
}

static Step renumber_line(Shell *shell, const Numbering *numbering, uint32_t index)
{
    static const char no_room[] = "There is no room for a second copy of the program" NOT_DONE;
    Machine *machine = &shell->runtime.machine;
    const Syntax *syntax = shell->compilation.syntax;
    const Line *line = shell->program.lines.items[index];
    charge(machine, COST_PER_LINE + (size_t)line->length * COST_PER_CHARACTER);

    Inspection inspection;
    if (!inspect_line_in(index > 0 ? shell->inspected_mode : 0, machine->rules, syntax, line->text,
                         line->body, &inspection))
        return fail_because(machine, FAULT_MEMORY, no_room);
    shell->inspected_mode = inspection.mode;
    if (inspection.computes_jump)
        return fail_because(machine, FAULT_LINE_EXPECTED,
                            "Line %u computes where to jump, which cannot be mended" NOT_DONE,
                            line->number);
    if (inspection.fault != FAULT_NONE)
        guess_references(syntax, line, &inspection);

    char text[RENUMBERED_SIZE];
    Entry entry;
    TRY(rewrite(shell, numbering, index, &inspection, text));
    if (!make_entry(shell, text, &entry))
        return fail_because(machine, FAULT_LINE_TOO_LONG, "Line %u would become too long" NOT_DONE,
                            line->number);
    if (!program_put(&machine->heap, &shell->staged, (uint16_t)entry.number, entry.text,
                     entry.body))
        return fail_because(machine, FAULT_MEMORY, no_room);
    return STEP_NEXT;
}

Step shell_renumber(Machine *machine, const Numbering *numbering)
{
    Shell *shell = shell_of(machine);
    const uint32_t count = shell->program.lines.count;
    if (numbering->first < shell->rules->entry.lowest)
        return fail_because(machine, FAULT_RANGE, "Line numbers start at %u" NOT_DONE,
                            shell->rules->entry.lowest);
    const uint32_t kept = program_seek(&shell->program, numbering->from);
    if (kept > 0 && numbering->first <= shell->program.lines.items[kept - 1]->number)
        return fail_because(machine, FAULT_RANGE, "The lines would change their order" NOT_DONE);
    if (count > kept &&
        numbering->first + (int64_t)(count - kept - 1) * numbering->step > numbering->highest)
        return fail_because(machine, FAULT_RANGE,
                            "The last line's number would be too large" NOT_DONE);
    for (uint32_t *index = &machine->progress.index; *index < count; ++*index) {
        TRY(check_budget(machine));
        if (numbering->report_stray_jump != NULL)
            TRY(print_ready(&shell->runtime));
        TRY(renumber_line(shell, numbering, *index));
    }
    change_to_renumbered(shell);
    return STEP_NEXT;
}
