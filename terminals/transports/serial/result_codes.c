#include "terminals/transports/serial/result_codes.h"

#include <string.h>

/* One that ends with a blank or a colon has details after it. */
static const char *const codes[] = {
    "OK",           "RING",    "ERROR",        "BUSY",     "NO CARRIER", "NO ANSWER",
    "NO DIALTONE",  "CONNECT", "NO DIAL TONE", "CONNECT ", "CARRIER ",   "PROTOCOL:",
    "COMPRESSION:", "+MCR:",   "+MRR:",        "+ER:",     "+DR:",
};

typedef enum {
    MATCH_NONE,
    MATCH_START,
    MATCH_WHOLE
} Match;

static Match match_held(const ResultFilter *filter)
{
    const size_t start = filter->length > 1 && filter->held[1] == '\n' ? 2 : 1;
    const size_t length = filter->length - start;
    Match best = MATCH_NONE;
    for (size_t i = 0; i < sizeof codes / sizeof codes[0]; i++) {
        const size_t size = strlen(codes[i]);
        if (memcmp(filter->held + start, codes[i], length < size ? length : size) != 0)
            continue;
        if (length == size || (length > size && strchr(" :", codes[i][size - 1]) != NULL))
            return MATCH_WHOLE;
        if (length < size)
            best = MATCH_START;
    }
    return best;
}

static void note_typing(ResultFilter *filter, uint8_t byte)
{
    if (filter->phase == CODES_NO_TEXT_YET && byte > ' ')
        filter->phase = CODES_IN_FIRST_LINE;
    else if (filter->phase == CODES_IN_FIRST_LINE && (byte == '\r' || byte == '\n'))
        filter->phase = CODES_OVER;
}

size_t result_filter_release(ResultFilter *filter, uint8_t typing[RESULT_CODE_MAX])
{
    const size_t length = filter->length;
    for (size_t i = 0; i < length; i++) {
        typing[i] = filter->held[i];
        note_typing(filter, typing[i]);
    }
    filter->length = 0;
    return length;
}

size_t result_filter_take(ResultFilter *filter, uint8_t byte, uint8_t typing[RESULT_CODE_MAX + 1])
{
    const bool was_after_code = filter->is_after_code;
    filter->is_after_code = byte == '\r' && filter->length > 0 && match_held(filter) == MATCH_WHOLE;
    if (filter->is_after_code || (was_after_code && byte == '\n')) {
        filter->length = 0;
        return 0;
    }
    if (filter->length > 0 && byte != '\r') {
        filter->held[filter->length++] = byte;
        const bool may_be_code =
            filter->length < RESULT_CODE_MAX && match_held(filter) != MATCH_NONE;
        return may_be_code ? 0 : result_filter_release(filter, typing);
    }
    size_t count = result_filter_release(filter, typing);
    if (byte == '\r' && filter->phase != CODES_OVER) {
        filter->held[filter->length++] = byte;
    } else {
        typing[count++] = byte;
        note_typing(filter, byte);
    }
    return count;
}
