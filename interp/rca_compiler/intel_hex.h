/* The records of an Intel HEX file, for 16-bit addresses. */
#ifndef INTERP_RCA_COMPILER_INTEL_HEX_H
#define INTERP_RCA_COMPILER_INTEL_HEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HEX_DATA_MAX = 255,
    HEX_LINE_SIZE = 2 * (HEX_DATA_MAX + 5) + 3, /* with the colon, an LF and a NUL */
};

typedef enum {
    HEX_DATA,
    HEX_END,
    HEX_SEGMENT,
    HEX_SEGMENT_START,
    HEX_LINEAR,
    HEX_LINEAR_START,
} HexKind;

typedef struct {
    HexKind kind;
    uint16_t address;
    uint8_t count;
    uint8_t bytes[HEX_DATA_MAX];
} HexRecord;

/* Writes a record and an LF, and gives their length. */
size_t hex_format(const HexRecord *record, char line[HEX_LINE_SIZE]);

/* Reads a line that has no line end. Gives NULL, or else what is wrong with it. */
const char *hex_parse(const char *line, size_t length, HexRecord *record);

/* Finds the records in a file, as tapes and CP/M had it. Start from {text, length}. */
typedef struct {
    const char *text;
    size_t length, at;
    unsigned line_ends; /* before `at` */
    char opened_by;     /* the CR or LF whose partner would not be another line end, or 0 */
    char word[HEX_LINE_SIZE];
    size_t word_length;

    /* The last record had no data, which before there were types was the end. */
    bool may_have_ended;
    uint16_t last_address;
} HexReader;

typedef enum {
    HEX_READ_NOTHING, /* yet */
    HEX_READ_RECORD,
    HEX_READ_FLAW,
} HexProgress;

/* Reads a byte at most. Any kind of end record is given as a HEX_END; to have none is a flaw. */
HexProgress hex_read(HexReader *reader, HexRecord *record, const char **flaw);

#endif
