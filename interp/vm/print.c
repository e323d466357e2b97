#include "interp/vm/print.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "interp/vm/machine.h"

Step print_ready(Basic *basic)
{
    const uint32_t head = basic->print.statement.head;
    if (head < CHANNEL_COUNT)
        return channel_ready_to_print(basic, head, OUTPUT_SIZE - OUTPUT_FULL);
    if (basic->print.length >= OUTPUT_FULL)
        return wait_for(basic, BASIC_OUTPUT_FULL);
    return STEP_NEXT;
}

Head *print_head(Basic *basic)
{
    return &basic->print.heads[basic->print.statement.head];
}

uint32_t print_width(const Basic *basic)
{
    enum {
        NARROWEST = 20
    };
    const PrintRules *rules = &basic->dialect->print;
    const Head *head = &basic->print.heads[basic->print.statement.head];
    const unsigned window = basic->terminal.width;
    if (head->width_chosen)
        return head->width;
    if (rules->fits_window && basic->print.statement.head == HEAD_TERMINAL && window >= NARROWEST &&
        window < rules->width)
        return window;
    return rules->width;
}

void print_raw(Basic *basic, const char *bytes, size_t length)
{
    Printer *print = &basic->print;
    if (print->statement.head < CHANNEL_COUNT) {
        channel_put(basic, print->statement.head, bytes, length);
    } else if (print->statement.head == HEAD_TERMINAL && length <= OUTPUT_SIZE - print->length) {
        memcpy(print->output + print->length, bytes, length);
        print->length += length;
    }
}

void print_line_end(Basic *basic)
{
    print_raw(basic, "\r\n", 2);
    print_head(basic)->column = 0;
}

void print_line(Basic *basic, const char *text)
{
    print_source(basic, text);
    print_line_end(basic);
}

void print_fresh_line(Basic *basic)
{
    if (print_head(basic)->column != 0)
        print_line_end(basic);
}

static bool takes_column(Head *head, uint8_t byte)
{
    if (head->continuation > 0 && (byte & 0xC0) == 0x80) {
        head->continuation--;
        return false;
    }
    head->continuation = (uint8_t)((byte >= 0xC2) + (byte >= 0xE0) + (byte >= 0xF0));
    return byte >= ' ' && byte != 0x7F;
}

void print_text(Basic *basic, const char *text, size_t length)
{
    Head *head = print_head(basic);
    const WrapRule wrap = head->never_wraps ? WRAP_NEVER : basic->dialect->print.wrap;
    const uint32_t width = print_width(basic);
    size_t sent = 0;
    for (size_t i = 0; i < length; i++) {
        const bool counts = takes_column(head, (uint8_t)text[i]);
        if (counts && wrap == WRAP_AT_MARGIN && head->column >= width) {
            print_raw(basic, text + sent, i - sent);
            print_line_end(basic);
            sent = i;
        }
        head->column = text[i] == '\r' ? 0 : head->column + counts;
        if (wrap == WRAP_AT_BLANK && head->continuation == 0 && head->column > width - width / 4 &&
            (text[i] == ' ' || head->column >= width)) {
            print_raw(basic, text + sent, i + 1 - sent);
            print_line_end(basic);
            sent = i + 1;
        }
    }
    print_raw(basic, text + sent, length - sent);
    charge(basic, length);
}

void print_words(Basic *basic, const char *text)
{
    print_text(basic, text, strlen(text));
}

void print_formatted(Basic *basic, const char *format, ...)
{
    char text[BASIC_LINE_MAX + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    print_source(basic, text);
}

void print_blanks(Basic *basic, uint32_t count)
{
    for (; count > 0; count--)
        print_text(basic, " ", 1);
}

void print_field(Basic *basic, const char *text, size_t length)
{
    const Head *head = print_head(basic);
    if (!head->never_wraps && head->column > 0 && head->column + length > print_width(basic))
        print_line_end(basic);
    print_text(basic, text, length);
}

void print_source(Basic *basic, const char *text)
{
    Head *head = print_head(basic);
    for (; *text != '\0'; text++) {
        const uint8_t byte = (uint8_t)*text;
        const char shown[] = {'^', (char)(byte ^ 0x40)};
        const bool is_control = byte < ' ' || byte == 0x7F;
        print_raw(basic, is_control ? shown : text, is_control ? sizeof shown : 1);
        head->column += is_control ? (uint32_t)sizeof shown : takes_column(head, byte);
        charge(basic, 1);
    }
}

bool print_clear_screen(Basic *basic)
{
    const char *codes = basic->terminal.clear_screen;
    if (codes == NULL || basic->print.statement.head != HEAD_TERMINAL)
        return false;
    print_raw(basic, codes, strlen(codes));
    print_head(basic)->column = 0;
    return true;
}

bool print_move_cursor(Basic *basic, unsigned row, unsigned column)
{
    char codes[16];
    if (basic->terminal.move_cursor == NULL || basic->print.statement.head != HEAD_TERMINAL)
        return false;
    print_raw(basic, codes, basic->terminal.move_cursor(codes, row, column));
    print_head(basic)->column = column;
    return true;
}

void print_end_statement(Basic *basic)
{
    basic->print.statement = basic->print.standing;
}

void print_reset_widths(Basic *basic)
{
    for (size_t i = 0; i < HEAD_COUNT; i++)
        basic->print.heads[i].width_chosen = basic->print.heads[i].never_wraps = false;
}

Step print_string(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    const Text text = string_peek(basic, 0);
    uint32_t *sent = &basic->progress.index;
    while (*sent < text.length) {
        TRY(check_budget(basic));
        TRY(print_ready(basic));
        const Text burst = text_left((Text){text.start + *sent, text.length - *sent}, PRINT_BURST);
        print_text(basic, burst.start, burst.length);
        *sent += (uint32_t)burst.length;
    }
    string_pop(basic);
    return STEP_NEXT;
}

Step print_new_line(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    TRY(print_ready(basic));
    print_line_end(basic);
    return STEP_NEXT;
}

Step print_statement_done(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    print_end_statement(basic);
    return STEP_NEXT;
}
