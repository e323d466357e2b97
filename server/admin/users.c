/* Adding users, and giving them passwords. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <sodium.h>

#include "server/admin/allocation.h"
#include "server/admin/handlers.h"
#include "server/admin/logins.h"
#include "server/admin/new_users.h"
#include "server/admin/permission.h"
#include "server/admin/roll.h"
#include "server/base/log.h"
#include "server/session/session.h"

enum {
    MADE_UP_LENGTH = 10
};

/* Capitals and digits that cannot be taken for each other, so that a Teletype can send it. */
static void make_up_password(char *password)
{
    static const char letters[] = "ACDEFHJKLMNPRTUVWXY3479";
    for (size_t i = 0; i < MADE_UP_LENGTH; i++)
        password[i] = letters[randombytes_uniform(sizeof letters - 1)];
    password[MADE_UP_LENGTH] = '\0';
}

bool new_user_refuse(Task *task, const NewUser *user, const char *why)
{
    const bool is_question = why[0] != '\0' && why[strlen(why) - 1] == '?';
    if (user->row != 0)
        task_fail(task, EXIT_FAILED, "%s: row %u: %s%s was added",
                  request_option(&task->request, "csv"), user->row, why,
                  is_question ? " Nobody" : "; nobody");
    else
        task_fail(task, EXIT_FAILED, "%s", why);
    return false;
}

bool new_user_check_password(Task *task, NewUser *user, bool is_given)
{
    if (is_given) {
        const char *problem = password_problem(user->password);
        return problem == NULL || new_user_refuse(task, user, problem);
    }
    user->is_made_up = request_option(&task->request, "no-password") == NULL;
    if (user->is_made_up)
        make_up_password(user->password);
    return true;
}

static void hash_passwords(Task *task, NewUsers *users)
{
    for (size_t i = 0; i < users->count && task->status == EXIT_DONE && !task->is_cancelled; i++) {
        NewUser *user = &users->list[i];
        if (user->password[0] != '\0' &&
            !password_hash(user->password, task->password_memory, user->account.password_hash))
            task_fail(task, EXIT_FAILED, "there is not enough memory to hash a password");
        if (!user->is_made_up)
            sodium_memzero(user->password, sizeof user->password);
    }
}

static bool check_name(const NewUsers *users, const char *name, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX,
             "'%.40s' will not do for a user's name: use up to %d letters, digits and . _ -, "
             "starting with a letter or a digit (but not GUEST)",
             name, STORED_NAME_MAX);
    bool good = text_is_account_name(name) && strcasecmp(name, "GUEST") != 0;
    for (size_t i = 0; good && i < users->count; i++) {
        snprintf(why, SETTINGS_WHY_MAX, "%s is in row %u too", name, users->list[i].row);
        good = strcasecmp(users->list[i].account.name, name) != 0;
    }
    return good;
}

NewUser *new_user_begin(Task *task, NewUsers *users, const char *name, unsigned row)
{
    char why[SETTINGS_WHY_MAX];
    NewUser *user = &users->list[users->count];
    *user = (NewUser){{.disk_quota = ACCOUNT_DEFAULT,
                       .work_area = ACCOUNT_DEFAULT,
                       .terminals = ACCOUNT_DEFAULT,
                       .cpu_limit = ACCOUNT_DEFAULT},
                      .row = row};
    TEXT_COPY(user->account.name, name != NULL ? name : "");
    if (task->authority.role == ROLE_TEACHER && strchr(task->authority.teaches, ',') == NULL)
        TEXT_COPY(user->account.group, task->authority.teaches);
    const bool good = (name == NULL || check_name(users, name, why)) &&
                      allocation_apply_options(&user->account, &task->request, why);
    users->count += good;
    return good || new_user_refuse(task, user, why) ? user : NULL;
}

/* user add. */

static void take_own_password(Task *task, NewUser *user)
{
    TEXT_COPY(user->password, task->payload);
    new_user_check_password(task, user,
                            task->payload_length > 0 ||
                                request_option(&task->request, "password-stdin") != NULL);
}

void user_add_prepare(Task *task)
{
    const char *list = request_option(&task->request, "csv");
    NewUsers *users =
        task_state(task, sizeof *users + (list != NULL ? ROWS_MAX : 1) * sizeof(NewUser));
    char why[SETTINGS_WHY_MAX];
    if (users == NULL)
        return;
    if (list != NULL) {
        char *text = text_file_decode(task->payload, task->payload_length);
        if (text != NULL)
            class_list_read(task, users, text);
        else
            task_fail(task, EXIT_FAILED, "%s is not a text file; save the sheet as CSV", list);
        free(text);
    } else {
        NewUser *user = new_user_begin(task, users, task->request.words[0], 0);
        if (user != NULL &&
            (allocation_check(&user->account, why) || new_user_refuse(task, user, why)))
            take_own_password(task, user);
    }
    hash_passwords(task, users);
}

