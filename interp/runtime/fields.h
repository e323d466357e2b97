/* FIELD, LSET and RSET. Their natives are given a string as array_get is given an element, in b and
 * c; if c is 0, b is a simple variable. */
#ifndef INTERP_RUNTIME_FIELDS_H
#define INTERP_RUNTIME_FIELDS_H

#include "interp/vm/code.h"

/* For a dialect's own native, which has checked the channel and the width. Makes the string the
 * next window on the record. The registers from a hold these. */
enum {
    FIELD_CHANNEL,
    FIELD_OFFSET,
    FIELD_WIDTH
};
Step field_add(Machine *machine, const Instruction *instruction, uint32_t channel, int64_t width);

/* Overwrites the string with the one on the stack, filled out with blanks. These bits are in a. */
enum {
    JUSTIFY_RIGHT = 1,
    JUSTIFY_POPS = 2
};
Step field_justify(Machine *machine, const Instruction *instruction);

#endif
