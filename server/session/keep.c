/* What a session leaves in the database: checkpoints of its unsaved text, and the time it used. */
#include <stdlib.h>

#include "server/session/session.h"

enum {
    CHECKPOINT_DELAY_MS = 2000
};

static bool is_kept(const Session *session)
{
    return session->is_logged_in && !session->is_guest && !session->is_local;
}

/* Checkpoints. */

typedef struct {
    SessionJob base;
    Workspace workspace; /* with no text, it is to be removed */
} CheckpointJob;

static StoreStatus write_checkpoint(Database *database, Job *job)
{
    const Workspace *workspace = &((CheckpointJob *)job)->workspace;
    return workspace->text != NULL ? workspace_put(database, workspace)
                                   : workspace_remove(database, workspace->id);
}

static void on_checkpoint(Session *session, SessionJob *job)
{
    free(((CheckpointJob *)job)->workspace.text);
    if (job->job.status == STORE_OK)
        return;
    session->checkpoint.exists = session->checkpoint.is_stale = true;
    session_set_alarm(session, ALARM_CHECKPOINT, CHECKPOINT_DELAY_MS);
}

void keep_watch(Session *session)
{
    Checkpoint *checkpoint = &session->checkpoint;
    if (!is_kept(session) || checkpoint->restoring)
        return;
    const bool unsaved = basic_program_unsaved(session->basic);
    const uint32_t revision = basic_program_revision(session->basic);
    if (unsaved == checkpoint->was_unsaved && revision == checkpoint->revision)
        return;
    checkpoint->was_unsaved = unsaved;
    checkpoint->revision = revision;
    checkpoint->is_stale = unsaved || checkpoint->exists;
    if (checkpoint->is_stale && session->alarms[ALARM_CHECKPOINT] == 0)
        session_set_alarm(session, ALARM_CHECKPOINT, CHECKPOINT_DELAY_MS);
}

void keep_checkpoint(Session *session)
{
    Checkpoint *checkpoint = &session->checkpoint;
    keep_watch(session);
    const bool is_due = session->discards_work ? checkpoint->exists : checkpoint->is_stale;
    if (!is_kept(session) || checkpoint->restoring || !is_due)
        return;
    CheckpointJob job = {{{true, write_checkpoint}, .then = on_checkpoint, .in_background = true},
                         {checkpoint->id}};
    Workspace *workspace = &job.workspace;
    if (checkpoint->was_unsaved && !session->discards_work) {
        TEXT_COPY(workspace->owner, session->account.name);
        TEXT_COPY(workspace->dialect, dialect_name(basic_dialect(session->basic)));
        TEXT_COPY(workspace->name, basic_program_name(session->basic));
        workspace->length = basic_program_length(session->basic);
        workspace->text = malloc(workspace->length);
        if (workspace->text == NULL) {
            session_set_alarm(session, ALARM_CHECKPOINT, CHECKPOINT_DELAY_MS);
            return;
        }
        basic_program_copy(session->basic, workspace->text);
    }
    checkpoint->exists = workspace->text != NULL;
    checkpoint->is_stale = false;
    session_submit(session, &job.base, sizeof job);
}

/* Accounts, and the end. */

typedef struct {
    SessionJob base;
    char owner[STORED_NAME_MAX + 2];
    int64_t cpu_milliseconds, connect_seconds;
} OwnerJob;

static StoreStatus charge(Database *database, Job *job)
{
    const OwnerJob *bill = (OwnerJob *)job;
    return account_charge(database, bill->owner, bill->cpu_milliseconds, bill->connect_seconds);
}

void keep_unbilled(const Session *session, int64_t *cpu_milliseconds, int64_t *connect_seconds)
{
    const uint64_t connected =
        session->terminal != NULL ? uv_now(session->server->loop) - session->attached_at : 0;
    *cpu_milliseconds = (int64_t)((session->cpu - session->charged_cpu) / 1000000);
    *connect_seconds = (int64_t)((connected + 500) / 1000);
}

void keep_account(Session *session)
{
    OwnerJob job = {{{true, charge}, .in_background = true}};
    if (!session->is_logged_in || session->is_guest)
        return;
    keep_unbilled(session, &job.cpu_milliseconds, &job.connect_seconds);
    if (session->terminal == NULL && job.cpu_milliseconds == 0)
        return;
    TEXT_COPY(job.owner, session->owner);
    session->charged_cpu += (uint64_t)job.cpu_milliseconds * 1000000;
    session->attached_at = uv_now(session->server->loop);
    session_submit(session, &job.base, sizeof job);
}

static StoreStatus remove_guest_files(Database *database, Job *job)
{
    return file_remove_all(database, ((OwnerJob *)job)->owner);
}

void keep_last(Session *session)
{
    keep_checkpoint(session);
    keep_account(session);
    file_service_release(session);
    if (session->uses_files && session->is_guest) {
        OwnerJob job = {{{true, remove_guest_files}, .in_background = true}};
        TEXT_COPY(job.owner, session->owner);
        session_submit(session, &job.base, sizeof job);
    }
    session_close(session);
}
