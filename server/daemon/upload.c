/* Storing a file that was dropped on the page. From its JSON on, it is read off the loop. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/activities/received_file.h"
#include "server/admin/logins.h"
#include "server/daemon/browser_requests.h"
#include "server/session/copied_program.h"

enum {
    GIVEN_NAME_MAX = 255 /* bytes that are looked at, which is all that a file system allows */
};

typedef enum {
    UPLOAD_UNPACKING,
    UPLOAD_READING,
    UPLOAD_COMPARING,
    UPLOAD_STORING
} UploadStage;

typedef struct {
    BrowserJob base;
    CountedBuffer message;
    UploadStage stage;
    bool has_kind;                     /* so the page takes the answers that came with that */
    bool is_unnamed;                   /* its own name cannot be spelt */
    char long_name[FILE_NAME_MAX + 1]; /* with the ending, if that may be meant; else empty */
    Destination destination;
    CountedBuffer file; /* counted as the job's memory, and not the session's */
    ProgramText program;
} UploadJob;

/* The name. */

/* macOS writes an accent as a character of its own, from U+0300 to U+036F. */
static bool is_accent(const char *character)
{
    const uint8_t first = (uint8_t)character[0];
    return first == 0xCC || (first == 0xCD && (uint8_t)character[1] < 0xB0);
}

/* Adds a character's plain spelling, with a dash for what a stored name cannot have. False if it
 * has no spelling. */
static bool add_spelling(char name[STORED_NAME_MAX], const char *character)
{
    char spelling[STORED_NAME_MAX];
    if ((uint8_t)character[0] < 0x80)
        TEXT_COPY(spelling, character);
    else
        logins_spell_plainly(character, spelling, sizeof spelling);
    const bool is_spelt = spelling[0] != '\0';
    size_t length = strlen(name);
    for (const char *at = is_spelt ? spelling : " "; *at != '\0' && length < STORED_NAME_MAX - 1;
         at++) {
        if (text_is_file_name((const char[]){'A', *at, '\0'}) && *at != '/' &&
            (length > 0 || !owner_is_library(at)))
            name[length++] = *at;
        else if (length > 0 && name[length - 1] != '-')
            name[length++] = '-';
    }
    name[length] = '\0';
    return is_spelt;
}

/* The name is the last part of the file's own name. With no library's sign and no slash, it is
 * always among the user's own files. False if some of it could not be spelt. */
static bool choose_name(const Dialect *dialect, const char *given, bool keeps_ending,
                        char name[FILE_NAME_MAX + 1])
{
    for (const char *slash; (slash = strpbrk(given, "/\\")) != NULL;)
        given = slash + 1;
    const char *dot = strrchr(given, '.');
    const size_t end =
        dot != NULL && dot != given && !keeps_ending ? (size_t)(dot - given) : strlen(given);
    bool is_spelt = true;
    name[0] = '\0';
    for (size_t at = 0, length; at < end && at < GIVEN_NAME_MAX; at += length) {
        char character[sizeof "\U0010FFFF"];
        length = text_safe_length(given + at);
        length += length == 0;
        text_copy(character, length + 1, given + at);
        if (!is_accent(character))
            is_spelt &= add_spelling(name, character);
    }
    dialect_tidy_file_name(dialect, name);
    return is_spelt && name[0] != '\0';
}

/* A dialect whose names have extensions will look for SCORES.DAT by that name. But a second ending
 * is one that a download has added, and the page adds .any to a name that the user has chosen. */
static void choose_long_name(UploadJob *upload, const char *given)
{
    const FileJob *job = &upload->base.file;
    char *name = upload->long_name;
    if (upload->destination.type == FILE_TYPE_PROGRAM ||
        dialect_longest_bare_name(job->dialect) == 0 || strchr(job->request.name, '.') != NULL ||
        !choose_name(job->dialect, given, true, name) || strchr(name, '.') == NULL ||
        strcmp(strchr(name, '.'), ".ANY") == 0)
        name[0] = '\0';
}

/* The contents. */

