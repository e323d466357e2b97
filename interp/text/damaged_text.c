#include "interp/text/damaged_text.h"

enum {
    ALL_BITS = 0xFF,
    LESS_PARITY = 0x7F
};

static bool is_line_end(uint8_t byte)
{
    return byte == '\r' || byte == '\n';
}

/* Decoding keeps each CR and LF, so they show which line of the file gave the end of the text.
 * Returns where that line ends. */
static size_t end_of_last_line(const uint8_t *bytes, size_t length, uint8_t mask,
                               const Buffer *text, size_t from)
{
    size_t line_ends = 0;
    for (size_t i = from; i < text->length; i++)
        line_ends += is_line_end((uint8_t)text->bytes[i]);
    size_t at = 0;
    while (at < length && !(is_line_end(bytes[at] & mask) && line_ends-- == 0))
        at++;
    return at;
}

static size_t count_lines(const uint8_t *bytes, size_t length, uint8_t mask)
{
    size_t count = 0;
    bool is_in_line = false;
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = bytes[i] & mask;
        count += !is_in_line && byte > ' ';
        is_in_line = !is_line_end(byte) && (is_in_line || byte > ' ');
    }
    return count;
}

static bool spoils_one_line(Decoding decoding)
{
    return decoding == BROKEN_UTF8 || decoding == UNKNOWN_CODE_PAGE || decoding == PARITY_ERROR;
}

void damaged_text_decode(const uint8_t *bytes, size_t length, DecodedText *decoded)
{
    Buffer *text = &decoded->text;
    for (;;) {
        const size_t from = text->length;
        const Decoding decoding = encoding_decode(bytes, length, text);
        decoded->ending = decoding;
        if (decoding == DECODED || decoding == DECODED_BEFORE_JUNK || text->exhausted)
            return;
        const uint8_t mask = decoding == PARITY_ERROR ? LESS_PARITY : ALL_BITS;
        const size_t used = end_of_last_line(bytes, length, mask, text, from);
        bytes += used;
        length -= used;
        if (!spoils_one_line(decoding) || decoded->damage_count == DAMAGED_LINES_MAX) {
            decoded->unread_lines = 1 + count_lines(bytes, length, mask);
            return;
        }
        decoded->damage[decoded->damage_count++] = (Damage){text->length, decoding};
        buffer_add_byte(text, '?');
    }
}
