#include "interp/vm/matrices.h"

Matrix matrix_of(const Machine *machine, const Array *array, NumberType type)
{
    const Shape *shape = &array->shape;
    const bool is_list = shape->rank == 1 || shape->extent[1] == 1;
    Matrix matrix = {array->cells,
                     is_list ? 1 : shape->extent[1],
                     shape->extent[0] - 1,
                     is_list ? 1 : shape->extent[1] - 1,
                     is_list,
                     machine->number->kind == KIND_REAL,
                     type};
    if (matrix.rows > 0)
        matrix.cells += matrix.stride + !is_list;
    return matrix;
}

Step matrix_store(Machine *machine, const Matrix *matrix, uint32_t row, uint32_t column,
                  double exact)
{
    Value result = {0};
    NumberStatus status =
        matrix->is_real ? real_make(exact, &result.real) : ieee_make(exact, &result.ieee);
    if (matrix->type != TYPE_USUAL)
        status = type_convert(machine, TYPE_USUAL, matrix->type, &result);
    if (UNLIKELY(status != NUMBER_OK))
        TRY(settle_result(machine, status, &result, FAULT_OVERFLOW));
    *matrix_at(matrix, row, column) =
        value_copy(&result, matrix->is_real ? sizeof(float) : sizeof result);
    return STEP_NEXT;
}

Step matrix_for_each_cell(Machine *machine, const MatrixWork *work, CellWork at_cell)
{
    const uint32_t columns = work->to.columns;
    for (uint32_t *done = &machine->progress.index; *done < (size_t)work->to.rows * columns;
         ++*done) {
        TRY(check_budget(machine));
        TRY(at_cell(machine, work, *done / columns, *done % columns));
        charge(machine, 2);
    }
    return STEP_NEXT;
}

/* `is_real` is a constant, so that the loop does not ask. */
ALWAYS_INLINE double inner_product(const MatrixWork *work, uint32_t row, uint32_t column,
                                   bool is_real)
{
    double sum = 0;
    for (uint32_t k = 0; k < work->left.columns; k++) {
        const Value *left = matrix_at(&work->left, row, k);
        const Value *right = matrix_at(&work->right, k, column);
        sum += is_real ? (double)left->real * right->real : left->ieee * right->ieee;
    }
    return sum;
}

static Step multiply_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    const double sum = work->to.is_real ? inner_product(work, row, column, true)
                                        : inner_product(work, row, column, false);
    charge(machine, work->left.columns / 2);
    return matrix_store(machine, &work->to, row, column, sum);
}

Step matrix_multiply(Machine *machine, const MatrixWork *work)
{
    return matrix_for_each_cell(machine, work, multiply_cell);
}

static Step transpose_cell(Machine *machine, const MatrixWork *work, uint32_t i, uint32_t j)
{
    return matrix_store(machine, &work->to, i, j, matrix_get(&work->left, j, i));
}

static Step exchange_cells(Machine *machine, const MatrixWork *work, uint32_t i, uint32_t j)
{
    (void)machine;
    if (i < j) {
        const Value held = *matrix_at(&work->to, i, j);
        *matrix_at(&work->to, i, j) = *matrix_at(&work->to, j, i);
        *matrix_at(&work->to, j, i) = held;
    }
    return STEP_NEXT;
}

Step matrix_transpose(Machine *machine, const MatrixWork *work)
{
    if (work->to.cells == work->left.cells)
        return matrix_for_each_cell(machine, work, exchange_cells);
    return matrix_for_each_cell(machine, work, transpose_cell);
}
