/* One line of the bank in serial_ports.h: opening and closing its port, and lending its terminal.
 */
#ifndef SERVER_DAEMON_SERVED_PORT_H
#define SERVER_DAEMON_SERVED_PORT_H

#include "server/daemon/exhibits.h"
#include "server/daemon/serial_ports.h"

typedef enum {
    PORT_CLOSED,
    PORT_OPENING,
    PORT_OPEN,
    PORT_CLOSING
} PortState;

struct ServedPort {
    TerminalLender lender;
    Server *server;
    PortBank *bank;
    TAILQ_ENTRY(ServedPort) link;
    SerialOptions options; /* that the port was opened with, or will be */
    SerialOptions wanted;  /* from the settings; they wait until the line is free */
    bool is_listed;        /* it is in the settings */
    PortState state;
    SerialPort *device; /* NULL while it is closed */
    Terminal *terminal; /* NULL while the port is not open */
    Stand stand;        /* if it is an exhibit */
    bool has_echoed;    /* since a caller last pressed Enter, so an exhibit would talk to itself */

    uv_timer_t retry;
    char problem[SERIAL_WHY_MAX]; /* why it is not open, once that has been logged */
    char warning[SERIAL_WHY_MAX]; /* the last that was logged */
    bool has_hung_up;             /* and the next opening is to show why */
    bool has_hinted_format;       /* since it was opened */
    uint64_t reopen_at;           /* by uv_now: no sooner, so that a modem sees DTR drop */
    bool is_asked_for; /* its opening follows the settings or a command, not a fault or a call */
    bool is_on_trial;  /* it has opened again, but has yet to stay open long enough to be logged */
};

/* Brings it into agreement with the settings and the operator's choices, as far as its user allows.
 * One that is no longer listed may be freed. */
void served_port_update(ServedPort *port);

/* See serial_ports_reset. */
const char *served_port_reset(ServedPort *port);

PortStatus served_port_status(const ServedPort *port);

#endif
