/* Trying a line in a dialect without running it. Advice learns what each BASIC allows in this way,
 * so it cannot fall out of step with them. */
#ifndef INTERP_ADVICE_TRIAL_H
#define INTERP_ADVICE_TRIAL_H

#include "interp/dialects/dialect.h"

typedef struct {
    char text[ENTRY_SIZE]; /* as the dialect would store it */
    size_t body;           /* where it goes on after its number; 0 if it has none */
    Fault fault;           /* its first mistake, or FAULT_NONE */
    size_t column;
    bool is_reached; /* by a run that gets to the line */
} Trial;

/* `line` is at most BASIC_LINE_MAX long. One with no number is tried as a typed line. `mode`
 * is as for inspect_line_in. */
void trial_of_line(const Dialect *dialect, unsigned mode, const char *line, Trial *trial);

bool trial_accepts(const Dialect *dialect, const char *line);

#endif
