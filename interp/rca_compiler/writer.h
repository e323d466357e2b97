/* Writing out code that has been laid out: as assembly, a listing, Intel HEX and binary. */
#ifndef INTERP_RCA_COMPILER_WRITER_H
#define INTERP_RCA_COMPILER_WRITER_H

#include "interp/rca_compiler/assembler.h"
#include "interp/rca_compiler/intel_hex.h"
#include "interp/rca_compiler/output_form.h"

typedef VECTOR(char) OutputBytes;

/* Set `forms`, and zero the rest. */
typedef struct {
    unsigned forms; /* a bit for each OutputForm that is wanted */
    OutputBytes outputs[OUTPUT_FORM_COUNT];
    uint32_t code_bytes; /* so far, without the gaps */

    uint32_t next; /* statement */
    uint32_t end;  /* the address after the last byte */
    HexRecord record;
} Writer;

/* Writes a few statements, and reports what is wrong with their operands. Call it until it returns
 * true. The binary runs from the lowest address to the highest, with zeros in the gaps. */
bool writer_step(Writer *writer, Assembler *assembler);

void writer_free(Writer *writer, Heap *heap);

#endif
