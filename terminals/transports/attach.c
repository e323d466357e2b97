/* The client of the local socket. It speaks telnet, so the server needs no other transport. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include <libtelnet.h>

#include "terminals/base/bytes.h"
#include "terminals/transports/sockets.h"

enum {
    CHUNK = 1024,
    BREAK_KEY = 0x1C, /* Control-\ and Control-], as in a telnet client */
    LEAVE_KEY = 0x1D,
};

typedef struct {
    telnet_t *library;
    Bytes to_server;
    bool is_terminal;
    bool is_binary; /* a file is being sent, so no key is ours */
    bool ended;
} Client;

static const telnet_telopt_t options[] = {
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_NAWS, TELNET_WILL, TELNET_DONT},
    {-1, 0, 0},
};

static void send_window_size(telnet_t *library)
{
    struct winsize window;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0)
        return;
    const char body[] = {(char)(window.ws_col >> 8), (char)window.ws_col,
                         (char)(window.ws_row >> 8), (char)window.ws_row};
    telnet_subnegotiation(library, TELNET_TELOPT_NAWS, body, sizeof body);
}

static void show(Client *client, const char *bytes, size_t length)
{
    while (length > 0 && !client->ended) {
        const ssize_t count = write(STDOUT_FILENO, bytes, length);
        if (count < 0 && errno == EAGAIN)
            poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, -1);
        else
            client->ended = count < 0 && errno != EINTR;
        bytes += count > 0 ? count : 0;
        length -= count > 0 ? (size_t)count : 0;
    }
}

static void on_event(telnet_t *library, telnet_event_t *event, void *context)
{
    Client *client = context;
    if (event->type == TELNET_EV_DATA)
        show(client, event->data.buffer, event->data.size);
    else if (event->type == TELNET_EV_SEND)
        client->ended |= !bytes_add(&client->to_server, event->data.buffer, event->data.size);
    else if (event->type == TELNET_EV_DO && event->neg.telopt == TELNET_TELOPT_NAWS)
        send_window_size(library);
    else if ((event->type == TELNET_EV_DO || event->type == TELNET_EV_DONT) &&
             event->neg.telopt == TELNET_TELOPT_BINARY)
        client->is_binary = event->type == TELNET_EV_DO;
}

static void send_keys(Client *client, const char *keys, size_t count)
{
    if (client->is_binary) {
        telnet_send(client->library, keys, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (keys[i] == LEAVE_KEY && client->is_terminal)
            client->ended = true;
        else if (keys[i] == BREAK_KEY)
            telnet_iac(client->library, TELNET_BREAK);
        else
            telnet_send(client->library, &keys[i], 1);
    }
}

static void take_signal(Client *client, int signals)
{
    struct signalfd_siginfo signal;
    if (read(signals, &signal, sizeof signal) == sizeof signal && signal.ssi_signo == SIGWINCH)
        send_window_size(client->library);
    else
        client->ended = true;
}

static void receive(Client *client, int fd)
{
    char bytes[CHUNK];
    const ssize_t count = read(fd, bytes, sizeof bytes);
    if (count > 0)
        telnet_recv(client->library, bytes, (size_t)count);
    else
        client->ended = true;
}

/* What can never be sent is dropped; the server may still have things to say. */
static void transmit(Client *client, int fd)
{
    Bytes *waiting = &client->to_server;
    const ssize_t count =
        send(fd, bytes_front(waiting), waiting->length, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count >= 0)
        bytes_drop(waiting, (size_t)count);
    else if (errno != EAGAIN)
        bytes_drop(waiting, waiting->length);
}

/* Returns whether there may be more. */
static bool take_keys(Client *client, int fd)
{
    char keys[CHUNK];
    const ssize_t count = read(STDIN_FILENO, keys, sizeof keys);
    if (count == 0 || (count < 0 && errno != EAGAIN)) {
        shutdown(fd, SHUT_WR);
        return false;
    }
    send_keys(client, keys, count > 0 ? (size_t)count : 0);
    return true;
}

static void relay(Client *client, int fd, int signals)
{
    for (bool typing = true; !client->ended;) {
        /* Keys wait in the kernel while the server is not taking them, so neither side can block.
         */
        const bool sending = client->to_server.length > 0;
        struct pollfd watched[] = {{fd, (short)(POLLIN | (sending ? POLLOUT : 0)), 0},
                                   {typing && !sending ? STDIN_FILENO : -1, POLLIN, 0},
                                   {signals, POLLIN, 0}};
        if (poll(watched, 3, -1) < 0)
            continue;
        /* Both are done in one turn, or a flood of output would keep Control-C from going out. */
        if ((watched[0].revents & POLLOUT) != 0)
            transmit(client, fd);
        if ((watched[0].revents & ~POLLOUT) != 0)
            receive(client, fd);
        if (watched[1].revents != 0)
            typing = take_keys(client, fd);
        if (watched[2].revents != 0)
            take_signal(client, signals);
    }
}

void socket_attach(int fd)
{
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGWINCH);
    sigaddset(&wanted, SIGTERM);
    sigaddset(&wanted, SIGINT);
    sigaddset(&wanted, SIGHUP);
    sigprocmask(SIG_BLOCK, &wanted, NULL);
    const int signals = signalfd(-1, &wanted, SFD_CLOEXEC);

    struct termios before;
    const bool is_terminal = tcgetattr(STDIN_FILENO, &before) == 0;
    if (is_terminal) {
        struct termios raw = before;
        cfmakeraw(&raw);
        tcsetattr(STDIN_FILENO, TCSADRAIN, &raw);
    }
    Client client = {.is_terminal = is_terminal};
    client.library = telnet_init(options, on_event, 0, &client);
    if (client.library != NULL) {
        relay(&client, fd, signals);
        telnet_free(client.library);
    }
    bytes_free(&client.to_server);
    if (is_terminal)
        tcsetattr(STDIN_FILENO, TCSADRAIN, &before);
    close(signals);
}
