/* VERSIONS and RECOVER: files as they were before they were replaced or deleted. */
#include <stdio.h>
#include <string.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"
#include "server/session/file_job.h"

enum {
    VERSIONS_AT_ONCE = 16,
    WIDE_ENOUGH = 56, /* for a version on one line */
};

typedef struct {
    Listing base;
    char name[FILE_NAME_MAX + 1]; /* or for all, a library's sign or nothing */
    Version versions[VERSIONS_AT_ONCE];
    size_t count, shown; /* of those */
    int64_t shown_in_all;
    bool has_all, has_failed;
} VersionListing;

typedef struct {
    FileJob base;
    VersionListing *listing;
} ListingJob;

static void add_version(void *context, const Version *version)
{
    VersionListing *listing = context;
    listing->versions[listing->count++] = *version;
}

static StoreStatus read_versions(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    VersionListing *listing = ((ListingJob *)work)->listing;
    STORE_TRY(files_look_up(database, job, listing->name));
    if (job->access < ACCESS_OWN)
        return files_refuse(job, FILE_READ_ONLY, "Only a file's owner can see its versions.");
    return version_list(database, job->file.owner, job->file.name, listing->shown_in_all,
                        VERSIONS_AT_ONCE, add_version, listing);
}

static void after_reading(Session *session, SessionJob *finished)
{
    ListingJob *job = (ListingJob *)finished;
    VersionListing *listing = job->listing;
    listing->has_all = listing->count < VERSIONS_AT_ONCE;
    listing->has_failed = !files_succeeded(&job->base);
    if (listing->has_failed)
        session_say(session, "%s", job->base.why);
}

static void show_version(Session *session, const Version *version)
{
    const StoredFile *file = &version->file;
    const char *kind = file->type == FILE_TYPE_PROGRAM ? file->dialect : files_kind_of(file->type);
    const bool is_narrow = session_width(session) < WIDE_ENOUGH;
    const TimeText saved = text_of_time(file->modified);
    session_say(session, "%.*s%-8s %3lld  %-9s%8lld  %s", owner_is_library(file->owner),
                file->owner, file->name, (long long)version->number, kind, (long long)file->size,
                is_narrow ? "" : saved.text);
    if (is_narrow)
        session_say(session, "  %s", saved.text);
}

static bool show_next(Session *session, Listing *base)
{
    VersionListing *listing = (VersionListing *)base;
    const long long count = listing->shown_in_all;
    if (listing->has_failed)
        return false;
    if (listing->shown < listing->count) {
        show_version(session, &listing->versions[listing->shown++]);
        listing->shown_in_all++;
    } else if (!listing->has_all) {
        const ListingJob job = {files_job(session, false, read_versions, after_reading), listing};
        listing->count = listing->shown = 0;
        session_submit(session, &job.base.base, sizeof job);
    } else {
        if (count == 0)
            session_say(session, "There are no earlier versions.");
        else
            session_say(session, "%lld version%s. RECOVER, a name and its number bring one back.",
                        count, count == 1 ? "" : "s");
        return false;
    }
    return true;
}

void command_versions(Session *session, const char *arguments)
{
    static const ActivityKind kind = LISTING_KIND(VersionListing);
    char name[FILE_NAME_MAX + 1];
    TEXT_COPY(name, arguments);
    if (arguments[owner_is_library(arguments)] != '\0' &&
        (!files_take_name(session, &arguments, name) || arguments[0] != '\0')) {
        session_reply(session, "Type VERSIONS alone, or with a file's name, as in VERSIONS GAME.");
        return;
    }
    VersionListing *listing = listing_begin(session, &kind, show_next);
    TEXT_COPY(listing->name, name);
}

/* RECOVER. */

typedef struct {
    FileJob base;
    int64_t number;
} RecoverJob;

static StoreStatus recover(Database *database, Job *work)
{
    RecoverJob *job = (RecoverJob *)work;
    return files_recover(database, &job->base, &job->number);
}

static void after_recovering(Session *session, SessionJob *finished)
{
    RecoverJob *job = (RecoverJob *)finished;
    const StoredFile *file = &job->base.file;
    const char *name = job->base.request.name;
    if (!files_succeeded(&job->base)) {
        session_reply(session, "%s", job->base.why);
        return;
    }
    session_say(session, "Recovered version %lld of %s, from %s.%s", (long long)job->number, name,
                text_of_time(file->modified).text,
                file->replaced != 0 ? " The file that it replaces is kept as a version." : "");
    if (file->type == FILE_TYPE_PROGRAM)
        session_say(session, "Your workspace is as it was. /LOAD %s fetches the program.", name);
    session_prompt(session);
}

void command_recover(Session *session, const char *arguments)
{
    RecoverJob job = {files_job(session, true, recover, after_recovering)};
    char why[SETTINGS_WHY_MAX];
    if (files_take_name(session, &arguments, job.base.request.name) &&
        (arguments[0] == '\0' ||
         value_read_number(arguments, UNIT_COUNT, 1, INT64_MAX, &job.number, why)))
        session_submit(session, &job.base.base, sizeof job);
    else
        session_reply(session, "Type RECOVER and a file's name, as in RECOVER GAME. For a version "
                               "other than the newest, add its number from VERSIONS.");
}
