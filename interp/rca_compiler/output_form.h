/* What assembled code can be written as. */
#ifndef INTERP_RCA_COMPILER_OUTPUT_FORM_H
#define INTERP_RCA_COMPILER_OUTPUT_FORM_H

typedef enum {
    OUTPUT_ASSEMBLY,
    OUTPUT_LISTING,
    OUTPUT_HEX,
    OUTPUT_BINARY,
    OUTPUT_FORM_COUNT
} OutputForm;

#endif
