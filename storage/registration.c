/* Making an account of a guest's visit. */
#include "storage/database.h"

StoreStatus account_count_in_group(Database *database, const char *group, int64_t *count)
{
    return database_number(
        database,
        database_query(database, "SELECT count(*) FROM users WHERE group_name = ? COLLATE NOCASE",
                       "t", group),
        count);
}

StoreStatus account_add_for_guest(Database *database, const Account *account, const char *guest)
{
    STORE_TRY(account_add(database, account));
    STORE_TRY(DATABASE_RUN(database, "UPDATE versions SET owner = ? WHERE owner = ?", "tt",
                           account->name, guest));
    /* Files are locked by id, so those that are open stay so. */
    return DATABASE_RUN(database, "UPDATE files SET owner = ? WHERE owner = ?", "tt", account->name,
                        guest);
}
