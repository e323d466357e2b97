/* The steps of the commands, for their table. */
#ifndef SERVER_ADMIN_HANDLERS_H
#define SERVER_ADMIN_HANDLERS_H

#include "server/admin/admin.h"

/* users.c */
void user_add_prepare(Task *task);
StoreStatus user_add_store(Database *database, Task *task);
void user_add_finish(Task *task);
void user_passwd_prepare(Task *task);
StoreStatus user_passwd_store(Database *database, Task *task);
void user_passwd_finish(Task *task);

/* user_changes.c */
StoreStatus user_change_store(Database *database, Task *task);
void user_change_finish(Task *task);
StoreStatus user_remove_store(Database *database, Task *task);
void user_remove_finish(Task *task);
void users_end_removed(Task *task); /* the sessions of those on its roll */

/* user_reports.c */
StoreStatus user_list_store(Database *database, Task *task);
void user_list_finish(Task *task);
void user_show_finish(Task *task);

/* groups.c */
StoreStatus group_list_store(Database *database, Task *task);
StoreStatus group_export_store(Database *database, Task *task);
StoreStatus group_remove_store(Database *database, Task *task);
void group_remove_finish(Task *task);

/* quiet.c */
StoreStatus group_quiet_store(Database *database, Task *task);
void group_quiet_finish(Task *task);

/* bans.c */
StoreStatus ban_add_store(Database *database, Task *task);
void ban_add_finish(Task *task);
StoreStatus ban_list_store(Database *database, Task *task);
StoreStatus ban_remove_store(Database *database, Task *task);
void ban_remove_finish(Task *task);

/* files.c */
StoreStatus file_list_store(Database *database, Task *task);
void file_import_prepare(Task *task);
StoreStatus file_import_store(Database *database, Task *task);
StoreStatus file_export_store(Database *database, Task *task);
StoreStatus file_remove_store(Database *database, Task *task);
StoreStatus file_versions_store(Database *database, Task *task);
StoreStatus file_recover_store(Database *database, Task *task);
StoreStatus file_clear_store(Database *database, Task *task);
StoreStatus file_share_store(Database *database, Task *task);
void file_change_finish(Task *task);
void backup_prepare(Task *task);
void check_prepare(Task *task);

/* mail.c */
StoreStatus mail_store(Database *database, Task *task);

/* enable_disable.c */
void dialect_list_finish(Task *task);
void line_list_finish(Task *task);
void line_reset_finish(Task *task);
StoreStatus dialect_choose_store(Database *database, Task *task);
StoreStatus line_choose_store(Database *database, Task *task);
void choose_finish(Task *task);

/* running_server.c */
void who_finish(Task *task);
StoreStatus addressees_store(Database *database, Task *task);
void kill_finish(Task *task);
void tell_finish(Task *task);
void broadcast_finish(Task *task);
void stats_finish(Task *task);
void reload_finish(Task *task);
void shutdown_finish(Task *task);

#endif
