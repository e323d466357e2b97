/* Collections. Each is a file of the owner +GROUP, whose text says who handed in what. Its copies
 * are files that are named for the pupils. They have no versions. */
#ifndef STORAGE_PUBLIC_COLLECTIONS_H
#define STORAGE_PUBLIC_COLLECTIONS_H

#include "storage/public/files.h"

typedef struct {
    char text[STORED_NAME_MAX + 2];
} CollectionOwner;

static inline bool owner_has_collections(const char *owner)
{
    return owner[0] == '+';
}

static inline bool owner_has_copies(const char *owner)
{
    return owner[0] == '=';
}

CollectionOwner collection_owner(const char *group);
CollectionOwner collection_owner_of_copies(const StoredFile *collection);
StoreStatus collection_of_copy(Database *database, const StoredFile *copy, StoredFile *collection);

/* These two move their last argument, which starts zeroed, on to the next: by group and name, or by
 * pupil. An empty `name` is any. STORE_MISSING at the end. */
StoreStatus collection_next(Database *database, const char *name, StoredFile *collection);
StoreStatus collection_next_copy(Database *database, const StoredFile *collection,
                                 StoredFile *copy);

StoreStatus collection_measure(Database *database, const StoredFile *collection, int64_t *copies,
                               int64_t *bytes);
StoreStatus collection_remove(Database *database, const StoredFile *collection);

/* These two are for all of a group's. */
StoreStatus collections_space_used(Database *database, const char *group, int64_t *bytes);
StoreStatus collections_remove(Database *database, const char *group);

#endif
