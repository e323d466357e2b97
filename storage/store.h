/* The inside of a Store. store.c is the loop's side of it, and thread.c is the thread's. */
#ifndef STORAGE_STORE_H
#define STORAGE_STORE_H

#include "storage/database.h"

/* A queue for each lane. Jobs are taken from them in rotation. */
typedef struct {
    Queue lanes[JOB_LANE_COUNT];
    unsigned next_lane; /* to look at first */
} FairQueue;

static inline void fair_queue_append(FairQueue *queue, Job *job)
{
    queue_append(&queue->lanes[job->lane], job);
}

/* The job that would be taken next, or NULL. */
static inline Job *fair_queue_first(const FairQueue *queue)
{
    Job *job = NULL;
    for (unsigned i = 0; job == NULL && i < JOB_LANE_COUNT; i++)
        job = STAILQ_FIRST(&queue->lanes[(queue->next_lane + i) % JOB_LANE_COUNT]);
    return job;
}

/* NULL if it is empty. */
static inline Job *fair_queue_take(FairQueue *queue)
{
    const Job *job = fair_queue_first(queue);
    if (job == NULL)
        return NULL;
    queue->next_lane = job->lane + 1;
    return queue_take(&queue->lanes[job->lane]);
}

static inline void fair_queue_move(FairQueue *to, Queue *from)
{
    for (Job *job; (job = queue_take(from)) != NULL;)
        fair_queue_append(to, job);
}

/* Memory for jobs' copies, and the jobs that are waiting for some. */
typedef struct {
    size_t used, most;
    Queue waiting;
} Allowance;

struct Store {
    Database *database;
    uv_thread_t thread;
    uv_async_t wake_loop;

    /* These belong to the loop. */
    size_t unfinished;
    bool stopping;
    Queue returned;
    Allowance small_copies[JOB_LANE_COUNT], large_copies[JOB_LANE_COUNT];
    FairQueue to_compute;
    bool has_cancelled; /* a job that may be waiting for memory, or to compute */
    Job *computing;
    uv_work_t computation;

    /* These belong to the thread. */
    FairQueue fresh;      /* that have not been run yet */
    FairQueue long_jobs;  /* that have more to do */
    Queue resting;        /* after STORE_WAIT */
    Queue to_return;      /* once the transaction is over */
    uint64_t transaction; /* counts them */
    uint64_t wary_until;  /* a commit has lately failed */
    uint64_t swept_at;
    uint64_t turns_due; /* when they next need attending to */

    uv_mutex_t lock; /* over the rest */
    uv_cond_t wanted;
    Queue to_thread, to_loop;
    DiskFigures figures;
    bool is_nudged; /* a job that may be waiting for a turn has been cancelled */
    bool quit;
};

/* The thread. Its argument is the store. */
void store_run_thread(void *argument);

#endif
