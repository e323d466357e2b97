/* Sending the page a file, in pieces. */
#include <stdio.h>
#include <string.h>

#include <sodium.h>

#include "server/daemon/browser_requests.h"

enum {
    PIECE_SIZE = 4608 /* with a piece of the screen, it leaves the terminal able to read */
};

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

void download_send(Browser *browser, const char *name, int type, CountedBuffer *content)
{
    Download *download = &browser->download;
    *download = (Download){*content};
    *content = (CountedBuffer){0};
    snprintf(download->name, sizeof download->name, "%s.%s", name, files_ending_of(type));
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
        download_send(job->browser, job->file.file.name, job->file.file.type, &job->file.content);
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
