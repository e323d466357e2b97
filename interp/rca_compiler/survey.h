/* The first pass over a program: which lines there are and how each is reached, and what the
 * run-time library must be ready for. */
#ifndef INTERP_RCA_COMPILER_SURVEY_H
#define INTERP_RCA_COMPILER_SURVEY_H

#include "interp/rca_compiler/parser.h"

enum {
    LINE_EXISTS = 1,
    LINE_IS_JUMPED_TO = 2,
    LINE_IS_CALLED = 4,
    LINE_IS_IN_TABLE = 8,
};

enum {
    USES_COLUMNS = 1,
    USES_MUTE = 2,
    USES_INPUT = 4,
    USES_RETURN = 8,
    USES_ASSEMBLY = 16,
    USES_COMPUTED_JUMP = 32,
    USES_TABLE = 64,
};

/* Zeroed, it has seen nothing. */
typedef struct {
    uint8_t lines[INT16_MAX + 1]; /* the LINE_ bits, by number */
    unsigned uses;                /* the USES_ bits */
    int32_t last_table_line;
} Survey;

void survey_line(Survey *survey, const LineParser *parser, const ParsedLine *line);

bool survey_has_line(const Survey *survey, int32_t number);

/* Whether a computed jump may go to a line. */
bool survey_is_tabled(const Survey *survey, int32_t number);

/* Whether a line may be reached in any way but from the one before it. */
bool survey_is_entered(const Survey *survey, int32_t number);

#endif
