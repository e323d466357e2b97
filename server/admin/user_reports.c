/* user list and user show. */
#include <strings.h>
#include <time.h>

#include "server/admin/handlers.h"
#include "server/admin/roll.h"
#include "server/session/session.h"

typedef struct {
    int64_t unseen_seconds;
    bool wants_no_group;
} Filter;

StoreStatus user_list_store(Database *database, Task *task)
{
    const char *group = request_option(&task->request, "group");
    Filter *filter = task_state(task, sizeof *filter);
    if (filter == NULL)
        return STORE_REFUSED;
    STORE_TRY(task_read_seconds(task, "unseen", 1, &filter->unseen_seconds));
    filter->wants_no_group = group != NULL && strcasecmp(group, "none") == 0;
    return group != NULL && !filter->wants_no_group ? roll_select_group(database, task, group)
                                                    : roll_select(database, task, NULL);
}

/* Sessions write to their accounts only now and then, so what they know is added here. */
static void bring_up_to_date(const Server *server, const Roll *roll, int64_t now)
{
    FOR_EACH_SESSION (session, server) {
        Account *account = roll_find(roll, session->user.owner);
        int64_t cpu;
        int64_t connected;
        if (account == NULL)
            continue;
        usage_unbilled(session, &cpu, &connected);
        account->cpu_milliseconds += cpu;
        account->connect_seconds += connected;
        if (session->terminal != NULL)
            account->last_seen = now;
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
    if (!in_full) {
        report_time(report, "last_seen", account->last_seen);
        return;
    }
    report_text(report, "dialects", account->dialects[0] != '\0' ? account->dialects : "all");
    report_number(report, "work_area", session_limit(account->work_area, settings->work_area));
    report_number(report, "terminals", session_limit(account->terminals, settings->terminals));
    report_number(report, "cpu_limit", session_limit(account->cpu_limit, settings->cpu_seconds));
    report_flag(report, "has_password", account->password_hash[0] != '\0');
    report_time(report, "last_seen", account->last_seen);
    report_text(report, "real_name", account->real_name);
    report_text(report, "teacher", account->teaches);
    report_flag(report, "operator", account->is_operator);
    report_text(report, "last_address", account->last_address);
    report_text(report, "registered_from", account->registered_from);
    report_text(report, "run", account->login_program);
}

static bool passes(const Filter *filter, const Account *account, int64_t now)
{
    return (filter->unseen_seconds == 0 || now - account->last_seen >= filter->unseen_seconds) &&
           (!filter->wants_no_group || account->group[0] == '\0');
}

void user_list_finish(Task *task)
{
    const Roll *roll = &task->roll;
    const int64_t now = time(NULL);
    bring_up_to_date(task->server, roll, now);
    report_table(&task->report, task->request.option_count > 0 ? "There are no such users."
                                                               : "There are no users.");
    for (size_t i = 0; i < roll->count; i++) {
        if (passes(task->state, &roll->accounts[i], now))
            report_account(&task->report, task->server, &roll->accounts[i], task->report.json);
    }
}

void user_show_finish(Task *task)
{
    bring_up_to_date(task->server, &task->roll, time(NULL));
    report_record(&task->report);
    report_account(&task->report, task->server, &task->roll.accounts[0], true);
}
