/* Output: fitting it to the terminal, pacing it, and writing it. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "terminals/base/petscii.h"
#include "terminals/link.h"

enum {
    OUTPUT_LIMIT = 8192,
    PACED_OUTPUT_LIMIT = 256,
    WIRE_CHUNK = OUTPUT_LIMIT * 3 / 2, /* so that output that has just filled goes in one write */
    PUNCH_OFF = CONTROL('T'),
    FINAL_OUTPUT_MS = 15000, /* at 110 baud, two lines */
};

#define NANOSECONDS UINT64_C(1000000000)
#define MILLISECOND (NANOSECONDS / 1000)

/* A paced line is kept this far ahead, which is what an interrupt cannot take back. */
#define PACING_LEAD (NANOSECONDS / 50)

enum {
    PLAIN_TEXT,
    AFTER_ESCAPE,
    IN_SEQUENCE
};

/* Follows escape sequences, and returns whether the byte belongs to one. */
static bool is_in_escape(Terminal *terminal, uint8_t byte)
{
    const uint8_t state = terminal->escape_state;
    if (byte == KEY_ESCAPE)
        terminal->escape_state = AFTER_ESCAPE;
    else if (byte >= ' ' &&
             (state == AFTER_ESCAPE ? byte == '[' : state == IN_SEQUENCE && byte < '@'))
        terminal->escape_state = IN_SEQUENCE;
    else
        terminal->escape_state = PLAIN_TEXT;
    return byte == KEY_ESCAPE || (state != PLAIN_TEXT && byte >= ' ');
}

static bool takes_column(uint8_t byte)
{
    return byte >= ' ' && byte != KEY_DELETE && (byte & 0xC0) != 0x80;
}

static void follow_column(Terminal *terminal, uint8_t byte)
{
    if (byte <= KEY_DELETE)
        terminal->counter = (ColumnCounter){0};
    if (byte == '\r')
        terminal->display.column = 0;
    else if (byte == '\b')
        terminal->display.column -= terminal->display.column > 0;
    else if (byte < KEY_DELETE || terminal->display.is_seven_bit)
        terminal->display.column += takes_column(byte);
    else if (byte > KEY_DELETE)
        terminal->display.column += (unsigned)columns_count(&terminal->counter, byte);
}

void terminal_write_raw(Terminal *terminal, const char *bytes, size_t length)
{
    /* With receipts, another link may take up where a broken one stopped. */
    const bool is_wanted = !link_is_broken(terminal) || terminal->receipts.are_wanted;
    if (is_wanted && !bytes_add(&terminal->output, bytes, length))
        link_fail(terminal);
}

static void print_byte(Terminal *terminal, char byte)
{
    terminal_write_raw(terminal, &byte, 1);
    follow_column(terminal, (uint8_t)byte);
    for (unsigned i = 0; byte == '\r' && i < terminal->fill; i++)
        terminal_write_raw(terminal, "", 1);
}

/* Past the last column a Teletype types everything in one place, so the line is ended for it. */
static void print_on_paper(Terminal *terminal, uint8_t byte)
{
    if (byte == '\b' || (byte & 0xC0) == 0x80)
        return;
    if (takes_column(byte) && terminal->display.column >= terminal_width(terminal)) {
        print_byte(terminal, '\r');
        print_byte(terminal, '\n');
    }
    if (byte > KEY_DELETE)
        byte = '?';
    print_byte(terminal, (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte));
}

/* A Commodore has one code for a new line, and starts one by itself after its last column. */
static void show_in_petscii(Terminal *terminal, uint8_t byte)
{
    const unsigned column = terminal->display.column;
    uint8_t code = petscii_from_text(byte);
    /* Not when the type is set: a serial line is silent then, and a modem may have no caller. */
    if (!terminal->commodore.has_both_cases)
        terminal_write_raw(terminal, (const char[]){PETSCII_BOTH_CASES}, 1);
    terminal->commodore.has_both_cases = true;
    if (byte == '\r' || byte == '\n') {
        const bool feeds = column > 0 ? column % terminal_width(terminal) != 0
                                      : byte == '\n' && !terminal->commodore.has_fed_line;
        code = feeds ? PETSCII_RETURN : 0;
        terminal->commodore.has_fed_line =
            byte == '\r' && (column > 0 || terminal->commodore.has_fed_line);
        terminal->display.column = 0;
    } else if (byte == '\f') {
        terminal->display.column = 0;
    } else if (code != 0) {
        follow_column(terminal, byte == '\t' || byte > KEY_DELETE ? ' ' : byte);
    }
    if (code != 0)
        terminal_write_raw(terminal, (const char *)&code, 1);
}

