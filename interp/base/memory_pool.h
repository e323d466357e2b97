/* Memory that several interpreters draw on together, so that the host can limit the sum. */
#ifndef INTERP_BASE_MEMORY_POOL_H
#define INTERP_BASE_MEMORY_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    MEMORY_FOR_CACHE, /* which is better lost than paid for with anyone's work */
    MEMORY_FOR_WORK,
    MEMORY_FOR_SAVING, /* lets a full work area still take a command, such as SAVE */
} MemoryPurpose;

typedef struct {
    /* Counts `bytes` as taken, or returns false. It may evict any interpreter's caches, including
     * the caller's. */
    bool (*take)(void *context, size_t bytes, MemoryPurpose purpose);
    void (*give_back)(void *context, size_t bytes);
    void *context;

    /* Whether `bytes` could go to a cache at no cost to anyone. NULL if they always can. */
    bool (*can_spare)(void *context, size_t bytes);

    /* Is told where each block lies, as it comes into use and as it goes. It may be NULL. */
    void (*note_block)(void *context, const void *block, size_t size, bool is_in_use);
} MemoryPool;

#endif
