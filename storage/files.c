/* A file is a row, and its bytes are pages, so a small write to a large file is small. */
#include <string.h>
#include <time.h>

#include "storage/database.h"

#define SELECT_FILES \
    "SELECT id, owner, name, dialect, type, size, modified, sharing, for_group FROM files"

int file_read_row(sqlite3_stmt *row, StoredFile *file)
{
    int column = 0;
    file->id = sqlite3_column_int64(row, column++);
    database_copy_text(row, column++, file->owner, sizeof file->owner);
    database_copy_text(row, column++, file->name, sizeof file->name);
    database_copy_text(row, column++, file->dialect, sizeof file->dialect);
    file->type = sqlite3_column_int(row, column++);
    file->size = sqlite3_column_int64(row, column++);
    file->modified = sqlite3_column_int64(row, column++);
    return column;
}

static void read_file(sqlite3_stmt *row, StoredFile *file)
{
    const int column = file_read_row(row, file);
    file->sharing = (Sharing)sqlite3_column_int(row, column);
    file->is_for_group = sqlite3_column_int(row, column + 1) != 0;
    file->replaced = 0;
}

static StoreStatus read_each(Database *database, sqlite3_stmt *row,
                             void (*each)(void *context, const StoredFile *file), void *context)
{
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        StoredFile file;
        read_file(row, &file);
        each(context, &file);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

static StoreStatus read_one(Database *database, sqlite3_stmt *row, StoredFile *file)
{
    STORE_TRY(database_step(database, row));
    read_file(row, file);
    sqlite3_reset(row);
    return STORE_OK;
}

StoreStatus file_find(Database *database, const char *owner, const char *name, StoredFile *file)
{
    return read_one(
        database,
        database_query(database, SELECT_FILES " WHERE owner = ? AND name = ?", "tt", owner, name),
        file);
}

StoreStatus file_find_id(Database *database, int64_t id, StoredFile *file)
{
    return read_one(database,
                    database_query(database,
                                   SELECT_FILES " WHERE id = ? AND owner NOT IN ('" HIDDEN_OWNER
                                                "', '" VERSION_OWNER "')",
                                   "i", id),
                    file);
}

StoreStatus file_list(Database *database, const char *owner,
                      void (*each)(void *context, const StoredFile *file), void *context)
{
    return file_list_after(database, owner, "", INT64_MAX, each, context);
}

StoreStatus file_list_after(Database *database, const char *owner, const char *name, int64_t count,
                            void (*each)(void *context, const StoredFile *file), void *context)
{
    sqlite3_stmt *row =
        database_query(database, SELECT_FILES " WHERE owner = ? AND name > ? ORDER BY name LIMIT ?",
                       "tti", owner, name, count);
    return read_each(database, row, each, context);
}

StoreStatus file_list_shared_programs(Database *database, const StoredFile *after, int64_t count,
                                      void (*each)(void *context, const StoredFile *file),
                                      void *context)
{
    sqlite3_stmt *row = database_query(
        database,
        SELECT_FILES " INDEXED BY shared_files WHERE sharing != 0 AND type = 2"
                     " AND (owner, name) > (?, ?) AND substr(owner, 1, 1) NOT IN ('$', '*')"
                     " ORDER BY owner, name LIMIT ?",
        "tti", after->owner, after->name, count);
    return read_each(database, row, each, context);
}

StoreStatus file_space_used(Database *database, const char *owner, int64_t *bytes)
{
    return database_number(
        database,
        database_query(database, "SELECT total(size) FROM files WHERE owner = ?", "t", owner),
        bytes);
}

/* One who is over a quota that was lowered may still replace a file with one no larger. */
static StoreStatus check_quota(Database *database, const char *owner, int64_t growth, int64_t quota)
{
    int64_t used = 0;
    if (growth <= 0)
        return STORE_OK;
    STORE_TRY(file_space_used(database, owner, &used));
    return used + growth <= quota ? space_check_guests(database, owner, growth) : STORE_OVER_QUOTA;
}

/* A user may be removed while a write of theirs is on its way. */
static StoreStatus check_may_add(Database *database, const char *owner)
{
    int64_t count = 0;
    if (strchr("$*#+=" WORKSPACE_SIGN, owner[0]) == NULL)
        STORE_TRY(database_number(
            database, database_query(database, "SELECT 1 FROM users WHERE name = ?", "t", owner),
            &count));
    STORE_TRY(database_number(
        database,
        database_query(database, "SELECT count(*) FROM files WHERE owner = ?", "t", owner),
        &count));
    return count < FILES_PER_OWNER ? STORE_OK : STORE_TOO_MANY;
}

StoreStatus file_check_put(Database *database, const StoredFile *file, int64_t quota,
                           StoredFile *old)
{
    *old = (StoredFile){0};
    const StoreStatus found = file_find(database, file->owner, file->name, old);
    if (found == STORE_FAILED)
        return found;
    if (found == STORE_OK && file_lock_is_open(database, old->id))
        return STORE_IN_USE;
    STORE_TRY(check_quota(database, file->owner, file->size - old->size, quota));
    return found == STORE_OK ? STORE_OK : check_may_add(database, file->owner);
}

/* What its pages take, which is less than its size if some were never written. */
static StoreStatus bytes_stored(Database *database, const StoredFile *file, int64_t *bytes)
{
    return database_number(
        database,
        database_query(database, "SELECT min(count(*) * 4096, ?) FROM pages WHERE file = ?", "ii",
                       file->size, file->id),
        bytes);
}

StoreStatus file_install(Database *database, StoredFile *file, const StoredFile *old, int64_t quota)
{
    file->replaced = old->id;
    file->sharing = old->sharing;
    file->is_for_group = old->is_for_group;
    STORE_TRY(DATABASE_RUN(database,
                           "UPDATE files SET (owner, name, dialect, type, modified, sharing,"
                           " for_group) = (?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
                           "tttiiiii", file->owner, file->name, file->dialect, (int64_t)file->type,
                           file->modified, (int64_t)file->sharing, (int64_t)file->is_for_group,
                           file->id));
    return versions_make_room(database, file->owner, quota);
}

/* On a disk that is short, a file can still take the room of the one that it replaces. */
static StoreStatus make_way(Database *database, const StoredFile *file, const StoredFile *old)
{
    int64_t freed = 0;
    if (old->id == 0)
        return space_check_disk(database, file->owner, file->size);
    if (space_is_ample(database, file->owner, file->size))
        return file_remove(database, old);
    STORE_TRY(bytes_stored(database, old, &freed));
    if (file->size > freed)
        STORE_TRY(space_check_disk(database, file->owner, file->size - freed));
    return file_discard(database, old);
}

StoreStatus file_put_at_once(Database *database, StoredFile *file, const void *bytes, int64_t quota)
{
    StoredFile old;
    STORE_TRY(file_check_put(database, file, quota, &old));
    STORE_TRY(make_way(database, file, &old));
    STORE_TRY(DATABASE_RUN(database,
                           "INSERT INTO files (owner, name, dialect, type, size, modified)"
                           " VALUES (?, ?, '', 0, ?, 0)",
                           "tti", file->owner, file->name, file->size));
    file->id = sqlite3_last_insert_rowid(database->connection);
    file->modified = time(NULL);
    STORE_TRY(file_install(database, file, &old, quota));
    return bytes != NULL ? file_store_pages(database, file, bytes, 0, file->size) : STORE_OK;
}

static StoreStatus store_page(Database *database, const StoredFile *file, int64_t number,
                              const void *bytes)
{
    const int64_t left = file->size - number * STORED_PAGE_SIZE;
    database->unswept_pages++;
    return DATABASE_RUN(database,
                        "INSERT INTO pages VALUES (?, ?, ?)"
                        " ON CONFLICT (file, number) DO UPDATE SET bytes = excluded.bytes",
                        "iib", file->id, number, bytes,
                        (size_t)(left < STORED_PAGE_SIZE ? left : STORED_PAGE_SIZE));
}

StoreStatus file_store_pages(Database *database, const StoredFile *file, const void *bytes,
                             int64_t offset, int64_t end)
{
    for (; offset < end; offset += STORED_PAGE_SIZE)
        STORE_TRY(
            store_page(database, file, offset / STORED_PAGE_SIZE, (const char *)bytes + offset));
    return STORE_OK;
}

StoreStatus file_write_page(Database *database, const StoredFile *file, uint32_t number,
                            const void *bytes)
{
    if ((int64_t)number * STORED_PAGE_SIZE >= file->size)
        return STORE_OK;
    int64_t exists = 0;
    STORE_TRY(database_number(
        database,
        database_query(database, "SELECT count(*) FROM pages WHERE file = ? AND number = ?", "ii",
                       file->id, (int64_t)number),
        &exists));
    if (!exists)
        STORE_TRY(space_check_disk(database, file->owner, STORED_PAGE_SIZE));
    return store_page(database, file, number, bytes);
}

StoreStatus file_read(Database *database, const StoredFile *file, int64_t offset, void *out,
                      size_t length)
{
    const int64_t end = offset + (int64_t)length;
    sqlite3_stmt *row =
        database_query(database,
                       "SELECT number, bytes FROM pages"
                       " WHERE file = ? AND number BETWEEN ? AND ?",
                       "iii", file->id, offset / STORED_PAGE_SIZE, (end - 1) / STORED_PAGE_SIZE);
    memset(out, 0, length);
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        const int64_t page_start = sqlite3_column_int64(row, 0) * STORED_PAGE_SIZE;
        const char *bytes = sqlite3_column_blob(row, 1);
        const int64_t page_end = page_start + sqlite3_column_bytes(row, 1);
        const int64_t from = page_start > offset ? page_start : offset;
        const int64_t to = page_end < end ? page_end : end;
        if (bytes != NULL && from < to)
            memcpy((char *)out + (from - offset), bytes + (from - page_start), (size_t)(to - from));
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus file_resize(Database *database, StoredFile *file, int64_t size, int64_t quota)
{
    STORE_TRY(check_quota(database, file->owner, size - file->size, quota));
    /* A cut must be whole, and it frees pages without writing them. So a deep one is a single
     * piece, which waits among the long jobs. */
    if (file->size - size > STORE_PIECE_SIZE && database->job != NULL && !database->job->is_long)
        return STORE_MORE;
    if (size < file->size) {
        database->sweep = SWEEP_DUE;
        STORE_TRY(DATABASE_RUN(database, "DELETE FROM pages WHERE file = ? AND number * 4096 >= ?",
                               "ii", file->id, size));
        STORE_TRY(DATABASE_RUN(database,
                               "UPDATE pages SET bytes = substr(bytes, 1, ?2 % 4096)"
                               " WHERE file = ?1 AND number = ?2 / 4096",
                               "ii", file->id, size));
    }
    const bool grows = size > file->size;
    file->size = size;
    STORE_TRY(DATABASE_RUN(database, "UPDATE files SET size = ?, modified = ? WHERE id = ?", "iii",
                           size, (int64_t)time(NULL), file->id));
    return grows ? versions_make_room(database, file->owner, quota) : STORE_OK;
}

StoreStatus file_write(Database *database, const StoredFile *file, int64_t offset,
                       const void *bytes, size_t length)
{
    for (size_t done = 0, part; done < length; done += part) {
        char page[STORED_PAGE_SIZE];
        const int64_t number = (offset + (int64_t)done) / STORED_PAGE_SIZE;
        const size_t within = ((size_t)offset + done) % STORED_PAGE_SIZE;
        part = length - done < sizeof page - within ? length - done : sizeof page - within;
        STORE_TRY(file_read(database, file, number * STORED_PAGE_SIZE, page, sizeof page));
        memcpy(page + within, (const char *)bytes + done, part);
        STORE_TRY(file_write_page(database, file, (uint32_t)number, page));
    }
    return STORE_OK;
}

StoreStatus file_blank(Database *database, const StoredFile *file)
{
    database->sweep = SWEEP_DUE;
    return DATABASE_RUN(database, "DELETE FROM pages WHERE file = ?", "i", file->id);
}

StoreStatus file_set_type(Database *database, StoredFile *file, int type)
{
    file->type = type;
    return DATABASE_RUN(database, "UPDATE files SET type = ? WHERE id = ?", "ii", (int64_t)type,
                        file->id);
}

StoreStatus file_rename(Database *database, const StoredFile *file, const char *name,
                        uint64_t holder)
{
    StoredFile other;
    const StoreStatus found = file_find(database, file->owner, name, &other);
    if (found != STORE_MISSING)
        return found == STORE_OK ? STORE_EXISTS : found;
    if (file_lock_is_open_to_others(database, file->id, holder))
        return STORE_IN_USE;
    return DATABASE_RUN(database, "UPDATE files SET name = ? WHERE id = ?", "ti", name, file->id);
}

StoreStatus file_share(Database *database, const StoredFile *file)
{
    file_lock_yield(database, file->id, 0);
    return DATABASE_RUN(database, "UPDATE files SET sharing = ?, for_group = ? WHERE id = ?", "iii",
                        (int64_t)file->sharing, (int64_t)file->is_for_group, file->id);
}

StoreStatus file_remove(Database *database, const StoredFile *file)
{
    if (file_lock_is_open(database, file->id))
        return STORE_IN_USE;
    return file->owner[0] == WORKSPACE_SIGN[0] ? file_discard(database, file)
                                               : version_keep(database, file);
}

StoreStatus file_discard(Database *database, const StoredFile *file)
{
    if (file->size > STORE_PIECE_SIZE)
        return trash_file(database, file->id);
    database->sweep = SWEEP_DUE;
    return DATABASE_RUN(database, "DELETE FROM files WHERE id = ?", "i", file->id);
}
