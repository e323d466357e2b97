/* Where statements end, and the simplest of them. */
#include "interp/dialects/microsoft/microsoft.h"
#include "interp/text/characters.h"

bool microsoft_at_statement_end(Compiler *compiler)
{
    return compile_peek(compiler) == '\0' || microsoft_sees_statement_end(compiler->scan);
}

void microsoft_expect_statement_end(Compiler *compiler)
{
    if (!microsoft_at_statement_end(compiler))
        expect_line_end(compiler);
}

void microsoft_recover(Compiler *compiler, Scanner start)
{
    if (!compiler->failed)
        return;
    compiler->failed = compiler->compilation->exhausted;
    compiler->scan = start;
    microsoft_skip_statement(&compiler->scan);
}

void microsoft_compile_unnamed(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler))
        return;
    if (!is_letter(compile_peek(compiler)) || scan_sees_reserved(compiler->scan))
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
    compile_let(compiler);
}

void microsoft_push_quoted(Compiler *compiler)
{
    char text[BASIC_LINE_MAX + 1];
    size_t length;
    scan_quoted(&compiler->scan, text, &length);
    push_literal(compiler, text, length);
}

/* A simple variable may be named too, which does nothing. */
void microsoft_compile_dim(Compiler *compiler)
{
    do {
        Name name;
        Scanner ahead = compiler->scan;
        if (!scan_variable(compiler, &ahead, &name))
            compile_fail(compiler, FAULT_VARIABLE_EXPECTED);
        else if (scan_peek(&ahead) != '(')
            compile_target(compiler); /* which makes it */
        else
            compile_dim_item(compiler);
    } while (accept_char(compiler, ','));
}

void microsoft_compile_stop(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    compile_stop(compiler);
}

void microsoft_compile_return(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    compile_return(compiler);
}

bool microsoft_take_operand(Compiler *compiler)
{
    if (microsoft_at_statement_end(compiler)) {
        compile_fail(compiler, MICROSOFT_OPERAND_MISSING);
    } else if (scan_sees_word(compiler->scan, "TAB(") || scan_sees_word(compiler->scan, "SPC(")) {
        compile_fail(compiler, MICROSOFT_PRINT_ONLY);
    } else if (compile_peek(compiler) == '"') {
        microsoft_push_quoted(compiler);
    } else {
        return false;
    }
    return true;
}
