/* The files that come with the system, and putting them in the public library. */
#ifndef SERVER_CORE_PUBLIC_LIBRARY_H
#define SERVER_CORE_PUBLIC_LIBRARY_H

#include "storage/storage.h"

typedef struct {
    const char *dialect, *name;
    int type;
    const unsigned char *text; /* NULL for an empty file that the library's programs share */
    size_t size;
} LibraryFile;

/* Those that the build puts inside the binary. It ends with one that has no name. */
extern const LibraryFile library_files[];

/* Finds whether library_stock has anything to do. It does not write. */
StoreStatus library_is_behind(Database *database, const LibraryFile *files, bool *is_behind);

/* Adds those that are new to this database, unless a file has the name already, and renews those
 * that are just as an earlier release had them. Each is offered only once, so what the operator
 * removes or changes stays so. If the library is full, the rest are still new the next time. */
StoreStatus library_stock(Database *database, const LibraryFile *files);

#endif
