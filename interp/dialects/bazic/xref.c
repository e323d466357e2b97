/* XREF goes through the program once to see which symbols it has, and then once for each. That
 * needs no memory, however large the program is. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

enum {
    USE_STRING = 1,
    USE_ARRAY = 2,
    USE_FUNCTION = 4,
    DIGIT_CHOICES = 11,
    NAME_COLUMNS = 8
};

static uint32_t symbol_of(ItemKind kind, LineWalker *walker)
{
    const Name *name = &walker->name;
    const uint32_t digit = is_digit(name->text[1]) ? (uint32_t)(name->text[1] - '0') + 1 : 0;
    uint32_t use = name->is_string ? USE_STRING : 0;
    if (kind == ITEM_FUNCTION)
        use |= USE_FUNCTION;
    else if (!name->is_string && scan_peek(&walker->scan) == '(')
        use |= USE_ARRAY;
    return ((uint32_t)(name->text[0] - 'A') * DIGIT_CHOICES + digit) * XREF_USES + use;
}

static void print_symbol(Runtime *runtime, uint32_t symbol)
{
    const uint32_t use = symbol % XREF_USES;
    const uint32_t digit = symbol / XREF_USES % DIGIT_CHOICES;
    const char name[] = {(char)('A' + symbol / XREF_USES / DIGIT_CHOICES),
                         (char)(digit > 0 ? '0' + digit - 1 : 0), '\0'};
    print_formatted(runtime, "%s%s%s%s", (use & USE_FUNCTION) != 0 ? "FN" : "", name,
                    (use & USE_STRING) != 0 ? "$" : "", (use & USE_ARRAY) != 0 ? "()" : "");
}

/* Ends the command at a line that it cannot read. */
static Step give_up(Machine *machine, const Line *line, const char *why)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_terminal_ready(runtime));
    machine->output.head = HEAD_TERMINAL;
    print_formatted(runtime, "ERROR IN LINE %u", line->number);
    print_line_end(runtime);
    runtime->caution = why;
    return machine_end(machine, ENDING_COMMAND);
}

/* Notes every symbol in the line, and counts how often `wanted` is there. */
static Step search_line(Machine *machine, const Line *line, uint32_t wanted, unsigned *count)
{
    *count = 0;
    LineWalker walker = bazic_walk_line(runtime_of(machine), line);
    for (ItemKind kind; (kind = bazic_next_item(machine, &walker)) != ITEM_END;) {
        if (kind != ITEM_LINE_NUMBER) {
            const uint32_t symbol = symbol_of(kind, &walker);
            bazic_of(machine)->xref.is_used[symbol] = true;
            *count += symbol == wanted;
        }
    }
    charge(machine, (size_t)line->length * 20);
    return walker.mistake == NULL ? STEP_NEXT : give_up(machine, line, walker.mistake);
}

static void print_reference(Runtime *runtime, CrossReference *xref, unsigned line)
{
    char number[8];
    const size_t length = (size_t)snprintf(number, sizeof number, "%u", line);
    if (xref->is_begun)
        print_formatted(runtime, ",");
    else
        print_symbol(runtime, xref->symbol);
    if (xref->is_begun && print_head(runtime)->column + length >= print_width(runtime))
        print_line_end(runtime);
    if (print_head(runtime)->column < NAME_COLUMNS)
        print_blanks(runtime, NAME_COLUMNS - print_head(runtime)->column);
    print_formatted(runtime, "%s", number);
    xref->symbols += !xref->is_begun;
    xref->is_begun = true;
}

static Step search_program(Machine *machine, CrossReference *xref, uint32_t wanted)
{
    Runtime *runtime = runtime_of(machine);
    for (uint32_t *index = &machine->progress.index; *index < shell_program(machine)->lines.count;
         ++*index) {
        const Line *line = shell_program(machine)->lines.items[*index];
        TRY(check_budget(machine));
        TRY(print_ready(runtime));
        unsigned count;
        TRY(search_line(machine, line, wanted, &count));
        xref->references += count;
        if (count > 0)
            print_reference(runtime, xref, line->number);
    }
    TRY(print_ready(runtime));
    print_fresh_line(runtime);
    machine->progress.index = 0;
    xref->is_begun = false;
    return STEP_NEXT;
}

Step bazic_xref(Machine *machine, const Instruction *instruction)
{
    enum {
        STARTING,
        FINDING,
        LISTING
    };
    Runtime *runtime = runtime_of(machine);
    CrossReference *xref = &bazic_of(machine)->xref;
    (void)instruction;
    if (machine->progress.phase == STARTING) {
        memset(xref, 0, sizeof *xref);
        machine->progress.phase = FINDING;
    }
    if (machine->progress.phase == FINDING)
        TRY(search_program(machine, xref, XREF_SYMBOLS));
    machine->progress.phase = LISTING;
    for (; xref->symbol < XREF_SYMBOLS; xref->symbol++) {
        if (xref->is_used[xref->symbol])
            TRY(search_program(machine, xref, xref->symbol));
    }
    TRY(print_ready(runtime));
    print_formatted(runtime, "Symbols %u", xref->symbols);
    print_line_end(runtime);
    print_formatted(runtime, "References %u", xref->references);
    print_line_end(runtime);
    return STEP_NEXT;
}
