/* Letting callers in, or turning them away: from a socket to the start of a login. */
#ifndef SERVER_DAEMON_CALLERS_H
#define SERVER_DAEMON_CALLERS_H

#include "server/core/server.h"
#include "server/daemon/listeners.h"
#include "terminals/transports/calls.h"

/* Callers must last until the loop has ended. */
typedef struct {
    Server *server;
    size_t descriptors; /* that the process may have open */
    Calls calls;
} Callers;

/* For the listeners. The context is the Callers. */
extern const OnCall callers_on_call[SERVICE_COUNT];

/* False if there is no memory. */
bool callers_open(Callers *callers, Server *server);

/* Hangs up on those that have no session yet. */
void callers_close(Callers *callers);

/* Takes over the certificate, which may be NULL, and frees the last. */
void callers_set_certificate(Callers *callers, Certificate *certificate);

/* How many connections the limit on descriptors leaves room for. */
size_t callers_room(const Callers *callers);

#endif
