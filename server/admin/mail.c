/* The mail that users have left for the operator. */
#include "server/admin/handlers.h"

static void report_letter(void *report, const Letter *letter)
{
    report_time(report, "sent", letter->sent);
    report_text(report, "from", letter->sender);
    report_text(report, "address", letter->origin);
    report_flag(report, "new", !letter->was_read);
    report_text(report, "text", letter->text);
}

static void note_if_read(void *last, const Letter *letter)
{
    if (letter->was_read)
        *(int64_t *)last = letter->id;
}

static StoreStatus clear(Database *database, Task *task)
{
    int64_t last = 0;
    int count = 0;
    MailCount left;
    STORE_TRY(mail_list(database, NULL, 0, INT64_MAX, note_if_read, &last));
    STORE_TRY(mail_clear(database, NULL, last, &count));
    STORE_TRY(mail_count(database, NULL, &left));
    report_message(&task->report, "Deleted %d that had been read. %d unread %s kept.", count,
                   left.all, left.all == 1 ? "is" : "are");
    return STORE_OK;
}

StoreStatus mail_store(Database *database, Task *task)
{
    if (request_option(&task->request, "clear") != NULL)
        return clear(database, task);
    report_table(&task->report, "There is no mail.");
    STORE_TRY(mail_list(database, NULL, 0, INT64_MAX, report_letter, &task->report));
    return mail_mark_read(database, NULL, INT64_MAX);
}
