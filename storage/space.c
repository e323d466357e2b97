/* Space on the disk: what guests have taken, what is free, and rewriting a database that cannot
 * give any back. */
#include <stdio.h>
#include <sys/statvfs.h>

#include "storage/database.h"

/* How long a write that finds no room may wait for the trash to be emptied. */
#define PATIENCE_NS UINT64_C(5000000000)

enum {
    GUEST_MARGIN = 2 /* guests leave this many times as much free as others do */
};

/* SQL that keeps the total size of guests' rows of a table, in the column of that name. */
/* clang-format off */
#define COUNT_GUESTS(table) \
    "UPDATE guest_total SET " table " =" \
    "  (SELECT coalesce(sum(size), 0) FROM " table " WHERE " IS_GUEST("owner") ");" \
    "CREATE TEMP TRIGGER " table "_insert AFTER INSERT ON " table " WHEN " IS_GUEST("new.owner") \
    "  BEGIN UPDATE guest_total SET " table " = " table " + new.size; END;" \
    "CREATE TEMP TRIGGER " table "_delete AFTER DELETE ON " table " WHEN " IS_GUEST("old.owner") \
    "  BEGIN UPDATE guest_total SET " table " = " table " - old.size; END;" \
    "CREATE TEMP TRIGGER " table "_update AFTER UPDATE OF owner, size ON " table \
    "  BEGIN UPDATE guest_total SET " table " = " table \
    "    + new.size * " IS_GUEST("new.owner") " - old.size * " IS_GUEST("old.owner") "; END;"
/* clang-format on */

/* The totals are in a temporary table, which is no part of the file, and is rolled back along with
 * whatever changed it. Only a server has guests, so no other process can make it wrong. */
bool space_start_counting(sqlite3 *connection, char why[STORE_WHY_MAX])
{
    static const char sql[] =
        "CREATE TEMP TABLE guest_total AS SELECT 0 AS files, 0 AS versions;" COUNT_GUESTS("files")
            COUNT_GUESTS("versions");
    if (sqlite3_exec(connection, sql, NULL, NULL, NULL) == SQLITE_OK)
        return true;
    snprintf(why, STORE_WHY_MAX, "it cannot be read: %s", sqlite3_errmsg(connection));
    return false;
}

bool owner_is_guest(const char *owner)
{
    return owner[0] == '#' && owner[1] != '\0';
}

static StoreStatus ask(Database *database, const char *sql, int64_t *number)
{
    return database_number(database, database_query(database, sql, ""), number);
}

static StoreStatus count_guest_bytes(Database *database, int64_t *bytes)
{
    STORE_TRY(ask(database, "SELECT files FROM guest_total", bytes));
    *bytes += database->guest_drafts;
    return STORE_OK;
}

/* -1 if it is not known. */
static int64_t free_bytes(const Database *database)
{
    struct statvfs disk;
    if (database->folder == NULL || statvfs(database->folder, &disk) != 0 || disk.f_blocks == 0)
        return -1;
    return (int64_t)disk.f_bavail * (int64_t)disk.f_frsize;
}

/* What has just been deleted may make the room, once it has been swept away. */
static StoreStatus wait_or_refuse(Database *database, StoreStatus refusal)
{
    Job *job = database->job;
    if (job->patience_ends == 0)
        job->patience_ends = uv_hrtime() + PATIENCE_NS;
    return database->was_sweep_due && uv_hrtime() < job->patience_ends ? STORE_WAIT : refusal;
}

StoreStatus space_check_guests(Database *database, const char *owner, int64_t growth)
{
    const Job *job = database->job;
    int64_t used = 0;
    if (job == NULL || !owner_is_guest(owner))
        return STORE_OK;
    STORE_TRY(count_guest_bytes(database, &used));
    if (used - job->transfer.guest_bytes + growth <= job->limits.guest_bytes)
        return STORE_OK;
    return database->departed.count > 0 ? wait_or_refuse(database, STORE_GUESTS_FULL)
                                        : STORE_GUESTS_FULL;
}

StoreStatus space_guests_are_over(Database *database, bool *is_over)
{
    int64_t bytes = 0;
    STORE_TRY(ask(database, "SELECT files + versions FROM guest_total", &bytes));
    *is_over = database->job != NULL && bytes > database->job->limits.guest_bytes;
    return STORE_OK;
}

