/* A small workspace is one row. The text of a large one is a file, so that it can go in pieces. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "storage/database.h"

static StoredFile text_file_for(const Workspace *workspace)
{
    StoredFile file = {.size = (int64_t)workspace->length};
    snprintf(file.owner, sizeof file.owner, WORKSPACE_SIGN "%s", workspace->owner);
    snprintf(file.name, sizeof file.name, "%lld", (long long)workspace->id);
    return file;
}

static StoreStatus remove_text_file(Database *database, int64_t workspace)
{
    int64_t file = 0;
    const StoreStatus found = database_number(
        database,
        database_query(database,
                       "SELECT f.id FROM workspaces w, files f WHERE w.id = ?"
                       " AND f.owner = '" WORKSPACE_SIGN "' || w.owner AND f.name = '' || w.id",
                       "i", workspace),
        &file);
    if (found == STORE_OK)
        return trash_file(database, file);
    return found == STORE_MISSING ? STORE_OK : found;
}

/* Gives the bytes of this workspace as it is stored, and of all its owner's. */
static StoreStatus measure(Database *database, const Workspace *workspace, int64_t *own,
                           int64_t *all)
{
    sqlite3_stmt *row = database_query(
        database,
        "SELECT total(bytes * (id = ?1)), total(bytes) FROM ("
        " SELECT id, length(text) AS bytes FROM workspaces WHERE owner = ?2 UNION ALL"
        " SELECT CAST(name AS INTEGER), size FROM files WHERE owner = '" WORKSPACE_SIGN "' || ?2)",
        "it", workspace->id, workspace->owner);
    STORE_TRY(database_step(database, row));
    *own = sqlite3_column_int64(row, 0);
    *all = sqlite3_column_int64(row, 1);
    sqlite3_reset(row);
    return STORE_OK;
}

StoreStatus workspace_put(Database *database, const Workspace *workspace, int64_t quota)
{
    int64_t has_owner = 0;
    int64_t own = 0;
    int64_t all = 0;
    STORE_TRY(database_number(database,
                              database_query(database, "SELECT count(*) FROM users WHERE name = ?",
                                             "t", workspace->owner),
                              &has_owner));
    if (!has_owner)
        return STORE_OK;
    STORE_TRY(measure(database, workspace, &own, &all));
    const int64_t growth = (int64_t)workspace->length - own;
    if (growth > 0 && all + growth > quota)
        return STORE_OVER_QUOTA;

    const bool is_large = workspace->length > STORE_PIECE_SIZE;
    if (is_large) {
        StoredFile file = text_file_for(workspace);
        STORE_TRY(file_put(database, &file, workspace->text, INT64_MAX));
    } else {
        if (growth > 0)
            STORE_TRY(space_check_disk(database, workspace->owner, growth));
        STORE_TRY(remove_text_file(database, workspace->id));
    }
    return DATABASE_RUN(
        database,
        "REPLACE INTO workspaces SELECT ?, name, ?, ?, ?, ?, ?, ?, ? FROM users WHERE name = ?",
        "ittibitit", workspace->id, workspace->dialect, workspace->name, (int64_t)time(NULL),
        workspace->text, is_large ? (size_t)0 : workspace->length, workspace->source,
        workspace->author, (int64_t)workspace->is_saved, workspace->owner);
}

StoreStatus workspace_remove(Database *database, int64_t id)
{
    STORE_TRY(remove_text_file(database, id));
    database->sweep = SWEEP_DUE;
    return DATABASE_RUN(database, "DELETE FROM workspaces WHERE id = ?", "i", id);
}

StoreStatus workspace_any_unsaved(Database *database, const char *owner, bool *any)
{
    int64_t count = 0;
    STORE_TRY(database_number(
        database,
        database_query(database, "SELECT count(*) FROM workspaces WHERE owner = ? AND NOT saved",
                       "t", owner),
        &count));
    *any = count > 0;
    return STORE_OK;
}

StoreStatus workspace_expect(Database *database, const char *owner)
{
    return owner_list_add(database, &database->expected, owner);
}

void workspace_stop_expecting(Database *database, const char *owner)
{
    owner_list_remove(&database->expected, owner);
}

static bool is_taken(int64_t id, const int64_t *taken, size_t count)
{
    while (count > 0 && taken[count - 1] != id)
        count--;
    return count > 0;
}

static StoreStatus read_text_in_row(Database *database, Workspace *workspace)
{
    /* Part of another workspace may have been read. */
    transfer_end(database, database->job);
    free(workspace->text);
    workspace->text = NULL;
    STORE_TRY(transfer_reserve_memory(database, workspace->length));
    sqlite3_stmt *row =
        database_query(database, "SELECT text FROM workspaces WHERE id = ?", "i", workspace->id);
    STORE_TRY(database_step(database, row));
    const void *text = sqlite3_column_blob(row, 0);
    workspace->length = text != NULL ? (size_t)sqlite3_column_bytes(row, 0) : 0;
    workspace->text = malloc(workspace->length + 1);
    if (workspace->text != NULL && text != NULL)
        memcpy(workspace->text, text, workspace->length);
    sqlite3_reset(row);
    return workspace->text != NULL ? STORE_OK : database_out_of_memory(database);
}

StoreStatus workspace_find(Database *database, const char *owner, const int64_t *taken,
                           size_t count, Workspace *workspace)
{
    if (owner_list_has(&database->expected, owner))
        return STORE_WAIT;
    sqlite3_stmt *row =
        database_query(database,
                       "SELECT id, owner, dialect, name, length(text), source, author, saved"
                       " FROM workspaces WHERE owner = ? ORDER BY saved, modified DESC",
                       "t", owner);
    do
        STORE_TRY(database_step(database, row));
    while (is_taken(sqlite3_column_int64(row, 0), taken, count));

    workspace->id = sqlite3_column_int64(row, 0);
    database_copy_text(row, 1, workspace->owner, sizeof workspace->owner);
    database_copy_text(row, 2, workspace->dialect, sizeof workspace->dialect);
    database_copy_text(row, 3, workspace->name, sizeof workspace->name);
    workspace->length = (size_t)sqlite3_column_int64(row, 4);
    workspace->source = sqlite3_column_int64(row, 5);
    database_copy_text(row, 6, workspace->author, sizeof workspace->author);
    workspace->is_saved = sqlite3_column_int(row, 7) != 0;
    sqlite3_reset(row);

    const StoredFile place = text_file_for(workspace);
    StoredFile file;
    const StoreStatus found =
        workspace->length > 0 ? STORE_MISSING : file_find(database, place.owner, place.name, &file);
    if (found != STORE_OK)
        return found == STORE_MISSING ? read_text_in_row(database, workspace) : found;
    workspace->length = (size_t)file.size;
    return file_read_all(database, &file, 0, &workspace->text);
}
