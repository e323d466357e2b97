#include "server/session/updated_files.h"

#include "server/session/open_files.h"
#include "server/session/whoami.h"

StoreStatus updated_files_lock(Database *database, FileJob *job)
{
    const StoredFile *file = &job->file;
    const bool is_in_turn =
        access_is_open_to_writers(file) && file_turn_is_held(database, file->id);
    const bool keeps_others_out = job->access >= ACCESS_WRITE && !job->is_unattended;
    const StoreStatus status = is_in_turn
                                   ? STORE_IN_USE
                                   : file_lock_update(database, file->id, job->holder,
                                                      keeps_others_out, open_files_is_visit(job));
    if (status != STORE_IN_USE)
        return status;
    return files_refuse(job, FILE_IN_USE,
                        "%s is open without MODE 1, and cannot be open both ways at once.",
                        file->name);
}

/* One who may only read takes no lock, or they could keep the file's owner from it. */
static StoreStatus get(Database *database, FileJob *job, BlockRange range)
{
    const int64_t left = (int64_t)file_blocks_in(job->file.size) - range.first;
    if (left <= 0)
        return STORE_OK;
    range.count = range.count < left ? range.count : (uint32_t)left;
    if (job->access >= ACCESS_WRITE)
        STORE_TRY(blocks_lock(database, &range, job->is_unattended));
    else if (job->file.id != WHOAMI_ID)
        STORE_TRY(blocks_check(database, &range));
    const size_t whole = (size_t)range.count * FILE_BLOCK_SIZE;
    return files_read_part(database, job, (int64_t)range.first * FILE_BLOCK_SIZE,
                           job->request.length < whole ? job->request.length : whole);
}

static StoreStatus put(Database *database, FileJob *job, const BlockRange *range)
{
    StoredFile *file = &job->file;
    const int64_t offset = (int64_t)range->first * FILE_BLOCK_SIZE;
    const int64_t end = offset + (int64_t)job->request.length;
    STORE_TRY(files_need(database, job, ACCESS_WRITE));
    if (file_blocks_in(end) > file_blocks_in(file->size))
        return files_refuse(job, FILE_READ_ONLY,
                            "%s has %u blocks, and cannot grow while it is open in MODE 1.",
                            file->name, file_blocks_in(file->size));
    STORE_TRY(blocks_claim(database, range));
    STORE_TRY(file_resize(database, file, end > file->size ? end : file->size, job->quota));
    return file_write(database, file, offset, job->request.data, job->request.length);
}

static StoreStatus move(Database *database, FileJob *job, const BlockRange *range)
{
    STORE_TRY(files_find_id(database, job, range->file));
    if (job->file.id != WHOAMI_ID)
        STORE_TRY(updated_files_lock(database, job));
    return job->request.operation == FILE_GET ? get(database, job, *range)
                                              : put(database, job, range);
}

StoreStatus updated_files_serve(Database *database, FileJob *job)
{
    const FileRequest *request = &job->request;
    const BlockRange range = {request->id, job->holder, request->channel, request->block,
                              file_blocks_in((int64_t)request->length)};
    if (request->operation != FILE_PUT)
        blocks_unlock(database, &range);
    if (request->operation == FILE_UNLOCK)
        return STORE_OK;
    const StoreStatus status = move(database, job, &range);
    const bool is_over = status != STORE_MORE && status != STORE_WAIT;
    if (is_over && (status != STORE_OK || (request->operation == FILE_PUT && !request->keeps_lock)))
        blocks_unlock(database, &range);
    return status;
}
