/* What a MAT statement assigns. */
#ifndef INTERP_COMPILE_MAT_FORM_H
#define INTERP_COMPILE_MAT_FORM_H

#include "interp/compile/compiler.h"

typedef enum {
    MAT_COPY,
    MAT_ADD,
    MAT_SUBTRACT,
    MAT_MULTIPLY,
    MAT_SCALE, /* `right` is the register that has the factor */
    MAT_TRANSPOSE,
    MAT_INVERT,

    /* These have no operands. */
    MAT_ZEROS,
    MAT_ONES,
    MAT_IDENTITY,
} MatOperation;

typedef struct {
    MatOperation operation;
    int32_t left, right; /* as `expect_matrix` gave them, or 0 */
} MatForm;

/* Reads from the equals sign on. `fault` is for what is none of the forms. */
MatForm compile_mat_form(Compiler *compiler, int32_t (*expect_matrix)(Compiler *compiler),
                         Fault fault);

#endif
