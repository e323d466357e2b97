/* The settings of an account, by the names that options and spreadsheet columns give them. */
#ifndef SERVER_ADMIN_ALLOCATION_H
#define SERVER_ADMIN_ALLOCATION_H

#include "server/admin/admin.h"

bool allocation_has(const char *key);

/* These three give false, with the cause, for a bad value. */
bool allocation_set(Account *account, const char *key, const char *value,
                    char why[SETTINGS_WHY_MAX]);
bool allocation_apply_options(Account *account, const AdminRequest *request,
                              char why[SETTINGS_WHY_MAX]);

/* That the settings agree with each other. */
bool allocation_check(const Account *account, char why[SETTINGS_WHY_MAX]);

#endif
