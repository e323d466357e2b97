/* Reading a backup where it lies. Nothing is written to it, or beside it. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/database.h"

bool database_is_backup(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Replaces the connection with one to a copy, in a temporary file that SQLite removes. */
static bool move_to_copy(sqlite3 **connection, char why[STORE_WHY_MAX])
{
    sqlite3 *copy = NULL;
    sqlite3_backup *copying = sqlite3_open("", &copy) == SQLITE_OK
                                  ? sqlite3_backup_init(copy, "main", *connection, "main")
                                  : NULL;
    const bool is_copied = copying != NULL && sqlite3_backup_step(copying, -1) == SQLITE_DONE;
    sqlite3_backup_finish(copying);
    snprintf(why, STORE_WHY_MAX, "its format is an old one, and a temporary copy failed: %s",
             sqlite3_errmsg(copy));
    sqlite3_close(*connection);
    *connection = copy;
    return is_copied;
}

bool backup_connect(const char *path, sqlite3 **connection, char why[STORE_WHY_MAX])
{
    int version = 0;
    if (!database_connect_to_file(path, true, SQLITE_OPEN_READONLY, connection)) {
        snprintf(why, STORE_WHY_MAX, "%s", sqlite3_errmsg(*connection));
        return false;
    }
    if (!schema_inspect(*connection, &version, why))
        return false;
    if (version == 0) {
        snprintf(why, STORE_WHY_MAX, "it is empty");
        return false;
    }
    return schema_is_current(version) ||
           (move_to_copy(connection, why) && schema_migrate(*connection, version, why));
}

/* A backup is read as a file that cannot change, so a log beside it would be passed over. */
static bool is_at_rest(const char *path, char why[STORE_WHY_MAX])
{
    char log[PATH_MAX];
    snprintf(log, sizeof log, "%s-wal", path);
    snprintf(why, STORE_WHY_MAX, "it is no backup, but a database in use; name its folder instead");
    return access(log, F_OK) != 0;
}

Database *database_open_backup(const char *path, char why[STORE_WHY_MAX])
{
    char cause[STORE_WHY_MAX] = "out of memory";
    Database *database = calloc(1, sizeof *database);
    if (database != NULL) {
        database->lock_fd = -1;
        if (is_at_rest(path, cause) && backup_connect(path, &database->connection, cause) &&
            space_start_counting(database->connection, cause))
            return database;
    }
    snprintf(why, STORE_WHY_MAX, "cannot use %s: %s", path, cause);
    database_close(database);
    return NULL;
}
