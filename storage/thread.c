/* The one thread that touches the database. It gives time to fresh jobs, to the trash and to long
 * jobs, round and round, so a small job never waits for the whole of a large one. */
#include <stdio.h>

#include "storage/store.h"

#define MILLISECOND UINT64_C(1000000)
#define FRESH_BATCH_NS (50 * MILLISECOND)
#define LONG_BATCH_NS (10 * MILLISECOND)
#define WARY_NS (60000 * MILLISECOND)
#define SWEEP_AGAIN_NS (1000 * MILLISECOND)
#define EXPIRE_AGAIN_NS (3600000 * MILLISECOND)
#define MEASURE_AGAIN_NS (5000 * MILLISECOND)

static void fail_job(Database *database, Job *job)
{
    job->status = STORE_FAILED;
    snprintf(job->error, sizeof job->error, "%s", database_error(database));
    transfer_end(database, job);
    turn_end_unused(database, job);
}

static bool in_transaction(const Database *database)
{
    return !sqlite3_get_autocommit(database->connection);
}

/* A savepoint undoes a piece that fails; outside a transaction, it gives a reader one snapshot. */
static void run_piece(Database *database, Job *job)
{
    if (job->is_long && job->is_cancelled) {
        job->status = STORE_CANCELLED;
        return;
    }
    database->job = job;
    database->was_sweep_due = database->sweep == SWEEP_DUE;
    job->status = DATABASE_RUN(database, "SAVEPOINT job", "");
    if (job->status == STORE_OK)
        job->status = job->work(database, job);
    database->job = NULL;
    job->is_long = true;
    if (job->status == STORE_FAILED)
        fail_job(database, job);
    if (!in_transaction(database))
        return;
    const bool is_kept = job->status == STORE_OK || job->status == STORE_MORE;
    if ((!is_kept && DATABASE_RUN(database, "ROLLBACK TO job", "") != STORE_OK) ||
        DATABASE_RUN(database, "RELEASE job", "") != STORE_OK) {
        /* Half a job must never be committed with the others. */
        fail_job(database, job);
        DATABASE_RUN(database, "ROLLBACK", "");
    }
}

/* Puts a job that has had a piece where it is to go next. */
static void pass_on(Store *store, Job *job)
{
    const bool needs_loop =
        job->compute != NULL || job->fetch != NULL || job->memory > job->memory_granted;
    if (job->status == STORE_WAIT) {
        queue_append(&store->resting, job);
    } else if (job->status == STORE_QUEUED) {
        turn_enqueue(store->database, job);
    } else if (job->status == STORE_MORE && !needs_loop) {
        fair_queue_append(&store->long_jobs, job);
    } else {
        transfer_end(store->database, job);
        turn_end_unused(store->database, job);
        queue_append(&store->to_return, job);
    }
}

static void hand_back(Store *store)
{
    DiskFigures figures = store->figures;
    const bool has_any = !STAILQ_EMPTY(&store->to_return);
    space_measure(store->database, &figures);
    uv_mutex_lock(&store->lock);
    store->figures = figures;
    STAILQ_CONCAT(&store->to_loop, &store->to_return);
    uv_mutex_unlock(&store->lock);
    if (has_any)
        uv_async_send(&store->wake_loop);
}

static bool is_writer(const Store *store, const Job *job)
{
    (void)store;
    return job->writes;
}

static bool was_in_transaction(const Store *store, const Job *job)
{
    return job->transaction == store->transaction;
}

static void fail_jobs(Store *store, Queue *queue, bool (*fails)(const Store *store, const Job *job))
{
    Queue all = STAILQ_HEAD_INITIALIZER(all);
    STAILQ_CONCAT(&all, queue);
    for (Job *job; (job = queue_take(&all)) != NULL;) {
        const bool has_failed = fails(store, job);
        if (has_failed)
            fail_job(store->database, job);
        queue_append(has_failed ? &store->to_return : queue, job);
    }
}

static void fail_in_lanes(Store *store, FairQueue *queue,
                          bool (*fails)(const Store *store, const Job *job))
{
    for (JobLane lane = 0; lane < JOB_LANE_COUNT; lane++)
        fail_jobs(store, &queue->lanes[lane], fails);
}

static bool has_callers(Store *store)
{
    uv_mutex_lock(&store->lock);
    const bool has_any = !STAILQ_EMPTY(&store->to_thread);
    uv_mutex_unlock(&store->lock);
    return has_any || fair_queue_first(&store->fresh) != NULL;
}

/* A batch goes on until `end`, or only until `early_end` if a fresh job is waiting. */
typedef struct {
    FairQueue *queue;
    uint64_t early_end, end;
} Batch;

