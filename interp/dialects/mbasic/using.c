/* PRINT USING. */
#include <stdio.h>

#include "interp/dialects/mbasic/files.h"

enum {
    SINGLE_DIGITS = 6,
    DOUBLE_DIGITS = 16,
    WIDEST_FIELD = 24
};

static int sure_digits(NumberType type)
{
    return type == TYPE_PRECISE ? DOUBLE_DIGITS : SINGLE_DIGITS;
}

static void round_to(const Machine *machine, NumberType type, Value value, Digits *digits,
                     int count)
{
    using_round(type_format(machine, type), value, digits,
                count < sure_digits(type) ? count : sure_digits(type));
}

/* The point is put in its place before the number is rounded, so 9.999 may become 10.00E+00. */
static Step push_with_exponent(Machine *machine, NumberField field, NumberType type, Value value,
                               Digits digits)
{
    const int before = field.places - (field.last_sign == '\0');
    Digits printed = digits;
    digits_round(&printed, sure_digits(type));
    if (printed.exponent > digits.exponent)
        digits = printed;
    const int exponent = digits.count > 0 ? digits.exponent - before : 0;
    char text[16];
    const int length =
        snprintf(text, sizeof text, "%c%+03d", type == TYPE_PRECISE ? 'D' : 'E', exponent);
    round_to(machine, type, value, &digits, before + field.decimals);
    digits.exponent -= digits.count > 0 ? exponent : 0;
    field.has_commas = false;
    return using_push(machine, &field, &digits, (Text){text, (size_t)length});
}

static Step push_number(Machine *machine, const NumberField *field, NumberType type, Value value)
{
    Digits digits;
    if (field->places + field->has_point + field->decimals > WIDEST_FIELD)
        return fail_because(machine, FAULT_RANGE, "A number's field has at most %d places.",
                            WIDEST_FIELD);
    number_to_digits(type_format(machine, type), value, &digits);
    if (field->has_exponent)
        return push_with_exponent(machine, *field, type, value, digits);
    if (digits.exponent > DOUBLE_DIGITS) {
        char text[1 + MICROSOFT_NUMBER_SIZE] = "%";
        return string_push(machine, text,
                           1 + microsoft_format_number(machine, type, value, text + 1));
    }
    round_to(machine, type, value, &digits, digits.exponent + field->decimals);
    return using_push(machine, field, &digits, (Text){"", 0});
}

const UsingRules mbasic_using = {
    .has_plus = true, .has_money = true, .has_whole_string = true, .push_number = push_number};
const UsingRules mbasic4_using = {.has_plus = true, .has_money = true, .push_number = push_number};

bool mbasic_compile_using(Compiler *compiler)
{
    bool holds_line;
    compile_using_format(compiler);
    if (!accept_char(compiler, ';'))
        compile_fail(compiler, MBASIC_USING_FORM);
    do {
        emit_using_text(compiler, NATIVE(mbasic_print_string));
        compile_expression(compiler);
        emit_using_value(compiler, NATIVE(mbasic_print_string));
        holds_line = accept_char(compiler, ';') || accept_char(compiler, ',');
    } while (holds_line && !microsoft_at_statement_end(compiler));
    microsoft_expect_statement_end(compiler);
    emit_using_end(compiler, NATIVE(mbasic_print_string));
    return holds_line;
}
