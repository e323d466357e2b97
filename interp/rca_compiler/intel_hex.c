#include "interp/rca_compiler/intel_hex.h"

#include <string.h>

#include "interp/text/characters.h"

/* Around the data are a count, two bytes of address, the kind and a checksum. */
enum {
    HEAD_BYTES = 4,
    FRAME_BYTES = 5
};

enum {
    CONTROL_Z = 0x1A,
    RUB_OUT = 0x7F
};

static const char digits[] = "0123456789ABCDEF";

size_t hex_format(const HexRecord *record, char line[HEX_LINE_SIZE])
{
    uint8_t bytes[HEX_DATA_MAX + FRAME_BYTES] = {record->count, (uint8_t)(record->address >> 8),
                                                 (uint8_t)record->address, (uint8_t)record->kind};
    const size_t checksum = HEAD_BYTES + (size_t)record->count;
    memcpy(bytes + HEAD_BYTES, record->bytes, record->count);
    for (size_t i = 0; i < checksum; i++)
        bytes[checksum] = (uint8_t)(bytes[checksum] - bytes[i]);

    size_t length = 0;
    line[length++] = ':';
    for (size_t i = 0; i <= checksum; i++) {
        line[length++] = digits[bytes[i] >> 4];
        line[length++] = digits[bytes[i] & 0xF];
    }
    line[length++] = '\n';
    line[length] = '\0';
    return length;
}

/* -1 if it is not a digit. */
static int digit_value(char digit)
{
    const char *found = digit != '\0' ? strchr(digits, upper_case(digit)) : NULL;
    return found != NULL ? (int)(found - digits) : -1;
}

const char *hex_parse(const char *line, size_t length, HexRecord *record)
{
    uint8_t bytes[HEX_DATA_MAX + FRAME_BYTES] = {0};
    const size_t count = length / 2;
    if (length == 0 || line[0] != ':')
        return "it does not start with a colon";
    if (length % 2 == 0 || count == 0 || count > sizeof bytes)
        return "its length is wrong";
    uint8_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const int high = digit_value(line[2 * i + 1]);
        const int low = digit_value(line[2 * i + 2]);
        if (high < 0 || low < 0)
            return "it has something other than hexadecimal digits";
        bytes[i] = (uint8_t)(high << 4 | low);
        sum = (uint8_t)(sum + bytes[i]);
    }
    /* A record that ends the file was often left unfinished. */
    const bool is_short_end = count < FRAME_BYTES && bytes[0] == 0 && bytes[3] <= HEX_END;
    if (!is_short_end && (size_t)bytes[0] + FRAME_BYTES != count)
        return "its length is wrong";
    if (!is_short_end && sum != 0)
        return "its checksum is wrong";
    if (bytes[3] > HEX_LINEAR_START)
        return "its record type is unknown";
    *record = (HexRecord){(HexKind)bytes[3], (uint16_t)(bytes[1] << 8 | bytes[2]), bytes[0]};
    memcpy(record->bytes, bytes + HEAD_BYTES, record->count);
    return NULL;
}

/* Reading a file. */

/* Blank tape, a slip that was rubbed out, or one of the codes that work the reader and punch. */
static bool is_filler(char byte)
{
    return byte == '\0' || byte == RUB_OUT || (byte >= 0x11 && byte <= 0x14);
}

static bool is_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static void count_line_end(HexReader *reader, char byte)
{
    const bool opens =
        (byte == '\r' || byte == '\n') && (reader->opened_by == 0 || reader->opened_by == byte);
    reader->line_ends += opens;
    reader->opened_by = (char)(opens ? byte : 0);
}

/* Whatever was in the sector before may come hard behind an end record. */
static bool is_word_complete(const HexReader *reader, char next)
{
    const char *word = reader->word;
    const size_t head = 1 + 2 * HEAD_BYTES;
    const bool is_end = reader->word_length >= head && memcmp(word, ":00", 3) == 0 &&
                        memcmp(word + head - 2, "01", 2) == 0;
    if (is_end && (reader->word_length == 1 + 2 * FRAME_BYTES || digit_value(next) < 0))
        return true;
    return is_space(next) || next == ':' || next == CONTROL_Z ||
           reader->word_length == sizeof reader->word;
}

static HexProgress take_word(HexReader *reader, HexRecord *record, const char **flaw)
{
    *flaw = hex_parse(reader->word, reader->word_length, record);
    reader->word_length = 0;
    if (*flaw != NULL)
        return HEX_READ_FLAW;
    reader->may_have_ended = record->kind == HEX_DATA && record->count == 0;
    reader->last_address = record->address;
    return HEX_READ_RECORD;
}

HexProgress hex_read(HexReader *reader, HexRecord *record, const char **flaw)
{
    /* The top bit is parity. */
    const char byte =
        (char)(reader->at < reader->length ? reader->text[reader->at] & RUB_OUT : CONTROL_Z);
    if (is_filler(byte)) {
        reader->at++;
        return HEX_READ_NOTHING;
    }
    if (reader->word_length > 0 && is_word_complete(reader, byte))
        return take_word(reader, record, flaw);
    const bool is_leftover =
        reader->may_have_ended && reader->word_length == 0 && byte != ':' && !is_space(byte);
    if (byte == CONTROL_Z && !reader->may_have_ended) {
        *flaw = "the file is cut short, as it has no end record";
        return HEX_READ_FLAW;
    }
    if (byte == CONTROL_Z || is_leftover) {
        *record = (HexRecord){HEX_END, reader->last_address};
        return HEX_READ_RECORD;
    }
    reader->at++;
    count_line_end(reader, byte);
    if (!is_space(byte))
        reader->word[reader->word_length++] = byte;
    return HEX_READ_NOTHING;
}
