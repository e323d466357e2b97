/* Files. An owner is a user, "$", "*GROUP", or for a guest, a name that starts with "#". */
#ifndef STORAGE_PUBLIC_FILES_H
#define STORAGE_PUBLIC_FILES_H

#include "storage/public/status.h"

/* These numbers are stored. */
typedef enum {
    SHARING_OFF,
    SHARING_READ,
    SHARING_WRITE,
    SHARING_PROGRAMS
} Sharing;

typedef struct {
    int64_t id;
    char owner[STORED_NAME_MAX + 2];
    char name[STORED_NAME_MAX + 1];
    char dialect[STORED_NAME_MAX + 1];
    int type;
    int64_t size;
    int64_t modified;
    Sharing sharing;
    bool is_for_group; /* the sharing is only with its owner's group */
    int64_t replaced;  /* once it has been stored: the id of the one that had its name, or 0 */
} StoredFile;

static inline bool owner_is_library(const char *owner)
{
    return owner[0] == '$' || owner[0] == '*';
}

StoreStatus file_find(Database *database, const char *owner, const char *name, StoredFile *file);
StoreStatus file_find_id(Database *database, int64_t id, StoredFile *file);
StoreStatus file_list(Database *database, const char *owner,
                      void (*each)(void *context, const StoredFile *file), void *context);

/* The same in parts: the first `count` files whose names come after `name`. */
StoreStatus file_list_after(Database *database, const char *owner, const char *name, int64_t count,
                            void (*each)(void *context, const StoredFile *file), void *context);

/* The same for the shared programs of all users, by owner and then by name. */
StoreStatus file_list_shared_programs(Database *database, const StoredFile *after, int64_t count,
                                      void (*each)(void *context, const StoredFile *file),
                                      void *context);

StoreStatus file_space_used(Database *database, const char *owner, int64_t *bytes);

/* Makes or replaces a whole file, and sets its id. With no `bytes` it reads as zeros. It is shared
 * as the one that it replaces was, and that becomes a version. A file that is open cannot be
 * replaced, renamed or removed. It goes in pieces. */
StoreStatus file_put(Database *database, StoredFile *file, const void *bytes, int64_t quota);

/* These two go in pieces, and give STORE_IN_USE if anyone but `holder` writes to the source
 * meanwhile. They start again if they are given another source, as when it has been replaced. */

/* As file_put, with the contents of `source`. */
StoreStatus file_copy(Database *database, const StoredFile *source, uint64_t holder,
                      StoredFile *copy, int64_t quota);

/* Reads it all into `*bytes`, which starts as NULL, and which the caller frees in any case. */
StoreStatus file_read_all(Database *database, const StoredFile *source, uint64_t holder,
                          char **bytes);

StoreStatus file_read(Database *database, const StoredFile *file, int64_t offset, void *out,
                      size_t length);

/* A deep cut may return STORE_MORE, having done nothing. */
StoreStatus file_resize(Database *database, StoredFile *file, int64_t size, int64_t quota);

/* What lies past the end of the file is not kept. */
StoreStatus file_write_page(Database *database, const StoredFile *file, uint32_t number,
                            const void *bytes);

/* Writes over part of the file, which must be long enough. */
StoreStatus file_write(Database *database, const StoredFile *file, int64_t offset,
                       const void *bytes, size_t length);

/* Makes all of it read as zeros. */
StoreStatus file_blank(Database *database, const StoredFile *file);

StoreStatus file_set_type(Database *database, StoredFile *file, int type);

/* `holder`, which may be 0, is the only one that may have it open. */
StoreStatus file_rename(Database *database, const StoredFile *file, const char *name,
                        uint64_t holder);

/* Stores its `sharing` and `is_for_group`. */
StoreStatus file_share(Database *database, const StoredFile *file);

/* It becomes a version. */
StoreStatus file_remove(Database *database, const StoredFile *file);

/* Has the store remove the files of a guest who has left, or of all the guests that there are, and
 * keep trying until they are gone. These do not write, so they work on a locked database. */
StoreStatus file_abandon(Database *database, const char *guest);
StoreStatus file_abandon_guests(Database *database);

#endif
