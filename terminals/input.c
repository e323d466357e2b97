/* The type-ahead. Line ends are one byte in it, and interrupts keep their place as Control-C. */
#include <string.h>
#include <strings.h>

#include "terminals/base/petscii.h"
#include "terminals/link.h"

/* Of the editor's, in one call for a line: a few microseconds' worth. */
enum {
    EFFORT_AT_ONCE = 256
};

enum {
    STOP_LENGTH = sizeof TERMINAL_STOP_LINE - 1,
    MARKED_RETURN = 0x80 | '\r', /* with a tape's parity */
    PAIR_MS = 1000,
};

static bool is_line_end(uint8_t byte)
{
    return byte == '\r' || byte == '\n';
}

/* Whether the byte at `end` in the type-ahead ends a line that says to stop. */
static bool ends_stop_line(const Terminal *terminal, size_t end)
{
    const uint8_t *front = bytes_front(&terminal->type_ahead);
    return is_line_end(front[end]) && end >= STOP_LENGTH &&
           (end == STOP_LENGTH || front[end - STOP_LENGTH - 1] < ' ') &&
           strncasecmp((const char *)front + end - STOP_LENGTH, TERMINAL_STOP_LINE, STOP_LENGTH) ==
               0;
}

static void queue_byte(Terminal *terminal, uint8_t byte)
{
    /* A NUL is blank tape, or is sent to keep a connection up. */
    link_note_wake(terminal, byte != '\0' ? WAKE_TYPING : WAKE_OTHER);
    if (!bytes_add(&terminal->type_ahead, &byte, 1))
        link_fail(terminal);
    else if (!terminal->is_stdio && ends_stop_line(terminal, terminal->type_ahead.length - 1))
        terminal->interrupts.may_have_stop_line = true;
}

void link_interrupt(Terminal *terminal, bool is_break)
{
    if (is_break || terminal->interrupts.by_control_c) {
        terminal->interrupts.count++;
        terminal->interrupts.break_pending |= is_break;
        link_drop_output(terminal);
    }
    terminal->interrupts.skipping = false;
    queue_byte(terminal, CONTROL('C'));
}

/* A CR that comes long after an LF is a key, struck after a paste. On paper an LF may not be Enter
 * at all, which the editor decides. */
static bool may_follow_feed(const Terminal *terminal)
{
    return !terminal->display.type->prints &&
           (terminal->has_backlog ||
            uv_now(terminal->timer.loop) - terminal->line_end.last_time < PAIR_MS);
}

/* Whether the byte is the second of CR LF, LF CR or CR NUL. */
static bool ends_line_end(Terminal *terminal, uint8_t byte)
{
    LineEnd *end = &terminal->line_end;
    const bool is_return = byte == '\r' || byte == MARKED_RETURN;
    const bool is_padding = byte == '\0' && end->last_byte == '\r';
    const bool is_partner = (end->opened_by == '\r' && byte == '\n') ||
                            (end->opened_by == '\n' && is_return && may_follow_feed(terminal));
    if (byte != '\0')
        end->opened_by = is_line_end(byte) && !is_partner ? byte : 0;
    end->last_byte = byte;
    end->last_time = uv_now(terminal->timer.loop);
    return is_padding || is_partner;
}

/* The partner that ends_line_end lets by, of the byte that has ended a line; or 0. */
static uint8_t leftover_of(const Terminal *terminal, uint8_t byte)
{
    if (byte == MARKED_RETURN)
        return '\n';
    return byte == '\n' && terminal->display.type->prints ? '\r' : 0;
}

static uint8_t without_parity(const Terminal *terminal, uint8_t byte)
{
    return terminal->display.type->prints ? byte & KEY_DELETE : byte;
}

bool link_is_interrupt_key(const Terminal *terminal, uint8_t byte)
{
    const uint8_t key = without_parity(terminal, byte);
    return terminal->input_mode != INPUT_BINARY &&
           (key == CONTROL('C') || (key != 0 && key == (uint8_t)terminal->interrupts.other_key));
}

void link_receive(Terminal *terminal, const uint8_t *bytes, size_t length)
{
    if (terminal->input_mode == INPUT_BINARY) {
        link_note_wake(terminal, WAKE_TYPING);
        if (!bytes_add(&terminal->type_ahead, bytes, length))
            link_fail(terminal);
        return;
    }
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = without_parity(terminal, bytes[i]);
        if (ends_line_end(terminal, byte))
            continue;
        if (link_is_interrupt_key(terminal, byte))
            link_interrupt(terminal, false);
        else if (!terminal->interrupts.skipping &&
                 !flow_keys_take(terminal, byte, i > 0 || terminal->has_backlog))
            queue_byte(terminal, byte);
    }
    if (terminal->type_ahead.length >= terminal->transport->type_ahead_limit)
        flow_keys_give_up(terminal);
}

