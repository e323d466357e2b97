/* Making a collection. It is one piece of work, so that all the copies are of the same moment. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/session/collections.h"
#include "server/session/unsaved_program.h"

typedef enum {
    FOUND_FILE,
    FOUND_FILE_AND_CHANGES,
    FOUND_NOTHING,
    FOUND_UNSAVED,
    FOUND_BEING_WRITTEN,
    FOUND_TOO_LARGE,
} Finding;

static const char *const headings[] = {
    [FOUND_FILE] = "Collected",
    [FOUND_FILE_AND_CHANGES] = "Collected, but changed since it was saved",
    [FOUND_NOTHING] = "No file",
    [FOUND_UNSAVED] = "Only an unsaved program",
    [FOUND_BEING_WRITTEN] = "Not collected, as it is being written",
    [FOUND_TOO_LARGE] = "Not collected, as it is too large",
};

typedef struct {
    char name[STORED_NAME_MAX + 1];
    char group[STORED_NAME_MAX + 1];
    bool has_session, has_unsaved, is_changing_it;
    Finding finding;
    int64_t file; /* that is to be copied, or 0 */
} Pupil;

/* It is the job's scratch. The pupils of a group are together. */
typedef struct {
    CollectionChoice choice;
    const Authority *authority;
    Pupil pupils[COLLECTED_PUPILS_MAX];
    size_t count;
    bool is_overfull;
    int64_t bytes;
    char contents[COPY_SIZE_MAX];
} Round;

typedef struct {
    Pupil *first, *end;
} Class;

/* The roll. */

static void add_pupil(void *context, const Account *account)
{
    Round *round = context;
    if (!authority_teaches(round->authority, account))
        return;
    round->is_overfull = round->count == COLLECTED_PUPILS_MAX;
    if (round->is_overfull)
        return;
    Pupil *pupil = &round->pupils[round->count++];
    TEXT_COPY(pupil->name, account->name);
    TEXT_COPY(pupil->group, account->group);
}

static StoreStatus call_roll(Database *database, FileJob *job, Round *round)
{
    /* An operator collects from a group as its teacher would. */
    Authority teacher = job->asker.authority;
    const char *chosen = round->choice.group;
    if (chosen[0] != '\0')
        TEXT_COPY(teacher.teaches, authority_has_group(&teacher, chosen) ? chosen : "");
    else if (teacher.teaches[0] == '\0')
        return files_refuse(job, FILE_MISSING, "Say which group, as in COLLECT %s *7b.",
                            round->choice.name);
    round->authority = &teacher;
    StoreStatus status = STORE_OK;
    char *rest = NULL;
    char groups[NAME_LIST_SIZE];
    TEXT_COPY(groups, teacher.teaches);
    for (const char *group = strtok_r(groups, ",", &rest); group != NULL && status == STORE_OK;
         group = strtok_r(NULL, ",", &rest))
        status = account_list_group(database, group, add_pupil, round);
    round->authority = NULL;
    STORE_TRY(status);
    if (round->is_overfull)
        return files_refuse(job, FILE_OVER_QUOTA,
                            "COLLECT takes at most %d pupils at once. Name one group.",
                            COLLECTED_PUPILS_MAX);
    return round->count > 0
               ? STORE_OK
               : files_refuse(job, FILE_MISSING, "You have no pupils there to collect from.");
}

/* On the loop. */
static void look_at_sessions(Job *work)
{
    const SessionJob *job = (SessionJob *)work;
    Round *round = job->scratch;
    for (Pupil *pupil = round->pupils; pupil < round->pupils + round->count; pupil++) {
        const Session *session = unsaved_program_session(job->session->server, pupil->name);
        pupil->has_session = session != NULL;
        pupil->has_unsaved = session != NULL && basic_program_unsaved(session->basic);
        pupil->is_changing_it = pupil->has_unsaved && strcasecmp(basic_program_name(session->basic),
                                                                 round->choice.name) == 0;
    }
}

/* What each has. */

/* A pupil who has saved it under that name may be in a dialect that cuts names short. */
static StoreStatus find_work(Database *database, const char *pupil, const char *name,
                             StoredFile *file)
{
    StoreStatus status = file_find(database, pupil, name, file);
    for (size_t i = 0; status == STORE_MISSING && dialect_at(i) != NULL; i++) {
        const size_t longest = dialect_longest_bare_name(dialect_at(i));
        char cut[STORED_NAME_MAX + 1];
        if (longest == 0 || longest >= strlen(name))
            continue;
        text_copy(cut, longest + 1, name);
        status = file_find(database, pupil, cut, file);
        if (status == STORE_OK && dialect_find(file->dialect) != dialect_at(i))
            status = STORE_MISSING;
    }
    return status;
}

static StoreStatus examine(Database *database, const FileJob *job, Round *round, Pupil *pupil)
{
    StoredFile file;
    const StoreStatus found = find_work(database, pupil->name, round->choice.name, &file);
    pupil->file = 0;
    if (found == STORE_FAILED)
        return found;
    if (found != STORE_OK || access_decide(database, &job->asker, &file) == ACCESS_NONE) {
        if (!pupil->has_session)
            STORE_TRY(workspace_any_unsaved(database, pupil->name, &pupil->has_unsaved));
        pupil->finding = pupil->has_unsaved ? FOUND_UNSAVED : FOUND_NOTHING;
    } else if (file_lock_is_written(database, file.id, 0)) {
        pupil->finding = FOUND_BEING_WRITTEN;
    } else if (file.size > COPY_SIZE_MAX || round->bytes + file.size > COLLECTED_BYTES_MAX) {
        pupil->finding = FOUND_TOO_LARGE;
    } else {
        pupil->finding = pupil->is_changing_it ? FOUND_FILE_AND_CHANGES : FOUND_FILE;
        pupil->file = file.id;
        round->bytes += file.size;
    }
    return STORE_OK;
}

