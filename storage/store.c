/* The loop's side of the store: sending jobs to its thread, as memory allows, and finishing them.
 */
#include "storage/store.h"

#include <stdlib.h>

enum {
    MEGABYTE = 1 << 20,
    /* For each lane. Small copies have their own, so that they never queue behind large ones. */
    SMALL_COPY_MAX = MEGABYTE,
    SMALL_COPIES_MAX = 2 * MEGABYTE,
    LARGE_COPIES_MAX = 8 * MEGABYTE,
    /* Callbacks that do not fit in this wait for the loop's next turn. */
    CALLBACKS_NS = 300000,
};

static void send_to_thread(Store *store, Job *job)
{
    uv_mutex_lock(&store->lock);
    queue_append(&store->to_thread, job);
    uv_cond_signal(&store->wanted);
    uv_mutex_unlock(&store->lock);
}

/* Memory. */

static Allowance *allowance_for(Store *store, JobLane lane, size_t size)
{
    return size <= SMALL_COPY_MAX ? &store->small_copies[lane] : &store->large_copies[lane];
}

static void take_back_memory(Store *store, Job *job)
{
    allowance_for(store, job->lane, job->memory_granted)->used -= job->memory_granted;
    job->memory_granted = 0;
}

/* Starts the job that has waited longest, if there is memory for it. */
static bool admit(Store *store, Allowance *allowance)
{
    Job *job = STAILQ_FIRST(&allowance->waiting);
    if (job == NULL || (allowance->used > 0 && allowance->used + job->memory > allowance->most))
        return false;
    queue_take(&allowance->waiting);
    job->memory_granted = job->memory;
    allowance->used += job->memory;
    send_to_thread(store, job);
    return true;
}

static bool admit_any(Store *store)
{
    for (JobLane lane = 0; lane < JOB_LANE_COUNT; lane++) {
        if (admit(store, &store->small_copies[lane]) || admit(store, &store->large_copies[lane]))
            return true;
    }
    return false;
}

/* Sends a job that is new, or has more to do, on its way. */
static void dispatch(Store *store, Job *job)
{
    if (job->memory <= job->memory_granted) {
        send_to_thread(store, job);
        return;
    }
    take_back_memory(store, job);
    queue_append(&allowance_for(store, job->lane, job->memory)->waiting, job);
    uv_async_send(&store->wake_loop);
}

StoreStatus job_fetch(Job *job, void (*fetch)(Job *job))
{
    job->fetch = fetch;
    return STORE_MORE;
}

/* Computing. One job does it at a time, which leaves the rest of libuv's pool for passwords. */

StoreStatus job_compute(Job *job, StoreStatus (*compute)(Job *job))
{
    job->compute = compute;
    return STORE_MORE;
}

static void run_computation(uv_work_t *computation)
{
    Job *job = ((Store *)computation->data)->computing;
    job->status = job->compute(job);
}

static void after_computation(uv_work_t *computation, int status)
{
    Store *store = computation->data;
    (void)status;
    store->computing->compute = NULL;
    queue_append(&store->returned, store->computing);
    store->computing = NULL;
    uv_async_send(&store->wake_loop);
}

static void start_computation(Store *store)
{
    if (store->computing != NULL || fair_queue_first(&store->to_compute) == NULL)
        return;
    store->computing = fair_queue_take(&store->to_compute);
    store->computation.data = store;
    uv_queue_work(store->wake_loop.loop, &store->computation, run_computation, after_computation);
}

/* Cancelling. The thread ends the jobs that it has, and the loop those that wait here. */

void store_cancel(Store *store, Job *job)
{
    job->is_cancelled = true;
    store->has_cancelled = true;
    uv_async_send(&store->wake_loop);
}

static void return_cancelled_from(Store *store, Queue *queue)
{
    Queue all = STAILQ_HEAD_INITIALIZER(all);
    STAILQ_CONCAT(&all, queue);
    for (Job *job; (job = queue_take(&all)) != NULL;) {
        if (job->is_cancelled)
            job->status = STORE_CANCELLED;
        queue_append(job->is_cancelled ? &store->returned : queue, job);
    }
}

