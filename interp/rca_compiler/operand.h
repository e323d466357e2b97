/* The value of an operand: sums of numbers, characters, labels and $, which is the statement's own
 * address. <X and A.0(X) are the low byte, and >X and A.1(X) the high. */
#ifndef INTERP_RCA_COMPILER_OPERAND_H
#define INTERP_RCA_COMPILER_OPERAND_H

#include "interp/rca_compiler/assembler.h"

typedef struct {
    int32_t value;
    bool is_malformed;
    bool is_word;       /* it is written as two bytes are: as an address, or with four digits */
    bool uses_labels;   /* or $ */
    bool uses_location; /* $ */
    uint32_t undefined; /* the number of a label in it that has no value, or 0 */
    const char *rest;   /* at the comma after it, or the end */
} OperandValue;

/* Reads up to a comma or the end. A label that is new becomes one that is wanted. So that none is
 * new, and the text cannot move, `text` may be in the assembler only if it has been read before. */
OperandValue operand_read(Assembler *assembler, const char *text, uint32_t address);

/* The same, but R0 to R15, and RA to RF, are numbers. */
OperandValue operand_read_register(Assembler *assembler, const char *text);

/* How many characters at the start are those of a name. */
size_t operand_name_length(const char *text);

#endif
