/* A modem's result codes, such as CONNECT 9600, which are not its caller's typing.
 *
 * A modem sends CR LF, the code and CR LF, with no pause. So what may be the start of one is held
 * back, until it proves not to be or the line falls silent. Once a line of text has been typed
 * nothing more is held, since a tape or a reply to INPUT may say anything. */
#ifndef TERMINALS_TRANSPORTS_SERIAL_RESULT_CODES_H
#define TERMINALS_TRANSPORTS_SERIAL_RESULT_CODES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    RESULT_CODE_MAX = 80 /* with the line end before it */
};

typedef enum {
    CODES_NO_TEXT_YET,
    CODES_IN_FIRST_LINE,
    CODES_OVER
} CodesPhase;

/* Start from {0} for each user. */
typedef struct {
    CodesPhase phase;
    bool is_after_code; /* so an LF is the modem's too */
    uint8_t held[RESULT_CODE_MAX];
    size_t length;
} ResultFilter;

/* Takes a byte. Puts what is now known to be typing in `typing`, and gives its length. */
size_t result_filter_take(ResultFilter *filter, uint8_t byte, uint8_t typing[RESULT_CODE_MAX + 1]);

/* The same for all that is held, after a silence. */
size_t result_filter_release(ResultFilter *filter, uint8_t typing[RESULT_CODE_MAX]);

#endif
