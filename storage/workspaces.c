#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "storage/database.h"

StoreStatus workspace_put(Database *database, const Workspace *workspace)
{
    return DATABASE_RUN(
        database, "REPLACE INTO workspaces SELECT ?, name, ?, ?, ?, ? FROM users WHERE name = ?",
        "ittibt", workspace->id, workspace->dialect, workspace->name, (int64_t)time(NULL),
        workspace->text, workspace->length, workspace->owner);
}

StoreStatus workspace_remove(Database *database, int64_t id)
{
    return DATABASE_RUN(database, "DELETE FROM workspaces WHERE id = ?", "i", id);
}

static bool is_taken(int64_t id, const int64_t *taken, size_t count)
{
    while (count > 0 && taken[count - 1] != id)
        count--;
    return count > 0;
}

StoreStatus workspace_find(Database *database, const char *owner, const int64_t *taken,
                           size_t count, Workspace *workspace)
{
    sqlite3_stmt *row = database_query(database,
                                       "SELECT id, owner, dialect, name, text FROM workspaces"
                                       " WHERE owner = ? ORDER BY modified DESC",
                                       "t", owner);
    do
        STORE_TRY(database_step(database, row));
    while (is_taken(sqlite3_column_int64(row, 0), taken, count));

    workspace->id = sqlite3_column_int64(row, 0);
    database_copy_text(row, 1, workspace->owner, sizeof workspace->owner);
    database_copy_text(row, 2, workspace->dialect, sizeof workspace->dialect);
    database_copy_text(row, 3, workspace->name, sizeof workspace->name);
    const void *text = sqlite3_column_blob(row, 4);
    workspace->length = text != NULL ? (size_t)sqlite3_column_bytes(row, 4) : 0;
    workspace->text = malloc(workspace->length + 1);
    if (workspace->text != NULL && text != NULL)
        memcpy(workspace->text, text, workspace->length);
    sqlite3_reset(row);
    if (workspace->text != NULL)
        return STORE_OK;
    snprintf(database->error, sizeof database->error, "out of memory");
    return STORE_FAILED;
}
