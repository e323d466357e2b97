#include "server/session/access.h"

#include <string.h>
#include <strings.h>

#include "server/core/server.h"

static bool is_same(const char *name, const char *other)
{
    return strcasecmp(name, other) == 0;
}

bool asker_is_confined(const Asker *asker)
{
    return asker->requester != REQUESTER_USER && asker->program.author[0] != '\0';
}

bool access_is_open_to_writers(const StoredFile *file)
{
    return file->sharing >= SHARING_WRITE && file->type != FILE_TYPE_PROGRAM;
}

const char *access_author(const Asker *asker, const StoredFile *file)
{
    if (access_is_open_to_writers(file))
        return SEVERAL_AUTHORS;
    if (owner_has_copies(file->owner))
        return file->name; /* which is the pupil's */
    return owner_is_library(file->owner) || is_same(file->owner, asker->owner) ? "" : file->owner;
}

static bool has_library(const Asker *asker, const char *library)
{
    return library[0] == '$' || (asker->group[0] != '\0' && is_same(library + 1, asker->group));
}

/* A teacher reads the class's library as a pupil does, and so does a pupil's program that they
 * run. */
static bool has_class_library(Database *database, const Asker *asker, const char *library)
{
    Account author;
    if (asker->class[0] == '\0' || !is_same(library + 1, asker->class))
        return false;
    return !asker_is_confined(asker) ||
           (account_get_briefly(database, asker->program.author, &author) == STORE_OK &&
            is_same(author.group, asker->class));
}

static bool is_owner(const Asker *asker, const StoredFile *file)
{
    return owner_is_library(file->owner) ? asker->is_librarian && has_library(asker, file->owner)
                                         : is_same(file->owner, asker->owner);
}

/* Nothing passes to or from a quiet pupil, but what the pupil's own teacher shares. */
static bool is_silenced(Database *database, const Asker *asker, const Account *owner)
{
    char groups[CONSOLE_LIST_SIZE];
    const Authority authority = account_authority(owner);
    if (asker->is_quiet)
        return !authority_has_group(&authority, asker->group);
    return asker->has_quiet_groups &&
           (option_get(database, QUIET_GROUPS_OPTION, groups, sizeof groups) != STORE_OK ||
            account_is_quiet(owner, groups));
}

/* Whether the asker is among those that the file is shared with, in whatever way. A library's files
 * are shared with all who have the library. */
static bool is_in_audience(Database *database, const Asker *asker, const StoredFile *file)
{
    Account owner;
    if (owner_is_library(file->owner))
        return has_library(asker, file->owner) || has_class_library(database, asker, file->owner);
    if (file->sharing == SHARING_OFF ||
        account_get_briefly(database, file->owner, &owner) != STORE_OK)
        return false;
    return (!file->is_for_group ||
            (owner.group[0] != '\0' && is_same(owner.group, asker->group))) &&
           !is_silenced(database, asker, &owner);
}

/* The program is found by its id, which no other file will ever have. So one that has been replaced
 * or removed has no rights, whoever has its name or its owner's now. */
bool access_runs_program_of(Database *database, const Asker *asker, const char *owner)
{
    StoredFile program;
    return asker->requester == REQUESTER_WHOLE_RUN &&
           file_find_id(database, asker->program.file, &program) == STORE_OK &&
           program.type == FILE_TYPE_PROGRAM && is_same(program.owner, owner) &&
           is_in_audience(database, asker, &program);
}

static Access access_by_sharing(Database *database, const Asker *asker, const StoredFile *file)
{
    const Access most = access_is_open_to_writers(file) ? ACCESS_WRITE : ACCESS_READ;
    if (!is_in_audience(database, asker, file) || (asker->is_quiet && most == ACCESS_WRITE))
        return ACCESS_NONE;
    if (file->sharing == SHARING_PROGRAMS)
        return access_runs_program_of(database, asker, file->owner) ? most : ACCESS_NONE;
    return asker->is_guest ? ACCESS_READ : most;
}

static Access access_with_no_role(Database *database, const Asker *asker, const StoredFile *file)
{
    if (!asker_is_confined(asker))
        return is_owner(asker, file) ? ACCESS_OWN : access_by_sharing(database, asker, file);
    const bool is_in_reach =
        owner_is_library(file->owner) || is_same(file->owner, asker->program.author);
    return is_in_reach ? access_by_sharing(database, asker, file) : ACCESS_NONE;
}

/* The public library is of no group, so it is only an operator's. */
static Access access_by_role(Database *database, const Asker *asker, const StoredFile *file)
{
    Account owner;
    StoredFile collection;
    if (asker->authority.role == ROLE_NONE || asker->requester != REQUESTER_USER)
        return ACCESS_NONE;
    if (owner_has_copies(file->owner))
        return collection_of_copy(database, file, &collection) == STORE_OK &&
                       authority_has_group(&asker->authority, collection.owner + 1)
                   ? ACCESS_READ
                   : ACCESS_NONE;
    if (owner_is_library(file->owner) || owner_has_collections(file->owner))
        return authority_has_group(&asker->authority, file->owner + 1) ? ACCESS_OWN : ACCESS_NONE;
    return account_get_briefly(database, file->owner, &owner) == STORE_OK &&
                   authority_reaches(&asker->authority, &owner)
               ? ACCESS_READ
               : ACCESS_NONE;
}

Access access_decide(Database *database, const Asker *asker, const StoredFile *file)
{
    const Access plain = access_with_no_role(database, asker, file);
    const Access by_role = access_by_role(database, asker, file);
    return plain > by_role ? plain : by_role;
}

bool access_is_by_role(Database *database, const Asker *asker, const StoredFile *file,
                       Access access)
{
    return asker->authority.role != ROLE_NONE &&
           access_with_no_role(database, asker, file) < access;
}
