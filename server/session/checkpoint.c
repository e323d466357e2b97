#include "server/session/checkpoint.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/session/file_job.h"

enum {
    CHECKPOINT_DELAY_MS = 2000,
    GROWTH_ALLOWED = 16 * 1024,
};

static bool is_kept(const Session *session)
{
    return session->user.is_logged_in && !session->user.is_guest && !session_is_local(session);
}

typedef struct {
    SessionJob base;
    enum {
        CHECKPOINT_MAKE_ROOM,
        CHECKPOINT_PUT_OFF,
        CHECKPOINT_PUT,
        CHECKPOINT_REMOVE
    } action;
    Workspace workspace;
    size_t room; /* of its text that is ready to be copied to */
    int64_t quota;
} CheckpointJob;

/* A program that is in a file is safe there. But one who has gone was told that it would be here.
 */
static bool is_wanted(const Session *session)
{
    return basic_program_unsaved(session->basic) ||
           (session->terminal == NULL && basic_program_length(session->basic) > 0);
}

static size_t length_to_keep(const Session *session)
{
    const Checkpoint *checkpoint = &session->checkpoint;
    return checkpoint->was_wanted && !checkpoint->discards_work
               ? basic_program_length(session->basic)
               : 0;
}

/* Enough for every terminal that the user may have, and never less than their files get. */
static int64_t checkpoint_quota(const Session *session)
{
    const Account *account = &session->user.account;
    const Settings *settings = &session->server->settings;
    const int64_t areas = session_limit(account->terminals, settings->terminals) *
                          session_limit(account->work_area, settings->work_area);
    const int64_t files = session_limit(account->disk_quota, settings->disk_quota);
    return areas > files ? areas : files;
}

/* The text is copied only when the store has memory for it, and is as it stands then. */
static void copy_program(Job *work)
{
    CheckpointJob *job = (CheckpointJob *)work;
    Session *session = job->base.session;
    Checkpoint *checkpoint = &session->checkpoint;
    Workspace *workspace = &job->workspace;
    checkpoint_watch(session);
    workspace->length = length_to_keep(session);
    if (workspace->length > work->memory) {
        job->action = CHECKPOINT_PUT_OFF;
        checkpoint->writing = BACKGROUND_DUE_AGAIN;
        return;
    }
    if (workspace->length > 0) {
        TEXT_COPY(workspace->owner, session->user.account.name);
        TEXT_COPY(workspace->dialect, dialect_name(basic_dialect(session->basic)));
        TEXT_COPY(workspace->name, basic_program_name(session->basic));
        basic_program_copy(session->basic, workspace->text);
        const ProgramSource *source = basic_program_source(session->basic);
        workspace->source = source->file;
        TEXT_COPY(workspace->author, source->author);
        workspace->is_saved = source->is_exact && !basic_program_unsaved(session->basic);
    }
    job->action = workspace->length > 0 ? CHECKPOINT_PUT : CHECKPOINT_REMOVE;
    checkpoint->exists = workspace->length > 0;
    checkpoint->is_stale = false;
}

/* Touching fresh memory takes far longer than the copy, so that is not left to the loop. */
static StoreStatus make_room(CheckpointJob *job)
{
    Job *work = &job->base.job;
    if (job->workspace.text == NULL)
        job->workspace.text = malloc(work->memory);
    if (job->workspace.text == NULL)
        return STORE_REFUSED;
    const size_t left = work->memory - job->room;
    const size_t piece = left < STORE_PIECE_SIZE ? left : STORE_PIECE_SIZE;
    memset(job->workspace.text + job->room, ' ', piece);
    job->room += piece;
    return piece < left ? STORE_MORE : job_fetch(work, copy_program);
}

static StoreStatus write_checkpoint(Database *database, Job *work)
{
    CheckpointJob *job = (CheckpointJob *)work;
    if (job->action == CHECKPOINT_MAKE_ROOM)
        return make_room(job);
    if (job->action == CHECKPOINT_PUT && !job->base.session->user.is_removed)
        return workspace_put(database, &job->workspace, job->quota);
    return job->action == CHECKPOINT_REMOVE ? workspace_remove(database, job->workspace.id)
                                            : STORE_OK;
}

static void report_refusal(Session *session, StoreStatus status)
{
    const char *cause = status == STORE_DISK_LOW  ? "the system's disk is nearly full"
                        : status == STORE_REFUSED ? "the system is short of memory"
                                                  : "the account has too much unsaved work";
    log_event("session %u: no checkpoint for %s: %s", session->number, session->user.account.name,
              cause);
    session_notify(session, "Your unsaved program would not outlast a restart, as %s.", cause);
}

