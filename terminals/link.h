/* The inside of a Terminal, shared by its parts and by the transports.
 *
 *   fd -> decode -> type-ahead -> editor -> owner -> output -> pacing -> encode -> wire -> fd
 *
 * An interrupt drops the output but never the wire, which is short, so that no escape of the
 * transport's is ever cut in two.
 *
 * A transport has no callbacks of its own on the descriptor. It is given a bounded number of bytes
 * at a time, in the terminal's I/O task (io_queue.h) or its owner's slice, so all that it does is
 * paid for. */
#ifndef TERMINALS_LINK_H
#define TERMINALS_LINK_H

#include "terminals/base/bytes.h"
#include "terminals/base/columns.h"
#include "terminals/base/io_queue.h"
#include "terminals/base/keys.h"
#include "terminals/base/send_window.h"
#include "terminals/base/tls.h"
#include "terminals/editor/editor.h"
#include "terminals/emulation.h"
#include "terminals/receipts.h"
#include "terminals/terminal.h"

enum {

    QUICK_READ_SIZE = 256,
    READ_SIZE = 4096
};

/* How far the input that is still in the kernel has been searched for an interrupt. */
typedef struct {
    size_t searched;
    int state; /* the transport's, at that point; it means nothing while `searched` is 0 */
} LookAhead;

/* What the owner has yet to be woken for, in order of weight. */
typedef enum {
    WAKE_NONE,
    WAKE_OTHER,
    WAKE_TYPING
} WakeCause;

/* How the owner last read, which decides what some bytes mean as they arrive. */
typedef enum {
    INPUT_LINES,
    INPUT_KEYS,
    INPUT_BINARY
} InputMode;

/* The latest line to arrive. */
typedef struct {
    bool is_in_line, line_is_numbered;
} FlowKeys;

/* Enter may be CR, LF or both, in either order and with NULs between. */
typedef struct {
    uint8_t opened_by; /* the CR or LF whose partner may yet arrive, or 0 */
    uint8_t last_byte;
    uint64_t last_time; /* by uv_now */
    uint8_t leftover;   /* a partner that could be known only once its line was edited, or 0 */
} LineEnd;

/* How near the link is to its end. The state only ever moves down this list. */
typedef enum {
    LINK_OPEN,
    LINK_HALF_CLOSED, /* the other end has sent all that it will, and some is still to be read */
    LINK_INPUT_ENDED, /* all of that has been read; output can still go */
    LINK_BROKEN,
} LinkState;

/* The times are by uv_now. */
typedef struct {
    LinkState state;
    uint64_t since;       /* when it stopped being open */
    uint64_t quiet_since; /* when something was last sent, or a probe was due */
    uint64_t deadline;    /* for the last of the output, once the owner has let go; else 0 */
} Closing;

typedef struct {
    bool by_control_c;
    char other_key;
    unsigned count; /* Control-Cs in the type-ahead that are interrupts */
    bool break_pending, was_break;
    bool may_have_stop_line;
    bool owner_is_busy; /* it has not asked for input since it last looked for interrupts */
    bool skipping;      /* one has been seen ahead; what is before it is dropped */
    LookAhead ahead;
} Interrupts;

typedef struct {
    const TerminalType *type_before_detection; /* NULL unless one is being watched for */
    bool has_both_cases;                       /* it has been put in that mode */
    bool has_fed_line;                         /* at a CR, so the LF is not to */
} Commodore;

typedef struct {
    bool are_wanted;
    Traffic traffic;
    Bytes undrawn; /* the last that was sent, if they are wanted */
} Receipts;

/* Only the first two are required. */
typedef struct {
    /* Turns bytes that were read into calls of link_receive and link_interrupt. */
    void (*decode)(Terminal *terminal, const uint8_t *bytes, size_t length);

    /* Turns output into calls of link_send. */
    void (*encode)(Terminal *terminal, const uint8_t *bytes, size_t length);

    size_t type_ahead_limit;

    /* Whether there is an interrupt in the next bytes that have not been read yet. */
    bool (*sees_interrupt)(const Terminal *terminal, LookAhead *ahead, const uint8_t *bytes,
                           size_t length);

    /* Asked just before each write. If it says no, the link is broken. */
    bool (*may_write)(Terminal *terminal);

    /* A password is about to be typed, or has been. */
    void (*hide_input)(Terminal *terminal, bool hidden);

    /* The user has asked to edit this line. */
    void (*offer_line)(Terminal *terminal, const char *line);

    /* The user has chosen whether we echo. */
    void (*choose_echo)(Terminal *terminal);

    /* A file transfer has begun or ended. Without this there can be none. */
    void (*set_binary)(Terminal *terminal, bool is_binary);

    /* See terminal_note_block. */
    void (*note_block)(Terminal *terminal, bool was_sound);

    bool ignores_flow_keys; /* Control-S and Control-Q are its own affair, or the dialect's */

    void (*drop_output)(Terminal *terminal);
    void (*type_ahead_drained)(Terminal *terminal);

    /* Called by an I/O task that has left nothing waiting for the kernel. What it sends brings
     * another.
     */
    void (*wire_drained)(Terminal *terminal);

    /* Sends something that means nothing, so that a peer that has gone breaks the link. */
    void (*probe)(Terminal *terminal);

    /* No more output will be queued. */
    void (*finish_output)(Terminal *terminal);

    /* Frees the state, and closes the descriptor if it is the terminal's own. */
    void (*close)(Terminal *terminal);
} Transport;

