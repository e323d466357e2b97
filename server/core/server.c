#include "server/core/server.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/core/public_library.h"
#include "terminals/transports/serial/serial.h"
#include "terminals/transports/sockets.h"

static bool check_dialect(const char *name, char why[SETTINGS_WHY_MAX])
{
    const Dialect *dialect;
    size_t length =
        (size_t)snprintf(why, SETTINGS_WHY_MAX, "there is no dialect '%.40s'; try", name);
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL && length < SETTINGS_WHY_MAX; i++)
        length += (size_t)snprintf(why + length, SETTINGS_WHY_MAX - length, "%s %s",
                                   i > 0 ? "," : "", dialect_name(dialect));
    return dialect_find(name) != NULL;
}

static bool check_address(const char *address, char why[SETTINGS_WHY_MAX])
{
    return address_is_valid(address, why);
}

static bool check_exhibit(const SerialOptions *options, char why[SETTINGS_WHY_MAX])
{
    int64_t seconds;
    snprintf(why, SETTINGS_WHY_MAX, "'%s' is not a program's name", options->run);
    return text_is_file_name(options->run + (options->run[0] == '$')) &&
           (options->idle[0] == '\0' ||
            value_read_number(options->idle, UNIT_SECONDS, 0, SECONDS_MAX, &seconds, why));
}

static bool check_port(const char *text, char why[SETTINGS_WHY_MAX])
{
    SerialOptions options;
    if (!serial_parse(text, &options, why))
        return false;
    snprintf(why, SETTINGS_WHY_MAX, "'%s' is not a user's name", options.user);
    return (options.user[0] == '\0' || text_is_account_name(options.user)) &&
           (options.dialect[0] == '\0' || check_dialect(options.dialect, why)) &&
           (options.run[0] == '\0' || check_exhibit(&options, why));
}

static bool check_group(const char *name, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX, "'%.60s' will not do for a group's name", name);
    return text_is_account_name(name) && strcasecmp(name, "none") != 0;
}

const SettingChecks server_setting_checks = {check_address, check_dialect, check_port, check_group};

StoreStatus console_settings_read(Database *database, ConsoleSettings *console)
{
    STORE_TRY(option_get(database, "default_dialect", console->default_dialect,
                         sizeof console->default_dialect));
    STORE_TRY(
        option_get(database, "disabled_dialects", console->disabled_dialects, CONSOLE_LIST_SIZE));
    STORE_TRY(option_get(database, QUIET_GROUPS_OPTION, console->quiet_groups, CONSOLE_LIST_SIZE));
    return option_get(database, "disabled_lines", console->disabled_ports, CONSOLE_LIST_SIZE);
}

StoreStatus console_settings_write(Database *database, const ConsoleSettings *console)
{
    STORE_TRY(option_set(database, "default_dialect", console->default_dialect));
    STORE_TRY(option_set(database, "disabled_dialects", console->disabled_dialects));
    return option_set(database, "disabled_lines", console->disabled_ports);
}

bool server_offers(const Server *server, const Dialect *dialect)
{
    return !text_list_has(server->console.disabled_dialects, dialect_name(dialect));
}

DialectSet server_dialects(const Server *server)
{
    DialectSet offered = 0;
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++)
        offered |= server_offers(server, dialect) ? dialect_bit(dialect) : 0;
    return offered;
}

const Dialect *server_default_dialect(const Server *server)
{
    const Dialect *chosen = dialect_find(server->console.default_dialect);
    return chosen != NULL ? chosen : dialect_find(server->settings.dialect);
}

static bool make_folder(const char *path)
{
    char part[PATH_MAX];
    TEXT_COPY(part, path);
    for (char *slash = strchr(part + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(part, 0755);
        *slash = '/';
    }
    if (mkdir(path, 0700) == 0 || errno == EEXIST)
        return true;
    complain(EXIT_FAILED, "cannot make the data folder %s: %s", path, strerror(errno));
    return false;
}

/* The lock lasts as long as the process, however that ends. */
static bool lock_folder(const char *path)
{
    const int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno == EWOULDBLOCK)
        complain(EXIT_FAILED, "another server is already running on the data folder %s", path);
    else
        complain(EXIT_FAILED, "cannot use the data folder %s: %s", path, strerror(errno));
    return false;
}

