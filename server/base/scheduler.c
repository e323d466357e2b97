#include "server/base/scheduler.h"

/* In nanoseconds. The shares add up to the longest that the loop goes without polling; none can be
 * taken by another queue, so neither a crowd of typists nor one of computers starves the rest. A
 * typist's slice is short, so that when many type RUN at once the first has little head start. */
static const struct {
    uint64_t share, slice;
} times[PRIORITY_ASLEEP] = {
    [PRIORITY_TYPED] = {400000, 30000},
    [PRIORITY_RETURNED] = {200000, 200000},
    [PRIORITY_COMPUTING] = {400000, 200000},
};

static void give_slices(uv_idle_t *idle)
{
    Scheduler *scheduler = idle->data;
    uint64_t now = uv_hrtime();
    for (Priority priority = 0; priority < PRIORITY_ASLEEP; priority++) {
        const uint64_t end = now + times[priority].share;
        for (Runner *runner;
             now < end && (runner = TAILQ_FIRST(&scheduler->queues[priority])) != NULL;
             now = uv_hrtime()) {
            scheduler_remove(scheduler, runner);
            const Priority next = runner->work(runner, now, now + times[priority].slice);
            if (next != PRIORITY_ASLEEP)
                scheduler_wake(scheduler, runner, next);
        }
    }
    /* An idle handle makes the loop spin, so it is on only while there is work. */
    for (Priority priority = 0; priority < PRIORITY_ASLEEP; priority++) {
        if (!TAILQ_EMPTY(&scheduler->queues[priority]))
            return;
    }
    uv_idle_stop(idle);
}

void scheduler_init(Scheduler *scheduler, uv_loop_t *loop)
{
    uv_idle_init(loop, &scheduler->idle);
    scheduler->idle.data = scheduler;
    for (Priority priority = 0; priority < PRIORITY_ASLEEP; priority++)
        TAILQ_INIT(&scheduler->queues[priority]);
}

void scheduler_close(Scheduler *scheduler)
{
    uv_close((uv_handle_t *)&scheduler->idle, NULL);
}

void runner_init(Runner *runner, Priority (*work)(Runner *runner, uint64_t now, uint64_t deadline))
{
    runner->work = work;
    runner->priority = PRIORITY_ASLEEP;
}

void scheduler_wake(Scheduler *scheduler, Runner *runner, Priority priority)
{
    if (priority >= runner->priority)
        return;
    scheduler_remove(scheduler, runner);
    TAILQ_INSERT_TAIL(&scheduler->queues[priority], runner, in_queue);
    runner->priority = priority;
    uv_idle_start(&scheduler->idle, give_slices);
}

void scheduler_remove(Scheduler *scheduler, Runner *runner)
{
    if (runner->priority != PRIORITY_ASLEEP)
        TAILQ_REMOVE(&scheduler->queues[runner->priority], runner, in_queue);
    runner->priority = PRIORITY_ASLEEP;
}
