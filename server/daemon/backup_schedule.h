/* Backups that the server makes by itself, as [backup] in the settings says. The folder is the only
 * record of them, so a restart neither skips one nor adds one. */
#ifndef SERVER_DAEMON_BACKUP_SCHEDULE_H
#define SERVER_DAEMON_BACKUP_SCHEDULE_H

#include "server/core/server.h"
#include "server/daemon/backup_folder.h"

/* A schedule must last until the loop has ended. */
typedef struct {
    Server *server;
    uv_timer_t timer;
    uv_work_t work;
    bool is_working;       /* then the plan and the result are the worker's */
    bool has_new_settings; /* since the work began */
    BackupPlan plan;
    BackupResult result;
} BackupSchedule;

void backup_schedule_init(BackupSchedule *schedule, Server *server);

/* Follows the server's settings from now on, and makes a backup if one is due. */
void backup_schedule_update(BackupSchedule *schedule);

/* Abandons a backup that is under way. */
void backup_schedule_close(BackupSchedule *schedule);

#endif
