/* The networks that may not call. What a network's text means is the server's business. */
#include <time.h>

#include "storage/database.h"

static StoreStatus forget_expired(Database *database)
{
    return DATABASE_RUN(database, "DELETE FROM bans WHERE expires != 0 AND expires <= ?", "i",
                        (int64_t)time(NULL));
}

StoreStatus ban_put(Database *database, const StoredBan *ban)
{
    int64_t count = 0;
    STORE_TRY(forget_expired(database));
    STORE_TRY(DATABASE_RUN(database, "REPLACE INTO bans (network, made, expires) VALUES (?, ?, ?)",
                           "tii", ban->network, ban->made, ban->expires));
    STORE_TRY(database_number(database, database_query(database, "SELECT count(*) FROM bans", ""),
                              &count));
    return count <= BANS_MAX ? STORE_OK : STORE_TOO_MANY;
}

StoreStatus ban_remove(Database *database, const char *network)
{
    STORE_TRY(forget_expired(database));
    STORE_TRY(DATABASE_RUN(database, "DELETE FROM bans WHERE network = ?", "t", network));
    return sqlite3_changes(database->connection) > 0 ? STORE_OK : STORE_MISSING;
}

StoreStatus ban_list(Database *database, void (*each)(void *context, const StoredBan *ban),
                     void *context)
{
    sqlite3_stmt *row = database_query(database,
                                       "SELECT network, made, expires FROM bans"
                                       " WHERE expires = 0 OR expires > ? ORDER BY rowid",
                                       "i", (int64_t)time(NULL));
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        StoredBan ban = {.made = sqlite3_column_int64(row, 1),
                         .expires = sqlite3_column_int64(row, 2)};
        database_copy_text(row, 0, ban.network, sizeof ban.network);
        each(context, &ban);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}