static void return_cancelled(Store *store)
{
    store->has_cancelled = false;
    uv_mutex_lock(&store->lock);
    store->is_nudged = true;
    uv_cond_signal(&store->wanted);
    uv_mutex_unlock(&store->lock);
    for (JobLane lane = 0; lane < JOB_LANE_COUNT; lane++) {
        return_cancelled_from(store, &store->small_copies[lane].waiting);
        return_cancelled_from(store, &store->large_copies[lane].waiting);
        return_cancelled_from(store, &store->to_compute.lanes[lane]);
    }
}

/* Starting, finishing and stopping. */

static void free_store(uv_handle_t *handle)
{
    Store *store = handle->data;
    uv_mutex_destroy(&store->lock);
    uv_cond_destroy(&store->wanted);
    free(store);
}

static void stop_if_idle(Store *store)
{
    if (!store->stopping || store->unfinished > 0 || store->quit)
        return;
    uv_mutex_lock(&store->lock);
    store->quit = true;
    uv_cond_signal(&store->wanted);
    uv_mutex_unlock(&store->lock);
    uv_thread_join(&store->thread);
    database_close(store->database);
    uv_close((uv_handle_t *)&store->wake_loop, free_store);
}

/* Deals with a job that has come back, if there is one. */
static bool take_back(Store *store)
{
    Job *job = queue_take(&store->returned);
    if (job == NULL)
        return false;
    if (job->status == STORE_MORE && job->is_cancelled)
        job->status = STORE_CANCELLED;
    if (job->status != STORE_MORE) {
        take_back_memory(store, job);
        job->done(job);
        store->unfinished--;
    } else if (job->compute != NULL) {
        fair_queue_append(&store->to_compute, job);
    } else {
        if (job->fetch != NULL)
            job->fetch(job);
        job->fetch = NULL;
        dispatch(store, job);
    }
    return true;
}

static void on_wake(uv_async_t *handle)
{
    Store *store = handle->data;
    uv_mutex_lock(&store->lock);
    STAILQ_CONCAT(&store->returned, &store->to_loop);
    uv_mutex_unlock(&store->lock);
    if (store->has_cancelled)
        return_cancelled(store);
    const uint64_t deadline = uv_hrtime() + CALLBACKS_NS;
    bool has_more;
    do
        has_more = admit_any(store) || take_back(store);
    while (has_more && uv_hrtime() < deadline);
    if (has_more)
        uv_async_send(handle);
    start_computation(store);
    stop_if_idle(store);
}

static void init_queues(Store *store)
{
    Queue *const queues[] = {&store->returned, &store->resting, &store->to_return,
                             &store->to_thread, &store->to_loop};
    for (size_t i = 0; i < sizeof queues / sizeof(Queue *); i++)
        STAILQ_INIT(queues[i]);
    for (JobLane lane = 0; lane < JOB_LANE_COUNT; lane++) {
        store->small_copies[lane].most = SMALL_COPIES_MAX;
        store->large_copies[lane].most = LARGE_COPIES_MAX;
        STAILQ_INIT(&store->small_copies[lane].waiting);
        STAILQ_INIT(&store->large_copies[lane].waiting);
        STAILQ_INIT(&store->to_compute.lanes[lane]);
        STAILQ_INIT(&store->fresh.lanes[lane]);
        STAILQ_INIT(&store->long_jobs.lanes[lane]);
    }
}

Store *store_start(uv_loop_t *loop, Database *database)
{
    Store *store = calloc(1, sizeof *store);
    if (store == NULL || uv_mutex_init(&store->lock) != 0 || uv_cond_init(&store->wanted) != 0 ||
        uv_async_init(loop, &store->wake_loop, on_wake) != 0) {
        free(store);
        database_close(database);
        return NULL;
    }
    store->database = database;
    store->wake_loop.data = store;
    init_queues(store);
    space_measure(database, &store->figures);
    if (uv_thread_create(&store->thread, store_run_thread, store) == 0)
        return store;
    database_close(database);
    uv_close((uv_handle_t *)&store->wake_loop, free_store);
    return NULL;
}

void store_submit(Store *store, Job *job)
{
    store->unfinished++;
    dispatch(store, job);
}

DiskFigures store_disk_figures(Store *store)
{
    uv_mutex_lock(&store->lock);
    const DiskFigures figures = store->figures;
    uv_mutex_unlock(&store->lock);
    return figures;
}

void store_stop(Store *store)
{
    store->stopping = true;
    stop_if_idle(store);
}
