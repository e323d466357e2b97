/* Turning what a terminal is sent into text that can harm no other terminal. */
#ifndef SERVER_BASE_PLAIN_TEXT_H
#define SERVER_BASE_PLAIN_TEXT_H

#include <stddef.h>
#include <stdint.h>

enum {
    PLAIN_STEP_MAX = 8 /* the most that one byte can become */
};

typedef enum {
    PLAIN_IN_TEXT,
    PLAIN_AFTER_ESCAPE,
    PLAIN_IN_SEQUENCE,
    PLAIN_BEFORE_ROW, /* of a VT52's or an ADM-3A's cursor address */
    PLAIN_BEFORE_COLUMN,
} PlainState;

/* Zeroed, it is at the start of a line. */
typedef struct {
    PlainState state;
    unsigned column;
    char character[5]; /* the part of a UTF-8 character that has come */
    size_t character_length;
} PlainText;

/* Takes the next byte, and gives the length of what it has become. That is whole characters which
 * are safe to show, CR, LF, and backspaces that stay within their line. Where the cursor jumped or
 * the screen was cleared, a new line starts. All other codes are left out. */
size_t plain_text_take(PlainText *plain, uint8_t byte, char out[PLAIN_STEP_MAX]);

/* Where the last `lines` lines of such text start, or if they have more than `most` bytes, where a
 * character within those does. `lines` is at least 1. */
size_t plain_text_last_lines(const char *text, size_t length, unsigned lines, size_t most);

/* The first place from `at` on that is not inside a character. */
size_t plain_text_boundary(const char *text, size_t length, size_t at);

#endif
