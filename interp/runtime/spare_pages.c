#include "interp/runtime/spare_pages.h"

#include "interp/base/file_request.h"

static bool give_way(Heap *heap)
{
    const bool has_any = heap->used > 0;
    spare_pages_free((SparePages *)heap);
    return has_any;
}

static void *allocate(SparePages *spare, Heap *work_area, size_t size)
{
    if (!heap_can_spare(work_area, size))
        return NULL;
    if (spare->slots == NULL)
        heap_add_cache(work_area, CACHE_PAGES, &spare->heap, give_way);
    return heap_allocate(&spare->heap, size);
}

/* A file's pages have slots in a row, and files that were made together start far apart. */
static SparePage *slot_for(const SparePages *spare, PageName name)
{
    enum {
        FILE_STRIDE = 197
    };
    return &spare->slots[((uint64_t)name.file * FILE_STRIDE + name.number) % SPARE_PAGES_MAX];
}

static void exchange(SparePage *slot, uint8_t **bytes)
{
    uint8_t *kept = slot->bytes;
    slot->bytes = *bytes;
    *bytes = kept;
}

void spare_pages_keep(SparePages *spare, Heap *work_area, PageName name, uint8_t **bytes)
{
    if (spare->slots == NULL)
        spare->slots = allocate(spare, work_area, SPARE_PAGES_MAX * sizeof(SparePage));
    if (spare->slots == NULL)
        return;
    SparePage *slot = slot_for(spare, name);
    if (slot->bytes == NULL)
        slot->bytes = allocate(spare, work_area, FILE_PAGE_SIZE);
    if (slot->bytes == NULL)
        return;
    exchange(slot, bytes);
    slot->name = name;
    slot->is_filled = true;
}

bool spare_pages_take(SparePages *spare, PageName name, uint8_t **bytes)
{
    if (spare->slots == NULL)
        return false;
    SparePage *slot = slot_for(spare, name);
    if (!slot->is_filled || slot->name.file != name.file || slot->name.number != name.number)
        return false;
    exchange(slot, bytes);
    slot->is_filled = false;
    return true;
}

void spare_pages_forget(SparePages *spare, int64_t file)
{
    for (size_t i = 0; spare->slots != NULL && i < SPARE_PAGES_MAX; i++) {
        if (spare->slots[i].name.file == file)
            spare->slots[i].is_filled = false;
    }
}

void spare_pages_free(SparePages *spare)
{
    for (size_t i = 0; spare->slots != NULL && i < SPARE_PAGES_MAX; i++)
        heap_free(&spare->heap, spare->slots[i].bytes);
    heap_free(&spare->heap, spare->slots);
    spare->slots = NULL;
}
