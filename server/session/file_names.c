/* Which file a user means by a name, and whether they may have it. On the store's thread. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "server/session/collections.h"
#include "server/session/unsaved_program.h"
#include "server/session/whoami.h"

#define NO_GROUP "You are in no group, so you have no * library."

/* Whose files a name with no owner is among. Somebody else's program means its own author's. */
static const char *home_of(const Asker *asker)
{
    return asker_is_confined(asker) ? asker->program.author : asker->owner;
}

static void set_place(const FileJob *job, const char *owner, const char *name, StoredFile *file)
{
    *file = (StoredFile){0};
    TEXT_COPY(file->owner, owner);
    TEXT_COPY(file->name, name);
    TEXT_COPY(file->dialect, dialect_name(job->dialect));
}

/* The place that a name has if it is taken as it stands, with no regard to a slash. */
static StoreStatus find_place(FileJob *job, const char *name, StoredFile *file)
{
    const Asker *asker = &job->asker;
    char group[STORED_NAME_MAX + 2];
    snprintf(group, sizeof group, "*%s", asker->group[0] != '\0' ? asker->group : asker->class);
    if (name[0] == '*' && group[1] == '\0')
        return files_refuse(job, FILE_MISSING, NO_GROUP);
    const char *owner = name[0] == '$' ? "$" : name[0] == '*' ? group : home_of(&job->asker);
    set_place(job, owner, name + owner_is_library(name), file);
    return STORE_OK;
}

/* Gives the user's name that `name` starts with, and returns what follows the slash; or NULL. */
static const char *split_at_slash(const char *name, char user[STORED_NAME_MAX + 1])
{
    const size_t length = strcspn(name, "/");
    if (name[length] != '/' || length > STORED_NAME_MAX)
        return NULL;
    text_copy(user, length + 1, name);
    return text_is_account_name(user) ? name + length + 1 : NULL;
}

void files_note_role(Database *database, FileJob *job, const StoredFile *file, Access access)
{
    if (access_is_by_role(database, &job->asker, file, access))
        snprintf(job->role_use, sizeof job->role_use, "%s/%s", file->owner, file->name);
}

/* Sets job->file and job->access. STORE_MISSING if it is not there, or is not to be seen. */
static StoreStatus try_file(Database *database, FileJob *job, const char *owner, const char *name)
{
    StoredFile file;
    StoreStatus status = file_find(database, owner, name, &file);
    if (status == STORE_MISSING && owner[0] == '$' && strcasecmp(name, WHOAMI_NAME) == 0) {
        whoami_make(job, &job->file);
        job->access = ACCESS_READ;
        return STORE_OK;
    }
    STORE_TRY(status);
    job->access = access_decide(database, &job->asker, &file);
    if (job->access == ACCESS_NONE)
        return STORE_MISSING;
    job->file = file;
    files_note_role(database, job, &file, ACCESS_READ);
    return STORE_OK;
}

/* One with a role names any of their groups' libraries as *GROUP/NAME. */
static StoreStatus find_place_by_role(FileJob *job, const char *name, StoredFile *file)
{
    char library[STORED_NAME_MAX + 2] = "*";
    const char *rest = name[0] == '*' ? split_at_slash(name + 1, library + 1) : NULL;
    if (rest == NULL || !authority_has_group(&job->asker.authority, library + 1))
        return find_place(job, name, file);
    set_place(job, library, rest, file);
    return STORE_OK;
}

static StoreStatus try_copy(Database *database, FileJob *job, const char *name)
{
    StoredFile copy;
    STORE_TRY(collections_find_copy(database, job, name, &copy));
    STORE_TRY(try_file(database, job, copy.owner, copy.name));
    TEXT_COPY(job->role_use, name);
    return STORE_OK;
}

StoreStatus files_look_up(Database *database, FileJob *job, const char *name)
{
    StoredFile place = {0};
    STORE_TRY(find_place_by_role(job, name, &place));
    StoreStatus status = try_file(database, job, place.owner, place.name);

    /* Version 1 of the database may have a file whose name kept the mark of SAVE "NAME. */
    char quoted[STORED_NAME_MAX + 2];
    snprintf(quoted, sizeof quoted, "\"%s", place.name);
    if (status == STORE_MISSING)
        status = try_file(database, job, place.owner, quoted);

    char user[STORED_NAME_MAX + 1];
    const char *rest = split_at_slash(name, user);
    if (status == STORE_MISSING && rest != NULL)
        status = rest[0] != '\0' ? try_file(database, job, user, rest)
                                 : unsaved_program_find(database, job, user);
    if (status == STORE_MISSING && name[0] == COPY_SIGN && job->asker.authority.role != ROLE_NONE)
        status = try_copy(database, job, name);
    if (status != STORE_MISSING)
        return status;
    if (rest != NULL && !job->is_for_dialect && strcasecmp(user, job->asker.owner) == 0)
        set_place(job, job->asker.owner, rest, &place);
    job->file = place;
    job->access = access_decide(database, &job->asker, &place);
    return STORE_OK;
}

static StoreStatus refuse_confined(FileJob *job, FileStatus status, const char *name)
{
    const char *author = job->asker.program.author;
    if (strcmp(author, SEVERAL_AUTHORS) == 0)
        return files_refuse(job, status,
                            "This program is several people's, so it can reach only the "
                            "libraries, and not %s.",
                            name);
    return files_refuse(
        job, status,
        "This program is %s's, so it can reach only the libraries and what %s "
        "shares, and not %s.%s",
        author, author, name,
        status == FILE_MISSING ? " A file for PROGRAMS needs it loaded afresh and RUN." : "");
}

