/* Telnet, on libtelnet.
 *
 * The library parses subnegotiations whether or not their option was agreed, and several of its
 * parsers can be made to overflow the stack, read past a block or inflate a bomb. So it is never
 * shown one: a filter in front takes them all out, and reads the window size, the only one that we
 * want. */
#include <poll.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <libtelnet.h>

#include "terminals/link.h"
#include "terminals/transports/sockets.h"
#include "terminals/transports/telnet.h"

enum {
    TYPE_AHEAD_LIMIT = 16 * 1024,
    SUBNEGOTIATION_LIMIT = 1024,
    LIBRARY_SLICE = 1024,
    WINDOW_SIZE_LENGTH = 5, /* with its option byte */
};

typedef enum {
    IN_DATA,
    AFTER_IAC,
    AFTER_VERB,
    IN_SUBNEGOTIATION,
    AFTER_IAC_IN_SUBNEGOTIATION
} FilterState;

typedef enum {
    BYTE_DATA,
    BYTE_ESCAPE, /* an IAC that only says how to read the next byte */
    BYTE_COMMAND,
    BYTE_OPTION,
    BYTE_BODY /* of a subnegotiation */
} ByteKind;

/* One direction of a file transfer. A client that refuses binary ought to put a NUL after each CR,
 * and take ours out, but some modems do neither. No option says which, so we guess, and the
 * transfer's own checks put us right. */
typedef struct {
    bool is_binary;
    bool pads_returns;
    bool is_at_stake; /* the guess has had a bearing on the latest block */
    bool has_worked;  /* so one bad block is put down to noise */
} Direction;

typedef struct {
    Terminal *terminal;
    telnet_t *library;
    FilterState state;
    uint8_t body[WINDOW_SIZE_LENGTH];
    size_t body_length;
    bool speaks_telnet;
    bool echo_is_borrowed; /* from a line-mode client, to hide a password */
    bool after_return;
    uint8_t last_received; /* byte of data */
    Direction sending, receiving;
} Telnet;

/* TIMING-MARK is left out on purpose: then every request is refused, which frees the client's
 * screen after each Control-C and not only the first. */
static const telnet_telopt_t options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WILL, TELNET_DONT},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_NAWS, TELNET_WONT, TELNET_DO},
    {-1, 0, 0},
};

static void take_command(Terminal *terminal, uint8_t command)
{
    const uint8_t rub_out = KEY_DELETE;
    const uint8_t cancel = CONTROL('U');
    if (command == TELNET_IP || command == TELNET_BREAK)
        link_interrupt(terminal, command == TELNET_BREAK);
    else if (command == TELNET_AO)
        link_drop_output(terminal);
    else if (command == TELNET_EC || command == TELNET_EL)
        link_receive(terminal, command == TELNET_EC ? &rub_out : &cancel, 1);
    else if (command == TELNET_AYT && !terminal_output_full(terminal) &&
             !terminal_is_binary(terminal))
        terminal_write(terminal, "[yes]", 5);
}

static void take_data(Telnet *telnet, const uint8_t *bytes, size_t length)
{
    Direction *receiving = &telnet->receiving;
    const bool may_be_padded = terminal_is_binary(telnet->terminal) && !receiving->is_binary;
    size_t taken = 0;
    for (size_t i = 0; i < length; i++) {
        if (may_be_padded && bytes[i] == '\0' && telnet->last_received == '\r') {
            receiving->is_at_stake = true;
            link_receive(telnet->terminal, bytes + taken, i - taken);
            taken = receiving->pads_returns ? i + 1 : i;
        }
        telnet->last_received = bytes[i];
    }
    link_receive(telnet->terminal, bytes + taken, length - taken);
}

/* The library reports the DONT that answers our own WONT as a WONT. */
static void take_answer(Telnet *telnet, telnet_event_type_t verb, uint8_t option)
{
    Terminal *terminal = telnet->terminal;
    if (option == TELNET_TELOPT_ECHO && verb != TELNET_EV_WILL &&
        (!terminal->echo_is_chosen || telnet->echo_is_borrowed))
        terminal->display.echoes = verb == TELNET_EV_DO;
    if (option == TELNET_TELOPT_BINARY) {
        telnet->sending.is_binary |= verb == TELNET_EV_DO;
        telnet->receiving.is_binary |= verb == TELNET_EV_WILL;
    }
}

