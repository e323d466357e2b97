#include "server/daemon/served_port.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/activities/login.h"
#include "server/base/log.h"
#include "server/commands/commands.h"

enum {
    RETRY_MS = 1000,
    TRIAL_MS = 2000
};

static void settle(ServedPort *port);
static void take_back(TerminalLender *lender, bool link_is_lost);

static bool is_disabled(const ServedPort *port)
{
    return text_list_has(port->server->console.disabled_ports, port->wanted.device);
}

static void announce(uv_timer_t *timer)
{
    ServedPort *port = timer->data;
    uv_timer_stop(timer);
    port->is_on_trial = false;
    port->problem[0] = '\0';
    log_event("line %s is open at %u baud", port->options.device, port->options.baud);
}

static bool is_wanted(const ServedPort *port)
{
    return port->is_listed && !is_disabled(port) && !port->server->stopping;
}

static bool is_as_wanted(const ServedPort *port)
{
    return is_wanted(port) && serial_options_equal(&port->options, &port->wanted);
}

static bool is_exhibit(const ServedPort *port)
{
    return port->options.run[0] != '\0';
}

static bool is_exhibit_wanted(Stand *stand)
{
    return is_as_wanted(CONTAINER_OF(stand, ServedPort, stand));
}

static void restore_terminal(Stand *stand)
{
    serial_change_user(CONTAINER_OF(stand, ServedPort, stand)->device);
}

static void open_exhibit(ServedPort *port, Session *session)
{
    char why[SETTINGS_WHY_MAX];
    port->stand = (Stand){EXHIBIT_USUAL_IDLE, is_exhibit_wanted, restore_terminal};
    if (port->options.idle[0] != '\0')
        value_read_number(port->options.idle, UNIT_SECONDS, 0, SECONDS_MAX,
                          &port->stand.idle_seconds, why);
    exhibit_open(&port->stand, session, port->options.run);
}

static void start_session(ServedPort *port)
{
    Session *session =
        session_new(port->server, system_commands, port->terminal, port->options.device);
    if (session == NULL)
        return;
    serial_begin_visit(port->device);
    port->lender = (TerminalLender){take_back, session, !port->options.modem && !is_exhibit(port)};
    session->connection.lender = &port->lender;
    session->connection.dialect = dialect_find(port->options.dialect);
    session->connection.has_fixed_user = port->options.user[0] != '\0';
    if (is_exhibit(port)) {
        open_exhibit(port, session);
    } else if (session->connection.has_fixed_user) {
        session_write(session, "\r\n", 2);
        login_as(session, port->options.user);
    } else {
        login_begin(session);
    }
}

/* CR has an odd number of bits, so only even and mark parity set its top one. */
static void hint_at_format(ServedPort *port)
{
    const unsigned stop_bits = port->options.stop_bits;
    if (!port->has_hinted_format)
        log_event(
            "line %s got Enter with its top bit set: the format 7E%u would fit, or 7M%u if the "
            "terminal sends mark parity",
            port->options.device, stop_bits, stop_bits);
    port->has_hinted_format = true;
}

/* This runs in the terminal's own turn, and has no more to look through than one read gave. */
static void on_wake(void *owner, bool typed)
{
    ServedPort *port = owner;
    (void)typed;
    uint8_t key = 0;
    Typed what;
    while ((what = terminal_read_key(port->terminal, &key)) == TYPED_SOMETHING && key != '\r' &&
           key != '\n') {
        if (key == (0x80 | '\r'))
            hint_at_format(port);
    }
    if (what != TYPED_SOMETHING && what != TYPED_INTERRUPT) {
        terminal_flush(port->terminal);
        return;
    }
    if (port->is_on_trial)
        announce(&port->retry);
    port->has_echoed = false;
    start_session(port);
}

static void on_hang_up(void *owner)
{
    take_back(&((ServedPort *)owner)->lender, true);
}

static const TerminalEvents sleeping_events = {on_wake, on_hang_up};

/* A fault takes several forms in turn, so only the first is logged, and any that needs mending. */
static void note_problem(ServedPort *port, const char *why)
{
    const bool needs_operator =
        strcmp(why, SERIAL_HAS_GETTY) == 0 || strcmp(why, SERIAL_IS_DENIED) == 0;
    if (port->problem[0] == '\0' || (needs_operator && strcmp(why, port->problem) != 0))
        log_event("line %s is down: %s; it will be tried until it is back", port->options.device,
                  why);
    TEXT_COPY(port->problem, why);
}

/* A getty that starts hangs the port up, just as pulling an adapter does. While the device is still
 * there, `cause` is what has been found since, or NULL if nothing has been tried. */
static void explain_hang_up(ServedPort *port, const char *cause)
{
    if (access(port->options.device, F_OK) != 0)
        cause = "it was unplugged";
    port->has_hung_up = cause == NULL;
    if (cause != NULL)
        note_problem(port, cause);
}

static void note_warning(ServedPort *port, const char *warning)
{
    if (warning[0] != '\0' && strcmp(warning, port->warning) != 0)
        log_event("line %s has a problem: %s", port->options.device, warning);
    TEXT_COPY(port->warning, warning);
}

static void note_closed(ServedPort *port, uint64_t rest)
{
    port->state = PORT_CLOSED;
    port->device = NULL;
    port->reopen_at = uv_now(port->server->loop) + rest;
}

