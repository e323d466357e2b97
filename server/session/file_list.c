#include "server/session/file_list.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    Database *database;
    FileJob *job;
    FileList *list;
    EachListed each;
    void *context;
    int64_t looked_at;
} Walk;

bool file_list_is_scope(const char *text)
{
    return text[0] == '\0' || (strchr("$*" SCOPE_SHARED_PROGRAMS, text[0]) && text[1] == '\0') ||
           text_is_account_name(text + (text[0] == '*'));
}

static void look_at(void *context, const StoredFile *file)
{
    Walk *walk = context;
    const char *scope = walk->list->scope;
    ListedFile listed = {file, .access = access_decide(walk->database, &walk->job->asker, file)};
    walk->list->last = *file;
    walk->looked_at++;
    if (scope[owner_is_library(scope)] == '\0')
        snprintf(listed.path, sizeof listed.path, "%.1s%s", scope, file->name);
    else
        snprintf(listed.path, sizeof listed.path, "%.*s/%.*s", STORED_NAME_MAX, file->owner,
                 STORED_NAME_MAX - 1, file->name);
    if (listed.access == ACCESS_NONE)
        return;
    files_note_role(walk->database, walk->job, file, ACCESS_READ);
    walk->each(walk->database, walk->context, &listed);
}

StoreStatus file_list_more(Database *database, FileJob *job, FileList *list, int64_t count,
                           EachListed each, void *context)
{
    Walk walk = {database, job, list, each, context};
    const StoredFile after = list->last;
    StoredFile place;
    if (strcmp(list->scope, SCOPE_SHARED_PROGRAMS) == 0) {
        STORE_TRY(file_list_shared_programs(database, &after, count, look_at, &walk));
    } else {
        STORE_TRY(files_find_owner_of(job, list->scope, &place));
        STORE_TRY(file_list_after(database, place.owner, after.name, count, look_at, &walk));
    }
    list->is_done = walk.looked_at < count;
    return STORE_OK;
}

void file_list_summary(Database *database, const StoredFile *file,
                       char summary[ADVICE_SUMMARY_SIZE])
{
    enum {
        START_SIZE = 1024 /* of a program, in which its first remark is looked for */
    };
    const Dialect *dialect = dialect_find(file->dialect);
    char start[START_SIZE];
    const size_t length = file->size < START_SIZE ? (size_t)file->size : START_SIZE;
    summary[0] = '\0';
    if (file->type == FILE_TYPE_PROGRAM && dialect != NULL && length > 0 &&
        file_read(database, file, 0, start, length) == STORE_OK)
        advice_summary(dialect, file->name, start, length, summary);
}
