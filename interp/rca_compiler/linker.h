/* Adding the routines of library/ that the code has named and not defined. */
#ifndef INTERP_RCA_COMPILER_LINKER_H
#define INTERP_RCA_COMPILER_LINKER_H

#include "interp/rca_compiler/assembler.h"
#include "interp/rca_compiler/target.h"

/* Set the first four, and zero the rest. */
typedef struct {
    Assembler *assembler;
    const RcaTarget *target;
    unsigned uses; /* the survey's USES_ bits */
    bool has_low_jump;

    const char *at;    /* the next line of the library */
    bool is_copying;   /* the routine that it is in */
    bool has_linked;   /* anything, on this time through the library */
    unsigned skipping; /* how many IFs are open, from the first that was false */
} Linker;

/* Adds the code that comes before the program's. */
void linker_add_start(Linker *linker);

/* Does a few lines. Call it until it returns true. */
bool linker_step(Linker *linker);

#endif
