/* Listening for callers, over TCP and on local sockets, and calling a local one. */
#ifndef TERMINALS_TRANSPORTS_SOCKETS_H
#define TERMINALS_TRANSPORTS_SOCKETS_H

#include <stdbool.h>
#include <sys/types.h>

#include <uv.h>

enum {
    ADDRESS_MAX = 64,
    SOCKET_WHY_MAX = 300
};

typedef struct {
    char address[ADDRESS_MAX]; /* on a local socket, the one that it calls for, or "local" */
    char origin[ADDRESS_MAX];  /* what limits count by: the address, or for IPv6 its network */
    bool is_loopback;
    bool is_secure; /* it has come by a local socket, or is a page that uses https */
    uid_t user;     /* on a local socket */
} Caller;

/* Describes a caller at a numeric address. False, leaving it alone, if that is not one. */
bool caller_at(const char *address, Caller *caller);

typedef struct Listener Listener;

/* Takes over `fd`, which does not block. */
typedef void (*OnCall)(void *context, int fd, const Caller *caller);

/* Whether it has the form HOST:PORT, or [HOST]:PORT for IPv6. */
bool address_is_valid(const char *address, char why[SOCKET_WHY_MAX]);

/* These two give NULL, with the cause, if they cannot listen. */
Listener *listener_open(uv_loop_t *loop, const char *address, OnCall on_call, void *context,
                        char why[SOCKET_WHY_MAX]);

/* Replaces any socket of that name in the folder, and removes it again when it is closed. */
Listener *listener_open_local(uv_loop_t *loop, const char *folder, const char *name, mode_t mode,
                              OnCall on_call, void *context, char why[SOCKET_WHY_MAX]);

/* As HOST:PORT, with the real port. */
const char *listener_address(const Listener *listener);
bool listener_is_loopback(const Listener *listener);
void listener_close(Listener *listener);

/* Has each write sent without waiting for more. */
void socket_send_at_once(int fd);

/* The same, and keeps little in the kernel, and has it notice a caller who has vanished. */
void socket_prepare_for_terminal(int fd);

/* Lets the kernel take more: it can wait for a slow reader longer than we can, and needs no
 * descriptor to do it. */
void socket_prepare_final_output(int fd);

/* A blocking connection, or -1 with errno set. */
int socket_call_local(const char *folder, const char *name);

/* The same on behalf of someone at the numeric address that is the first word of `far`. The
 * listener takes that for the caller's. If it is NULL or no address, the caller is local. */
int socket_call_local_for(const char *folder, const char *name, const char *far);

/* Joins this process's terminal to a telnet server on `fd`, until either ends. In attach.c. */
void socket_attach(int fd);

#endif
