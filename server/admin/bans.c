/* ban add, list and remove. */
#include <time.h>

#include "server/admin/handlers.h"
#include "server/base/log.h"
#include "server/session/session.h"

typedef struct {
    StoredBan ban;
    Bans all; /* after the change */
} BanChange;

/* Makes the task's state, with the network that its first word names. */
static StoreStatus begin_change(Task *task)
{
    Network network;
    if (!network_read(task->request.words[0], &network))
        return task_fail(task, EXIT_FAILED,
                         "'%.60s' is not an address or a network; write it as 192.0.2.7, "
                         "192.0.2.0/24 or 2001:db8::/64",
                         task->request.words[0]);
    BanChange *change = task_state(task, sizeof *change);
    if (change == NULL)
        return STORE_REFUSED;
    network_write(&network, change->ban.network);
    return STORE_OK;
}

static int64_t nearest_second(void)
{
    enum {
        HALF_SECOND_NS = 500000000
    };
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec + (now.tv_nsec >= HALF_SECOND_NS);
}

StoreStatus ban_add_store(Database *database, Task *task)
{
    int64_t seconds = 0;
    STORE_TRY(task_read_seconds(task, "for", 1, &seconds));
    STORE_TRY(begin_change(task));
    BanChange *change = task->state;
    change->ban.made = nearest_second();
    change->ban.expires = seconds != 0 ? change->ban.made + seconds : 0;
    const StoreStatus status = ban_put(database, &change->ban);
    if (status == STORE_TOO_MANY)
        return task_fail(task, EXIT_FAILED,
                         "there are %d bans already; remove some, or ban a network in their place",
                         BANS_MAX);
    return status == STORE_OK ? bans_read(database, &change->all) : status;
}

static size_t hang_up_on_banned(Server *server)
{
    size_t count = 0;
    FOR_EACH_SESSION (session, server) {
        if (session->terminal == NULL ||
            bans_find(&server->bans, session->connection.place) == NULL)
            continue;
        log_limited(LOG_VISITS, "session %u: hung up on %s, which is banned", session->number,
                    session->connection.place);
        session_say_aside(session, BANNED);
        session_drop(session, false);
        count++;
    }
    return count;
}

void ban_add_finish(Task *task)
{
    const BanChange *change = task->state;
    const char *duration = request_option(&task->request, "for");
    char effect[64] = "";
    task->server->bans = change->all;
    const size_t count = hang_up_on_banned(task->server);
    if (count > 0)
        snprintf(effect, sizeof effect, ", and hung up on %zu terminal%s", count,
                 count == 1 ? "" : "s");
    report_message(&task->report, "Banned %s for %s%s.", change->ban.network,
                   duration != NULL ? duration : "good", effect);
}

StoreStatus ban_remove_store(Database *database, Task *task)
{
    STORE_TRY(begin_change(task));
    BanChange *change = task->state;
    const char *network = change->ban.network;
    const StoreStatus status = ban_remove(database, network);
    if (status == STORE_FAILED)
        return status;
    STORE_TRY(bans_read(database, &change->all));

    const Ban *wider = bans_find(&change->all, network);
    char other[NETWORK_TEXT_SIZE];
    if (wider != NULL) {
        network_write(&wider->network, other);
        /* If its own ban has gone, this is only a warning. */
        task_fail(task, status == STORE_OK ? EXIT_DONE : EXIT_FAILED,
                  "%s is still banned, as part of %s", network, other);
    } else if (status == STORE_MISSING) {
        task_fail(task, EXIT_FAILED, "there is no ban on %s; 'ban list' shows them", network);
    }
    return status;
}

void ban_remove_finish(Task *task)
{
    const BanChange *change = task->state;
    task->server->bans = change->all;
    report_message(&task->report, "Removed the ban on %s.", change->ban.network);
}

static void report_ban(void *report, const StoredBan *ban)
{
    report_text(report, "address", ban->network);
    report_time(report, "made", ban->made);
    report_time(report, "expires", ban->expires);
}

StoreStatus ban_list_store(Database *database, Task *task)
{
    report_table(&task->report, "There are no bans.");
    return ban_list(database, report_ban, &task->report);
}
