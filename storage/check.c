/* `admin check`: looking for damage. */
#include "storage/database.h"

enum {
    STEPS_BETWEEN_LOOKS = 10000 /* of SQLite's virtual machine */
};

static int should_stop(void *is_cancelled)
{
    return **(_Atomic bool **)is_cancelled;
}

size_t database_check(const char *folder, void (*report)(void *context, const char *problem),
                      void *context, _Atomic bool *is_cancelled)
{
    /* Each row of each query is a problem. */
    static const char *const queries[] = {
        "SELECT * FROM pragma_integrity_check WHERE integrity_check != 'ok'",
        "SELECT 'a row of ' || \"table\" || ' belongs to nothing in ' || parent"
        " FROM pragma_foreign_key_check",
        "SELECT 'file ' || name || ' belongs to ' || owner || ', who is no user' FROM files"
        " WHERE substr(owner, 1, 1) NOT IN ('$', '*', '#', '+', '=', '" WORKSPACE_SIGN
        "', '" VERSION_OWNER "')"
        " AND owner NOT IN (SELECT name FROM users)",
        "SELECT 'the copy ' || name || ' of ' || owner || ' belongs to no collection' FROM files"
        " WHERE substr(owner, 1, 1) = '='"
        " AND owner NOT IN (SELECT '=' || id FROM files WHERE substr(owner, 1, 1) = '+')",
        "SELECT 'text ' || name || ' of ' || owner || ' belongs to no workspace' FROM files"
        " WHERE substr(owner, 1, 1) = '" WORKSPACE_SIGN "'"
        " AND CAST(name AS INTEGER) NOT IN (SELECT id FROM workspaces)",
        "SELECT 'file ' || id || ' is kept as a version of nothing' FROM files"
        " WHERE owner = '" VERSION_OWNER "' AND id NOT IN (SELECT file FROM versions)",
        "SELECT 'a version of ' || v.name || ' of ' || v.owner || ' does not match its file'"
        " FROM versions v JOIN files f ON f.id = file"
        " WHERE f.owner != '" VERSION_OWNER "' OR f.size != v.size",
        "SELECT 'a version of ' || name || ' belongs to ' || owner || ', who is no user'"
        " FROM versions WHERE substr(owner, 1, 1) NOT IN ('$', '*', '#')"
        " AND owner NOT IN (SELECT name FROM users)",
        "SELECT 'file ' || name || ' of ' || owner || ' is shared in a way that cannot be'"
        " FROM files WHERE sharing NOT BETWEEN 0 AND 3"
        " OR (sharing != 0 AND substr(owner, 1, 1) IN ('#', '" WORKSPACE_SIGN "', '" VERSION_OWNER
        "'))",
        "SELECT DISTINCT 'file ' || name || ' of ' || owner || ' has data past its end'"
        " FROM files JOIN pages ON file = id"
        " WHERE number * 4096 + length(bytes) > size OR length(bytes) > 4096 OR number < 0",
    };
    size_t count = 0;
    sqlite3 *connection = NULL;
    int code = database_connect_to_read(folder, &connection) ? SQLITE_DONE : SQLITE_ERROR;
    if (code == SQLITE_DONE && is_cancelled != NULL)
        sqlite3_progress_handler(connection, STEPS_BETWEEN_LOOKS, should_stop, &is_cancelled);
    for (size_t i = 0; i < sizeof queries / sizeof queries[0] && code == SQLITE_DONE; i++) {
        sqlite3_stmt *statement = NULL;
        code = sqlite3_prepare_v2(connection, queries[i], -1, &statement, NULL);
        while (statement != NULL && (code = sqlite3_step(statement)) == SQLITE_ROW) {
            char problem[STORE_WHY_MAX];
            database_copy_text(statement, 0, problem, sizeof problem);
            report(context, problem);
            count++;
        }
        sqlite3_finalize(statement);
    }
    if (code != SQLITE_DONE) {
        report(context, sqlite3_errmsg(connection));
        count++;
    }
    sqlite3_close(connection);
    return count;
}
