/* A terminal on a libuv loop: telnet, a serial port, or this process's own.
 *
 * Nothing is read while the type-ahead is full, and the owner is to write nothing while
 * terminal_output_full, so neither side can make memory grow. The terminals of a loop share a fixed
 * part of its time, and keep their queue for it in the loop's `data`. */
#ifndef TERMINALS_TERMINAL_H
#define TERMINALS_TERMINAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <uv.h>

#include "terminals/base/terminal_type.h"
#include "terminals/editor/line_style.h"

typedef struct Terminal Terminal;

enum {
    TERMINAL_WIDTH_MIN = 20,
    TERMINAL_WIDTH_MAX = 255,
    TERMINAL_BAUD_MIN = 110,
    TERMINAL_BAUD_MAX = 115200,
};

/* Typed in any case, it stops a run from a client that cannot send Control-C. */
#define TERMINAL_STOP_LINE "/STOP"

/* The first two are called from the loop, never from inside a terminal_ function. */
typedef struct {
    /* There is input or the end of it, room for output again, or the outcome of a delivery. `typed`
     * says that someone has pressed a key: a NUL or a protocol's own talk is not that. */
    void (*wake)(void *owner, bool typed);

    /* The link is gone. The owner must close the terminal. */
    void (*hang_up)(void *owner);

    /* If not NULL, this is given the text that the user sees, as it is written: the echo too, or
     * from a terminal that shows its own keys, each whole line. It is never given a password. */
    void (*show)(void *owner, const char *text, size_t length);
} TerminalEvents;

void terminal_set_owner(Terminal *terminal, const TerminalEvents *events, void *owner);

/* Sends what is left for a short while, and frees it. There are no more events. */
void terminal_close(Terminal *terminal);

bool terminal_has_tls(const Terminal *terminal);

/* Settings. */

const TerminalType *terminal_type(const Terminal *terminal);
void terminal_set_type(Terminal *terminal, const TerminalType *type);

/* 0 if it is not known. */
unsigned terminal_width(const Terminal *terminal);
void terminal_set_width(Terminal *terminal, unsigned width);

/* Paces output as a line of that speed would; 0 for no pacing. False for a real line. */
bool terminal_set_baud(Terminal *terminal, unsigned baud);
unsigned terminal_baud(const Terminal *terminal);

bool terminal_is_seven_bit(const Terminal *terminal);

/* False if the line has too few bits for that type. */
bool terminal_can_be(const Terminal *terminal, const TerminalType *type);

/* While this is on, a Commodore's DEL key makes the type `petscii`, and any other terminal's
 * changes it back. Either ends the line that is being read, as an empty one. */
void terminal_detect_petscii(Terminal *terminal, bool detects);

/* Whether we echo. If not, the terminal shows its own keys. What is set overrules what a client
 * negotiates. */
bool terminal_echoes(const Terminal *terminal);
void terminal_set_echo(Terminal *terminal, bool echoes);

/* Whether it has said that its user cannot send single keys. */
bool terminal_sends_lines(const Terminal *terminal);
void terminal_set_sends_lines(Terminal *terminal, bool sends_lines);

/* For a file transfer: every byte passes as itself, through terminal_write_raw and
 * terminal_read_key, and only a BREAK interrupts. Turning it off drops the type-ahead. */
bool terminal_can_be_binary(const Terminal *terminal);
void terminal_set_binary(Terminal *terminal, bool is_binary);
bool terminal_is_binary(const Terminal *terminal);

/* Says whether a transfer's latest block passed its check, at whichever end. From this, telnet
 * learns what a client that refuses binary does with a CR. */
void terminal_note_block(Terminal *terminal, bool was_sound);

/* Output. */

/* Queues text, fitted to the terminal's type. */
void terminal_write(Terminal *terminal, const char *text, size_t length);

/* Queues bytes as they are, for the punch and the reader. */
void terminal_write_raw(Terminal *terminal, const char *bytes, size_t length);

/* Sends as much as the link takes now; the rest goes when it can. */
void terminal_flush(Terminal *terminal);

