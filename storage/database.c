#include "storage/database.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME "writers.lock"

enum {
    /* How long a write waits for another process's lock before the user is told. */
    BUSY_TIMEOUT_MS = 2000,
    /* The same, once that has happened: every user's reads are queued behind the wait. */
    SHORT_BUSY_TIMEOUT_MS = 20,
    HEADER_SIZE = 100,
};

/* -1 if there is no such file. */
static int64_t size_of(const char *folder, const char *name)
{
    char path[PATH_MAX];
    struct stat status;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return stat(path, &status) == 0 ? status.st_size : -1;
}

/* SQLite would take a file with no header for a new database, and delete the log beside it. The
 * database is looked at last, as another process may be making it. */
static bool has_lost_its_contents(const char *folder)
{
    const bool has_log = size_of(folder, DATABASE_NAME "-wal") > 0;
    const bool has_been_used = size_of(folder, LOCK_NAME) >= 0;
    const int64_t size = size_of(folder, DATABASE_NAME);
    return size < HEADER_SIZE && (has_log || size > 0 || (size == 0 && has_been_used));
}

static bool find_or_make_file(const char *folder, const char *path, bool may_create,
                              char why[STORE_WHY_MAX])
{
    if (has_lost_its_contents(folder)) {
        snprintf(why, STORE_WHY_MAX,
                 "cannot use %s: it is damaged: its contents are gone; restore a backup, or to "
                 "start afresh, remove " DATABASE_NAME " and " DATABASE_NAME "-wal",
                 path);
        return false;
    }
    if (access(path, F_OK) == 0)
        return true;
    /* Made here so that only its owner can read it; SQLite gives its other files the same mode. */
    const int fd = may_create ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (fd < 0) {
        snprintf(why, STORE_WHY_MAX, "cannot open %s: %s", path, strerror(errno));
        return false;
    }
    close(fd);
    return true;
}

/* SQLite cannot read a database in WAL mode where it cannot make the log, unless it is told that
 * the file will not change. Then it would ignore a log that was there. */
static bool is_frozen(const char *folder)
{
    return faccessat(AT_FDCWD, folder, W_OK, AT_EACCESS) != 0 &&
           size_of(folder, DATABASE_NAME "-wal") < 0;
}

bool database_connect_to_file(const char *path, bool is_immutable, int flags, sqlite3 **connection)
{
    sqlite3_str *uri = sqlite3_str_new(NULL);
    sqlite3_str_appendall(uri, "file:");
    for (const char *next = path; *next != '\0'; next++)
        sqlite3_str_appendf(uri, "%%%02X", (unsigned char)*next);
    sqlite3_str_appendf(uri, "?immutable=%d", is_immutable);
    char *name = sqlite3_str_finish(uri);
    *connection = NULL;
    const bool is_open = name != NULL && sqlite3_open_v2(name, connection, flags | SQLITE_OPEN_URI,
                                                         NULL) == SQLITE_OK;
    sqlite3_free(name);
    return is_open;
}

bool database_connect(const char *folder, int flags, sqlite3 **connection)
{
    if (folder == NULL)
        return sqlite3_open_v2(":memory:", connection, flags, NULL) == SQLITE_OK;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" DATABASE_NAME, folder);
    return database_connect_to_file(path, is_frozen(folder), flags, connection);
}

bool database_connect_to_read(const char *folder, sqlite3 **connection)
{
    enum {
        READER_TIMEOUT_MS = 5000
    };
    char why[STORE_WHY_MAX];
    if (folder != NULL && database_is_backup(folder))
        return backup_connect(folder, connection, why);
    return database_connect(folder, SQLITE_OPEN_READONLY, connection) &&
           sqlite3_busy_timeout(*connection, READER_TIMEOUT_MS) == SQLITE_OK;
}

