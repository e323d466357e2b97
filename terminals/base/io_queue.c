#include "terminals/base/io_queue.h"

#include <stdlib.h>

/* In nanoseconds. */
static const uint64_t shares[LANE_NONE] = {[LANE_QUICK] = 300000, [LANE_BULK] = 150000};

/* A task keeps the quick lane while it uses under a hundredth of the time, with a burst to spare.
 * Its debt is capped, as the clock also runs while the kernel has put the whole server aside. */
enum {
    ALLOWANCE_ONE_IN = 100,
    BURST_NS = 300000 * ALLOWANCE_ONE_IN,
    DEBT_MAX_NS = 2 * BURST_NS
};

struct IoQueue {
    TAILQ_HEAD(, IoTask) lanes[LANE_NONE];
    uv_check_t after_poll;
    uv_idle_t spinner; /* keeps the poll from sleeping while any task waits */
    size_t tasks;
    int open_handles;
};

static void step_out(IoTask *task)
{
    if (io_task_is_waiting(task))
        TAILQ_REMOVE(&task->queue->lanes[task->lane], task, in_lane);
    task->lane = LANE_NONE;
}

static void charge(IoTask *task, uint64_t start, uint64_t end)
{
    const uint64_t from = task->paid_until > start ? task->paid_until : start;
    const uint64_t until = from + (end - start) * ALLOWANCE_ONE_IN;
    task->paid_until = until < end + DEBT_MAX_NS ? until : end + DEBT_MAX_NS;
}

static void run_tasks(uv_check_t *after_poll)
{
    IoQueue *queue = after_poll->data;
    uint64_t now = uv_hrtime();
    for (Lane lane = 0; lane < LANE_NONE; lane++) {
        const uint64_t end = now + shares[lane];
        for (IoTask *task; now < end && (task = TAILQ_FIRST(&queue->lanes[lane])) != NULL;) {
            const uint64_t start = now;
            step_out(task);
            task->run(task, lane);
            now = uv_hrtime();
            charge(task, start, now);
        }
    }
    if (TAILQ_EMPTY(&queue->lanes[LANE_QUICK]) && TAILQ_EMPTY(&queue->lanes[LANE_BULK])) {
        uv_check_stop(&queue->after_poll);
        uv_idle_stop(&queue->spinner);
    }
}

static void spin(uv_idle_t *spinner)
{
    (void)spinner;
}

void io_task_queue(IoTask *task, Lane lane)
{
    IoQueue *queue = task->queue;
    if (queue == NULL || io_task_is_waiting(task))
        return;
    task->lane = task->paid_until > uv_hrtime() + BURST_NS ? LANE_BULK : lane;
    TAILQ_INSERT_TAIL(&queue->lanes[task->lane], task, in_lane);
    uv_check_start(&queue->after_poll, run_tasks);
    uv_idle_start(&queue->spinner, spin);
}

static IoQueue *queue_new(uv_loop_t *loop)
{
    IoQueue *queue = calloc(1, sizeof *queue);
    if (queue == NULL)
        return NULL;
    for (Lane lane = 0; lane < LANE_NONE; lane++)
        TAILQ_INIT(&queue->lanes[lane]);
    uv_check_init(loop, &queue->after_poll);
    uv_idle_init(loop, &queue->spinner);
    queue->after_poll.data = queue->spinner.data = queue;
    queue->open_handles = 2;
    return queue;
}

bool io_task_open(IoTask *task, uv_loop_t *loop, void (*run)(IoTask *task, Lane lane))
{
    if (loop->data == NULL)
        loop->data = queue_new(loop);
    *task = (IoTask){.run = run, .queue = loop->data, .lane = LANE_NONE};
    if (task->queue == NULL)
        return false;
    task->queue->tasks++;
    return true;
}

static void on_handle_closed(uv_handle_t *handle)
{
    IoQueue *queue = handle->data;
    if (--queue->open_handles == 0)
        free(queue);
}

void io_task_close(IoTask *task)
{
    IoQueue *queue = task->queue;
    step_out(task);
    task->queue = NULL;
    if (--queue->tasks > 0)
        return;
    queue->spinner.loop->data = NULL;
    uv_close((uv_handle_t *)&queue->after_poll, on_handle_closed);
    uv_close((uv_handle_t *)&queue->spinner, on_handle_closed);
}
