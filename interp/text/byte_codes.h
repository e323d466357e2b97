/* Bytes that a line of text cannot hold are written as hexadecimal codes in braces.
 *
 *     "PLUM"{0000}" JAM"    one string, with two NULs in it
 *     REM RING {07}         in a remark
 *     A=1:{0A}B=2           the line goes on below, which is as good as a blank
 *     {?FF}                 a token that is not known, which is a mistake when it is reached
 *
 * The codes stand outside the quotation marks, where a brace has no other meaning. So a string that
 * is written in the ordinary way is always just its own characters. */
#ifndef INTERP_TEXT_BYTE_CODES_H
#define INTERP_TEXT_BYTE_CODES_H

#include <stdint.h>

#include "interp/text/buffer.h"

#define BYTE_CODES_BREAK "{0A}"

typedef enum {
    CODES_IN_STATEMENT,
    CODES_IN_REMARK,
    CODES_IN_STRING
} CodePlace;

/* Adds the bytes to the text, in one pair of braces. */
void byte_codes_write(Buffer *text, const uint8_t *bytes, size_t count, CodePlace place);

/* Adds the line feed that continues a line. */
void byte_codes_write_break(Buffer *text, bool is_quoted);

/* Whether the byte, standing as itself in a string, comes through the reader of text unchanged. */
bool byte_codes_can_be_quoted(uint8_t byte);

/* If `text` starts with "{, some codes and }", how many codes there are; otherwise 0. */
size_t byte_codes_in_string(const char *text);

/* The byte for the two digits at `code`. */
char byte_codes_value(const char *code);

/* How many characters the line would have with a byte in place of each code. */
size_t byte_codes_measure(const char *line);

#endif
