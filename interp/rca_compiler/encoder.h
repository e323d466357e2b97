/* The bytes of one statement that has been laid out. */
#ifndef INTERP_RCA_COMPILER_ENCODER_H
#define INTERP_RCA_COMPILER_ENCODER_H

#include "interp/rca_compiler/assembler.h"

typedef struct {
    uint8_t bytes[ASSEMBLER_LINE_SIZE];
    size_t count;
    int32_t value; /* of its last operand */
} Encoding;

/* Reports an operand that is undefined or out of range. */
void encode_statement(Assembler *assembler, const Statement *statement, Encoding *encoding);

#endif
