
#include "server/daemon/daemon.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/base/machine_memory.h"
#include "server/core/options.h"
#include "server/daemon/admin_socket.h"
#include "server/daemon/backup_schedule.h"
#include "server/daemon/callers.h"
#include "server/daemon/memory_watch.h"
#include "server/daemon/serial_ports.h"
#include "server/daemon/systemd.h"
#include "server/daemon/web_requests.h"
#include "server/session/session.h"

static const int signal_numbers[] = {SIGTERM, SIGINT, SIGHUP};

typedef struct {
    ServerControl control;
    Server *server;
    const SettingsSource *source;
    Listeners listeners;
    Callers callers;
    PortBank ports;
    MemoryWatch memory_watch;
    BackupSchedule backups;
    Listener *attach, *admin;
    uv_signal_t signals[COUNT_OF(signal_numbers)];
    uv_timer_t countdown;
    int64_t seconds_left;
} Daemon;

static Daemon *daemon_of(ServerControl *control)
{
    return CONTAINER_OF(control, Daemon, control);
}

/* Settings. */

static bool load_certificate(const Settings *settings, Certificate **certificate,
                             char why[SETTINGS_WHY_MAX])
{
    *certificate = NULL;
    if (settings->listen_tls.count + settings->web_tls.count == 0)
        return true;
    if (settings->certificate == NULL || settings->key == NULL) {
        snprintf(why, SETTINGS_WHY_MAX,
                 "TLS needs a certificate and its key; give --certificate FILE and --key FILE");
        return false;
    }
    *certificate = certificate_load(settings->certificate, settings->key, why);
    if (*certificate != NULL && certificate_has_expired(*certificate))
        log_event("warning: the certificate %s has expired", settings->certificate);
    return *certificate != NULL;
}

/* Changes both the addresses and the certificate, or neither. */
static bool listen_as(Daemon *daemon, const Settings *wanted, const Settings *before,
                      char why[SETTINGS_WHY_MAX])
{
    Certificate *certificate;
    if (!load_certificate(wanted, &certificate, why) ||
        !listeners_change(&daemon->listeners, wanted, before, why)) {
        certificate_free(certificate);
        return false;
    }
    callers_set_certificate(&daemon->callers, certificate);
    return true;
}

/* Applies the settings once the listeners are open, and says that they are. */
static void open_for_business(Daemon *daemon)
{
    Server *server = daemon->server;
    const bool is_private =
        listeners_are_loopback(&daemon->listeners) && server->settings.proxies.count == 0;
    server->allows_guests = server->settings.guests == SWITCH_AUTOMATIC
                                ? is_private
                                : server->settings.guests == SWITCH_ON;
    /* The setting can be more than a 32-bit processor has addresses for. */
    const int64_t memory = server->settings.memory;
    const size_t usable = (size_t)(memory < PTRDIFF_MAX ? memory : PTRDIFF_MAX);
    server->memory.limit = usable != 0 ? usable : machine_memory("") / 2;
    serial_ports_update(&daemon->ports);
    sessions_apply_settings(server);
    backup_schedule_update(&daemon->backups);
    listeners_announce(&daemon->listeners);
    if (!is_private && !server->allows_guests && server->settings.guests == SWITCH_AUTOMATIC)
        log_event("guests are off, as the server can be reached from other machines");
    /* A proxy can be set up so that no request shows it. */
    if (is_private && server->settings.web.count + server->settings.web_tls.count > 0)
        log_event("browsers on loopback are taken to be at this machine, with no limits by address "
                  "or warning of clear text; if a proxy brings them, add it as proxy in [browser]");
    if (!server->allows_guests && server->settings.registration == SWITCH_ON)
        log_event("registration is on, but it is for guests, and they are off");
    if (server->settings.web.count + server->settings.web_tls.count > 0 && !web_has_page())
        log_event("warning: browsers will get no page, as this tsbasic was built without one; "
                  "install npm, esbuild and fonts-hack, and build it again");
    if (callers_room(&daemon->callers) < (size_t)server->settings.max_sessions)
        log_event("the limit of %zu open files leaves room for %zu connections, not %lld",
                  daemon->callers.descriptors, callers_room(&daemon->callers),
                  (long long)server->settings.max_sessions);
}

static bool is_same_list(const SettingList *a, const SettingList *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++) {
        if (strcmp(a->items[i], b->items[i]) != 0)
            return false;
    }
    return a->count == b->count;
}

static bool reload(ServerControl *control, char why[SETTINGS_WHY_MAX])
{
    Daemon *daemon = daemon_of(control);
    Server *server = daemon->server;
    Settings fresh;
    if (server->stopping) {
        snprintf(why, SETTINGS_WHY_MAX, "the server is shutting down");
        return false;
    }
    const bool is_read = settings_load(daemon->source, &fresh, why);
    const bool is_good = is_read && listen_as(daemon, &fresh, &server->settings, why);
    if (is_good) {
        if (strcmp(fresh.data, server->settings.data) != 0 ||
            !is_same_list(&fresh.routines, &server->settings.routines))
            log_event("a change to data or routines waits for the next start");
        /* The old string stays: a backup on another thread may be reading it. */
        char *unused = fresh.data;
        fresh.data = server->settings.data;
        server->settings.data = unused;
        settings_free(&server->settings);
        server->settings = fresh;
        log_event("settings reloaded");
    } else {
        log_event("reload failed, so the old settings stay: %s", why);
        if (is_read)
            settings_free(&fresh);
    }
    open_for_business(daemon);
    return is_good;
}

