#include "interp/base/name_table.h"

#include <assert.h>
#include <string.h>

/* Each byte has a ninth bit in front, which is clear past the name's end. So a name differs from
 * every longer one. */
enum {
    PRESENT = 0x100,
    BITS_PER_PLACE = 9
};

static unsigned place_of(const char *name, size_t length, size_t at)
{
    return at < length ? PRESENT | (uint8_t)name[at] : 0;
}

static bool bit_of(const char *name, size_t length, unsigned bit)
{
    return (place_of(name, length, bit / BITS_PER_PLACE) << bit % BITS_PER_PLACE & PRESENT) != 0;
}

/* The number of an entry that starts with as many of the name's bits as any does. */
static uint32_t nearest(const NameTable *table, const char *name, size_t length)
{
    NameBranch branch = table->root;
    while (branch.is_fork) {
        const TabledName *fork = &table->entries.items[branch.number - 1];
        branch = fork->sides[bit_of(name, length, fork->bit)];
    }
    return branch.number;
}

uint32_t name_table_find(const NameTable *table, const char *name, size_t length)
{
    const uint32_t number = nearest(table, name, length);
    if (number == 0 || table->entries.items[number - 1].length != length)
        return 0;
    return memcmp(name_table_name(table, number), name, length) == 0 ? number : 0;
}

bool name_table_reserve(Heap *heap, NameTable *table, size_t length)
{
    assert(length <= TABLED_NAME_MAX);
    return VECTOR_RESERVE(heap, table->entries, 1) && VECTOR_RESERVE(heap, table->text, length + 1);
}

static uint16_t first_new_bit(const NameTable *table, const char *name, size_t length)
{
    const uint32_t number = nearest(table, name, length);
    const char *other = name_table_name(table, number);
    const size_t other_length = table->entries.items[number - 1].length;
    size_t at = 0;
    while (at < length && at < other_length && name[at] == other[at])
        at++;
    assert(at < length || at < other_length);
    uint16_t bit = (uint16_t)(at * BITS_PER_PLACE);
    while (bit_of(name, length, bit) == bit_of(other, other_length, bit))
        bit++;
    return bit;
}

uint32_t name_table_add(NameTable *table, const char *name, size_t length)
{
    TabledName *entry = &table->entries.items[table->entries.count++];
    const NameBranch to_name = {.number = table->entries.count & INT32_MAX};
    *entry = (TabledName){table->text.count, (uint16_t)length};
    memcpy(table->text.items + entry->start, name, length);
    table->text.items[entry->start + length] = '\0';
    table->text.count += (uint32_t)length + 1;
    if (table->root.number == 0) {
        table->root = to_name;
        return to_name.number;
    }

    /* On every way down, the forks are in the order of their bits. */
    entry->bit = first_new_bit(table, name, length);
    NameBranch *branch = &table->root;
    while (branch->is_fork && table->entries.items[branch->number - 1].bit < entry->bit) {
        TabledName *fork = &table->entries.items[branch->number - 1];
        branch = &fork->sides[bit_of(name, length, fork->bit)];
    }
    const bool side = bit_of(name, length, entry->bit);
    entry->sides[side] = to_name;
    entry->sides[!side] = *branch;
    *branch = (NameBranch){to_name.number, .is_fork = true};
    return to_name.number;
}

const char *name_table_name(const NameTable *table, uint32_t number)
{
    return table->text.items + table->entries.items[number - 1].start;
}

void name_table_free(Heap *heap, NameTable *table)
{
    VECTOR_FREE(heap, table->entries);
    VECTOR_FREE(heap, table->text);
    table->root = (NameBranch){0};
}
