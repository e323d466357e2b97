#include "server/session/jobs.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/session/session.h"

enum {
    JOBS_MAX = 8
};

void session_begin_wait(Session *session, void (*cancel)(void *work), void *work)
{
    session->jobs.cancel_wait = cancel;
    session->jobs.awaited_work = work;
    session->jobs.is_waiting = true;
    session->jobs.count++;
}

bool session_is_behind(const Session *session)
{
    return session->jobs.count >= JOBS_MAX;
}

void session_hold(Session *session)
{
    session->jobs.count++;
}

void session_release(Session *session)
{
    if (session_is_behind(session))
        session_wake(session, PRIORITY_RETURNED);
    if (--session->jobs.count == 0 && session->is_closed)
        session_close(session);
}

void session_end_wait(Session *session)
{
    session->jobs.cancel_wait = NULL;
    session->jobs.is_waiting = false;
    session_wake(session, PRIORITY_RETURNED);
    session_release(session);
}

/* An interrupt that was typed ahead of a login is for what comes after it. */
static bool is_interrupted(const Session *session)
{
    return session->user.is_logged_in && session->terminal != NULL &&
           terminal_has_interrupt(session->terminal);
}

static bool is_unwanted(const SessionJob *job)
{
    const Session *session = job->session;
    const bool is_dispensable = !job->job.writes || job->is_dispensable;
    if (session->presence == PRESENCE_ENDING)
        return is_dispensable || (session->user.is_guest && !session_is_local(session));
    return is_dispensable && !job->in_background && is_interrupted(session);
}

void session_cancel_unwanted(Session *session)
{
    SessionJobs *jobs = &session->jobs;
    for (SessionJob *job = LIST_FIRST(&jobs->in_store); job != NULL; job = LIST_NEXT(job, link)) {
        if (!job->job.is_cancelled && is_unwanted(job))
            store_cancel(session->server->store, &job->job);
    }
    if (jobs->cancel_wait != NULL &&
        (session->presence == PRESENCE_ENDING || is_interrupted(session)))
        jobs->cancel_wait(jobs->awaited_work);
}

void session_take_interrupt(Session *session)
{
    if (is_interrupted(session))
        terminal_take_interrupt(session->terminal);
}

static void on_job_done(Job *finished)
{
    SessionJob *job = CONTAINER_OF(finished, SessionJob, job);
    Session *session = job->session;
    LIST_REMOVE(job, link);
    if (job->job.status == STORE_CANCELLED && !job->in_background)
        session_take_interrupt(session);
    if (job->job.status == STORE_FAILED)
        log_limited(LOG_DATABASE, "session %u: database error: %s", session->number,
                    job->job.error);
    if (!job->in_background) {
        session->jobs.is_waiting = false;
        session_wake(session, PRIORITY_RETURNED);
    }
    if (job->then != NULL)
        job->then(session, job);
    free(job->scratch);
    free(job);
    session_release(session);
}

Job *session_submit(Session *session, const SessionJob *job, size_t size)
{
    SessionJob *copy = session_allocate(size);
    memcpy(copy, job, size);
    copy->session = session;
    copy->job.done = on_job_done;
    if (session->user.is_guest)
        copy->job.lane = JOB_LANE_GUESTS;
    LIST_INSERT_HEAD(&session->jobs.in_store, copy, link);
    session->jobs.is_waiting |= !job->in_background;
    session->jobs.count++;
    server_submit(session->server, &copy->job);
    return &copy->job;
}

void session_tell_store(Session *session, JobLane lane,
                        StoreStatus (*work)(Database *database, Job *job))
{
    OwnerJob job = {{{false, work, .lane = lane}, .in_background = true}};
    TEXT_COPY(job.owner, session->user.owner);
    session_submit(session, &job.base, sizeof job);
}
