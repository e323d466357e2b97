#include "server/lines.h"

#include <stdlib.h>
#include <string.h>

#include "server/log.h"

enum {
    RETRY_MS = 1000,
    TRIAL_MS = 2000,
    TRIES_AFTER_CLOSING = 5 /* flow control may hold up a closed port's last words */
};

static bool is_disabled(const Line *line)
{
    return text_list_has(line->server->choices.disabled_lines, line->wanted.device);
}

Line *line_after(const Server *server, const Line *line)
{
    Link *link = line != NULL ? line->link.next : server->lines.next;
    return link != &server->lines ? CONTAINER_OF(link, Line, link) : NULL;
}

static void announce(uv_timer_t *timer)
{
    Line *line = timer->data;
    uv_timer_stop(timer);
    line->is_on_trial = false;
    line->trouble[0] = '\0';
    log_event("line %s is open at %u baud", line->options.device, line->options.baud);
}

static void start_session(Line *line)
{
    if (line->is_on_trial)
        announce(&line->retry);
    Session *session = session_new(line->server, line->terminal, line->options.device);
    if (session == NULL)
        return;
    line_lend_to(line, session);
    session->line_dialect = dialect_find(line->options.dialect);
    session->has_fixed_user = line->options.user[0] != '\0';
    if (session->has_fixed_user) {
        session_write(session, "\r\n", 2);
        login_as(session, line->options.user);
    } else {
        login_begin(session);
    }
}

static void on_wake(void *owner, bool typed)
{
    Line *line = owner;
    (void)typed;
    uint8_t key = 0;
    Typed what;
    while ((what = terminal_read_key(line->terminal, &key)) == TYPED_SOMETHING && key != '\r' &&
           key != '\n')
        continue;
    if (what == TYPED_SOMETHING || what == TYPED_INTERRUPT)
        start_session(line);
    else
        terminal_flush(line->terminal);
}

static void on_hang_up(void *owner)
{
    line_take_back(owner, true);
}

static const TerminalEvents sleeping_events = {on_wake, on_hang_up};

static void note_trouble(Line *line, const char *why)
{
    if (line->trouble[0] == '\0')
        log_event("line %s is down: %s; it will be tried until it is back", line->options.device,
                  why);
    TEXT_COPY(line->trouble, why);
}

static void try_to_open(uv_timer_t *timer)
{
    Line *line = timer->data;
    char why[SERIAL_WHY_MAX];
    line->options = line->wanted;
    line->terminal = terminal_open_serial(line->server->loop, &line->options, why);
    if (line->terminal != NULL) {
        /* A device that opens only to hang up is not to be logged every time. */
        line->is_on_trial = true;
        line->quiet_tries = 0;
        uv_timer_start(timer, announce, TRIAL_MS, 0);
        terminal_set_owner(line->terminal, &sleeping_events, line);
    } else if (line->quiet_tries > 0) {
        line->quiet_tries--;
    } else {
        note_trouble(line, why);
    }
}

static void close_port(Line *line)
{
    uv_timer_stop(&line->retry);
    if (line->terminal == NULL)
        return;
    line->is_on_trial = false;
    line->free_at = uv_now(line->server->loop) + terminal_time_to_close(line->terminal);
    terminal_close(line->terminal);
    line->terminal = NULL;
    line->quiet_tries = TRIES_AFTER_CLOSING;
}

static void free_line(uv_handle_t *timer)
{
    free(timer->data);
}

/* Opens, reopens, closes or removes a line that no session has. */
static void settle(Line *line, bool at_once)
{
    const bool is_wanted = line->is_listed && !is_disabled(line) && !line->server->stopping;
    if (!is_wanted && line->terminal != NULL && !line->server->stopping)
        log_event("line %s is closed: %s", line->options.device,
                  line->is_listed ? "it is disabled" : "it is no longer in the settings");
    if (!is_wanted)
        line->trouble[0] = '\0';
    if (!is_wanted || !serial_options_equal(&line->options, &line->wanted))
        close_port(line);
    if (!line->is_listed) {
        list_remove(&line->link);
        uv_close((uv_handle_t *)&line->retry, free_line);
    } else if (is_wanted && line->terminal == NULL) {
        /* The second counts from the real closing, so that a modem sees DTR drop. */
        const uint64_t now = uv_now(line->server->loop);
        const uint64_t busy = line->free_at > now ? line->free_at - now : 0;
        uv_timer_start(&line->retry, try_to_open, busy + RETRY_MS, RETRY_MS);
        if (at_once && busy == 0)
            try_to_open(&line->retry);
        if (line->is_on_trial && line->trouble[0] == '\0')
            announce(&line->retry);
    }
}

void line_lend_to(Line *line, Session *session)
{
    line->session = session;
    session->line = line;
}

void line_take_back(Line *line, bool link_is_lost)
{
    line->session = NULL;
    /* A modem that hangs up is not in trouble. If it has gone, reopening it will say so. */
    if (link_is_lost && line->is_on_trial)
        note_trouble(line, "it hangs up as soon as it is opened");
    else if (link_is_lost && !line->options.modem)
        note_trouble(line, "it was unplugged");
    if (link_is_lost || line->options.modem) {
        close_port(line);
    } else {
        serial_reset(line->terminal, &line->options);
        terminal_set_owner(line->terminal, &sleeping_events, line);
        terminal_flush(line->terminal);
    }
    settle(line, false);
}

bool line_is_local(const Line *line)
{
    return !line->options.modem;
}

static Line *find_or_add(Server *server, const char *device)
{
    FOR_EACH_LINE (line, server) {
        if (strcmp(line->wanted.device, device) == 0)
            return line;
    }
    Line *line = calloc(1, sizeof *line);
    if (line == NULL)
        return NULL;
    line->server = server;
    uv_timer_init(server->loop, &line->retry);
    line->retry.data = line;
    list_append(&server->lines, &line->link);
    return line;
}

static void settle_all(Server *server)
{
    for (Line *line = line_after(server, NULL), *next; line != NULL; line = next) {
        next = line_after(server, line);
        if (line->session == NULL) {
            settle(line, true);
        } else if (is_disabled(line)) {
            session_say(line->session, "The operator has turned this line off.");
            session_drop(line->session, false);
        }
    }
}

static void unlist_all(const Server *server)
{
    FOR_EACH_LINE (line, server)
        line->is_listed = false;
}

void lines_update(Server *server)
{
    unlist_all(server);
    for (size_t i = 0; i < server->settings.ports.count; i++) {
        SerialOptions options;
        char why[SERIAL_WHY_MAX];
        Line *line = serial_parse(server->settings.ports.items[i], &options, why)
                         ? find_or_add(server, options.device)
                         : NULL;
        if (line == NULL)
            continue;
        if (line->is_listed)
            log_event("line %s is in the settings twice; the later one is used", options.device);
        line->wanted = options;
        line->is_listed = true;
    }
    settle_all(server);
}

void lines_close(Server *server)
{
    unlist_all(server);
    settle_all(server);
}

const char *line_state(const Line *line)
{
    if (line->session != NULL)
        return "in use";
    if (is_disabled(line))
        return "disabled";
    return line->terminal != NULL ? "ready" : "down";
}
