/* The inside of a Database, and the few calls that all its SQL goes through. */
#ifndef STORAGE_DATABASE_H
#define STORAGE_DATABASE_H

#include <sqlite3.h>

#include "storage/storage.h"

enum {
    STATEMENT_CACHE_SIZE = 64
};

typedef struct {
    int64_t file;
    uint64_t holder;
    bool writes;
    bool is_void;
} Hold;

struct Database {
    sqlite3 *connection;
    char error[100];
    bool was_locked; /* by another process, when we last tried to write */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } cache[STATEMENT_CACHE_SIZE];

    Hold *holds; /* in order of file */
    size_t hold_count, hold_capacity;
    int lock_fd; /* a byte for each file, locked by its writer for other processes to see; or -1 */
};

/* Opens the file in `folder`, or with none, memory. The connection is to be closed even if this
 * fails. */
bool database_connect(const char *folder, int flags, sqlite3 **connection);

/* Prepares `sql`, which must be a literal, and binds a parameter for each letter of `types`: i for
 * an int64_t, t for a string, and b for a pointer and a size_t. NULL if it cannot. */
sqlite3_stmt *database_query(Database *database, const char *sql, const char *types, ...);

/* STORE_OK if there is another row. Otherwise the statement is finished with, and the result is
 * STORE_MISSING unless it failed. `statement` may be NULL, from a query that failed. */
StoreStatus database_step(Database *database, sqlite3_stmt *statement);

/* Runs a statement to its end. */
StoreStatus database_finish(Database *database, sqlite3_stmt *statement);

#define DATABASE_RUN(database, ...) database_finish(database, database_query(database, __VA_ARGS__))

/* Begins a transaction that writes. */
StoreStatus database_begin(Database *database);

/* Runs a query for one number. */
StoreStatus database_number(Database *database, sqlite3_stmt *statement, int64_t *number);

void database_copy_text(sqlite3_stmt *statement, int column, char *out, size_t size);

/* schema.c. Checks the file without changing it, and gives its version. */
bool schema_inspect(sqlite3 *connection, int *version, char why[STORE_WHY_MAX]);
bool schema_migrate(sqlite3 *connection, int version, char why[STORE_WHY_MAX]);

#endif