void link_note_shown(const Terminal *terminal, const char *text, size_t length)
{
    if (terminal->events != NULL && terminal->events->show != NULL)
        terminal->events->show(terminal->owner, text, length);
}

void terminal_write(Terminal *terminal, const char *text, size_t length)
{
    link_note_shown(terminal, text, length);
    const bool prints = terminal->display.type->prints;
    const bool is_petscii = terminal->display.type->is_petscii;
    if (terminal->emulator.emulation != NULL)
        emulator_count_rows(&terminal->emulator, text, length);
    /* On a screen, nothing before a carriage return has any bearing on the column after it. */
    const char *last_return = prints || is_petscii ? NULL : memrchr(text, '\r', length);
    for (size_t i = last_return != NULL ? (size_t)(last_return - text) : 0; i < length; i++) {
        if (is_in_escape(terminal, (uint8_t)text[i]))
            continue;
        if (prints)
            print_on_paper(terminal, (uint8_t)text[i]);
        else if (is_petscii)
            show_in_petscii(terminal, (uint8_t)text[i]);
        else
            follow_column(terminal, (uint8_t)text[i]);
    }
    if (!prints && !is_petscii)
        terminal_write_raw(terminal, text, length);
}

static void show(Display *display, const char *text, size_t length)
{
    terminal_write((Terminal *)(void *)((char *)display - offsetof(Terminal, display)), text,
                   length);
}

void link_init_display(Terminal *terminal)
{
    terminal->display = (Display){terminal_type_find("ansi"), .write = show};
    terminal->editor.display = &terminal->display;
}

void link_send(Terminal *terminal, const void *bytes, size_t length)
{
    if (!bytes_add(&terminal->wire, bytes, length))
        link_fail(terminal);
}

void link_drop_output(Terminal *terminal)
{
    const bool was_printing = terminal->output.length > 0;
    terminal->held = false;
    if (!was_printing)
        return;
    if (terminal->delivery == DELIVERY_AWAITED) {
        terminal->delivery = DELIVERY_DROPPED;
        link_note_wake(terminal, WAKE_OTHER);
    }
    const char punch_off = PUNCH_OFF;
    const bool was_punching =
        terminal->input_mode != INPUT_BINARY && !terminal->display.type->is_petscii &&
        memchr(bytes_front(&terminal->output), punch_off, terminal->output.length) != NULL;
    bytes_drop(&terminal->output, terminal->output.length);
    if (terminal->transport->drop_output != NULL)
        terminal->transport->drop_output(terminal);
    terminal->escape_state = PLAIN_TEXT;
    /* A punch that was left on would copy the rest of the visit on to the tape. */
    if (was_punching)
        terminal_write_raw(terminal, &punch_off, 1);
    terminal_write(terminal, "\r\n", 2);
}

static uint64_t character_time(const Pacing *pacing)
{
    return NANOSECONDS * pacing->bits / pacing->baud;
}

uint64_t terminal_printing_time(const Terminal *terminal)
{
    if (terminal->pacing.baud == 0)
        return 0;
    return terminal_output_pending(terminal) * character_time(&terminal->pacing) / MILLISECOND;
}

uint64_t link_final_output_time(const Terminal *terminal)
{
    if (!terminal->pacing.fixed || link_is_broken(terminal) || terminal->held)
        return 0;
    const uint64_t needed = terminal_printing_time(terminal);
    return needed < FINAL_OUTPUT_MS ? needed : FINAL_OUTPUT_MS;
}

void link_trim_final_output(Terminal *terminal)
{
    Bytes *output = &terminal->output;
    const size_t most = (size_t)(FINAL_OUTPUT_MS * MILLISECOND / character_time(&terminal->pacing));
    if (output->length <= most)
        return;
    uint8_t *front = bytes_front(output);
    const uint8_t *line_end = memchr(front + output->length - most, '\r', most);
    size_t dropped = line_end != NULL ? (size_t)(line_end - front) : output->length - most;
    /* The punch is still to be turned off. */
    if (memchr(front, PUNCH_OFF, dropped) != NULL)
        front[--dropped] = PUNCH_OFF;
    bytes_drop(output, dropped);
}

