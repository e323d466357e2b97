/* The server's end of the admin socket. */
#ifndef SERVER_DAEMON_ADMIN_SOCKET_H
#define SERVER_DAEMON_ADMIN_SOCKET_H

#include "terminals/transports/sockets.h"

/* An OnCall that carries out one command, if the caller is root or the server's own user. */
void admin_on_call(void *server, int fd, const Caller *caller);

#endif
