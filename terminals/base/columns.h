/* How much of a screen's line a character takes. */
#ifndef TERMINALS_BASE_COLUMNS_H
#define TERMINALS_BASE_COLUMNS_H

#include <stdint.h>

/* Follows UTF-8 text. Start from {0}. */
typedef struct {
    uint8_t bytes[4]; /* of the last character, so far */
    uint8_t length;
} ColumnCounter;

/* How far the next printing byte moves the cursor. A character's first byte counts one column, and
 * its last puts that right: 1 for one of double width, and -1 for an accent that combines. */
int columns_count(ColumnCounter *counter, uint8_t byte);

#endif
