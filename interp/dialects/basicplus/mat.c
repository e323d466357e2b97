/* The algebra of MAT. The target takes the shape of the result, within the room that it has. */
#include "interp/dialects/basicplus/files.h"

/* An operand is its array's index times this, plus its type. */
static int32_t operand_of(const NamedArray *array)
{
    return array->index * TYPE_FACTOR + (int32_t)type_of_name(array->name.text);
}

static Array *array_of(Machine *machine, int32_t operand)
{
    return &machine->variables.arrays.items[operand / TYPE_FACTOR];
}

static Step find_matrix(Machine *machine, int32_t operand, Matrix *matrix)
{
    TRY(array_make(machine, array_of(machine, operand)));
    *matrix = matrix_of(machine, array_of(machine, operand), (NumberType)(operand % TYPE_FACTOR));
    return STEP_NEXT;
}

/* What a result is to be, with no columns if it is a list. */
typedef struct {
    uint32_t rows, columns;
} Size;

static Size size_of(const Matrix *matrix)
{
    return (Size){matrix->rows, matrix->is_list ? 0 : matrix->columns};
}

static Step find_target(Machine *machine, int32_t operand, Size size, Matrix *matrix)
{
    Array *array = array_of(machine, operand);
    if (operand / TYPE_FACTOR + 1 == ((BasicPlus *)machine->own)->spare_array)
        array_declare(machine, array, &(Shape){2, {size.rows + 1, size.columns + 1}});
    TRY(array_reshape(machine, array, size.rows, size.columns));
    return find_matrix(machine, operand, matrix);
}

/* In these, a is the target, and b and c are the operands. */

static Step combine_cell(Machine *machine, const MatrixWork *work, uint32_t row, uint32_t column)
{
    const double *factors = work->details;
    return matrix_store(machine, &work->to, row, column,
                        matrix_get(&work->left, row, column) * factors[0] +
                            matrix_get(&work->right, row, column) * factors[1]);
}

static Step combine(Machine *machine, const Instruction *instruction, int32_t right,
                    const double factors[2])
{
    MatrixWork work = {.details = factors};
    TRY(find_matrix(machine, instruction->b, &work.left));
    TRY(find_matrix(machine, right, &work.right));
    const Size size = size_of(&work.left);
    if (size.rows != work.right.rows || size.columns != size_of(&work.right).columns)
        return fail(machine, BASICPLUS_MATRIX_SIZE);
    TRY(find_target(machine, instruction->a, size, &work.to));
    return matrix_for_each_cell(machine, &work, combine_cell);
}

static Step mat_copy(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, instruction->b, (double[]){1, 0});
}

static Step mat_add(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, instruction->c, (double[]){1, 1});
}

static Step mat_subtract(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, instruction->c, (double[]){1, -1});
}

/* c is a register. */
static Step mat_scale(Machine *machine, const Instruction *instruction)
{
    return combine(machine, instruction, instruction->b, (double[]){REGISTER(c).ieee, 0});
}

static Step mat_multiply(Machine *machine, const Instruction *instruction)
{
    MatrixWork work = {0};
    TRY(find_matrix(machine, instruction->b, &work.left));
    TRY(find_matrix(machine, instruction->c, &work.right));
    if (work.left.is_list || work.left.columns != work.right.rows)
        return fail(machine, BASICPLUS_MATRIX_SIZE);
    TRY(find_target(machine, instruction->a, (Size){work.left.rows, size_of(&work.right).columns},
                    &work.to));
    return matrix_multiply(machine, &work);
}

static Step mat_transpose(Machine *machine, const Instruction *instruction)
{
    MatrixWork work = {0};
    TRY(find_matrix(machine, instruction->b, &work.left));
    if (work.left.rows == 0)
        return fail(machine, BASICPLUS_MATRIX_SIZE);
    TRY(find_target(machine, instruction->a, (Size){work.left.columns, work.left.rows}, &work.to));
    return matrix_transpose(machine, &work);
}

