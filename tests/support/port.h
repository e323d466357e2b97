/* A pty that stands in for a serial port, behind a name that lasts when it is unplugged. */
#ifndef TESTS_SUPPORT_PORT_H
#define TESTS_SUPPORT_PORT_H

#include <termios.h>

#include "tests/support/client.h"

typedef struct {
    const char *device; /* a symbolic link, there only while it is plugged in */
    Client *client;     /* the terminal at the far end; a new one after each plugging in */
    int near_end;       /* held open so that the far end sees no hang-up while the server has not */
} Port;

/* Plugged in, or not yet. */
Port *port_new(void);
Port *port_missing(void);

void port_plug(Port *port);
void port_unplug(Port *port);

/* "DEVICE,SETTINGS", for --serial. */
const char *port_setting(const Port *port, const char *settings);

/* Starts a server with this one line. */
TestServer *port_serve(const Port *port, const char *settings);

/* Waits until the server has logged opening it that many times in all. */
void port_expect_open(TestServer *server, const Port *port, size_t times);

/* Presses Enter on a line with a fixed user, and waits for the prompt. */
Client *port_wake(const Port *port);

struct termios port_termios(const Port *port);

/* A pty has no BREAK, so this stops its marking of input and sends the mark that a UART's driver
 * would. From then on the byte FF cannot be sent as itself. */
void port_send_break(const Port *port);

#endif
