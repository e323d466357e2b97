/* CATALOG, and SHARE alone: files, with a line about each program. */
#include <stdio.h>
#include <string.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"
#include "server/session/file_list.h"
#include "server/session/sharing.h"

enum {
    FILES_AT_ONCE = 24, /* that are fetched, and held until they are shown */
    NAME_WIDTH_MIN = 8,
    FIGURES_WIDTH = 19, /* of the kind and the size, with the blanks before them */
    GAP = 2,
    SUMMARY_WIDTH_MIN = 40, /* that is worth having beside them */
};

typedef struct {
    int64_t size;
    char path[FILE_NAME_MAX + 1];
    char kind[STORED_NAME_MAX + 1]; /* a program's is its dialect */
    char remark[ADVICE_SUMMARY_SIZE];
} Row;

/* The session waits for each job, which fills in the next few rows. */
typedef struct {
    Listing base;
    FileList list;
    bool is_of_shares; /* only what is shared is shown, and how */
    int room_for_names, name_width;
    int64_t quota;
    Row rows[FILES_AT_ONCE];
    size_t count, shown; /* of those */
    bool has_failed;
    size_t shown_in_all;
    long long used;
} Catalog;

typedef struct {
    FileJob base;
    Catalog *catalog;
} CatalogJob;

static bool is_of_user(const Catalog *catalog)
{
    return text_is_account_name(catalog->list.scope);
}

/* On the store's thread. */

static bool is_shown(const Catalog *catalog, const StoredFile *file)
{
    return !catalog->is_of_shares || file->sharing != SHARING_OFF;
}

static void widen_for(Database *database, void *context, const ListedFile *listed)
{
    Catalog *catalog = context;
    const int width = (int)strlen(listed->path);
    (void)database;
    if (is_shown(catalog, listed->file) && width > catalog->name_width &&
        width <= catalog->room_for_names)
        catalog->name_width = width;
}

static void add_row(Database *database, void *context, const ListedFile *listed)
{
    Catalog *catalog = context;
    const StoredFile *file = listed->file;
    if (!is_shown(catalog, file))
        return;
    Row *row = &catalog->rows[catalog->count++];
    row->size = file->size;
    TEXT_COPY(row->path, listed->path);
    TEXT_COPY(row->kind,
              file->type == FILE_TYPE_PROGRAM ? file->dialect : files_kind_of(file->type));
    if (catalog->is_of_shares)
        snprintf(row->remark, sizeof row->remark, "%s%s", sharing_name(file->sharing),
                 file->is_for_group ? " GROUP" : "");
    else if (listed->access == ACCESS_WRITE)
        TEXT_COPY(row->remark, "You may write in it.");
    else
        file_list_summary(database, file, row->remark);
}

static StoreStatus read_rows(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    Catalog *catalog = ((CatalogJob *)work)->catalog;
    FileList ahead = catalog->list;
    if (ahead.last.id == 0)
        STORE_TRY(file_list_more(database, job, &ahead, FILES_PER_OWNER, widen_for, catalog));
    return file_list_more(database, job, &catalog->list, FILES_AT_ONCE, add_row, catalog);
}

/* On the loop. */

/* How much of a remark to show: all if it fits, and else whole words if there are any. */
static int fitting_length(const char *remark, int room)
{
    if (strlen(remark) <= (size_t)room)
        return room;
    const char *blank = memrchr(remark, ' ', (size_t)room + 1);
    return blank != NULL ? (int)(blank - remark) : room;
}

