#include "interp/runtime/print.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "interp/runtime/runtime.h"

enum {
    TAB_WIDTH = 8
};

static const char blanks[] = "                                                                ";

Step print_ready(Runtime *runtime)
{
    const uint32_t head = runtime->machine.output.head;
    if (head < CHANNEL_COUNT)
        return channel_ready_to_print(runtime, head, OUTPUT_SIZE - OUTPUT_FULL);
    return print_terminal_ready(runtime);
}

Step print_terminal_ready(Runtime *runtime)
{
    if (runtime->print.length >= OUTPUT_FULL)
        return wait_for(&runtime->machine, BASIC_OUTPUT_FULL);
    return STEP_NEXT;
}

Head *print_head(Runtime *runtime)
{
    return &runtime->print.heads[runtime->machine.output.head];
}

inline uint32_t print_width(const Runtime *runtime)
{
    enum {
        NARROWEST = 20
    };
    const PrintRules *rules = &runtime->rules->print;
    const Head *head = &runtime->print.heads[runtime->machine.output.head];
    const unsigned window = runtime->terminal.width;
    if (head->width_chosen)
        return head->width;
    if (rules->fits_window && runtime->machine.output.head == HEAD_TERMINAL &&
        window >= NARROWEST && window < rules->width)
        return window;
    return rules->width;
}

inline void print_raw(Runtime *runtime, const char *bytes, size_t length)
{
    Machine *machine = &runtime->machine;
    Printer *print = &runtime->print;
    if (machine->output.head < CHANNEL_COUNT) {
        channel_put(runtime, machine->output.head, bytes, length);
    } else if (machine->output.head == HEAD_TERMINAL && !print->is_muted &&
               length <= OUTPUT_SIZE - print->length) {
        memcpy(print->output + print->length, bytes, length);
        print->length += length;
    }
}

void print_line_end(Runtime *runtime)
{
    static const char padded[2 + PADDING_MAX] = "\r\n";
    print_raw(runtime, padded, 2U + print_head(runtime)->padding);
    print_head(runtime)->column = 0;
}

void print_line(Runtime *runtime, const char *text)
{
    print_source(runtime, text);
    print_line_end(runtime);
}

