/* Renaming, deleting, sharing and recovering a file from the page, as the system commands do. */
#include <stdio.h>
#include <string.h>

#include "server/daemon/browser_requests.h"
#include "server/session/open_files.h"
#include "server/session/sharing.h"

typedef struct ChangeJob ChangeJob;

/* Says what has been done. */
typedef void (*Describe)(ChangeJob *job, char *text, size_t size);

struct ChangeJob {
    BrowserJob base;
    Describe describe;
    Sharing sharing;
    bool is_for_group;
    int64_t version;
};

static void answer(Session *session, SessionJob *finished)
{
    ChangeJob *job = (ChangeJob *)finished;
    FileJob *file = &job->base.file;
    (void)session;
    if (browser_job_end(&job->base)) {
        job->describe(job, file->why, sizeof file->why);
        panel_done(job->base.browser, file->why);
    }
}

static void submit(Browser *browser, ChangeJob *job, const FileRequest *request)
{
    job->base.file.request = *request;
    browser->job = session_submit(browser->session, &job->base.file.base, sizeof *job);
}

static void describe_renaming(ChangeJob *job, char *text, size_t size)
{
    const FileJob *file = &job->base.file;
    snprintf(text, size, "%s is now called %s.", file->request.name, file->other_name);
}

void panel_rename(Browser *browser, const json_t *message)
{
    FileRequest request = {0};
    const char *typed = panel_text(message, "to");
    char name[FILE_NAME_MAX + 1];
    if (!panel_take_name(browser, message, "name", request.name))
        return;
    if (!files_read_name(browser->session, typed, strlen(typed), name)) {
        char rule[BASIC_WHY_MAX];
        snprintf(rule, sizeof rule,
                 "A file name is up to %d plain letters, digits and signs, with no blanks.",
                 STORED_NAME_MAX - 1);
        browser_refuse(browser, rule, false);
        return;
    }
    ChangeJob job = {browser_job(browser, true, files_rename, answer), describe_renaming};
    TEXT_COPY(job.base.file.other_name, name);
    submit(browser, &job, &request);
}

static void describe_deletion(ChangeJob *job, char *text, size_t size)
{
    snprintf(text, size, "%s is deleted.", job->base.file.request.name);
}

void panel_delete(Browser *browser, const json_t *message)
{
    FileRequest request = {FILE_DESTROY};
    if (!panel_take_name(browser, message, "name", request.name))
        return;
    ChangeJob job = {browser_job(browser, true, files_serve, answer), describe_deletion};
    submit(browser, &job, &request);
}

static StoreStatus share(Database *database, Job *work)
{
    ChangeJob *job = (ChangeJob *)work;
    return sharing_set(database, &job->base.file, job->sharing, job->is_for_group);
}

/* Those who have the file open must ask again, even if the page has gone. */
static void after_sharing(Session *session, SessionJob *finished)
{
    if (finished->job.status == STORE_OK)
        open_files_doubt(session->server, ((FileJob *)finished)->file.id);
    answer(session, finished);
}

static void describe_sharing(ChangeJob *job, char *text, size_t size)
{
    sharing_describe(&job->base.file, text, size);
}

void panel_share(Browser *browser, const json_t *message)
{
    FileRequest request = {0};
    Sharing sharing;
    if (!panel_take_name(browser, message, "name", request.name))
        return;
    if (!sharing_find(panel_text(message, "sharing"), &sharing)) {
        browser_refuse(browser, "A file is shared for READ, WRITE or PROGRAMS, or is OFF.", false);
        return;
    }
    ChangeJob job = {browser_job(browser, true, share, after_sharing), describe_sharing, sharing,
                     json_is_true(json_object_get(message, "group"))};
    submit(browser, &job, &request);
}

static StoreStatus recover(Database *database, Job *work)
{
    ChangeJob *job = (ChangeJob *)work;
    return files_recover(database, &job->base.file, &job->version);
}

static void describe_recovery(ChangeJob *job, char *text, size_t size)
{
    const FileJob *file = &job->base.file;
    snprintf(text, size, "Recovered version %lld of %s.%s", (long long)job->version,
             file->request.name,
             file->file.replaced != 0 ? " The file that it replaces is kept as a version." : "");
}

void panel_recover(Browser *browser, const json_t *message)
{
    FileRequest request = {0};
    if (!panel_take_name(browser, message, "name", request.name))
        return;
    ChangeJob job = {browser_job(browser, true, recover, answer), describe_recovery,
                     .version = json_integer_value(json_object_get(message, "number"))};
    submit(browser, &job, &request);
}
