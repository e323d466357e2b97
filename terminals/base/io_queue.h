/* Shares out the work that terminals need outside their owners' slices: reading, decoding, looking
 * ahead, writing, and telling the owner.
 *
 * The loop's callbacks do none of that work, and only queue a task. There are two lanes, each with
 * a fixed share of a turn of the loop, so that no number of callers can make a turn long. Tasks are
 * timed, so whatever a transport does in one is counted, be it a cipher or a handshake. */
#ifndef TERMINALS_BASE_IO_QUEUE_H
#define TERMINALS_BASE_IO_QUEUE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include <uv.h>

typedef enum {
    LANE_QUICK, /* for a few keys, from a terminal that has cost little lately */
    LANE_BULK,
    LANE_NONE
} Lane;

typedef struct IoQueue IoQueue;
typedef struct IoTask IoTask;

struct IoTask {
    /* Does a bounded piece of work, and a very small one in the quick lane. It may queue itself, or
     * close, but the task's memory must last until the loop's close callbacks. */
    void (*run)(IoTask *task, Lane lane);

    IoQueue *queue; /* NULL once it is closed */
    TAILQ_ENTRY(IoTask) in_lane;
    Lane lane;           /* that it waits in */
    uint64_t paid_until; /* by uv_hrtime: when its allowance will have covered its work so far */
};

/* The tasks on one loop share its lanes, which are kept in the loop's `data`. False if there is no
 * memory. */
bool io_task_open(IoTask *task, uv_loop_t *loop, void (*run)(IoTask *task, Lane lane));
void io_task_close(IoTask *task);

/* Queues the task unless it is waiting already. One that has overspent goes to the bulk lane. */
void io_task_queue(IoTask *task, Lane lane);

static inline bool io_task_is_waiting(const IoTask *task)
{
    return task->lane != LANE_NONE;
}

#endif
