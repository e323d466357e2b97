/* Shares the loop's thread among those who have work to do. */
#ifndef SERVER_BASE_SCHEDULER_H
#define SERVER_BASE_SCHEDULER_H

#include <stdint.h>
#include <sys/queue.h>

#include <uv.h>

#include "server/base/macros.h"

/* Each has its own queue, and its own share of every turn of the loop. */
typedef enum {
    PRIORITY_TYPED,     /* has just been typed to */
    PRIORITY_RETURNED,  /* is back from waiting, or is still at work on commands */
    PRIORITY_COMPUTING, /* used all of its last slice */
    PRIORITY_ASLEEP,
} Priority;

typedef struct Runner Runner;

struct Runner {
    /* Works until uv_hrtime passes `deadline`, and says where to queue it next. If that is
     * PRIORITY_ASLEEP, it may have been freed. */
    Priority (*work)(Runner *runner, uint64_t now, uint64_t deadline);
    TAILQ_ENTRY(Runner) in_queue; /* unless it is asleep */
    Priority priority;
};

typedef struct {
    uv_idle_t idle;
    TAILQ_HEAD(, Runner) queues[PRIORITY_ASLEEP];
} Scheduler;

void scheduler_init(Scheduler *scheduler, uv_loop_t *loop);
void scheduler_close(Scheduler *scheduler);

void runner_init(Runner *runner, Priority (*work)(Runner *runner, uint64_t now, uint64_t deadline));

/* Queues a runner, unless it is queued already as high or higher. */
void scheduler_wake(Scheduler *scheduler, Runner *runner, Priority priority);

void scheduler_remove(Scheduler *scheduler, Runner *runner);

#endif