/* How many more bytes must be free, on the disk or within the database; 0 or less if none. */
static StoreStatus measure_shortfall(Database *database, const char *owner, int64_t growth,
                                     int64_t *shortfall)
{
    *shortfall = 0;
    if (database->job == NULL || database->job->limits.keep_free == 0)
        return STORE_OK;
    const int64_t wanted =
        growth + database->job->limits.keep_free * (owner_is_guest(owner) ? GUEST_MARGIN : 1);
    const int64_t on_disk = free_bytes(database);
    if (on_disk < 0 || on_disk >= wanted)
        return STORE_OK;
    int64_t in_file = 0;
    STORE_TRY(ask(database,
                  "SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size",
                  &in_file));
    *shortfall = wanted - on_disk - in_file;
    return STORE_OK;
}

bool space_is_ample(Database *database, const char *owner, int64_t growth)
{
    int64_t shortfall = 0;
    return measure_shortfall(database, owner, growth, &shortfall) == STORE_OK && shortfall <= 0;
}

/* If the versions that go do not make the room, the refusal brings them back. */
StoreStatus space_check_disk(Database *database, const char *owner, int64_t growth)
{
    const bool is_guest = owner_is_guest(owner);
    int64_t shortfall = 0;
    int64_t in_versions = 0;
    STORE_TRY(measure_shortfall(database, owner, growth, &shortfall));
    if (shortfall > 0)
        STORE_TRY(
            ask(database,
                is_guest ? "SELECT versions FROM guest_total" : "SELECT total(size) FROM versions",
                &in_versions));
    while (shortfall > 0) {
        const StoreStatus status =
            in_versions >= shortfall ? versions_delete_oldest(database, is_guest) : STORE_MISSING;
        if (status != STORE_OK)
            return status == STORE_MISSING ? wait_or_refuse(database, STORE_DISK_LOW) : status;
        STORE_TRY(measure_shortfall(database, owner, growth, &shortfall));
    }
    return STORE_OK;
}

void space_measure(Database *database, DiskFigures *figures)
{
    count_guest_bytes(database, &figures->guest_bytes);
    figures->free_bytes = free_bytes(database);
}

/* VACUUM is one transaction, so a crash or a full disk leaves the database as it was. Its scratch
 * copy goes in the data folder: memory is too small, and there may be no other folder to use. */
static bool rewrite(Database *database, char why[STORE_WHY_MAX])
{
    sqlite3 *connection = NULL;
    char *sql = sqlite3_mprintf("PRAGMA temp_store = FILE; PRAGMA temp_store_directory = %Q;"
                                "PRAGMA synchronous = FULL; PRAGMA auto_vacuum = INCREMENTAL;"
                                "VACUUM",
                                database->folder);
    const bool is_done = sql != NULL &&
                         database_connect(database->folder, SQLITE_OPEN_READWRITE, &connection) &&
                         sqlite3_exec(connection, sql, NULL, NULL, NULL) == SQLITE_OK;
    snprintf(why, STORE_WHY_MAX, "%s", sqlite3_errmsg(connection));
    sqlite3_exec(connection, "PRAGMA wal_checkpoint(TRUNCATE); PRAGMA temp_store_directory = ''",
                 NULL, NULL, NULL);
    sqlite3_close(connection);
    sqlite3_free(sql);
    return is_done;
}

bool database_make_shrinkable(Database *database, int64_t keep_free, char why[STORE_WHY_MAX])
{
    enum {
        COPIES = 2, /* the scratch file and the log */
        SWEEP_NS = 10000000,
    };
    int64_t is_shrinkable = 0;
    int64_t live = 0;
    if (ask(database, "PRAGMA auto_vacuum", &is_shrinkable) == STORE_OK && is_shrinkable)
        return true;
    while (database->sweep == SWEEP_DUE)
        trash_sweep(database, SWEEP_NS);
    if (ask(database,
            "SELECT (page_count - freelist_count) * page_size"
            " FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
            &live) != STORE_OK) {
        snprintf(why, STORE_WHY_MAX, "%s", database_error(database));
        return false;
    }
    const int64_t wanted = COPIES * live + keep_free;
    const int64_t on_disk = free_bytes(database);
    if (on_disk < 0 || on_disk >= wanted)
        return rewrite(database, why);
    snprintf(why, STORE_WHY_MAX, "rewriting it needs %lld bytes free, and the disk has %lld",
             (long long)wanted, (long long)on_disk);
    return false;
}
