#include "server/daemon/callers.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/activities/login.h"
#include "server/base/log.h"
#include "server/commands/commands.h"
#include "server/daemon/browser.h"
#include "server/daemon/proxy.h"
#include "server/daemon/systemd.h"
#include "server/daemon/web_requests.h"
#include "terminals/transports/http_date.h"
#include "terminals/transports/telnet.h"

enum {
    SPARE_DESCRIPTORS = 48,
    APOLOGY_SIZE = 200,
    GRACES_IN_LOGIN_TIME = 10,

    /* Of those that have no session yet. A browser makes up to six at once, and a whole class may
     * share an address. */
    CALLS_MAX = 1024,
    CALLS_FROM_ONE_ADDRESS = 256,
};

#define LINES_IN_USE "all its lines are in use"
#define TOO_MANY_FROM_ADDRESS "too many are connected from your address"

size_t callers_room(const Callers *callers)
{
    const size_t reserved = SPARE_DESCRIPTORS + callers->server->settings.ports.count;
    return callers->descriptors > reserved ? callers->descriptors - reserved : 0;
}

/* Making room. To refuse the newcomer would let those who never finish a request, or never log in,
 * keep everyone else out. */

static void give_way(Session *session, const char *reason)
{
    session->server->statistics.refusals++;
    log_limited(LOG_REFUSALS, "session %u: hung up on %s, who had not logged in: %s",
                session->number, session->connection.place, reason);
    session_say(session, "Sorry, the system is busy: %s, and others are calling. Goodbye.", reason);
    session_end(session);
}

/* False if that many have logged in. */
static bool find_line(Server *server, size_t lines)
{
    while (server->connection_count >= lines) {
        Session *slowest = lookup_slowest_caller(server);
        if (slowest == NULL)
            return false;
        give_way(slowest, LINES_IN_USE);
    }
    return true;
}

static bool find_descriptor(Callers *callers)
{
    const size_t sessions = callers->server->connection_count;
    if (callers->calls.count > 0 && sessions + callers->calls.count >= callers_room(callers))
        calls_drop_oldest(&callers->calls);
    return find_line(callers->server, callers_room(callers));
}

/* A flood from one address hurts nobody else, so it is refused, and is not given a fresh line for
 * each call. Only one who has had a fair part of the time to log in gives way. */
static bool find_line_for_address(Server *server, const char *origin)
{
    if (!lookup_has_connections(server, origin, server->settings.max_per_address))
        return true;
    const uint64_t grace = (uint64_t)server->settings.login_seconds * 1000 / GRACES_IN_LOGIN_TIME;
    Session *slowest = lookup_slowest_caller_from(server, origin);
    if (slowest == NULL || uv_now(server->loop) - slowest->usage.attached_at < grace)
        return false;
    give_way(slowest, TOO_MANY_FROM_ADDRESS);
    return !lookup_has_connections(server, origin, server->settings.max_per_address);
}

/* Why there is no room for the caller's session, or NULL. */
static const char *reason_to_refuse(Callers *callers, const Caller *caller)
{
    Server *server = callers->server;
    if (!caller->is_loopback && !find_line_for_address(server, caller->origin))
        return TOO_MANY_FROM_ADDRESS;
    if (!find_line(server, (size_t)server->settings.max_sessions) || !find_descriptor(callers))
        return LINES_IN_USE;
    return memory_use_make_room_for_caller(server) ? NULL : "it is short of memory";
}

typedef struct {
    const char *http_status;
    char text[APOLOGY_SIZE];
} Refusal;

/* These two return whether the caller is to be turned away, and if so, log it and say how. */

static bool is_banned(Server *server, const Caller *caller, Refusal *refusal)
{
    if (bans_find(&server->bans, caller->address) == NULL)
        return false;
    server->statistics.refusals++;
    log_limited(LOG_REFUSALS, "refused %s: it is banned", caller->address);
    *refusal = (Refusal){"403 Forbidden", BANNED "\r\n"};
    return true;
}

static bool is_busy(Server *server, const Caller *caller, const char *reason, Refusal *refusal)
{
    if (reason == NULL)
        return false;
    server->statistics.refusals++;
    log_limited(LOG_REFUSALS, "refused %s: %s", caller->address, reason);
    refusal->http_status = "503 Service Unavailable";
    snprintf(refusal->text, sizeof refusal->text,
             "Sorry, the system is busy: %s. Please try again later.\r\n", reason);
    return true;
}

/* A ban comes first, so that nobody is made to give way to one who is banned. */
static bool refuses_session(Callers *callers, const Caller *caller, Refusal *refusal)
{
    return is_banned(callers->server, caller, refusal) ||
           is_busy(callers->server, caller, reason_to_refuse(callers, caller), refusal);
}

/* Closing with input unread would reset the connection, and lose the last words. */
static void hang_up(int fd, const char *message)
{
    char unread[1024];
    recv(fd, unread, sizeof unread, MSG_DONTWAIT);
    send(fd, message, strlen(message), MSG_DONTWAIT);
    close(fd);
}