static void on_event(telnet_t *library, telnet_event_t *event, void *context)
{
    Terminal *terminal = ((Telnet *)context)->terminal;
    (void)library;
    switch (event->type) {
    case TELNET_EV_DATA:
        take_data(context, (const uint8_t *)event->data.buffer, event->data.size);
        break;
    case TELNET_EV_SEND:
        link_send(terminal, event->data.buffer, event->data.size);
        break;
    case TELNET_EV_IAC:
        take_command(terminal, event->iac.cmd);
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
    case TELNET_EV_WILL:
    case TELNET_EV_WONT:
        take_answer(context, event->type, event->neg.telopt);
        break;
    case TELNET_EV_COMPRESS:
    case TELNET_EV_ERROR:
        link_fail(terminal);
        break;
    default:
        break;
    }
}

static void end_subnegotiation(Terminal *terminal, const Telnet *telnet)
{
    if (telnet->body_length != WINDOW_SIZE_LENGTH || telnet->body[0] != TELNET_TELOPT_NAWS ||
        terminal_type_has_own_width(terminal->display.type))
        return;
    const unsigned width = (unsigned)telnet->body[1] << 8 | telnet->body[2];
    if (width == 0 || width >= TERMINAL_WIDTH_MIN)
        terminal_set_width(terminal, width);
}

static void keep_body_byte(Terminal *terminal, Telnet *telnet, uint8_t byte)
{
    if (telnet->body_length < sizeof telnet->body)
        telnet->body[telnet->body_length] = byte;
    if (++telnet->body_length > SUBNEGOTIATION_LIMIT)
        link_fail(terminal);
}

/* Says what the next byte of the stream is. Any command ends a subnegotiation, not only SE. */
static ByteKind classify(FilterState *state, uint8_t byte)
{
    const FilterState before = *state;
    if (before == AFTER_VERB) {
        *state = IN_DATA;
        return BYTE_OPTION;
    }
    if (before == IN_DATA || before == IN_SUBNEGOTIATION) {
        if (byte != TELNET_IAC)
            return before == IN_DATA ? BYTE_DATA : BYTE_BODY;
        *state = before == IN_DATA ? AFTER_IAC : AFTER_IAC_IN_SUBNEGOTIATION;
        return BYTE_ESCAPE;
    }
    if (byte == TELNET_IAC) {
        *state = before == AFTER_IAC ? IN_DATA : IN_SUBNEGOTIATION;
        return before == AFTER_IAC ? BYTE_DATA : BYTE_BODY;
    }
    if (byte == TELNET_SB)
        *state = IN_SUBNEGOTIATION;
    else
        *state = byte >= TELNET_WILL ? AFTER_VERB : IN_DATA;
    return BYTE_COMMAND;
}

/* Writes what the library may see of one byte, at most two bytes, and returns the end of that. */
static char *filter(Terminal *terminal, Telnet *telnet, uint8_t byte, char *out)
{
    const ByteKind kind = classify(&telnet->state, byte);
    if (kind == BYTE_BODY)
        keep_body_byte(terminal, telnet, byte);
    if (kind == BYTE_COMMAND) {
        end_subnegotiation(terminal, telnet);
        telnet->body_length = 0;
        telnet->speaks_telnet |= byte >= TELNET_SB;
    }
    if (kind == BYTE_ESCAPE || telnet->state == IN_SUBNEGOTIATION)
        return out;
    if (kind == BYTE_COMMAND || (kind == BYTE_DATA && byte == TELNET_IAC))
        *out++ = (char)TELNET_IAC;
    *out++ = (char)byte;
    return out;
}

/* A client that has answered none of our offers would not know to double IAC in a file. */
static bool is_plain_transfer(const Terminal *terminal)
{
    return terminal_is_binary(terminal) && !((const Telnet *)terminal->state)->speaks_telnet;
}

