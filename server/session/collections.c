#include "server/session/collections.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool collection_choose(CollectionChoice *choice, const char *name, const char *group)
{
    TEXT_COPY(choice->name, name);
    TEXT_COPY(choice->group, group);
    return text_is_file_name(name) && (group[0] == '\0' || text_is_account_name(group));
}

StoreStatus collections_next(Database *database, const FileJob *job, const CollectionChoice *choice,
                             StoredFile *collection)
{
    for (;;) {
        STORE_TRY(collection_next(database, choice->name, collection));
        if ((choice->group[0] == '\0' ||
             strcasecmp(choice->group, collection_group(collection)) == 0) &&
            access_decide(database, &job->asker, collection) != ACCESS_NONE)
            return STORE_OK;
    }
}

StoreStatus collections_first(Database *database, FileJob *job, const CollectionChoice *choice,
                              StoredFile *collection)
{
    *collection = (StoredFile){0};
    const StoreStatus status = collections_next(database, job, choice, collection);
    if (status != STORE_MISSING)
        return status;
    if (choice->name[0] == '\0')
        return files_refuse(job, FILE_MISSING, "There are no collections. COLLECT HW1 makes one.");
    return files_refuse(job, FILE_MISSING,
                        "There is no collection called %s. COLLECT %s makes one, and COLLECT "
                        "alone lists them.",
                        choice->name, choice->name);
}

StoreStatus collections_find_copy(Database *database, const FileJob *job, const char *name,
                                  StoredFile *copy)
{
    const char *slash = strrchr(name, '/');
    CollectionChoice choice = {"", ""};
    if (slash == NULL || slash == name + 1 || slash - name > STORED_NAME_MAX)
        return STORE_MISSING;
    text_copy(choice.name, (size_t)(slash - name), name + 1);
    StoredFile collection = {0};
    StoreStatus status = STORE_MISSING;
    while (status == STORE_MISSING) {
        STORE_TRY(collections_next(database, job, &choice, &collection));
        const CollectionOwner owner = collection_owner_of_copies(&collection);
        status = file_find(database, owner.text, slash + 1, copy);
    }
    return status;
}

void collections_report(FileJob *job, const char *format, ...)
{
    if (job->data == NULL)
        job->data = session_allocate(COLLECTION_REPORT_SIZE);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->data + job->length, COLLECTION_REPORT_SIZE - job->length, format, arguments);
    va_end(arguments);
    job->length += strlen(job->data + job->length);
}
