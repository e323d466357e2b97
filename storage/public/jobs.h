/* The store's thread, and the jobs that are given to it. */
#ifndef STORAGE_PUBLIC_JOBS_H
#define STORAGE_PUBLIC_JOBS_H

#include <sys/queue.h>

#include <uv.h>

#include "storage/public/status.h"

typedef struct Store Store;
typedef struct Job Job;

/* What a job may not go beyond by adding to the database. Nothing limits deleting. */
typedef struct {
    int64_t guest_bytes; /* of all guests' files together */
    int64_t keep_free;   /* on the disk; guests must leave twice as much */
} DiskLimits;

/* How far a job has got with a large file. */
typedef struct {
    int64_t source, draft; /* the files that it is reading and making, or 0 */
    int64_t offset;
    int64_t guest_bytes; /* that are set aside for the draft */
    unsigned restarts;
} Transfer;

/* The turn at a file that a job has asked for. */
typedef struct {
    int64_t file;
    uint64_t holder;
    uint64_t deadline; /* by uv_hrtime */
    bool was_forced;   /* from the last holder, who has yet to find out */
} TurnRequest;

/* The lanes take turns at the threads, and each has its own memory for copies. So however many jobs
 * there are in one, those in another do not queue behind them. */
typedef enum {
    JOB_LANE_ACCOUNTS, /* and the operator */
    JOB_LANE_GUESTS,
    JOB_LANE_CHECKPOINTS,
    JOB_LANE_COUNT,
} JobLane;

struct Job {
    bool writes;

    /* On the store's thread. Unless it returns STORE_OK or STORE_MORE, what it changed is undone.
     */
    StoreStatus (*work)(Database *database, Job *job);

    /* On the loop, once what it changed is on disk. It may free the job. */
    void (*done)(Job *job);

    DiskLimits limits;
    JobLane lane;

    /* The size of a copy that it holds until it is done. It waits until the store can allow that
     * much. */
    size_t memory;

    StoreStatus status;
    char error[100];           /* if the status is STORE_FAILED */
    _Atomic bool is_cancelled; /* store_cancel has been called, in time or not */

    /* The rest is the store's own, and starts as zeros. */
    STAILQ_ENTRY(Job) in_queue;
    size_t memory_granted;
    StoreStatus (*compute)(Job *job);
    void (*fetch)(Job *job);
    bool is_long;           /* it has had its first piece */
    uint64_t transaction;   /* that its last piece was in */
    uint64_t patience_ends; /* by uv_hrtime, if it has waited for room on the disk */
    Transfer transfer;
    TurnRequest turn;
};

/* Takes over the database. NULL if the thread cannot start. */
Store *store_start(uv_loop_t *loop, Database *database);

/* The jobs of a lane start in order, and those that are waiting together are committed together.
 * But one that needs memory or goes in pieces is overtaken, so what depends on it must wait for its
 * `done`. */
void store_submit(Store *store, Job *job);

/* Ends a job with STORE_CANCELLED, and nothing changed, as soon as it has to wait for memory, a
 * turn or another piece. So one that takes a single piece and no memory is always done. Either way
 * `done` is called, later. */
void store_cancel(Store *store, Job *job);

/* For a job's `work` to return. The job goes on with `compute`, on a thread where it holds up no
 * use of the database. What that returns is its status, or STORE_MORE to have `work` run again. */
StoreStatus job_compute(Job *job, StoreStatus (*compute)(Job *job));

/* For a job's `work` to return. `fetch` is called on the loop, and then `work` is run again. */
StoreStatus job_fetch(Job *job, void (*fetch)(Job *job));

typedef struct {
    int64_t guest_bytes;
    int64_t free_bytes; /* on the database's disk; -1 if that is not known */
} DiskFigures;

/* On the loop. They are as of the last write, and at most a few seconds old. */
DiskFigures store_disk_figures(Store *store);

/* Closes the database and frees the store, as soon as no job is left and the trash is empty. */
void store_stop(Store *store);

#endif