static Step mat_invert(Machine *machine, const Instruction *instruction)
{
    Inversion *inversion = &((BasicPlus *)machine->own)->inversion;
    MatrixWork work = {0};
    TRY(find_matrix(machine, instruction->b, &work.left));
    if (work.left.rows != work.left.columns)
        return fail(machine, BASICPLUS_MATRIX_SIZE);
    TRY(find_target(machine, instruction->a, size_of(&work.left), &work.to));
    TRY(matrix_invert(machine, &work, inversion));
    return inversion->is_singular ? basicplus_warn(machine, BASICPLUS_SINGULAR) : STEP_NEXT;
}

/* b is the index of the array that no program can name, plus one; or 0 when it is done with. */
static Step choose_spare(Machine *machine, const Instruction *instruction)
{
    BasicPlus *own = machine->own;
    if (instruction->b == 0)
        array_discard(machine, &machine->variables.arrays.items[instruction->a]);
    own->spare_array = instruction->b;
    return STEP_NEXT;
}

/* The statement. */

NamedArray basicplus_expect_array(Compiler *compiler)
{
    NamedArray array = {0};
    if (compiler->failed || !scan_variable(compiler, &compiler->scan, &array.name) ||
        !array.name.takes_subscripts)
        compile_fail(compiler, BASICPLUS_BAD_MAT);
    array.index = resolve_name(compiler, &array.name, SYMBOL_ARRAY);
    return array;
}

static NamedArray expect_numeric_array(Compiler *compiler)
{
    const NamedArray array = basicplus_expect_array(compiler);
    if (array.name.is_string)
        compile_fail(compiler, BASICPLUS_BAD_MAT);
    return array;
}

static int32_t expect_operand(Compiler *compiler)
{
    const NamedArray array = expect_numeric_array(compiler);
    basicplus_emit_copy_of_array(compiler, array.index, false);
    return operand_of(&array);
}

/* A product or transpose would spoil an operand that is its own target, so it goes by way of a
 * spare array. */
static void emit_through_spare(Compiler *compiler, Native native, int32_t target, MatForm form)
{
    NamedArray spare = {{"MAT result"}};
    spare.index = resolve_name(compiler, &spare.name, SYMBOL_ARRAY);
    emit_native(compiler, NATIVE(choose_spare), spare.index, spare.index + 1, 0);
    emit_native(compiler, native, operand_of(&spare), form.left, form.right);
    emit_native(compiler, NATIVE(mat_copy), target, operand_of(&spare), 0);
    emit_native(compiler, NATIVE(choose_spare), spare.index, 0, 0);
}

static void compile_mat_assignment(Compiler *compiler)
{
    const Native natives[] = {
        [MAT_COPY] = NATIVE(mat_copy),         [MAT_ADD] = NATIVE(mat_add),
        [MAT_SUBTRACT] = NATIVE(mat_subtract), [MAT_MULTIPLY] = NATIVE(mat_multiply),
        [MAT_SCALE] = NATIVE(mat_scale),       [MAT_TRANSPOSE] = NATIVE(mat_transpose),
        [MAT_INVERT] = NATIVE(mat_invert)};
    const NamedArray array = expect_numeric_array(compiler);
    const int32_t target = operand_of(&array);
    const MatForm form = compile_mat_form(compiler, expect_operand, BASICPLUS_BAD_MAT);
    const bool is_product = form.operation == MAT_MULTIPLY;
    if (form.operation >= MAT_ZEROS) {
        basicplus_compile_fill(compiler, &array, form.operation);
        return;
    }
    basicplus_emit_copy_of_array(compiler, array.index, false);
    if (((is_product || form.operation == MAT_TRANSPOSE) && form.left == target) ||
        (is_product && form.right == target))
        emit_through_spare(compiler, natives[form.operation], target, form);
    else
        emit_native(compiler, natives[form.operation], target, form.left, form.right);
    basicplus_emit_copy_of_array(compiler, array.index, true);
}

void basicplus_compile_mat(Compiler *compiler)
{
    if (accept_word(compiler, "PRINT") || accept_word(compiler, "PRI") ||
        accept_char(compiler, '&'))
        basicplus_compile_mat_print(compiler);
    else if (accept_word(compiler, "READ") || accept_word(compiler, "REA"))
        basicplus_compile_mat_read(compiler);
    else if (accept_word(compiler, "INPUT") || accept_word(compiler, "INP"))
        basicplus_compile_mat_input(compiler);
    else
        compile_mat_assignment(compiler);
}