static StoreStatus add_as_named(Database *database, Task *task, const NewUser *user)
{
    const StoreStatus status = account_add(database, &user->account);
    if (status == STORE_EXISTS) {
        char why[SETTINGS_WHY_MAX];
        snprintf(why, sizeof why, "there is already a user %s", user->account.name);
        new_user_refuse(task, user, why);
    }
    return status;
}

/* Takes the first login that is free. It starts after that of the last namesake in the list. */
static StoreStatus add_with_free_login(Database *database, const NewUsers *users, NewUser *user)
{
    user->login_number = strcasecmp(user->login_stem, "GUEST") == 0;
    for (const NewUser *earlier = users->list; earlier < user; earlier++) {
        if (earlier->login_number > user->login_number &&
            strcasecmp(earlier->login_stem, user->login_stem) == 0)
            user->login_number = earlier->login_number;
    }
    StoreStatus status;
    do {
        logins_number(user->login_stem, ++user->login_number, user->account.name);
        status = account_add(database, &user->account);
    } while (status == STORE_EXISTS);
    return status;
}

/* In the order that they are added, so that a login that is in the list is not made up for another.
 */
typedef enum {
    LOGIN_GIVEN,
    LOGIN_FROM_ONE_WORD,
    LOGIN_MADE_UP,
} LoginSource;

static LoginSource login_source(const NewUser *user)
{
    if (user->login_stem[0] == '\0')
        return LOGIN_GIVEN;
    return strcmp(user->login_stem, user->person) == 0 ? LOGIN_FROM_ONE_WORD : LOGIN_MADE_UP;
}

StoreStatus user_add_store(Database *database, Task *task)
{
    NewUsers *users = task->state;
    for (LoginSource source = LOGIN_GIVEN; source <= LOGIN_MADE_UP; source++) {
        for (NewUser *user = users->list; user < users->list + users->count; user++) {
            if (login_source(user) != source)
                continue;
            if (user->person[0] != '\0')
                TEXT_COPY(user->account.real_name, user->person);
            STORE_TRY(permission_check_account(database, task, NULL, &user->account));
            STORE_TRY(source == LOGIN_GIVEN ? add_as_named(database, task, user)
                                            : add_with_free_login(database, users, user));
        }
    }
    return STORE_OK;
}

/* Logins and passwords that were made up are shown this once. Returns whether there were any. */
static bool report_made_up(Task *task, const NewUsers *users)
{
    bool any_login = false;
    bool any_password = false;
    for (size_t i = 0; i < users->count; i++) {
        any_login |= login_source(&users->list[i]) != LOGIN_GIVEN;
        any_password |= users->list[i].is_made_up;
    }
    report_table(&task->report, "");
    for (size_t i = 0; i < users->count; i++) {
        report_text(&task->report, "name", users->list[i].account.name);
        report_text(&task->report, "password", users->list[i].password);
        if (any_login)
            report_text(&task->report, "person", users->list[i].person);
    }
    return any_login || any_password;
}

/* A list that is given twice makes a second account for everyone, which should not go unnoticed. */
static void warn_of_numbered_logins(Task *task, const NewUsers *users)
{
    size_t count = 0;
    for (size_t i = 0; i < users->count; i++)
        count += users->list[i].login_number > 1;
    if (count == 0)
        return;
    const size_t used = strlen(task->error);
    snprintf(task->error + used, sizeof task->error - used,
             "%s%zu of the logins had to be numbered, as the plain one was taken",
             used > 0 ? "; " : "", count);
}

void user_add_finish(Task *task)
{
    const NewUsers *users = task->state;
    warn_of_numbered_logins(task, users);
    if (report_made_up(task, users))
        return;
    if (users->count == 1)
        report_message(&task->report, "Added %s.", users->list[0].account.name);
    else
        report_message(&task->report, "Added %zu users.", users->count);
}

/* user passwd. */

void user_passwd_prepare(Task *task)
{
    NewUsers *users = task_state(task, sizeof *users + sizeof(NewUser));
    if (users == NULL)
        return;
    users->count = 1;
    take_own_password(task, &users->list[0]);
    hash_passwords(task, users);
}

StoreStatus user_passwd_store(Database *database, Task *task)
{
    NewUsers *users = task->state;
    STORE_TRY(roll_select_user(database, task));
    Account *account = &task->roll.accounts[0];
    TEXT_COPY(account->password_hash, users->list[0].account.password_hash);
    users->list[0].account = *account;
    return account_update(database, account);
}

void user_passwd_finish(Task *task)
{
    const Account *account = &task->roll.accounts[0];
    sessions_apply_account(task->server, account);
    if (!report_made_up(task, task->state))
        report_message(&task->report, "Changed %s.", account->name);
}
