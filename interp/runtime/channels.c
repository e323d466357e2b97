#include "interp/runtime/channels.h"

#include <string.h>

#include "interp/runtime/runtime.h"

Channel *channel_at(Runtime *runtime, uint32_t number)
{
    return &runtime->channels.channels[number];
}

/* The record of a file that is open already, or else a fresh one. */
static OpenFile *share_file(Runtime *runtime, const FileReply *reply)
{
    OpenFile *unused = NULL;
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        OpenFile *file = &runtime->channels.files[i];
        if (file->users == 0)
            unused = file;
        else if (file->id == reply->id)
            return file;
    }
    assert(unused != NULL);
    *unused = (OpenFile){.id = reply->id,
                         .size = reply->size,
                         .stored_size = reply->size,
                         .claimed = reply->may_write,
                         .takes_turns = reply->takes_turns,
                         .is_read_only = reply->is_read_only,
                         .ends_with_run = reply->ends_with_run,
                         .type = reply->type};
    memcpy(unused->author, reply->source.author, sizeof unused->author);
    return unused;
}

Step channel_open(Runtime *runtime, uint32_t number, FileRequest request)
{
    request.operation = FILE_OPEN;
    TRY(host_do(runtime, &request));
    OpenFile *file = share_file(runtime, &runtime->host.reply);
    memcpy(file->name, request.name, sizeof file->name);
    file->users++;
    file->is_updated = request.updates;
    if (request.replaces && file->takes_turns) {
        pages_forget(runtime, file);
        file->starts_afresh = true;
        file->size = request.size;
    }
    *channel_at(runtime, number) = (Channel){.file = file};
    runtime->print.heads[number].column = 0;
    return STEP_NEXT;
}

bool channels_any_open(const Runtime *runtime)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        if (runtime->channels.files[i].users > 0)
            return true;
    }
    return false;
}

Step channels_find_file(Runtime *runtime, FileRequest request, OpenFile **file)
{
    OpenFile *files = runtime->channels.files;
    const FileReply *reply = &runtime->host.reply;
    *file = NULL;
    if (!channels_any_open(runtime))
        return STEP_NEXT;
    request.operation = FILE_STAT;
    TRY(host_ask(runtime, &request));
    for (size_t i = 0; i < CHANNEL_COUNT && reply->status == FILE_OK; i++) {
        if (files[i].users > 0 && files[i].id == reply->id)
            *file = &files[i];
    }
    return STEP_NEXT;
}

static void shut(Runtime *runtime, uint32_t number)
{
    Channel *channel = channel_at(runtime, number);
    channel->file = NULL;
    channel->device = 0;
    record_close(runtime, number);
}

static void on_closed(Runtime *runtime, const FileReply *reply)
{
    /* The channel is shut either way. At worst an empty file stays, which loses nothing. */
    (void)runtime;
    (void)reply;
}

/* Closes an open channel, and if it is its file's last, drops whatever has not been stored. */
static Step let_go(Runtime *runtime, uint32_t number, bool removes)
{
    OpenFile *file = channel_at(runtime, number)->file;
    shut(runtime, number);
    if (--file->users > 0)
        return pages_check(runtime);
    pages_forget(runtime, file);
    FileRequest request = {FILE_CLOSE, .id = file->id, .remove = removes};
    if (file->goes_when_closed) {
        memcpy(request.name, file->name, sizeof request.name);
        request.is_bare = file->was_name_bare;
    }
    return host_post(runtime, &request, on_closed);
}

static Step clear_last_block(Runtime *runtime, Channel *channel)
{
    static const char zeros[FILE_BLOCK_SIZE];
    const uint32_t at = channel->position;
    if (at % FILE_BLOCK_SIZE == 0 || at >= channel->file->size)
        return STEP_NEXT;
    const size_t length = FILE_BLOCK_SIZE - at % FILE_BLOCK_SIZE;
    const Step step = pages_ready(runtime, channel->file, at, length, true);
    if (step == STEP_NEXT)
        pages_write(runtime, channel->file, at, zeros, length);
    channel->wrote_last = step == STEP_WAIT;
    return step;
}

Step channel_close(Runtime *runtime, uint32_t number)
{
    Channel *channel = channel_at(runtime, number);
    OpenFile *file = channel->file;
    if (file == NULL) {
        if (channel->device != 0)
            shut(runtime, number);
        return pages_check(runtime);
    }
    if (file->is_updated)
        TRY(record_unlock(runtime, number));
    if (channel->clears_last_block && channel->wrote_last)
        TRY(clear_last_block(runtime, channel));
    if (channel->ends_at_last_write && channel->wrote_last && channel->position < file->size)
        file->size = channel->position;
    channel->wrote_last = false;

    /* Others are waiting, so one request both stores and closes. */
    if (file->takes_turns && file->users == 1 && pages_have_changes(runtime, file)) {
        shut(runtime, number);
        file->users = 0;
    }
    TRY(pages_flush(runtime, file));
    return let_go(runtime, number,
                  file->goes_when_closed || (channel->goes_if_unused && !channel->was_used));
}

Step channels_end_turns(Runtime *runtime, bool keeps_changes)
{
    for (uint32_t number = 0; number < CHANNEL_COUNT; number++) {
        Channel *channel = channel_at(runtime, number);
        if (channel->file != NULL && channel->file->ends_with_run)
            TRY(keeps_changes ? channel_close(runtime, number) : let_go(runtime, number, false));
    }
    return STEP_NEXT;
}

bool channels_hold_changes(const Runtime *runtime)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        const OpenFile *file = &runtime->channels.files[i];
        if (file->users > 0 && file->takes_turns && pages_have_changes(runtime, file))
            return true;
    }
    return false;
}

