/* Letters that wait for an account, or for the operator. */
#include <time.h>

#include "storage/database.h"

static StoreStatus check_room(Database *database, const char *recipient, const Letter *letter)
{
    sqlite3_stmt *row = database_query(
        database,
        "SELECT count(*), total(sender = ?2 AND origin = ?3), total(origin != ''),"
        " (SELECT count(*) FROM mail WHERE sender = ?2 AND origin = ?3 AND NOT was_read)"
        " FROM mail WHERE recipient IS ?1",
        "ttt", recipient, letter->sender, letter->origin);
    STORE_TRY(database_step(database, row));
    const int in_box = sqlite3_column_int(row, 0);
    const int from_sender = sqlite3_column_int(row, 1);
    const int from_guests = sqlite3_column_int(row, 2);
    const int unread_anywhere = sqlite3_column_int(row, 3);
    sqlite3_reset(row);

    const int most = recipient != NULL ? MAILBOX_MAX : OPERATORS_MAILBOX_MAX;
    if (in_box >= most || (letter->origin[0] != '\0' && from_guests >= most / 2))
        return STORE_OVER_QUOTA;
    if (from_sender >= LETTERS_TO_ONE_MAX || unread_anywhere >= LETTERS_UNREAD_MAX)
        return STORE_TOO_MANY;
    return space_check_disk(database, letter->sender, sizeof letter->text);
}

StoreStatus mail_send(Database *database, const char *recipient, const Letter *letter)
{
    STORE_TRY(check_room(database, recipient, letter));
    return DATABASE_RUN(
        database, "INSERT INTO mail (recipient, sender, origin, sent, text) VALUES (?, ?, ?, ?, ?)",
        "tttit", recipient, letter->sender, letter->origin, (int64_t)time(NULL), letter->text);
}

StoreStatus mail_count(Database *database, const char *recipient, MailCount *count)
{
    sqlite3_stmt *row = database_query(
        database, "SELECT count(*), total(NOT was_read) FROM mail WHERE recipient IS ?", "t",
        recipient);
    STORE_TRY(database_step(database, row));
    *count = (MailCount){sqlite3_column_int(row, 0), sqlite3_column_int(row, 1)};
    sqlite3_reset(row);
    return STORE_OK;
}

StoreStatus mail_list(Database *database, const char *recipient, int64_t after, int64_t count,
                      void (*each)(void *context, const Letter *letter), void *context)
{
    sqlite3_stmt *row = database_query(database,
                                       "SELECT id, sender, origin, sent, text, was_read FROM mail"
                                       " WHERE recipient IS ? AND id > ? ORDER BY id LIMIT ?",
                                       "tii", recipient, after, count);
    StoreStatus status;
    while ((status = database_step(database, row)) == STORE_OK) {
        Letter letter;
        int column = 0;
        letter.id = sqlite3_column_int64(row, column++);
        database_copy_text(row, column++, letter.sender, sizeof letter.sender);
        database_copy_text(row, column++, letter.origin, sizeof letter.origin);
        letter.sent = sqlite3_column_int64(row, column++);
        database_copy_text(row, column++, letter.text, sizeof letter.text);
        letter.was_read = sqlite3_column_int(row, column) != 0;
        each(context, &letter);
    }
    return status == STORE_MISSING ? STORE_OK : status;
}

StoreStatus mail_mark_read(Database *database, const char *recipient, int64_t last)
{
    return DATABASE_RUN(
        database, "UPDATE mail SET was_read = 1 WHERE recipient IS ? AND id <= ? AND NOT was_read",
        "ti", recipient, last);
}

StoreStatus mail_clear(Database *database, const char *recipient, int64_t last, int *count)
{
    STORE_TRY(DATABASE_RUN(database, "DELETE FROM mail WHERE recipient IS ? AND id <= ?", "ti",
                           recipient, last));
    *count = sqlite3_changes(database->connection);
    return STORE_OK;
}
