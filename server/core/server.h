/* What all the sessions of one process share. `serve` adds listeners and serial lines to it; `run`
 * gives it one session; `admin`, with no server running, gives it none. */
#ifndef SERVER_CORE_SERVER_H
#define SERVER_CORE_SERVER_H

#include "config/settings.h"
#include "interp/basic.h"
#include "server/base/scheduler.h"
#include "server/core/bans.h"
#include "server/core/control.h"
#include "server/core/login_throttle.h"
#include "server/core/memory_limit.h"
#include "server/core/password_hasher.h"
#include "server/core/registration_limit.h"
#include "server/core/session_index.h"
#include "storage/storage.h"

enum {
    CONSOLE_LIST_SIZE = 8192
};

#define QUIET_GROUPS_OPTION "quiet_groups"

/* What the operator has chosen at the console. Each is kept in the database as an option. */
typedef struct {
    char default_dialect[STORED_NAME_MAX + 1]; /* empty for that of the settings */
    char disabled_dialects[CONSOLE_LIST_SIZE]; /* these three have commas between */
    char disabled_ports[CONSOLE_LIST_SIZE];
    char quiet_groups[CONSOLE_LIST_SIZE];
} ConsoleSettings;

typedef struct {
    uint64_t started; /* by uv_now */
    uint64_t connections, refusals, logins, wrong_passwords, saves;
    uint64_t cpu_nanoseconds;
    int64_t last_backup; /* the time of the newest that was scheduled, or 0 */
    uint64_t backup_failures;
    char backup_error[STORE_WHY_MAX]; /* empty unless the last attempt failed */
} Statistics;

typedef struct Server Server;

struct Server {
    uv_loop_t *loop;
    Settings settings;
    ConsoleSettings console;
    Bans bans;
    Store *store; /* one in memory is NULL until server_submit needs it */
    Scheduler scheduler;
    PasswordHasher hasher;
    LoginThrottle throttle;
    RecentRegistrations registrations;
    Memory memory;
    const TsbModule **modules; /* ends with NULL */
    Statistics statistics;

    SessionIndex index;
    size_t connection_count; /* sessions on a socket */
    unsigned last_session_number;
    LIST_HEAD(, Demo) demos; /* that are being given */
    uint64_t last_demo_id;

    ServerControl *control; /* NULL unless it is serving */
    bool allows_guests;
    bool has_seed;
    uint64_t seed;

    size_t users;          /* of the store: sessions and the operator's tasks */
    int tasks_preparing;   /* for sessions, on a worker thread */
    uint64_t closing_time; /* by uv_now, if a shutdown is on its way; else 0 */
    bool stopping;
};

/* The checks that the settings need of the other libraries. */
extern const SettingChecks server_setting_checks;

typedef enum {
    DATA_IN_MEMORY,
    DATA_IS_BACKUP, /* a file, which is only read */
    DATA_MUST_EXIST,
    DATA_MAY_BE_NEW,
    DATA_FOR_SERVING
} DataUse;

/* Takes over the settings, and opens the data folder that they name. NULL if it cannot, having said
 * why on standard error. */
Server *server_open(Settings *settings, DataUse use);

/* Sends a job to the database. One that is in memory is made for the first job, as most runs have
 * none. */
void server_submit(Server *server, Job *job);

/* Runs the loop until the server has stopped, and frees it. */
void server_run(Server *server);

/* Stops once nothing is using the store. */
void server_stop(Server *server);
void server_hold(Server *server);
void server_release(Server *server);

bool server_offers(const Server *server, const Dialect *dialect);
DialectSet server_dialects(const Server *server);
const Dialect *server_default_dialect(const Server *server);

StoreStatus console_settings_read(Database *database, ConsoleSettings *console);
StoreStatus console_settings_write(Database *database, const ConsoleSettings *console);

/* routine_modules.c. Loads the routines that the settings name, or says why not on standard error.
 */
bool modules_load(Server *server);

#endif