static StoreStatus refuse_program(UploadJob *upload)
{
    FileJob *job = &upload->base.file;
    const ProgramText *program = &upload->program;
    char place[32] = "";
    if (program->why[0] == '\0')
        return files_refuse(job, FILE_NOT_A_PROGRAM, "The file has no program lines in it.");
    if (program->why_line != 0)
        snprintf(place, sizeof place, "Line %u of the file: ", program->why_line);
    return files_refuse(job, FILE_NOT_A_PROGRAM, "It was read as %s, and not stored. %s%s",
                        dialect_name(upload->destination.dialect), place, program->why);
}

/* The page has no way to say TEXT, as RECEIVE has. So what only starts like a program is text. */
static StoreStatus examine(Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    Destination *destination = &upload->destination;
    const bool may_be_text = destination->type == FILE_TYPE_UNSAID;
    upload->stage = UPLOAD_COMPARING;
    if (received_file_examine(destination, &upload->file, &upload->program))
        return STORE_MORE;
    if (!may_be_text)
        return refuse_program(upload);
    destination->type = FILE_TYPE_TEXT;
    return STORE_MORE;
}

static StoreStatus read_data(UploadJob *upload, const char *data, size_t data_length)
{
    FileJob *job = &upload->base.file;
    CountedBuffer *file = &upload->file;
    file->bytes = malloc(data_length + 1);
    if (file->bytes == NULL)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    if (sodium_base642bin((uint8_t *)file->bytes, data_length + 1, data, data_length, NULL,
                          &file->length, NULL, sodium_base64_VARIANT_ORIGINAL) != 0)
        return files_refuse(job, FILE_NOT_A_PROGRAM, "The file's data is not in base64.");
    if (file->length > UPLOAD_MAX)
        return files_refuse(job, FILE_OVER_QUOTA, "The file is over the limit of %d bytes.",
                            UPLOAD_MAX);
    upload->stage = UPLOAD_READING;
    return STORE_MORE;
}

static int type_of(const char *kind)
{
    if (kind == NULL || strcmp(kind, "program") == 0)
        return FILE_TYPE_PROGRAM;
    return strcmp(kind, "data") == 0 ? FILE_TYPE_DATA : FILE_TYPE_UNSAID;
}

/* A megabyte of small values would take fifty to parse. */
static bool has_too_many_values(const CountedBuffer *message)
{
    size_t count = 0;
    for (size_t i = 0; i < message->length; i++)
        count += message->bytes[i] == ',' || message->bytes[i] == '[' || message->bytes[i] == '{';
    return count > SHORT_MESSAGE_MAX;
}

static StoreStatus read_message(Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    FileJob *job = &upload->base.file;
    const CountedBuffer *text = &upload->message;
    json_t *message =
        has_too_many_values(text) ? NULL : json_loadb(text->bytes, text->length, 0, NULL);
    const char *type = NULL;
    const char *name = NULL;
    const char *data = NULL;
    const char *kind = NULL;
    size_t length = 0;
    int replaces = false;
    StoreStatus status;
    if (json_unpack(message, "{ss ss ss% s?b s?s}", "type", &type, "name", &name, "data", &data,
                    &length, "replace", &replaces, "kind", &kind) != 0 ||
        strcmp(type, "upload") != 0) {
        status = files_refuse(job, FILE_NOT_A_PROGRAM, "That is not a sound upload.");
    } else {
        upload->has_kind = kind != NULL;
        upload->destination.type = type_of(kind);
        upload->is_unnamed =
            !choose_name(job->dialect, name, false, job->request.name) && kind != NULL;
        choose_long_name(upload, name);
        TEXT_COPY(upload->destination.name, job->request.name);
        job->request.existence = replaces ? FILE_EITHER : FILE_MUST_BE_NEW;
        status = upload->is_unnamed ? STORE_OK : read_data(upload, data, length);
    }
    json_decref(message);
    return status;
}

