/* Parity and XON/XOFF are done here and not in the kernel, which would not know an XOFF with its
 * parity bit set. Output is paced to the line's speed, so the kernel never holds much of it. */
#include "terminals/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "terminals/link.h"

enum {
    /* A tty cannot be peeked at for a BREAK, so much more is read ahead than from a socket. */
    TYPE_AHEAD_LIMIT = 256 * 1024,
    XOFF_THRESHOLD = 64 * 1024,
    CARRIER_INTERVAL_MS = 500,
    XON = CONTROL('Q'),
    XOFF = CONTROL('S'),
    MARK = 0xFF,
};

typedef struct {
    SerialOptions options;
    int mark_state;
    bool sent_xoff;
    bool had_carrier;
    bool watches_carrier; /* it is a modem line, and the port has modem lines to read */
    uv_timer_t carrier_timer;
} Serial;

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

bool serial_carrier_lost(bool *had_carrier, int modem_lines)
{
    const bool had = *had_carrier;
    *had_carrier = (modem_lines & TIOCM_CD) != 0;
    return had && !*had_carrier;
}

static void send_byte(Terminal *terminal, uint8_t byte)
{
    const SerialOptions *options = &((const Serial *)terminal->state)->options;
    if (serial_parity_is_soft(options))
        byte = serial_add_parity(options->parity, byte);
    link_send(terminal, &byte, 1);
}

static void encode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    const Serial *serial = terminal->state;
    /* XOFF stops a Teletype's reader, but a screen with flow control locks its keyboard. */
    const bool xoff_locks = serial->options.flow == FLOW_XON_XOFF && !terminal->type->prints;
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = bytes[i];
        if (terminal->is_seven_bit && byte > KEY_DELETE) {
            if (byte < 0xC0)
                continue;
            byte = '?';
        }
        send_byte(terminal, byte);
        if (byte == XOFF && xoff_locks && !serial->sent_xoff)
            send_byte(terminal, XON);
    }
}

static void ask_sender(Terminal *terminal, bool to_stop)
{
    Serial *serial = terminal->state;
    if (serial->options.flow == FLOW_XON_XOFF && serial->sent_xoff != to_stop)
        send_byte(terminal, to_stop ? XOFF : XON);
    serial->sent_xoff = to_stop;
}

static void check_carrier(Terminal *terminal)
{
    Serial *serial = terminal->state;
    int lines = 0;
    serial->watches_carrier = ioctl(terminal->read_fd, TIOCMGET, &lines) == 0;
    if (!serial->watches_carrier)
        uv_timer_stop(&serial->carrier_timer);
    else if (serial_carrier_lost(&serial->had_carrier, lines))
        link_break(terminal);
}

/* Without a carrier, what comes is the modem's own talk. To answer RING with a banner would make it
 * drop the call, and NO CARRIER is not a line of the user's program. */
static bool has_caller(Terminal *terminal)
{
    const Serial *serial = terminal->state;
    if (serial->watches_carrier)
        check_carrier(terminal);
    return !serial->watches_carrier || serial->had_carrier;
}

static void decode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    Serial *serial = terminal->state;
    if (!has_caller(terminal))
        return;
    const bool strips = terminal_is_seven_bit(terminal);
    for (size_t i = 0; i < length; i++) {
        const int found = serial_unmark(&serial->mark_state, bytes[i]);
        const uint8_t byte = (uint8_t)(strips ? found & KEY_DELETE : found);
        if (found == SERIAL_BREAK)
            link_interrupt(terminal, true);
        else if (found == SERIAL_NOTHING)
            continue;
        else if (serial->options.flow == FLOW_XON_XOFF && (byte == XON || byte == XOFF))
            terminal->held = byte == XOFF;
        else
            link_receive(terminal, &byte, 1);
    }
    if (terminal->type_ahead.length >= XOFF_THRESHOLD)
        ask_sender(terminal, true);
}

static void type_ahead_drained(Terminal *terminal)
{
    ask_sender(terminal, false);
}

static void drop_output(Terminal *terminal)
{
    bytes_drop(&terminal->wire, terminal->wire.length);
    tcflush(terminal->write_fd, TCOFLUSH);
}

static void free_serial(uv_handle_t *timer)
{
    free((char *)timer - offsetof(Serial, carrier_timer));
}

