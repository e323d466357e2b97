#include "interp/vm/heap.h"

#include <stdlib.h>
#include <string.h>

enum {
    EXACT_ITEMS_MOST = 100
};

/* Each block starts with its size, header included. */
typedef union {
    size_t size;
    long double alignment;
} Header;

static bool may_take(Heap *heap, size_t size, size_t given_back)
{
    if (heap->countdown >= 0 && heap->countdown-- == 0)
        return false;
    const size_t limit = heap->limit + heap->grace;
    return size <= limit && heap->used - given_back + size + sizeof(Header) <= limit;
}

static void *count_block(Heap *heap, Header *header, size_t size, size_t given_back)
{
    if (header == NULL)
        return NULL;
    header->size = sizeof(Header) + size;
    heap->used = heap->used - given_back + header->size;
    return header + 1;
}

void *heap_allocate(Heap *heap, size_t size)
{
    if (!may_take(heap, size, 0))
        return NULL;
    /* A large block comes from the kernel already zeroed, so a huge DIM takes no time. */
    return count_block(heap, calloc(1, sizeof(Header) + size), size, 0);
}

void *heap_resize(Heap *heap, void *block, size_t size)
{
    Header *header = block != NULL ? (Header *)block - 1 : NULL;
    const size_t old_size = header != NULL ? header->size : 0;
    if (!may_take(heap, size, old_size))
        return NULL;
    return count_block(heap, realloc(header, sizeof(Header) + size), size, old_size);
}

void heap_free(Heap *heap, void *block)
{
    if (block == NULL)
        return;
    Header *header = (Header *)block - 1;
    heap->used -= header->size;
    free(header);
}

bool heap_grow(Heap *heap, void *items, uint32_t *capacity, size_t needed, size_t item_size)
{
    if (needed > UINT32_MAX / 2)
        return false;
    /* Spare room is taken only from what is plentiful, so that a vector can fill the work area. */
    const size_t left = heap->used < heap->limit ? heap->limit - heap->used : 0;
    const size_t affordable = left / 4 / item_size;
    /* While a test counts allocations there is none, so that every push may fail or move it. */
    const bool is_exact = heap->countdown >= 0 && needed <= EXACT_ITEMS_MOST;
    const size_t wanted = is_exact ? 0 : needed / 2 + 4;
    const size_t count = needed + (wanted < affordable ? wanted : affordable);

    void *block;
    memcpy(&block, items, sizeof block);
    block = heap_resize(heap, block, count * item_size);
    if (block == NULL)
        return false;
    memcpy(items, &block, sizeof block);
    *capacity = (uint32_t)count;
    return true;
}
