/* How a line is to be edited. */
#ifndef TERMINALS_EDITOR_LINE_STYLE_H
#define TERMINALS_EDITOR_LINE_STYLE_H

#include <stdbool.h>

enum {
    LINE_CAPACITY = 400
};

/* A key of 0 is none. */
typedef struct {
    bool hidden;     /* a password */
    bool holds_line; /* Enter is not echoed */
    char rub_out;
    char cancel;
    const char *cancel_text;
    bool echoes_rubbed_out;
    bool line_feed_cancels; /* these two apply only to a printing terminal */
    bool line_feed_ignored;
    bool has_north_star_keys;
    bool is_command;          /* so it may be a line of a program file, pasted as it is */
    bool brackets_rubbed_out; /* on paper, what Rub-out takes is shown between backslashes */
    char end_of_file;         /* a control key that ends the line, and is then all of it */
} LineStyle;

#endif
