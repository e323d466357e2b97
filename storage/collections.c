/* A collection has no table of its own. It is a file of the owner +GROUP, which is its register,
 * and its copies are the files of the owner =ID, where that is the register's id. */
#include <stdio.h>
#include <stdlib.h>

#include "storage/database.h"

#define COPIES_OF_GROUP "(SELECT '=' || id FROM files WHERE owner = ?1)"

CollectionOwner collection_owner(const char *group)
{
    CollectionOwner owner;
    snprintf(owner.text, sizeof owner.text, "+%s", group);
    return owner;
}

CollectionOwner collection_owner_of_copies(const StoredFile *collection)
{
    CollectionOwner owner;
    snprintf(owner.text, sizeof owner.text, "=%lld", (long long)collection->id);
    return owner;
}

StoreStatus collection_of_copy(Database *database, const StoredFile *copy, StoredFile *collection)
{
    return file_find_id(database, strtoll(copy->owner + 1, NULL, 10), collection);
}

StoreStatus collection_next(Database *database, const char *name, StoredFile *collection)
{
    int64_t id = 0;
    STORE_TRY(
        database_number(database,
                        database_query(database,
                                       "SELECT id FROM files WHERE owner > '+' AND owner < ','"
                                       " AND (owner, name) > (?1, ?2) AND (?3 = '' OR name = ?3)"
                                       " ORDER BY owner, name LIMIT 1",
                                       "ttt", collection->owner, collection->name, name),
                        &id));
    return file_find_id(database, id, collection);
}

StoreStatus collection_next_copy(Database *database, const StoredFile *collection, StoredFile *copy)
{
    const CollectionOwner owner = collection_owner_of_copies(collection);
    int64_t id = 0;
    STORE_TRY(database_number(
        database,
        database_query(database,
                       "SELECT id FROM files WHERE owner = ? AND name > ? ORDER BY name LIMIT 1",
                       "tt", owner.text, copy->name),
        &id));
    return file_find_id(database, id, copy);
}

StoreStatus collection_measure(Database *database, const StoredFile *collection, int64_t *copies,
                               int64_t *bytes)
{
    const CollectionOwner owner = collection_owner_of_copies(collection);
    STORE_TRY(database_number(
        database,
        database_query(database, "SELECT count(*) FROM files WHERE owner = ?", "t", owner.text),
        copies));
    return file_space_used(database, owner.text, bytes);
}

StoreStatus collections_space_used(Database *database, const char *group, int64_t *bytes)
{
    const CollectionOwner owner = collection_owner(group);
    return database_number(database,
                           database_query(database,
                                          "SELECT total(size) FROM files"
                                          " WHERE owner = ?1 OR owner IN " COPIES_OF_GROUP,
                                          "t", owner.text),
                           bytes);
}

StoreStatus collection_remove(Database *database, const StoredFile *collection)
{
    const CollectionOwner owner = collection_owner_of_copies(collection);
    STORE_TRY(trash_files_of(database, owner.text));
    return trash_file(database, collection->id);
}

StoreStatus collections_remove(Database *database, const char *group)
{
    const CollectionOwner owner = collection_owner(group);
    for (;;) {
        StoredFile collection = {0};
        const StoreStatus found = database_number(
            database,
            database_query(database, "SELECT id FROM files WHERE owner = ?", "t", owner.text),
            &collection.id);
        if (found != STORE_OK)
            return found == STORE_MISSING ? STORE_OK : found;
        STORE_TRY(collection_remove(database, &collection));
    }
}
