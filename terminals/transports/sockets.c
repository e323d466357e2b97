#include "terminals/transports/sockets.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    HOST_MAX = 256,
    BACKLOG = 4096,
    CALLS_AT_ONCE = 16,
    ACCEPTING_NS = 200000, /* in one turn of the loop */
    PAUSE_MS = 100,
    SEND_BUFFER = 16 * 1024, /* a bound on what is on its way to the caller */
    LAST_SEND_BUFFER = 256 * 1024,
    KEEP_ALIVE_SECONDS = 300,
};

/* A local caller says whom it calls for in the abstract name of its own socket: this, the address,
 * a blank, and something unique. The kernel hands that over with the connection, apart from all
 * that is typed. */
#define CALLING_FOR "tsbasic for "

struct Listener {
    int fd;
    uv_poll_t poll;
    uv_timer_t pause;
    int open_handles;
    OnCall on_call;
    void *context;
    char address[ADDRESS_MAX + 8];
    bool is_loopback;
    int folder_fd; /* -1 unless it is local; then `address` is its name there */
};

static bool split_address(const char *address, char host[HOST_MAX], const char **port)
{
    const char *colon = strrchr(address, ':');
    if (colon == NULL)
        return false;
    const bool bracketed = address[0] == '[' && colon > address + 1 && colon[-1] == ']';
    const size_t length = (size_t)(colon - address) - (bracketed ? 2 : 0);
    snprintf(host, HOST_MAX, "%.*s", (int)length, address + bracketed);
    *port = colon + 1;
    const size_t digits = strspn(*port, "0123456789");
    return length > 0 && length < HOST_MAX && (bracketed || strchr(host, ':') == NULL) &&
           digits > 0 && digits <= 5 && (*port)[digits] == '\0' &&
           strtol(*port, NULL, 10) <= UINT16_MAX;
}

bool address_is_valid(const char *address, char why[SOCKET_WHY_MAX])
{
    char host[HOST_MAX];
    const char *port;
    snprintf(why, SOCKET_WHY_MAX,
             "'%.100s' is not HOST:PORT; try 127.0.0.1:2323, 0.0.0.0:2323 or [::1]:2323", address);
    return split_address(address, host, &port);
}

static void describe_ipv4(Caller *caller, struct in_addr address)
{
    inet_ntop(AF_INET, &address, caller->address, sizeof caller->address);
    inet_ntop(AF_INET, &address, caller->origin, sizeof caller->origin);
    caller->is_loopback = ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET;
}

static void describe_ipv6(Caller *caller, struct in6_addr address)
{
    if (IN6_IS_ADDR_V4MAPPED(&address)) {
        describe_ipv4(caller, (struct in_addr){address.s6_addr32[3]});
        return;
    }
    inet_ntop(AF_INET6, &address, caller->address, sizeof caller->address);
    caller->is_loopback = IN6_IS_ADDR_LOOPBACK(&address);
    /* One subscriber has a whole /64. */
    memset(address.s6_addr + 8, 0, 8);
    inet_ntop(AF_INET6, &address, caller->origin, sizeof caller->origin);
}

bool caller_at(const char *address, Caller *caller)
{
    struct in_addr ipv4;
    struct in6_addr ipv6;
    if (inet_pton(AF_INET, address, &ipv4) == 1)
        describe_ipv4(caller, ipv4);
    else if (inet_pton(AF_INET6, address, &ipv6) == 1)
        describe_ipv6(caller, ipv6);
    else
        return false;
    return true;
}

static void describe_local(Caller *caller, const struct sockaddr_un *peer)
{
    const size_t lead = strlen(CALLING_FOR);
    if (peer->sun_path[0] != '\0' || memcmp(peer->sun_path + 1, CALLING_FOR, lead) != 0)
        return;
    char text[ADDRESS_MAX];
    snprintf(text, sizeof text, "%.*s", ADDRESS_MAX - 1, peer->sun_path + 1 + lead);
    /* A link-local address has its interface after a per cent sign. */
    text[strcspn(text, " %")] = '\0';
    caller_at(text, caller);
    caller->is_secure = true;
}

