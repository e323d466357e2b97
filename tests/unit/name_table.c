/* The table of names that labels and variables share. */
#include <stdio.h>
#include <string.h>

#include "interp/base/name_table.h"
#include "tests/support/check.h"

enum {
    LONGEST = 31
};

typedef struct {
    char bytes[LONGEST + 1];
    size_t length;
} Key;

/* The most forks that any search passes. A fork may be beneath one that was made later, so this
 * goes down a level at a time. */
static size_t depth_of(const NameTable *table)
{
    NameBranch *links = test_memory(2 * (size_t)table->entries.count * sizeof *links);
    size_t count = 0;
    size_t depth = 0;
    links[count++] = table->root;
    for (size_t at = 0; at < count; depth++) {
        for (const size_t end = count; at < end; at++) {
            for (size_t side = 0; links[at].is_fork && side < 2; side++)
                links[count++] = table->entries.items[links[at].number - 1].sides[side];
        }
    }
    return depth - 1;
}

/* Adds `count` different keys, finds them all again, and gives the table's depth. */
static size_t fill(Key (*key_at)(uint32_t index), uint32_t count)
{
    Heap heap = {.limit = 8 << 20, .countdown = -1};
    NameTable table = {0};
    for (uint32_t i = 0; i < count; i++) {
        const Key key = key_at(i);
        assert_int_equal(name_table_find(&table, key.bytes, key.length), 0);
        assert_true(name_table_reserve(&heap, &table, key.length));
        assert_int_equal(name_table_add(&table, key.bytes, key.length), i + 1);
    }
    for (uint32_t i = 0; i < count; i++) {
        const Key key = key_at(i);
        assert_int_equal(name_table_find(&table, key.bytes, key.length), i + 1);
        assert_memory_equal(name_table_name(&table, i + 1), key.bytes, key.length + 1);
    }
    const size_t depth = depth_of(&table);
    name_table_free(&heap, &table);
    assert_int_equal(heap.used, 0);
    return depth;
}

/* AP and B1 add the same to a hash that multiplies by 31. */
static Key colliding(uint32_t index)
{
    Key key = {"X", 1};
    for (int bit = 0; bit < 14; bit++, key.length += 2)
        memcpy(key.bytes + key.length, (index >> bit & 1) != 0 ? "AP" : "B1", 2);
    return key;
}

static Key ascending(uint32_t index)
{
    Key key = {0};
    key.length = (size_t)snprintf(key.bytes, sizeof key.bytes, "L%05u", index);
    return key;
}

static Key descending(uint32_t index)
{
    return ascending(99999 - index);
}

static void neither_hash_nor_order_makes_a_search_long(void **state)
{
    (void)state;
    assert_int_equal(fill(colliding, 16000), 14);
    assert_in_range(fill(ascending, 16000), 14, 20);
    assert_in_range(fill(descending, 16000), 14, 20);
}

/* Every run of NULs, the empty one too, and every such run with one more byte of one bit. */
static Key lopsided(uint32_t index)
{
    Key key = {.length = index / 9};
    if (index % 9 != 0)
        key.bytes[key.length++] = (char)(1 << (index % 9 - 1));
    return key;
}

static void the_worst_names_cost_no_more_than_their_bits(void **state)
{
    (void)state;
    assert_in_range(fill(lopsided, LONGEST * 9), 1, LONGEST * 9);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(neither_hash_nor_order_makes_a_search_long),
        TEST(the_worst_names_cost_no_more_than_their_bits),
    };
    return RUN_TESTS(tests, argc, argv);
}
