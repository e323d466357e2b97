#include "interp/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include <utf8proc.h>

enum {
    CONTROL_Z = 0x1A,
    RUB_OUT = 0x7F,
    TOP_BIT = 0x80,
    ALL_HOLES = 0xFF,
    SECTOR_SIZE = 128
};

/* Adds bytes to `text` as UTF-8. False if it stopped at one that `encoding` does not have. */
static bool convert(const char *encoding, const void *bytes, size_t length, Buffer *text)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        text->exhausted = true;
        return false;
    }
    union {
        const void *given;
        char *for_iconv; /* which only reads */
    } in = {bytes};
    bool has_more = true;
    while (length > 0 && has_more) {
        char part[4096];
        char *out = part;
        size_t room = sizeof part;
        has_more =
            iconv(converter, &in.for_iconv, &length, &out, &room) == (size_t)-1 && errno == E2BIG;
        buffer_add(text, part, sizeof part - room);
    }
    iconv_close(converter);
    return length == 0;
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
    /* CP/M's padding is in single bytes, and the first may be half of the last character. */
    size_t end = length;
    while (end > 0 && bytes[end - 1] == CONTROL_Z)
        end--;
    end += end % 2 != 0 && end < length;
    return convert(order == HIGH_BYTE_FIRST ? "UTF-16BE" : "UTF-16LE", bytes, end, text);
}

/* Eight-bit files. */

