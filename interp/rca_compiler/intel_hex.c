#include "interp/rca_compiler/intel_hex.h"

#include <string.h>

#include "interp/text/characters.h"

/* Around the data are a count, two bytes of address, the kind and a checksum. */
enum {
    HEAD_BYTES = 4,
    FRAME_BYTES = 5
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
    if (length % 2 == 0 || count < FRAME_BYTES || count > sizeof bytes)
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
    if (bytes[0] != count - FRAME_BYTES)
        return "its length is wrong";
    if (sum != 0)
        return "its checksum is wrong";
    if (bytes[3] > HEX_LINEAR_START)
        return "its record type is unknown";
    *record = (HexRecord){(HexKind)bytes[3], (uint16_t)(bytes[1] << 8 | bytes[2]), bytes[0]};
    memcpy(record->bytes, bytes + HEAD_BYTES, record->count);
    return NULL;
}
