#include "server/core/gaps.h"

#include <stdint.h>
#include <unistd.h>

/* How many blocks begin or end on each page. Small blocks lie in one stretch of addresses, so few
 * of these are ever touched. Pages that are 16 GB apart share one, and count as one page. */
static uint16_t blocks_on_page[1 << 22];

/* Returns whether the page has gained its first block, or lost its last. */
static bool count_on_page(uintptr_t page, bool is_in_use)
{
    uint16_t *count = &blocks_on_page[page % (sizeof blocks_on_page / sizeof *blocks_on_page)];
    return is_in_use ? (*count)++ == 0 : --*count == 0;
}

void gaps_note_block(Gaps *gaps, const void *block, size_t size, bool is_in_use)
{
    const int page_bits = __builtin_ctz((unsigned)getpagesize());
    const uintptr_t first = (uintptr_t)block >> page_bits;
    const uintptr_t last = ((uintptr_t)block + size - 1) >> page_bits;
    size_t pages = count_on_page(first, is_in_use);
    if (last != first)
        pages += count_on_page(last, is_in_use) + (last - first - 1);
    if (is_in_use) {
        gaps->page_bytes += pages << page_bits;
        gaps->block_bytes += size;
    } else {
        gaps->page_bytes -= pages << page_bits;
        gaps->block_bytes -= size;
    }
}

size_t gaps_size(const Gaps *gaps)
{
    return gaps->page_bytes > gaps->block_bytes ? gaps->page_bytes - gaps->block_bytes : 0;
}