static void report_findings(FileJob *job, Class class)
{
    for (size_t finding = 0; finding < COUNT_OF(headings); finding++) {
        size_t named = 0;
        for (const Pupil *pupil = class.first; pupil < class.end; pupil++) {
            if (pupil->finding != finding)
                continue;
            if (named++ == 0)
                collections_report(job, "%s: %s", headings[finding], pupil->name);
            else
                collections_report(job, ", %s", pupil->name);
        }
        if (named > 0)
            collections_report(job, "\n");
    }
}

/* Storing. */

/* Its copies are found by its id, so they follow it. */
static StoreStatus set_earlier_aside(Database *database, FileJob *job, const StoredFile *place)
{
    enum {
        STEM_MAX = STORED_NAME_MAX - sizeof ".1000"
    };
    StoredFile earlier;
    StoreStatus status = file_find(database, place->owner, place->name, &earlier);
    if (status != STORE_OK)
        return status == STORE_MISSING ? STORE_OK : status;
    char name[STORED_NAME_MAX + 1];
    uint16_t number = 0;
    do {
        snprintf(name, sizeof name, "%.*s.%u", STEM_MAX, place->name, (unsigned)++number);
        status = file_rename(database, &earlier, name, 0);
    } while (status == STORE_EXISTS);
    collections_report(job, "The collection of %s is kept as %s.\n",
                       text_of_time(earlier.modified).text, name);
    return status;
}

static StoreStatus store_copies(Database *database, Round *round, Class class,
                                const StoredFile *collection)
{
    const CollectionOwner owner = collection_owner_of_copies(collection);
    for (const Pupil *pupil = class.first; pupil < class.end; pupil++) {
        StoredFile copy;
        if (pupil->file == 0)
            continue;
        STORE_TRY(file_find_id(database, pupil->file, &copy));
        STORE_TRY(file_read(database, &copy, 0, round->contents, (size_t)copy.size));
        TEXT_COPY(copy.owner, owner.text);
        TEXT_COPY(copy.name, pupil->name);
        STORE_TRY(file_put(database, &copy, round->contents, INT64_MAX));
    }
    return STORE_OK;
}

/* The register is what has been reported from `start` on. */
static StoreStatus store(Database *database, FileJob *job, Round *round, Class class, size_t start)
{
    const char *group = class.first->group;
    const CollectionOwner owner = collection_owner(group);
    StoredFile collection = {.type = FILE_TYPE_TEXT, .size = (int64_t)(job->length - start)};
    TEXT_COPY(collection.owner, owner.text);
    TEXT_COPY(collection.name, round->choice.name);
    if (access_decide(database, &job->asker, &collection) != ACCESS_OWN)
        return STORE_MISSING;
    STORE_TRY(set_earlier_aside(database, job, &collection));
    const StoreStatus status = file_put(database, &collection, job->data + start, INT64_MAX);
    int64_t used = 0;
    if (status != STORE_TOO_MANY) {
        STORE_TRY(status);
        STORE_TRY(store_copies(database, round, class, &collection));
        STORE_TRY(collections_space_used(database, group, &used));
    }
    if (status == STORE_OK && used <= job->quotas.library)
        return STORE_OK;
    return files_refuse(job, FILE_OVER_QUOTA,
                        "Nothing was collected: %s may have %d collections, of %lld bytes in all. "
                        "COLLECT name DELETE makes room.",
                        group, FILES_PER_OWNER, (long long)job->quotas.library);
}

static StoreStatus collect_from(Database *database, FileJob *job, Round *round, Class class)
{
    const size_t start = job->length;
    size_t copies = 0;
    for (Pupil *pupil = class.first; pupil < class.end; pupil++) {
        STORE_TRY(examine(database, job, round, pupil));
        copies += pupil->file != 0;
    }
    collections_report(job, "%s of %s, %s: %zu of %td collected.\n", round->choice.name,
                       class.first->group, text_of_time(job->time).text, copies,
                       class.end - class.first);
    report_findings(job, class);
    return copies > 0 ? store(database, job, round, class, start) : STORE_OK;
}

StoreStatus collections_make(Database *database, FileJob *job, const CollectionChoice *choice)
{
    Round *round = job->base.scratch;
    if (round == NULL) {
        job->base.scratch = round = session_allocate(sizeof *round);
        round->choice = *choice;
        STORE_TRY(call_roll(database, job, round));
        return job_fetch(&job->base.job, look_at_sessions);
    }
    job->length = 0;
    round->bytes = 0;
    const Pupil *end = round->pupils + round->count;
    for (Class class = {round->pupils, round->pupils}; class.end < end; class.first = class.end) {
        while (class.end < end && strcasecmp(class.end->group, class.first->group) == 0)
            class.end++;
        STORE_TRY(collect_from(database, job, round, class));
    }
    return STORE_OK;
}