static void on_opened(void *owner, Terminal *terminal, const char *note)
{
    ServedPort *port = owner;
    if (port->has_hung_up)
        explain_hang_up(port,
                        terminal == NULL ? note : "it was unplugged, or hung up by a program");
    if (terminal == NULL) {
        note_problem(port, note);
        note_closed(port, RETRY_MS);
    } else {
        port->state = PORT_OPEN;
        port->terminal = terminal;
        port->has_hinted_format = false;
        terminal_set_owner(terminal, &sleeping_events, port);
        note_warning(port, note);
        /* A device that opens only to hang up is not to be logged every time. */
        port->is_on_trial = true;
        uv_timer_start(&port->retry, announce, TRIAL_MS, 0);
        if (port->is_asked_for && port->problem[0] == '\0')
            announce(&port->retry);
    }
    port->is_asked_for = false;
    settle(port);
}

static void on_closed(void *owner)
{
    ServedPort *port = owner;
    note_closed(port, port->is_asked_for && !port->options.modem ? 0 : RETRY_MS);
    settle(port);
}

static void open_port(uv_timer_t *timer)
{
    static const SerialEvents events = {on_opened, on_closed};
    ServedPort *port = timer->data;
    uv_timer_stop(timer);
    port->options = port->wanted;
    port->device = serial_open(port->server->loop, &port->options, &events, port);
    if (port->device != NULL) {
        port->state = PORT_OPENING;
    } else {
        note_problem(port, "there is no memory");
        uv_timer_start(timer, open_port, RETRY_MS, 0);
    }
}

static void close_port(ServedPort *port)
{
    uv_timer_stop(&port->retry);
    if (port->state != PORT_OPEN)
        return;
    port->state = PORT_CLOSING;
    port->is_on_trial = false;
    terminal_close(port->terminal);
    port->terminal = NULL;
}

static void free_port(uv_handle_t *timer)
{
    free(timer->data);
}

/* Opens, reopens, closes or removes a line that no session has, or starts its exhibit. One whose
 * port is opening or closing is settled again when that is over. */
static void settle(ServedPort *port)
{
    if (!is_wanted(port) && port->terminal != NULL && !port->server->stopping)
        log_event("line %s is closed: %s", port->options.device,
                  port->is_listed ? "it is disabled" : "it is no longer in the settings");
    if (!is_wanted(port))
        port->problem[0] = '\0';
    if (!is_as_wanted(port))
        close_port(port);
    if (port->state == PORT_OPEN && is_exhibit(port) && !port->options.modem && !port->has_echoed)
        start_session(port);
    if (port->state != PORT_CLOSED)
        return;
    const uint64_t now = uv_now(port->server->loop);
    if (!port->is_listed) {
        TAILQ_REMOVE(&port->bank->all, port, link);
        uv_close((uv_handle_t *)&port->retry, free_port);
    } else if (is_wanted(port) && port->reopen_at > now) {
        uv_timer_start(&port->retry, open_port, port->reopen_at - now, 0);
    } else if (is_wanted(port)) {
        open_port(&port->retry);
    }
}

static void take_back(TerminalLender *lender, bool link_is_lost)
{
    ServedPort *port = CONTAINER_OF(lender, ServedPort, lender);
    port->lender.session = NULL;
    /* A modem that hangs up is not in trouble. If it has gone, reopening it will say so. */
    port->is_asked_for = false;
    const char *fault = serial_fault(port->device);
    port->has_echoed = fault != NULL && strcmp(fault, SERIAL_ECHOES) == 0;
    if (fault != NULL)
        note_problem(port, fault);
    else if (link_is_lost && port->is_on_trial)
        note_problem(port, "it hangs up as soon as it is opened");
    else if (link_is_lost && !port->options.modem)
        explain_hang_up(port, NULL);
    if (link_is_lost || port->options.modem) {
        close_port(port);
    } else {
        serial_end_visit(port->device);
        terminal_set_owner(port->terminal, &sleeping_events, port);
        terminal_flush(port->terminal);
    }
    settle(port);
}

void served_port_update(ServedPort *port)
{
    if (port->lender.session == NULL) {
        port->is_asked_for = true;
        settle(port);
    } else if (is_disabled(port)) {
        session_say(port->lender.session, "The operator has turned this line off.");
        session_drop(port->lender.session, false);
    } else if (is_exhibit(port) && !is_as_wanted(port) &&
               !exhibit_has_visitor(port->lender.session)) {
        session_end(port->lender.session);
    }
}

const char *served_port_reset(ServedPort *port)
{
    if (port->terminal == NULL)
        return is_disabled(port) ? "it is disabled" : "it is down";
    Session *session = port->lender.session;
    port->has_echoed = false;
    if (session == NULL)
        settle(port);
    else if (is_exhibit(port) && !port->options.modem)
        exhibit_reset(session);
    else
        session_turn_away(session, "The operator has reset this line. Goodbye.");
    return NULL;
}

static const char *port_state(const ServedPort *port)
{
    if (port->lender.session != NULL)
        return "in use";
    if (is_disabled(port))
        return "disabled";
    return port->terminal != NULL ? "ready" : "down";
}

PortStatus served_port_status(const ServedPort *port)
{
    const Session *session = port->lender.session;
    PortStatus status = {session != NULL ? &port->options : &port->wanted, port_state(port),
                         session != NULL ? session->user.account.name : port->wanted.user,
                         port->problem};
    if (session != NULL && is_exhibit(port))
        status.trouble = exhibit_trouble(session);
    return status;
}
