#include "storage/database.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How long a write waits for another process's lock before the user is told. */
enum {
    BUSY_TIMEOUT_MS = 2000
};

static bool set_up(sqlite3 *connection, char why[STORE_WHY_MAX])
{
    int version = 0;
    sqlite3_busy_timeout(connection, BUSY_TIMEOUT_MS);
    /* Until it has passed, even closing it must write nothing. */
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!schema_inspect(connection, &version, why))
        return false;
    sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    if (sqlite3_exec(
            connection,
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
            "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216",
            NULL, NULL, NULL) != SQLITE_OK) {
        snprintf(why, STORE_WHY_MAX, "%s", sqlite3_errmsg(connection));
        return false;
    }
    return schema_migrate(connection, version, why);
}

Database *database_open(const char *folder, bool may_create, char why[STORE_WHY_MAX])
{
    char path[PATH_MAX] = ":memory:";
    char cause[STORE_WHY_MAX] = "out of memory";
    if (folder != NULL) {
        snprintf(path, sizeof path, "%s/" DATABASE_NAME, folder);
        /* Made here so that only its owner can read it; SQLite gives its other files the same mode.
         */
        if (access(path, F_OK) != 0) {
            const int fd = may_create ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
            if (fd < 0) {
                snprintf(why, STORE_WHY_MAX, "cannot open %s: %s", path, strerror(errno));
                return NULL;
            }
            close(fd);
        }
    }
    Database *database = calloc(1, sizeof *database);
    if (database != NULL) {
        database->lock_fd = -1;
        if (sqlite3_open_v2(path, &database->connection,
                            SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
            snprintf(cause, sizeof cause, "%s", sqlite3_errmsg(database->connection));
        } else if (set_up(database->connection, cause)) {
            if (folder != NULL) {
                snprintf(path, sizeof path, "%s/writers.lock", folder);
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
    free(database->holds);
    free(database);
}

const char *database_error(const Database *database)
{
    return database->error;
}

static StoreStatus note_failure(Database *database)
{
    snprintf(database->error, sizeof database->error, "%s", sqlite3_errmsg(database->connection));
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
