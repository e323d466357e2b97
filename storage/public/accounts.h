/* Accounts. Names ignore case. */
#ifndef STORAGE_PUBLIC_ACCOUNTS_H
#define STORAGE_PUBLIC_ACCOUNTS_H

#include "storage/public/status.h"

/* A limit that follows the settings. */
#define ACCOUNT_DEFAULT INT64_C(-1)

typedef struct {
    char name[STORED_NAME_MAX + 1];
    char password_hash[PASSWORD_HASH_SIZE]; /* empty if no password opens it */
    char dialect[STORED_NAME_MAX + 1];      /* to start in; empty for the default */
    char dialects[256];                     /* allowed, with commas between; empty for all */
    char group[STORED_NAME_MAX + 1];
    bool librarian;
    bool locked;
    int64_t disk_quota, work_area, terminals, cpu_limit;
    char real_name[REAL_NAME_SIZE];
    char teaches[NAME_LIST_SIZE]; /* groups, with commas between */
    bool is_operator;
    char ignores[NAME_LIST_SIZE];              /* users, or GUEST, in the same way */
    char login_program[STORED_PATH_MAX + 1];   /* or empty */
    char registered_from[STORED_ADDRESS_SIZE]; /* empty if the operator made it */
    char last_address[STORED_ADDRESS_SIZE];

    /* These are only read. */
    int64_t cpu_milliseconds, connect_seconds, last_seen, disk_used;
} Account;

StoreStatus account_get(Database *database, const char *name, Account *account);

/* The same, but quicker, as it leaves `disk_used` at 0. */
StoreStatus account_get_briefly(Database *database, const char *name, Account *account);

StoreStatus account_add(Database *database, const Account *account);
StoreStatus account_update(Database *database, const Account *account);

/* Adds an account, and gives it the files of a guest. */
StoreStatus account_add_for_guest(Database *database, const Account *account, const char *guest);
StoreStatus account_count_in_group(Database *database, const char *group, int64_t *count);

/* With its files, versions, workspaces and mail. */
StoreStatus account_remove(Database *database, const char *name);

StoreStatus account_list(Database *database, void (*each)(void *context, const Account *account),
                         void *context);

/* The same for one group's. Both go in order of name. */
StoreStatus account_list_group(Database *database, const char *group,
                               void (*each)(void *context, const Account *account), void *context);

/* Notes that the account was seen now, and where from. */
StoreStatus account_note_login(Database *database, const char *name, const char *address);

/* Adds to what the account has used, and notes that it was seen now. */
StoreStatus account_charge(Database *database, const char *name, int64_t cpu_milliseconds,
                           int64_t connect_seconds);

/* Groups. One exists while it has a member, a library file or a collection. Names ignore case. */

typedef struct {
    char name[STORED_NAME_MAX + 1];
    int64_t members, disk_used; /* by the members */
    int64_t library_files, library_bytes;
} Group;

/* STORE_MISSING if there is no such group. */
StoreStatus group_find(Database *database, const char *name);
StoreStatus group_list(Database *database, void (*each)(void *context, const Group *group),
                       void *context);
StoreStatus group_remove_library(Database *database, const char *name);

#endif
