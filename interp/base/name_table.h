/* Gives names the numbers 1, 2, 3 and so on, and finds them again. Use it for any table whose keys
 * a user chooses.
 *
 * The table is a crit-bit tree. A search looks at each bit of one name at most once, so no choice
 * or order of names makes it slow. There is no hash to keep secret, and no pause to rehash. */
#ifndef INTERP_BASE_NAME_TABLE_H
#define INTERP_BASE_NAME_TABLE_H

#include "interp/base/heap.h"

enum {
    TABLED_NAME_MAX = 255
};

/* A way down the tree: to the fork of the entry with that number, or to its name. */
typedef struct {
    uint32_t number : 31;
    bool is_fork : 1;
} NameBranch;

/* A name, and the fork that parted it from those before it. */
typedef struct {
    uint32_t start; /* in the table's text */
    uint16_t length;
    uint16_t bit; /* the first in which the names under the fork differ */
    NameBranch sides[2];
} TabledName;

/* Zeroed, it is empty. */
typedef struct {
    VECTOR(TabledName) entries;
    VECTOR(char) text;
    NameBranch root;
} NameTable;

/* The number of a name, which is any bytes; or 0 if it is not there. */
uint32_t name_table_find(const NameTable *table, const char *name, size_t length);

/* Makes room to add one name of that length. False if there is no memory. */
bool name_table_reserve(Heap *heap, NameTable *table, size_t length);

/* Copies in a name that is not there and for which there is room, and gives its number. */
uint32_t name_table_add(NameTable *table, const char *name, size_t length);

/* The name with that number, and a NUL. It lasts until room is made for another. */
const char *name_table_name(const NameTable *table, uint32_t number);

void name_table_free(Heap *heap, NameTable *table);

#endif
