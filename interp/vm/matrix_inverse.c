/* MAT INV: Gauss-Jordan elimination with partial pivoting, in double precision, one row at a time.
 */
#include <math.h>

#include "interp/vm/matrices.h"

/* The work is the matrix, with the identity beside it that becomes the inverse. */
typedef struct {
    double *cells;
    uint32_t size;
    double least_pivot;
    double *determinant; /* so far */
} Tableau;

/* A pivot this much smaller than its row and column began is only the rounding of the data. */
#define NEARLY_SINGULAR_REAL 0x1p-23
#define NEARLY_SINGULAR_IEEE 0x1p-52

/* Rounding in the work leaves about this much where the answer is zero. */
#define NOISE 0x1p-48

static double *row_of(const Tableau *tableau, uint32_t row)
{
    return tableau->cells + (size_t)row * tableau->size * 2;
}

/* After the rows comes the size that each column began with. */
static double *column_sizes(const Tableau *tableau)
{
    return row_of(tableau, tableau->size);
}

void matrix_end_inversion(Machine *machine, Inversion *inversion)
{
    heap_free(&machine->heap, inversion->cells);
    inversion->cells = NULL;
}

/* Scales the row by a power of two, which loses nothing, so that pivots can be compared. */
static void load_row(const Tableau *tableau, const Matrix *from, uint32_t row)
{
    double largest = 0;
    for (uint32_t i = 0; i < tableau->size; i++)
        largest = fmax(largest, fabs(matrix_get(from, row, i)));
    const double scale = largest > 0 ? ldexp(1, -ilogb(largest)) : 1;
    double *cells = row_of(tableau, row);
    for (uint32_t i = 0; i < tableau->size; i++) {
        cells[i] = matrix_get(from, row, i) * scale;
        column_sizes(tableau)[i] = fmax(column_sizes(tableau)[i], fabs(cells[i]));
    }
    cells[tableau->size + row] = scale;
    *tableau->determinant /= scale;
}

/* Brings the best row for this column up, and makes its pivot 1. False if there is none. */
static bool choose_pivot(const Tableau *tableau, uint32_t column)
{
    double *top = row_of(tableau, column);
    double *best = top;
    for (uint32_t row = column + 1; row < tableau->size; row++) {
        if (fabs(row_of(tableau, row)[column]) > fabs(best[column]))
            best = row_of(tableau, row);
    }
    const double pivot = best[column];
    if (fabs(pivot) <= tableau->least_pivot * column_sizes(tableau)[column])
        return false;
    *tableau->determinant *= best == top ? pivot : -pivot;
    for (uint32_t i = column; i < tableau->size * 2; i++) {
        const double raised = best[i];
        best[i] = top[i];
        top[i] = raised / pivot;
    }
    return true;
}

static void eliminate(const Tableau *tableau, uint32_t column, uint32_t row)
{
    const double *restrict top = row_of(tableau, column);
    double *restrict cells = row_of(tableau, row);
    const double factor = cells[column];
    const size_t width = (size_t)tableau->size * 2;
    for (size_t i = column; factor != 0 && i < width; i++) {
        const double left = cells[i] - factor * top[i];
        cells[i] = fabs(left) < NOISE * fabs(cells[i]) ? 0 : left;
    }
}

/* Phase 0 loads the rows, phase N clears column N, and the last phase stores the result. */
static Step work_on_row(Machine *machine, const Tableau *tableau, const MatrixWork *work,
                        bool *is_singular)
{
    const uint32_t phase = machine->progress.phase;
    const uint32_t row = machine->progress.index;
    if (phase == 0) {
        load_row(tableau, &work->left, row);
    } else if (phase <= tableau->size) {
        *is_singular = row == 0 && !choose_pivot(tableau, phase - 1);
        if (row != phase - 1 && !*is_singular)
            eliminate(tableau, phase - 1, row);
    } else {
        /* A row that is taken up again after a wait is not to be warned of twice. */
        double *inverse = row_of(tableau, row) + tableau->size;
        for (uint32_t i = 0; i < tableau->size; i++) {
            TRY(matrix_store(machine, &work->to, row, i, inverse[i]));
            inverse[i] = matrix_get(&work->to, row, i);
        }
    }
    return STEP_NEXT;
}

static Step begin(Machine *machine, uint32_t size, Inversion *inversion)
{
    matrix_end_inversion(machine, inversion);
    *inversion =
        (Inversion){heap_allocate(&machine->heap, ((size_t)size * 2 + 1) * size * sizeof(double)),
                    .determinant = 1};
    if (inversion->cells == NULL)
        return fail_because(machine, FAULT_MEMORY, "INV needs room for two more such matrices.");
    return STEP_NEXT;
}

Step matrix_invert(Machine *machine, const MatrixWork *work, Inversion *inversion)
{
    const uint32_t size = work->to.rows;
    Progress *progress = &machine->progress;
    if (progress->phase == 0 && progress->index == 0)
        TRY(begin(machine, size, inversion));
    const Tableau tableau = {inversion->cells, size,
                             work->left.is_real ? NEARLY_SINGULAR_REAL : NEARLY_SINGULAR_IEEE,
                             &inversion->determinant};
    for (; progress->phase <= size + 1; progress->phase++, progress->index = 0) {
        for (; progress->index < size && !inversion->is_singular; progress->index++) {
            TRY(check_budget(machine));
            TRY(work_on_row(machine, &tableau, work, &inversion->is_singular));
            charge(machine, size / 2 + 1);
        }
    }
    if (inversion->is_singular)
        inversion->determinant = 0;
    matrix_end_inversion(machine, inversion);
    return STEP_NEXT;
}
