/* CATALOG: the files of a user or a library, with a line about each program. */
#include <stdio.h>
#include <string.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"
#include "server/session/file_job.h"

enum {
    START_SIZE = 1024,  /* of a program, in which its first remark is looked for */
    FILES_AT_ONCE = 32, /* that are fetched, and held until they are shown */
    NAME_WIDTH_MIN = 8,
    FIGURES_WIDTH = 19, /* of the kind and the size, with the blanks before them */
    GAP = 2,
    SUMMARY_WIDTH_MIN = 40, /* that is worth having beside them */
};

typedef struct {
    int64_t id, size;
    int type;
    char name[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    char summary[ADVICE_SUMMARY_SIZE];
} Listed;

/* The session waits for each job, which fills in the next few files. */
typedef struct {
    Listing base;
    char sign[2];
    int room_for_names, name_width;
    int64_t quota;
    Listed files[FILES_AT_ONCE];
    size_t count, shown; /* of those */
    bool has_all, has_failed;
    size_t shown_in_all;
    long long used;
} Catalog;

typedef struct {
    FileJob base;
    Catalog *catalog;
} CatalogJob;

/* On the store's thread. */

static void widen_for(void *context, const StoredFile *file)
{
    Catalog *catalog = context;
    const int width = (int)(strlen(catalog->sign) + strlen(file->name));
    if (width > catalog->name_width && width <= catalog->room_for_names)
        catalog->name_width = width;
}

static void add_file(void *context, const StoredFile *file)
{
    Catalog *catalog = context;
    Listed *listed = &catalog->files[catalog->count++];
    *listed = (Listed){file->id, file->size, file->type};
    TEXT_COPY(listed->name, file->name);
    TEXT_COPY(listed->dialect, file->dialect);
}

static StoreStatus summarise(Database *database, Listed *listed)
{
    const Dialect *dialect = dialect_find(listed->dialect);
    if (listed->type != FILE_TYPE_PROGRAM || dialect == NULL || listed->size == 0)
        return STORE_OK;
    char start[START_SIZE];
    const size_t length = listed->size < START_SIZE ? (size_t)listed->size : START_SIZE;
    STORE_TRY(file_read(database, &(StoredFile){.id = listed->id}, 0, start, length));
    advice_summary(dialect, listed->name, start, length, listed->summary);
    return STORE_OK;
}

/* The request has the name of the last file that was shown. */
static StoreStatus read_files(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    Catalog *catalog = ((CatalogJob *)work)->catalog;
    STORE_TRY(files_place(job, catalog->sign, &job->file));
    if (catalog->shown_in_all == 0)
        STORE_TRY(file_list(database, job->file.owner, widen_for, catalog));
    STORE_TRY(file_list_after(database, job->file.owner, job->request.name, FILES_AT_ONCE, add_file,
                              catalog));
    for (size_t i = 0; i < catalog->count; i++)
        STORE_TRY(summarise(database, &catalog->files[i]));
    return STORE_OK;
}

/* On the loop. */

/* How much of a summary to show: all if it fits, and else whole words if there are any. */
static int fitting_length(const char *summary, int room)
{
    if (strlen(summary) <= (size_t)room)
        return room;
    const char *blank = memrchr(summary, ' ', (size_t)room + 1);
    return blank != NULL ? (int)(blank - summary) : room;
}

static void show_file(Session *session, const char *sign, const Listed *listed, int name_width)
{
    const char *kind = files_kind_of(listed->type);
    const int room = (int)session_width(session) - 1;
    char name[STORED_NAME_MAX + 2];
    if (snprintf(name, sizeof name, "%s%s", sign, listed->name) > name_width) {
        session_say(session, "%s", name);
        name[0] = '\0';
    }
    const char *summary = listed->summary;
    const int beside = room - name_width - FIGURES_WIDTH - GAP;
    const bool is_beside = beside >= SUMMARY_WIDTH_MIN && summary[0] != '\0';
    session_say(session, "%-*s  %-8s %8lld%*s%.*s", name_width, name,
                listed->type == FILE_TYPE_PROGRAM ? listed->dialect : kind, (long long)listed->size,
                is_beside ? GAP : 0, "", is_beside ? fitting_length(summary, beside) : 0, summary);
    if (!is_beside && summary[0] != '\0')
        session_say(session, "%*s%.*s", GAP, "", fitting_length(summary, room - GAP), summary);
}

static void show_total(Session *session, const Catalog *catalog)
{
    const size_t count = catalog->shown_in_all;
    const char *plural = count == 1 ? "" : "s";
    if (catalog->sign[0] == '\0')
        session_say(session, "%zu file%s, using %lld of %lld bytes.", count, plural, catalog->used,
                    (long long)catalog->quota);
    else
        session_say(session, "%zu file%s. To try one, type LOAD %sNAME and then RUN.", count,
                    plural, catalog->sign);
}

static void after_reading(Session *session, SessionJob *finished)
{
    CatalogJob *job = (CatalogJob *)finished;
    Catalog *catalog = job->catalog;
    catalog->has_all = catalog->count < FILES_AT_ONCE;
    catalog->has_failed = !files_succeeded(&job->base);
    if (catalog->has_failed)
        session_say(session, "%s", job->base.why);
}

static void fetch_more(Session *session, Catalog *catalog)
{
    CatalogJob job = {files_job(session, false, read_files, after_reading), catalog};
    if (catalog->count > 0)
        TEXT_COPY(job.base.request.name, catalog->files[catalog->count - 1].name);
    catalog->quota = job.base.quota;
    catalog->count = catalog->shown = 0;
    session_submit(session, &job.base.base, sizeof job);
}

static bool show_next(Session *session, Listing *listing)
{
    Catalog *catalog = (Catalog *)listing;
    if (catalog->has_failed)
        return false;
    if (catalog->shown < catalog->count) {
        const Listed *listed = &catalog->files[catalog->shown++];
        show_file(session, catalog->sign, listed, catalog->name_width);
        catalog->shown_in_all++;
        catalog->used += listed->size;
        return true;
    }
    if (catalog->has_all)
        show_total(session, catalog);
    else
        fetch_more(session, catalog);
    return !catalog->has_all;
}

void command_catalog(Session *session, const char *arguments)
{
    if (arguments[0] != '\0' && strcmp(arguments, "$") != 0 && strcmp(arguments, "*") != 0) {
        session_reply(session, "Type CATALOG for your files, CATALOG $ for the public library, or "
                               "CATALOG * for your group's.");
        return;
    }
    static const ActivityKind kind = LISTING_KIND(Catalog);
    Catalog *catalog = listing_begin(session, &kind, show_next);
    TEXT_COPY(catalog->sign, arguments);
    catalog->room_for_names = (int)session_width(session) - 1 - FIGURES_WIDTH;
    catalog->name_width = NAME_WIDTH_MIN + (int)strlen(arguments);
}
