#include "interp/text/byte_codes.h"

#include <stdio.h>
#include <string.h>

#include "interp/text/characters.h"

void byte_codes_write(Buffer *text, const uint8_t *bytes, size_t count, CodePlace place)
{
    static const char *const openings[] = {"{?", "{", "\"{"};
    static const char *const closings[] = {"}", "}", "}\""};
    buffer_add(text, openings[place], strlen(openings[place]));
    for (size_t i = 0; i < count; i++) {
        char code[sizeof "FF"];
        buffer_add(text, code, (size_t)snprintf(code, sizeof code, "%02X", bytes[i]));
    }
    buffer_add(text, closings[place], strlen(closings[place]));
}

void byte_codes_write_break(Buffer *text, bool is_quoted)
{
    /* Hard between two strings, it would make one of them. */
    if (!is_quoted && text->length > 0 && text->bytes[text->length - 1] == '"')
        buffer_add_byte(text, ' ');
    byte_codes_write(text, (const uint8_t[]){'\n'}, 1,
                     is_quoted ? CODES_IN_STRING : CODES_IN_REMARK);
}

bool byte_codes_can_be_quoted(uint8_t byte)
{
    /* The line ends, the codes that start and stop a tape, Control-Z, and the NUL after them. */
    static const char lost[] = "\r\n\x11\x12\x13\x14\x1A";
    return byte <= '~' && memchr(lost, byte, sizeof lost) == NULL;
}

/* How many codes come before a closing brace; 0 if there is anything else. */
static size_t count_codes(const char *text)
{
    const size_t digits = strspn(text, "0123456789ABCDEFabcdef");
    return digits % 2 == 0 && text[digits] == '}' ? digits / 2 : 0;
}

size_t byte_codes_in_string(const char *text)
{
    const size_t count = text[0] == '"' && text[1] == '{' ? count_codes(text + 2) : 0;
    return count > 0 && text[2 * count + 3] == '"' ? count : 0;
}

static int digit_value(char digit)
{
    return is_digit(digit) ? digit - '0' : upper_case(digit) - 'A' + 10;
}

char byte_codes_value(const char *code)
{
    return (char)(digit_value(code[0]) << 4 | digit_value(code[1]));
}

size_t byte_codes_measure(const char *line)
{
    size_t measure = character_count(line);
    for (bool quoted = false; *line != '\0'; line++) {
        const size_t inner = quoted ? byte_codes_in_string(line) : 0;
        if (inner > 0) {
            measure -= inner + strlen("\"{}\"");
            line += 2 * inner + strlen("{}\"");
            continue;
        }
        quoted ^= *line == '"';
        if (quoted || *line != '{')
            continue;
        const size_t mark = line[1] == '?';
        const size_t count = count_codes(line + 1 + mark);
        measure -= count > 0 ? count + mark + strlen("{}") : 0;
    }
    return measure;
}
