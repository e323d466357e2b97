/* The one thread that touches the database, and the queues to and from it. */
#include <stdio.h>
#include <stdlib.h>

#include "storage/database.h"

#define LONGEST_TRANSACTION_NS UINT64_C(50000000)
#define WARY_NS UINT64_C(60000000000)

typedef struct {
    Job *first, *last;
} Queue;

struct Store {
    Database *database;
    uv_thread_t thread;
    uv_async_t finished;
    size_t unfinished; /* these two belong to the loop */
    bool stopping;
    uint64_t wary_until; /* belongs to the thread: a commit has lately failed */

    uv_mutex_t lock; /* over the rest */
    uv_cond_t wanted;
    Queue waiting, done;
    bool quit;
};

static void append(Queue *queue, Job *job)
{
    job->next = NULL;
    *(queue->first == NULL ? &queue->first : &queue->last->next) = job;
    queue->last = job;
}

static void fail_job(const Database *database, Job *job)
{
    job->status = STORE_FAILED;
    snprintf(job->error, sizeof job->error, "%s", database_error(database));
}

static bool in_transaction(const Database *database)
{
    return !sqlite3_get_autocommit(database->connection);
}

/* A savepoint undoes a job that fails; outside a transaction, it gives a reader one snapshot. */
static void run_job(Database *database, Job *job)
{
    job->status = DATABASE_RUN(database, "SAVEPOINT job", "");
    if (job->status == STORE_OK)
        job->status = job->work(database, job);
    if (job->status == STORE_FAILED)
        fail_job(database, job);
    if (!in_transaction(database))
        return;
    if ((job->status != STORE_OK && DATABASE_RUN(database, "ROLLBACK TO job", "") != STORE_OK) ||
        DATABASE_RUN(database, "RELEASE job", "") != STORE_OK) {
        /* Half a job must never be committed with the others. */
        fail_job(database, job);
        DATABASE_RUN(database, "ROLLBACK", "");
    }
}

/* Runs jobs from `first`, which writes, in one transaction, and returns the first that it left. */
static Job *run_transaction(Store *store, Job *first)
{
    Database *database = store->database;
    if (database_begin(database) != STORE_OK) {
        /* Each of the other writers would only wait as long, to fail the same way. */
        for (Job *job = first; job != NULL; job = job->next) {
            if (job->writes)
                fail_job(database, job);
            else
                run_job(database, job);
        }
        return NULL;
    }
    const uint64_t start = uv_hrtime();
    /* Jobs that are committed together fail together. While the disk is failing, each goes alone,
     * so that reading still works, and so does a write that there is room for. */
    const uint64_t longest = start < store->wary_until ? 0 : LONGEST_TRANSACTION_NS;
    Job *left = first;
    /* Some errors, such as a full disk, make SQLite give up the whole transaction. */
    for (; left != NULL && in_transaction(database) &&
           (left == first || uv_hrtime() - start < longest);
         left = left->next)
        run_job(database, left);
    if (in_transaction(database) && DATABASE_RUN(database, "COMMIT", "") == STORE_OK)
        return left;

    store->wary_until = uv_hrtime() + WARY_NS;
    for (Job *job = first; job != left; job = job->next)
        fail_job(database, job);
    if (in_transaction(database))
        DATABASE_RUN(database, "ROLLBACK", "");
    return left;
}

static void hand_back(Store *store, Job *first, const Job *end)
{
    uv_mutex_lock(&store->lock);
    for (Job *job = first, *next; job != end; job = next) {
        next = job->next;
        append(&store->done, job);
    }
    uv_mutex_unlock(&store->lock);
    uv_async_send(&store->finished);
}

static void work(void *argument)
{
    Store *store = argument;
    for (;;) {
        uv_mutex_lock(&store->lock);
        while (store->waiting.first == NULL && !store->quit)
            uv_cond_wait(&store->wanted, &store->lock);
        Job *job = store->waiting.first;
        store->waiting.first = NULL;
        uv_mutex_unlock(&store->lock);
        if (job == NULL)
            return;

        while (job != NULL) {
            Job *left = job->next;
            if (job->writes)
                left = run_transaction(store, job);
            else
                run_job(store->database, job);
            hand_back(store, job, left);
            job = left;
        }
    }
}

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
    uv_close((uv_handle_t *)&store->finished, free_store);
}

static void on_finished(uv_async_t *handle)
{
    Store *store = handle->data;
    uv_mutex_lock(&store->lock);
    Job *job = store->done.first;
    store->done.first = NULL;
    uv_mutex_unlock(&store->lock);
    for (Job *next; job != NULL; job = next) {
        next = job->next;
        job->done(job);
        store->unfinished--;
    }
    stop_if_idle(store);
}

Store *store_start(uv_loop_t *loop, Database *database)
{
    Store *store = calloc(1, sizeof *store);
    if (store == NULL || uv_mutex_init(&store->lock) != 0 || uv_cond_init(&store->wanted) != 0 ||
        uv_async_init(loop, &store->finished, on_finished) != 0) {
        free(store);
        database_close(database);
        return NULL;
    }
    store->database = database;
    store->finished.data = store;
    if (uv_thread_create(&store->thread, work, store) == 0)
        return store;
    database_close(database);
    uv_close((uv_handle_t *)&store->finished, free_store);
    return NULL;
}

void store_submit(Store *store, Job *job)
{
    store->unfinished++;
    uv_mutex_lock(&store->lock);
    append(&store->waiting, job);
    uv_cond_signal(&store->wanted);
    uv_mutex_unlock(&store->lock);
}

void store_stop(Store *store)
{
    store->stopping = true;
    stop_if_idle(store);
}
