/* The functions that make, search and cut strings. A count or place that is out of range is taken
 * as the nearest that is not. */
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"
#include "interp/text/characters.h"

static size_t at_least_zero(int64_t count)
{
    return count > 0 ? (size_t)count : 0;
}

/* Cutting. In each, a is the StringSource. */

static Step push_part(Machine *machine, StringSource source, int64_t first, int64_t count)
{
    Text whole;
    TRY(string_take(machine, source, &whole));
    const size_t skipped = text_left(whole, at_least_zero(first - 1)).length;
    const Text part =
        text_left((Text){whole.start + skipped, whole.length - skipped}, at_least_zero(count));
    return string_push(machine, part.start, part.length);
}

Step basicplus_left(Machine *machine, const Instruction *instruction)
{
    return push_part(machine, instruction->a, 1, INTEGER(b));
}

Step basicplus_right(Machine *machine, const Instruction *instruction)
{
    return push_part(machine, instruction->a, INTEGER(b), STRING_MAX);
}

Step basicplus_middle(Machine *machine, const Instruction *instruction)
{
    return push_part(machine, instruction->a, INTEGER(b), INTEGER(c));
}

Step basicplus_search(Machine *machine, const Instruction *instruction)
{
    const Text sought = string_pop(machine);
    const Text whole = string_pop(machine);
    const size_t skipped = at_least_zero(INTEGER(b) - 1);
    const char *found =
        skipped <= whole.length
            ? memmem(whole.start + skipped, whole.length - skipped, sought.start, sought.length)
            : NULL;
    charge(machine, (whole.length + sought.length) / 8);
    return give_integer(machine, instruction, found != NULL ? found - whole.start + 1 : 0);
}

/* Making. */

static Step push_repeated(Machine *machine, int64_t count, int64_t code)
{
    char *text;
    TRY(string_push_room(machine, at_least_zero(count), &text));
    memset(text, (uint8_t)code, at_least_zero(count));
    return STEP_NEXT;
}

Step basicplus_character(Machine *machine, const Instruction *instruction)
{
    return string_push(machine, &(char){(char)INTEGER(b)}, 1);
}

Step basicplus_repeat(Machine *machine, const Instruction *instruction)
{
    return push_repeated(machine, INTEGER(b), INTEGER(c));
}

Step basicplus_spaces(Machine *machine, const Instruction *instruction)
{
    return push_repeated(machine, INTEGER(b), ' ');
}

Step basicplus_tab(Machine *machine, const Instruction *instruction)
{
    return push_repeated(machine, INTEGER(b) - print_head(runtime_of(machine))->column, ' ');
}

Step basicplus_radix_50(Machine *machine, const Instruction *instruction)
{
    enum {
        RADIX = 40
    };
    /* A word has room for a first digit of 40, which comes after the nine. */
    static const char alphabet[] = " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.?0123456789:";
    const uint16_t word = (uint16_t)INTEGER(b);
    const char text[] = {alphabet[word / RADIX / RADIX], alphabet[word / RADIX % RADIX],
                         alphabet[word % RADIX]};
    return string_push(machine, text, sizeof text);
}

/* Rewriting. The result is never longer, so it is made where the argument lay on the stack. */

static char *pop_to_rewrite(Machine *machine, size_t *length)
{
    *length = string_pop(machine).length;
    charge(machine, *length / 2);
    return machine->strings.bytes.items + machine->strings.bytes.count;
}

Step basicplus_translate(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    const Text table = string_pop(machine);
    size_t length;
    char *text = pop_to_rewrite(machine, &length);
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const uint8_t code = (uint8_t)text[i];
        if (code < table.length && table.start[code] != '\0')
            text[kept++] = table.start[code];
    }
    return string_push(machine, text, kept);
}

enum {
    CLEARS_TOP_BITS = 1,
    DROPS_BLANKS = 2,
    DROPS_CONTROLS = 4,
    TRIMS_START = 8,
    SQUEEZES_BLANKS = 16,
    MAKES_CAPITALS = 32,
    ROUNDS_BRACKETS = 64,
    TRIMS_END = 128,
    SPARES_QUOTED = 256
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* `kept` is what the result has so far. */
static bool is_dropped(char next, Text kept, unsigned edits)
{
    static const char controls[] = "\n\f\r\x1B\x7F"; /* and the NUL */
    if (!is_blank(next))
        return (edits & DROPS_CONTROLS) != 0 && memchr(controls, next, sizeof controls) != NULL;
    if (kept.length == 0)
        return (edits & (DROPS_BLANKS | TRIMS_START)) != 0;
    return (edits & DROPS_BLANKS) != 0 ||
           ((edits & SQUEEZES_BLANKS) != 0 && kept.start[kept.length - 1] == ' ');
}

static char edited(char next, unsigned edits)
{
    if ((edits & SQUEEZES_BLANKS) != 0 && is_blank(next))
        return ' ';
    if ((edits & ROUNDS_BRACKETS) != 0 && (next == '[' || next == ']'))
        return next == '[' ? '(' : ')';
    return (char)((edits & MAKES_CAPITALS) != 0 ? upper_case(next) : next);
}

Step basicplus_edit(Machine *machine, const Instruction *instruction)
{
    const unsigned edits = (uint16_t)INTEGER(b);
    size_t length;
    char *text = pop_to_rewrite(machine, &length);
    size_t kept = 0;
    char quote = '\0';
    for (size_t i = 0; i < length; i++) {
        const char next = (char)((edits & CLEARS_TOP_BITS) != 0 ? text[i] & INT8_MAX : text[i]);
        if (quote != '\0')
            text[kept++] = next;
        else if (!is_dropped(next, (Text){text, kept}, edits))
            text[kept++] = edited(next, edits);
        if (next == quote)
            quote = '\0';
        else if (quote == '\0' && (edits & SPARES_QUOTED) != 0 && (next == '"' || next == '\''))
            quote = next;
    }
    while ((edits & TRIMS_END) != 0 && quote == '\0' && kept > 0 && is_blank(text[kept - 1]))
        kept--;
    return string_push(machine, text, kept);
}
