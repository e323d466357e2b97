/* The counted allocator that all of one user's memory comes from. */
#ifndef INTERP_BASE_HEAP_H
#define INTERP_BASE_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "interp/base/memory_pool.h"

typedef struct Heap Heap;

/* An evictable cache: another heap, in the room that this one is not using. A cache never makes an
 * allocation fail: `evict` is called to free a part of it, and is false if none is left. */
typedef struct {
    Heap *heap; /* NULL if there is none */
    bool (*evict)(Heap *heap);
} Cache;

/* In the order in which they give way. */
typedef enum {
    CACHE_PAGES,
    CACHE_HISTORY,
    CACHE_COUNT
} CacheKind;

struct Heap {
    size_t used;
    size_t limit;
    size_t grace;   /* allowed beyond the limit, while a full work area must still take commands */
    long countdown; /* allocations until the one that a test makes fail; negative for none */
    MemoryPool pool;
    bool pool_refused; /* that, and not the limit, is why an allocation last failed */
    bool is_cache;
    Cache caches[CACHE_COUNT];
};

/* Zeroed memory, or NULL if it would pass the limit. */
void *heap_allocate(Heap *heap, size_t size);

/* Like realloc: what is added is not zeroed, and on failure the block stays. */
void *heap_resize(Heap *heap, void *block, size_t size);

void heap_free(Heap *heap, void *block);

/* Counts a block that came from malloc, or returns false; and stops counting it. */
bool heap_count(Heap *heap, size_t size);
void heap_uncount(Heap *heap, size_t size);

/* Counts a block, which may be NULL, as belonging to another heap that draws on the same pool. */
void heap_transfer(Heap *from, Heap *to, const void *block);

/* Sets up `cache`, empty, in this heap. Both must stay where they are. */
void heap_add_cache(Heap *heap, CacheKind kind, Heap *cache, bool (*evict)(Heap *cache));

/* What the caches hold, which is no part of `used`. */
size_t heap_cached(const Heap *heap);

/* Whether a cache could have a block of that size with nothing evicted, here or in the pool. */
bool heap_can_spare(const Heap *heap, size_t size);

/* Frees a part of the caches. False if they are empty. */
bool heap_evict(Heap *heap);

/* Evicts as much of the caches as does not fit in the limit. */
void heap_trim_caches(Heap *heap);

/* A growing array. Zeroed, it is empty. */
#define VECTOR(Type)       \
    struct {               \
        Type *items;       \
        uint32_t count;    \
        uint32_t capacity; \
    }

/* Makes room for `extra` more items, or is false. */
#define VECTOR_RESERVE(heap, vector, extra)                                                 \
    ((size_t)(vector).count + (extra) <= (vector).capacity ||                               \
     heap_grow(heap, &(vector).items, &(vector).capacity, (size_t)(vector).count + (extra), \
               sizeof(__typeof__(*(vector).items))))

/* Appends an item, or is false. */
#define VECTOR_PUSH(heap, vector, item) \
    (VECTOR_RESERVE(heap, vector, 1) && ((vector).items[(vector).count++] = (item), true))

#define VECTOR_FREE(heap, vector) \
    (heap_free(heap, (vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)

/* VECTOR_RESERVE's slow path. `items` is the address of the vector's pointer. */
bool heap_grow(Heap *heap, void *items, uint32_t *capacity, size_t needed, size_t item_size);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
