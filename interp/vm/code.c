#include "interp/vm/code.h"

const LineStart *code_find_line(const Code *code, int64_t number)
{
    if (code->lines.count == 0)
        return NULL;
    /* The halving has no branch, as a computed GOTO's could not be predicted. */
    const LineStart *line = code->lines.items;
    for (uint32_t count = code->lines.count; count > 1; count -= count / 2)
        line += line[count / 2].number <= number ? count / 2 : 0;
    return line->number == number ? line : NULL;
}

const StatementStart *code_statement_at(const Code *code, Address address)
{
    uint32_t low = 0;
    for (uint32_t high = code->statements.count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (code->statements.items[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 ? &code->statements.items[low - 1] : NULL;
}

const StatementStart *code_find_statement(const Code *code, Bookmark bookmark)
{
    uint32_t low = 0;
    for (uint32_t high = code->statements.count; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (code->statements.items[middle].bookmark < bookmark)
            low = middle + 1;
        else
            high = middle;
    }
    return low < code->statements.count ? &code->statements.items[low] : NULL;
}

void code_free(Heap *heap, Code *code)
{
    VECTOR_FREE(heap, code->instructions);
    VECTOR_FREE(heap, code->origins);
    VECTOR_FREE(heap, code->natives);
    VECTOR_FREE(heap, code->text);
    VECTOR_FREE(heap, code->data);
    VECTOR_FREE(heap, code->statements);
    VECTOR_FREE(heap, code->lines);
}