/* Stopping. */

static void stop(Daemon *daemon)
{
    Server *server = daemon->server;
    systemd_notify("STOPPING=1");
    listeners_close(&daemon->listeners);
    callers_close(&daemon->callers);
    memory_watch_close(&daemon->memory_watch);
    backup_schedule_close(&daemon->backups);
    listener_close(daemon->attach);
    listener_close(daemon->admin);
    uv_close((uv_handle_t *)&daemon->countdown, NULL);
    server_stop(server);
    FOR_EACH_SESSION (session, server) {
        session_say(session, "The system is shutting down.%s Goodbye.",
                    session->user.is_logged_in && !session->user.is_guest ? " Your program is kept."
                                                                          : "");
        session_end(session);
    }
    serial_ports_close(&daemon->ports);
}

static void count_down(uv_timer_t *timer)
{
    enum {
        MINUTE = 60,
        LAST_WARNING = 10
    };
    Daemon *daemon = timer->data;
    const Server *server = daemon->server;
    const int64_t left = daemon->seconds_left;
    if (left == 0) {
        log_event("shutting down");
        stop(daemon);
        return;
    }
    FOR_EACH_SESSION (session, server)
        session_warn_of_shutdown(session, left);
    daemon->seconds_left = left > MINUTE ? MINUTE : left > LAST_WARNING ? LAST_WARNING : 0;
    uv_timer_start(timer, count_down, (uint64_t)(left - daemon->seconds_left) * 1000, 0);
}

static void shut_down(ServerControl *control, int64_t seconds)
{
    Daemon *daemon = daemon_of(control);
    Server *server = daemon->server;
    if (server->stopping)
        return;
    daemon->seconds_left = seconds;
    server->closing_time = uv_now(server->loop) + (uint64_t)seconds * 1000;
    uv_timer_start(&daemon->countdown, count_down, 0, 0);
}

static bool stay_up(ServerControl *control)
{
    Daemon *daemon = daemon_of(control);
    Server *server = daemon->server;
    if (server->stopping || server->closing_time <= uv_now(server->loop))
        return false;
    server->closing_time = 0;
    uv_timer_stop(&daemon->countdown);
    FOR_EACH_SESSION (session, server)
        session_notify(session, "The system will not shut down after all.");
    return true;
}

static void on_signal(uv_signal_t *handle, int number)
{
    char why[SETTINGS_WHY_MAX];
    if (number != SIGHUP)
        shut_down(handle->data, 0);
    else
        reload(handle->data, why);
}

static void update_ports(ServerControl *control)
{
    serial_ports_update(&daemon_of(control)->ports);
}

static const char *reset_port(ServerControl *control, const char *device)
{
    return serial_ports_reset(&daemon_of(control)->ports, device);
}

static bool port_status(ServerControl *control, size_t index, PortStatus *status)
{
    return serial_ports_status(&daemon_of(control)->ports, index, status);
}

static bool start(Daemon *daemon, char why[SETTINGS_WHY_MAX])
{
    Server *server = daemon->server;
    const char *data = server->settings.data;
    uv_timer_init(server->loop, &daemon->countdown);
    daemon->countdown.data = daemon;
    serial_ports_init(&daemon->ports, server);
    memory_watch_start(&daemon->memory_watch, server, &daemon->callers.calls);
    backup_schedule_init(&daemon->backups, server);
    daemon->listeners = (Listeners){server->loop, callers_on_call, &daemon->callers};
    for (size_t i = 0; i < COUNT_OF(signal_numbers); i++) {
        uv_signal_init(server->loop, &daemon->signals[i]);
        daemon->signals[i].data = &daemon->control;
        uv_signal_start(&daemon->signals[i], on_signal, signal_numbers[i]);
        uv_unref((uv_handle_t *)&daemon->signals[i]);
    }
    snprintf(why, SETTINGS_WHY_MAX, "out of memory");
    /* Who may attach is decided by who may enter the data folder. */
    return callers_open(&daemon->callers, server) &&
           listen_as(daemon, &server->settings, &(Settings){0}, why) &&
           (daemon->admin = listener_open_local(server->loop, data, ADMIN_SOCKET, 0600,
                                                admin_on_call, server, why)) != NULL &&
           (daemon->attach = listener_open_local(server->loop, data, ATTACH_SOCKET, 0666,
                                                 callers_on_call[SERVICE_TELNET], &daemon->callers,
                                                 why)) != NULL;
}

bool daemon_start(Server *server, const SettingsSource *source)
{
    static Daemon daemon = {{reload, shut_down, stay_up, update_ports, reset_port, port_status}};
    char why[SETTINGS_WHY_MAX];
    daemon.server = server;
    daemon.source = source;
    server->control = &daemon.control;
    if (!start(&daemon, why)) {
        complain(EXIT_FAILED, "%s", why);
        stop(&daemon);
        return false;
    }
    open_for_business(&daemon);
    log_event("tsbasic " TSBASIC_VERSION " is ready, with its data in %s", server->settings.data);
    systemd_notify("READY=1");
    return true;
}
