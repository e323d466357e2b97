#include "server/admin/permission.h"

#include <string.h>

#include "server/base/log.h"

bool permission_has_command(Role role, const AdminCommand *command)
{
    if ((command->flags & (IS_FOR_HOST | NAMES_PATH | RECEIVES_FOLDER)) != 0)
        return role == ROLE_CONSOLE;
    return role >= ((command->flags & IS_FOR_TEACHERS) != 0 ? ROLE_TEACHER : ROLE_OPERATOR);
}

/* The server opens no such path itself. But only the console can be asked to. */
static bool needs_host(const Task *task)
{
    const AdminRequest *request = &task->request;
    const unsigned flags = request->command->flags;
    if ((flags & SENDS_FILE) != 0 || request_option(request, "csv") != NULL)
        return !task->is_given_file || request->word_count > 2;
    return (flags & RECEIVES_FILE) != 0 && request->word_count > 2;
}

static bool names_role(const AdminRequest *request)
{
    return request_option(request, "teacher") != NULL ||
           request_option(request, "operator") != NULL ||
           request_option(request, "no-operator") != NULL;
}

StoreStatus permission_check(Task *task)
{
    const Role role = task->authority.role;
    const AdminCommand *command = task->request.command;
    if (role == ROLE_CONSOLE)
        return STORE_OK;
    if (!permission_has_command(role, command))
        return task_fail(task, EXIT_FAILED, "'%s' is not allowed: it is only for %s", command->name,
                         permission_has_command(ROLE_OPERATOR, command) ? "an operator"
                                                                        : "the console");
    if (needs_host(task))
        return task_fail(task, EXIT_FAILED,
                         "a path on the host is not allowed: only the console has those");
    if (names_role(&task->request))
        return task_fail(task, EXIT_FAILED,
                         "that is not allowed: roles are given only at the console");
    if ((command->flags & NEEDS_SERVER) != 0 && task->server->control == NULL)
        return task_fail(task, EXIT_FAILED, "'%s' needs a running server", command->name);
    return STORE_OK;
}

StoreStatus permission_check_again(Database *database, Task *task)
{
    Account account;
    if (task->authority.role == ROLE_CONSOLE)
        return STORE_OK;
    const StoreStatus status = account_get(database, task->authority.name, &account);
    if (status == STORE_FAILED)
        return status;
    if (status != STORE_OK || account_role(&account) < task->authority.role)
        return task_fail(task, EXIT_FAILED, "your role has been taken away");
    TEXT_COPY(task->authority.teaches, account.teaches);
    return STORE_OK;
}

/* A limit may be set to anything up to the usual one, or lowered. */
static bool is_raised(int64_t before, int64_t after, int64_t usual)
{
    return after != ACCOUNT_DEFAULT && after > usual && after > before;
}

static int64_t seconds_allowed(int64_t cpu_limit)
{
    return cpu_limit == 0 ? INT64_MAX : cpu_limit;
}

static const char *raised_limit(const Account *before, const Account *after, const Account *usual)
{
    if (is_raised(before->disk_quota, after->disk_quota, usual->disk_quota))
        return "quota";
    if (is_raised(before->work_area, after->work_area, usual->work_area))
        return "work area";
    if (is_raised(before->terminals, after->terminals, usual->terminals))
        return "number of terminals";
    return is_raised(seconds_allowed(before->cpu_limit), seconds_allowed(after->cpu_limit),
                     seconds_allowed(usual->cpu_limit))
               ? "processor time"
               : NULL;
}

StoreStatus permission_check_account(Database *database, Task *task, const Account *before,
                                     const Account *after)
{
    const Authority *authority = &task->authority;
    if (authority->role >= ROLE_OPERATOR)
        return STORE_OK;
    if (!authority_has_group(authority, after->group))
        return task_fail(task, EXIT_FAILED,
                         "%s must be in a group of yours: give --group, and one of %s",
                         after->name[0] != '\0' ? after->name : "each user", authority->teaches);
    if (!authority_reaches(authority, after))
        return task_fail(task, EXIT_FAILED, "a teacher is not allowed to make a librarian");
    if (before == NULL && text_is_staff_name(after->name))
        return task_fail(task, EXIT_FAILED, "the name %s is reserved; give another login",
                         after->name);
    const char *limit = raised_limit(before != NULL ? before : &task->usual, after, &task->usual);
    if (limit != NULL)
        return task_fail(task, EXIT_FAILED,
                         "a teacher is not allowed to raise a %s beyond the system's settings",
                         limit);
    int64_t members = 0;
    STORE_TRY(account_count_in_group(database, after->group, &members));
    if (before == NULL && members >= CLASS_SIZE_MAX)
        return task_fail(task, EXIT_FAILED, "a teacher can fill a group to at most %d users",
                         CLASS_SIZE_MAX);
    return STORE_OK;
}
