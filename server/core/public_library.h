/* The programs that come with the system, and putting them in the public library. */
#ifndef SERVER_CORE_PUBLIC_LIBRARY_H
#define SERVER_CORE_PUBLIC_LIBRARY_H

#include "storage/storage.h"

typedef struct {
    const char *dialect, *name;
    const unsigned char *text;
} LibraryProgram;

/* Those that the build puts inside the binary. It ends with one that has no name. */
extern const LibraryProgram library_programs[];

/* Finds whether any of `programs` is new to this database. It does not write. */
StoreStatus library_has_new_programs(Database *database, const LibraryProgram *programs,
                                     bool *has_new);

/* Adds those that are new to this database, unless a file has the name already. Each is offered
 * only once, so what the operator removes or changes stays so. If the library is full, the rest
 * are still new the next time. */
StoreStatus library_stock(Database *database, const LibraryProgram *programs);

#endif
