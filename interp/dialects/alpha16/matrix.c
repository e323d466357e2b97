/* The MAT operations, with this BASIC's rules for their sizes. Sums work on arrays of any rank. */
#include <string.h>

#include "interp/dialects/alpha16/alpha16.h"

static Step find_array(Machine *machine, int32_t index, Array **array)
{
    *array = &machine->variables.arrays.items[index];
    if ((*array)->cells == NULL && !(*array)->declared)
        return fail(machine, ALPHA16_UNDEFINED_MATRIX);
    return array_make(machine, *array);
}

static Step find_matrix(Machine *machine, int32_t index, Matrix *matrix)
{
    Array *array;
    TRY(find_array(machine, index, &array));
    if (array->shape.rank != 2)
        return fail(machine, ALPHA16_NOT_TWO_DIMENSIONAL);
    *matrix = matrix_of(machine, array, TYPE_USUAL);
    return STEP_NEXT;
}

/* Finds the operands a and b, which must be square and of one size. */
static Step find_square_pair(Machine *machine, const Instruction *instruction, MatrixWork *work)
{
    TRY(find_matrix(machine, instruction->a, &work->to));
    TRY(find_matrix(machine, instruction->b, &work->left));
    if (work->to.rows != work->to.columns || work->left.rows != work->left.columns)
        return fail(machine, ALPHA16_NOT_SQUARE);
    return work->to.rows == work->left.rows ? STEP_NEXT : fail(machine, ALPHA16_NOT_CONFORMABLE);
}

Step alpha16_store(Machine *machine, double exact, float *cell)
{
    float result;
    TRY(check_number(machine, real_make(exact, &result), FAULT_OVERFLOW));
    *cell = result;
    return STEP_NEXT;
}

/* Whether no subscript of the cell is 0. */
static bool is_in_matrix(const Shape *shape, uint32_t cell)
{
    for (uint32_t i = shape->rank; i-- > 0; cell /= shape->extent[i]) {
        if (cell % shape->extent[i] == 0)
            return false;
    }
    return true;
}

/* a = b * b_factor + c * c_factor, for arrays of any one shape. */
static Step combine(Machine *machine, const int32_t operands[3], double b_factor, double c_factor)
{
    Array *arrays[3];
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        TRY(find_array(machine, operands[i], &arrays[i]));
        const Shape *shape = &arrays[i]->shape;
        if (shape->rank != arrays[0]->shape.rank ||
            memcmp(shape->extent, arrays[0]->shape.extent, shape->rank * sizeof shape->extent[0]) !=
                0)
            return fail(machine, ALPHA16_NOT_CONFORMABLE);
    }
    const size_t count = array_cell_count(arrays[0]);
    for (uint32_t *cell = &machine->progress.index; *cell < count; ++*cell) {
        TRY(check_budget(machine));
        charge(machine, arrays[0]->shape.rank);
        if (is_in_matrix(&arrays[0]->shape, *cell))
            TRY(alpha16_store(machine,
                              arrays[1]->cells[*cell].real * b_factor +
                                  arrays[2]->cells[*cell].real * c_factor,
                              &arrays[0]->cells[*cell].real));
    }
    return STEP_NEXT;
}

Step alpha16_mat_copy(Machine *machine, const Instruction *instruction)
{
    return combine(machine, (int32_t[]){instruction->a, instruction->b, instruction->b}, 1, 0);
}

Step alpha16_mat_add(Machine *machine, const Instruction *instruction)
{
    return combine(machine, (int32_t[]){instruction->a, instruction->b, instruction->c}, 1, 1);
}

Step alpha16_mat_subtract(Machine *machine, const Instruction *instruction)
{
    return combine(machine, (int32_t[]){instruction->a, instruction->b, instruction->c}, 1, -1);
}

Step alpha16_mat_scale(Machine *machine, const Instruction *instruction)
{
    Matrix matrix;
    TRY(find_matrix(machine, instruction->a, &matrix));
    return combine(machine, (int32_t[]){instruction->a, instruction->b, instruction->b},
                   REGISTER(c).real, 0);
}

Step alpha16_mat_multiply(Machine *machine, const Instruction *instruction)
{
    MatrixWork work = {0};
    TRY(find_matrix(machine, instruction->a, &work.to));
    TRY(find_matrix(machine, instruction->b, &work.left));
    TRY(find_matrix(machine, instruction->c, &work.right));
    if (work.to.rows != work.left.rows || work.to.columns != work.right.columns ||
        work.left.columns != work.right.rows)
        return fail(machine, ALPHA16_NOT_CONFORMABLE);
    if (instruction->a == instruction->b || instruction->a == instruction->c)
        return fail(machine, ALPHA16_SAME_MATRIX);
    return matrix_multiply(machine, &work);
}

Step alpha16_mat_transpose(Machine *machine, const Instruction *instruction)
{
    MatrixWork work = {0};
    TRY(find_square_pair(machine, instruction, &work));
    return matrix_transpose(machine, &work);
}

Step alpha16_mat_invert(Machine *machine, const Instruction *instruction)
{
    Inversion *inversion = &((Alpha16 *)machine->own)->inversion;
    MatrixWork work = {0};
    TRY(find_square_pair(machine, instruction, &work));
    TRY(matrix_invert(machine, &work, inversion));
    return inversion->is_singular ? fail(machine, ALPHA16_SINGULAR) : STEP_NEXT;
}

/* For the rest, the details are the instruction. */
static int32_t variant_of(const MatrixWork *work)
{
    return ((const Instruction *)work->details)->c;
}

static Step fill_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    (void)machine;
    matrix_at(&work->to, row, column)->real = (float)variant_of(work);
    return STEP_NEXT;
}

static Step identity_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    if (work->to.rows != work->to.columns)
        return fail(machine, ALPHA16_NOT_SQUARE);
    matrix_at(&work->to, row, column)->real = row == column ? 1 : 0;
    return STEP_NEXT;
}

static Step read_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    const Datum *datum = NULL;
    TRY(data_take(machine, false, &datum));
    matrix_at(&work->to, row, column)->real = datum->number.real;
    return STEP_NEXT;
}

static Step print_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_ready(runtime));
    if (column == 0)
        print_fresh_line(runtime);
    else if (variant_of(work))
        alpha16_print_zone(runtime);
    alpha16_print_value(machine, *matrix_at(&work->to, row, column));
    if (column + 1 == work->to.columns)
        print_line_end(runtime);
    return STEP_NEXT;
}

static Step on_one_matrix(Machine *machine, const Instruction *instruction, CellWork at_cell)
{
    MatrixWork work = {.details = instruction};
    TRY(find_matrix(machine, instruction->a, &work.to));
    return matrix_for_each_cell(machine, &work, at_cell);
}

Step alpha16_mat_fill(Machine *machine, const Instruction *instruction)
{
    return on_one_matrix(machine, instruction, fill_cell);
}

Step alpha16_mat_identity(Machine *machine, const Instruction *instruction)
{
    return on_one_matrix(machine, instruction, identity_cell);
}

Step alpha16_mat_read(Machine *machine, const Instruction *instruction)
{
    return on_one_matrix(machine, instruction, read_cell);
}

Step alpha16_mat_print(Machine *machine, const Instruction *instruction)
{
    return on_one_matrix(machine, instruction, print_cell);
}
