/* Making a consistent copy of the database. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "storage/database.h"

static bool sync_folder_of(const char *path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool synced = fd < 0 || fsync(fd) == 0 || errno == EINVAL;
    if (fd >= 0)
        close(fd);
    return synced;
}

/* VACUUM INTO reads one snapshot, where a stepped backup would start again at every write. */
bool database_backup(const char *folder, const char *path, char why[STORE_WHY_MAX])
{
    const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0) {
        snprintf(why, STORE_WHY_MAX, "cannot make %s: %s", path, strerror(errno));
        return false;
    }
    sqlite3 *connection = NULL;
    sqlite3_stmt *statement = NULL;
    bool good =
        database_connect_to_read(folder, &connection) &&
        sqlite3_prepare_v2(connection, "VACUUM INTO ?", -1, &statement, NULL) == SQLITE_OK &&
        sqlite3_bind_text(statement, 1, path, -1, SQLITE_STATIC) == SQLITE_OK &&
        sqlite3_step(statement) == SQLITE_DONE;
    snprintf(why, STORE_WHY_MAX, "cannot write %s: %s", path, sqlite3_errmsg(connection));
    sqlite3_finalize(statement);
    sqlite3_close(connection);
    if (good && (fsync(fd) != 0 || !sync_folder_of(path))) {
        snprintf(why, STORE_WHY_MAX, "cannot write %s: %s", path, strerror(errno));
        good = false;
    }
    close(fd);
    if (!good)
        unlink(path);
    return good;
}
