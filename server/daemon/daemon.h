/* A server that is serving: its callers, its signals, and the way out. */
#ifndef SERVER_DAEMON_DAEMON_H
#define SERVER_DAEMON_DAEMON_H

#include "server/core/server.h"

/* Opens the listeners and the serial ports, and gives the server its control. If it cannot, it has
 * said why and is stopping. There is one daemon to a process. */
bool daemon_start(Server *server, const SettingsSource *source);

#endif
