/* Parses the twelve MAT statements. */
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
    const int32_t result = expect_matrix(compiler);
    int32_t left = 0;
    int32_t right = 0;
    Native native = NATIVE(alpha16_mat_copy);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, ALPHA16_BAD_MAT);

    const bool transposes = accept_word(compiler, "TRN(");
    if (transposes || accept_word(compiler, "INV(")) {
        native = transposes ? NATIVE(alpha16_mat_transpose) : NATIVE(alpha16_mat_invert);
        left = expect_matrix(compiler);
        expect_char(compiler, ')');
    } else if (accept_word(compiler, "ZER")) {
        native = NATIVE(alpha16_mat_fill);
    } else if (accept_word(compiler, "CON")) {
        native = NATIVE(alpha16_mat_fill);
        right = 1;
    } else if (accept_word(compiler, "IDN")) {
        native = NATIVE(alpha16_mat_identity);
    } else if (compile_peek(compiler) == '(') {
        native = NATIVE(alpha16_mat_scale);
        compile_bracketed(compiler);
        right = pop_number(compiler);
        if (!accept_char(compiler, '*'))
            compile_fail(compiler, ALPHA16_BAD_MAT);
        left = expect_matrix(compiler);
    } else {
        left = expect_matrix(compiler);
        if (accept_char(compiler, '+'))
            native = NATIVE(alpha16_mat_add);
        else if (accept_char(compiler, '-'))
            native = NATIVE(alpha16_mat_subtract);
        else if (accept_char(compiler, '*'))
            native = NATIVE(alpha16_mat_multiply);
        if (native.run != alpha16_mat_copy)
            right = expect_matrix(compiler);
    }
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, ALPHA16_BAD_MAT);
    emit_native(compiler, native, result, left, right);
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
