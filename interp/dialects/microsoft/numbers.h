/* Numbers of the three types, as text and as the originals' bytes. */
#ifndef INTERP_DIALECTS_MICROSOFT_NUMBERS_H
#define INTERP_DIALECTS_MICROSOFT_NUMBERS_H

#include "interp/dialects/microsoft/constants.h"
#include "interp/text/scanner.h"
#include "interp/vm/machine.h"

enum {
    MICROSOFT_NUMBER_SIZE = 32
};

typedef struct {
    NumberType type;
    Value value;
    NumberStatus status; /* which may be an overflow, but never an underflow */
    bool is_whole_text;  /* for microsoft_read_number: nothing else followed it */
} MicrosoftNumber;

/* Whether a constant of the later releases is next, which may start with an ampersand. */
bool microsoft_sees_constant(Scanner scanner);

/* Reads one, after one of `signs` if it is there. Its type is as it is written, but if `least` is
 * TYPE_PRECISE, so is any that has no suffix. */
MicrosoftNumber microsoft_scan_constant(Scanner *scanner, const char *signs, NumberType least);

/* Reads as much of a signed constant as starts the text, which may be none, and gives it that type,
 * which is usual or precise. */
MicrosoftNumber microsoft_read_number(const Machine *machine, Text text, NumberType type);

/* Applies the dialect's rule, if the number was too large. It may wait. */
Step microsoft_check_number(Machine *machine, const MicrosoftNumber *number);

/* Writes what STR$ gives, with room left for one more character. */
size_t microsoft_format_number(const Machine *machine, NumberType type, Value value,
                               char text[MICROSOFT_NUMBER_SIZE]);

/* How many bytes the originals kept a number in, and those bytes, the first lowest. */
size_t microsoft_size_of(NumberType type);
uint64_t microsoft_pack(NumberType type, Value value);
Value microsoft_unpack(NumberType type, uint64_t stored);

#endif