/* How many characters may go now. Timers drift, so this is worked out from the clock. */
static size_t take_allowance(Pacing *pacing, size_t wanted)
{
    if (pacing->baud == 0)
        return wanted;
    const uint64_t now = uv_hrtime();
    if (pacing->due < now)
        pacing->due = now;
    if (pacing->due > now + PACING_LEAD)
        return 0;
    const uint64_t allowed = (now + PACING_LEAD - pacing->due) / character_time(pacing) + 1;
    const size_t count = allowed < wanted ? (size_t)allowed : wanted;
    pacing->due += count * character_time(pacing);
    return count;
}

/* The most output that may go in one piece now, pacing apart. */
static size_t sendable(const Terminal *terminal)
{
    const size_t room = terminal->held ? 0 : receipts_room(&terminal->receipts);
    const size_t most = room < WIRE_CHUNK ? room : WIRE_CHUNK;
    return terminal->output.length < most ? terminal->output.length : most;
}

int64_t link_pacing_delay(const Terminal *terminal)
{
    if (terminal->pacing.baud == 0 || sendable(terminal) == 0 || terminal->wire.length > 0 ||
        terminal->window.is_full)
        return -1;
    const uint64_t refill = uv_hrtime() + PACING_LEAD / 2;
    return terminal->pacing.due > refill
               ? (int64_t)((terminal->pacing.due - refill) / MILLISECOND) + 1
               : 1;
}

/* Returns whether the wire is empty. */
static bool write_wire(Terminal *terminal)
{
    Bytes *wire = &terminal->wire;
    while (wire->length > 0 && !link_is_broken(terminal)) {
        if (terminal->transport->may_write != NULL && !terminal->transport->may_write(terminal)) {
            link_fail(terminal);
            break;
        }
        const ssize_t count =
            tls_write(terminal->tls, terminal->write_fd, bytes_front(wire), wire->length);
        if (count > 0)
            bytes_drop(wire, (size_t)count);
        else if (errno == EAGAIN && terminal->read_fd != terminal->write_fd)
            poll(&(struct pollfd){terminal->write_fd, POLLOUT, 0}, 1, -1);
        else if (errno == EAGAIN)
            return false;
        else if (errno != EINTR)
            link_fail(terminal);
    }
    return !link_is_broken(terminal);
}

void link_write(Terminal *terminal)
{
    Bytes *output = &terminal->output;
    terminal->window.is_full = false;
    while (write_wire(terminal) && sendable(terminal) > 0) {
        size_t count = take_allowance(&terminal->pacing, sendable(terminal));
        if (count > 0)
            count = send_window_take(&terminal->window, terminal->write_fd, count);
        if (count == 0)
            break;
        if (!receipts_note_sent(&terminal->receipts, bytes_front(output), count))
            link_fail(terminal);
        terminal->transport->encode(terminal, bytes_front(output), count);
        bytes_drop(output, count);
        if (terminal->closing.state != LINK_OPEN)
            terminal->closing.quiet_since = uv_now(terminal->timer.loop);
    }
}

void terminal_flush(Terminal *terminal)
{
    /* While the wire waits for the kernel, the loop says when to try again. */
    if ((terminal->watched & UV_WRITABLE) == 0)
        link_write(terminal);
    /* Only a wake clears this: the caller may be another user, with a message for the owner. */
    terminal->owner_waits |= terminal_output_full(terminal);
    link_update(terminal);
}

bool terminal_output_full(const Terminal *terminal)
{
    return terminal->output.length >=
           (terminal->pacing.baud != 0 ? PACED_OUTPUT_LIMIT : OUTPUT_LIMIT);
}

bool terminal_output_is_held(const Terminal *terminal)
{
    return terminal->held;
}

size_t terminal_output_pending(const Terminal *terminal)
{
    return terminal->output.length + terminal->wire.length;
}

void terminal_await_delivery(Terminal *terminal)
{
    terminal->delivery = DELIVERY_AWAITED;
}

Delivery terminal_delivery(const Terminal *terminal)
{
    return terminal->delivery;
}

unsigned terminal_column(const Terminal *terminal)
{
    return terminal->display.column;
}

bool terminal_set_baud(Terminal *terminal, unsigned baud)
{
    if (terminal->pacing.fixed)
        return false;
    /* At 110 baud a character had two stop bits. */
    terminal->pacing = (Pacing){baud, baud == TERMINAL_BAUD_MIN ? 11 : 10, false, 0};
    return true;
}

unsigned terminal_baud(const Terminal *terminal)
{
    return terminal->pacing.baud;
}