static bool goes_on(Store *store, const Batch *batch)
{
    const uint64_t now = uv_hrtime();
    return fair_queue_first(batch->queue) != NULL && now < batch->end &&
           (now < batch->early_end || !has_callers(store));
}

static void run_transaction(Store *store, const Batch *batch)
{
    Database *database = store->database;
    if (database_begin(database) != STORE_OK) {
        /* Each of the other writers would only wait as long, to fail the same way. */
        fail_in_lanes(store, batch->queue, is_writer);
        return;
    }
    store->transaction++;
    /* Jobs that are committed together fail together. While the disk is failing, each goes alone,
     * so that reading still works, and so does a write that there is room for. */
    const bool is_wary = uv_hrtime() < store->wary_until;
    /* Some errors, such as a full disk, make SQLite give up the whole transaction. */
    do {
        Job *job = fair_queue_take(batch->queue);
        job->transaction = store->transaction;
        run_piece(database, job);
        pass_on(store, job);
    } while (in_transaction(database) && !is_wary && goes_on(store, batch));
    if (in_transaction(database) && DATABASE_RUN(database, "COMMIT", "") == STORE_OK)
        return;

    store->wary_until = uv_hrtime() + WARY_NS;
    fail_jobs(store, &store->to_return, was_in_transaction);
    fail_in_lanes(store, &store->long_jobs, was_in_transaction);
    fail_jobs(store, &store->resting, was_in_transaction);
    if (in_transaction(database))
        DATABASE_RUN(database, "ROLLBACK", "");
}

static void run_batch(Store *store, FairQueue *queue, uint64_t least, uint64_t most)
{
    const uint64_t start = uv_hrtime();
    const Batch batch = {queue, start + least, start + most};
    if (fair_queue_first(queue) == NULL)
        return;
    do {
        if (fair_queue_first(queue)->writes) {
            run_transaction(store, &batch);
        } else {
            Job *job = fair_queue_take(queue);
            run_piece(store->database, job);
            pass_on(store, job);
        }
        hand_back(store);
    } while (goes_on(store, &batch));
}

static void sweep(Store *store)
{
    Database *database = store->database;
    if (uv_hrtime() - store->swept_at > EXPIRE_AGAIN_NS)
        database->sweep = SWEEP_DUE;
    if (database->sweep == SWEEP_DONE)
        database->unswept_pages = 0;
    if (database->sweep == SWEEP_DONE ||
        (database->sweep == SWEEP_LATER && uv_hrtime() - store->swept_at < SWEEP_AGAIN_NS))
        return;
    trash_sweep(database, has_callers(store) ? 0 : LONG_BATCH_NS);
    store->swept_at = uv_hrtime();
    hand_back(store);
}

static void attend_to_turns(Store *store)
{
    Queue ready = STAILQ_HEAD_INITIALIZER(ready);
    store->turns_due = turns_attend(store->database, &ready);
    fair_queue_move(&store->fresh, &ready);
}

static uint64_t time_to_sleep(const Store *store)
{
    const uint64_t now = uv_hrtime();
    const uint64_t usual =
        store->database->sweep == SWEEP_LATER ? SWEEP_AGAIN_NS : MEASURE_AGAIN_NS;
    const uint64_t for_turns = store->turns_due > now ? store->turns_due - now : 0;
    return usual < for_turns ? usual : for_turns;
}

/* Sleeps if there is nothing to do, and takes in the fresh jobs. False when it is time to stop. */
static bool await_work(Store *store)
{
    attend_to_turns(store);
    const bool is_idle = fair_queue_first(&store->fresh) == NULL &&
                         fair_queue_first(&store->long_jobs) == NULL &&
                         store->database->sweep != SWEEP_DUE;
    bool is_quiet = false;
    uv_mutex_lock(&store->lock);
    if (is_idle && STAILQ_EMPTY(&store->to_thread) && !store->is_nudged && !store->quit)
        is_quiet = uv_cond_timedwait(&store->wanted, &store->lock, time_to_sleep(store)) != 0;
    store->is_nudged = false;
    fair_queue_move(&store->fresh, &store->to_thread);
    const bool stops = is_idle && store->quit;
    uv_mutex_unlock(&store->lock);
    if (is_quiet)
        hand_back(store);
    return !stops;
}

void store_run_thread(void *argument)
{
    Store *store = argument;
    while (await_work(store)) {
        const uint64_t start = uv_hrtime();
        run_batch(store, &store->fresh, FRESH_BATCH_NS, FRESH_BATCH_NS);
        const uint64_t taken = uv_hrtime() - start;
        sweep(store);
        fair_queue_move(&store->long_jobs, &store->resting);
        /* However many fresh jobs come, the long ones get a share. */
        run_batch(store, &store->long_jobs, taken, LONG_BATCH_NS);
    }
}
