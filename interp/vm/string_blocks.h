/* The bytes of strings that grow. Several may lie in one block, as the FIELDs of a record do. Such
 * a string is a window: writing in its text changes them all, and assigning to it moves it out. */
#ifndef INTERP_VM_STRING_BLOCKS_H
#define INTERP_VM_STRING_BLOCKS_H

#include "interp/vm/strings.h"

struct StringBlock {
    uint32_t users;
    uint32_t size;
    char bytes[];
};

/* A block of zeros, of which the caller is the one user; or NULL, having failed. */
StringBlock *string_block_new(Machine *machine, size_t size);

/* Ends one use. The block may be NULL. */
void string_block_release(Machine *machine, StringBlock *block);

/* Makes the variable a window on `length` bytes from `text`, which lie in the block if there is
 * one. */
void string_set_window(Machine *machine, StringVariable *variable, StringBlock *block, char *text,
                       uint32_t length);

/* Moves every window on `from` to the same place in `to`, or if that is NULL, empties it. The
 * caller must be a user of `from`. */
void string_move_windows(Machine *machine, StringBlock *from, StringBlock *to);

#endif