bool terminal_output_full(const Terminal *terminal);
size_t terminal_output_pending(const Terminal *terminal);

/* Whether Control-S has stopped it. */
bool terminal_output_is_held(const Terminal *terminal);

/* The milliseconds that pacing will take over the output that is waiting. */
uint64_t terminal_printing_time(const Terminal *terminal);

unsigned terminal_column(const Terminal *terminal);

typedef enum {
    DELIVERY_DONE,
    DELIVERY_AWAITED,
    DELIVERY_DROPPED, /* by an interrupt */
} Delivery;

/* Has the owner woken once all the output has gone, or some of it has been dropped. */
void terminal_await_delivery(Terminal *terminal);
Delivery terminal_delivery(const Terminal *terminal);

/* Input. */

typedef enum {
    TYPED_NOTHING, /* yet */
    TYPED_PART,    /* of a line, and there is more to edit: call again when there is time */
    TYPED_SOMETHING,
    TYPED_INTERRUPT,
    TYPED_END, /* there will be no more */
} Typed;

/* Edits and echoes what has been typed, until a line is complete. It is left with a NUL after it,
 * until the next call. If more than LINE_CAPACITY bytes were typed, it is cut there. One call does
 * some tens of microseconds of work at most. */

Typed terminal_read_line(Terminal *terminal, const LineStyle *style, const char **line,
                         size_t *length);

/* Takes one byte, with no echo. Enter is one CR. From then until a line is read, Control-S is a key
 * like any other. */
Typed terminal_read_key(Terminal *terminal, uint8_t *key);

bool terminal_has_input(Terminal *terminal);

/* Whether the line that is being read is a password. */
bool terminal_hides_input(const Terminal *terminal);

/* Whether more is waiting than fingers would leave: a paste or a flood, which is no reason to put
 * its owner ahead of others. */
bool terminal_has_bulk_input(const Terminal *terminal);

/* Whether the other end has said that it will send no more. */
bool terminal_input_ended(const Terminal *terminal);

/* Takes the next typed-ahead line if it is `text`, in any case. */
bool terminal_take_line(Terminal *terminal, const char *text);

/* Takes this key from wherever it is in what has been typed ahead, and drops the output that has
 * not gone yet. False if it has not been typed, or is 0. */
bool terminal_take_discard_key(Terminal *terminal, char key);

/* Offers a line for editing, as if it had been the last one typed. */
void terminal_remember(Terminal *terminal, const char *line);

/* Starts the next line with this text, as if it had been typed. It is for a terminal that we echo
 * for, after its prompt. */
void terminal_preload(Terminal *terminal, const char *text);

/* Forgets every line typed so far, and any emulation, before another user has the terminal. */
void terminal_forget(Terminal *terminal);

/* Whether part of a line has been typed. */
bool terminal_is_amid_line(const Terminal *terminal);

/* Echoes again the part of a line that has been typed, after a message came through it. */
void terminal_retype(Terminal *terminal);

/* Says whether Control-C interrupts, and gives another key that does, or 0. BREAK always does. */
void terminal_set_interrupt_keys(Terminal *terminal, bool control_c, char other);

bool terminal_has_interrupt(const Terminal *terminal);

/* For an owner that is busy and not reading. If an interrupt has been typed, drops the type-ahead
 * up to and including it, and returns true. The line TERMINAL_STOP_LINE counts as a BREAK. */
bool terminal_take_interrupt(Terminal *terminal);

/* The same for that line alone. */
bool terminal_take_stop_line(Terminal *terminal);

/* Whether the interrupt just taken was a BREAK. */
bool terminal_interrupt_was_break(const Terminal *terminal);

/* Passing from one user to the next. */

/* Forgets the lines that were typed, the type-ahead, and the time of the last key. */
void terminal_forget_keys(Terminal *terminal);

/* By uv_now, or 0 if there has been no key since they were forgotten. */
uint64_t terminal_last_key_time(const Terminal *terminal);

void terminal_drop_output(Terminal *terminal);

/* Leaves a screen with nothing on it, as well as its type allows, and paper on a fresh line. */
void terminal_wipe_screen(Terminal *terminal);

#endif