static Caller describe(const struct sockaddr_storage *peer)
{
    Caller caller = {"local", "local", true, (uid_t)-1};
    if (peer->ss_family == AF_INET)
        describe_ipv4(&caller, ((const struct sockaddr_in *)peer)->sin_addr);
    else if (peer->ss_family == AF_INET6)
        describe_ipv6(&caller, ((const struct sockaddr_in6 *)peer)->sin6_addr);
    else if (peer->ss_family == AF_UNIX)
        describe_local(&caller, (const struct sockaddr_un *)peer);
    return caller;
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void listen_again(uv_timer_t *timer)
{
    uv_poll_start(&((Listener *)timer->data)->poll, UV_READABLE, on_readable);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    Listener *listener = poll->data;
    (void)events;
    const uint64_t end = uv_hrtime() + ACCEPTING_NS;
    for (int i = 0; i < CALLS_AT_ONCE && (i == 0 || uv_hrtime() < end); i++) {
        struct sockaddr_storage peer = {0};
        socklen_t size = sizeof peer;
        const int fd =
            accept4(listener->fd, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0) {
            /* Out of descriptors, the caller stays in the backlog, and trying at once would spin.
             */
            if (status < 0 || (errno != EAGAIN && errno != ECONNABORTED && errno != EINTR)) {
                uv_poll_stop(poll);
                uv_timer_start(&listener->pause, listen_again, PAUSE_MS, 0);
            }
            return;
        }
        Caller caller = describe(&peer);
        struct ucred credentials;
        size = sizeof credentials;
        if (listener->folder_fd >= 0 &&
            getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &credentials, &size) == 0)
            caller.user = credentials.uid;
        listener->on_call(listener->context, fd, &caller);
    }
}

static Listener *start_listening(uv_loop_t *loop, int fd, OnCall on_call, void *context)
{
    Listener *listener = listen(fd, BACKLOG) == 0 ? calloc(1, sizeof *listener) : NULL;
    if (listener == NULL || uv_poll_init(loop, &listener->poll, fd) != 0) {
        free(listener);
        return NULL;
    }
    uv_timer_init(loop, &listener->pause);
    listener->fd = fd;
    listener->poll.data = listener->pause.data = listener;
    listener->open_handles = 2;
    listener->on_call = on_call;
    listener->context = context;
    listener->folder_fd = -1;
    listen_again(&listener->pause);
    return listener;
}

