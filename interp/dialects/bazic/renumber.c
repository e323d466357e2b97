/* REN builds the new program beside the old, so that if anything goes wrong, nothing has changed.
 */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

/* Every other character could be a line number that grows to five digits. */
enum {
    RENUMBERED_SIZE = BASIC_LINE_MAX * 3 + 16
};

static Step renumber_line(Basic *basic, uint32_t index, int32_t first, int32_t step)
{
    const Program *program = &basic->program;
    const Line *line = program->lines.items[index];
    const int32_t number = first + (int32_t)index * step;
    char text[RENUMBERED_SIZE];
    const size_t body = (size_t)snprintf(text, sizeof text, "%d", number);
    size_t length = body;
    size_t copied = line->body;
    Pieces pieces = bazic_pieces(basic, line);
    for (PieceKind kind; (kind = bazic_next_piece(basic, &pieces)) != PIECE_END;) {
        if (kind != PIECE_LINE_NUMBER || program_find(program, pieces.number) == NULL)
            continue;
        length += (size_t)snprintf(text + length, sizeof text - length, "%.*s%d",
                                   (int)(pieces.start - copied), line->text + copied,
                                   first + (int32_t)program_seek(program, pieces.number) * step);
        copied = pieces.scan.at;
    }
    snprintf(text + length, sizeof text - length, "%s", line->text + copied);
    charge(basic, (size_t)line->length * 20);
    if (character_count(text) > BAZIC_LINE_MAX || strlen(text) > BASIC_LINE_MAX)
        return fail_because(basic, FAULT_LINE_TOO_LONG,
                            "Line %u would become too long, so nothing was renumbered.",
                            line->number);
    if (!program_put(&basic->heap, &basic->shell.staged, (uint16_t)number, text, body))
        return fail_because(
            basic, FAULT_MEMORY,
            "There is no room for a second copy of the program, so nothing was renumbered.");
    return STEP_NEXT;
}

Step bazic_renumber(Basic *basic, const Instruction *instruction)
{
    const uint32_t count = basic->program.lines.count;
    if (count > 0 && instruction->b + (int64_t)(count - 1) * instruction->c >= UINT16_MAX)
        return fail_because(
            basic, FAULT_RANGE,
            "The last line's number would be too large, so nothing was renumbered.");
    for (uint32_t *index = &basic->progress.index; *index < count; ++*index) {
        TRY(check_budget(basic));
        TRY(renumber_line(basic, *index, instruction->b, instruction->c));
    }
    program_free(&basic->heap, &basic->program);
    basic->program = basic->shell.staged;
    basic->shell.staged = (Program){0};
    shell_program_changed(basic);
    return shell_end(basic, ENDING_COMMAND);
}