static void show_row(Session *session, const Catalog *catalog, const Row *row)
{
    const int room = (int)session_width(session) - 1;
    const bool is_name_long = (int)strlen(row->path) > catalog->name_width;
    if (is_name_long)
        session_say(session, "%s", row->path);
    const char *remark = row->remark;
    const int beside = room - catalog->name_width - FIGURES_WIDTH - GAP;
    const int wanted = catalog->is_of_shares ? (int)strlen(remark) : SUMMARY_WIDTH_MIN;
    const bool is_beside = beside >= wanted && remark[0] != '\0';
    session_say(session, "%-*s  %-9s%8lld%*s%.*s", catalog->name_width,
                is_name_long ? "" : row->path, row->kind, (long long)row->size, is_beside ? GAP : 0,
                "", is_beside ? fitting_length(remark, beside) : 0, remark);
    if (!is_beside && remark[0] != '\0')
        session_say(session, "%*s%.*s", GAP, "", fitting_length(remark, room - GAP), remark);
}

static void show_total(Session *session, const Catalog *catalog)
{
    const size_t count = catalog->shown_in_all;
    const char *plural = count == 1 ? "" : "s";
    const char *scope = catalog->list.scope;
    if (catalog->is_of_shares)
        session_say(session, "%zu shared file%s.%s", count, plural,
                    count == 0 ? " HELP SHARE says how to share one." : "");
    else if (scope[0] == '\0')
        session_say(session, "%zu file%s, using %lld of %lld bytes.", count, plural, catalog->used,
                    (long long)catalog->quota);
    else if (owner_is_library(scope))
        session_say(session, "%zu file%s. To try one, type RUN %s%sNAME.", count, plural, scope,
                    scope[1] != '\0' ? "/" : "");
    else if (count == 0)
        session_say(session, "%s shares %s with you.", is_of_user(catalog) ? scope : "Nobody",
                    is_of_user(catalog) ? "nothing" : "a program");
    else
        session_say(session, "%zu file%s. To try one, type RUN %s/NAME.", count, plural,
                    is_of_user(catalog) ? scope : "user");
}

static void after_reading(Session *session, SessionJob *finished)
{
    CatalogJob *job = (CatalogJob *)finished;
    job->catalog->has_failed = !files_succeeded(&job->base);
    if (job->catalog->has_failed)
        session_say(session, "%s", job->base.why);
}

static void fetch_more(Session *session, Catalog *catalog)
{
    CatalogJob job = {files_job(session, false, read_rows, after_reading), catalog};
    catalog->quota = job.base.quotas.own;
    catalog->count = catalog->shown = 0;
    session_submit(session, &job.base.base, sizeof job);
}

static bool show_next(Session *session, Listing *listing)
{
    Catalog *catalog = (Catalog *)listing;
    if (catalog->has_failed)
        return false;
    if (catalog->shown < catalog->count) {
        const Row *row = &catalog->rows[catalog->shown++];
        show_row(session, catalog, row);
        catalog->shown_in_all++;
        catalog->used += row->size;
        return true;
    }
    const bool is_done = catalog->list.is_done;
    if (is_done)
        show_total(session, catalog);
    else
        fetch_more(session, catalog);
    return !is_done;
}

static Catalog *begin(Session *session, const char *scope)
{
    static const ActivityKind kind = LISTING_KIND(Catalog);
    Catalog *catalog = listing_begin(session, &kind, show_next);
    TEXT_COPY(catalog->list.scope, scope);
    catalog->room_for_names = (int)session_width(session) - 1 - FIGURES_WIDTH;
    catalog->name_width = NAME_WIDTH_MIN + (scope[0] != '\0');
    return catalog;
}

void catalog_shares(Session *session, const char *scope)
{
    begin(session, scope)->is_of_shares = true;
}

void command_catalog(Session *session, const char *arguments)
{
    char scope[STORED_NAME_MAX + 3];
    TEXT_COPY(scope, arguments);
    const size_t length = strlen(scope);
    if (length > 1 && scope[length - 1] == '/')
        scope[length - 1] = '\0';
    if (file_list_is_scope(scope))
        begin(session, scope);
    else
        session_reply(session, "Type CATALOG for your files. Add $ for the public library, * for "
                               "your group's, a user's name for what they share, or / for every "
                               "shared program.");
}
