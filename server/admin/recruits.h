/* Users on their way to being added. */
#ifndef SERVER_ADMIN_RECRUITS_H
#define SERVER_ADMIN_RECRUITS_H

#include "server/admin/admin.h"

enum {
    ROWS_MOST = 2000
};

typedef struct {
    Account account;
    char password[PASSWORD_MAX + 2];
    bool is_made_up;
    unsigned row; /* 0 if it is not from a spreadsheet */
} Recruit;

typedef struct {
    size_t count;
    Recruit recruits[];
} Intake;

/* users.c. When these give NULL or false, the task has failed. */

/* Starts the next recruit from the command's own options, unless they or the name will not do. */
Recruit *recruit_enlist(Task *task, Intake *intake, const char *name, unsigned row);

/* With no password given, and none declined, one is made up. */
bool recruit_check_password(Task *task, Recruit *recruit, bool is_given);

/* Fails the task, naming the recruit's row. Always false. */
bool recruit_refuse(Task *task, const Recruit *recruit, const char *why);

/* class_list.c. Enlists everyone in `text`, which it cuts up, or fails the task. The heading may be
 * under a title; with none, the columns are in a fixed order. `intake` has room for ROWS_MOST. */
void class_list_read(Task *task, Intake *intake, char *text);

#endif
