/* Deleting. Files vanish at once, by passing to the hidden owner. Their pages are swept away later,
 * a few at a time, and the space goes back to the disk. */
#include "storage/database.h"

#define MOVE_TO_TRASH "UPDATE files SET owner = '" HIDDEN_OWNER "', name = id, sharing = 0"

#define OWNERS_WHERE(condition)                                                     \
    "SELECT owner FROM files WHERE " condition " UNION SELECT owner FROM versions " \
    "WHERE " condition

enum {
    PAGES_AT_ONCE = 2 * STORE_PIECE_SIZE / STORED_PAGE_SIZE,
    /* Free pages that stay in the file, so that it does not shrink and grow at every SAVE. */
    SPARE_PAGES = 256,
};

StoreStatus trash_file(Database *database, int64_t id)
{
    database->sweep = SWEEP_DUE;
    return DATABASE_RUN(database, MOVE_TO_TRASH " WHERE id = ?", "i", id);
}

StoreStatus trash_files_of(Database *database, const char *owner)
{
    database->sweep = SWEEP_DUE;
    STORE_TRY(DATABASE_RUN(database,
                           MOVE_TO_TRASH " WHERE id IN (SELECT file FROM versions WHERE owner = ?)",
                           "t", owner));
    STORE_TRY(DATABASE_RUN(database, "DELETE FROM versions WHERE owner = ?", "t", owner));
    return DATABASE_RUN(database, MOVE_TO_TRASH " WHERE owner = ?", "t", owner);
}

/* Only a guest with files is listed, and none can make any while the database fails, so the list
 * has a bound. */
StoreStatus file_abandon(Database *database, const char *guest)
{
    int64_t any = 0;
    if (database_number(database, database_query(database, OWNERS_WHERE("owner = ?1"), "t", guest),
                        &any) == STORE_MISSING)
        return STORE_OK;
    database->sweep = SWEEP_DUE;
    return owner_list_add(database, &database->departed, guest);
}

StoreStatus file_abandon_guests(Database *database)
{
    sqlite3_stmt *row = database_query(database, OWNERS_WHERE(IS_GUEST("owner")), "");
    StoreStatus status;
    database->sweep = SWEEP_DUE;
    while ((status = database_step(database, row)) == STORE_OK) {
        char guest[STORED_NAME_MAX + 2];
        database_copy_text(row, 0, guest, sizeof guest);
        if (owner_list_add(database, &database->departed, guest) != STORE_OK) {
            sqlite3_reset(row);
            return STORE_FAILED;
        }
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

/* What there is to do. */
typedef struct {
    size_t departed;     /* how many of that list are left */
    int64_t file;        /* the next in the trash, or 0 */
    int64_t has_expired; /* versions */
    bool has_drafts;     /* which will be trash if their process dies */
    int64_t free_pages;  /* that can be given back */
} Litter;

static StoreStatus survey(Database *database, Litter *litter)
{
    /* The latest are likeliest to be at the end of the database, where no page need be moved. */
    sqlite3_stmt *row = database_query(
        database, "SELECT id FROM files WHERE owner = '" HIDDEN_OWNER "' ORDER BY name DESC", "");
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK &&
           file_lock_is_written(database, sqlite3_column_int64(row, 0), 0))
        litter->has_drafts = true;
    if (status == STORE_FAILED)
        return status;
    litter->file = status == STORE_OK ? sqlite3_column_int64(row, 0) : 0;
    sqlite3_reset(row);
    STORE_TRY(versions_have_expired(database, &litter->has_expired));
    return database_number(database,
                           database_query(database,
                                          "SELECT freelist_count * (auto_vacuum != 0)"
                                          " FROM pragma_freelist_count, pragma_auto_vacuum",
                                          ""),
                           &litter->free_pages);
}

static bool is_clean(const Litter *litter)
{
    return litter->departed == 0 && litter->file == 0 && !litter->has_expired &&
           litter->free_pages <= SPARE_PAGES;
}

static StoreStatus delete_pages(Database *database, int64_t file)
{
    STORE_TRY(DATABASE_RUN(database,
                           "DELETE FROM pages WHERE rowid IN (SELECT rowid FROM pages"
                           " WHERE file = ? ORDER BY number DESC LIMIT ?)",
                           "ii", file, (int64_t)PAGES_AT_ONCE));
    const int deleted = sqlite3_changes(database->connection);
    database->unswept_pages -= deleted + 1;
    return deleted < PAGES_AT_ONCE
               ? DATABASE_RUN(database, "DELETE FROM files WHERE id = ?", "i", file)
               : STORE_OK;
}

static StoreStatus sweep_until(Database *database, uint64_t deadline, Litter *litter)
{
    STORE_TRY(database_begin(database));
    STORE_TRY(survey(database, litter));
    bool is_behind = false;
    do {
        if (litter->departed > 0)
            STORE_TRY(trash_files_of(database, database->departed.names[--litter->departed]));
        if (litter->file != 0)
            STORE_TRY(delete_pages(database, litter->file));
        if (litter->has_expired)
            STORE_TRY(versions_drop_expired(database));
        /* Pages that writers are about to use again are not worth giving back. */
        if (litter->free_pages > SPARE_PAGES && !is_behind)
            STORE_TRY(DATABASE_RUN(database, "PRAGMA incremental_vacuum(80)", ""));
        STORE_TRY(survey(database, litter));
        is_behind = database->unswept_pages > 0 && litter->file != 0;
    } while (is_behind || (!is_clean(litter) && uv_hrtime() < deadline));
    return DATABASE_RUN(database, "COMMIT", "");
}

void trash_sweep(Database *database, uint64_t nanoseconds)
{
    Litter litter = {.departed = database->departed.count};
    StoreStatus status = survey(database, &litter);
    const bool was_clean = is_clean(&litter);
    if (status == STORE_OK && !was_clean)
        status = sweep_until(database, uv_hrtime() + nanoseconds, &litter);
    database->unswept_pages = 0;
    if (status != STORE_OK) {
        if (!sqlite3_get_autocommit(database->connection))
            DATABASE_RUN(database, "ROLLBACK", "");
        database->sweep = SWEEP_LATER;
        return;
    }
    database->departed.count = litter.departed;
    database->sweep = !is_clean(&litter) ? SWEEP_DUE : litter.has_drafts ? SWEEP_LATER : SWEEP_DONE;
    /* The file is cut short only when the log is copied into it. */
    if (!was_clean && is_clean(&litter))
        sqlite3_wal_checkpoint(database->connection, "main");
}
