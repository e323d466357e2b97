#include "server/daemon/proxy.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

bool proxy_is_named(const Settings *settings, const Caller *peer)
{
    for (size_t i = 0; i < settings->proxies.count; i++) {
        Caller proxy;
        if (caller_at(settings->proxies.items[i], &proxy) &&
            strcmp(proxy.address, peer->address) == 0)
            return true;
    }
    return false;
}

/* Takes ADDRESS, IPV4:PORT, [IPV6] or [IPV6]:PORT, where an IPv6 address may end in %ZONE. RFC 7239
 * has `unknown`, or a name that starts with an underscore, for one that is withheld. */
static ProxyKind take_address(const char *text, Caller *caller)
{
    const bool is_bracketed = text[0] == '[';
    const bool may_have_port = strchr(text, ':') == strrchr(text, ':');
    if (is_bracketed && strchr(text, ']') == NULL)
        return PROXY_GARBLED;
    text += is_bracketed;
    char address[ADDRESS_MAX];
    snprintf(address, sizeof address, "%.*s", (int)strcspn(text, may_have_port ? ":]" : "%]"),
             text);
    if (text[0] == '\0' || text[0] == '_' || strcasecmp(address, "unknown") == 0)
        return PROXY_SILENT;
    return caller_at(address, caller) ? PROXY_BELIEVED : PROXY_GARBLED;
}

/* Copies the value of a parameter in an entry of Forwarded (RFC 7239), or nothing if there is none.
 * False if the entry is unsound. A proxy may quote the caller's own Host there, commas and all, so
 * a stray quote or a second value may be a forgery. */
static bool find_parameter(const char *entry, const char *name, char value[HTTP_VALUE_SIZE])
{
    value[0] = '\0';
    for (const char *at = entry; *(at += strspn(at, "; \t")) != '\0';) {
        const size_t name_length = strcspn(at, "=;\"");
        const bool is_wanted =
            name_length == strlen(name) && strncasecmp(at, name, name_length) == 0;
        if (at[name_length] != '=' || (is_wanted && value[0] != '\0'))
            return false;
        at += name_length + 1;
        const bool is_quoted = *at == '"';
        at += is_quoted;
        const size_t length = strcspn(at, is_quoted ? "\"\\" : "\"; \t");
        if (is_wanted)
            snprintf(value, HTTP_VALUE_SIZE, "%.*s", (int)length, at);
        at += length;
        if (is_quoted != (*at == '"'))
            return false;
        at += is_quoted;
    }
    return true;
}

static Proxy read_forwarded(const char *entry, Caller *caller)
{
    char address[HTTP_VALUE_SIZE];
    char protocol[HTTP_VALUE_SIZE];
    /* One that fills its place but for the blank after a comma may have been cut. */
    if (strlen(entry) >= HTTP_VALUE_SIZE - 2 || !find_parameter(entry, "for", address) ||
        !find_parameter(entry, "proto", protocol))
        return (Proxy){PROXY_GARBLED, entry};
    return (Proxy){take_address(address, caller), entry, strcasecmp(protocol, "https") == 0};
}

static Proxy read_header(const char *header, const HttpRequest *request, Caller *caller)
{
    if (strcasecmp(header, "Forwarded") == 0)
        return read_forwarded(request->forwarded, caller);
    const char *entry =
        strcasecmp(header, "X-Real-IP") == 0 ? request->real_ip : request->forwarded_for;
    return (Proxy){take_address(entry, caller), entry,
                   strcasecmp(request->forwarded_protocol, "https") == 0};
}

static bool names_loopback(const char *host)
{
    Caller numeric;
    if (caller_at(host, &numeric))
        return numeric.is_loopback;
    const char *dot = strrchr(host, '.');
    return strcasecmp(dot != NULL ? dot + 1 : host, "localhost") == 0;
}

static bool has_proxy_header(const HttpRequest *request)
{
    return request->forwarded_for[0] != '\0' || request->forwarded_protocol[0] != '\0' ||
           request->forwarded[0] != '\0' || request->real_ip[0] != '\0' || request->via[0] != '\0';
}

Proxy proxy_find_caller(const Settings *settings, const HttpRequest *request, const char *host,
                        Caller *caller)
{
    Proxy proxy = {PROXY_NONE};
    if (proxy_is_named(settings, caller))
        proxy = read_header(settings->proxy_header, request, caller);
    else if (caller->is_loopback && (has_proxy_header(request) || !names_loopback(host)))
        proxy.kind = PROXY_UNNAMED;
    if (proxy.kind == PROXY_UNNAMED || proxy.kind == PROXY_SILENT)
        caller->is_loopback = false;
    return proxy;
}
