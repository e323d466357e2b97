#include "server/session/open_files.h"

#include <stdlib.h>

#include "server/session/updated_files.h"
#include "server/session/whoami.h"

_Static_assert((int)FILE_PAGE_SIZE == (int)STORED_PAGE_SIZE, "pages pass straight through");

bool open_files_take_turns(const FileJob *job)
{
    return access_is_open_to_writers(&job->file) && !job->request.updates;
}

/* Sharing a file must not let others keep its owner from it. */
bool open_files_is_visit(const FileJob *job)
{
    return access_is_open_to_writers(&job->file) ||
           (job->access < ACCESS_OWN && !owner_is_library(job->file.owner));
}

StoreStatus open_files_lock(Database *database, FileJob *job)
{
    const StoredFile *file = &job->file;
    if (file->id == WHOAMI_ID)
        return STORE_OK;
    if (job->request.updates) {
        job->request.id = file_lock_exists(database, file->id, job->holder) ? 0 : file->id;
        return updated_files_lock(database, job);
    }
    if (file_lock_is_updated(database, file->id))
        return files_refuse(
            job, FILE_IN_USE,
            "%s is open in basicplus's MODE 1, so it can be opened only in that way.", file->name);
    if (access_is_open_to_writers(file))
        STORE_TRY(file_take_turn(database, file->id, job->holder));

    /* If the job fails after all, only a lock that it added is to be given up. */
    const bool is_held = file_lock_check(database, file->id, job->holder) == STORE_OK;
    job->request.id = is_held ? 0 : file->id;
    job->is_open_elsewhere = !owner_is_library(file->owner) && !open_files_is_visit(job) &&
                             file_lock_is_open_to_others(database, file->id, job->holder);

    return (open_files_is_visit(job) ? file_lock_visit : file_lock_open)(database, file->id,
                                                                         job->holder);
}

static StoreStatus check(Database *database, FileJob *job)
{
    STORE_TRY(files_find_id(database, job, job->request.id));
    if (job->file.id == WHOAMI_ID)
        return STORE_OK;
    const StoreStatus status = file_lock_check(database, job->file.id, job->holder);
    if (status != STORE_IN_USE || !access_is_open_to_writers(&job->file))
        return status;
    return files_refuse(job, FILE_IN_USE,
                        "%s has passed to someone else, as it was held for %d seconds while they "
                        "waited, or your line dropped. Your changes are not stored.",
                        job->file.name, TURN_HOLD_SECONDS);
}

static StoreStatus read_page(Database *database, FileJob *job)
{
    STORE_TRY(check(database, job));
    return files_read_part(database, job, (int64_t)job->request.page * FILE_PAGE_SIZE,
                           FILE_PAGE_SIZE);
}

static StoreStatus claim(Database *database, FileJob *job)
{
    STORE_TRY(check(database, job));
    STORE_TRY(files_need(database, job, ACCESS_WRITE));
    return file_lock_claim(database, job->file.id, job->holder);
}

static StoreStatus write_pages(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    StoredFile *file = &job->file;
    STORE_TRY(claim(database, job));
    if (request->starts_afresh)
        STORE_TRY(version_keep_copy(database, file, job->quota));
    STORE_TRY(file_resize(database, file, request->size, job->quota));
    if (request->starts_afresh)
        STORE_TRY(file_blank(database, file));
    if (request->makes_data)
        STORE_TRY(file_set_type(database, file, FILE_TYPE_DATA));
    for (size_t i = 0; i < request->page_count; i++)
        STORE_TRY(
            file_write_page(database, file, request->pages[i].number, request->pages[i].bytes));
    return STORE_OK;
}

static StoreStatus write_and_close(Database *database, FileJob *job)
{
    const StoreStatus status = write_pages(database, job);
    if (status != STORE_MORE && status != STORE_WAIT)
        file_lock_release(database, job->request.id, job->holder);
    return status;
}

static StoreStatus close_file(Database *database, FileJob *job)
{
    /* What another terminal has written is not ours to remove. */
    const bool removes = job->request.remove && check(database, job) == STORE_OK &&
                         !access_is_open_to_writers(&job->file);
    file_lock_release(database, job->request.id, job->holder);
    if (!removes)
        return STORE_OK;
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    StoredFile removed = job->file;
    if (job->request.name[0] != '\0') {
        STORE_TRY(files_look_up(database, job, job->request.name));
        TEXT_COPY(removed.name, job->file.name);
    }
    return file_remove(database, &removed);
}

StoreStatus open_files_serve(Database *database, FileJob *job)
{
    switch (job->request.operation) {
    case FILE_CHECK:
        return check(database, job);
    case FILE_CLAIM:
        return claim(database, job);
    case FILE_READ:
        return read_page(database, job);
    case FILE_WRITE:
        return job->request.closes ? write_and_close(database, job) : write_pages(database, job);
    case FILE_GET:
    case FILE_PUT:
    case FILE_UNLOCK:
        return updated_files_serve(database, job);
    default:
        return close_file(database, job);
    }
}

/* On the loop. */

static void tell_store(Session *session, StoreStatus (*work)(Database *database, Job *job))
{
    FileJob job = files_job(session, false, work, NULL);
    job.base.in_background = true;
    session_submit(session, &job.base, sizeof job);
}

static StoreStatus release_all(Database *database, Job *job)
{
    file_lock_release_all(database, ((FileJob *)job)->holder);
    return STORE_OK;
}

void open_files_close_all(Session *session)
{
    if (session->user.may_have_files_open)
        tell_store(session, release_all);
    session->user.may_have_files_open = session->user.may_have_turns = false;
    session->user.may_have_blocks = false;
}

static StoreStatus lose_turns(Database *database, Job *job)
{
    file_lose_turns(database, ((FileJob *)job)->holder);
    return STORE_OK;
}

static StoreStatus yield_blocks(Database *database, Job *job)
{
    file_lock_yield(database, 0, ((FileJob *)job)->holder);
    return STORE_OK;
}

void open_files_yield_blocks(Session *session)
{
    if (!session->user.may_have_blocks)
        return;
    session->user.may_have_blocks = false;
    tell_store(session, yield_blocks);
}

void open_files_lose_turns(Session *session)
{
    if (!session->user.may_have_turns)
        return;
    session->user.may_have_turns = false;
    basic_doubt_file(session->basic, ALL_OPEN_FILES);
    tell_store(session, lose_turns);
}

void open_files_doubt(Server *server, int64_t id)
{
    FOR_EACH_SESSION (session, server) {
        if (session->user.may_have_files_open)
            basic_doubt_file(session->basic, id);
    }
}
