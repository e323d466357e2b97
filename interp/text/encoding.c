#include "interp/text/encoding.h"

#include <string.h>

enum {
    CONTROL_Z = 0x1A,
    RUB_OUT = 0x7F,
    TOP_BIT = 0x80,
    ALL_HOLES = 0xFF,
    SECTOR_SIZE = 128
};

static void add_code_point(Buffer *text, uint32_t code)
{
    const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    const uint32_t lead = extra == 0 ? 0 : 0xFF80U >> extra;
    buffer_add_byte(text, (char)(lead | code >> (6 * extra)));
    for (int i = extra - 1; i >= 0; i--)
        buffer_add_byte(text, (char)(0x80 | (code >> (6 * i) & 0x3F)));
}

/* UTF-16. */

typedef enum {
    NOT_UTF16 = -1,
    HIGH_BYTE_FIRST,
    LOW_BYTE_FIRST
} ByteOrder;

static ByteOrder utf16_order(const uint8_t *bytes, size_t length)
{
    enum {
        SAMPLE = 6
    };
    if (length >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return HIGH_BYTE_FIRST;
    if (length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return LOW_BYTE_FIRST;
    if (length < SAMPLE)
        return NOT_UTF16;
    /* With no mark, a program starts in ASCII, so every other byte is zero. */
    const ByteOrder order = bytes[0] == 0 ? HIGH_BYTE_FIRST : LOW_BYTE_FIRST;
    for (size_t i = 0; i < SAMPLE; i++) {
        if ((bytes[i] == 0) != (i % 2 == (size_t)order))
            return NOT_UTF16;
    }
    return order;
}

static bool from_utf16(const uint8_t *bytes, size_t length, ByteOrder order, Buffer *text)
{
    uint32_t high = 0;
    size_t i = 0;
    for (; i + 1 < length; i += 2) {
        const uint32_t unit =
            (uint32_t)bytes[i + (size_t)order] << 8 | bytes[i + 1 - (size_t)order];
        if ((high != 0) != (unit >= 0xDC00 && unit <= 0xDFFF))
            return false;
        if (high != 0)
            add_code_point(text, 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00));
        else if (unit < 0xD800 || unit > 0xDBFF)
            add_code_point(text, unit);
        high = unit >= 0xD800 && unit <= 0xDBFF ? unit : 0;
    }
    return high == 0 && (i == length || bytes[i] == CONTROL_Z);
}

/* Eight-bit files. */

/* The length of the UTF-8 character at the start, or 0 if there is none. */
static size_t utf8_length(const uint8_t *bytes, size_t length)
{
    if (bytes[0] < TOP_BIT)
        return 1;
    const size_t count = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || count > length)
        return 0;
    for (size_t i = 1; i < count; i++) {
        if ((bytes[i] & 0xC0) != TOP_BIT)
            return 0;
    }
    return count;
}

static bool is_utf8(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0, step; i < length; i += step) {
        step = bytes[i] == ALL_HOLES ? 1 : utf8_length(bytes + i, length - i);
        if (step == 0)
            return false;
    }
    return true;
}

/* Leader, rub-outs, and the codes that start and stop a reader or punch. */
static bool is_tape_filler(uint8_t byte)
{
    return byte == 0 || byte == RUB_OUT || (byte >= 0x11 && byte <= 0x14);
}

/* Whether the top bit is parity: always set, always even or always odd. */
static bool has_parity(const uint8_t *bytes, size_t length)
{
    bool mark = true;
    bool even = true;
    bool odd = true;
    for (size_t i = 0; i < length; i++) {
        const uint8_t code = bytes[i] & RUB_OUT;
        /* A CR with its top bit set is no character in any code page that we read. */
        if (bytes[i] == (TOP_BIT | '\r'))
            return true;
        if (is_tape_filler(code) || code == CONTROL_Z || code == '\r' || code == '\n')
            continue;
        mark = mark && bytes[i] >= TOP_BIT;
        even = even && __builtin_parity(bytes[i]) == 0;
        odd = odd && __builtin_parity(bytes[i]) == 1;
    }
    return mark || even || odd;
}

/* Windows-1252, which is Latin-1 with punctuation in place of control codes. */
static uint32_t from_code_page(uint8_t byte)
{
    static const uint16_t punctuation[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    return byte >= TOP_BIT && byte < 0xA0 ? punctuation[byte - TOP_BIT] : byte;
}

static Decoding judge_tail(const uint8_t *bytes, size_t length)
{
    size_t last_text = 0;
    for (size_t i = 0; i < length; i++) {
        const uint8_t code = bytes[i] & RUB_OUT;
        if (!is_tape_filler(code) && code != CONTROL_Z && code != '\r' && code != '\n')
            last_text = i;
    }
    if (last_text == 0)
        return DECODED;
    return last_text < SECTOR_SIZE ? DECODED_BEFORE_JUNK : TEXT_AFTER_END;
}

static Decoding from_bytes(const uint8_t *bytes, size_t length, Buffer *text)
{
    const uint8_t *end_mark = memchr(bytes, CONTROL_Z, length);
    const size_t body = end_mark != NULL ? (size_t)(end_mark - bytes) : length;
    const bool utf8 = is_utf8(bytes, body);
    const uint8_t mask = !utf8 && has_parity(bytes, body) ? RUB_OUT : ALL_HOLES;
    bool quoted = false;
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = bytes[i] & mask;
        if (byte == CONTROL_Z)
            return judge_tail(bytes + i, length - i);
        quoted = byte == '"' ? !quoted : quoted && byte != '\r' && byte != '\n';
        /* Within a string, and alone, a row of all holes is Latin-1's last letter. */
        const bool in_run =
            (i > 0 && bytes[i - 1] == ALL_HOLES) || (i + 1 < length && bytes[i + 1] == ALL_HOLES);
        if (is_tape_filler(byte) || (byte == ALL_HOLES && (!quoted || in_run)))
            continue;
        if (utf8 && byte != ALL_HOLES)
            buffer_add_byte(text, (char)byte);
        else
            add_code_point(text, from_code_page(byte));
    }
    return DECODED;
}

Decoding encoding_decode(const uint8_t *bytes, size_t length, Buffer *text)
{
    const ByteOrder order = utf16_order(bytes, length);
    if (order == NOT_UTF16)
        return length > 0 ? from_bytes(bytes, length, text) : DECODED;

    Buffer narrow = {0};
    const bool whole = from_utf16(bytes, length, order, &narrow);
    const Decoding decoding = narrow.length > 0
                                  ? from_bytes((const uint8_t *)narrow.bytes, narrow.length, text)
                                  : DECODED;
    text->exhausted |= narrow.exhausted;
    buffer_free(&narrow);
    return whole ? decoding : BROKEN_UTF16;
}
