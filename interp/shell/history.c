#include "interp/shell/history.h"

#include <string.h>

static bool drop_oldest(Heap *heap)
{
    History *history = (History *)heap;
    if (history->count == 0)
        return false;
    history_discard(history, history->changes[0]);
    memmove(history->changes, history->changes + 1, --history->count * sizeof(Change *));
    return true;
}

void history_start(History *history, Heap *work_area)
{
    heap_add_cache(work_area, CACHE_HISTORY, &history->heap, drop_oldest);
}

void history_clear(History *history)
{
    while (drop_oldest(&history->heap))
        continue;
}

Change *history_latest(const History *history)
{
    return history->count > 0 ? history->changes[history->count - 1] : NULL;
}

Change *history_prepare(History *history, uint32_t removed, uint32_t added)
{
    Change *change = heap_allocate(&history->heap, sizeof *change);
    if (change == NULL || (VECTOR_RESERVE(&history->heap, change->removed.lines, removed) &&
                           VECTOR_RESERVE(&history->heap, change->added, added)))
        return change;
    history_discard(history, change);
    return NULL;
}

void history_discard(History *history, Change *change)
{
    if (change == NULL)
        return;
    program_free(&history->heap, &change->removed);
    VECTOR_FREE(&history->heap, change->added);
    heap_free(&history->heap, change);
}

/* A whole program comes and goes with its own index. That of other lines is the history's. */
static void transfer_removed(Heap *from, Heap *to, const Change *change)
{
    for (uint32_t i = 0; i < change->removed.lines.count; i++)
        heap_transfer(from, to, change->removed.lines.items[i]);
    if (change->kind != CHANGE_LINES)
        heap_transfer(from, to, change->removed.lines.items);
}

void history_add(History *history, Heap *work_area, Change *change)
{
    if (change == NULL) {
        history_clear(history);
        return;
    }
    if (history->count == HISTORY_DEPTH)
        drop_oldest(&history->heap);
    transfer_removed(work_area, &history->heap, change);
    history->changes[history->count++] = change;
    heap_trim_caches(work_area);
}

Change *history_take(History *history, Heap *work_area)
{
    Change *change = history->changes[--history->count];
    transfer_removed(&history->heap, work_area, change);
    return change;
}

void history_note_save(History *history)
{
    for (uint32_t i = 0; i < history->count; i++)
        history->changes[i]->was_saved = false;
}

void history_hand_over(History *from, History *to)
{
    *to = *from;
    from->count = 0;
    from->heap.used = 0;
}
