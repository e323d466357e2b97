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

static uint32_t symbol_of(PieceKind kind, Pieces *pieces)
{
    const Name *name = &pieces->name;
    const uint32_t digit = is_digit(name->text[1]) ? (uint32_t)(name->text[1] - '0') + 1 : 0;
    uint32_t use = name->is_string ? USE_STRING : 0;
    if (kind == PIECE_FUNCTION)
        use |= USE_FUNCTION;
    else if (!name->is_string && scan_peek(&pieces->scan) == '(')
        use |= USE_ARRAY;
    return ((uint32_t)(name->text[0] - 'A') * DIGIT_CHOICES + digit) * XREF_USES + use;
}

static void print_symbol(Basic *basic, uint32_t symbol)
{
    const uint32_t use = symbol % XREF_USES;
    const uint32_t digit = symbol / XREF_USES % DIGIT_CHOICES;
    const char name[] = {(char)('A' + symbol / XREF_USES / DIGIT_CHOICES),
                         (char)(digit > 0 ? '0' + digit - 1 : 0), '\0'};
    print_formatted(basic, "%s%s%s%s", (use & USE_FUNCTION) != 0 ? "FN" : "", name,
                    (use & USE_STRING) != 0 ? "$" : "", (use & USE_ARRAY) != 0 ? "()" : "");
}

/* Notes every symbol in the line, and returns how often `wanted` is there. */
static unsigned search_line(Basic *basic, const Line *line, uint32_t wanted)
{
    unsigned count = 0;
    Pieces pieces = bazic_pieces(basic, line);
    for (PieceKind kind; (kind = bazic_next_piece(basic, &pieces)) != PIECE_END;) {
        if (kind != PIECE_LINE_NUMBER) {
            const uint32_t symbol = symbol_of(kind, &pieces);
            bazic_of(basic)->xref.is_used[symbol] = true;
            count += symbol == wanted;
        }
    }
    charge(basic, (size_t)line->length * 20);
    return count;
}

static void print_reference(Basic *basic, CrossReference *xref, unsigned line)
{
    char number[8];
    const size_t length = (size_t)snprintf(number, sizeof number, "%u", line);
    if (xref->is_begun)
        print_formatted(basic, ",");
    else
        print_symbol(basic, xref->symbol);
    if (xref->is_begun && print_head(basic)->column + length >= print_width(basic))
        print_line_end(basic);
    if (print_head(basic)->column < NAME_COLUMNS)
        print_blanks(basic, NAME_COLUMNS - print_head(basic)->column);
    print_formatted(basic, "%s", number);
    xref->symbols += !xref->is_begun;
    xref->is_begun = true;
}

static Step search_program(Basic *basic, CrossReference *xref, uint32_t wanted)
{
    for (uint32_t *index = &basic->progress.index; *index < basic->program.lines.count; ++*index) {
        const Line *line = basic->program.lines.items[*index];
        TRY(check_budget(basic));
        TRY(print_ready(basic));
        const unsigned count = search_line(basic, line, wanted);
        xref->references += count;
        if (count > 0)
            print_reference(basic, xref, line->number);
    }
    TRY(print_ready(basic));
    print_fresh_line(basic);
    basic->progress.index = 0;
    xref->is_begun = false;
    return STEP_NEXT;
}

Step bazic_xref(Basic *basic, const Instruction *instruction)
{
    enum {
        STARTING,
        FINDING,
        LISTING
    };
    CrossReference *xref = &bazic_of(basic)->xref;
    (void)instruction;
    if (basic->progress.phase == STARTING) {
        memset(xref, 0, sizeof *xref);
        basic->progress.phase = FINDING;
    }
    if (basic->progress.phase == FINDING)
        TRY(search_program(basic, xref, XREF_SYMBOLS));
    basic->progress.phase = LISTING;
    for (; xref->symbol < XREF_SYMBOLS; xref->symbol++) {
        if (xref->is_used[xref->symbol])
            TRY(search_program(basic, xref, xref->symbol));
    }
    TRY(print_ready(basic));
    print_formatted(basic, "Symbols %u", xref->symbols);
    print_line_end(basic);
    print_formatted(basic, "References %u", xref->references);
    print_line_end(basic);
    return STEP_NEXT;
}
