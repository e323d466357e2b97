#include "server/session/sharing.h"

#include <stdio.h>
#include <strings.h>

static const char *const names[] = {
    [SHARING_OFF] = "OFF",
    [SHARING_READ] = "READ",
    [SHARING_WRITE] = "WRITE",
    [SHARING_PROGRAMS] = "PROGRAMS",
};

const char *sharing_name(Sharing sharing)
{
    return sharing < COUNT_OF(names) ? names[sharing] : "?";
}

bool sharing_find(const char *name, Sharing *sharing)
{
    for (*sharing = SHARING_OFF; *sharing < COUNT_OF(names); ++*sharing) {
        if (strcasecmp(name, names[*sharing]) == 0)
            return true;
    }
    return false;
}

StoreStatus sharing_set(Database *database, FileJob *job, Sharing sharing, bool is_for_group)
{
    StoredFile *file = &job->file;
    if (job->asker.is_guest)
        return files_refuse(job, FILE_READ_ONLY, "A guest cannot share. That needs an account.");
    if (job->asker.is_quiet && sharing != SHARING_OFF)
        return files_refuse(job, FILE_READ_ONLY,
                            "Sharing is off for now: your class is to be quiet.");
    STORE_TRY(files_find(database, job, job->request.name));
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    file->sharing = sharing;
    file->is_for_group = is_for_group && sharing != SHARING_OFF;
    if (file->is_for_group && owner_is_library(file->owner))
        return files_refuse(job, FILE_BAD_NAME,
                            "A library's file is for all who have the library. Leave out GROUP.");
    if (file->is_for_group && job->asker.group[0] == '\0')
        return files_refuse(job, FILE_BAD_NAME, "You are in no group, so nothing was shared.");
    return file_share(database, file);
}

static const char *rights_given(const StoredFile *file)
{
    const bool is_program = file->type == FILE_TYPE_PROGRAM;
    if (file->sharing == SHARING_PROGRAMS)
        return "use it, but only through its owner's programs";
    if (is_program)
        return "load, run and copy it";
    return file->sharing == SHARING_WRITE ? "read it, and with an account, write in it" : "read it";
}

void sharing_describe(const FileJob *job, char *text, size_t size)
{
    const StoredFile *file = &job->file;
    const bool is_in_library = owner_is_library(file->owner);
    if (file->sharing == SHARING_OFF && !is_in_library)
        snprintf(text, size, "%s is not shared.", file->name);
    else
        snprintf(text, size, "%.*s%s%s is shared. %s may %s.", is_in_library ? 1 : STORED_NAME_MAX,
                 file->owner, is_in_library ? "" : "/", file->name,
                 file->is_for_group || file->owner[0] == '*' ? "Your group" : "Everyone",
                 rights_given(file));
}
