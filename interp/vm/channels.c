#include "interp/vm/channels.h"

#include <string.h>

#include "interp/vm/machine.h"

Channel *channel_at(Basic *basic, uint32_t number)
{
    return &basic->channels.channels[number];
}

/* The record of a file that is open already, or else a fresh one. */
static OpenFile *share_file(Basic *basic, const FileReply *reply)
{
    OpenFile *unused = NULL;
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        OpenFile *file = &basic->channels.files[i];
        if (file->users == 0)
            unused = file;
        else if (file->id == reply->id)
            return file;
    }
    assert(unused != NULL);
    *unused = (OpenFile){.id = reply->id, .size = reply->size, .stored_size = reply->size};
    return unused;
}

Step channel_open(Basic *basic, uint32_t number, FileRequest request)
{
    request.operation = FILE_OPEN;
    TRY(host_do(basic, &request));
    OpenFile *file = share_file(basic, &basic->host.reply);
    memcpy(file->name, request.name, sizeof file->name);
    file->users++;
    *channel_at(basic, number) = (Channel){.file = file};
    basic->print.heads[number].column = 0;
    return STEP_NEXT;
}

static void on_closed(Basic *basic, const FileReply *reply)
{
    /* The channel is shut either way. At worst an empty file stays, which loses nothing. */
    (void)basic;
    (void)reply;
}

Step channel_close(Basic *basic, uint32_t number)
{
    Channel *channel = channel_at(basic, number);
    OpenFile *file = channel->file;
    if (file == NULL)
        return pages_check(basic);
    if (channel->ends_at_last_write && channel->wrote_last && channel->position < file->size)
        file->size = channel->position;
    channel->wrote_last = false;
    TRY(pages_flush(basic, file));

    channel->file = NULL;
    if (--file->users > 0)
        return pages_check(basic);
    pages_forget(basic, file);
    const FileRequest request = {FILE_CLOSE, .id = file->id,
                                 .remove = channel->goes_if_unused && !channel->was_used};
    return host_post(basic, &request, on_closed);
}

Step channels_close_from(Basic *basic, uint32_t first)
{
    for (uint32_t number = first; number < CHANNEL_COUNT; number++)
        TRY(channel_close(basic, number));
    for (uint32_t number = 0; number < first; number++) {
        if (channel_at(basic, number)->file != NULL)
            return STEP_NEXT;
    }
    pages_free(basic);
    return STEP_NEXT;
}

Step channels_flush(Basic *basic)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        if (basic->channels.files[i].users > 0)
            TRY(pages_flush(basic, &basic->channels.files[i]));
    }
    return STEP_NEXT;
}

/* The devices only add to the end, so they do no harm by going on. */
void channels_lose_output(Basic *basic, const OpenFile *file)
{
    for (uint32_t number = 0; number < CHANNEL_PRINTER; number++) {
        Channel *channel = channel_at(basic, number);
        if (channel->file == file) {
            channel->lost_output = true;
            channel->wrote_last = false;
        }
    }
}

/* Opens the printer, the punch or the reader if it is not open. Output is added at the end. */
static Step open_device(Basic *basic, uint32_t number)
{
    Channel *channel = channel_at(basic, number);
    if (channel->file == NULL) {
        const uint32_t column = basic->print.heads[number].column;
        const FileRequest request = {
            .name = FILE_PRINTER_NAME,
            .on_tape = number != CHANNEL_PRINTER,
            .existence = number == CHANNEL_READER ? FILE_MUST_EXIST : FILE_EITHER,
            .type = FILE_TYPE_TEXT,
        };
        TRY(channel_open(basic, number, request));
        assert(channel->file != NULL);
        channel->position = number == CHANNEL_READER ? 0 : channel->file->size;
        basic->print.heads[number].column = column;
    }
    return STEP_NEXT;
}

Step channel_ready_to_print(Basic *basic, uint32_t number, size_t length)
{
    Channel *channel = channel_at(basic, number);
    if (number >= CHANNEL_PRINTER)
        TRY(open_device(basic, number));
    if (channel->file == NULL)
        return fail_because(basic, FAULT_FILE_REFUSED, "The file is not open.");
    if (channel->lost_output) {
        TRY(pages_check(basic));
        return fail_because(basic, FAULT_FILE_REFUSED,
                            "Earlier output to the file was not stored. Close it and start again.");
    }
    if (channel->position > channel->file->size)
        channel->position = channel->file->size;
    if (channel->position + length > FILE_SIZE_MAX)
        return fail_because(basic, FAULT_FILE_FULL, "A file holds at most %d bytes.",
                            FILE_SIZE_MAX);
    return pages_ready(basic, channel->file, channel->position, length, true);
}

void channel_put(Basic *basic, uint32_t number, const void *bytes, size_t length)
{
    Channel *channel = channel_at(basic, number);
    pages_write(basic, channel->file, channel->position, bytes, length);
    channel->position += (uint32_t)length;
    channel->was_used = channel->wrote_last = true;
}

/* Copies what comes next without moving on, and cuts `count` to how much there is. */
static Step look_ahead(Basic *basic, uint32_t number, void *bytes, size_t *count)
{
    Channel *channel = channel_at(basic, number);
    if (number >= CHANNEL_PRINTER)
        TRY(open_device(basic, number));
    OpenFile *file = channel->file;
    channel->was_used = true;
    if (file == NULL || channel->position >= file->size)
        return fail(basic, FAULT_FILE_END);
    if (*count > file->size - channel->position)
        *count = file->size - channel->position;
    TRY(pages_ready(basic, file, channel->position, *count, false));
    pages_read(basic, file, channel->position, bytes, *count);
    return STEP_NEXT;
}

Step channel_read_byte(Basic *basic, uint32_t number, uint8_t *byte)
{
    size_t count = 1;
    TRY(look_ahead(basic, number, byte, &count));
    channel_at(basic, number)->position++;
    return STEP_NEXT;
}

Step channel_read_line(Basic *basic, uint32_t number, char *line, size_t size)
{
    Channel *channel = channel_at(basic, number);
    char bytes[2 * BASIC_LINE_MAX] = "";
    size_t count = sizeof bytes;
    TRY(look_ahead(basic, number, bytes, &count));

    size_t used = 0;
    size_t length = 0;
    for (; used < count && bytes[used] != '\r' && bytes[used] != '\n'; used++) {
        if (length + 1 == size || used + 2 == sizeof bytes) {
            line[0] = '\0';
            return fail_because(basic, FAULT_FILE_RECORD,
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
    charge(basic, used);
    return STEP_NEXT;
}
