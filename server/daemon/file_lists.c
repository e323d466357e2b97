/* The lists of files and of versions that the page asks for. They can be long, so their text is
 * made on the store's thread, a few rows at a time. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/daemon/browser_requests.h"
#include "server/session/file_list.h"
#include "server/session/sharing.h"
#include "terminals/transports/websocket.h"

enum {
    ROWS_AT_ONCE = 50,
    LONGEST_LIST = 512 * 1024, /* in bytes, with room to spare */
    SHORT_LIST = 4608,         /* fits in the terminal's buffers, which are counted already */
};

typedef struct {
    BrowserJob base;
    const char *type; /* of the answer */
    FileList list;
    FILE *text; /* writes to base.file.data */
    int64_t rows, looked_at;
} ListJob;

/* On the store's thread. */

static StoreStatus begin_text(ListJob *job)
{
    FileJob *file = &job->base.file;
    if (job->text != NULL)
        return STORE_OK;
    job->text = open_memstream(&file->data, &file->length);
    if (job->text == NULL)
        return files_refuse(file, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
    fprintf(job->text, "{\"type\":\"%s\",\"files\":[", job->type);
    return STORE_OK;
}

static void add_row(ListJob *job, json_t *row)
{
    if (row != NULL && job->rows++ > 0)
        fputc(',', job->text);
    json_dumpf(row, job->text, JSON_COMPACT);
    json_decref(row);
}

static StoreStatus end_text(ListJob *job, bool is_cut_short)
{
    fputs(is_cut_short ? "],\"more\":true}" : "]}", job->text);
    return fflush(job->text) == 0 && !ferror(job->text)
               ? STORE_OK
               : files_refuse(&job->base.file, FILE_DISK_FAILED, NO_MEMORY_FOR_FILE);
}

static void add_name(Database *database, void *job, const ListedFile *listed)
{
    const StoredFile *file = listed->file;
    (void)database;
    add_row(job, json_pack("{ss ss sI}", "name", file->name, "kind", files_kind_of(file->type),
                           "size", (json_int_t)file->size));
}

static void add_description(Database *database, void *job, const ListedFile *listed)
{
    const StoredFile *file = listed->file;
    char summary[ADVICE_SUMMARY_SIZE];
    file_list_summary(database, file, summary);
    add_row(job, json_pack("{ss ss sI ss so ss sb sb}", "name", listed->path, "kind",
                           files_kind_of(file->type), "size", (json_int_t)file->size, "dialect",
                           file->dialect, "summary", panel_sentence(summary), "sharing",
                           sharing_name(file->sharing), "group", file->is_for_group, "own",
                           listed->access == ACCESS_OWN));
}

static StoreStatus list_names(Database *database, Job *work)
{
    ListJob *job = (ListJob *)work;
    STORE_TRY(begin_text(job));
    STORE_TRY(
        file_list_more(database, &job->base.file, &job->list, FILES_PER_OWNER, add_name, job));
    return end_text(job, false);
}

static StoreStatus list_descriptions(Database *database, Job *work)
{
    ListJob *job = (ListJob *)work;
    STORE_TRY(begin_text(job));
    STORE_TRY(
        file_list_more(database, &job->base.file, &job->list, ROWS_AT_ONCE, add_description, job));
    if (!job->list.is_done && job->rows <= FILES_PER_OWNER)
        return STORE_MORE;
    return end_text(job, !job->list.is_done);
}

static void add_version(void *context, const Version *version)
{
    ListJob *job = context;
    const StoredFile *file = &version->file;
    job->looked_at++;
    add_row(job, json_pack("{ss+ ss sI ss sI sI}", "name", job->list.scope, file->name, "kind",
                           files_kind_of(file->type), "size", (json_int_t)file->size, "dialect",
                           file->dialect, "number", (json_int_t)version->number, "saved",
                           (json_int_t)file->modified));
}

static StoreStatus list_versions(Database *database, Job *work)
{
    ListJob *job = (ListJob *)work;
    FileJob *file = &job->base.file;
    const int64_t before = job->looked_at;
    STORE_TRY(files_look_up(database, file, job->list.scope));
    if (file->access < ACCESS_OWN)
        return files_refuse(file, FILE_READ_ONLY, "Only a file's owner can see its versions.");
    STORE_TRY(begin_text(job));
    STORE_TRY(version_list(database, file->file.owner, "", before, ROWS_AT_ONCE, add_version, job));
    return job->looked_at == before + ROWS_AT_ONCE ? STORE_MORE : end_text(job, false);
}

/* On the loop. */

static void send_if_there_is_room(Browser *browser, const char *list, size_t length)
{
    const size_t charge = length > SHORT_LIST ? length : 0;
    if (!memory_use_take(browser->session, charge, false)) {
        browser_refuse(browser, NO_MEMORY_FOR_FILE, false);
        return;
    }
    browser->list_charge += charge;
    websocket_send_text(browser->terminal, list, length);
}

static void send_list(Session *session, SessionJob *finished)
{
    ListJob *job = (ListJob *)finished;
    const FileJob *file = &job->base.file;
    (void)session;
    if (job->text != NULL)
        fclose(job->text);
    if (browser_job_end(&job->base))
        send_if_there_is_room(job->base.browser, file->data, file->length);
    free(file->data);
}

static void begin(Browser *browser, const char *type, const char *scope,
                  StoreStatus (*work)(Database *, Job *))
{
    ListJob job = {browser_job(browser, false, work, send_list), type};
    TEXT_COPY(job.list.scope, scope);
    job.base.file.base.job.memory = LONGEST_LIST;
    browser->job = session_submit(browser->session, &job.base.file.base, sizeof job);
}

void list_begin(Browser *browser)
{
    begin(browser, "list", "", list_names);
}

void panel_catalog(Browser *browser, const json_t *message)
{
    const char *scope = panel_text(message, "scope");
    if (file_list_is_scope(scope))
        begin(browser, "catalog", scope, list_descriptions);
    else
        browser_refuse(browser, "That is neither a library nor a user.", false);
}

void panel_versions(Browser *browser, const json_t *message)
{
    const char *scope = panel_text(message, "scope");
    if (scope[owner_is_library(scope)] == '\0')
        begin(browser, "versions", scope, list_versions);
    else
        browser_refuse(browser, "That is not a library.", false);
}
