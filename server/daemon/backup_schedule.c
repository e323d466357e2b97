#include "server/daemon/backup_schedule.h"

#include <stdio.h>
#include <sys/param.h>
#include <time.h>

#include "server/base/log.h"
#include "server/base/macros.h"
#include "server/base/worker.h"

enum {
    DAY_SECONDS = 24 * 60 * 60,

    /* Before a failure is tried again, or a clock that has been changed is noticed. */
    LONGEST_WAIT_SECONDS = 60 * 60,
};

/* 0 if backups are off. */
static int64_t seconds_between(const Settings *settings)
{
    if (settings->backup_seconds != SETTING_NOT_GIVEN)
        return settings->backup_seconds;
    return settings->backup_folder != NULL ? DAY_SECONDS : 0;
}

static void work(uv_work_t *work)
{
    BackupSchedule *schedule = CONTAINER_OF(work, BackupSchedule, work);
    worker_lower_priority();
    backup_folder_update(&schedule->plan, &schedule->result);
}

static void record(Statistics *statistics, const BackupResult *result)
{
    if (result->newest != 0)
        statistics->last_backup = result->newest;
    if (result->made[0] != '\0') {
        statistics->backup_error[0] = '\0';
        log_event("backed up to %s", result->made);
    }
    if (result->error[0] != '\0') {
        statistics->backup_failures++;
        TEXT_COPY(statistics->backup_error, result->error);
        log_event("the backup failed: %s", result->error);
    }
}

static int64_t seconds_to_wait(const BackupPlan *plan, const BackupResult *result)
{
    const int64_t left = result->error[0] != '\0'
                             ? plan->every_seconds
                             : result->newest + plan->every_seconds - time(NULL);
    return MAX(1, MIN(left, LONGEST_WAIT_SECONDS));
}

static void on_timer(uv_timer_t *timer)
{
    backup_schedule_update(CONTAINER_OF(timer, BackupSchedule, timer));
}

static void after_work(uv_work_t *work, int status)
{
    BackupSchedule *schedule = CONTAINER_OF(work, BackupSchedule, work);
    Server *server = schedule->server;
    (void)status;
    schedule->is_working = false;
    if (!schedule->plan.is_cancelled) {
        const int64_t seconds =
            schedule->has_new_settings ? 0 : seconds_to_wait(&schedule->plan, &schedule->result);
        record(&server->statistics, &schedule->result);
        uv_timer_start(&schedule->timer, on_timer, (uint64_t)seconds * 1000, 0);
    }
    server_release(server);
}

void backup_schedule_init(BackupSchedule *schedule, Server *server)
{
    *schedule = (BackupSchedule){server};
    uv_timer_init(server->loop, &schedule->timer);
}

void backup_schedule_update(BackupSchedule *schedule)
{
    Server *server = schedule->server;
    const Settings *settings = &server->settings;
    BackupPlan *plan = &schedule->plan;
    uv_timer_stop(&schedule->timer);
    schedule->has_new_settings = schedule->is_working;
    if (schedule->is_working || seconds_between(settings) == 0)
        return;
    *plan = (BackupPlan){settings->data, .every_seconds = seconds_between(settings),
                         .keep = settings->backups_kept, .keep_free = settings->free_disk};
    if (settings->backup_folder != NULL)
        TEXT_COPY(plan->folder, settings->backup_folder);
    else
        snprintf(plan->folder, sizeof plan->folder, "%s/backups", settings->data);
    schedule->is_working = true;
    server_hold(server);
    uv_queue_work(server->loop, &schedule->work, work, after_work);
}

void backup_schedule_close(BackupSchedule *schedule)
{
    schedule->plan.is_cancelled = true;
    uv_close((uv_handle_t *)&schedule->timer, NULL);
}
