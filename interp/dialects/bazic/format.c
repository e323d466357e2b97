/* Numbers as text: free form, and the % formats. */
#include <string.h>

#include "interp/dialects/bazic/bazic.h"

enum {
    WIDTH_MAX = 32
};

/* In the order of `flag_letters`. */
enum {
    DOLLAR = 1,
    COMMAS = 2,
    NO_ZEROS = 4,
    ACCOUNTING = 8,
    PLUS = 16,
    DEFAULT = 32,
    WRITTEN = 64 /* has no letter: it tells a bare % from no format at all */
};
static const char flag_letters[] = "$CZA+#";

typedef struct {
    uint8_t flags;
    char kind; /* F, I, E, or NUL for free form */
    uint8_t width, places;
} Format;

_Static_assert(sizeof(Format) == sizeof(uint32_t), "a format is a style");

uint32_t bazic_compile_style(Compiler *compiler, bool *is_default)
{
    Format format = {.flags = WRITTEN};
    for (const char *flag; compile_peek(compiler) != '\0' &&
                           (flag = strchr(flag_letters, compile_peek(compiler))) != NULL;) {
        format.flags |= (uint8_t)(1U << (flag - flag_letters));
        scan_take(&compiler->scan);
    }
    int32_t width = 0;
    int32_t places = 0;
    if (scan_unsigned(&compiler->scan, &width)) {
        format.kind = scan_take(&compiler->scan);
        const bool has_places = format.kind == 'F' || format.kind == 'E';
        if (width < 1 || width > WIDTH_MAX ||
            (has_places ? !scan_unsigned(&compiler->scan, &places) : format.kind != 'I') ||
            places >= width)
            compile_fail(compiler, BAZIC_FORMAT);
    } else if (compile_peek(compiler) != ',' && !bazic_at_statement_end(compiler)) {
        compile_fail(compiler, BAZIC_FORMAT);
    }
    *is_default = (format.flags & DEFAULT) != 0;
    format.width = (uint8_t)width;
    format.places = (uint8_t)places;
    uint32_t style;
    memcpy(&style, &format, sizeof style);
    return style;
}

static char *write_whole_part(const Format *format, const Digits *digits, char *out)
{
    for (int i = 0; i < digits->exponent; i++) {
        if ((format->flags & COMMAS) != 0 && i > 0 && (digits->exponent - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits_at(digits, i);
    }
    return out;
}

static char *write_scientific(const Digits *digits, int places, char *out)
{
    if (digits->count > 0 || places == 0)
        *out++ = digits_at(digits, 0);
    if (places > 0)
        *out++ = '.';
    out = digits_write(digits, 1, 1 + places, out);
    return digits_write_exponent(digits, '+', out);
}

static char *write_free(const Format *format, const Digits *digits, int precision, char *out)
{
    if (digits->exponent > precision || digits->count - digits->exponent > precision)
        return write_scientific(digits, digits->count - 1, out);
    if (digits->count == 0)
        *out++ = '0';
    out = write_whole_part(format, digits, out);
    if (digits->count > digits->exponent)
        *out++ = '.';
    return digits_write(digits, digits->exponent, digits->count, out);
}

/* Z leaves out trailing zeros, and says how many places that saved. */
static char *write_in_format(const Format *format, Digits *digits, char *out, size_t *saved)
{
    const int lead = format->kind == 'E' ? 1 : digits->exponent;
    digits_round(digits, lead + format->places);
    const int needed = digits->count - (format->kind == 'E' ? 1 : digits->exponent);
    const int places = (format->flags & NO_ZEROS) == 0 ? format->places : needed > 0 ? needed : 0;
    *saved = (size_t)(format->places - places);
    if (format->kind == 'E') {
        *saved += places == 0; /* a point with nothing after it is counted, but not printed */
        return write_scientific(digits, places, out);
    }
    if (digits->count == 0 && places == 0)
        *out++ = '0';
    out = write_whole_part(format, digits, out);
    if (format->kind == 'F')
        *out++ = '.';
    return digits_write(digits, digits->exponent, digits->exponent + places, out);
}

void bazic_format_freely(const NumberFormat *number, Value value, char *text)
{
    Digits digits;
    number_to_digits(number, value, &digits);
    if (digits.negative)
        *text++ = '-';
    *write_free(&(Format){0}, &digits, number->decimal.digits, text) = '\0';
}

Step bazic_format(Machine *machine, uint32_t style, Value value, char text[BAZIC_NUMBER_SIZE],
                  size_t *length)
{
    const DecimalFormat *decimal = &machine->number->decimal;
    Format format;
    Digits digits;
    memcpy(&format, &style, sizeof format);
    number_to_digits(machine->number, value, &digits);
    if (format.kind == 'I' && digits.count > digits.exponent)
        return fail_because(machine, BAZIC_FORMAT,
                            "The I format is for whole numbers, and this one has a fraction.");

    char body[BAZIC_NUMBER_SIZE];
    char *end = body;
    size_t saved = 0;
    const bool in_brackets = digits.negative && (format.flags & ACCOUNTING) != 0;
    if ((format.flags & DOLLAR) != 0)
        *end++ = '$';
    if (digits.negative || (format.flags & PLUS) != 0)
        *end++ = (char)(in_brackets ? '<' : digits.negative ? '-' : '+');
    end = format.kind == '\0' ? write_free(&format, &digits, decimal->digits, end)
                              : write_in_format(&format, &digits, end, &saved);
    if (in_brackets)
        *end++ = '>';
    if (digits.exponent > decimal->beyond_power)
        return fail_because(machine, FAULT_RANGE,
                            "Rounded for this format, the number is too large.");

    const size_t size = (size_t)(end - body);
    if (format.kind != '\0' && size + saved > format.width)
        return fail_because(machine, BAZIC_FORMAT,
                            "The number needs %zu places, and its format has %u.", size + saved,
                            format.width);
    const size_t before = format.kind == '\0' ? 1 : format.width - size - saved;
    memset(text, ' ', WIDTH_MAX);
    memcpy(text + before, body, size);
    *length = before + size + (format.kind == 'F' ? saved : 0);
    return STEP_NEXT;
}
