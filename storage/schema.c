/* The schema, as the steps that lead to it. `user_version` is how many a database has had. A step
 * that has been released is never edited: a change is a new step. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage/database.h"

/* "tsbc", in the file's header. */
enum {
    APPLICATION_ID = 0x74736263
};

static const char *const migrations[] = {
    /* A limit of -1 follows the settings. */
    "CREATE TABLE users ("
    "  name TEXT PRIMARY KEY COLLATE NOCASE, password_hash TEXT NOT NULL,"
    "  dialect TEXT NOT NULL, dialects TEXT NOT NULL, group_name TEXT NOT NULL,"
    "  librarian INTEGER NOT NULL, locked INTEGER NOT NULL,"
    "  disk_quota INTEGER NOT NULL, work_area INTEGER NOT NULL,"
    "  terminals INTEGER NOT NULL, cpu_limit INTEGER NOT NULL,"
    "  cpu_milliseconds INTEGER NOT NULL DEFAULT 0, connect_seconds INTEGER NOT NULL DEFAULT 0,"
    "  last_seen INTEGER NOT NULL DEFAULT 0);"
    /* Ids are never used again, so a stale lock cannot be taken for one on a new file. */
    "CREATE TABLE files ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT, owner TEXT NOT NULL COLLATE NOCASE,"
    "  name TEXT NOT NULL COLLATE NOCASE, dialect TEXT NOT NULL, type INTEGER NOT NULL,"
    "  size INTEGER NOT NULL, modified INTEGER NOT NULL, UNIQUE (owner, name));"
    /* Pages of 4096 bytes. One that is missing or short reads as zeros. */
    "CREATE TABLE pages ("
    "  file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE, number INTEGER NOT NULL,"
    "  bytes BLOB NOT NULL, PRIMARY KEY (file, number));"
    "CREATE TABLE workspaces ("
    "  id INTEGER PRIMARY KEY,"
    "  owner TEXT NOT NULL COLLATE NOCASE REFERENCES users ON DELETE CASCADE,"
    "  dialect TEXT NOT NULL, name TEXT NOT NULL, modified INTEGER NOT NULL, text BLOB NOT NULL);"
    "CREATE INDEX workspaces_by_owner ON workspaces (owner);"
    "CREATE TABLE options (name TEXT PRIMARY KEY, value TEXT NOT NULL);",

    "ALTER TABLE users ADD real_name TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE users ADD teaches TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE users ADD operator INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE users ADD ignores TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE users ADD login_program TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE users ADD registered_from TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE users ADD last_address TEXT NOT NULL DEFAULT '';"
    "CREATE INDEX users_by_group ON users (group_name COLLATE NOCASE);"
    "ALTER TABLE files ADD sharing INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE files ADD for_group INTEGER NOT NULL DEFAULT 0;"
    "CREATE INDEX shared_files ON files (owner, name) WHERE sharing != 0;"
    "ALTER TABLE workspaces ADD source INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE workspaces ADD author TEXT NOT NULL DEFAULT '';"
    "ALTER TABLE workspaces ADD saved INTEGER NOT NULL DEFAULT 0;"
    /* A version's contents are a file of the owner "^". Ids are in order of age. */
    "CREATE TABLE versions ("
    "  id INTEGER PRIMARY KEY, file INTEGER NOT NULL UNIQUE REFERENCES files,"
    "  owner TEXT NOT NULL COLLATE NOCASE, name TEXT NOT NULL COLLATE NOCASE,"
    "  number INTEGER NOT NULL, size INTEGER NOT NULL, kept INTEGER NOT NULL,"
    "  UNIQUE (owner, name, number));"
    "CREATE INDEX versions_by_owner ON versions (owner, id, size);"
    "CREATE INDEX versions_by_time ON versions (kept);"
    /* The operator's mail has no recipient. Only a guest's has an origin. */
    "CREATE TABLE mail ("
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,"
    "  recipient TEXT COLLATE NOCASE REFERENCES users ON DELETE CASCADE,"
    "  sender TEXT NOT NULL COLLATE NOCASE, origin TEXT NOT NULL, sent INTEGER NOT NULL,"
    "  text TEXT NOT NULL, was_read INTEGER NOT NULL DEFAULT 0);"
    "CREATE INDEX mail_by_recipient ON mail (recipient);"
    "CREATE INDEX mail_by_sender ON mail (sender, origin);"
    /* A ban that expires at 0 is for good. */
    "CREATE TABLE bans ("
    "  network TEXT PRIMARY KEY, made INTEGER NOT NULL, expires INTEGER NOT NULL);",
};