static void begin_session(Server *server, Terminal *terminal, const Caller *caller, bool is_browser)
{
    Session *session = session_new(server, system_commands, terminal, caller->address);
    if (session == NULL) {
        terminal_close(terminal);
        return;
    }
    session->connection.is_secure =
        caller->is_loopback || caller->is_secure || (!is_browser && terminal_has_tls(terminal));
    lookup_add_connection(session, caller->origin);
    memory_use_update(session);
    server->statistics.connections++;
    if (is_browser)
        browser_begin(session);
    login_begin(session);
}

static void on_telnet_call(void *context, int fd, const Caller *caller)
{
    Callers *callers = context;
    Refusal refusal;
    if (refuses_session(callers, caller, &refusal)) {
        hang_up(fd, refusal.text);
        return;
    }
    Terminal *terminal = terminal_open_telnet(callers->server->loop, fd);
    if (terminal != NULL)
        begin_session(callers->server, terminal, caller, false);
}

/* Calls that start with a handshake or a request. */

/* A page cannot read an HTTP status, so the apology goes on its screen. */
static void admit(Callers *callers, Terminal *terminal, const Caller *caller, bool is_browser)
{
    Refusal refusal;
    if (!refuses_session(callers, caller, &refusal)) {
        begin_session(callers->server, terminal, caller, is_browser);
        return;
    }
    terminal_write(terminal, refusal.text, strlen(refusal.text));
    terminal_close(terminal);
}

static void on_telnet_handshake(void *callers, Terminal *terminal, const Caller *caller)
{
    admit(callers, terminal, caller, false);
}

static void on_request(void *context, Call *call, const HttpRequest *request)
{
    Callers *callers = context;
    Caller caller;
    Terminal *terminal = web_serve_request(&callers->server->settings, call, request, &caller);
    if (terminal != NULL)
        admit(callers, terminal, &caller, true);
}

static const char *reason_to_refuse_call(Callers *callers, const Caller *caller)
{
    if (!caller->is_loopback && !proxy_is_named(&callers->server->settings, caller) &&
        calls_count_from(&callers->calls, caller->origin) >= CALLS_FROM_ONE_ADDRESS)
        return TOO_MANY_FROM_ADDRESS;
    if (callers->calls.count >= CALLS_MAX)
        calls_drop_oldest(&callers->calls);
    return find_descriptor(callers) ? NULL : LINES_IN_USE;
}

/* A banned address is not worth a handshake. A proxy calls for others, who are known only later. */
static bool refuses_call(Callers *callers, const Caller *caller, bool is_http, Refusal *refusal)
{
    Server *server = callers->server;
    const bool is_proxy = is_http && proxy_is_named(&server->settings, caller);
    return (!is_proxy && is_banned(server, caller, refusal)) ||
           is_busy(server, caller, reason_to_refuse_call(callers, caller), refusal);
}

static void add_call(Callers *callers, int fd, const Caller *caller, bool is_tls, bool is_http)
{
    Refusal refusal;
    if (!refuses_call(callers, caller, is_http, &refusal)) {
        callers->calls.request_ms = (uint64_t)callers->server->settings.request_seconds * 1000;
        calls_add(&callers->calls, fd, caller, is_tls, is_http);
        return;
    }
    char answer[2 * APOLOGY_SIZE];
    char date[HTTP_DATE_SIZE];
    snprintf(answer, sizeof answer,
             "HTTP/1.1 %s\r\nContent-Type: text/plain\r\n"
             "Date: %s\r\nConnection: close\r\n\r\n%s",
             refusal.http_status, http_date(date), refusal.text);
    hang_up(fd, is_tls ? "" : answer);
}

static void on_telnet_tls_call(void *callers, int fd, const Caller *caller)
{
    add_call(callers, fd, caller, true, false);
}

static void on_web_call(void *callers, int fd, const Caller *caller)
{
    add_call(callers, fd, caller, false, true);
}

static void on_web_tls_call(void *callers, int fd, const Caller *caller)
{
    add_call(callers, fd, caller, true, true);
}

const OnCall callers_on_call[SERVICE_COUNT] = {
    [SERVICE_TELNET] = on_telnet_call,
    [SERVICE_TELNET_TLS] = on_telnet_tls_call,
    [SERVICE_WEB] = on_web_call,
    [SERVICE_WEB_TLS] = on_web_tls_call,
};

bool callers_open(Callers *callers, Server *server)
{
    *callers = (Callers){
        server, raise_descriptor_limit(), {server->loop, callers, on_request, on_telnet_handshake}};
    return calls_open(&callers->calls);
}

void callers_set_certificate(Callers *callers, Certificate *certificate)
{
    certificate_free(callers->calls.certificate);
    callers->calls.certificate = certificate;
}

void callers_close(Callers *callers)
{
    calls_close(&callers->calls);
    callers_set_certificate(callers, NULL);
}
