#include "server/base/plain_text.h"

#include <string.h>

#include "server/base/text.h"

enum {
    ESCAPE = 0x1B,
    ADM3A_CLEAR = 0x1A,
    DELETE = 0x7F,
    TAB_WIDTH = 8,
};

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static size_t start_line(PlainText *plain, char *out)
{
    if (plain->column == 0)
        return 0;
    plain->column = 0;
    out[0] = '\r';
    out[1] = '\n';
    return 2;
}

static size_t take_escaped(PlainText *plain, uint8_t byte, char *out)
{
    const PlainState state = plain->state;
    plain->state = PLAIN_IN_TEXT;
    if (state == PLAIN_BEFORE_ROW)
        plain->state = PLAIN_BEFORE_COLUMN;
    else if (state == PLAIN_AFTER_ESCAPE && (byte == 'Y' || byte == '='))
        plain->state = PLAIN_BEFORE_ROW;
    else if (state == PLAIN_AFTER_ESCAPE ? byte == '[' : state == PLAIN_IN_SEQUENCE && byte < '@')
        plain->state = PLAIN_IN_SEQUENCE;
    else if (state == PLAIN_BEFORE_COLUMN || byte == 'H' || byte == 'f' || byte == 'J')
        return start_line(plain, out);
    return 0;
}

static size_t take_control(PlainText *plain, uint8_t byte, char *out)
{
    plain->state = byte == ESCAPE ? PLAIN_AFTER_ESCAPE : PLAIN_IN_TEXT;
    out[0] = (char)byte;
    switch (byte) {
    case '\r':
        plain->column = 0;
        return 1;
    case '\n':
        return 1;
    case '\b':
        if (plain->column == 0)
            return 0;
        plain->column--;
        return 1;
    case '\t': {
        const unsigned blanks = TAB_WIDTH - plain->column % TAB_WIDTH;
        memset(out, ' ', blanks);
        plain->column += blanks;
        return blanks;
    }
    case '\f':
    case ADM3A_CLEAR:
        return start_line(plain, out);
    default:
        return 0;
    }
}

/* A character that is not safe, or a byte that cannot be in one, shows as a question mark. */
static size_t take_beyond_ascii(PlainText *plain, uint8_t byte, char *out)
{
    if (!is_continuation(byte))
        plain->character_length = 0;
    plain->character[plain->character_length++] = (char)byte;
    plain->character[plain->character_length] = '\0';
    const uint8_t lead = (uint8_t)plain->character[0];
    if (plain->character_length < 1U + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0))
        return 0;
    const size_t length = text_safe_length(plain->character);
    plain->character_length = 0;
    plain->column++;
    out[0] = '?';
    memcpy(out, plain->character, length);
    return length > 0 ? length : 1;
}

size_t plain_text_take(PlainText *plain, uint8_t byte, char out[PLAIN_STEP_MAX])
{
    if (byte > DELETE && plain->state == PLAIN_IN_TEXT)
        return take_beyond_ascii(plain, byte, out);
    plain->character_length = 0;
    if (byte < ' ' || byte == DELETE)
        return take_control(plain, byte, out);
    if (plain->state != PLAIN_IN_TEXT)
        return take_escaped(plain, byte, out);
    plain->column++;
    out[0] = (char)byte;
    return 1;
}

size_t plain_text_boundary(const char *text, size_t length, size_t at)
{
    while (at < length && is_continuation((uint8_t)text[at]))
        at++;
    return at < length ? at : length;
}

size_t plain_text_last_lines(const char *text, size_t length, unsigned lines, size_t most)
{
    const size_t least = length > most ? length - most : 0;
    for (size_t start = length; start > least; start--) {
        if (text[start - 1] == '\n' && --lines == 0)
            return start;
    }
    return plain_text_boundary(text, length, least);
}