/* The length of the UTF-8 character at the start, or 0 if there is none. */
static size_t utf8_length(const uint8_t *bytes, size_t length)
{
    utf8proc_int32_t code;
    const utf8proc_ssize_t count = utf8proc_iterate(bytes, (utf8proc_ssize_t)length, &code);
    return count > 0 ? (size_t)count : 0;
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

/* Whether a file that is not all UTF-8 was meant to be: it has the mark, or a whole line of it with
 * an accented letter or punctuation, which in Latin-1 would be nonsense. */
static bool is_partly_utf8(const uint8_t *bytes, size_t length)
{
    if (length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        return true;
    bool is_telling = false;
    for (size_t i = 0, start = 0; i <= length; i++) {
        if (i < length && bytes[i] != '\r' && bytes[i] != '\n') {
            is_telling |= bytes[i] == 0xC2 || bytes[i] == 0xC3 || bytes[i] == 0xE2;
            continue;
        }
        if (is_telling && is_utf8(bytes + start, i - start))
            return true;
        is_telling = false;
        start = i + 1;
    }
    return false;
}

/* Leader, rub-outs, and the codes that start and stop a reader or punch. */
static bool is_tape_filler(uint8_t byte)
{
    return byte == 0 || byte == RUB_OUT || (byte >= 0x11 && byte <= 0x14);
}

/* What the top bit of each byte means. */
typedef enum {
    IS_UTF8,
    IS_CODE_PAGE,
    IS_NOTHING, /* always set, or punched by several machines in turn */
    IS_EVEN_PARITY,
    IS_ODD_PARITY,
} TopBit;

/* Only these are sure to have been punched with parity. */
static bool is_checked(uint8_t byte)
{
    const uint8_t code = byte & RUB_OUT;
    return code >= ' ' && code != RUB_OUT;
}

/* Whatever its parity, a tape has the top bit on the CR or the LF of each line. */
static bool has_marked_line_ends(const uint8_t *bytes, size_t length)
{
    size_t count = 0;
    size_t marked = 0;
    for (size_t i = 0; i < length; i++) {
        count += (bytes[i] & RUB_OUT) == '\r' || (bytes[i] & RUB_OUT) == '\n';
        marked += bytes[i] == (TOP_BIT | '\r') ||
                  (bytes[i] == (TOP_BIT | '\n') && i > 0 && (bytes[i - 1] & RUB_OUT) == '\r');
    }
    return marked > 0 && marked * 2 >= count;
}

static TopBit judge_top_bit(const uint8_t *bytes, size_t length)
{
    if (is_utf8(bytes, length))
        return IS_UTF8;
    size_t count = 0;
    size_t set = 0;
    size_t odd = 0;
    for (size_t i = 0; i < length; i++) {
        if (is_checked(bytes[i])) {
            count++;
            set += bytes[i] >= TOP_BIT;
            odd += (size_t)__builtin_parity(bytes[i]);
        }
    }
    const bool marks_line_ends = has_marked_line_ends(bytes, length);
    if (set == count || (set == 0 && marks_line_ends))
        return IS_NOTHING;
    /* Where the line ends show that it is a tape, a few frames that are out of step are damage. */
    const size_t most_wrong = marks_line_ends ? count / 16 : 0;
    if (odd <= most_wrong)
        return IS_EVEN_PARITY;
    if (count - odd <= most_wrong)
        return IS_ODD_PARITY;
    if (marks_line_ends && set >= count / 4)
        return IS_NOTHING;
    return is_partly_utf8(bytes, length) ? IS_UTF8 : IS_CODE_PAGE;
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

/* Adds the character at the start, and gives how many bytes it took; 0 if it is damaged. */
static size_t add_character(const uint8_t *bytes, size_t length, TopBit top_bit, Buffer *text)
{
    if (top_bit == IS_UTF8 && bytes[0] == ALL_HOLES) {
        buffer_add(text, "ÿ", strlen("ÿ"));
        return 1;
    }
    if (top_bit == IS_UTF8) {
        const size_t count = utf8_length(bytes, length);
        buffer_add(text, bytes, count);
        return count;
    }
    if (top_bit >= IS_EVEN_PARITY && is_checked(bytes[0]) &&
        __builtin_parity(bytes[0]) != (top_bit == IS_ODD_PARITY))
        return 0;
    buffer_add_byte(text, (char)(top_bit == IS_CODE_PAGE ? bytes[0] : bytes[0] & RUB_OUT));
    return 1;
}

static bool is_in_run(const uint8_t *bytes, size_t length, size_t at)
{
    return (at > 0 && bytes[at - 1] == bytes[at]) ||
           (at + 1 < length && bytes[at + 1] == bytes[at]);
}

/* Takes out filler, parity and whatever follows the end. */
static Decoding strip(const uint8_t *bytes, size_t length, TopBit top_bit, Buffer *text)
{
    const uint8_t mask = top_bit <= IS_CODE_PAGE ? ALL_HOLES : RUB_OUT;
    bool quoted = false;
    for (size_t i = 0, step; i < length; i += step) {
        const uint8_t byte = bytes[i] & mask;
        if (byte == CONTROL_Z)
            return judge_tail(bytes + i, length - i);
        quoted = byte == '"' ? !quoted : quoted && byte != '\r' && byte != '\n';
        /* Within a string, and alone, a row of all holes is Latin-1's last letter. */
        const bool is_rub_out = byte == ALL_HOLES && (!quoted || is_in_run(bytes, length, i));
        step = is_tape_filler(byte) || is_rub_out
                   ? 1
                   : add_character(bytes + i, length - i, top_bit, text);
        if (step == 0)
            return top_bit == IS_UTF8 ? BROKEN_UTF8 : PARITY_ERROR;
    }
    return DECODED;
}

static Decoding from_bytes(const uint8_t *bytes, size_t length, Buffer *text)
{
    const uint8_t *end_mark = memchr(bytes, CONTROL_Z, length);
    const TopBit top_bit =
        judge_top_bit(bytes, end_mark != NULL ? (size_t)(end_mark - bytes) : length);
    if (top_bit != IS_CODE_PAGE)
        return strip(bytes, length, top_bit, text);

    Buffer stripped = {0};
    const Decoding decoding = strip(bytes, length, top_bit, &stripped);
    const bool is_known = convert("WINDOWS-1252", stripped.bytes, stripped.length, text);
    text->exhausted |= stripped.exhausted;
    buffer_free(&stripped);
    return is_known ? decoding : UNKNOWN_CODE_PAGE;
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
