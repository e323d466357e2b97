#include "server/daemon/backup_folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include <sodium.h>

#include "server/base/text.h"

/* A backup's name is this, and then a mark of its data folder, so that servers can share a folder.
 */
#define NAME_START "tsbasic-%Y%m%dT%H%M%SZ"

enum {
    MARK_BYTES = 4,
    NAME_SIZE = 64
};

typedef struct {
    BackupPlan *plan;
    BackupResult *result;
    DIR *folder;
    char mark[2 * MARK_BYTES + 1];
    time_t now;
} Update;

/* Those that are ours. One that is dated in the future, by a clock that was wrong then or is now,
 * is left out: it would put off the next, or take the place of a later one. */
typedef struct {
    int64_t count;
    time_t oldest, newest;
} Survey;

static void make_mark(Update *update)
{
    char real[PATH_MAX];
    unsigned char hash[crypto_generichash_BYTES_MIN];
    const char *data = realpath(update->plan->data, real) != NULL ? real : update->plan->data;
    crypto_generichash(hash, sizeof hash, (const unsigned char *)data, strlen(data), NULL, 0);
    sodium_bin2hex(update->mark, sizeof update->mark, hash, MARK_BYTES);
}

static void name_for(const Update *update, time_t moment, char name[NAME_SIZE])
{
    struct tm parts;
    const size_t length = strftime(name, NAME_SIZE, NAME_START, gmtime_r(&moment, &parts));
    snprintf(name + length, NAME_SIZE - length, "-%s.db", update->mark);
}

/* When the backup of this name was made, or 0 if it is not one of ours. */
static time_t time_of(const Update *update, const char *name)
{
    struct tm parts = {0};
    struct stat status;
    char ours[NAME_SIZE];
    if (strptime(name, NAME_START, &parts) == NULL)
        return 0;
    const time_t moment = timegm(&parts);
    name_for(update, moment, ours);
    return strcmp(name, ours) == 0 &&
                   fstatat(dirfd(update->folder), name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                   S_ISREG(status.st_mode)
               ? moment
               : 0;
}

static Survey survey(const Update *update)
{
    Survey found = {.oldest = update->now};
    rewinddir(update->folder);
    for (const struct dirent *entry; (entry = readdir(update->folder)) != NULL;) {
        const time_t moment = time_of(update, entry->d_name);
        if (moment <= 0 || moment > update->now)
            continue;
        found.count++;
        found.oldest = moment < found.oldest ? moment : found.oldest;
        found.newest = moment > found.newest ? moment : found.newest;
    }
    return found;
}

/* A backup must not be the reason why users cannot save. */
static bool has_room(const Update *update)
{
    const BackupPlan *plan = update->plan;
    char path[PATH_MAX];
    struct stat database;
    struct stat folder;
    struct statvfs disk;
    snprintf(path, sizeof path, "%s/" DATABASE_NAME, plan->data);
    if (stat(path, &database) != 0 || stat(plan->folder, &folder) != 0 ||
        database.st_dev != folder.st_dev || statvfs(plan->folder, &disk) != 0 ||
        disk.f_blocks == 0 ||
        (int64_t)disk.f_bavail * (int64_t)disk.f_frsize - database.st_size >= plan->keep_free)
        return true;
    snprintf(update->result->error, STORE_WHY_MAX,
             "the disk is nearly full: a copy would leave less than limits.free_disk, %lld bytes",
             (long long)plan->keep_free);
    return false;
}

static bool add_backup(const Update *update)
{
    BackupPlan *plan = update->plan;
    char name[NAME_SIZE];
    char draft[PATH_MAX];
    char path[PATH_MAX];
    char why[STORE_WHY_MAX];
    name_for(update, update->now, name);
    snprintf(path, sizeof path, "%s/%s", plan->folder, name);
    snprintf(draft, sizeof draft, "%s/.tsbasic-%s.part", plan->folder, update->mark);
    unlink(draft); /* left by a crash, and perhaps the cause of a lack of room */
    if (!has_room(update))
        return false;
    if (!database_backup_checked(plan->data, draft, path, &plan->is_cancelled, why)) {
        TEXT_COPY(update->result->error, why);
        return false;
    }
    TEXT_COPY(update->result->made, path);
    update->result->newest = update->now;
    return true;
}

static void prune(const Update *update)
{
    for (Survey found; (found = survey(update)).count > update->plan->keep;) {
        char name[NAME_SIZE];
        name_for(update, found.oldest, name);
        if (unlinkat(dirfd(update->folder), name, 0) != 0) {
            snprintf(update->result->error, STORE_WHY_MAX, "cannot remove %s/%s: %s",
                     update->plan->folder, name, strerror(errno));
            return;
        }
    }
}

void backup_folder_update(BackupPlan *plan, BackupResult *result)
{
    Update update = {plan, result, .now = time(NULL)};
    *result = (BackupResult){0};
    /* Its parents are not made, as they may be on a disk that is not mounted. */
    if ((mkdir(plan->folder, 0700) != 0 && errno != EEXIST) ||
        (update.folder = opendir(plan->folder)) == NULL) {
        snprintf(result->error, sizeof result->error, "cannot use the folder %s: %s", plan->folder,
                 strerror(errno));
        return;
    }
    make_mark(&update);
    result->newest = survey(&update).newest;
    const bool is_due = result->newest == 0 || update.now - result->newest >= plan->every_seconds;
    if (is_due && add_backup(&update))
        prune(&update);
    closedir(update.folder);
}
