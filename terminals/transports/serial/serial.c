/* Parity and XON/XOFF are done here and not in the kernel, which would not know an XOFF with its
 * parity bit set. Output is paced to the line's speed, so the kernel never holds much of it. */
#include "terminals/transports/serial/serial.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "terminals/base/blocking_call.h"
#include "terminals/link.h"
#include "terminals/transports/serial/device.h"
#include "terminals/transports/serial/echo_watch.h"
#include "terminals/transports/serial/result_codes.h"

enum {
    /* A tty cannot be peeked at for a BREAK, so much more is read ahead than from a socket. */
    TYPE_AHEAD_LIMIT = 256 * 1024,
    XOFF_THRESHOLD = 64 * 1024,
    WATCH_INTERVAL_MS = 500, /* for the carrier, and for a getty */
    MODEM_PAUSE_MS = 50,     /* in a result code, beyond the time of a few characters */
    FINAL_OUTPUT_GRACE_MS = 1000,
    XON = CONTROL('Q'),
    XOFF = CONTROL('S'),
    MARK = 0xFF,
};

struct SerialPort {
    SerialOptions options;
    const SerialEvents *events;
    void *owner;
    BlockingCall *call;
    SerialDevice device; /* the call's, while that runs */
    CloseManner close_manner;
    Terminal *terminal;
    const char *fault;
    bool has_ended_call; /* it broke the link itself, and the device is sound */

    int mark_state;
    bool sent_xoff;
    bool has_carrier;
    bool is_vacant; /* its user has gone, and the next has not come */
    ResultFilter results;
    EchoWatch echo_watch;

    uv_timer_t watch_timer, pause_timer, final_output_timer;
    int open_timers;
};

bool serial_parity_is_soft(const SerialOptions *options)
{
    return options->data_bits == 7 && options->parity != 'N';
}

uint8_t serial_add_parity(char parity, uint8_t byte)
{
    const uint8_t data = byte & KEY_DELETE;
    const bool odd = __builtin_parity(data) != 0;
    const bool bit = parity == 'M' || (parity == 'E' && odd) || (parity == 'O' && !odd);
    return bit ? data | 0x80 : data;
}

int serial_unmark(int *state, uint8_t byte)
{
    enum {
        PLAIN,
        AFTER_MARK,
        AFTER_MARK_NUL
    };
    const int was = *state;
    *state = PLAIN;
    if (was == AFTER_MARK_NUL)
        return byte == 0 ? SERIAL_BREAK : SERIAL_NOTHING;
    if (was == PLAIN ? byte != MARK : byte != 0)
        return byte;
    *state = was + 1;
    return SERIAL_NOTHING;
}

/* The carrier. */

/* Nothing more may reach the device, not even what the kernel has: a modem with no call takes it
 * for commands. */
static void break_link(SerialPort *port, const char *fault)
{
    port->fault = fault;
    tcflush(port->device.fd, TCOFLUSH);
    link_break(port->terminal);
}

static void hang_up(SerialPort *port, const char *fault)
{
    port->has_ended_call = true;
    break_link(port, fault);
}

/* Reads the carrier afresh, and hangs up if it has been lost. A reading that fails may have hidden
 * the change from one caller to another, so that hangs up too. */
static bool has_caller(SerialPort *port)
{
    if (link_is_broken(port->terminal))
        return false;
    if (!port->device.has_carrier_line)
        return true;
    const bool had_carrier = port->has_carrier;
    int lines = 0;
    const bool is_read = ioctl(port->device.fd, TIOCMGET, &lines) == 0;
    port->has_carrier = is_read && (lines & TIOCM_CD) != 0;
    if (!is_read)
        break_link(port, SERIAL_CARRIER_UNREADABLE);
    else if (had_carrier && !port->has_carrier)
        hang_up(port, NULL);
    return port->has_carrier;
}

/* The two programs would each get some of the keys, passwords included. */
static void give_way_to_getty(SerialPort *port)
{
    if (!link_is_broken(port->terminal) && serial_device_has_getty(&port->device))
        hang_up(port, SERIAL_HAS_GETTY);
}

static void on_watch_timer(uv_timer_t *timer)
{
    give_way_to_getty(timer->data);
    has_caller(timer->data);
}

/* Output. */