static void decode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    Telnet *telnet = terminal->state;
    if (is_plain_transfer(terminal)) {
        link_receive(terminal, bytes, length);
        return;
    }
    /* A client that knows no telnet echoes for itself, unless it sends each key as it is struck. */
    if (!telnet->speaks_telnet && length == 1 && !terminal->has_backlog && bytes[0] >= ' ' &&
        bytes[0] < KEY_DELETE && !terminal->echo_is_chosen)
        terminal->display.echoes = true;
    for (size_t i = 0; i < length && !link_is_broken(terminal);) {
        char passed[LIBRARY_SLICE];
        char *end = passed;
        while (i < length && end + 2 <= passed + sizeof passed && !link_is_broken(terminal))
            end = filter(terminal, telnet, bytes[i++], end);
        telnet_recv(telnet->library, passed, (size_t)(end - passed));
    }
}

/* The NUL cannot wait to see what follows the CR, which may be the last byte of a block. */
static void encode_file(Telnet *telnet, const uint8_t *bytes, size_t length)
{
    Direction *sending = &telnet->sending;
    size_t sent = 0;
    for (size_t i = 0; i < length && !sending->is_binary; i++) {
        sending->is_at_stake |= bytes[i] == '\r';
        if (bytes[i] == '\r' && sending->pads_returns) {
            telnet_send(telnet->library, (const char *)bytes + sent, i + 1 - sent);
            link_send(telnet->terminal, "", 1);
            sent = i + 1;
        }
    }
    telnet_send(telnet->library, (const char *)bytes + sent, length - sent);
}

/* The protocol wants a NUL after any CR that is not part of CR LF. */
static void encode_text(Telnet *telnet, const uint8_t *bytes, size_t length)
{
    Terminal *terminal = telnet->terminal;
    size_t sent = 0;
    for (size_t i = 0; i < length; i++) {
        if (telnet->after_return && bytes[i] != '\n' && bytes[i] != '\0') {
            telnet_send(telnet->library, (const char *)bytes + sent, i - sent);
            link_send(terminal, "", 1);
            sent = i;
        }
        telnet->after_return = bytes[i] == '\r';
    }
    telnet_send(telnet->library, (const char *)bytes + sent, length - sent);
}

static void encode(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    if (is_plain_transfer(terminal))
        link_send(terminal, bytes, length);
    else if (terminal_is_binary(terminal))
        encode_file(terminal->state, bytes, length);
    else
        encode_text(terminal->state, bytes, length);
}

/* The last read may have stopped in the middle of a command, so this starts where the filter is. */
static bool sees_interrupt(const Terminal *terminal, LookAhead *ahead, const uint8_t *bytes,
                           size_t length)
{
    const Telnet *telnet = terminal->state;
    FilterState state = ahead->searched > 0 ? (FilterState)ahead->state : telnet->state;
    for (size_t i = 0; i < length; i++) {
        const ByteKind kind = classify(&state, bytes[i]);
        const bool is_control_c = kind == BYTE_DATA ? link_is_interrupt_key(terminal, bytes[i])
                                                    : kind == BYTE_COMMAND && bytes[i] == TELNET_IP;
        if ((is_control_c && terminal->interrupts.by_control_c) ||
            (kind == BYTE_COMMAND && bytes[i] == TELNET_BREAK))
            return true;
    }
    ahead->state = (int)state;
    return false;
}

static void choose_echo(Terminal *terminal)
{
    const Telnet *telnet = terminal->state;
    if (telnet->speaks_telnet)
        telnet_negotiate(telnet->library, terminal->display.echoes ? TELNET_WILL : TELNET_WONT,
                         TELNET_TELOPT_ECHO);
}

/* Each direction is agreed by itself (RFC 856). A client answers before it can have seen the first
 * byte of the transfer, and so before it sends any.
 *
 * The first guess at padding is from the Enter that began the transfer. If that was CR LF, which
 * tells nothing, each guess is the one that can only make a block too short: one that is too long
 * might pass a checksum. */
