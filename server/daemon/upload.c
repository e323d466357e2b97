/* Storing a program that was dropped on the page. From its JSON on, it is read off the loop. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "interp/program_reader.h"
#include "server/daemon/browser_requests.h"

typedef struct {
    BrowserJob base;
    Block message;
    char note[2 * BASIC_WHY_MAX];
} UploadJob;

/* It is the last part of the file's own name, less its ending, with a dash for what a stored name
 * cannot have. With no library's sign in front, it is always among the user's own files. */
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

static StoreStatus read_program(UploadJob *upload, const uint8_t *bytes, size_t length)
{
    FileJob *job = &upload->base.file;
    ProgramText program;
    const bool good = program_read(job->dialect, bytes, length, &program) &&
                      program_check(job->dialect, &program);
    if (program.why_line != 0)
        snprintf(upload->note, sizeof upload->note, "Line %u of the file: %s", program.why_line,
                 program.why);
    else
        TEXT_COPY(upload->note, program.why);
    text_make_harmless(upload->note);

    StoreStatus status = STORE_MORE;
    if (!good) {
        status = files_refuse(job, FILE_NOT_A_PROGRAM, "It was read as %s, and not stored. %s",
                              dialect_name(job->dialect), upload->note);
    } else if (program.length == 0) {
        status = files_refuse(job, FILE_NOT_A_PROGRAM, "The file has no program lines in it.");
    } else {
        job->request.data = job->data = program.text;
        job->request.length = program.length;
        program.text = NULL;
    }
    program_text_free(&program);
    return status;
}

static StoreStatus read_data(UploadJob *upload, const char *data, size_t data_length)
{
    FileJob *job = &upload->base.file;
    uint8_t *bytes = malloc(data_length + 1);
    size_t length = 0;
    StoreStatus status;
    if (bytes == NULL)
        status = files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    else if (sodium_base642bin(bytes, data_length + 1, data, data_length, NULL, &length, NULL,
                               sodium_base64_VARIANT_ORIGINAL) != 0)
        status = files_refuse(job, FILE_NOT_A_PROGRAM, "The file's data is not in base64.");
    else if (length > UPLOAD_MOST)
        status = files_refuse(job, FILE_OVER_QUOTA, "The file is over the limit of %d bytes.",
                              UPLOAD_MOST);
    else
        status = read_program(upload, bytes, length);
    free(bytes);
    return status;
}

/* A megabyte of small values would take fifty to parse. */
static bool has_too_many_values(const Block *message)
{
    size_t count = 0;
    for (size_t i = 0; i < message->length; i++)
        count += message->bytes[i] == ',' || message->bytes[i] == '[' || message->bytes[i] == '{';
    return count > SHORT_MESSAGE_MOST;
}

static StoreStatus read_message(Job *work)
{
    UploadJob *upload = (UploadJob *)work;
    FileJob *job = &upload->base.file;
    const Block *text = &upload->message;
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
    BrowserJob *job = (BrowserJob *)work;
    return job->file.data == NULL ? job_compute(work, read_message) : files_serve(database, work);
}

static void on_stored(Session *session, SessionJob *finished)
{
    UploadJob *upload = (UploadJob *)finished;
    block_free(session, &upload->message);
    free(upload->base.file.data);
    if (!browser_job_end(&upload->base))
        return;
    session->server->statistics.saves++;
    browser_send(upload->base.browser,
                 json_pack("{ss ss s[s*]}", "type", "stored", "name", upload->base.file.file.name,
                           "notes", upload->note[0] != '\0' ? upload->note : NULL));
}

void upload_begin(Browser *browser)
{
    UploadJob job = {browser_job(browser, true, store, on_stored), browser->message};
    browser->message = (Block){0};
    job.base.file.request.operation = FILE_SAVE;
    job.base.file.base.job.memory = job.message.length > STORE_PIECE_SIZE ? job.message.length : 0;
    browser->job = session_submit(browser->session, &job.base.file.base, sizeof job);
}
