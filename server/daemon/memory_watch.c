#include "server/daemon/memory_watch.h"

#include <malloc.h>

#include "server/base/log.h"

/* What has just been freed is often wanted again at once, and is quicker to reuse than to fetch. */
enum {
    TRIM_DELAY_MS = 1000,
    WORTH_TRIMMING = 1024 * 1024
};

/* By itself, free gives back only what lies above every block that is still in use. */
static void trim(uv_timer_t *trimmer)
{
    const MemoryWatch *watch = trimmer->data;
    uv_timer_stop(trimmer);
    malloc_trim(0);
    watch->memory->freed = 0;
}

/* To refuse the newcomer would let those who never finish a handshake keep everyone else out. */
static void count_calls(Memory *memory, Calls *calls)
{
    while (calls->memory > memory_room_for_calls(memory)) {
        memory->refusals++;
        log_limited(LOG_MEMORY, "hung up on the oldest unfinished call: too many are under way");
        calls_drop_oldest(calls);
    }
    memory->freed += calls->freed;
    memory->held_by_calls = calls->memory;
    calls->freed = 0;
}

static void after_turn(uv_check_t *check)
{
    MemoryWatch *watch = check->data;
    Memory *memory = watch->memory;
    count_calls(memory, watch->calls);
    if (memory->freed < WORTH_TRIMMING)
        return;
    if (memory_used(memory) + memory->freed > memory->limit)
        trim(&watch->trimmer);
    else if (!uv_is_active((uv_handle_t *)&watch->trimmer))
        uv_timer_start(&watch->trimmer, trim, TRIM_DELAY_MS, 0);
}

void memory_watch_start(MemoryWatch *watch, Server *server, Calls *calls)
{
    /* Small blocks are to be joined as each is freed, and not a million at once in a trim. */
    mallopt(M_MXFAST, 0);
    *watch = (MemoryWatch){&server->memory, calls};
    uv_check_init(server->loop, &watch->after_turn);
    uv_timer_init(server->loop, &watch->trimmer);
    watch->after_turn.data = watch->trimmer.data = watch;
    uv_check_start(&watch->after_turn, after_turn);
}

void memory_watch_close(MemoryWatch *watch)
{
    uv_close((uv_handle_t *)&watch->after_turn, NULL);
    uv_close((uv_handle_t *)&watch->trimmer, NULL);
}
