/* What a file was before it was replaced or deleted. The old file passes to a hidden owner, with
 * its pages where they lie, and a row of `versions` says whose it was. */
#include <stdio.h>
#include <time.h>

#include "storage/database.h"

#define SELECT_VERSIONS                                                           \
    "SELECT file, v.owner, v.name, dialect, type, v.size, modified, number, kept" \
    " FROM versions v JOIN files f ON f.id = file WHERE v.owner = ?1 AND kept > ?2"

static int64_t oldest_time(void)
{
    return time(NULL) - (int64_t)VERSION_DAYS * 24 * 60 * 60;
}

/* Dropping. */

static StoreStatus forget(Database *database, int64_t file)
{
    return DATABASE_RUN(database, "DELETE FROM versions WHERE file = ?", "i", file);
}

/* Drops the version whose file a query gives. STORE_MISSING if it gives none. */
static StoreStatus drop(Database *database, sqlite3_stmt *query)
{
    StoredFile file = {0};
    STORE_TRY(database_step(database, query));
    file.id = sqlite3_column_int64(query, 0);
    file.size = sqlite3_column_int64(query, 1);
    sqlite3_reset(query);
    STORE_TRY(forget(database, file.id));
    return file_discard(database, &file);
}

static StoreStatus unless_missing(StoreStatus status)
{
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus versions_drop_expired(Database *database)
{
    return unless_missing(
        drop(database, database_query(database, "SELECT file, size FROM versions WHERE kept <= ?",
                                      "i", oldest_time())));
}

StoreStatus versions_have_expired(Database *database, int64_t *any)
{
    return database_number(database,
                           database_query(database,
                                          "SELECT EXISTS (SELECT * FROM versions WHERE kept <= ?)",
                                          "i", oldest_time()),
                           any);
}

/* Guests' can give way to anyone, but an account's only to another account. */
static sqlite3_stmt *query_oldest(Database *database, bool only_guests)
{
    return only_guests ? database_query(database,
                                        "SELECT file, size FROM versions WHERE id = (SELECT min(id)"
                                        " FROM versions INDEXED BY versions_by_owner"
                                        " WHERE " IS_GUEST("owner") ")",
                                        "")
                       : database_query(database,
                                        "SELECT file, size FROM versions ORDER BY id LIMIT 1", "");
}

StoreStatus versions_delete_oldest(Database *database, bool only_guests)
{
    int64_t file = 0;
    STORE_TRY(database_number(database, query_oldest(database, only_guests), &file));
    STORE_TRY(forget(database, file));
    return DATABASE_RUN(database, "DELETE FROM files WHERE id = ?", "i", file);
}

static StoreStatus make_room_for_guests(Database *database)
{
    for (bool is_over = true; is_over;) {
        STORE_TRY(space_guests_are_over(database, &is_over));
        const StoreStatus status =
            is_over ? drop(database, query_oldest(database, true)) : STORE_OK;
        if (status != STORE_OK)
            return unless_missing(status);
    }
    return STORE_OK;
}

/* One that could never fit goes first, so that the others do not go for it in vain. */
StoreStatus versions_make_room(Database *database, const char *owner, int64_t quota)
{
    int64_t kept = 0;
    int64_t used = 0;
    STORE_TRY(database_number(
        database,
        database_query(database, "SELECT total(size) FROM versions WHERE owner = ?", "t", owner),
        &kept));
    if (kept > 0)
        STORE_TRY(file_space_used(database, owner, &used));
    const int64_t room = used < quota ? quota - used : 0;
    while (kept > room) {
        sqlite3_stmt *row =
            database_query(database,
                           "SELECT file, size FROM versions WHERE owner = ?1 AND id = coalesce("
                           " (SELECT min(id) FROM versions WHERE owner = ?1 AND size > ?2),"
                           " (SELECT min(id) FROM versions WHERE owner = ?1 AND size > 0))",
                           "ti", owner, room);
        STORE_TRY(database_step(database, row));
        kept -= sqlite3_column_int64(row, 1);
        sqlite3_reset(row);
        STORE_TRY(drop(database, row));
    }
    return owner_is_guest(owner) ? make_room_for_guests(database) : STORE_OK;
}

/* Keeping. */

static StoreStatus add(Database *database, const StoredFile *file)
{
    STORE_TRY(DATABASE_RUN(database,
                           "UPDATE files SET owner = '" VERSION_OWNER "', name = id, sharing = 0,"
                           " for_group = 0 WHERE id = ?",
                           "i", file->id));
    return DATABASE_RUN(database,
                        "INSERT INTO versions (file, owner, name, number, size, kept)"
                        " SELECT ?1, ?2, ?3, 1 + coalesce(max(number), 0), ?4, ?5"
                        " FROM versions WHERE owner = ?2 AND name = ?3",
                        "ittii", file->id, file->owner, file->name, file->size,
                        (int64_t)time(NULL));
}

/* At most one has been added since the last call. */
static StoreStatus drop_surplus(Database *database, const StoredFile *file)
{
    STORE_TRY(unless_missing(drop(
        database, database_query(database,
                                 "SELECT file, size FROM versions WHERE owner = ? AND name = ?"
                                 " ORDER BY number DESC LIMIT 1 OFFSET ?",
                                 "tti", file->owner, file->name, (int64_t)VERSIONS_PER_NAME))));
    return unless_missing(
        drop(database, database_query(database,
                                      "SELECT file, size FROM versions WHERE owner = ?"
                                      " ORDER BY id DESC LIMIT 1 OFFSET ?",
                                      "ti", file->owner, (int64_t)VERSIONS_PER_OWNER)));
}

StoreStatus version_keep(Database *database, const StoredFile *file)
{
    STORE_TRY(add(database, file));
    return drop_surplus(database, file);
}

StoreStatus version_keep_copy(Database *database, const StoredFile *file, int64_t quota)
{
    if (file->size > STORE_PIECE_SIZE && !database->job->is_long)
        return STORE_MORE;
    if (file->size == 0 || !space_is_ample(database, file->owner, file->size))
        return STORE_OK;
    StoredFile copy = *file;
    STORE_TRY(DATABASE_RUN(database,
                           "INSERT INTO files (owner, name, dialect, type, size, modified)"
                           " SELECT '" VERSION_OWNER "', '', dialect, type, size, modified"
                           " FROM files WHERE id = ?",
                           "i", file->id));
    copy.id = sqlite3_last_insert_rowid(database->connection);
    STORE_TRY(DATABASE_RUN(database,
                           "INSERT INTO pages SELECT ?, number, bytes FROM pages WHERE file = ?",
                           "ii", copy.id, file->id));
    STORE_TRY(version_keep(database, &copy));
    return versions_make_room(database, file->owner, quota);
}

bool version_exists(Database *database, int64_t file)
{
    return database_number(
               database,
               database_query(database, "SELECT file FROM versions WHERE file = ?", "i", file),
               &file) == STORE_OK;
}

/* Listing and recovering. */

static void read_version(sqlite3_stmt *row, Version *version)
{
    *version = (Version){0};
    const int column = file_read_row(row, &version->file);
    version->number = sqlite3_column_int64(row, column);
    version->kept = sqlite3_column_int64(row, column + 1);
}

StoreStatus version_list(Database *database, const char *owner, const char *name, int64_t skipped,
                         int64_t count, void (*each)(void *context, const Version *version),
                         void *context)
{
    sqlite3_stmt *row = database_query(database,
                                       SELECT_VERSIONS " AND (?3 = '' OR v.name = ?3)"
                                                       " ORDER BY v.name, number DESC LIMIT ?, ?",
                                       "titii", owner, oldest_time(), name, skipped, count);
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        Version version;
        read_version(row, &version);
        each(context, &version);
    }
    return unless_missing(status);
}

StoreStatus version_find(Database *database, const char *owner, const char *name, int64_t number,
                         Version *version)
{
    sqlite3_stmt *row = database_query(
        database, SELECT_VERSIONS " AND v.name = ?3 AND ?4 IN (0, number) ORDER BY number DESC",
        "titi", owner, oldest_time(), name, number);
    STORE_TRY(database_step(database, row));
    read_version(row, version);
    sqlite3_reset(row);
    return STORE_OK;
}

StoreStatus version_recover(Database *database, StoredFile *file, int64_t quota)
{
    StoredFile old;
    STORE_TRY(file_check_put(database, file, quota, &old));
    if (old.id != 0)
        STORE_TRY(add(database, &old));
    STORE_TRY(forget(database, file->id));
    STORE_TRY(drop_surplus(database, file));
    return file_install(database, file, &old, quota);
}