static StoreStatus look_at_old_file(Database *database, UploadJob *upload)
{
    FileJob *job = &upload->base.file;
    Destination *destination = &upload->destination;
    STORE_TRY(files_look_up(database, job, destination->name));
    if (upload->long_name[0] != '\0' &&
        (job->file.id == 0 || job->file.type == FILE_TYPE_PROGRAM)) {
        TEXT_COPY(destination->name, upload->long_name);
        STORE_TRY(files_look_up(database, job, destination->name));
    }

    /* A dialect may have given its data a type of its own. */
    if (destination->type == FILE_TYPE_DATA && job->file.id != 0 &&
        job->file.type != FILE_TYPE_PROGRAM && job->file.type != FILE_TYPE_TEXT)
        destination->type = FILE_TYPE_UNSAID;
    received_file_inherit(destination, job);
    return job_compute(&job->base.job, examine);
}

static StoreStatus store_program(Database *database, UploadJob *upload)
{
    FileJob *job = &upload->base.file;
    const ProgramText *program = &upload->program;
    if (upload->stage == UPLOAD_COMPARING) {
        job->dialect =
            copied_program_dialect(database, job->asker.owner, program->text, program->length,
                                   &upload->destination.wishes, upload->destination.dialect);
        job->request.data = program->text;
        job->request.length = program->length;
        free(upload->file.bytes);
        upload->file.bytes = NULL;
    }
    upload->stage = UPLOAD_STORING;
    return files_serve(database, &job->base.job);
}

static StoreStatus store(Database *database, Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    FileJob *job = &upload->base.file;
    if (upload->stage == UPLOAD_UNPACKING)
        return job_compute(work, read_message);
    if (upload->stage == UPLOAD_READING)
        return look_at_old_file(database, upload);
    if (upload->destination.type == FILE_TYPE_PROGRAM)
        return store_program(database, upload);
    STORE_TRY(files_look_up(database, job, upload->destination.name));
    if (job->file.id != 0 && job->request.existence == FILE_MUST_BE_NEW)
        return files_refuse(job, FILE_EXISTS, "There is already a file called %s.",
                            upload->destination.name);
    return received_file_put(database, job, &upload->destination, &upload->file, NULL);
}

/* The answer. */

static json_t *notes_on(const ProgramText *program)
{
    json_t *notes = json_array();
    for (size_t i = 0; i < program->warning_count && i < PROGRAM_WARNINGS_MAX; i++)
        json_array_append_new(notes,
                              json_sprintf("Line %u of the file: %s", program->warnings[i].line,
                                           program->warnings[i].text));
    if (program->warning_count > PROGRAM_WARNINGS_MAX)
        json_array_append_new(notes, json_sprintf("%zu more lines were left out.",
                                                  program->warning_count - PROGRAM_WARNINGS_MAX));
    return notes;
}

static void answer(Session *session, const UploadJob *upload)
{
    const StoredFile *file = &upload->base.file.file;
    const bool is_program = file->type == FILE_TYPE_PROGRAM;
    if (upload->is_unnamed) {
        browser_send(upload->base.browser, json_pack("{ss}", "type", "unnamed"));
        return;
    }
    session->server->statistics.saves++;
    browser_send(upload->base.browser,
                 json_pack("{ss ss ss so ss*}", "type", "stored", "name", file->name, "dialect",
                           file->dialect, "notes",
                           is_program ? notes_on(&upload->program) : json_array(), "kind",
                           upload->has_kind ? files_kind_of(file->type) : NULL));
}

static void on_stored(Session *session, SessionJob *finished)
{
    UploadJob *upload = (UploadJob *)finished;
    counted_buffer_free(session, &upload->message);
    free(upload->file.bytes);
    if (browser_job_end(&upload->base))
        answer(session, upload);
    program_text_free(&upload->program);
}

void upload_begin(Browser *browser)
{
    UploadJob job = {browser_job(browser, true, store, on_stored), browser->message};
    browser->message = (CountedBuffer){0};
    job.destination.wishes =
        (DialectWishes){session_dialects(browser->session), .present = job.base.file.dialect};
    job.base.file.request.operation = FILE_SAVE;
    job.base.file.base.job.memory = job.message.length > STORE_PIECE_SIZE ? job.message.length : 0;
    browser->job = session_submit(browser->session, &job.base.file.base, sizeof job);
}
