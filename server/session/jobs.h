/* A session's work on other threads, and cancelling what nobody wants any more. */
#ifndef SERVER_SESSION_JOBS_H
#define SERVER_SESSION_JOBS_H

#include <sys/queue.h>

#include "server/session/types.h"
#include "storage/storage.h"

typedef struct SessionJob SessionJob;

typedef struct {
    unsigned count;  /* that will call back */
    bool is_waiting; /* for one of them, so its activity stands still */
    LIST_HEAD(, SessionJob) in_store;
    void (*cancel_wait)(void *work); /* see session_begin_wait; or NULL */
    void *awaited_work;
} SessionJobs;

/* A kind of job that a session has only one of at a time, however fast its user gives cause. */
typedef enum {
    BACKGROUND_NONE,
    BACKGROUND_UNDER_WAY,
    BACKGROUND_DUE_AGAIN, /* as soon as the one that is under way is done */
} BackgroundJob;

/* A job that a session waits for. It is freed after `then`.
 *
 * One that does not write is cancelled when the session ends, or by an interrupt while the session
 * waits for it. One that writes is cancelled only when a guest leaves, whose files go too. See
 * store_cancel: a short job is done all the same. */
struct SessionJob {
    Job job;
    Session *session;
    void (*then)(Session *session, SessionJob *job);
    bool in_background;  /* the session does not wait */
    bool is_dispensable; /* it is cancelled as if it did not write */
    void *scratch;       /* from malloc, or NULL; it is freed with the job */
    LIST_ENTRY(SessionJob) link;
};

/* Submits a copy of the `size` bytes that start with `job`, and gives it. A guest's goes in the
 * guests' lane. */
Job *session_submit(Session *session, const SessionJob *job, size_t size);

/* A job about all that the session's user owns. */
typedef struct {
    SessionJob base;
    char owner[STORED_NAME_MAX + 2];
} OwnerJob;

/* Submits one in the background. It must not write, and so a disk that fails cannot stop it. */
void session_tell_store(Session *session, JobLane lane,
                        StoreStatus (*work)(Database *database, Job *job));

/* Whether it has left so many jobs in the background that it must let some finish. */
bool session_is_behind(const Session *session);

/* For work other than a job that will call back. `cancel` is called when the session ends or is
 * interrupted. If the work can still be spared, it ends the wait, with session_end_wait. */
void session_begin_wait(Session *session, void (*cancel)(void *work), void *work);
void session_end_wait(Session *session);

/* The same for work that it does not wait for: it is not freed between these two. */
void session_hold(Session *session);
void session_release(Session *session);

/* Cancels what has no use now that the session is ending, or that its user has interrupted. The
 * interrupt is taken only if that does cut a job short. */
void session_cancel_unwanted(Session *session);

/* For work that has been cancelled: takes the interrupt that was the cause, if one was. */
void session_take_interrupt(Session *session);

#endif