static bool configure(sqlite3 *connection, const char *pragmas, char why[STORE_WHY_MAX])
{
    enum {
        RETRY_MS = 10
    };
    /* A change of journal does not always wait for a lock, lest two processes wait for each other.
     */
    const uint64_t deadline = uv_hrtime() + (uint64_t)BUSY_TIMEOUT_MS * 1000 * 1000;
    int code;
    while ((code = sqlite3_exec(connection, pragmas, NULL, NULL, NULL)) == SQLITE_BUSY &&
           uv_hrtime() < deadline)
        sqlite3_sleep(RETRY_MS);
    if (code != SQLITE_OK)
        snprintf(why, STORE_WHY_MAX, "%s", sqlite3_errmsg(connection));
    return code == SQLITE_OK;
}

static bool set_up(sqlite3 *connection, bool has_log, char why[STORE_WHY_MAX])
{
    int version = 0;
    sqlite3_busy_timeout(connection, BUSY_TIMEOUT_MS);
    /* Until it has passed, closing it must not copy the log in. With no log, closing only removes
     * the empty files that reading made. */
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, (int)has_log, NULL);
    if (!schema_inspect(connection, &version, why))
        return false;
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    /* Only an empty file can be made shrinkable without being rewritten. */
    if (version == 0 && !configure(connection, "PRAGMA auto_vacuum = INCREMENTAL", why))
        return false;
    /* Some builds of SQLite write zeros over each page that is freed, unless they are told not to.
     * Foreign keys come last, or a migration that rebuilt a table would empty its children. */
    return configure(connection,
                     "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                     "PRAGMA secure_delete = FAST;"
                     "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216",
                     why) &&
           schema_migrate(connection, version, why) &&
           configure(connection, "PRAGMA foreign_keys = ON", why) &&
           space_start_counting(connection, why);
}

Database *database_open(const char *folder, bool may_create, char why[STORE_WHY_MAX])
{
    char path[PATH_MAX] = ":memory:";
    char cause[STORE_WHY_MAX] = "out of memory";
    if (folder != NULL) {
        snprintf(path, sizeof path, "%s/" DATABASE_NAME, folder);
        if (!find_or_make_file(folder, path, may_create, why))
            return NULL;
    }
    const bool has_log = folder != NULL && size_of(folder, DATABASE_NAME "-wal") >= 0;
    Database *database = calloc(1, sizeof *database);
    if (database != NULL) {
        database->lock_fd = -1;
        database->folder = folder != NULL ? strdup(folder) : NULL;
    }
    if (database != NULL && (folder == NULL || database->folder != NULL)) {
        if (!database_connect(folder, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                              &database->connection)) {
            snprintf(cause, sizeof cause, "%s", sqlite3_errmsg(database->connection));
        } else if (set_up(database->connection, has_log, cause)) {
            if (folder != NULL) {
                snprintf(path, sizeof path, "%s/" LOCK_NAME, folder);
                database->lock_fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
            }
            return database;
        }
    }
    snprintf(why, STORE_WHY_MAX, "cannot use %s: %s", path, cause);
    database_close(database);
    return NULL;
}

void database_close(Database *database)
{
    if (database == NULL)
        return;
    for (size_t i = 0; i < STATEMENT_CACHE_SIZE; i++)
        sqlite3_finalize(database->cache[i].statement);
    sqlite3_close(database->connection);
    if (database->lock_fd >= 0)
        close(database->lock_fd);
    turns_free(database);
    blocks_free(database);
    free(database->locks);
    free(database->departed.names);
    free(database->expected.names);
    free(database->folder);
    free(database);
}

const char *database_error(const Database *database)
{
    return database->error;
}

StoreStatus database_out_of_memory(Database *database)
{
    snprintf(database->error, sizeof database->error, "out of memory");
    return STORE_FAILED;
}

/* The errno of a write to the log that failed, or 0. sqlite3_system_errno misses those of COMMIT.
 */
static int write_errno(sqlite3 *connection)
{
    const int code = sqlite3_extended_errcode(connection);
    sqlite3_file *log = NULL;
    int number = 0;
    if ((code == SQLITE_IOERR_WRITE || code == SQLITE_IOERR_FSYNC) &&
        sqlite3_file_control(connection, "main", SQLITE_FCNTL_JOURNAL_POINTER, &log) == SQLITE_OK &&
        log != NULL && log->pMethods != NULL)
        log->pMethods->xFileControl(log, SQLITE_FCNTL_LAST_ERRNO, &number);
    return number;
}

