#include "interp/text/program.h"

#include <string.h>

uint32_t program_seek(const Program *program, int64_t number)
{
    /* Lines mostly come in order. */
    const uint32_t count = program->lines.count;
    if (count == 0 || program->lines.items[count - 1]->number < number)
        return count;
    uint32_t low = 0;
    for (uint32_t high = count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (program->lines.items[middle]->number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int64_t program_number_from(const Program *program, int64_t number)
{
    const uint32_t index = program_seek(program, number);
    return index < program->lines.count ? program->lines.items[index]->number : UINT16_MAX;
}

Line *program_find(const Program *program, int64_t number)
{
    const uint32_t index = program_seek(program, number);
    if (index == program->lines.count || program->lines.items[index]->number != number)
        return NULL;
    return program->lines.items[index];
}

static void free_line(Heap *heap, Program *program, Line *line)
{
    Program *bin = program->bin;
    program->length -= line->length + 1U;
    if (bin == NULL) {
        heap_free(heap, line);
        return;
    }
    const uint32_t index = program_seek(bin, line->number);
    Line **slot = &bin->lines.items[index];
    memmove(slot + 1, slot, (bin->lines.count++ - index) * sizeof(Line *));
    *slot = line;
    bin->length += line->length + 1U;
}

bool program_put(Heap *heap, Program *program, uint16_t number, const char *text, size_t body)
{
    const size_t length = strlen(text);
    if (!VECTOR_RESERVE(heap, program->lines, 1))
        return false;
    Line *line = heap_allocate(heap, sizeof *line + length + 1);
    if (line == NULL)
        return false;
    line->number = number;
    line->length = (uint16_t)length;
    line->body = (uint16_t)body;
    memcpy(line->text, text, length + 1);

    const uint32_t index = program_seek(program, number);
    Line **slot = &program->lines.items[index];
    if (index < program->lines.count && (*slot)->number == number)
        free_line(heap, program, *slot);
    else
        memmove(slot + 1, slot, (program->lines.count++ - index) * sizeof(Line *));
    *slot = line;
    program->length += length + 1;
    return true;
}

uint32_t program_delete(Heap *heap, Program *program, int64_t first, int64_t last)
{
    const uint32_t from = program_seek(program, first);
    const uint32_t to = program_seek(program, last + 1);
    if (from >= to)
        return 0;
    Line **lines = program->lines.items;
    for (uint32_t i = from; i < to; i++)
        free_line(heap, program, lines[i]);
    memmove(lines + from, lines + to, (program->lines.count - to) * sizeof(Line *));
    program->lines.count -= to - from;
    return to - from;
}

void program_delete_each(Heap *heap, Program *program, const uint16_t *numbers, uint32_t count)
{
    if (count == 0)
        return;
    Line **lines = program->lines.items;
    uint32_t kept = program_seek(program, numbers[0]);
    for (uint32_t i = kept, next = 0; i < program->lines.count; i++) {
        while (next < count && numbers[next] < lines[i]->number)
            next++;
        if (next < count && numbers[next] == lines[i]->number)
            free_line(heap, program, lines[i]);
        else
            lines[kept++] = lines[i];
    }
    program->lines.count = kept;
}

void program_put_back(Program *program, Program *other)
{
    Line **lines = program->lines.items;
    uint32_t old = program->lines.count;
    program->lines.count += other->lines.count;
    while (other->lines.count > 0) {
        Line **slot = &lines[old + other->lines.count - 1];
        const Line *last = other->lines.items[other->lines.count - 1];
        const bool old_is_later = old > 0 && lines[old - 1]->number > last->number;
        *slot = old_is_later ? lines[--old] : other->lines.items[--other->lines.count];
    }
    program->length += other->length;
    other->length = 0;
}

bool program_merge(Heap *heap, Program *program, Program *other, int64_t cut)
{
    Program merged = {0};
    if (!heap_grow(heap, &merged.lines.items, &merged.lines.capacity,
                   (size_t)program->lines.count + other->lines.count + 1, sizeof(Line *)))
        return false;
    program_delete(heap, program, cut, UINT16_MAX);
    uint32_t old = 0;
    for (uint32_t new = 0; old < program->lines.count || new < other->lines.count;) {
        Line *kept = old < program->lines.count ? program->lines.items[old] : NULL;
        Line *added = new < other->lines.count ? other->lines.items[new] : NULL;
        const bool takes_new = kept == NULL || (added != NULL && added->number <= kept->number);
        merged.lines.items[merged.lines.count++] = takes_new ? added : kept;
        new += takes_new;
        if (!takes_new) {
            old++;
        } else if (kept != NULL && kept->number == added->number) {
            free_line(heap, program, kept);
            old++;
        }
    }
    merged.length = program->length + other->length;
    VECTOR_FREE(heap, program->lines);
    VECTOR_FREE(heap, other->lines);
    other->length = 0;
    *program = merged;
    return true;
}

size_t program_write(const Program *program, uint32_t from, uint32_t to, char *out)
{
    size_t length = 0;
    for (uint32_t i = from; i < to; i++) {
        const Line *line = program->lines.items[i];
        if (out != NULL) {
            memcpy(out + length, line->text, line->length);
            out[length + line->length] = '\n';
        }
        length += line->length + 1U;
    }
    return length;
}

size_t program_write_piece(const Program *program, uint32_t *from, uint32_t to, char *out)
{
    enum {
        PIECE_SIZE = 8192
    };
    size_t length = 0;
    for (; *from < to && length < PIECE_SIZE; ++*from)
        length += program_write(program, *from, *from + 1, out + length);
    return length;
}

void program_free(Heap *heap, Program *program)
{
    program_delete(heap, program, 0, UINT16_MAX);
    VECTOR_FREE(heap, program->lines);
}
