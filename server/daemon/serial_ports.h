/* The bank of serial lines. A line opens its port, sleeps until Enter or BREAK, lends its terminal
 * to a session, and takes it back. An exhibit's does not sleep. When the port is missing or a cable
 * is pulled, it says so once and tries again every second. */
#ifndef SERVER_DAEMON_SERIAL_PORTS_H
#define SERVER_DAEMON_SERIAL_PORTS_H

#include <sys/queue.h>

#include "server/core/server.h"

typedef struct ServedPort ServedPort;

typedef struct {
    Server *server;
    TAILQ_HEAD(, ServedPort) all;
} PortBank;

void serial_ports_init(PortBank *bank, Server *server);

/* Brings the lines into agreement with the settings and the operator's choices. A line that is in
 * use is changed or removed only when its user has gone, unless it has been disabled. Ports open
 * and close in the background, except that a server that is starting waits a while for them. */
void serial_ports_update(PortBank *bank);

/* Closes them all. No session may have one. */
void serial_ports_close(PortBank *bank);

/* Ends the session on a line, or starts its exhibit afresh. Returns why it cannot, or NULL. */
const char *serial_ports_reset(PortBank *bank, const char *device);

/* False if `index` is past the last. */
bool serial_ports_status(const PortBank *bank, size_t index, PortStatus *status);

#endif