static void drop_input(Terminal *terminal, size_t length)
{
    bytes_drop(&terminal->type_ahead, length);
    if (terminal->type_ahead.length == 0 && terminal->transport->type_ahead_drained != NULL)
        terminal->transport->type_ahead_drained(terminal);
}

void link_drop_input(Terminal *terminal)
{
    terminal->interrupts.count = 0;
    terminal->interrupts.break_pending = false;
    drop_input(terminal, terminal->type_ahead.length);
}

static void note_interrupt_taken(Terminal *terminal)
{
    terminal->interrupts.count--;
    terminal->interrupts.was_break = terminal->interrupts.break_pending;
    terminal->interrupts.break_pending &= terminal->interrupts.count > 0;
    editor_cancel(&terminal->editor);
}

static bool is_leftover(LineEnd *end, uint8_t byte)
{
    if (byte == '\0')
        return false;
    const bool matches = byte == end->leftover;
    end->leftover = 0;
    return matches;
}

static Typed take_byte(Terminal *terminal, uint8_t *byte)
{
    terminal->interrupts.owner_is_busy = false;
    do {
        while (terminal->type_ahead.length == 0 && !terminal->is_polled &&
               terminal->closing.state < LINK_INPUT_ENDED)
            link_read_now(terminal, READ_SIZE);
        if (terminal->type_ahead.length == 0)
            return terminal->closing.state == LINK_INPUT_ENDED ? TYPED_END : TYPED_NOTHING;
        *byte = *bytes_front(&terminal->type_ahead);
        drop_input(terminal, 1);
    } while (is_leftover(&terminal->line_end, *byte));
    if (*byte != CONTROL('C') || terminal->interrupts.count == 0)
        return TYPED_SOMETHING;
    note_interrupt_taken(terminal);
    return TYPED_INTERRUPT;
}

static uint8_t in_ascii(const Terminal *terminal, uint8_t key)
{
    return terminal->display.type->is_petscii ? petscii_to_key(key) : key;
}

Typed terminal_read_key(Terminal *terminal, uint8_t *key)
{
    const Typed typed = take_byte(terminal, key);
    if (terminal->input_mode == INPUT_BINARY)
        return typed;
    terminal->input_mode = INPUT_KEYS;
    if (typed != TYPED_SOMETHING)
        return typed;
    *key = in_ascii(terminal, *key);
    if (*key == '\n' && !terminal->display.type->prints)
        *key = '\r';
    return typed;
}

static void hide_input(Terminal *terminal, bool hidden)
{
    if (hidden != terminal->hidden && terminal->transport->hide_input != NULL)
        terminal->transport->hide_input(terminal, hidden);
    terminal->hidden = hidden;
}

Typed terminal_read_line(Terminal *terminal, const LineStyle *style, const char **line,
                         size_t *length)
{
    Editor *editor = &terminal->editor;
    hide_input(terminal, style->hidden);
    terminal->input_mode = INPUT_LINES;
    editor->effort = 0;
    for (bool complete = false; !complete;) {
        uint8_t byte = 0;
        if (terminal_output_full(terminal))
            return TYPED_NOTHING;
        if (editor->effort >= EFFORT_AT_ONCE && terminal->type_ahead.length > 0)
            return TYPED_PART;
        const Typed typed = take_byte(terminal, &byte);
        const bool is_empty = editor->length == 0 || editor->is_complete;
        if (typed == TYPED_END && !is_empty && terminal->is_stdio)
            byte = '\r';
        else if (typed != TYPED_SOMETHING)
            return typed;
        if (byte == CONTROL('D') && terminal->control_d_ends && is_empty &&
            !style->has_north_star_keys)
            return TYPED_END;
        if (link_detects_type(terminal, byte)) {
            editor_cancel(editor);
            byte = '\r';
        }
        complete = editor_key(editor, style, in_ascii(terminal, byte));
        if (complete)
            terminal->line_end.leftover = leftover_of(terminal, byte);
    }
    hide_input(terminal, false);
    if (!terminal->display.echoes) {
        link_note_shown(terminal, editor->text, style->hidden ? 0 : editor->length);
        link_note_shown(terminal, "\r\n", 2);
    }
    *line = editor->text;
    *length = editor->length;
    return TYPED_SOMETHING;
}

bool terminal_has_input(Terminal *terminal)
{
    if (terminal->type_ahead.length == 0 && !terminal->is_polled &&
        terminal->closing.state < LINK_INPUT_ENDED)
        link_read_now(terminal, READ_SIZE);
    return terminal->type_ahead.length > 0;
}

