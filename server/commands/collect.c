/* COLLECT and TRY. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/activities/trying.h"
#include "server/commands/commands.h"

typedef struct {
    FileJob base;
    CollectionChoice choice;
    StoreStatus (*each)(Database *database, FileJob *job, const StoredFile *collection);
} CollectJob;

/* Takes a name, and a *group if one follows it. */
static bool take_choice(const Session *session, const char **arguments, CollectionChoice *choice)
{
    char name[FILE_NAME_MAX + 1];
    char group[STORED_NAME_MAX + 2] = "*";
    if (!files_take_name(session, arguments, name) ||
        (**arguments == '*' && !text_take_word(arguments, group, sizeof group)))
        return false;
    return collection_choose(choice, name, group + 1);
}

static StoreStatus list(Database *database, FileJob *job, const StoredFile *collection)
{
    int64_t copies = 0;
    int64_t bytes = 0;
    STORE_TRY(collection_measure(database, collection, &copies, &bytes));
    collections_report(job, "%-10s *%-6s %s %4lld cop%s\n", collection->name,
                       collection_group(collection), text_of_time(collection->modified).text,
                       (long long)copies, copies == 1 ? "y" : "ies");
    return STORE_OK;
}

static StoreStatus show_register(Database *database, FileJob *job, const StoredFile *collection)
{
    char *text = session_allocate((size_t)collection->size + 1);
    const StoreStatus status = file_read(database, collection, 0, text, (size_t)collection->size);
    collections_report(job, "%s", text);
    free(text);
    return status;
}

static StoreStatus delete (Database *database, FileJob *job, const StoredFile *collection)
{
    if (access_decide(database, &job->asker, collection) != ACCESS_OWN)
        return STORE_MISSING;
    collections_report(job, "Deleted the collection %s of %s.\n", collection->name,
                       collection_group(collection));
    return collection_remove(database, collection);
}

/* There is no undoing it, so it is never done to more than was surely meant. */
static StoreStatus need_only_one(Database *database, CollectJob *job, StoredFile collection)
{
    const StoreStatus status = collections_next(database, &job->base, &job->choice, &collection);
    if (status != STORE_OK)
        return status == STORE_MISSING ? STORE_OK : status;
    return files_refuse(&job->base, FILE_BAD_NAME,
                        "Several groups have one. Say which, as in COLLECT %s *%s DELETE.",
                        collection.name, collection_group(&collection));
}

static StoreStatus serve(Database *database, Job *work)
{
    CollectJob *job = (CollectJob *)work;
    if (job->each == NULL)
        return collections_make(database, &job->base, &job->choice);
    StoredFile collection;
    StoreStatus status = collections_first(database, &job->base, &job->choice, &collection);
    job->base.length = 0;
    if (status == STORE_OK && job->each == delete)
        STORE_TRY(need_only_one(database, job, collection));
    while (status == STORE_OK) {
        STORE_TRY(job->each(database, &job->base, &collection));
        status = collections_next(database, &job->base, &job->choice, &collection);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

static void report(Session *session, SessionJob *finished)
{
    FileJob *job = (FileJob *)finished;
    char *rest = NULL;
    if (files_succeeded(job)) {
        for (const char *line = strtok_r(job->data, "\n", &rest); line != NULL;
             line = strtok_r(NULL, "\n", &rest))
            session_say_wrapped(session, 0, line);
        if (job->length == COLLECTION_REPORT_SIZE - 1)
            session_say(session, "There is more than can be shown.");
    } else {
        session_say(session, "%s", job->why);
    }
    free(job->data);
    session_prompt(session);
}

void command_collect(Session *session, const char *arguments)
{
    CollectJob job = {files_job(session, false, serve, report), .each = list};
    const char *verb = arguments;
    if (arguments[0] != '\0') {
        const bool is_chosen = take_choice(session, &verb, &job.choice);
        job.each = strcasecmp(verb, "LIST") == 0     ? show_register
                   : strcasecmp(verb, "DELETE") == 0 ? delete
                                                     : NULL;
        if (!is_chosen || (job.each == NULL && verb[0] != '\0')) {
            session_reply(session, "Give the name of the pupils' file, as in COLLECT HW1. After "
                                   "it may come a *group, and LIST or DELETE.");
            return;
        }
    }
    job.base.base.job.writes = job.each == NULL || job.each == delete;
    role_log(session, "COLLECT", arguments);
    session_submit(session, &job.base.base, sizeof job);
}

void command_try(Session *session, const char *arguments)
{
    CollectionChoice choice;
    if (!take_choice(session, &arguments, &choice)) {
        session_reply(session, "Give a collection's name and any replies, as in TRY HW1 3 4.");
        return;
    }
    role_log(session, "TRY", choice.name);
    trying_begin(session, &choice, arguments);
}
