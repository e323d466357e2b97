#include "server/activities/show_file.h"

#include <stdlib.h>
#include <string.h>

#include "server/session/file_job.h"

enum {
    LONGEST_CHARACTER = 4
};

typedef struct {
    Activity base;
    char name[FILE_NAME_MAX + 1];
    uint32_t shown;     /* bytes */
    size_t string_left; /* of a data file's item */
    bool is_past_end;   /* an end mark is the last thing that was met */
} Showing;

/* The bytes of a part that are to be shown now, and how many there are in all. */
typedef struct {
    const char *bytes;
    size_t at, end, length;
} Part;

static StoreStatus read_part(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    STORE_TRY(files_find(database, job, job->request.name));
    if (file_lock_is_written(database, job->file.id, job->holder))
        return STORE_IN_USE;
    const int64_t left = job->file.size - job->request.size;
    return files_read_part(database, job, job->request.size,
                           (size_t)(left < 0                ? 0
                                    : left < FILE_PAGE_SIZE ? left
                                                            : FILE_PAGE_SIZE));
}

static void show_text(Session *session, Part *part)
{
    const char *next = part->bytes + part->at;
    const size_t length = text_safe_length(next);
    if (length > 0)
        session_write(session, next, length);
    else if (*next == '\n')
        session_write(session, "\r\n", 2);
    else if (*next == '\t')
        session_write(session, " ", 1);
    else if (strchr("\r\x11\x13\x1A", *next) == NULL)
        session_write(session, "?", 1);
    part->at += length > 0 ? length : 1;
}

static void end_string_if_spent(Session *session, const Showing *showing)
{
    if (showing->string_left == 0)
        session_write(session, "\"\r\n", 3);
}

static void show_in_string(Session *session, Showing *showing, Part *part)
{
    const char *next = part->bytes + part->at;
    const size_t length = text_safe_length(next);
    const bool is_safe = length > 0 && length <= showing->string_left;
    session_write(session, is_safe ? next : "?", is_safe ? length : 1);
    part->at += is_safe ? length : 1;
    showing->string_left -= is_safe ? length : 1;
    end_string_if_spent(session, showing);
}

/* What follows an end mark is either a later record or what is left of older data. */
static void show_item(Session *session, Showing *showing, const Dialect *dialect, Part *part)
{
    DataItem item;
    dialect_read_item(dialect, (const uint8_t *)part->bytes + part->at, part->length - part->at,
                      &item);
    if (item.kind != DATA_ITEM_BLANK) {
        if (showing->is_past_end && item.kind != DATA_ITEM_END)
            session_say(session, "After an end mark, at byte %zu:", showing->shown + part->at);
        showing->is_past_end = item.kind == DATA_ITEM_END;
    }
    part->at += item.size;
    if (item.kind == DATA_ITEM_VALUE) {
        session_say(session, "%s", item.text);
    } else if (item.kind == DATA_ITEM_STRING) {
        session_write(session, "\"", 1);
        showing->string_left = item.string_length;
        end_string_if_spent(session, showing);
    }
}

/* A character or an item that may be cut in two is left for the next part. */
static void show_part(Session *session, Showing *showing, const FileJob *job)
{
    _Static_assert((int)DATA_ITEM_HEAD_MAX >= (int)LONGEST_CHARACTER, "one margin does for both");
    const bool is_data = job->file.type != FILE_TYPE_PROGRAM && job->file.type != FILE_TYPE_TEXT;
    const Dialect *dialect = dialect_find(job->file.dialect);
    Part part = {job->data, 0,
                 job->length - (job->length < FILE_PAGE_SIZE ? 0 : DATA_ITEM_HEAD_MAX),
                 job->length};
    while (part.at < part.end) {
        if (!is_data)
            show_text(session, &part);
        else if (showing->string_left > 0)
            show_in_string(session, showing, &part);
        else
            show_item(session, showing, dialect, &part);
    }
    showing->shown += (uint32_t)part.at;
}

static void after_reading(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    const bool is_read = files_succeeded(job);
    if (is_read)
        show_part(session, (Showing *)session->activity, job);
    free(job->data);
    if (is_read && job->length == FILE_PAGE_SIZE)
        return;
    activity_end(session);
    if (!is_read)
        session_say(session, "%s", job->why);
    session_prompt(session);
}

static bool step(Session *session, Activity *activity)
{
    const Showing *showing = (Showing *)activity;
    if (showing->shown > 0 && terminal_take_interrupt(session->terminal)) {
        activity_end(session);
        session_prompt(session);
    } else if (!terminal_output_full(session->terminal)) {
        FileJob job = files_job(session, false, read_part, after_reading);
        TEXT_COPY(job.request.name, showing->name);
        job.request.size = showing->shown;
        session_submit(session, &job.base, sizeof job);
    }
    return !terminal_output_full(session->terminal);
}

static const ActivityKind kind = {sizeof(Showing), step, .lapses = true};

void show_file_begin(Session *session, const char *name)
{
    Showing *showing = activity_begin(session, &kind);
    TEXT_COPY(showing->name, name);
}
