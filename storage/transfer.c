/* Whole files, a piece at a time. A large one is made as a hidden draft, which takes its name with
 * its last piece. As a job runs from the top each time, that piece has passed every check afresh.
 */
#include <assert.h>
#include <stdlib.h>
#include <time.h>

#include "storage/database.h"

enum {
    RESTARTS_MAX = 3
};

static uint64_t holder_for(const Job *job)
{
    return (uintptr_t)job;
}

static int64_t end_of_piece(const Transfer *transfer, const StoredFile *file)
{
    const int64_t end = transfer->offset + STORE_PIECE_SIZE;
    return end < file->size ? end : file->size;
}

StoreStatus transfer_reserve_memory(Database *database, size_t size)
{
    Job *job = database->job;
    if (size <= STORE_PIECE_SIZE || size <= job->memory_granted)
        return STORE_OK;
    job->memory = size;
    return STORE_MORE;
}

void transfer_end(Database *database, Job *job)
{
    Transfer *transfer = &job->transfer;
    if (transfer->source != 0)
        file_lock_release(database, transfer->source, holder_for(job));
    if (transfer->draft != 0) {
        file_lock_release(database, transfer->draft, holder_for(job));
        database->sweep = SWEEP_DUE;
    }
    database->guest_drafts -= transfer->guest_bytes;
    *transfer = (Transfer){.restarts = transfer->restarts};
}

/* Reading. */

/* Makes sure that all the pieces come from one state of one file. */
static StoreStatus follow_source(Database *database, const StoredFile *source, uint64_t holder)
{
    Job *job = database->job;
    Transfer *transfer = &job->transfer;
    if (transfer->source != 0 && transfer->source != source->id) {
        transfer_end(database, job);
        if (++transfer->restarts > RESTARTS_MAX)
            return STORE_IN_USE;
    }
    if (file_lock_is_written(database, source->id, holder))
        return STORE_IN_USE;
    const bool is_first = transfer->source == 0;
    transfer->source = source->id;
    /* If it is being written, that is by `holder`, who is waiting for this job. */
    if (file_lock_is_written(database, source->id, 0))
        return STORE_OK;
    if (!is_first)
        return file_lock_check(database, source->id, holder_for(job));
    return source->size > STORE_PIECE_SIZE
               ? file_lock_to_copy(database, source->id, holder_for(job))
               : STORE_OK;
}

StoreStatus file_read_all(Database *database, const StoredFile *source, uint64_t holder,
                          char **bytes)
{
    assert(database->job != NULL);
    Transfer *transfer = &database->job->transfer;
    STORE_TRY(follow_source(database, source, holder));
    if (transfer->offset == 0) {
        free(*bytes);
        *bytes = NULL;
        STORE_TRY(transfer_reserve_memory(database, (size_t)source->size));
        *bytes = malloc((size_t)source->size + 1);
        if (*bytes == NULL)
            return database_out_of_memory(database);
    }
    const int64_t end = end_of_piece(transfer, source);
    STORE_TRY(file_read(database, source, transfer->offset, *bytes + transfer->offset,
                        (size_t)(end - transfer->offset)));
    transfer->offset = end;
    return end < source->size ? STORE_MORE : STORE_OK;
}

/* Writing. */

/* The job's lock on it is all that tells it from trash, so a crash leaves nothing else to undo. */
static StoreStatus make_draft(Database *database, const StoredFile *file, int64_t growth)
{
    Job *job = database->job;
    Transfer *transfer = &job->transfer;
    STORE_TRY(DATABASE_RUN(database,
                           "INSERT INTO files (owner, name, dialect, type, size, modified)"
                           " VALUES ('" HIDDEN_OWNER "', hex(randomblob(16)), '', 0, ?, 0)",
                           "i", file->size));
    transfer->draft = sqlite3_last_insert_rowid(database->connection);
    if (owner_is_guest(file->owner) && growth > 0) {
        transfer->guest_bytes = growth;
        database->guest_drafts += growth;
    }
    STORE_TRY(file_lock_open(database, transfer->draft, holder_for(job)));
    return file_lock_claim(database, transfer->draft, holder_for(job));
}

/* Gives `file` the id of the draft, and finds the file that it is to replace. */
static StoreStatus begin_piece(Database *database, StoredFile *file, int64_t quota, StoredFile *old)
{
    const Transfer *transfer = &database->job->transfer;
    STORE_TRY(file_check_put(database, file, quota, old));
    STORE_TRY(space_check_disk(database, file->owner, file->size - transfer->offset));
    if (transfer->draft == 0)
        STORE_TRY(make_draft(database, file, file->size - old->size));
    file->id = transfer->draft;
    return STORE_OK;
}

static StoreStatus end_piece(Database *database, StoredFile *file, const StoredFile *old,
                             int64_t quota)
{
    Transfer *transfer = &database->job->transfer;
    transfer->offset = end_of_piece(transfer, file);
    if (transfer->offset < file->size)
        return STORE_MORE;
    if (old->id != 0)
        STORE_TRY(file_remove(database, old));
    file->modified = time(NULL);
    return file_install(database, file, old, quota);
}

StoreStatus file_put(Database *database, StoredFile *file, const void *bytes, int64_t quota)
{
    if (database->job == NULL || bytes == NULL || file->size <= STORE_PIECE_SIZE)
        return file_put_at_once(database, file, bytes, quota);
    const Transfer *transfer = &database->job->transfer;
    StoredFile old;
    STORE_TRY(begin_piece(database, file, quota, &old));
    STORE_TRY(
        file_store_pages(database, file, bytes, transfer->offset, end_of_piece(transfer, file)));
    return end_piece(database, file, &old, quota);
}

StoreStatus file_copy(Database *database, const StoredFile *source, uint64_t holder,
                      StoredFile *copy, int64_t quota)
{
    assert(database->job != NULL);
    const Transfer *transfer = &database->job->transfer;
    StoredFile old;
    copy->size = source->size;
    STORE_TRY(follow_source(database, source, holder));
    STORE_TRY(begin_piece(database, copy, quota, &old));
    STORE_TRY(DATABASE_RUN(database,
                           "INSERT INTO pages SELECT ?, number, bytes FROM pages"
                           " WHERE file = ? AND number >= ? AND number < ?",
                           "iiii", copy->id, source->id, transfer->offset / STORED_PAGE_SIZE,
                           (transfer->offset + STORE_PIECE_SIZE) / STORED_PAGE_SIZE));
    database->unswept_pages += sqlite3_changes(database->connection);
    return end_piece(database, copy, &old, quota);
}
