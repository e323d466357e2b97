/* Storing a program that was dropped on the page. From its JSON on, it is read off the loop. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "interp/program_reader.h"
#include "server/daemon/browser_requests.h"
#include "server/session/copied_program.h"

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
    DialectWishes wishes;
    uint8_t *bytes; /* of the file, until they have been read */
    size_t length;
    ProgramText program;
} UploadJob;

/* The name is the last part of the file's own name, less its ending, with a dash for what a stored
 * name cannot have. With no library's sign in front, it is always among the user's own files. */
static void choose_name(FileJob *job, const char *given)
{
    for (const char *slash; (slash = strpbrk(given, "/\\")) != NULL;)
        given = slash + 1;
    given += strspn(given, "$* ");
    const char *dot = strrchr(given, '.');
    const char *end = dot != NULL && dot != given ? dot : given + strlen(given);
    char *name = job->request.name;
    size_t length = 0;
    for (; given < end && length < STORED_NAME_MAX - 1; given++) {
        if (text_is_file_name((const char[]){'A', *given, '\0'}))
            name[length++] = *given;
        else if (length > 0 && name[length - 1] != '-')
            name[length++] = '-';
    }
    name[length] = '\0';
    dialect_tidy_file_name(job->dialect, name);
}

static StoreStatus read_program(Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    FileJob *job = &upload->base.file;
    ProgramText *program = &upload->program;
    job->dialect = program_choose_dialect(&upload->wishes, upload->bytes, upload->length).dialect;
    const bool good = program_read(job->dialect, upload->bytes, upload->length, program);
    free(upload->bytes);
    upload->bytes = NULL;
    if (!good) {
        char place[32] = "";
        if (program->why_line != 0)
            snprintf(place, sizeof place, "Line %u of the file: ", program->why_line);
        return files_refuse(job, FILE_NOT_A_PROGRAM, "It was read as %s, and not stored. %s%s",
                            dialect_name(job->dialect), place, program->why);
    }
    if (program->length == 0)
        return files_refuse(job, FILE_NOT_A_PROGRAM, "The file has no program lines in it.");
    job->request.data = program->text;
    job->request.length = program->length;
    upload->stage = UPLOAD_COMPARING;
    return STORE_MORE;
}

static StoreStatus read_data(UploadJob *upload, const char *data, size_t data_length)
{
    FileJob *job = &upload->base.file;
    upload->bytes = malloc(data_length + 1);
    if (upload->bytes == NULL)
        return files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    if (sodium_base642bin(upload->bytes, data_length + 1, data, data_length, NULL, &upload->length,
                          NULL, sodium_base64_VARIANT_ORIGINAL) != 0)
        return files_refuse(job, FILE_NOT_A_PROGRAM, "The file's data is not in base64.");
    if (upload->length > UPLOAD_MAX)
        return files_refuse(job, FILE_OVER_QUOTA, "The file is over the limit of %d bytes.",
                            UPLOAD_MAX);
    upload->stage = UPLOAD_READING;
    return STORE_MORE;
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
    size_t length = 0;
    int replaces = false;
    StoreStatus status;
    if (json_unpack(message, "{ss ss ss% s?b}", "type", &type, "name", &name, "data", &data,
                    &length, "replace", &replaces) != 0 ||
        strcmp(type, "upload") != 0) {
        status = files_refuse(job, FILE_NOT_A_PROGRAM, "That is not a sound upload.");
    } else {
        choose_name(job, name);
        job->request.existence = replaces ? FILE_EITHER : FILE_MUST_BE_NEW;
        status = read_data(upload, data, length);
    }
    json_decref(message);
    return status;
}

static StoreStatus store(Database *database, Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    FileJob *job = &upload->base.file;
    StoredFile old;
    if (upload->stage == UPLOAD_UNPACKING)
        return job_compute(work, read_message);
    if (upload->stage == UPLOAD_READING) {
        if (file_find(database, job->asker.owner, job->request.name, &old) == STORE_OK)
            upload->wishes.replaced = dialect_find(old.dialect);
        return job_compute(work, read_program);
    }
    if (upload->stage == UPLOAD_COMPARING)
        job->dialect = copied_program_dialect(database, job->asker.owner, job->request.data,
                                              job->request.length, &upload->wishes, job->dialect);
    upload->stage = UPLOAD_STORING;
    return files_serve(database, work);
}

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

static void on_stored(Session *session, SessionJob *finished)
{
    UploadJob *upload = (UploadJob *)finished;
    const StoredFile *file = &upload->base.file.file;
    counted_buffer_free(session, &upload->message);
    free(upload->bytes);
    if (browser_job_end(&upload->base)) {
        session->server->statistics.saves++;
        browser_send(upload->base.browser,
                     json_pack("{ss ss ss so}", "type", "stored", "name", file->name, "dialect",
                               file->dialect, "notes", notes_on(&upload->program)));
    }
    program_text_free(&upload->program);
}

void upload_begin(Browser *browser)
{
    UploadJob job = {browser_job(browser, true, store, on_stored), browser->message};
    browser->message = (CountedBuffer){0};
    job.wishes =
        (DialectWishes){session_dialects(browser->session), .present = job.base.file.dialect};
    job.base.file.request.operation = FILE_SAVE;
    job.base.file.base.job.memory = job.message.length > STORE_PIECE_SIZE ? job.message.length : 0;
    browser->job = session_submit(browser->session, &job.base.file.base, sizeof job);
}
