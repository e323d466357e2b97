#include "interp/compile/mat_form.h"

/* Takes a word that stands for an operation from `first` to `last`, or is false. */
static bool accept_operation(Compiler *compiler, MatOperation first, MatOperation last,
                             MatForm *form)
{
    static const char *const words[] = {
        [MAT_ADD] = "+",       [MAT_SUBTRACT] = "-", [MAT_MULTIPLY] = "*", [MAT_TRANSPOSE] = "TRN(",
        [MAT_INVERT] = "INV(", [MAT_ZEROS] = "ZER",  [MAT_ONES] = "CON",   [MAT_IDENTITY] = "IDN"};
    for (MatOperation operation = first; operation <= last; operation++) {
        if (accept_word(compiler, words[operation])) {
            form->operation = operation;
            return true;
        }
    }
    return false;
}

MatForm compile_mat_form(Compiler *compiler, int32_t (*expect_matrix)(Compiler *compiler),
                         Fault fault)
{
    MatForm form = {MAT_COPY};
    if (!accept_char(compiler, '='))
        compile_fail(compiler, fault);
    if (accept_operation(compiler, MAT_ZEROS, MAT_IDENTITY, &form))
        return form;
    if (accept_operation(compiler, MAT_TRANSPOSE, MAT_INVERT, &form)) {
        form.left = expect_matrix(compiler);
        expect_char(compiler, ')');
    } else if (compile_peek(compiler) == '(') {
        compile_bracketed(compiler);
        form = (MatForm){MAT_SCALE, .right = pop_number(compiler)};
        if (!accept_char(compiler, '*'))
            compile_fail(compiler, fault);
        form.left = expect_matrix(compiler);
    } else {
        form.left = expect_matrix(compiler);
        if (accept_operation(compiler, MAT_ADD, MAT_MULTIPLY, &form))
            form.right = expect_matrix(compiler);
    }
    return form;
}