typedef struct {
    unsigned baud; /* 0 if it is not paced */
    unsigned bits; /* in a character, with its start and stop bits */
    bool fixed;
    uint64_t due; /* when the line will have sent all that it has been given, in nanoseconds */
} Pacing;

struct Terminal {
    const Transport *transport;
    void *state; /* the transport's own */
    const TerminalEvents *events;
    void *owner;

    int read_fd, write_fd;
    Tls *tls;       /* beneath the transport, or NULL */
    bool is_polled; /* a plain file is not: it is read when input is wanted */
    bool is_stdio;  /* so the end of its input does not hang it up */
    int watched;
    uv_poll_t poll;
    uv_timer_t timer;
    int open_handles;
    IoTask io;
    bool is_readable; /* the loop has said so, since the last read */
    bool has_backlog; /* the last read got all that it asked for */
    WakeCause wake_cause;
    uint64_t last_key_time;
    Closing closing;

    Display display;
    unsigned screen_width; /* put by while it is a printing terminal */
    unsigned fill;         /* NULs after a CR, on a printing terminal */

    bool control_d_ends;
    bool echo_is_chosen;
    bool sends_lines;
    Commodore commodore;
    Emulator emulator;

    Bytes type_ahead;
    InputMode input_mode;
    FlowKeys flow_keys;
    LineEnd line_end;
    bool hidden;
    Interrupts interrupts;
    Editor editor;

    Bytes output, wire;
    bool held;        /* by XOFF */
    bool owner_waits; /* for the output to drain */
    Delivery delivery;
    Pacing pacing;
    SendWindow window;
    Receipts receipts;

    ColumnCounter counter;
    uint8_t escape_state;
};

/* Makes a terminal that reads and writes the descriptors. NULL if there is no memory. */
Terminal *link_open(uv_loop_t *loop, const Transport *transport, int read_fd, int write_fd);

/* Gives a new terminal the usual type, and its editor somewhere to echo. */
void link_init_display(Terminal *terminal);

/* Frees what is queued, and the editor's history. */
void link_free_buffers(Terminal *terminal);

/* Brings what the loop watches for into line with the terminal's state. */
void link_update(Terminal *terminal);

/* Reads and decodes at most `size` bytes, which is no more than READ_SIZE. */
void link_read_now(Terminal *terminal, size_t size);

/* Notes something to wake the owner for, at the end of the terminal's I/O task. */
void link_note_wake(Terminal *terminal, WakeCause cause);

/* Whether a busy owner has unread input that has not been searched for an interrupt. */
bool look_ahead_has_work(const Terminal *terminal);

/* Searches one piece of it, and starts skipping if it has one. Returns whether to go on. */
bool look_ahead(Terminal *terminal);

/* Throws away a socket's unread input, up to a limit, in one call. */
void link_discard_unread(const Terminal *terminal);

/* Whether the byte was Control-S or Control-Q and has been dealt with. `is_in_burst` says that it
 * came hard behind others. */
bool flow_keys_take(Terminal *terminal, uint8_t byte, bool is_in_burst);

/* Frees the output, for when a Control-Q could not be read. */
void flow_keys_give_up(Terminal *terminal);

/* How much output may be sent before the next receipt. */
size_t receipts_room(const Receipts *receipts);

/* False if there is no memory. */
bool receipts_note_sent(Receipts *receipts, const uint8_t *bytes, size_t length);

/* Whether the key has changed the terminal's type: see terminal_detect_petscii. */
bool link_detects_type(Terminal *terminal, uint8_t key);

/* Drops all that has been typed ahead. */
void link_drop_input(Terminal *terminal);

/* For transports. */
void link_receive(Terminal *terminal, const uint8_t *bytes, size_t length);
void link_interrupt(Terminal *terminal, bool is_break);
bool link_is_interrupt_key(const Terminal *terminal, uint8_t byte);
void link_send(Terminal *terminal, const void *bytes, size_t length);

/* Marks the link as broken, from within one of the terminal's own calls. */
static inline void link_fail(Terminal *terminal)
{
    terminal->closing.state = LINK_BROKEN;
}

static inline bool link_is_broken(const Terminal *terminal)
{
    return terminal->closing.state == LINK_BROKEN;
}

/* Whether terminal_close has been called. */
static inline bool link_is_released(const Terminal *terminal)
{
    return terminal->closing.deadline != 0;
}

/* The same as link_fail, from anywhere. The owner is told on the next turn of the loop. */
void link_break(Terminal *terminal);

/* Passes text on to the owner's `show`. */
void link_note_shown(const Terminal *terminal, const char *text, size_t length);

/* Drops output that has not gone yet. */
void link_drop_output(Terminal *terminal);

/* How many milliseconds a serial line would go on sending if its user left now. */
uint64_t link_final_output_time(const Terminal *terminal);

/* Drops the oldest lines of output, if there is more than that allows for. */
void link_trim_final_output(Terminal *terminal);

/* Moves output to the wire, as fast as pacing allows, and writes it. */
void link_write(Terminal *terminal);

/* Milliseconds until pacing lets more go, or -1 if nothing waits on it. */
int64_t link_pacing_delay(const Terminal *terminal);

#endif
