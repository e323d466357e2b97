/* The addresses that the server listens on. */
#ifndef SERVER_DAEMON_LISTENERS_H
#define SERVER_DAEMON_LISTENERS_H

#include "config/settings.h"
#include "terminals/transports/sockets.h"

enum {
    LISTENERS_MAX = 32
};

typedef enum {
    SERVICE_TELNET,
    SERVICE_TELNET_TLS,
    SERVICE_WEB,
    SERVICE_WEB_TLS,
    SERVICE_COUNT
} Service;

typedef struct {
    Service service;
    char *address; /* as the settings have it */
    Listener *listener;
    bool is_wanted;
    bool is_new; /* it has not been logged yet */
} OpenAddress;

/* Fill in the first three, and zero the rest. */
typedef struct {
    uv_loop_t *loop;
    const OnCall *on_call; /* for each Service */
    void *context;
    OpenAddress list[2 * LISTENERS_MAX]; /* during a change, both the old and the new */
    size_t count;
} Listeners;

/* Listens on just the addresses in `wanted`. If it cannot, it gives the cause and goes back to
 * those in `before`. */
bool listeners_change(Listeners *listeners, const Settings *wanted, const Settings *before,
                      char why[SETTINGS_WHY_MAX]);

void listeners_close(Listeners *listeners);

/* Logs those that have opened since it was last called, and warns of any that exposes passwords. */
void listeners_announce(Listeners *listeners);

bool listeners_are_loopback(const Listeners *listeners);

#endif