bool terminal_hides_input(const Terminal *terminal)
{
    return terminal->hidden;
}

bool terminal_has_bulk_input(const Terminal *terminal)
{
    enum {
        TYPED_BY_HAND_MAX = 128 /* a client in line mode sends a whole line at once */
    };
    return terminal->type_ahead.length > TYPED_BY_HAND_MAX;
}

bool terminal_input_ended(const Terminal *terminal)
{
    return terminal->closing.state != LINK_OPEN;
}

bool terminal_take_line(Terminal *terminal, const char *text)
{
    const size_t length = strlen(text);
    if (terminal->type_ahead.length <= length)
        return false;
    const char *front = (const char *)bytes_front(&terminal->type_ahead);
    if (strncasecmp(front, text, length) != 0 || !is_line_end((uint8_t)front[length]))
        return false;
    drop_input(terminal, length + 1);
    return true;
}

bool terminal_take_discard_key(Terminal *terminal, char key)
{
    if (key == 0 || terminal->type_ahead.length == 0)
        return false;
    uint8_t *front = bytes_front(&terminal->type_ahead);
    const uint8_t *found = memchr(front, key, terminal->type_ahead.length);
    if (found == NULL)
        return false;
    memmove(front + 1, front, (size_t)(found - front));
    drop_input(terminal, 1);
    link_drop_output(terminal);
    return true;
}

void terminal_set_interrupt_keys(Terminal *terminal, bool control_c, char other)
{
    /* What counts as an interrupt has changed, so any looking ahead must be done again. */
    if (control_c != terminal->interrupts.by_control_c || other != terminal->interrupts.other_key) {
        terminal->interrupts.skipping = false;
        terminal->interrupts.ahead.searched = 0;
    }
    terminal->interrupts.by_control_c = control_c;
    terminal->interrupts.other_key = other;
    /* One that was typed ahead of the program's switching it off is only a key by now. */
    if (!control_c && !terminal->interrupts.break_pending)
        terminal->interrupts.count = 0;
}

bool terminal_has_interrupt(const Terminal *terminal)
{
    return terminal->interrupts.count > 0;
}

bool terminal_take_stop_line(Terminal *terminal)
{
    /* An interrupt that is waiting goes first, as it might be dropped with the line. */
    if (!terminal->interrupts.may_have_stop_line || terminal->interrupts.count > 0)
        return false;
    for (size_t end = 0; end < terminal->type_ahead.length; end++) {
        if (ends_stop_line(terminal, end)) {
            drop_input(terminal, end + 1);
            link_drop_output(terminal);
            editor_cancel(&terminal->editor);
            terminal->interrupts.was_break = true;
            return true;
        }
    }
    terminal->interrupts.may_have_stop_line = false;
    return false;
}

bool terminal_take_interrupt(Terminal *terminal)
{
    terminal->interrupts.owner_is_busy = true;
    if (terminal->interrupts.count == 0)
        return terminal_take_stop_line(terminal);
    const uint8_t *front = bytes_front(&terminal->type_ahead);
    const uint8_t *found = terminal->interrupts.break_pending
                               ? memrchr(front, CONTROL('C'), terminal->type_ahead.length)
                               : memchr(front, CONTROL('C'), terminal->type_ahead.length);
    if (terminal->interrupts.break_pending || found == NULL)
        terminal->interrupts.count = 1;
    if (found != NULL)
        drop_input(terminal, (size_t)(found - front) + 1);
    note_interrupt_taken(terminal);
    return true;
}

bool terminal_interrupt_was_break(const Terminal *terminal)
{
    return terminal->interrupts.was_break;
}

static void offer_line(Terminal *terminal, const char *line)
{
    if (terminal->transport->offer_line != NULL)
        terminal->transport->offer_line(terminal, line);
}

void terminal_remember(Terminal *terminal, const char *line)
{
    editor_remember(&terminal->editor, line);
    offer_line(terminal, line);
}

void terminal_preload(Terminal *terminal, const char *text)
{
    editor_preload(&terminal->editor, text);
    offer_line(terminal, text);
}

void terminal_forget(Terminal *terminal)
{
    editor_forget(&terminal->editor);
    terminal_settle_emulation(terminal);
    terminal->emulator = (Emulator){0};
}

bool terminal_is_amid_line(const Terminal *terminal)
{
    return terminal->editor.length > 0 && !terminal->editor.is_complete;
}

void terminal_retype(Terminal *terminal)
{
    editor_retype(&terminal->editor);
}
