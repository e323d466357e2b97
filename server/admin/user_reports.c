/* user list and user show. */
#include <stdlib.h>
#include <strings.h>

#include "server/admin/handlers.h"
#include "server/base/log.h"
#include "server/session/session.h"

typedef struct {
    size_t count, capacity;
    Account accounts[]; /* in order of name */
} Roll;

static void add_account(void *context, const Account *account)
{
    Task *task = context;
    Roll *roll = task->state;
    if (roll->count == roll->capacity) {
        const size_t capacity = roll->capacity * 2 + 1;
        roll = realloc(roll, sizeof *roll + capacity * sizeof *account);
        if (roll == NULL) {
            task_fail(task, EXIT_FAILED, "out of memory");
            return;
        }
        roll->capacity = capacity;
        task->state = roll;
    }
    roll->accounts[roll->count++] = *account;
}

StoreStatus user_list_store(Database *database, Task *task)
{
    if (task_state(task, sizeof(Roll)) == NULL)
        return STORE_REFUSED;
    if (task->request.word_count == 0)
        return account_list(database, add_account, task);
    Account account;
    STORE_TRY(account_get(database, task->request.words[0], &account));
    add_account(task, &account);
    return STORE_OK;
}

static int compare_name(const void *name, const void *account)
{
    return strcasecmp(name, ((const Account *)account)->name);
}

/* Sessions add to their accounts only now and then, so what they have used so far is added here. */
static void add_unbilled(const Server *server, Roll *roll)
{
    FOR_EACH_SESSION (session, server) {
        Account *account = bsearch(session->user.owner, roll->accounts, roll->count,
                                   sizeof *account, compare_name);
        int64_t cpu;
        int64_t connected;
        if (account != NULL) {
            usage_unbilled(session, &cpu, &connected);
            account->cpu_milliseconds += cpu;
            account->connect_seconds += connected;
        }
    }
}

static void report_account(Report *report, const Server *server, const Account *account,
                           bool in_full)
{
    const Settings *settings = &server->settings;
    report_text(report, "name", account->name);
    report_text(report, "dialect",
                account->dialect[0] != '\0' ? account->dialect
                                            : dialect_name(server_default_dialect(server)));
    report_text(report, "group", account->group);
    report_flag(report, "librarian", account->librarian);
    report_flag(report, "locked", account->locked);
    report_number(report, "disk_used", account->disk_used);
    report_number(report, "quota", session_limit(account->disk_quota, settings->disk_quota));
    report_seconds(report, "cpu_seconds", account->cpu_milliseconds);
    report_number(report, "connect_seconds", account->connect_seconds);
    if (!in_full)
        return;
    report_text(report, "dialects", account->dialects[0] != '\0' ? account->dialects : "all");
    report_number(report, "work_area", session_limit(account->work_area, settings->work_area));
    report_number(report, "terminals", session_limit(account->terminals, settings->terminals));
    report_number(report, "cpu_limit", session_limit(account->cpu_limit, settings->cpu_seconds));
    report_flag(report, "has_password", account->password_hash[0] != '\0');
    report_time(report, "last_seen", account->last_seen);
}

void user_list_finish(Task *task)
{
    Roll *roll = task->state;
    const bool is_one = task->request.word_count > 0;
    add_unbilled(task->server, roll);
    if (is_one)
        report_record(&task->report);
    else
        report_table(&task->report, "There are no users.");
    for (size_t i = 0; i < roll->count; i++)
        report_account(&task->report, task->server, &roll->accounts[i],
                       is_one || task->report.json);
}
