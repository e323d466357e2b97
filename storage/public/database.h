/* The database as a whole: opening, copying and checking it, and the options kept in it. */
#ifndef STORAGE_PUBLIC_DATABASE_H
#define STORAGE_PUBLIC_DATABASE_H

#include "storage/public/status.h"

/* Opens the one in `folder`, making it if `may_create`, and brings its schema up to date. With no
 * folder it is in memory. One that is damaged, newer or not ours is refused untouched: the result
 * is NULL, with the cause. */
Database *database_open(const char *folder, bool may_create, char why[STORE_WHY_MAX]);
void database_close(Database *database);

/* Whether a path that was given for a folder is a file, and so is to be taken for a backup. */
bool database_is_backup(const char *path);

/* As database_open, for jobs that only read. The file is left as it is, whatever its format. */
Database *database_open_backup(const char *path, char why[STORE_WHY_MAX]);

/* The cause of the last STORE_FAILED. */
const char *database_error(const Database *database);

/* Lets a database that cannot shrink do so from now on, by rewriting it if that leaves `keep_free`
 * bytes on the disk. If not, the result is false, with the cause, and it can be used as it is. It
 * takes as long as a backup, so it is for before the store starts. */
bool database_make_shrinkable(Database *database, int64_t keep_free, char why[STORE_WHY_MAX]);

/* These three use a connection of their own, so they run on any thread and hold nobody up. They
 * take a backup in place of a folder too. */

/* Writes a consistent copy to a new file. */
bool database_backup(const char *folder, const char *path, char why[STORE_WHY_MAX]);

/* The same by way of `draft`, which is renamed once it has passed database_check, or else removed.
 * Any file at either path is replaced. */
bool database_backup_checked(const char *folder, const char *draft, const char *path,
                             _Atomic bool *is_cancelled, char why[STORE_WHY_MAX]);

/* Reports each thing that is wrong, and returns how many there were. Another thread may set
 * `is_cancelled`, if that is not NULL; the check then stops, and reports that as a problem. */
size_t database_check(const char *folder, void (*report)(void *context, const char *problem),
                      void *context, _Atomic bool *is_cancelled);

/* The operator's choices that are kept with the data. An option that is not set reads as empty. */
StoreStatus option_get(Database *database, const char *name, char *value, size_t size);
StoreStatus option_set(Database *database, const char *name, const char *value);

#endif
