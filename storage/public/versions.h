/* Versions: files that have been replaced or removed. They lie in the part of their owner's quota
 * that is not in use, and give way to anything that needs it. */
#ifndef STORAGE_PUBLIC_VERSIONS_H
#define STORAGE_PUBLIC_VERSIONS_H

#include "storage/public/files.h"

enum {
    VERSIONS_PER_NAME = 10,
    VERSIONS_PER_OWNER = 2000,
    VERSION_DAYS = 30,
};

typedef struct {
    StoredFile file; /* as it was, but not shared */
    int64_t number;  /* a name's later versions have higher ones */
    int64_t kept;    /* when it was replaced or removed */
} Version;

/* Of one name, or if that is empty, of all: by name, and then the newest first. */
StoreStatus version_list(Database *database, const char *owner, const char *name, int64_t skipped,
                         int64_t count, void (*each)(void *context, const Version *version),
                         void *context);

/* A `number` of 0 is the newest. */
StoreStatus version_find(Database *database, const char *owner, const char *name, int64_t number,
                         Version *version);

/* Whether the file that had this id is kept. */
bool version_exists(Database *database, int64_t file);

/* Puts a version's file back, as a replacement of any that has its name. */
StoreStatus version_recover(Database *database, StoredFile *file, int64_t quota);

/* For a file that is about to be written over. A large one may return STORE_MORE, having done
 * nothing. */
StoreStatus version_keep_copy(Database *database, const StoredFile *file, int64_t quota);

#endif
