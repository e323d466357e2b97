/* Finding the accounts that a command is about. Every command that acts on accounts does it here,
 * and what is beyond the task's reach is taken not to be there. */
#ifndef SERVER_ADMIN_ROLL_H
#define SERVER_ADMIN_ROLL_H

#include "server/admin/admin.h"

/* Fills the task's roll with the accounts that `whom` means: a user, the members of *GROUP, or for
 * NULL, everyone. A user who is not there gives STORE_MISSING. A group that is not there fails the
 * task; one that has only a library gives an empty roll. */
StoreStatus roll_select(Database *database, Task *task, const char *whom);

/* These three call that. The first takes the first word, for a command that cannot take a group. */
StoreStatus roll_select_user(Database *database, Task *task);

/* Takes the first word, and fails the task if it is a group with no members. */
StoreStatus roll_select_user_or_members(Database *database, Task *task);

/* Takes a group's name, with or without its star. */
StoreStatus roll_select_group(Database *database, Task *task, const char *group);

/* NULL if the roll has no account of that name. */
Account *roll_find(const Roll *roll, const char *name);

/* Fails the task unless the group has a member, or a file in its library. */
StoreStatus group_require(Database *database, Task *task, const char *name);

static inline bool names_group(const char *word)
{
    return word[0] == '*';
}

#endif
