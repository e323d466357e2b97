#include "interp/base/heap.h"

#include <stdlib.h>
#include <string.h>

enum {
    EXACT_ITEMS_MAX = 100
};

/* Each block starts with its size, header included. */
typedef union {
    size_t size;
    long double alignment;
} Header;

static void give_back(Heap *heap, size_t bytes)
{
    heap->used -= bytes;
    if (heap->pool.give_back != NULL)
        heap->pool.give_back(heap->pool.context, bytes);
}

static void note_block(const Heap *heap, const Header *header, bool is_in_use)
{
    if (heap->pool.note_block != NULL && header != NULL)
        heap->pool.note_block(heap->pool.context, header, header->size, is_in_use);
}

void heap_add_cache(Heap *heap, CacheKind kind, Heap *cache, bool (*evict)(Heap *cache))
{
    /* This heap's limit is the one that holds. */
    *cache = (Heap){.limit = PTRDIFF_MAX, .countdown = -1, .pool = heap->pool, .is_cache = true};
    heap->caches[kind] = (Cache){cache, evict};
}

size_t heap_cached(const Heap *heap)
{
    size_t cached = 0;
    for (size_t i = 0; i < CACHE_COUNT; i++)
        cached += heap->caches[i].heap != NULL ? heap->caches[i].heap->used : 0;
    return cached;
}

bool heap_can_spare(const Heap *heap, size_t size)
{
    const size_t bytes = sizeof(Header) + size;
    return heap->used + heap_cached(heap) + bytes <= heap->limit &&
           (heap->pool.can_spare == NULL || heap->pool.can_spare(heap->pool.context, bytes));
}

bool heap_evict(Heap *heap)
{
    for (size_t i = 0; i < CACHE_COUNT; i++) {
        const Cache *cache = &heap->caches[i];
        if (cache->heap != NULL && cache->evict(cache->heap))
            return true;
    }
    return false;
}

void heap_trim_caches(Heap *heap)
{
    while (heap->used + heap_cached(heap) > heap->limit + heap->grace && heap_evict(heap))
        continue;
}

static bool take_from_pool(Heap *heap, size_t bytes)
{
    const MemoryPurpose purpose = heap->is_cache    ? MEMORY_FOR_CACHE
                                  : heap->grace > 0 ? MEMORY_FOR_SAVING
                                                    : MEMORY_FOR_WORK;
    return heap->pool.take == NULL || heap->pool.take(heap->pool.context, bytes, purpose);
}

/* Counts a block of `size` bytes that is to replace one of `old_size` with its header. Until the
 * old one is known to have gone, the larger of the two is counted. */
static bool take(Heap *heap, size_t size, size_t old_size)
{
    const size_t limit = heap->limit + heap->grace;
    heap->pool_refused = false;
    if ((heap->countdown >= 0 && heap->countdown-- == 0) || size > limit || size > PTRDIFF_MAX ||
        heap->used - old_size + size + sizeof(Header) > limit)
        return false;
    const size_t growth = size + sizeof(Header) > old_size ? size + sizeof(Header) - old_size : 0;
    heap->pool_refused = !take_from_pool(heap, growth);
    heap->used += heap->pool_refused ? 0 : growth;
    heap_trim_caches(heap);
    return !heap->pool_refused;
}

/* Follows `take`, with the block that the system gave, or NULL. */
static void *settle(Heap *heap, Header *header, size_t size, size_t old_size)
{
    const size_t new_size = sizeof(Header) + size;
    const size_t counted = new_size > old_size ? new_size : old_size;
    give_back(heap, counted - (header != NULL ? new_size : old_size));
    if (header == NULL)
        return NULL;
    header->size = new_size;
    note_block(heap, header, true);
    return header + 1;
}

void *heap_allocate(Heap *heap, size_t size)
{
    if (!take(heap, size, 0))
        return NULL;
    /* A large block comes from the kernel already zeroed, so a huge DIM takes no time. */
    return settle(heap, calloc(1, sizeof(Header) + size), size, 0);
}

void *heap_resize(Heap *heap, void *block, size_t size)
{
    Header *header = block != NULL ? (Header *)block - 1 : NULL;
    const size_t old_size = header != NULL ? header->size : 0;
    if (!take(heap, size, old_size))
        return NULL;
    note_block(heap, header, false);
    Header *moved = realloc(header, sizeof(Header) + size);
    if (moved == NULL)
        note_block(heap, header, true);
    return settle(heap, moved, size, old_size);
}

void heap_free(Heap *heap, void *block)
{
    if (block == NULL)
        return;
    Header *header = (Header *)block - 1;
    give_back(heap, header->size);
    note_block(heap, header, false);
    free(header);
}

bool heap_count(Heap *heap, size_t size)
{
    return take(heap, size, 0);
}

void heap_uncount(Heap *heap, size_t size)
{
    give_back(heap, sizeof(Header) + size);
}

void heap_transfer(Heap *from, Heap *to, const void *block)
{
    const size_t size = block != NULL ? ((const Header *)block - 1)->size : 0;
    from->used -= size;
    to->used += size;
}

bool heap_grow(Heap *heap, void *items, uint32_t *capacity, size_t needed, size_t item_size)
{
    if (needed > UINT32_MAX / 2)
        return false;
    /* Spare room is taken only from what is plentiful, so that a vector can fill the work area. */
    const size_t left = heap->used < heap->limit ? heap->limit - heap->used : 0;
    const size_t affordable = left / 4 / item_size;
    /* While a test counts allocations there is none, so that every push may fail or move it. */
    const bool is_exact = heap->countdown >= 0 && needed <= EXACT_ITEMS_MAX;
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
