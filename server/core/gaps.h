/* The gaps between the blocks of users' memory. The kernel takes back only whole pages, so a page
 * with one short line left on it costs as much as a full one. */
#ifndef SERVER_CORE_GAPS_H
#define SERVER_CORE_GAPS_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, it has no blocks. A process has only one. */
typedef struct {
    size_t page_bytes; /* of all the pages that have a part of a block on them */
    size_t block_bytes;
} Gaps;

/* Call it as a block comes into use, and as it goes. */
void gaps_note_block(Gaps *gaps, const void *block, size_t size, bool is_in_use);

/* How much of those pages is in no block, which includes malloc's own headers and padding. */
size_t gaps_size(const Gaps *gaps);

#endif
