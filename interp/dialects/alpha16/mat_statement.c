/* Parses the twelve MAT statements. */
#include "interp/compile/mat_form.h"
#include "interp/dialects/alpha16/alpha16.h"

static int32_t expect_matrix(Compiler *compiler)
{
    Name name = {0};
    if (!scan_variable(compiler, &compiler->scan, &name) || !name.takes_subscripts)
        compile_fail(compiler, ALPHA16_BAD_MAT);
    else if (name.is_string)
        compile_fail(compiler, ALPHA16_STRING_MATRIX);
    return resolve_name(compiler, &name, SYMBOL_ARRAY);
}

static void compile_mat_print(Compiler *compiler)
{
    emit_call(compiler, NATIVE(alpha16_settle_comma));
    do {
        const int32_t matrix = expect_matrix(compiler);
        const bool close = accept_char(compiler, ';');
        if (!close && !accept_char(compiler, ','))
            expect_line_end(compiler);
        emit_native(compiler, NATIVE(alpha16_mat_print), matrix, 0, !close);
    } while (compile_peek(compiler) != '\0');
}

static void compile_mat_assignment(Compiler *compiler)
{
    const Native natives[] = {[MAT_COPY] = NATIVE(alpha16_mat_copy),
                              [MAT_ADD] = NATIVE(alpha16_mat_add),
                              [MAT_SUBTRACT] = NATIVE(alpha16_mat_subtract),
                              [MAT_MULTIPLY] = NATIVE(alpha16_mat_multiply),
                              [MAT_SCALE] = NATIVE(alpha16_mat_scale),
                              [MAT_TRANSPOSE] = NATIVE(alpha16_mat_transpose),
                              [MAT_INVERT] = NATIVE(alpha16_mat_invert),
                              [MAT_ZEROS] = NATIVE(alpha16_mat_fill),
                              [MAT_ONES] = NATIVE(alpha16_mat_fill),
                              [MAT_IDENTITY] = NATIVE(alpha16_mat_identity)};
    const int32_t result = expect_matrix(compiler);
    const MatForm form = compile_mat_form(compiler, expect_matrix, ALPHA16_BAD_MAT);
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, ALPHA16_BAD_MAT);
    emit_native(compiler, natives[form.operation], result, form.left,
                form.operation == MAT_ONES ? 1 : form.right);
}

void alpha16_compile_mat(Compiler *compiler)
{
    if (accept_word(compiler, "PRINT")) {
        compile_mat_print(compiler);
    } else if (accept_word(compiler, "READ")) {
        do
            emit_native(compiler, NATIVE(alpha16_mat_read), expect_matrix(compiler), 0, 0);
        while (accept_char(compiler, ','));
    } else {
        compile_mat_assignment(compiler);
    }
}
