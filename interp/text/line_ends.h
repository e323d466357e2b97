/* Where the lines of a text file end. */
#ifndef INTERP_TEXT_LINE_ENDS_H
#define INTERP_TEXT_LINE_ENDS_H

#include "interp/text/buffer.h"

typedef struct {
    size_t end;     /* of its text */
    size_t next;    /* where the next line starts */
    unsigned count; /* of the file's lines, as an editor shows them, that it takes up */
} LineExtent;

/* Whether the text has a CR LF. In some BASICs only that then ends a line, and any other LF or CR
 * is a break within one. */
bool line_ends_are_pairs(const char *text, size_t length);

/* The line that starts at `at`. Unless it `has_breaks`, it ends at an LF with any CRs before it, or
 * at a lone CR. */
LineExtent line_extent(const char *text, size_t length, size_t at, bool has_breaks);

/* Adds a line to `joined`, with a byte code in place of each break. */
void line_join(const char *line, size_t length, Buffer *joined);

#endif
