/* Who may give which of the operator's commands, and about whom. Every task comes here. */
#ifndef SERVER_ADMIN_PERMISSION_H
#define SERVER_ADMIN_PERMISSION_H

#include "server/admin/admin.h"

/* Whether a command is one that the role can give at all. */
bool permission_has_command(Role role, const AdminCommand *command);

/* Each of these fails the task unless it may go on. */

/* Before anything is done. */
StoreStatus permission_check(Task *task);

/* Before each job, with the role as it is stored by then. */
StoreStatus permission_check_again(Database *database, Task *task);

/* For an account that is about to be stored. `before` is NULL if it is new. */
StoreStatus permission_check_account(Database *database, Task *task, const Account *before,
                                     const Account *after);

#endif