static void note_address(Listener *listener)
{
    struct sockaddr_storage own = {0};
    socklen_t size = sizeof own;
    char port[8] = "";
    getsockname(listener->fd, (struct sockaddr *)&own, &size);
    getnameinfo((struct sockaddr *)&own, size, NULL, 0, port, sizeof port, NI_NUMERICSERV);
    const Caller self = describe(&own);
    snprintf(listener->address, sizeof listener->address,
             own.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", self.address, port);
    listener->is_loopback = self.is_loopback;
}

Listener *listener_open(uv_loop_t *loop, const char *address, OnCall on_call, void *context,
                        char why[SOCKET_WHY_MAX])
{
    char host[HOST_MAX];
    const char *port = NULL;
    if (!address_is_valid(address, why) || !split_address(address, host, &port))
        return NULL;
    const struct addrinfo hints = {.ai_flags = AI_PASSIVE | AI_NUMERICSERV,
                                   .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    const int error = getaddrinfo(host, port, &hints, &found);
    if (error != 0) {
        snprintf(why, SOCKET_WHY_MAX, "cannot listen on %s: %s", address, gai_strerror(error));
        return NULL;
    }
    const int on = 1;
    const int fd = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (found->ai_family == AF_INET6)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
    Listener *listener = fd >= 0 && bind(fd, found->ai_addr, found->ai_addrlen) == 0
                             ? start_listening(loop, fd, on_call, context)
                             : NULL;
    if (listener != NULL) {
        note_address(listener);
    } else {
        snprintf(why, SOCKET_WHY_MAX, "cannot listen on %s: %s", address,
                 strerror(fd >= 0 ? errno : EAFNOSUPPORT));
        close(fd);
    }
    freeaddrinfo(found);
    return listener;
}

/* A socket's path has room for about a hundred bytes, so a longer one goes by way of the folder's
 * descriptor. */
static struct sockaddr_un local_address(const char *folder, int folder_fd, const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if ((size_t)snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", folder, name) >=
        sizeof address.sun_path)
        snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/%s", folder_fd, name);
    return address;
}

Listener *listener_open_local(uv_loop_t *loop, const char *folder, const char *name, mode_t mode,
                              OnCall on_call, void *context, char why[SOCKET_WHY_MAX])
{
    const int folder_fd = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_un address = local_address(folder, folder_fd, name);
    unlinkat(folder_fd, name, 0);
    /* Nobody can connect before it listens, so the mode is in place in time. */
    Listener *listener = bind(fd, (const struct sockaddr *)&address, sizeof address) == 0 &&
                                 fchmodat(folder_fd, name, mode, 0) == 0
                             ? start_listening(loop, fd, on_call, context)
                             : NULL;
    if (listener == NULL) {
        snprintf(why, SOCKET_WHY_MAX, "cannot listen on %s/%s: %s", folder, name, strerror(errno));
        close(fd);
        close(folder_fd);
        return NULL;
    }
    snprintf(listener->address, sizeof listener->address, "%s", name);
    listener->folder_fd = folder_fd;
    return listener;
}

const char *listener_address(const Listener *listener)
{
    return listener->address;
}

bool listener_is_loopback(const Listener *listener)
{
    return listener->is_loopback;
}

static void on_handle_closed(uv_handle_t *handle)
{
    Listener *listener = handle->data;
    if (--listener->open_handles == 0)
        free(listener);
}

void listener_close(Listener *listener)
{
    if (listener == NULL)
        return;
    uv_close((uv_handle_t *)&listener->poll, on_handle_closed);
    uv_close((uv_handle_t *)&listener->pause, on_handle_closed);
    close(listener->fd);
    if (listener->folder_fd >= 0) {
        unlinkat(listener->folder_fd, listener->address, 0);
        close(listener->folder_fd);
    }
}

static void set_option(int fd, int level, int name, int value)
{
    /* A local socket has no TCP options, and does without. */
    setsockopt(fd, level, name, &value, sizeof value);
}

void socket_send_at_once(int fd)
{
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
}

void socket_prepare_for_terminal(int fd)
{
    socket_send_at_once(fd);
    set_option(fd, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEP_ALIVE_SECONDS);
}

void socket_prepare_final_output(int fd)
{
    set_option(fd, SOL_SOCKET, SO_SNDBUF, LAST_SEND_BUFFER);
}

static bool call_for(int fd, const char *far)
{
    struct sockaddr_un own = {.sun_family = AF_UNIX};
    const size_t length = strcspn(far, " ");
    snprintf(own.sun_path + 1, sizeof own.sun_path - 1, CALLING_FOR "%.*s %x %llx",
             length < ADDRESS_MAX ? (int)length : 0, far, (unsigned)getpid(),
             (unsigned long long)uv_hrtime());
    return bind(fd, (const struct sockaddr *)&own, sizeof own) == 0;
}

int socket_call_local(const char *folder, const char *name)
{
    return socket_call_local_for(folder, name, NULL);
}

int socket_call_local_for(const char *folder, const char *name, const char *far)
{
    const int folder_fd = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder_fd < 0)
        return -1;
    const struct sockaddr_un address = local_address(folder, folder_fd, name);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const bool connected = (far == NULL || call_for(fd, far)) &&
                           connect(fd, (const struct sockaddr *)&address, sizeof address) == 0;
    const int error = errno;
    if (!connected) {
        close(fd);
        fd = -1;
    }
    close(folder_fd);
    errno = error;
    return fd;
}
