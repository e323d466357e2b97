/* The algebra of the MAT statements, which leave row and column 0 alone. Each operation counts its
 * cells in machine->progress, so that it can stop when its budget is spent and go on later. The
 * dialect sees to it that the sizes suit. */
#ifndef INTERP_VM_MATRICES_H
#define INTERP_VM_MATRICES_H

#include "interp/vm/machine.h"

/* A view of an array of real or ieee numbers, with its rows and columns counted from 0. */
typedef struct {
    Value *cells; /* from the array's row 1 and column 1 */
    size_t stride;
    uint32_t rows, columns;
    bool is_list; /* which is seen as one column */
    bool is_real;
    NumberType type;
} Matrix;

/* The array must have been made, and have a rank of 1 or 2. */
Matrix matrix_of(const Machine *machine, const Array *array, NumberType type);

static inline Value *matrix_at(const Matrix *matrix, uint32_t row, uint32_t column)
{
    return &matrix->cells[row * matrix->stride + column];
}

static inline double matrix_get(const Matrix *matrix, uint32_t row, uint32_t column)
{
    const Value *cell = matrix_at(matrix, row, column);
    return matrix->is_real ? cell->real : cell->ieee;
}

/* Rounds a result into a cell, by the dialect's rule for one that is out of range. */
Step matrix_store(Machine *machine, const Matrix *matrix, uint32_t row, uint32_t column,
                  double exact);

/* What one operation knows, and does at one cell of its result. */
typedef struct {
    Matrix to, left, right;
    const void *details;
} MatrixWork;

typedef Step (*CellWork)(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column);

Step matrix_for_each_cell(Machine *machine, const MatrixWork *work, CellWork at_cell);

/* The result must be neither of the factors. */
Step matrix_multiply(Machine *machine, const MatrixWork *work);

/* Of `left`, which may be the result too if it is square. */
Step matrix_transpose(Machine *machine, const MatrixWork *work);

/* matrix_inverse.c. Zeroed, it is idle. */
typedef struct {
    double *cells; /* while it is at work */
    bool is_singular;
    double determinant;
} Inversion;

/* Of `left`, which may be the result too. If that is singular, the result is left as it was. */
Step matrix_invert(Machine *machine, const MatrixWork *work, Inversion *inversion);

/* Frees the memory of one that was cut short. */
void matrix_end_inversion(Machine *machine, Inversion *inversion);

#endif
