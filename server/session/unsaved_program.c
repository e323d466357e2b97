#include "server/session/unsaved_program.h"

#include <stdlib.h>
#include <string.h>

enum {
    TEXT_MAX = STORE_PIECE_SIZE /* as it is copied on the loop */
};

static int rank_of(const Session *session)
{
    return basic_program_unsaved(session->basic) + (basic_program_length(session->basic) > 0);
}

const Session *unsaved_program_session(const Server *server, const char *user)
{
    const Session *best = NULL;
    FOR_EACH_SESSION_OF (session, server, user) {
        if (session->basic == NULL || session->user.is_guest || session->checkpoint.restoring)
            continue;
        if (best == NULL || rank_of(session) > rank_of(best) ||
            (rank_of(session) == rank_of(best) && session->usage.active_at > best->usage.active_at))
            best = session;
    }
    return best;
}

static void copy_from_session(Job *work)
{
    FileJob *job = (FileJob *)work;
    StoredFile *file = &job->unsaved.file;
    const Session *session = unsaved_program_session(job->base.session->server, file->owner);
    job->unsaved.stage = session != NULL ? UNSAVED_READ : UNSAVED_IN_CHECKPOINT;
    if (session == NULL)
        return;
    file->size = (int64_t)basic_program_length(session->basic);
    TEXT_COPY(file->dialect, dialect_name(basic_dialect(session->basic)));
    job->base.scratch = file->size <= TEXT_MAX ? malloc((size_t)file->size + 1) : NULL;
    if (job->base.scratch != NULL)
        basic_program_copy(session->basic, job->base.scratch);
}

static StoreStatus read_checkpoint(Database *database, FileJob *job)
{
    StoredFile *file = &job->unsaved.file;
    Workspace workspace = {.text = job->base.scratch};
    const StoreStatus status = workspace_find(database, file->owner, NULL, 0, &workspace);
    job->base.scratch = workspace.text;
    STORE_TRY(status);
    file->size = (int64_t)workspace.length;
    TEXT_COPY(file->dialect, workspace.dialect);
    job->unsaved.stage = UNSAVED_READ;
    return STORE_OK;
}

StoreStatus unsaved_program_find(Database *database, FileJob *job, const char *user)
{
    Account owner;
    STORE_TRY(account_get_briefly(database, user, &owner));
    StoredFile place = {UNSAVED_PROGRAM_ID, .type = FILE_TYPE_PROGRAM, .modified = job->time};
    TEXT_COPY(place.owner, owner.name);
    /* One's own workspace is not a file, to be written or removed. */
    if (access_decide(database, &job->asker, &place) != ACCESS_READ)
        return STORE_MISSING;

    /* A job has room for only one of them. */
    const StoredFile *file = &job->unsaved.file;
    if (job->unsaved.stage == UNSAVED_UNSOUGHT) {
        job->unsaved.file = place;
        return job_fetch(&job->base.job, copy_from_session);
    }
    if (strcmp(file->owner, place.owner) != 0)
        return STORE_MISSING;
    if (job->unsaved.stage == UNSAVED_IN_CHECKPOINT)
        STORE_TRY(read_checkpoint(database, job));
    if (file->size == 0)
        return STORE_MISSING;
    if (file->size > TEXT_MAX)
        return files_refuse(job, FILE_OVER_QUOTA,
                            "%s's program is over %d KB, so it can be read only once it is saved.",
                            owner.name, TEXT_MAX / 1024);
    if (job->base.scratch == NULL)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    job->file = *file;
    job->access = ACCESS_READ;
    files_note_role(database, job, file, ACCESS_READ);
    return STORE_OK;
}