enum {
    SCHEMA_VERSION = sizeof migrations / sizeof migrations[0]
};

/* Copies the first column of a query's first row. */
static bool ask(sqlite3 *connection, const char *sql, char answer[STORE_WHY_MAX])
{
    sqlite3_stmt *statement = NULL;
    const bool answered = sqlite3_prepare_v2(connection, sql, -1, &statement, NULL) == SQLITE_OK &&
                          sqlite3_step(statement) == SQLITE_ROW;
    if (answered)
        database_copy_text(statement, 0, answer, STORE_WHY_MAX);
    else
        snprintf(answer, STORE_WHY_MAX, "%s", sqlite3_errmsg(connection));
    sqlite3_finalize(statement);
    return answered;
}

static bool ask_number(sqlite3 *connection, const char *sql, int *number, char why[STORE_WHY_MAX])
{
    char answer[STORE_WHY_MAX];
    if (!ask(connection, sql, answer)) {
        const int code = sqlite3_errcode(connection);
        snprintf(why, STORE_WHY_MAX, "%s: %s",
                 code == SQLITE_CORRUPT || code == SQLITE_NOTADB ? "it is damaged"
                                                                 : "it cannot be read",
                 answer);
        return false;
    }
    *number = (int)strtol(answer, NULL, 10);
    return true;
}

static bool is_known(int version, char why[STORE_WHY_MAX])
{
    if (version > SCHEMA_VERSION)
        snprintf(why, STORE_WHY_MAX,
                 "it is from a newer tsbasic: its version is %d, and this one knows up to %d",
                 version, SCHEMA_VERSION);
    return version <= SCHEMA_VERSION;
}

static bool is_sound(sqlite3 *connection, int version, char why[STORE_WHY_MAX])
{
    static const char every_table[] =
        "SELECT count(*) FROM users, files, pages, workspaces, options, versions, mail, bans"
        " WHERE 0";
    char verdict[STORE_WHY_MAX];
    if (ask(connection, "PRAGMA quick_check(1)", verdict) && strcmp(verdict, "ok") == 0 &&
        (version < SCHEMA_VERSION || ask(connection, every_table, verdict)))
        return true;
    /* The verdict of quick_check has a heading, on a line of its own. */
    const char *line_end = strrchr(verdict, '\n');
    snprintf(why, STORE_WHY_MAX, "it is damaged: %.200s; restore a backup",
             line_end != NULL ? line_end + 1 : verdict);
    return false;
}

static bool inspect(sqlite3 *connection, int *version, char why[STORE_WHY_MAX])
{
    int application = 0;
    int tables = 0;
    if (!ask_number(connection, "PRAGMA user_version", version, why) ||
        !ask_number(connection, "PRAGMA application_id", &application, why) ||
        !ask_number(connection, "SELECT count(*) FROM sqlite_master", &tables, why))
        return false;
    if (*version < 0 || (*version == 0 ? tables != 0 : application != APPLICATION_ID)) {
        snprintf(why, STORE_WHY_MAX, "it is not a tsbasic database");
        return false;
    }
    return is_known(*version, why) && is_sound(connection, *version, why);
}

static bool run(sqlite3 *connection, const char *sql, char why[STORE_WHY_MAX])
{
    if (sqlite3_exec(connection, sql, NULL, NULL, NULL) == SQLITE_OK)
        return true;
    snprintf(why, STORE_WHY_MAX, "it cannot be set up: %s", sqlite3_errmsg(connection));
    return false;
}

/* Looks at one snapshot, as another process may be making or migrating the database. */
bool schema_inspect(sqlite3 *connection, int *version, char why[STORE_WHY_MAX])
{
    return run(connection, "BEGIN", why) && inspect(connection, version, why) &&
           run(connection, "ROLLBACK", why);
}

bool schema_is_current(int version)
{
    return version == SCHEMA_VERSION;
}

bool schema_migrate(sqlite3 *connection, int version, char why[STORE_WHY_MAX])
{
    if (schema_is_current(version))
        return true;
    /* Another process may have done it while we waited for the lock. */
    bool good = run(connection, "BEGIN IMMEDIATE", why) &&
                ask_number(connection, "PRAGMA user_version", &version, why) &&
                is_known(version, why);
    for (; good && version < SCHEMA_VERSION; version++)
        good = run(connection, migrations[version], why);
    char marks[100];
    snprintf(marks, sizeof marks, "PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
             APPLICATION_ID, version);
    return good && run(connection, marks, why);
}
