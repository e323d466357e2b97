#include "interp/runtime/records.h"

#include "interp/runtime/runtime.h"

RecordBuffer *record_at(Runtime *runtime, uint32_t number)
{
    return &runtime->records.buffers[number];
}

Step record_bytes(Runtime *runtime, uint32_t number, char **bytes)
{
    Machine *machine = &runtime->machine;
    RecordBuffer *record = record_at(runtime, number);
    if (record->block == NULL || record->block->size < record->size) {
        StringBlock *larger = string_block_new(machine, record->size);
        if (larger == NULL)
            return STEP_FAIL;
        if (record->block != NULL)
            string_move_windows(machine, record->block, larger);
        string_block_release(machine, record->block);
        record->block = larger;
    }
    *bytes = record->block->bytes;
    return STEP_NEXT;
}

Step record_open(Runtime *runtime, uint32_t number, uint32_t size, bool keeps_windows)
{
    RecordBuffer *record = record_at(runtime, number);
    *record = (RecordBuffer){record->block, size, .keeps_windows = keeps_windows};
    if (record->block == NULL)
        return STEP_NEXT;
    charge_bytes(&runtime->machine, record->block->size);
    memset(record->block->bytes, 0, record->block->size);
    char *bytes;
    return record_bytes(runtime, number, &bytes);
}

void record_close(Runtime *runtime, uint32_t number)
{
    if (number >= CHANNEL_PRINTER)
        return;
    RecordBuffer *record = record_at(runtime, number);
    StringBlock *block = record->block;
    if (block != NULL && !record->keeps_windows)
        string_move_windows(&runtime->machine, block, NULL);
    const bool is_kept = block != NULL && record->keeps_windows && block->users > 1;
    if (!is_kept)
        string_block_release(&runtime->machine, block);
    *record = (RecordBuffer){is_kept ? block : NULL, .keeps_windows = is_kept};
}

void records_free(Runtime *runtime)
{
    for (uint32_t number = 0; number < CHANNEL_PRINTER; number++)
        string_block_release(&runtime->machine, record_at(runtime, number)->block);
    runtime->records = (Records){0};
}

/* Files that several update. */

static FileRequest request_for(Runtime *runtime, FileOperation operation, uint32_t number,
                               int64_t offset, uint32_t length)
{
    const StringBlock *block = record_at(runtime, number)->block;
    return (FileRequest){operation,
                         .id = channel_at(runtime, number)->file->id,
                         .channel = number,
                         .block = (uint32_t)(offset / FILE_BLOCK_SIZE),
                         .data = block != NULL ? block->bytes : NULL,
                         .length = length};
}

static Step write_back(Runtime *runtime, uint32_t number, bool keeps_lock)
{
    RecordBuffer *record = record_at(runtime, number);
    if (!record->is_changed)
        return STEP_NEXT;
    FileRequest request = request_for(
        runtime, FILE_PUT, number, (int64_t)(record->held - 1) * FILE_BLOCK_SIZE, FILE_BLOCK_SIZE);
    request.keeps_lock = record->is_locked = keeps_lock;
    record->is_changed = false;
    record->held = keeps_lock ? record->held : 0;
    return host_post(runtime, &request, pages_take_reply);
}

Step records_flush(Runtime *runtime)
{
    for (uint32_t number = 0; number < CHANNEL_PRINTER; number++)
        TRY(write_back(runtime, number, true));
    return STEP_NEXT;
}

Step record_unlock(Runtime *runtime, uint32_t number)
{
    RecordBuffer *record = record_at(runtime, number);
    TRY(write_back(runtime, number, false));
    if (!record->is_locked)
        return STEP_NEXT;
    record->is_locked = false;
    record->held = 0;
    const FileRequest request = request_for(runtime, FILE_UNLOCK, number, 0, 0);
    return host_post(runtime, &request, pages_take_reply);
}

