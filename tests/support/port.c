#include "tests/support/port.h"

#include <fcntl.h>
#include <pty.h>
#include <string.h>
#include <unistd.h>

static void unplug_at_end(void *port)
{
    port_unplug(port);
}

Port *port_missing(void)
{
    Port *port = test_memory(sizeof *port);
    *port = (Port){.device = test_format("%s/tty", folder_new()), .near_end = -1};
    return port;
}

Port *port_new(void)
{
    Port *port = port_missing();
    port_plug(port);
    return port;
}

void port_plug(Port *port)
{
    int far_end = -1;
    assert_int_equal(openpty(&far_end, &port->near_end, NULL, NULL, NULL), 0);
    fcntl(port->near_end, F_SETFD, FD_CLOEXEC);
    port->client = client_on_fd(far_end, CLIENT_PLAIN);
    const char *name = ttyname(port->near_end);
    assert_non_null(name);
    assert_int_equal(symlink(name, port->device), 0);
    test_defer(unplug_at_end, port);
}

void port_unplug(Port *port)
{
    if (port->near_end < 0)
        return;
    /* The link goes first: the pty's number is soon given to some other program's. */
    unlink(port->device);
    close(port->near_end);
    port->near_end = -1;
    client_close(port->client);
}

const char *port_setting(const Port *port, const char *settings)
{
    return test_format("%s,%s", port->device, settings);
}

TestServer *port_serve(const Port *port, const char *settings)
{
    return test_server_start(WORDS("--serial", port_setting(port, settings)));
}

void port_expect_open(TestServer *server, const Port *port, size_t times)
{
    const char *event = test_format("line %s is open", port->device);
    WAIT_UNTIL(count_in(test_server_log(server), event) >= times);
}

Client *port_wake(const Port *port)
{
    client_send(port->client, "\r");
    client_expect_prompt(port->client);
    return port->client;
}

struct termios port_termios(const Port *port)
{
    struct termios settings;
    assert_int_equal(tcgetattr(port->near_end, &settings), 0);
    return settings;
}

void port_send_break(const Port *port)
{
    struct termios settings = port_termios(port);
    settings.c_iflag &= ~(tcflag_t)PARMRK;
    assert_int_equal(tcsetattr(port->near_end, TCSANOW, &settings), 0);
    client_send_bytes(port->client, "\xFF\0\0", 3);
}
