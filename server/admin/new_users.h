/* Users on their way to being added. */
#ifndef SERVER_ADMIN_NEW_USERS_H
#define SERVER_ADMIN_NEW_USERS_H

#include "server/admin/admin.h"

enum {
    ROWS_MAX = 2000,
    PERSON_SIZE = 200
};

typedef struct {
    Account account;
    char password[PASSWORD_MAX + 2];
    bool is_made_up;
    unsigned row; /* 0 if it is not from a spreadsheet */

    char person[PERSON_SIZE]; /* their real name, if the list is to be shown with them */
    char login_stem[STORED_NAME_MAX + 1]; /* empty unless their login is to be made up */
    unsigned login_number;                /* the one that made it distinct */
} NewUser;

typedef struct {
    size_t count;
    NewUser list[];
} NewUsers;

/* users.c. When these give NULL or false, the task has failed. */

/* Starts the next new user from the command's own options, unless they or the name will not do.
 * With no name, the caller is to give it a login_stem. */
NewUser *new_user_begin(Task *task, NewUsers *users, const char *name, unsigned row);

/* With no password given, and none declined, one is made up. */
bool new_user_check_password(Task *task, NewUser *user, bool is_given);

/* Fails the task, naming the new user's row. Always false. */
bool new_user_refuse(Task *task, const NewUser *user, const char *why);

/* class_list.c. Takes in everyone in `text`, which it cuts up, or fails the task. The heading may
 * be under a title; with none, the columns are in a fixed order. `users` has room for ROWS_MAX. */
void class_list_read(Task *task, NewUsers *users, char *text);

#endif
