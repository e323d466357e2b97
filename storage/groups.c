/* A group has no row of its own. It is the accounts that name it, and the files of its library. */
#include <stdio.h>

#include "storage/database.h"

StoreStatus group_find(Database *database, const char *name)
{
    int64_t any = 0;
    return database_number(database,
                           database_query(database,
                                          "SELECT 1 FROM users WHERE group_name = ?1 COLLATE NOCASE"
                                          " UNION ALL SELECT 1 FROM files WHERE owner"
                                          " IN ('*' || ?1, '+' || ?1)",
                                          "t", name),
                           &any);
}

StoreStatus group_list(Database *database, void (*each)(void *context, const Group *group),
                       void *context)
{
    sqlite3_stmt *row = database_query(
        database,
        "SELECT min(name), sum(member), sum(member * bytes), sum(1 - member),"
        " sum((1 - member) * bytes) FROM ("
        "  SELECT group_name AS name, 1 AS member,"
        "   (SELECT total(size) FROM files WHERE owner = users.name) AS bytes"
        "   FROM users WHERE group_name != ''"
        "  UNION ALL SELECT substr(owner, 2), 0, size FROM files WHERE owner > '*' AND owner < '+')"
        " GROUP BY name COLLATE NOCASE ORDER BY name COLLATE NOCASE",
        "");
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        Group group;
        int column = 0;
        database_copy_text(row, column++, group.name, sizeof group.name);
        group.members = sqlite3_column_int64(row, column++);
        group.disk_used = sqlite3_column_int64(row, column++);
        group.library_files = sqlite3_column_int64(row, column++);
        group.library_bytes = sqlite3_column_int64(row, column);
        each(context, &group);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus group_remove_library(Database *database, const char *name)
{
    char owner[STORED_NAME_MAX + 2];
    snprintf(owner, sizeof owner, "*%s", name);
    return trash_files_of(database, owner);
}
