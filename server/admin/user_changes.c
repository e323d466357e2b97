/* user set, lock, unlock and remove. A group's members are all changed, or none is. */
#include <string.h>

#include "server/admin/allocation.h"
#include "server/admin/handlers.h"
#include "server/admin/permission.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/session/session.h"

static bool is_command(const Task *task, const char *name)
{
    return strcmp(task->request.command->name, name) == 0;
}

static StoreStatus change(Database *database, Task *task, Account *account)
{
    char why[SETTINGS_WHY_MAX];
    const Account before = *account;
    if (!is_command(task, "user set"))
        account->locked = is_command(task, "user lock");
    if (!allocation_apply_options(account, &task->request, why))
        return task_fail(task, EXIT_FAILED, "%s", why);
    STORE_TRY(permission_check_account(database, task, &before, account));
    if (allocation_check(account, why))
        return account_update(database, account);
    if (names_group(task->request.words[0]))
        return task_fail(task, EXIT_FAILED, "%s: %s; nobody was changed", account->name, why);
    return task_fail(task, EXIT_FAILED, "%s", why);
}

StoreStatus user_change_store(Database *database, Task *task)
{
    if (is_command(task, "user set") && task->request.option_count == 0)
        return task_fail(task, EXIT_USAGE, "say what to set, as in: user set %s --quota 2M",
                         task->request.words[0]);
    STORE_TRY(roll_select_user_or_members(database, task));
    for (size_t i = 0; i < task->roll.count; i++)
        STORE_TRY(change(database, task, &task->roll.accounts[i]));
    return STORE_OK;
}

void user_change_finish(Task *task)
{
    const Roll *roll = &task->roll;
    const char *done = is_command(task, "user lock")     ? "Locked"
                       : is_command(task, "user unlock") ? "Unlocked"
                                                         : "Changed";
    for (size_t i = 0; i < roll->count; i++)
        sessions_apply_account(task->server, &roll->accounts[i]);
    if (roll->count == 1)
        report_message(&task->report, "%s %s.", done, roll->accounts[0].name);
    else
        report_message(&task->report, "%s %zu users.", done, roll->count);
}

StoreStatus user_remove_store(Database *database, Task *task)
{
    STORE_TRY(roll_select_user(database, task));
    return account_remove(database, task->roll.accounts[0].name);
}

void users_end_removed(Task *task)
{
    /* Sessions that are ending count too, as they may still be writing. */
    IndexEntry *entry;
    TAILQ_FOREACH (entry, &task->server->index.all, in_all) {
        Session *session = session_at(entry);
        if (session->user.is_guest || roll_find(&task->roll, session->user.account.name) == NULL)
            continue;
        session->user.is_removed = session->checkpoint.discards_work = true;
        if (session->presence != PRESENCE_ENDING) {
            session_say(session, "The operator has removed this account. Goodbye.");
            session_end(session);
        }
    }
}

void user_remove_finish(Task *task)
{
    users_end_removed(task);
    report_message(&task->report, "Removed %s.", task->request.words[0]);
}
