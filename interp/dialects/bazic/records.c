/* A number is its digits, two to a byte, then a byte with its sign in the top bit and 64 plus its
 * exponent below. A data file is numbers, strings that start with a tag and a length, and an end
 * mark. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"

enum {
    SIGN_BIT = 0x80,
    EXPONENT_BIAS = 64,
    ZERO_FIRST_BYTE = 0x10
};

size_t bazic_packed_size(const NumberFormat *format)
{
    return (size_t)format->decimal.digits / 2 + 1;
}

void bazic_pack(const NumberFormat *format, Value value, uint8_t *bytes)
{
    const int last = format->decimal.digits / 2;
    Digits digits;
    number_to_digits(format, value, &digits);
    for (int i = 0; i < last; i++)
        bytes[i] = (uint8_t)((digits_at(&digits, 2 * i) - '0') << 4 |
                             (digits_at(&digits, 2 * i + 1) - '0'));
    bytes[last] = (uint8_t)((digits.negative ? SIGN_BIT : 0) | (digits.exponent + EXPONENT_BIAS));
    /* Zero too starts with a digit that is not, which is how a number is told from a string. */
    if (digits.count == 0) {
        bytes[0] = ZERO_FIRST_BYTE;
        bytes[last] = 0;
    }
}

bool bazic_unpack(const NumberFormat *format, const uint8_t *bytes, Value *value)
{
    const int count = format->decimal.digits;
    const uint8_t last = bytes[count / 2];
    uint64_t magnitude = 0;
    for (int i = 0; i < count; i++) {
        const unsigned digit = i % 2 == 0 ? bytes[i / 2] >> 4 : bytes[i / 2] & 0xFU;
        if (digit > 9 || (i == 0 && digit == 0))
            return false;
        magnitude = magnitude * 10 + digit;
    }
    const int exponent = last & ~SIGN_BIT;
    decimal_make(&format->decimal, (last & SIGN_BIT) != 0, exponent != 0 ? magnitude : 0,
                 exponent - EXPONENT_BIAS - count, &value->decimal);
    return true;
}

bool bazic_recognises_data(const NumberFormat *format, const uint8_t *bytes, size_t length)
{
    const size_t number_size = bazic_packed_size(format);
    if (length == 0 || length % BAZIC_BLOCK_SIZE != 0)
        return false;
    for (size_t at = 0; at < length;) {
        Value ignored;
        const size_t left = length - at;
        if (bytes[at] == RECORD_END)
            return true;
        if (bytes[at] == RECORD_SHORT_STRING && left > 1)
            at += 2U + bytes[at + 1];
        else if (bytes[at] == RECORD_LONG_STRING && left > 2)
            at += 3U + (size_t)(bytes[at + 1] << 8 | bytes[at + 2]);
        else if (left >= number_size && bazic_unpack(format, bytes + at, &ignored))
            at += number_size;
        else /* A file that was written with no end marks is blank from there on. */
            return bytes[at] == 0 && memcmp(bytes + at, bytes + at + 1, left - 1) == 0 &&
                   (at == 0 || bytes[0] < '0');
    }
    return false;
}

void bazic_read_item(const NumberFormat *format, const uint8_t *bytes, size_t length,
                     DataItem *item)
{
    Value value;
    *item = (DataItem){DATA_ITEM_VALUE, 1};
    if (bytes[0] == 0 || bytes[0] == RECORD_END) {
        item->kind = bytes[0] == 0 ? DATA_ITEM_BLANK : DATA_ITEM_END;
    } else if (bytes[0] == RECORD_SHORT_STRING && length > 1) {
        *item = (DataItem){DATA_ITEM_STRING, 2, bytes[1]};
    } else if (bytes[0] == RECORD_LONG_STRING && length > 2) {
        *item = (DataItem){DATA_ITEM_STRING, 3, (size_t)(bytes[1] << 8 | bytes[2])};
    } else if (length >= bazic_packed_size(format) && bazic_unpack(format, bytes, &value)) {
        item->size = bazic_packed_size(format);
        bazic_format_freely(format, value, item->text);
    } else {
        snprintf(item->text, sizeof item->text, "&%u", bytes[0]);
    }
}

void bazic_write_record(const NumberFormat *format, const Record *record, RecordFile *file)
{
    uint8_t *end = (uint8_t *)file->bytes;
    const size_t length = strlen(record->name);
    *end++ = RECORD_SHORT_STRING;
    *end++ = (uint8_t)length;
    end = mempcpy(end, record->name, length);
    for (size_t i = 0; i < RECORD_NUMBERS; i++, end += bazic_packed_size(format))
        bazic_pack(format, number_from_integer(format, record->numbers[i]), end);
    *end++ = RECORD_END;
    file->type = FILE_TYPE_DATA;
    file->length = (size_t)(end - (uint8_t *)file->bytes);
}
