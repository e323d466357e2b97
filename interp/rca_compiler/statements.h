/* Code for a whole line. */
#ifndef INTERP_RCA_COMPILER_STATEMENTS_H
#define INTERP_RCA_COMPILER_STATEMENTS_H

#include "interp/rca_compiler/generator.h"

/* Adds the line as a comment, its label, and its code. */
void generate_line(Generator *generator, const ParsedLine *line);

/* Adds what happens past the last line, if a run can get there. */
void generate_past_end(Generator *generator);

/* The USES_ bits for a native, by its name. */
unsigned native_uses(const char *name);

#endif
