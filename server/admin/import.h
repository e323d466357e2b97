/* What the forms of `file import` share: one file, a disk, and many of either. */
#ifndef SERVER_ADMIN_IMPORT_H
#define SERVER_ADMIN_IMPORT_H

#include "server/admin/admin.h"

/* files.c */

/* Checks the OWNER, and gives the account; for a library, one with its quota and no dialect. */
StoreStatus files_find_owner(Database *database, Task *task, Account *account);

/* The OWNER, spelt as its account is. */
const char *import_owner_name(const Task *task, const Account *account);

/* Whether --dialect is auto. */
bool import_is_auto(const AdminRequest *request);

/* Gives the one that --dialect names. Otherwise it is the owner's or the system's, unless the file
 * is in the format of `native`, which may be NULL, and they are not kin to that. */
StoreStatus import_choose_dialect(Task *task, const Account *account, const Dialect *native,
                                  const Dialect **dialect);

/* The path's last part, less an ending that only says what kind of file it is. */
void import_name_from_path(const char *path, char *name, size_t size);

/* disk_import.c */

/* Whether the request takes this one of its paths for a disk, whose files are to be taken out. */
bool import_is_of_disk(const AdminRequest *request, const char *path);

/* The steps that such a request has, in place of those in the table. */
extern const AdminCommand disk_import_command;

#endif
