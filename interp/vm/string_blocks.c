#include "interp/vm/string_blocks.h"

#include "interp/vm/machine.h"

StringBlock *string_block_new(Machine *machine, size_t size)
{
    enum {
        ALLOCATION_COST = 10
    };
    StringBlock *block = heap_allocate(&machine->heap, sizeof *block + size);
    if (block == NULL) {
        fail(machine, FAULT_MEMORY);
        return NULL;
    }
    block->users = 1;
    block->size = (uint32_t)size;
    charge(machine, ALLOCATION_COST);
    return block;
}

void string_block_release(Machine *machine, StringBlock *block)
{
    if (block != NULL && --block->users == 0)
        heap_free(&machine->heap, block);
}

void string_set_window(Machine *machine, StringVariable *variable, StringBlock *block, char *text,
                       uint32_t length)
{
    if (block != NULL)
        block->users++;
    string_block_release(machine, variable->block);
    variable->block = block;
    variable->text = text;
    variable->length = length;
}

static void move_among(Machine *machine, StringVariable *strings, size_t count, StringBlock *from,
                       StringBlock *to)
{
    size_t i = 0;
    for (; i < count && from->users > 1; i++) {
        StringVariable *string = &strings[i];
        if (string->block == from && to == NULL)
            string_discard(machine, string);
        else if (string->block == from)
            string_set_window(machine, string, to, to->bytes + (string->text - from->bytes),
                              string->length);
    }
    charge(machine, i);
}

void string_move_windows(Machine *machine, StringBlock *from, StringBlock *to)
{
    const Variables *variables = &machine->variables;
    move_among(machine, variables->strings.items, variables->strings.count, from, to);
    for (uint32_t i = 0; i < variables->arrays.count && from->users > 1; i++) {
        const Array *array = &variables->arrays.items[i];
        if (array->holds_strings && array->cells != NULL)
            move_among(machine, (StringVariable *)array->cells, array_cell_count(array), from, to);
    }
}
