/* The folder of scheduled backups: adding one when it is due, and removing the oldest. It waits for
 * the disk, so it is for a worker thread. */
#ifndef SERVER_DAEMON_BACKUP_FOLDER_H
#define SERVER_DAEMON_BACKUP_FOLDER_H

#include <limits.h>

#include "storage/storage.h"

typedef struct {
    const char *data; /* the folder of the database */
    char folder[PATH_MAX];
    int64_t every_seconds, keep;
    int64_t keep_free; /* bytes, if the two folders are on one disk */
    _Atomic bool is_cancelled;
} BackupPlan;

typedef struct {
    int64_t newest;            /* when the latest good one was begun, or 0 */
    char made[PATH_MAX];       /* the path of a new one, or empty */
    char error[STORE_WHY_MAX]; /* or empty */
} BackupResult;

/* Makes a backup unless there is one younger than `every_seconds`. Only when that has passed its
 * check does it remove any others, and only those that it made of the same data folder. */
void backup_folder_update(BackupPlan *plan, BackupResult *result);

#endif