/* Either operation ends the channel's earlier lock, whether or not it works. */
static Step move_blocks(Runtime *runtime, FileOperation operation, uint32_t number, int64_t offset,
                        uint32_t length)
{
    RecordBuffer *record = record_at(runtime, number);
    const FileReply *reply = &runtime->host.reply;
    TRY(write_back(runtime, number, false));
    TRY(pages_check(runtime));
    record->held = 0;
    record->is_locked = false;
    const FileRequest request = request_for(runtime, operation, number, offset, length);
    TRY(host_do(runtime, &request));
    OpenFile *file = channel_at(runtime, number)->file;
    file->size = file->stored_size = reply->size;
    file->is_in_doubt = false;
    if (operation == FILE_GET && reply->length > 0) {
        memcpy(record->block->bytes, reply->data, reply->length);
        record->is_locked = true;
    }
    host_drop_data(runtime);
    return STEP_NEXT;
}

Step record_hold(Runtime *runtime, uint32_t number, uint32_t offset, bool to_write, char **bytes)
{
    RecordBuffer *record = record_at(runtime, number);
    const OpenFile *file = channel_at(runtime, number)->file;
    const uint32_t block = offset / FILE_BLOCK_SIZE;
    TRY(record_bytes(runtime, number, bytes));
    if (to_write && file->is_read_only)
        return fail_because(&runtime->machine, FAULT_FILE_REFUSED, "You may only read %s.",
                            file->name);
    /* A reader has no lock, so what it holds may be out of date. */
    if (record->held != block + 1 || file->is_read_only ||
        (file->is_in_doubt && !to_write && !record->is_changed)) {
        TRY(move_blocks(runtime, FILE_GET, number, (int64_t)block * FILE_BLOCK_SIZE,
                        FILE_BLOCK_SIZE));
        if (!record->is_locked)
            return fail_because(&runtime->machine, FAULT_FILE_REFUSED,
                                "That lies beyond the end of %s, which cannot grow in MODE 1.",
                                file->name);
        record->held = block + 1;
    }
    record->is_changed |= to_write;
    *bytes += offset % FILE_BLOCK_SIZE;
    return STEP_NEXT;
}

/* Any file. */

Step record_get(Runtime *runtime, uint32_t number, int64_t offset, uint32_t length)
{
    OpenFile *file = channel_at(runtime, number)->file;
    char *bytes;
    TRY(record_bytes(runtime, number, &bytes));
    charge_bytes(&runtime->machine, length);
    if (file->is_updated)
        return move_blocks(runtime, FILE_GET, number, offset, length);
    const size_t left = offset < file->size ? (size_t)(file->size - offset) : 0;
    const size_t count = length < left ? length : left;
    if (count > 0) {
        TRY(pages_ready(runtime, file, (uint32_t)offset, count, false));
        pages_read(runtime, file, (uint32_t)offset, bytes, count);
    }
    memset(bytes + count, 0, length - count);
    return STEP_NEXT;
}

Step record_put(Runtime *runtime, uint32_t number, int64_t offset, uint32_t length)
{
    OpenFile *file = channel_at(runtime, number)->file;
    char *bytes;
    TRY(record_bytes(runtime, number, &bytes));
    if (file->is_updated)
        return move_blocks(runtime, FILE_PUT, number, offset, length);
    if (offset + length > FILE_SIZE_MAX)
        return fail_because(&runtime->machine, FAULT_FILE_FULL, "A file holds at most %d bytes.",
                            FILE_SIZE_MAX);
    TRY(pages_ready(runtime, file, (uint32_t)offset, length, true));
    pages_write(runtime, file, (uint32_t)offset, bytes, length);
    return STEP_NEXT;
}

/* Text in a record. */

bool record_is_printed_in(Runtime *runtime, uint32_t number)
{
    return number < CHANNEL_PRINTER && record_at(runtime, number)->holds_text;
}

Step record_check(Runtime *runtime, uint32_t number)
{
    RecordBuffer *record = record_at(runtime, number);
    char *bytes;
    TRY(record_bytes(runtime, number, &bytes));
    if (!record->has_overflowed)
        return STEP_NEXT;
    record->has_overflowed = false;
    return fail_because(&runtime->machine, FAULT_FIELD_OVERFLOW,
                        "The text does not fit in the record of %u bytes.", record->size);
}

void record_print(Runtime *runtime, uint32_t number, const void *bytes, size_t length)
{
    RecordBuffer *record = record_at(runtime, number);
    const Text text = text_left((Text){bytes, length}, record->size - record->text_at);
    memcpy(record->block->bytes + record->text_at, text.start, text.length);
    record->text_at += (uint32_t)text.length;
    record->has_overflowed |= text.length < length;
}
