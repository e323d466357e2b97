#include <stdio.h>
#include <time.h>

#include "storage/database.h"

/* The columns that are both read and written, and a parameter for each. */
#define COLUMNS                                                                               \
    "name, password_hash, dialect, dialects, group_name, librarian, locked, disk_quota,"      \
    " work_area, terminals, cpu_limit, real_name, teaches, operator, ignores, login_program," \
    " registered_from, last_address"
#define VALUES "?1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"

#define SELECT_WITH(disk_used) \
    "SELECT " COLUMNS ", cpu_milliseconds, connect_seconds, last_seen, " disk_used " FROM users"
#define SELECT_ACCOUNTS SELECT_WITH("(SELECT total(size) FROM files WHERE owner = users.name)")

static void read_account(sqlite3_stmt *row, Account *account)
{
    int column = 0;
    database_copy_text(row, column++, account->name, sizeof account->name);
    database_copy_text(row, column++, account->password_hash, sizeof account->password_hash);
    database_copy_text(row, column++, account->dialect, sizeof account->dialect);
    database_copy_text(row, column++, account->dialects, sizeof account->dialects);
    database_copy_text(row, column++, account->group, sizeof account->group);
    account->librarian = sqlite3_column_int(row, column++) != 0;
    account->locked = sqlite3_column_int(row, column++) != 0;
    account->disk_quota = sqlite3_column_int64(row, column++);
    account->work_area = sqlite3_column_int64(row, column++);
    account->terminals = sqlite3_column_int64(row, column++);
    account->cpu_limit = sqlite3_column_int64(row, column++);
    database_copy_text(row, column++, account->real_name, sizeof account->real_name);
    database_copy_text(row, column++, account->teaches, sizeof account->teaches);
    account->is_operator = sqlite3_column_int(row, column++) != 0;
    database_copy_text(row, column++, account->ignores, sizeof account->ignores);
    database_copy_text(row, column++, account->login_program, sizeof account->login_program);
    database_copy_text(row, column++, account->registered_from, sizeof account->registered_from);
    database_copy_text(row, column++, account->last_address, sizeof account->last_address);
    account->cpu_milliseconds = sqlite3_column_int64(row, column++);
    account->connect_seconds = sqlite3_column_int64(row, column++);
    account->last_seen = sqlite3_column_int64(row, column++);
    account->disk_used = sqlite3_column_int64(row, column);
}

static StoreStatus read_one(Database *database, sqlite3_stmt *row, Account *account)
{
    STORE_TRY(database_step(database, row));
    read_account(row, account);
    sqlite3_reset(row);
    return STORE_OK;
}

StoreStatus account_get(Database *database, const char *name, Account *account)
{
    return read_one(
        database, database_query(database, SELECT_ACCOUNTS " WHERE name = ?", "t", name), account);
}

StoreStatus account_get_briefly(Database *database, const char *name, Account *account)
{
    return read_one(
        database, database_query(database, SELECT_WITH("0") " WHERE name = ?", "t", name), account);
}

static StoreStatus read_each(Database *database, sqlite3_stmt *row,
                             void (*each)(void *context, const Account *account), void *context)
{
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        Account account;
        read_account(row, &account);
        each(context, &account);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus account_list(Database *database, void (*each)(void *context, const Account *account),
                         void *context)
{
    return read_each(database, database_query(database, SELECT_ACCOUNTS " ORDER BY name", ""), each,
                     context);
}

StoreStatus account_list_group(Database *database, const char *group,
                               void (*each)(void *context, const Account *account), void *context)
{
    sqlite3_stmt *row = database_query(
        database, SELECT_ACCOUNTS " WHERE group_name = ? COLLATE NOCASE ORDER BY name", "t", group);
    return read_each(database, row, each, context);
}

/* Runs a statement on the account's settings, and gives `if_none` if it changed no row. */
static StoreStatus write_account(Database *database, const char *sql, const Account *account,
                                 StoreStatus if_none)
{
    STORE_TRY(DATABASE_RUN(
        database, sql, "tttttiiiiiittitttt", account->name, account->password_hash,
        account->dialect, account->dialects, account->group, (int64_t)account->librarian,
        (int64_t)account->locked, account->disk_quota, account->work_area, account->terminals,
        account->cpu_limit, account->real_name, account->teaches, (int64_t)account->is_operator,
        account->ignores, account->login_program, account->registered_from, account->last_address));
    return sqlite3_changes(database->connection) > 0 ? STORE_OK : if_none;
}

StoreStatus account_add(Database *database, const Account *account)
{
    return write_account(database, "INSERT OR IGNORE INTO users (" COLUMNS ") VALUES (" VALUES ")",
                         account, STORE_EXISTS);
}

StoreStatus account_update(Database *database, const Account *account)
{
    return write_account(database, "UPDATE users SET (" COLUMNS ") = (" VALUES ") WHERE name = ?1",
                         account, STORE_MISSING);
}

StoreStatus account_remove(Database *database, const char *name)
{
    STORE_TRY(DATABASE_RUN(database, "DELETE FROM users WHERE name = ?", "t", name));
    if (sqlite3_changes(database->connection) == 0)
        return STORE_MISSING;
    char workspace_owner[STORED_NAME_MAX + 2];
    snprintf(workspace_owner, sizeof workspace_owner, WORKSPACE_SIGN "%s", name);
    STORE_TRY(trash_files_of(database, workspace_owner));
    return trash_files_of(database, name);
}

StoreStatus account_note_login(Database *database, const char *name, const char *address)
{
    return DATABASE_RUN(database, "UPDATE users SET last_address = ?, last_seen = ? WHERE name = ?",
                        "tit", address, (int64_t)time(NULL), name);
}

StoreStatus account_charge(Database *database, const char *name, int64_t cpu_milliseconds,
                           int64_t connect_seconds)
{
    return DATABASE_RUN(database,
                        "UPDATE users SET cpu_milliseconds = cpu_milliseconds + ?,"
                        " connect_seconds = connect_seconds + ?, last_seen = ? WHERE name = ?",
                        "iiit", cpu_milliseconds, connect_seconds, (int64_t)time(NULL), name);
}
