/* The page's requests `collect`, `collections` and `archive`. */
#include <stdio.h>
#include <stdlib.h>

#include "server/daemon/browser_requests.h"
#include "server/session/collections.h"

enum {
    LISTED_MAX = 200
};

typedef struct {
    BrowserJob base;
    CollectionChoice choice;
    json_t *rows; /* of a list */
} CollectionJob;

static void submit(Browser *browser, const json_t *message, bool writes,
                   StoreStatus (*work)(Database *, Job *), void (*then)(Session *, SessionJob *))
{
    const char *name = json_string_value(json_object_get(message, "name"));
    const char *group = json_string_value(json_object_get(message, "group"));
    CollectionChoice choice = {"", ""};
    if (session_authority(browser->session).role == ROLE_NONE) {
        browser_refuse(browser, "That is for a teacher.", false);
    } else if (message != NULL &&
               (name == NULL || !collection_choose(&choice, name, group != NULL ? group : ""))) {
        browser_refuse(browser, "That is not the name of a file and a group.", false);
    } else {
        const CollectionJob job = {browser_job(browser, writes, work, then), choice};
        browser->job = session_submit(browser->session, &job.base.file.base, sizeof job);
    }
}

static StoreStatus collect(Database *database, Job *work)
{
    CollectionJob *job = (CollectionJob *)work;
    return collections_make(database, &job->base.file, &job->choice);
}

static void after_collecting(Session *session, SessionJob *finished)
{
    CollectionJob *job = (CollectionJob *)finished;
    if (finished->job.status == STORE_OK)
        role_log(session, "COLLECT", job->choice.name);
    if (browser_job_end(&job->base))
        browser_send(job->base.browser,
                     json_pack("{ss ss}", "type", "collected", "report", job->base.file.data));
    free(job->base.file.data);
}

void collection_take_collect(Browser *browser, const json_t *message)
{
    submit(browser, message, true, collect, after_collecting);
}

static StoreStatus list(Database *database, Job *work)
{
    CollectionJob *job = (CollectionJob *)work;
    StoredFile collection = {0};
    json_decref(job->rows);
    job->rows = json_array();
    while (json_array_size(job->rows) < LISTED_MAX) {
        int64_t copies = 0;
        int64_t bytes = 0;
        const StoreStatus status =
            collections_next(database, &job->base.file, &job->choice, &collection);
        if (status != STORE_OK)
            return status == STORE_MISSING ? STORE_OK : status;
        STORE_TRY(collection_measure(database, &collection, &copies, &bytes));
        json_array_append_new(job->rows, json_pack("{ss ss sI sI sI}", "name", collection.name,
                                                   "group", collection_group(&collection), "time",
                                                   (json_int_t)collection.modified, "copies",
                                                   (json_int_t)copies, "size", (json_int_t)bytes));
    }
    return STORE_OK;
}

static void after_listing(Session *session, SessionJob *finished)
{
    CollectionJob *job = (CollectionJob *)finished;
    (void)session;
    if (browser_job_end(&job->base))
        browser_send(job->base.browser,
                     json_pack("{ss sO}", "type", "collections", "collections", job->rows));
    json_decref(job->rows);
}

void collection_take_list(Browser *browser, const json_t *message)
{
    (void)message;
    submit(browser, NULL, false, list, after_listing);
}

static StoreStatus make_archive(Database *database, Job *work)
{
    CollectionJob *job = (CollectionJob *)work;
    return collections_archive(database, &job->base.file, &job->choice);
}

static void send_archive(Session *session, SessionJob *finished)
{
    BrowserJob *job = (BrowserJob *)finished;
    if (browser_job_end(job)) {
        Download *download = &job->browser->download;
        *download = (Download){job->file.content};
        job->file.content = (CountedBuffer){0};
        snprintf(download->name, sizeof download->name, "%s.zip", job->file.file.name);
        job->browser->stage = REQUEST_SENDING;
        download_send_piece(job->browser);
    }
    counted_buffer_free(session, &job->file.content);
}

void collection_take_archive(Browser *browser, const json_t *message)
{
    submit(browser, message, false, make_archive, send_archive);
}
