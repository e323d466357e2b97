/* Listing a user's files for the page, and sending it one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sodium.h>

#include "server/daemon/browser_requests.h"
#include "terminals/transports/websocket.h"

enum {
    PIECE_SIZE = 4608 /* with a piece of the screen, it leaves the terminal able to read */
};

/* The list. It can be long, so its text is made on the store's thread. */

static void add_file(void *files, const StoredFile *file)
{
    json_array_append_new(files,
                          json_pack("{ss ss sI}", "name", file->name, "kind",
                                    files_kind_of(file->type), "size", (json_int_t)file->size));
}

static StoreStatus make_list(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    json_t *files = json_array();
    const StoreStatus status = file_list(database, job->asker.owner, add_file, files);
    json_t *message = json_pack("{ss so}", "type", "list", "files", files);
    free(job->data);
    job->data = json_dumps(message, JSON_COMPACT);
    json_decref(message);
    return job->data != NULL ? status : files_refuse(job, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
}

static void send_if_there_is_room(Session *session, Browser *browser, const char *list)
{
    const size_t length = strlen(list);
    /* A short one fits in the terminal's buffers, which are counted already. */
    const size_t charge = length > PIECE_SIZE ? length : 0;
    if (!memory_use_take(session, charge, false)) {
        browser_refuse(browser, NO_MEMORY_FOR_FILE, false);
        return;
    }
    browser->list_charge += charge;
    websocket_send_text(browser->terminal, list, length);
}

static void send_list(Session *session, SessionJob *finished)
{
    BrowserJob *job = (BrowserJob *)finished;
    if (browser_job_end(job))
        send_if_there_is_room(session, job->browser, job->file.data);
    free(job->file.data);
}

void list_begin(Browser *browser)
{
    const BrowserJob job = browser_job(browser, false, make_list, send_list);
    browser->job = session_submit(browser->session, &job.file.base, sizeof job);
}

/* A file. */

void download_send_piece(Browser *browser)
{
    Download *download = &browser->download;
    const size_t left = download->content.length - download->sent;
    const size_t length = left < PIECE_SIZE ? left : PIECE_SIZE;
    char data[sodium_base64_ENCODED_LEN(PIECE_SIZE, sodium_base64_VARIANT_ORIGINAL)] = "";
    if (length > 0)
        sodium_bin2base64(data, sizeof data, (uint8_t *)download->content.bytes + download->sent,
                          length, sodium_base64_VARIANT_ORIGINAL);
    download->sent += length;
    browser_send(browser, json_pack("{ss ss ss sb}", "type", "download", "name", download->name,
                                    "data", data, "more", length < left));
    if (length == left) {
        browser->stage = REQUEST_NONE;
        counted_buffer_free(browser->session, &download->content);
    }
}

static void start_sending(Browser *browser, const StoredFile *file, CountedBuffer *content)
{
    Download *download = &browser->download;
    *download = (Download){*content};
    *content = (CountedBuffer){0};
    snprintf(download->name, sizeof download->name, "%s.%s", file->name,
             files_ending_of(file->type));
    /* No system is to take a part of it for a folder. */
    for (char *at = download->name; (at = strpbrk(at, "/\\:")) != NULL;)
        *at = '_';
    browser->stage = REQUEST_SENDING;
    download_send_piece(browser);
}

static void on_content_read(Session *session, SessionJob *finished)
{
    BrowserJob *job = (BrowserJob *)finished;
    if (browser_job_end(job))
        start_sending(job->browser, &job->file.file, &job->file.content);
    counted_buffer_free(session, &job->file.content);
}

void download_begin(Browser *browser, const char *name)
{
    if (!files_is_name(name)) {
        browser_refuse(browser, "That is not the name of a file.", false);
        return;
    }
    BrowserJob job = browser_job(browser, false, files_fetch, on_content_read);
    TEXT_COPY(job.file.request.name, name);
    browser->job = session_submit(browser->session, &job.file.base, sizeof job);
}
