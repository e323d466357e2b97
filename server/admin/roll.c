#include "server/admin/roll.h"

#include <stdlib.h>
#include <strings.h>

#include "server/base/log.h"

static void add_account(void *context, const Account *account)
{
    Task *task = context;
    Roll *roll = &task->roll;
    if (!authority_reaches(&task->authority, account))
        return;
    if (roll->count == roll->capacity) {
        const size_t capacity = roll->capacity * 2 + 1;
        Account *accounts = realloc(roll->accounts, capacity * sizeof *accounts);
        if (accounts == NULL) {
            task_fail(task, EXIT_FAILED, "out of memory");
            return;
        }
        roll->accounts = accounts;
        roll->capacity = capacity;
    }
    roll->accounts[roll->count++] = *account;
}

StoreStatus group_require(Database *database, Task *task, const char *name)
{
    /* A teacher's own group is there even before it has a member. */
    const bool is_in_reach =
        text_is_account_name(name) && authority_has_group(&task->authority, name);
    if (is_in_reach && task->authority.role == ROLE_TEACHER)
        return STORE_OK;
    const StoreStatus status = is_in_reach ? group_find(database, name) : STORE_MISSING;
    if (status == STORE_MISSING)
        return task_fail(task, EXIT_FAILED, "there is no group '%.40s'; 'group list' shows them",
                         name);
    return status;
}

StoreStatus roll_select(Database *database, Task *task, const char *whom)
{
    Account account;
    task->roll.count = 0;
    if (whom == NULL) {
        STORE_TRY(account_list(database, add_account, task));
    } else if (names_group(whom)) {
        STORE_TRY(group_require(database, task, whom + 1));
        STORE_TRY(account_list_group(database, whom + 1, add_account, task));
    } else {
        STORE_TRY(account_get(database, whom, &account));
        if (!authority_reaches(&task->authority, &account))
            return STORE_MISSING;
        add_account(task, &account);
    }
    return task->status == EXIT_DONE ? STORE_OK : STORE_REFUSED;
}

StoreStatus roll_select_user(Database *database, Task *task)
{
    const char *whom = task->request.words[0];
    if (names_group(whom))
        return task_fail(task, EXIT_FAILED, "'%s' takes one user, not a group; see 'help group'",
                         task->request.command->name);
    return roll_select(database, task, whom);
}

StoreStatus roll_select_user_or_members(Database *database, Task *task)
{
    const char *whom = task->request.words[0];
    STORE_TRY(roll_select(database, task, whom));
    if (task->roll.count == 0)
        return task_fail(task, EXIT_FAILED, "%s has no members", whom);
    return STORE_OK;
}

StoreStatus roll_select_group(Database *database, Task *task, const char *group)
{
    char whom[2 * STORED_NAME_MAX]; /* so that a name which is too long is not cut to fit */
    snprintf(whom, sizeof whom, "*%s", group + names_group(group));
    return roll_select(database, task, whom);
}

static int compare_name(const void *name, const void *account)
{
    return strcasecmp(name, ((const Account *)account)->name);
}

Account *roll_find(const Roll *roll, const char *name)
{
    return roll->count > 0
               ? bsearch(name, roll->accounts, roll->count, sizeof(Account), compare_name)
               : NULL;
}