/* Guests' files are left only by a server that was killed. */
static void tidy_up(Database *database, const Settings *settings)
{
    char why[STORE_WHY_MAX];
    if (file_abandon_guests(database) != STORE_OK)
        log_event("cannot look for guests' old files: %s", database_error(database));
    if (!database_make_shrinkable(database, settings->free_disk, why))
        log_event("the database will reuse space but not give it back, until a later start: %s",
                  why);
}

static StoreStatus stock(Database *database, Job *job)
{
    (void)job;
    return library_stock(database, library_files);
}

/* A disk that is full or locked must not keep users from what they have stored. */
static void after_chore(Job *job)
{
    if (job->status != STORE_OK)
        log_event("cannot write to the database: %s", job->error);
    free(job);
}

static void start_chore(Server *server, StoreStatus (*work)(Database *database, Job *job))
{
    Job *job = malloc(sizeof *job);
    if (job == NULL)
        return;
    *job = (Job){true, work, after_chore};
    store_submit(server->store, job);
}

static bool open_store(Server *server, DataUse use)
{
    const char *folder = use == DATA_IN_MEMORY ? NULL : server->settings.data;
    if ((use >= DATA_MAY_BE_NEW && !make_folder(folder)) ||
        (use == DATA_FOR_SERVING && !lock_folder(folder)))
        return false;
    char why[STORE_WHY_MAX];
    bool is_behind = false;
    Database *database = use == DATA_IS_BACKUP ? database_open_backup(folder, why)
                                               : database_open(folder, use != DATA_MUST_EXIST, why);
    if (database == NULL) {
        complain(EXIT_FAILED, "%s", why);
        return false;
    }
    if (console_settings_read(database, &server->console) != STORE_OK ||
        bans_read(database, &server->bans) != STORE_OK ||
        library_is_behind(database, library_files, &is_behind) != STORE_OK) {
        complain(EXIT_FAILED, "cannot read the database: %s", database_error(database));
        database_close(database);
        return false;
    }
    if (use == DATA_FOR_SERVING)
        tidy_up(database, &server->settings);
    server->store = store_start(server->loop, database);
    if (server->store == NULL) {
        complain(EXIT_FAILED, "cannot start the database's thread");
        return false;
    }
    if (is_behind && use != DATA_IS_BACKUP)
        start_chore(server, stock);
    return true;
}

static void free_server(Server *server)
{
    settings_free(&server->settings);
    free(server->modules);
    free(server);
}

Server *server_open(Settings *settings, DataUse use)
{
    Server *server = calloc(1, sizeof *server);
    if (server == NULL) {
        settings_free(settings);
        complain(EXIT_FAILED, "out of memory");
        return NULL;
    }
    server->settings = *settings;
    server->loop = uv_default_loop();
    if (server->loop == NULL || !modules_load(server) ||
        (use != DATA_IN_MEMORY && !open_store(server, use))) {
        free_server(server);
        return NULL;
    }
    server->statistics.started = uv_now(server->loop);
    scheduler_init(&server->scheduler, server->loop);
    hasher_init(&server->hasher, server->loop);
    TAILQ_INIT(&server->index.all);
    TAILQ_INIT(&server->index.callers);
    TAILQ_INIT(&server->index.absent);
    server_hold(server);
    return server;
}

void server_submit(Server *server, Job *job)
{
    /* Only a lack of memory can prevent it, which is as fatal here as it is for the job itself. */
    if (server->store == NULL && !open_store(server, DATA_IN_MEMORY))
        exit(EXIT_FAILED);
    store_submit(server->store, job);
}

void server_run(Server *server)
{
    uv_run(server->loop, UV_RUN_DEFAULT);
    uv_loop_close(server->loop);
    free_server(server);
}

void server_hold(Server *server)
{
    server->users++;
}

void server_release(Server *server)
{
    if (--server->users > 0)
        return;
    if (server->store != NULL)
        store_stop(server->store);
    scheduler_close(&server->scheduler);
}

void server_stop(Server *server)
{
    if (server->stopping)
        return;
    server->stopping = true;
    server_release(server);
}