/* In a file transfer they are data, and each block waits for its answer instead. */
static bool uses_xon_xoff(const SerialPort *port)
{
    return port->options.flow == FLOW_XON_XOFF && !terminal_is_binary(port->terminal);
}

static bool may_write(Terminal *terminal)
{
    return has_caller(terminal->state);
}

static void send_byte(Terminal *terminal, uint8_t byte)
{
    const SerialOptions *options = &((const SerialPort *)terminal->state)->options;
    if (serial_parity_is_soft(options))
        byte = serial_add_parity(options->parity, byte);
    link_send(terminal, &byte, 1);
}

static void encode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    SerialPort *port = terminal->state;
    /* XOFF stops a Teletype's reader, but a screen with flow control locks its keyboard. */
    const bool xoff_locks = uses_xon_xoff(port) && !terminal->display.type->prints;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = bytes[i];
        if (terminal->display.is_seven_bit && byte > KEY_DELETE) {
            if (byte < 0xC0)
                continue;
            byte = '?';
        }
        send_byte(terminal, byte);
        if (!port->is_vacant)
            echo_watch_note_sent(&port->echo_watch, byte);
        if (byte == XOFF && xoff_locks && !port->sent_xoff)
            send_byte(terminal, XON);
    }
}

static void ask_sender(Terminal *terminal, bool to_stop)
{
    SerialPort *port = terminal->state;
    if (uses_xon_xoff(port) && port->sent_xoff != to_stop)
        send_byte(terminal, to_stop ? XOFF : XON);
    port->sent_xoff = to_stop;
}

static void drop_output(Terminal *terminal)
{
    bytes_drop(&terminal->wire, terminal->wire.length);
    tcflush(terminal->write_fd, TCOFLUSH);
}

/* Between users. */

static int queued_in_kernel(const SerialPort *port)
{
    int queued = 0;
    return ioctl(port->device.fd, TIOCOUTQ, &queued) == 0 ? queued : 0;
}

/* Pacing keeps the kernel 20 ms ahead, so with a tenth of a second's worth it has been stopped. */
static bool is_held_up(const SerialPort *port)
{
    const Terminal *terminal = port->terminal;
    const unsigned usual_most = port->options.baud / terminal->pacing.bits / 10 + 1;
    return terminal->held || (terminal->watched & UV_WRITABLE) != 0 ||
           queued_in_kernel(port) > (int)usual_most;
}

static void drop_final_output(SerialPort *port)
{
    Terminal *terminal = port->terminal;
    const Bytes *output = &terminal->output;
    const bool stops_reader =
        output->length > 0 && memchr(bytes_front(output), XOFF, output->length) != NULL;
    uv_timer_stop(&port->final_output_timer);
    if (terminal->wire.length > 0 || queued_in_kernel(port) > 0)
        drop_output(terminal);
    link_drop_output(terminal);
    if (stops_reader)
        terminal_write_raw(terminal, (const char[]){XOFF}, 1);
}

/* The final output should have gone by now, and may finish only if it is late and still moving. */
static void on_final_output_timer(uv_timer_t *timer)
{
    SerialPort *port = timer->data;
    if (port->terminal->output.length > 0 && !is_held_up(port))
        return;
    drop_final_output(port);
    link_update(port->terminal);
}

static void use_own_settings(SerialPort *port)
{
    Terminal *terminal = port->terminal;
    terminal_set_type(terminal, port->options.type);
    terminal_set_width(terminal, port->options.width);
    terminal_set_interrupt_keys(terminal, true, '\0');
    terminal_detect_petscii(terminal, false);
    terminal_set_echo(terminal, port->options.echo);
    if (port->options.fill >= 0)
        terminal->fill = (unsigned)port->options.fill;
}

static void forget_user(SerialPort *port)
{
    Terminal *terminal = port->terminal;
    port->results = (ResultFilter){0};
    port->echo_watch = (EchoWatch){0};
    port->mark_state = 0;
    terminal->delivery = DELIVERY_DONE;
    terminal->escape_state = 0;
    use_own_settings(port);
    tcflush(port->device.fd, TCIFLUSH);
    terminal_forget_keys(terminal);
}

