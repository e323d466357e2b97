/* Turns Microsoft's tokenised, protected and cassette files into text. Each function is for a
 * dialect's FileFormats, and writes the text as its own release would have it typed. */
#ifndef INTERP_DIALECTS_MICROSOFT_UNTOKENISE_H
#define INTERP_DIALECTS_MICROSOFT_UNTOKENISE_H

#include "interp/dialects/dialect.h"

/* What starts the body of a protected program's first line. */
#define MICROSOFT_PROTECTED_MARK "{FE}"

/* A later release's program is foreign to 8K BASIC if it has anything that that lacks. */
TokenResult microsoft_untokenise_8k(const uint8_t *bytes, size_t length, Buffer *text,
                                    char why[BASIC_WHY_MAX]);

/* These two take any of the files. They write byte codes (text/byte_codes.h) for a line feed, a
 * token that the release lacks, and any other byte that text cannot hold. A line may come out
 * longer than could be typed. */
TokenResult microsoft_untokenise_extended(const uint8_t *bytes, size_t length, Buffer *text,
                                          char why[BASIC_WHY_MAX]);
TokenResult microsoft_untokenise_cpm(const uint8_t *bytes, size_t length, Buffer *text,
                                     char why[BASIC_WHY_MAX]);

#endif
