#include "server/daemon/serial_ports.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/daemon/served_port.h"

enum {
    START_PATIENCE_MS = 2000
};

static ServedPort *find(const PortBank *bank, const char *device)
{
    ServedPort *port;
    TAILQ_FOREACH (port, &bank->all, link) {
        if (strcmp(port->wanted.device, device) == 0)
            break;
    }
    return port;
}

static ServedPort *find_or_add(PortBank *bank, const char *device)
{
    ServedPort *port = find(bank, device);
    if (port != NULL)
        return port;
    port = calloc(1, sizeof *port);
    if (port == NULL)
        return NULL;
    port->server = bank->server;
    port->bank = bank;
    uv_timer_init(bank->server->loop, &port->retry);
    port->retry.data = port;
    TAILQ_INSERT_TAIL(&bank->all, port, link);
    return port;
}

static void update_all(PortBank *bank)
{
    for (ServedPort *port = TAILQ_FIRST(&bank->all), *next; port != NULL; port = next) {
        next = TAILQ_NEXT(port, link);
        served_port_update(port);
    }
}

static void unlist_all(const PortBank *bank)
{
    ServedPort *port;
    TAILQ_FOREACH (port, &bank->all, link)
        port->is_listed = false;
}

/* So that when the server says that it is ready, its lines are. */
static void await_openings(const PortBank *bank)
{
    const uint64_t deadline = uv_hrtime() + START_PATIENCE_MS * UINT64_C(1000000);
    ServedPort *port;
    TAILQ_FOREACH (port, &bank->all, link) {
        if (port->state == PORT_OPENING)
            serial_await_opening(port->device, deadline);
    }
}

void serial_ports_init(PortBank *bank, Server *server)
{
    bank->server = server;
    TAILQ_INIT(&bank->all);
}

void serial_ports_update(PortBank *bank)
{
    const Server *server = bank->server;
    const bool has_served_nobody = server->last_session_number == 0 && TAILQ_EMPTY(&bank->all);
    unlist_all(bank);
    for (size_t i = 0; i < server->settings.ports.count; i++) {
        SerialOptions options;
        char why[SERIAL_WHY_MAX];
        ServedPort *port = serial_parse(server->settings.ports.items[i], &options, why)
                               ? find_or_add(bank, options.device)
                               : NULL;
        if (port == NULL)
            continue;
        if (port->is_listed)
            log_event("line %s is in the settings twice; the later one is used", options.device);
        port->wanted = options;
        port->is_listed = true;
    }
    update_all(bank);
    if (has_served_nobody)
        await_openings(bank);
}

void serial_ports_close(PortBank *bank)
{
    unlist_all(bank);
    update_all(bank);
}

const char *serial_ports_reset(PortBank *bank, const char *device)
{
    ServedPort *port = find(bank, device);
    return port != NULL ? served_port_reset(port) : "there is no such line";
}

bool serial_ports_status(const PortBank *bank, size_t index, PortStatus *status)
{
    const ServedPort *port = TAILQ_FIRST(&bank->all);
    for (; port != NULL && index > 0; index--)
        port = TAILQ_NEXT(port, link);
    if (port == NULL)
        return false;
    *status = served_port_status(port);
    return true;
}