void serial_end_visit(SerialPort *port)
{
    Terminal *terminal = port->terminal;
    port->is_vacant = true;
    terminal->delivery = DELIVERY_DONE;
    if (is_held_up(port))
        drop_final_output(port);
    link_trim_final_output(terminal);
    uv_timer_start(&port->final_output_timer, on_final_output_timer,
                   link_final_output_time(terminal) + FINAL_OUTPUT_GRACE_MS, FINAL_OUTPUT_GRACE_MS);
    forget_user(port);
}

void serial_change_user(SerialPort *port)
{
    drop_final_output(port);
    forget_user(port);
}

void serial_begin_visit(SerialPort *port)
{
    drop_final_output(port);
    port->is_vacant = false;
    /* A terminal that has to be told its mode may have been switched on since it last was. */
    terminal_set_type(port->terminal, port->options.type);
}

/* Input. */

static void take_flow_control(SerialPort *port, uint8_t byte)
{
    if (!port->is_vacant)
        port->terminal->held = byte == XOFF;
    else if (byte == XOFF)
        drop_final_output(port);
}

/* Text that came with no carrier, such as a caller's number, is not the user's first line. */
static void pass_on(SerialPort *port, const uint8_t *typing, size_t length, bool is_heard)
{
    if (is_heard)
        link_receive(port->terminal, typing, length);
    else
        port->results.phase = CODES_NO_TEXT_YET;
}

static void release_held_typing(SerialPort *port, bool is_heard)
{
    uint8_t typing[RESULT_CODE_MAX];
    pass_on(port, typing, result_filter_release(&port->results, typing), is_heard);
}

static void on_pause(uv_timer_t *timer)
{
    SerialPort *port = timer->data;
    Terminal *terminal = port->terminal;
    release_held_typing(port, !link_is_released(terminal) && has_caller(port));
    io_task_queue(&terminal->io, LANE_QUICK);
}

static void await_pause(SerialPort *port)
{
    enum {
        CHARACTERS = 2
    };
    const Pacing *pacing = &port->terminal->pacing;
    const unsigned pause = MODEM_PAUSE_MS + CHARACTERS * 1000 * pacing->bits / pacing->baud;
    if (port->results.length > 0)
        uv_timer_start(&port->pause_timer, on_pause, pause, 0);
    else
        uv_timer_stop(&port->pause_timer);
}

/* The filter sees what is not heard too, as the carrier may rise in the middle of CONNECT. */
static void take_byte(SerialPort *port, uint8_t byte, bool is_heard)
{
    if (terminal_is_binary(port->terminal)) {
        pass_on(port, &byte, 1, is_heard);
    } else if (uses_xon_xoff(port) && (byte == XON || byte == XOFF)) {
        if (is_heard)
            take_flow_control(port, byte);
    } else if (echo_watch_is_seen(&port->echo_watch, byte)) {
        hang_up(port, SERIAL_ECHOES);
        link_drop_input(port->terminal);
    } else {
        uint8_t typing[RESULT_CODE_MAX + 1];
        pass_on(port, typing, result_filter_take(&port->results, byte, typing), is_heard);
    }
}

/* Without a carrier, what comes is the modem's own talk. To answer RING with a banner would make it
 * drop the call, and NO CARRIER is not a line of the user's program. */
static void decode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    SerialPort *port = terminal->state;
    give_way_to_getty(port);
    const bool is_heard = has_caller(port);
    const bool strips = terminal_is_seven_bit(terminal) && !terminal_is_binary(terminal);
    for (size_t i = 0; i < length && !link_is_broken(terminal); i++) {
        const int found = serial_unmark(&port->mark_state, bytes[i]);
        if (found >= 0) {
            take_byte(port, (uint8_t)(strips ? found & KEY_DELETE : found), is_heard);
        } else if (found == SERIAL_BREAK && is_heard) {
            release_held_typing(port, true);
            link_interrupt(terminal, true);
        }
    }
    await_pause(port);
    if (terminal->type_ahead.length >= XOFF_THRESHOLD)
        ask_sender(terminal, true);
}

static void type_ahead_drained(Terminal *terminal)
{
    ask_sender(terminal, false);
}

/* Nothing that comes in a file, or after one, is a modem's result code. */
static void set_binary(Terminal *terminal, bool is_binary)
{
    if (is_binary)
        ((SerialPort *)terminal->state)->results.phase = CODES_OVER;
}

