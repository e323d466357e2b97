/* PRINT, and the forms of numbers. */
#include <stdlib.h>
#include <string.h>

#include "interp/dialects/basicplus/files.h"

enum {
    PRINTED_DIGITS = 6,
    ZONE_WIDTH = 14,
    LAST_ZONE = 56
};

char *basicplus_write_plain(const Digits *digits, char *out)
{
    out = digits_write(digits, 0, digits->count > 0 ? digits->exponent : 1, out);
    if (digits->count > digits->exponent)
        *out++ = '.';
    return digits_write(digits, digits->exponent, digits->count, out);
}

static char *write_with_exponent(const Digits *digits, char *out)
{
    const int size = abs(digits->exponent);
    *out++ = '.';
    out = digits_write(digits, 0, digits->count, out);
    *out++ = 'E';
    *out++ = digits->exponent < 0 ? '-' : ' ';
    if (size >= 10)
        *out++ = (char)('0' + size / 10);
    *out++ = (char)('0' + size % 10);
    return out;
}

size_t basicplus_format(double number, char text[BASICPLUS_NUMBER_SIZE])
{
    Digits digits;
    binary_round_to_digits(number, PRINTED_DIGITS, &digits);
    const bool is_plain =
        digits.exponent <= PRINTED_DIGITS && digits.count - digits.exponent <= PRINTED_DIGITS;
    text[0] = number < 0 ? '-' : ' ';
    char *end = (is_plain ? basicplus_write_plain : write_with_exponent)(&digits, text + 1);
    *end++ = ' ';
    return (size_t)(end - text);
}

static Step print_number(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    char text[BASICPLUS_NUMBER_SIZE];
    TRY(print_ready(runtime));
    print_text(runtime, text, basicplus_format(REGISTER(a).ieee, text));
    charge(machine, MATHS_COST);
    return STEP_NEXT;
}

void basicplus_emit_print(Compiler *compiler)
{
    const int depth = compiler->depth > 0 ? compiler->depth - 1 : 0;
    emit_with_operands(
        compiler, top_is_string(compiler) ? NATIVE(print_string) : NATIVE(print_number), depth);
}

Step basicplus_print_comma(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    const uint32_t column = print_head(runtime)->column;
    if (column >= LAST_ZONE)
        print_line_end(runtime);
    else
        print_blanks(runtime, ZONE_WIDTH - column % ZONE_WIDTH);
    return STEP_NEXT;
}

/* Two items need no separator if one of them is in quotes where they meet. */
static void check_separation(Compiler *compiler)
{
    const char *text = compiler->scan.text;
    size_t end = compiler->scan.at;
    while (end > 0 && text[end - 1] == ' ')
        end--;
    const char next = compile_peek(compiler);
    if (next == '(')
        compile_fail(compiler, BASICPLUS_EXPRESSION);
    else if (!basicplus_at_statement_end(compiler) && strchr(",;\"", next) == NULL &&
             (text[end - 1] != '"' || next == ')'))
        compile_fail(compiler, next == ')' ? FAULT_CLOSE_UNEXPECTED : BASICPLUS_SEPARATOR);
}

static void compile_items(Compiler *compiler)
{
    bool holds_line = false;
    while (!basicplus_at_statement_end(compiler)) {
        holds_line = true;
        if (accept_char(compiler, ',')) {
            emit_call(compiler, NATIVE(basicplus_print_comma));
        } else if (!accept_char(compiler, ';')) {
            compile_expression(compiler);
            basicplus_emit_print(compiler);
            check_separation(compiler);
            holds_line = false;
        }
    }
    if (!holds_line)
        emit_call(compiler, NATIVE(print_new_line));
}

void basicplus_compile_print(Compiler *compiler)
{
    const bool has_channel = basicplus_accept_output(compiler);
    if (accept_word(compiler, "USING"))
        basicplus_compile_using(compiler);
    else
        compile_items(compiler);
    if (has_channel)
        emit_call(compiler, NATIVE(print_statement_done));
}