static StoreStatus note_failure(Database *database)
{
    /* SQLite has the same words for a read-only disk, a quota and a broken drive. */
    const int number = write_errno(database->connection);
    snprintf(database->error, sizeof database->error, "%s",
             number != 0 ? strerror(number) : sqlite3_errmsg(database->connection));
    return STORE_FAILED;
}

static sqlite3_stmt *prepare(Database *database, const char *sql)
{
    size_t i = 0;
    while (i < STATEMENT_CACHE_SIZE - 1 && database->cache[i].sql != NULL &&
           database->cache[i].sql != sql)
        i++;
    if (database->cache[i].sql != sql) {
        sqlite3_finalize(database->cache[i].statement);
        const int code =
            sqlite3_prepare_v3(database->connection, sql, -1, SQLITE_PREPARE_PERSISTENT,
                               &database->cache[i].statement, NULL);
        database->cache[i].sql = code == SQLITE_OK ? sql : NULL;
    }
    return database->cache[i].statement;
}

sqlite3_stmt *database_query(Database *database, const char *sql, const char *types, ...)
{
    sqlite3_stmt *statement = prepare(database, sql);
    if (statement == NULL) {
        note_failure(database);
        return NULL;
    }
    va_list arguments;
    va_start(arguments, types);
    for (int i = 1; *types != '\0'; types++, i++) {
        if (*types == 'i') {
            sqlite3_bind_int64(statement, i, va_arg(arguments, int64_t));
        } else if (*types == 't') {
            sqlite3_bind_text(statement, i, va_arg(arguments, const char *), -1, SQLITE_STATIC);
        } else {
            const void *bytes = va_arg(arguments, const void *);
            sqlite3_bind_blob64(statement, i, bytes, va_arg(arguments, size_t), SQLITE_STATIC);
        }
    }
    va_end(arguments);
    return statement;
}

StoreStatus database_step(Database *database, sqlite3_stmt *statement)
{
    if (statement == NULL)
        return STORE_FAILED;
    const int code = sqlite3_step(statement);
    if (code == SQLITE_ROW)
        return STORE_OK;
    const StoreStatus status = code == SQLITE_DONE ? STORE_MISSING : note_failure(database);
    sqlite3_reset(statement);
    return status;
}

StoreStatus database_finish(Database *database, sqlite3_stmt *statement)
{
    StoreStatus status;
    while ((status = database_step(database, statement)) == STORE_OK)
        continue;
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus database_begin(Database *database)
{
    if (database->was_locked)
        sqlite3_busy_timeout(database->connection, SHORT_BUSY_TIMEOUT_MS);
    writers_join_queue(database);
    /* A plain BEGIN could fail midway, if another process wrote in between. */
    const StoreStatus status = DATABASE_RUN(database, "BEGIN IMMEDIATE", "");
    writers_leave_queue(database);
    database->was_locked = sqlite3_errcode(database->connection) == SQLITE_BUSY;
    sqlite3_busy_timeout(database->connection, BUSY_TIMEOUT_MS);
    return status;
}

StoreStatus database_number(Database *database, sqlite3_stmt *statement, int64_t *number)
{
    STORE_TRY(database_step(database, statement));
    *number = sqlite3_column_int64(statement, 0);
    sqlite3_reset(statement);
    return STORE_OK;
}

void database_copy_text(sqlite3_stmt *statement, int column, char *out, size_t size)
{
    const unsigned char *text = sqlite3_column_text(statement, column);
    snprintf(out, size, "%s", text != NULL ? (const char *)text : "");
}

StoreStatus option_get(Database *database, const char *name, char *value, size_t size)
{
    sqlite3_stmt *statement =
        database_query(database, "SELECT value FROM options WHERE name = ?", "t", name);
    const StoreStatus status = database_step(database, statement);
    value[0] = '\0';
    if (status == STORE_OK) {
        database_copy_text(statement, 0, value, size);
        sqlite3_reset(statement);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus option_set(Database *database, const char *name, const char *value)
{
    return DATABASE_RUN(database, "REPLACE INTO options VALUES (?, ?)", "tt", name, value);
}