const char *serial_fault(const SerialPort *port)
{
    return port->fault;
}

/* Closing. */

static void on_timer_closed(uv_handle_t *timer)
{
    SerialPort *port = timer->data;
    if (--port->open_timers == 0)
        free(port);
}

static void free_port(SerialPort *port)
{
    blocking_call_free(port->call);
    uv_close((uv_handle_t *)&port->watch_timer, on_timer_closed);
    uv_close((uv_handle_t *)&port->pause_timer, on_timer_closed);
    uv_close((uv_handle_t *)&port->final_output_timer, on_timer_closed);
}

static void close_device(void *context)
{
    SerialPort *port = context;
    serial_device_close(&port->device, port->close_manner);
}

static void after_closing(void *context)
{
    SerialPort *port = context;
    port->events->closed(port->owner);
    free_port(port);
}

static void close_serial(Terminal *terminal)
{
    SerialPort *port = terminal->state;
    uv_timer_stop(&port->watch_timer);
    uv_timer_stop(&port->pause_timer);
    uv_timer_stop(&port->final_output_timer);
    /* Closing waits for output to drain, which under RTS/CTS might be never. */
    port->close_manner = port->options.flow == FLOW_RTS_CTS ? CLOSE_AT_ONCE : CLOSE_AFTER_OUTPUT;
    if (link_is_broken(terminal))
        port->close_manner = port->has_ended_call ? CLOSE_AT_ONCE : CLOSE_AFTER_HANG_UP;
    port->terminal = NULL;
    blocking_call_run(port->call, close_device, after_closing);
}

/* Opening. */

static const Transport transport = {decode,
                                    encode,
                                    TYPE_AHEAD_LIMIT,
                                    .may_write = may_write,
                                    .set_binary = set_binary,
                                    .ignores_flow_keys = true,
                                    .drop_output = drop_output,
                                    .type_ahead_drained = type_ahead_drained,
                                    .close = close_serial};

static void open_device(void *context)
{
    SerialPort *port = context;
    serial_device_open(&port->device, &port->options);
}

static void fail_to_open(SerialPort *port, const char *why)
{
    port->events->opened(port->owner, NULL, why);
    free_port(port);
}

static void fail_for_memory(void *port)
{
    fail_to_open(port, strerror(ENOMEM));
}

static void after_opening(void *context)
{
    SerialPort *port = context;
    const SerialOptions *options = &port->options;
    const int fd = port->device.fd;
    if (fd < 0) {
        fail_to_open(port, port->device.note);
        return;
    }
    Terminal *terminal = link_open(port->watch_timer.loop, &transport, fd, fd);
    if (terminal == NULL) {
        blocking_call_run(port->call, close_device, fail_for_memory);
        return;
    }
    port->terminal = terminal;
    terminal->state = port;
    terminal->display.is_seven_bit = options->data_bits < 8;
    terminal->pacing =
        (Pacing){options->baud,
                 1 + options->data_bits + (options->parity != 'N') + options->stop_bits, true, 0};
    use_own_settings(port);
    uv_timer_start(&port->watch_timer, on_watch_timer, 0, WATCH_INTERVAL_MS);
    port->events->opened(port->owner, terminal, port->device.note);
}

static void add_timer(SerialPort *port, uv_loop_t *loop, uv_timer_t *timer)
{
    uv_timer_init(loop, timer);
    timer->data = port;
    port->open_timers++;
}

SerialPort *serial_open(uv_loop_t *loop, const SerialOptions *options, const SerialEvents *events,
                        void *owner)
{
    SerialPort *port = calloc(1, sizeof *port);
    BlockingCall *call = port != NULL ? blocking_call_new(loop, port) : NULL;
    if (call == NULL) {
        free(port);
        return NULL;
    }
    *port = (SerialPort){*options, events, owner, call, .is_vacant = true};
    add_timer(port, loop, &port->watch_timer);
    add_timer(port, loop, &port->pause_timer);
    add_timer(port, loop, &port->final_output_timer);
    blocking_call_run(call, open_device, after_opening);
    return port;
}

void serial_await_opening(SerialPort *port, uint64_t deadline)
{
    blocking_call_wait(port->call, deadline);
}