Step channels_close_from(Runtime *runtime, uint32_t first)
{
    for (uint32_t number = first; number < CHANNEL_COUNT; number++)
        TRY(channel_close(runtime, number));
    for (uint32_t number = 0; number < first; number++) {
        if (channel_at(runtime, number)->file != NULL)
            return STEP_NEXT;
    }
    pages_free(runtime);
    return STEP_NEXT;
}

Step channels_flush(Runtime *runtime)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        OpenFile *file = &runtime->channels.files[i];
        if (file->users > 0 && !file->takes_turns)
            TRY(pages_flush(runtime, file));
    }
    return records_flush(runtime);
}

/* The devices only add to the end, so they do no harm by going on. */
void channels_lose_output(Runtime *runtime, const OpenFile *file)
{
    for (uint32_t number = 0; number < CHANNEL_PRINTER; number++) {
        Channel *channel = channel_at(runtime, number);
        if (channel->file == file) {
            channel->lost_output = true;
            channel->wrote_last = false;
        }
    }
}

/* Opens the printer, the punch or the reader if it is not open. Output is added at the end. */
static Step open_device(Runtime *runtime, uint32_t number)
{
    Channel *channel = channel_at(runtime, number);
    if (channel->file == NULL) {
        const uint32_t column = runtime->print.heads[number].column;
        const FileRequest request = {
            .name = FILE_PRINTER_NAME,
            .on_tape = number != CHANNEL_PRINTER,
            .existence = number == CHANNEL_READER ? FILE_MUST_EXIST : FILE_EITHER,
            .type = FILE_TYPE_TEXT,
        };
        TRY(channel_open(runtime, number, request));
        assert(channel->file != NULL);
        channel->position = number == CHANNEL_READER ? 0 : channel->file->size;
        runtime->print.heads[number].column = column;
    }
    return STEP_NEXT;
}

Step channel_ready_to_print(Runtime *runtime, uint32_t number, size_t length)
{
    Machine *machine = &runtime->machine;
    Channel *channel = channel_at(runtime, number);
    if (number >= CHANNEL_PRINTER)
        TRY(open_device(runtime, number));
    if (channel->file == NULL)
        return fail_because(machine, FAULT_FILE_REFUSED, "The file is not open.");
    if (record_is_printed_in(runtime, number))
        return record_check(runtime, number);
    if (channel->lost_output) {
        TRY(pages_check(runtime));
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "Earlier output to the file was not stored. Close it and start again.");
    }
    if (channel->position > channel->file->size && !channel->clears_last_block)
        channel->position = channel->file->size;
    if (channel->position + length > FILE_SIZE_MAX)
        return fail_because(machine, FAULT_FILE_FULL, "A file holds at most %d bytes.",
                            FILE_SIZE_MAX);
    return pages_ready(runtime, channel->file, channel->position, length, true);
}

void channel_put(Runtime *runtime, uint32_t number, const void *bytes, size_t length)
{
    Channel *channel = channel_at(runtime, number);
    if (record_is_printed_in(runtime, number)) {
        record_print(runtime, number, bytes, length);
        return;
    }
    pages_write(runtime, channel->file, channel->position, bytes, length);
    channel->position += (uint32_t)length;
    channel->was_used = channel->wrote_last = true;
}

Step channel_peek(Runtime *runtime, uint32_t number, void *bytes, size_t *count)
{
    const Channel *channel = channel_at(runtime, number);
    OpenFile *file = channel->file;
    const size_t left =
        file != NULL && channel->position < file->size ? file->size - channel->position : 0;
    *count = *count < left ? *count : left;
    if (left == 0)
        return STEP_NEXT;
    TRY(pages_ready(runtime, file, channel->position, *count, false));
    pages_read(runtime, file, channel->position, bytes, *count);
    return STEP_NEXT;
}

/* As channel_peek, but there must be something. */
static Step look_ahead(Runtime *runtime, uint32_t number, void *bytes, size_t *count)
{
    if (number >= CHANNEL_PRINTER)
        TRY(open_device(runtime, number));
    channel_at(runtime, number)->was_used = true;
    TRY(channel_peek(runtime, number, bytes, count));
    return *count > 0 ? STEP_NEXT : fail(&runtime->machine, FAULT_FILE_END);
}

Step channel_read_byte(Runtime *runtime, uint32_t number, uint8_t *byte)
{
    size_t count = 1;
    TRY(look_ahead(runtime, number, byte, &count));
    channel_at(runtime, number)->position++;
    return STEP_NEXT;
}

Step channel_read_line(Runtime *runtime, uint32_t number, char *line, size_t size)
{
    Channel *channel = channel_at(runtime, number);
    char bytes[2 * BASIC_LINE_MAX] = "";
    size_t count = sizeof bytes;
    TRY(look_ahead(runtime, number, bytes, &count));

    size_t used = 0;
    size_t length = 0;
    for (; used < count && bytes[used] != '\r' && bytes[used] != '\n'; used++) {
        if (length + 1 == size || used + 2 == sizeof bytes) {
            line[0] = '\0';
            return fail_because(&runtime->machine, FAULT_FILE_RECORD,
                                "A line of the file has more than %zu characters.", size - 1);
        }
        if ((uint8_t)bytes[used] >= ' ' && bytes[used] != 0x7F)
            line[length++] = bytes[used];
    }
    line[length] = '\0';
    if (used + 1 < count && bytes[used] == '\r' && bytes[used + 1] == '\n')
        used++;
    channel->position += (uint32_t)(used < count ? used + 1 : used);
    channel->wrote_last = false;
    charge(&runtime->machine, used);
    return STEP_NEXT;
}