static void set_binary(Terminal *terminal, bool is_binary)
{
    Telnet *telnet = terminal->state;
    telnet->sending = (Direction){.pads_returns = telnet->last_received == '\0'};
    telnet->receiving = (Direction){.pads_returns = telnet->last_received != '\r'};
    telnet->after_return = false;
    if (!telnet->speaks_telnet)
        return;
    telnet_negotiate(telnet->library, is_binary ? TELNET_WILL : TELNET_WONT, TELNET_TELOPT_BINARY);
    telnet_negotiate(telnet->library, is_binary ? TELNET_DO : TELNET_DONT, TELNET_TELOPT_BINARY);
}

static void revise_guess(Direction *direction, bool was_sound)
{
    if (!direction->is_at_stake)
        return;
    if (!was_sound && !direction->has_worked)
        direction->pads_returns = !direction->pads_returns;
    direction->has_worked = was_sound;
    direction->is_at_stake = false;
}

static void note_block(Terminal *terminal, bool was_sound)
{
    Telnet *telnet = terminal->state;
    revise_guess(&telnet->sending, was_sound);
    revise_guess(&telnet->receiving, was_sound);
}

static void hide_input(Terminal *terminal, bool hidden)
{
    Telnet *telnet = terminal->state;
    if (hidden ? telnet->speaks_telnet && !terminal->display.echoes : telnet->echo_is_borrowed) {
        telnet->echo_is_borrowed = hidden;
        terminal->display.echoes = false;
        telnet_negotiate(telnet->library, hidden ? TELNET_WILL : TELNET_WONT, TELNET_TELOPT_ECHO);
    }
}

static void probe(Terminal *terminal)
{
    const Telnet *telnet = terminal->state;
    struct pollfd link = {terminal->write_fd, 0, 0};
    struct sockaddr own = {0};
    /* A local socket knows without being written to. */
    getsockname(link.fd, &own, &(socklen_t){sizeof own});
    if (poll(&link, 1, 0) > 0)
        link_fail(terminal);
    else if (own.sa_family != AF_UNIX && telnet->speaks_telnet)
        telnet_iac(telnet->library, TELNET_NOP);
    else if (own.sa_family != AF_UNIX)
        link_send(terminal, "", 1);
}

static void finish_output(Terminal *terminal)
{
    socket_prepare_final_output(terminal->write_fd);
}

/* Closing a socket with unread input resets it, and the peer may lose our last words. */
static void close_telnet(Terminal *terminal)
{
    Telnet *telnet = terminal->state;
    link_discard_unread(terminal);
    close(terminal->read_fd);
    telnet_free(telnet->library);
    free(telnet);
}

static const Transport transport = {decode,
                                    encode,
                                    TYPE_AHEAD_LIMIT,
                                    sees_interrupt,
                                    .hide_input = hide_input,
                                    .choose_echo = choose_echo,
                                    .set_binary = set_binary,
                                    .note_block = note_block,
                                    .probe = probe,
                                    .finish_output = finish_output,
                                    .close = close_telnet};

Terminal *terminal_open_telnet(uv_loop_t *loop, int fd)
{
    Telnet *telnet = calloc(1, sizeof *telnet);
    if (telnet != NULL)
        telnet->library = telnet_init(options, on_event, 0, telnet);
    const bool has_library = telnet != NULL && telnet->library != NULL;
    Terminal *terminal = has_library ? link_open(loop, &transport, fd, fd) : NULL;
    if (terminal == NULL) {
        if (has_library)
            telnet_free(telnet->library);
        free(telnet);
        close(fd);
        return NULL;
    }
    telnet->terminal = terminal;
    terminal->state = telnet;

    /* Otherwise a Synch leaves a stray byte. */
    setsockopt(fd, SOL_SOCKET, SO_OOBINLINE, &(int){1}, sizeof(int));
    socket_prepare_for_terminal(fd);
    telnet_negotiate(telnet->library, TELNET_WILL, TELNET_TELOPT_ECHO);
    telnet_negotiate(telnet->library, TELNET_WILL, TELNET_TELOPT_SGA);
    telnet_negotiate(telnet->library, TELNET_DO, TELNET_TELOPT_NAWS);
    return terminal;
}