static void close_serial(Terminal *terminal)
{
    Serial *serial = terminal->state;
    /* Closing waits for output to drain, which under RTS/CTS might be never. */
    if (serial->options.flow == FLOW_RTS_CTS)
        tcflush(terminal->write_fd, TCOFLUSH);
    ioctl(terminal->read_fd, TIOCNXCL);
    uv_close((uv_handle_t *)&serial->carrier_timer, free_serial);
}

static const Transport transport = {decode,
                                    encode,
                                    TYPE_AHEAD_LIMIT,
                                    .drop_output = drop_output,
                                    .type_ahead_drained = type_ahead_drained,
                                    .close = close_serial};

static void on_carrier_timer(uv_timer_t *timer)
{
    check_carrier(timer->data);
}

static tcflag_t frame_flags(const SerialOptions *options)
{
    const tcflag_t stop = options->stop_bits == 2 ? CSTOPB : 0;
    if (serial_parity_is_soft(options))
        return CS8 | stop;
    tcflag_t flags = (options->data_bits == 7 ? CS7 : CS8) | stop;
    if (options->parity != 'N')
        flags |= PARENB;
    if (options->parity == 'O' || options->parity == 'M')
        flags |= PARODD;
    if (options->parity == 'M' || options->parity == 'S')
        flags |= CMSPAR;
    return flags;
}

static bool configure(int fd, const SerialOptions *options)
{
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    settings.c_iflag = PARMRK | INPCK;
    /* CLOCAL stays on for a modem too: we watch its carrier ourselves. */
    settings.c_cflag = CREAD | CLOCAL | frame_flags(options) | (options->modem ? HUPCL : 0) |
                       (options->flow == FLOW_RTS_CTS ? CRTSCTS : 0);
    if (cfsetspeed(&settings, options->baud) != 0)
        return false;
    /* A port that cannot do the frame may refuse the whole call, yet have taken the rest. */
    struct termios actual;
    return (tcsetattr(fd, TCSANOW, &settings) == 0 || errno == EINVAL) &&
           tcgetattr(fd, &actual) == 0 && cfgetospeed(&actual) == cfgetospeed(&settings) &&
           (actual.c_lflag & ICANON) == 0;
}

static int open_port(const SerialOptions *options, char why[SERIAL_WHY_MAX])
{
    static const char in_use[] = "another program is using it";
    const int fd = open(options->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    const char *problem = NULL;
    if (fd < 0)
        problem = errno == EBUSY ? in_use : strerror(errno);
    else if (!isatty(fd))
        problem = "it is not a serial port";
    else if (flock(fd, LOCK_EX | LOCK_NB) != 0)
        problem = in_use;
    else if (!configure(fd, options) || ioctl(fd, TIOCEXCL) != 0)
        problem = "it does not take these settings";
    if (problem == NULL)
        return fd;
    snprintf(why, SERIAL_WHY_MAX, "%s", problem);
    if (fd >= 0)
        close(fd);
    return -1;
}

void serial_reset(Terminal *terminal, const SerialOptions *options)
{
    terminal_set_type(terminal, options->type);
    terminal_set_width(terminal, options->width);
    terminal_set_interrupt_keys(terminal, true, '\0');
    terminal_forget(terminal);
    link_drop_input(terminal);
    if (options->fill >= 0)
        terminal->fill = (unsigned)options->fill;
}

Terminal *terminal_open_serial(uv_loop_t *loop, const SerialOptions *options,
                               char why[SERIAL_WHY_MAX])
{
    const int fd = open_port(options, why);
    if (fd < 0)
        return NULL;
    Terminal *terminal = link_open(loop, &transport, fd, fd);
    Serial *serial = calloc(1, sizeof *serial);
    if (terminal == NULL || serial == NULL) {
        snprintf(why, SERIAL_WHY_MAX, "%s", strerror(ENOMEM));
        free(serial);
        link_abandon(terminal, fd);
        return NULL;
    }
    serial->options = *options;
    terminal->state = serial;
    terminal->echoes = options->echo;
    terminal->is_seven_bit = options->data_bits < 8;
    terminal->pacing =
        (Pacing){options->baud,
                 1 + options->data_bits + (options->parity != 'N') + options->stop_bits, true, 0};
    serial_reset(terminal, options);
    uv_timer_init(loop, &serial->carrier_timer);
    serial->carrier_timer.data = terminal;
    serial->watches_carrier = options->modem;
    if (options->modem)
        uv_timer_start(&serial->carrier_timer, on_carrier_timer, 0, CARRIER_INTERVAL_MS);
    return terminal;
}