static StoreStatus refuse_missing(Database *database, FileJob *job, const char *name)
{
    const StoredFile place = job->file;
    const int sign_length = owner_is_library(name);
    char user[STORED_NAME_MAX + 1];
    if (asker_is_confined(&job->asker) && sign_length == 0)
        return refuse_confined(job, FILE_MISSING, name);
    const char *rest = split_at_slash(name, user);
    if (rest != NULL && rest[0] == '\0' && job->asker.authority.role != ROLE_NONE)
        return files_refuse(job, FILE_MISSING, "No pupil called %s has a program in the workspace.",
                            user);
    if (name[0] == COPY_SIGN && job->asker.authority.role != ROLE_NONE)
        return files_refuse(job, FILE_MISSING,
                            "There is no copy called %s. COLLECT lists the collections.", name);
    if (rest != NULL)
        return files_refuse(job, FILE_MISSING,
                            "There is no file called %s. CATALOG %s lists what is shared with you.",
                            name, user);

    /* A newcomer's commonest slip is to leave out the $. */
    if (try_file(database, job, "$", place.name) == STORE_OK)
        files_refuse(job, FILE_MISSING, "There is no file called %s. Did you mean $%s?", name,
                     job->file.name);
    else
        files_refuse(job, FILE_MISSING, "There is no file called %s. CATALOG %.*s%slists them.",
                     name, sign_length, name, sign_length > 0 ? " " : "");
    job->file = place;
    return STORE_REFUSED;
}

StoreStatus files_find(Database *database, FileJob *job, const char *name)
{
    STORE_TRY(files_look_up(database, job, name));
    return job->file.id != 0 ? STORE_OK : refuse_missing(database, job, name);
}

StoreStatus files_find_id(Database *database, FileJob *job, int64_t id)
{
    if (id == WHOAMI_ID)
        return try_file(database, job, "$", WHOAMI_NAME);
    STORE_TRY(file_find_id(database, id, &job->file));
    job->access = access_decide(database, &job->asker, &job->file);
    return job->access != ACCESS_NONE ? STORE_OK : STORE_MISSING;
}

static StoreStatus refuse_change(FileJob *job, Access needed)
{
    const StoredFile *file = &job->file;
    if (needed == ACCESS_WRITE && file->sharing == SHARING_WRITE && job->asker.is_guest)
        return files_refuse(job, FILE_READ_ONLY, "A guest may only read %s.", file->name);
    if (owner_is_library(file->owner) && job->access < ACCESS_WRITE)
        return files_refuse(job, FILE_READ_ONLY, "A library is read-only, except to a librarian.");
    if (file->id == 0)
        return refuse_confined(job, FILE_READ_ONLY, file->name);
    if (needed == ACCESS_WRITE)
        return files_refuse(job, FILE_READ_ONLY, "%s/%s is shared only for reading.", file->owner,
                            file->name);
    return files_refuse(job, FILE_READ_ONLY,
                        "Only its owner can replace, rename, delete or share %s. A copy of your "
                        "own needs a name of your own.",
                        file->name);
}

static StoreStatus find_quota(Database *database, FileJob *job)
{
    Account owner;
    if (owner_is_library(job->file.owner)) {
        job->quota = job->quotas.library;
    } else if (job->access == ACCESS_OWN) {
        job->quota = job->quotas.own;
    } else {
        STORE_TRY(account_get_briefly(database, job->file.owner, &owner));
        job->quota = session_limit(owner.disk_quota, job->quotas.usual);
    }
    return STORE_OK;
}

StoreStatus files_need(Database *database, FileJob *job, Access needed)
{
    if (job->base.session->user.is_removed)
        return files_refuse(job, FILE_READ_ONLY, "The operator has removed this account.");
    if (job->access < needed)
        return refuse_change(job, needed);
    files_note_role(database, job, &job->file, needed);
    return find_quota(database, job);
}

StoreStatus files_check_name(Database *database, FileJob *job)
{
    const StoredFile *file = &job->file;
    char user[STORED_NAME_MAX + 1];
    Account account;
    if (file->id == 0 && !job->is_for_dialect && !owner_is_library(file->owner) &&
        split_at_slash(file->name, user) != NULL &&
        account_get(database, user, &account) == STORE_OK)
        return files_refuse(job, FILE_BAD_NAME,
                            "A name that starts with %s/ means a file of the user %s. Give yours a "
                            "name without that.",
                            user, account.name);
    if (!text_is_file_name(file->name))
        return files_refuse(job, FILE_BAD_NAME,
                            "A file name is up to %d letters, digits and signs, with no blanks.",
                            STORED_NAME_MAX - 1);
    return STORE_OK;
}

StoreStatus files_place(Database *database, FileJob *job, const char *name)
{
    STORE_TRY(files_look_up(database, job, name));
    STORE_TRY(files_need(database, job, ACCESS_OWN));
    return files_check_name(database, job);
}

StoreStatus files_find_owner_of(FileJob *job, const char *scope, StoredFile *place)
{
    if (scope[owner_is_library(scope)] == '\0')
        return find_place(job, scope, place);
    set_place(job, scope, "", place);
    return STORE_OK;
}