void print_fresh_line(Runtime *runtime)
{
    if (print_head(runtime)->column != 0)
        print_line_end(runtime);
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

/* 0 if all are printable ASCII. In a byte that is not, the sum or the difference has its top bit.
 */
ALWAYS_INLINE uint64_t unprintable_among_eight(const char *text)
{
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return ((word + ones) | (word - ' ' * ones)) & 0x80 * ones;
}

static bool is_printable_ascii(const char *text, size_t length)
{
    const size_t eight = sizeof(uint64_t);
    uint64_t others = 0;
    if (length < eight) {
        for (size_t i = 0; i < length; i++)
            others |= text[i] < ' ' || text[i] > '~';
        return others == 0;
    }
    for (size_t i = 0; i + eight < length; i += eight)
        others |= unprintable_among_eight(text + i);
    return (others | unprintable_among_eight(text + length - eight)) == 0;
}

static WrapRule wrap_of(Runtime *runtime)
{
    return print_head(runtime)->never_wraps ? WRAP_NEVER : runtime->rules->print.wrap;
}

/* The last column that is sure not to end the line. */
ALWAYS_INLINE uint32_t first_wrap_of(Runtime *runtime)
{
    const WrapRule wrap = wrap_of(runtime);
    if (wrap == WRAP_NEVER)
        return UINT32_MAX;
    const uint32_t width = print_width(runtime);
    return wrap == WRAP_AT_BLANK ? width - width / 4 : width;
}

/* Prints text that is all printable ASCII, unless it might wrap. */
ALWAYS_INLINE bool print_unbroken(Runtime *runtime, const char *text, size_t length)
{
    Head *head = print_head(runtime);
    if (head->continuation != 0 || head->column + length > first_wrap_of(runtime))
        return false;
    head->column += (uint32_t)length;
    charge(&runtime->machine, length);
    print_raw(runtime, text, length);
    return true;
}

__attribute__((noinline)) static void print_wrapping(Runtime *runtime, const char *text,
                                                     size_t length)
{
    Head *head = print_head(runtime);
    const WrapRule wrap = wrap_of(runtime);
    const uint32_t width = print_width(runtime);
    const uint32_t first_wrap = first_wrap_of(runtime);
    charge(&runtime->machine, length);
    size_t sent = 0;
    for (size_t i = 0; i < length; i++) {
        const bool counts =
            takes_column(head, (uint8_t)text[i]) ||
            (runtime->rules->print.controls_take_columns && (uint8_t)text[i] < 0x80);
        if (counts && wrap == WRAP_AT_MARGIN && head->column >= width) {
            print_raw(runtime, text + sent, i - sent);
            print_line_end(runtime);
            sent = i;
        }
        head->column = text[i] == '\r' ? 0 : head->column + counts;
        if (wrap == WRAP_AT_BLANK && head->continuation == 0 && head->column > first_wrap &&
            (text[i] == ' ' || head->column >= width)) {
            print_raw(runtime, text + sent, i + 1 - sent);
            print_line_end(runtime);
            sent = i + 1;
        }
    }
    print_raw(runtime, text + sent, length - sent);
}

static void print_tab_or_backspace(Runtime *runtime, const char *code)
{
    Head *head = print_head(runtime);
    const uint32_t gap = TAB_WIDTH - head->column % TAB_WIDTH;
    if (*code == '\t' && runtime->machine.output.head == HEAD_TERMINAL) {
        print_wrapping(runtime, blanks, gap);
        return;
    }
    print_raw(runtime, code, 1);
    head->column = *code == '\t' ? head->column + gap : head->column - (head->column > 0);
}

__attribute__((noinline)) static void print_with_controls(Runtime *runtime, const char *text,
                                                          size_t length)
{
    size_t sent = 0;
    const bool obeys = runtime->rules->print.obeys_tab_and_backspace &&
                       runtime->machine.output.head >= CHANNEL_PRINTER;
    for (size_t i = 0; obeys && i < length; i++) {
        if (text[i] == '\t' || text[i] == '\b') {
            print_wrapping(runtime, text + sent, i - sent);
            print_tab_or_backspace(runtime, text + i);
            sent = i + 1;
        }
    }
    print_wrapping(runtime, text + sent, length - sent);
}

void print_text(Runtime *runtime, const char *text, size_t length)
{
    if (!is_printable_ascii(text, length) || !print_unbroken(runtime, text, length))
        print_with_controls(runtime, text, length);
}

void print_words(Runtime *runtime, const char *text)
{
    print_text(runtime, text, strlen(text));
}

void print_formatted(Runtime *runtime, const char *format, ...)
{
    char text[BASIC_LINE_MAX + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    print_source(runtime, text);
}

void print_blanks(Runtime *runtime, uint32_t count)
{
    while (count > 0) {
        const uint32_t some = count < sizeof blanks - 1 ? count : sizeof blanks - 1;
        if (!print_unbroken(runtime, blanks, some))
            print_text(runtime, blanks, some);
        count -= some;
    }
}

void print_blanks_on_line(Runtime *runtime, uint32_t count)
{
    const Head *head = print_head(runtime);
    const uint32_t first_wrap = first_wrap_of(runtime);
    const uint32_t room = head->column < first_wrap ? first_wrap - head->column : 0;
    const uint32_t safe = count < room ? count : room;
    print_blanks(runtime, safe);
    for (count -= safe; count > 0; count--) {
        print_blanks(runtime, 1);
        if (head->column == 0)
            return;
    }
}

void print_field(Runtime *runtime, const char *text, size_t length)
{
    const Head *head = print_head(runtime);
    if (!head->never_wraps && head->column > 0 && head->column + length > print_width(runtime))
        print_line_end(runtime);
    print_text(runtime, text, length);
}

void print_source(Runtime *runtime, const char *text)
{
    Head *head = print_head(runtime);
    for (; *text != '\0'; text++) {
        const uint8_t byte = (uint8_t)*text;
        const char shown[] = {'^', (char)(byte ^ 0x40)};
        const bool is_control = byte < ' ' || byte == 0x7F;
        print_raw(runtime, is_control ? shown : text, is_control ? sizeof shown : 1);
        head->column += is_control ? (uint32_t)sizeof shown : takes_column(head, byte);
        charge(&runtime->machine, 1);
    }
}

bool print_clear_screen(Runtime *runtime)
{
    const char *codes = runtime->terminal.clear_screen;
    if (codes == NULL || runtime->machine.output.head != HEAD_TERMINAL)
        return false;
    print_raw(runtime, codes, strlen(codes));
    print_head(runtime)->column = 0;
    return true;
}

bool print_move_cursor(Runtime *runtime, unsigned row, unsigned column)
{
    char codes[16];
    if (runtime->terminal.move_cursor == NULL || runtime->machine.output.head != HEAD_TERMINAL)
        return false;
    print_raw(runtime, codes, runtime->terminal.move_cursor(codes, row, column));
    print_head(runtime)->column = column;
    return true;
}

void print_reset_widths(Runtime *runtime)
{
    for (size_t i = 0; i < HEAD_COUNT; i++)
        runtime->print.heads[i].width_chosen = runtime->print.heads[i].never_wraps = false;
}

Step print_string(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    const Text text = string_peek(machine, 0);
    uint32_t *sent = &machine->progress.index;
    while (*sent < text.length) {
        TRY(check_budget(machine));
        TRY(print_ready(runtime));
        Text burst = text_left((Text){text.start + *sent, text.length - *sent}, PRINT_BURST);
        if (burst.length > PRINT_BURST / TAB_WIDTH &&
            memchr(burst.start, '\t', burst.length) != NULL)
            burst.length = PRINT_BURST / TAB_WIDTH;
        print_text(runtime, burst.start, burst.length);
        *sent += (uint32_t)burst.length;
    }
    string_pop(machine);
    return STEP_NEXT;
}

Step print_new_line(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    print_line_end(runtime);
    return STEP_NEXT;
}

Step print_statement_done(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    machine_end_statement(machine);
    return STEP_NEXT;
}
