/* What a reverse proxy says of a caller.
 *
 * A proxy passes on the headers that it does not set, so any of those may be the caller's own work.
 * Only one is believed, which the settings name, and only its last entry. */
#ifndef SERVER_DAEMON_PROXY_H
#define SERVER_DAEMON_PROXY_H

#include "config/settings.h"
#include "terminals/transports/http_request.h"
#include "terminals/transports/sockets.h"

typedef enum {
    PROXY_NONE,
    PROXY_UNNAMED, /* on loopback, and not in the settings, so nothing that it says is believed */
    PROXY_SILENT,  /* it has not given the caller's address */
    PROXY_GARBLED,
    PROXY_BELIEVED,
} ProxyKind;

typedef struct {
    ProxyKind kind;
    const char *entry; /* of the header, in the request; NULL unless the proxy is named */
    bool says_https;
} Proxy;

/* Whether the settings have this peer as a proxy. */
bool proxy_is_named(const Settings *settings, const Caller *peer);

/* `caller` comes as the peer, and becomes whoever the request is from. Those whom a proxy hides
 * keep its address, but are not on loopback. `host` is the name that was asked for, with no port.
 */
Proxy proxy_find_caller(const Settings *settings, const HttpRequest *request, const char *host,
                        Caller *caller);

#endif
