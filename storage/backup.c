/* Making a consistent copy of the database. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "storage/database.h"

enum {
    STEPS_BETWEEN_LOOKS = 1000 /* of SQLite's virtual machine */
};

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

static int should_stop(void *is_cancelled)
{
    return **(_Atomic bool **)is_cancelled;
}

/* VACUUM INTO reads one snapshot, where a stepped backup would start again at every write. */
static bool copy_into(const char *folder, const char *path, _Atomic bool *is_cancelled,
                      char why[STORE_WHY_MAX])
{
    sqlite3 *connection = NULL;
    sqlite3_stmt *statement = NULL;
    const bool is_open = database_connect_to_read(folder, &connection);
    if (is_open && is_cancelled != NULL)
        sqlite3_progress_handler(connection, STEPS_BETWEEN_LOOKS, should_stop, &is_cancelled);
    const bool good =
        is_open &&
        sqlite3_prepare_v2(connection, "VACUUM INTO ?", -1, &statement, NULL) == SQLITE_OK &&
        sqlite3_bind_text(statement, 1, path, -1, SQLITE_STATIC) == SQLITE_OK &&
        sqlite3_step(statement) == SQLITE_DONE;
    snprintf(why, STORE_WHY_MAX, "cannot write %s: %s", path, sqlite3_errmsg(connection));
    sqlite3_finalize(statement);
    sqlite3_close(connection);
    return good;
}

static bool write_copy(const char *folder, const char *path, _Atomic bool *is_cancelled,
                       char why[STORE_WHY_MAX])
{
    const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0) {
        snprintf(why, STORE_WHY_MAX, "cannot make %s: %s", path, strerror(errno));
        return false;
    }
    bool good = copy_into(folder, path, is_cancelled, why);
    if (good && (fsync(fd) != 0 || !sync_folder_of(path))) {
        snprintf(why, STORE_WHY_MAX, "cannot write %s: %s", path, strerror(errno));
        good = false;
    }
    close(fd);
    if (!good)
        unlink(path);
    return good;
}

bool database_backup(const char *folder, const char *path, char why[STORE_WHY_MAX])
{
    return write_copy(folder, path, NULL, why);
}

static void note_problem(void *why, const char *problem)
{
    snprintf(why, STORE_WHY_MAX, "the copy did not pass its check: %.300s", problem);
}

bool database_backup_checked(const char *folder, const char *draft, const char *path,
                             _Atomic bool *is_cancelled, char why[STORE_WHY_MAX])
{
    unlink(draft);
    if (!write_copy(folder, draft, is_cancelled, why))
        return false;
    if (database_check(draft, note_problem, why, is_cancelled) == 0) {
        if (rename(draft, path) == 0 && sync_folder_of(path))
            return true;
        snprintf(why, STORE_WHY_MAX, "cannot write %s: %s", path, strerror(errno));
    }
    unlink(draft);
    return false;
}
