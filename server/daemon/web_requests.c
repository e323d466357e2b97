#include "server/daemon/web_requests.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/base/macros.h"
#include "server/daemon/proxy.h"
#include "terminals/page/files.h"

bool web_has_page(void)
{
    return page_file("index.html") != NULL;
}

/* Host. Whoever owns a name can point it at this machine, and their page is then of the same origin
 * as ours, even on loopback. So a name must be known to be this server's. An address needs no such
 * check. */

static bool ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text);
    return length >= strlen(ending) && strcasecmp(text + length - strlen(ending), ending) == 0;
}

/* Gives the host of HOST, HOST:PORT or [HOST]:PORT, with no dot at its end. */
static void take_name(const char *authority, char name[HTTP_VALUE_SIZE])
{
    const bool is_bracketed = authority[0] == '[';
    authority += is_bracketed;
    size_t length = strcspn(authority, is_bracketed ? "]" : ":");
    length -= length > 0 && authority[length - 1] == '.';
    snprintf(name, HTTP_VALUE_SIZE, "%.*s", (int)length, authority);
}

static bool list_names(const SettingList *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++) {
        char listed[HTTP_VALUE_SIZE];
        take_name(list->items[i], listed);
        if (strcasecmp(listed, name) == 0)
            return true;
    }
    return false;
}

static bool is_this_machine(const char *name)
{
    char own[HTTP_VALUE_SIZE] = "";
    char on_the_link[HTTP_VALUE_SIZE];
    gethostname(own, sizeof own - 1);
    snprintf(on_the_link, sizeof on_the_link, "%s.local", own);
    return strcasecmp(name, "localhost") == 0 || ends_with(name, ".localhost") ||
           strcasecmp(name, own) == 0 || strcasecmp(name, on_the_link) == 0;
}

static bool is_our_host(const Settings *settings, const Tls *tls, const char *name)
{
    Caller numeric;
    return name[0] != '\0' &&
           (caller_at(name, &numeric) || list_names(&settings->hosts, name) ||
            list_names(&settings->web, name) || list_names(&settings->web_tls, name) ||
            is_this_machine(name) || (tls != NULL && tls_covers_name(tls, name)));
}

/* Origin. Any page may open a WebSocket to any server, but the browser says which page it is. */

static bool is_origin_of(const char *origin, const char *scheme, const char *usual_port,
                         const char *host)
{
    char own[2 * HTTP_VALUE_SIZE];
    const size_t length = strlen(host) - (ends_with(host, usual_port) ? strlen(usual_port) : 0);
    snprintf(own, sizeof own, "%s://%.*s", scheme, (int)length, host);
    return strcasecmp(origin, own) == 0;
}

/* A caller that names no origin is not a page, and could as well name any. */
static bool is_from_our_page(const HttpRequest *request, bool is_secure)
{
    return request->origin[0] == '\0' ||
           is_origin_of(request->origin, "https", ":443", request->host) ||
           (!is_secure && is_origin_of(request->origin, "http", ":80", request->host));
}

static void serve_file(Call *call, const char *path)
{
    const PageFile *file = page_file(strcmp(path, "/") == 0 ? "index.html" : path + 1);
    if (file != NULL)
        call_answer(call, &(HttpAnswer){"200 OK", file->type, file->bytes, file->size,
                                        "Content-Security-Policy", page_policy()});
    else if (web_has_page())
        call_answer_text(call, "404 Not Found", "There is no such page.\n");
    else
        call_answer_text(call, "503 Service Unavailable",
                         "This tsbasic was built without its page, as npm, esbuild or fonts-hack "
                         "was missing.\nThe operator can install them, and build it again.\n");
}

static void warn_of_hidden_caller(const Settings *settings, ProxyKind kind, const Caller *caller)
{
    if (kind == PROXY_UNNAMED)
        log_limited(LOG_VISITS,
                    "warning: %s seems to be a proxy, so the limits by address count all its "
                    "callers as one; add it to the settings as proxy in [browser]",
                    caller->address);
    else if (kind == PROXY_SILENT)
        log_limited(LOG_VISITS,
                    "warning: the proxy %s gave no address in %s, so the limits by address count "
                    "all its callers as one; have it set that header",
                    caller->address, settings->proxy_header);
}

static Terminal *open_terminal(Call *call, const HttpRequest *request, const Caller *caller,
                               const Proxy *proxy)
{
    const bool is_secure = call_tls(call) != NULL || proxy->says_https;
    if (!is_from_our_page(request, is_secure)) {
        log_limited(LOG_REFUSALS, "refused %s: a page of %.100s asked for a terminal at %.100s",
                    caller->address, request->origin, request->host);
        call_answer_text(call, "403 Forbidden", "Only this server's own page may connect.\n");
        return NULL;
    }
    if (proxy->kind != PROXY_NONE && !is_secure && !caller->is_loopback)
        log_limited(LOG_VISITS,
                    "warning: the proxy does not say that %s came by https, so the password may "
                    "cross the network in the clear",
                    caller->address);
    return call_upgrade(call);
}

Terminal *web_serve_request(const Settings *settings, Call *call, const HttpRequest *request,
                            Caller *caller)
{
    static const char only_get[] = "Only GET and HEAD are served.\n";
    *caller = *call_caller(call);
    char host[HTTP_VALUE_SIZE];
    take_name(request->host, host);
    const Proxy proxy = proxy_find_caller(settings, request, host, caller);
    caller->is_secure = proxy.kind == PROXY_NONE ? call_tls(call) != NULL : proxy.says_https;
    if (proxy.kind == PROXY_GARBLED) {
        log_limited(LOG_REFUSALS, "refused %s: %s ends in '%.100s', not an address",
                    caller->address, settings->proxy_header, proxy.entry);
        call_answer_text(call, "400 Bad Request", "The proxy did not give your address.\n");
    } else if (!is_our_host(settings, call_tls(call), host)) {
        log_limited(LOG_REFUSALS,
                    "refused %s: it asked for the host '%.100s'; if that is this server, add it "
                    "to the settings as host in [browser]",
                    caller->address, request->host);
        call_answer_text(call, "421 Misdirected Request",
                         "This server does not know itself by that name.\nThe operator can add it "
                         "to the settings, as host in [browser].\n");
    } else if (request->method == METHOD_OTHER) {
        call_answer(call, &(HttpAnswer){"405 Method Not Allowed", "text/plain", only_get,
                                        strlen(only_get), "Allow", "GET, HEAD"});
    } else if (request->path[0] != '/') {
        call_answer_text(call, "400 Bad Request", "A path starts with a slash.\n");
    } else if (strcmp(request->path, "/terminal") == 0) {
        warn_of_hidden_caller(settings, proxy.kind, caller);
        return open_terminal(call, request, caller, &proxy);
    } else {
        serve_file(call, request->path);
    }
    return NULL;
}