static StoreStatus expect_checkpoint(Database *database, Job *job)
{
    return workspace_expect(database, ((OwnerJob *)job)->owner);
}

static StoreStatus stop_expecting(Database *database, Job *job)
{
    workspace_stop_expecting(database, ((OwnerJob *)job)->owner);
    return STORE_OK;
}

static void on_checkpoint(Session *session, SessionJob *finished)
{
    const CheckpointJob *job = (CheckpointJob *)finished;
    const StoreStatus status = finished->job.status;
    Checkpoint *checkpoint = &session->checkpoint;
    const bool is_due_again = checkpoint->writing == BACKGROUND_DUE_AGAIN;
    const bool is_refused = status != STORE_OK && status != STORE_FAILED;
    free(job->workspace.text);
    checkpoint->writing = BACKGROUND_NONE;
    if (is_refused && !checkpoint->was_refused)
        report_refusal(session, status);
    checkpoint->was_refused = is_refused;
    if (status != STORE_OK) {
        checkpoint->exists = checkpoint->is_stale = true;
        session_set_alarm(session, ALARM_CHECKPOINT, CHECKPOINT_DELAY_MS);
    }
    if (is_due_again)
        checkpoint_write(session);
    if (checkpoint->is_expected && checkpoint->writing == BACKGROUND_NONE)
        session_tell_store(session, JOB_LANE_CHECKPOINTS, stop_expecting);
}

void checkpoint_watch(Session *session)
{
    Checkpoint *checkpoint = &session->checkpoint;
    if (!is_kept(session) || checkpoint->restoring)
        return;
    const bool wanted = is_wanted(session);
    const uint32_t revision = basic_program_revision(session->basic);
    if (wanted == checkpoint->was_wanted && revision == checkpoint->revision)
        return;
    checkpoint->was_wanted = wanted;
    checkpoint->revision = revision;
    checkpoint->is_stale = wanted || checkpoint->exists;
    if (checkpoint->is_stale && session->alarms.due[ALARM_CHECKPOINT] == 0)
        session_set_alarm(session, ALARM_CHECKPOINT, CHECKPOINT_DELAY_MS);
}

void checkpoint_write(Session *session)
{
    Checkpoint *checkpoint = &session->checkpoint;
    checkpoint_watch(session);
    if (checkpoint->writing != BACKGROUND_NONE) {
        checkpoint->writing = BACKGROUND_DUE_AGAIN;
        return;
    }
    const bool is_due =
        session->checkpoint.discards_work ? checkpoint->exists : checkpoint->is_stale;
    if (!is_kept(session) || checkpoint->restoring || !is_due)
        return;
    /* The user may type on while it waits for memory. */
    const size_t room = length_to_keep(session) + GROWTH_ALLOWED;
    const CheckpointJob job = {
        {{true, write_checkpoint, .limits = files_disk_limits(session),
          .lane = JOB_LANE_CHECKPOINTS, .memory = room},
         .then = on_checkpoint,
         .in_background = true},
        .workspace = {checkpoint->id},
        .quota = checkpoint_quota(session),
    };
    checkpoint->writing = BACKGROUND_UNDER_WAY;
    session_submit(session, &job.base, sizeof job);
}

void checkpoint_write_last(Session *session)
{
    checkpoint_write(session);

    /* A login could overtake the last checkpoint, and be given the one before. */
    session->checkpoint.is_expected = session->checkpoint.writing != BACKGROUND_NONE;
    if (session->checkpoint.is_expected)
        session_tell_store(session, JOB_LANE_CHECKPOINTS, expect_checkpoint);
}

void checkpoint_restored(Session *session)
{
    Checkpoint *checkpoint = &session->checkpoint;
    if (basic_outcome(session->basic) == OUTCOME_DONE) {
        const char *dialect = dialect_name(basic_dialect(session->basic));
        if (basic_program_unsaved(session->basic))
            session_say(session, "Your unsaved %s program is restored; LIST shows it.", dialect);
        else
            session_say(session, "%s is loaded again, in %s, as you left it.",
                        basic_program_name(session->basic), dialect);
        checkpoint->revision = basic_program_revision(session->basic);
        checkpoint->was_wanted = true;
    } else {
        session_say(session,
                    "Your unsaved program could not be restored. It is kept for your next login.");
        checkpoint->id = (int64_t)session->holder;
        checkpoint->exists = false;
    }
    checkpoint->restoring = false;
}
