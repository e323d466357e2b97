/* PRINT USING. */
#include <stdlib.h>

#include "interp/dialects/basicplus/files.h"

enum {
    SURE_DIGITS = 15
};

static Step push_too_wide(Machine *machine, Value value)
{
    char text[1 + BASICPLUS_NUMBER_SIZE] = "%";
    return string_push(machine, text, 1 + basicplus_format(value.ieee, text + 1));
}

/* Every place is filled, but for those of the sign and the commas. */
static Step push_with_exponent(Machine *machine, const NumberField *field, Value value,
                               Digits digits)
{
    const int commas = field->has_commas ? field->places / 4 : 0;
    const int before = field->places - commas - (digits.negative && field->last_sign == '\0');
    if (before < digits.negative)
        return push_too_wide(machine, value);
    digits_round(&digits, before + field->decimals);
    const int exponent = digits.count > 0 ? digits.exponent - before : 0;
    digits.exponent = digits.count > 0 ? before : 0;
    if (abs(exponent) > 99 || before > DIGITS_MAX)
        return push_too_wide(machine, value);
    const char text[] = {'E', exponent < 0 ? '-' : ' ', (char)('0' + abs(exponent) / 10),
                         (char)('0' + abs(exponent) % 10)};
    return using_push(machine, field, &digits, (Text){text, sizeof text});
}

static Step push_number(Machine *machine, const NumberField *field, NumberType type, Value value)
{
    Digits digits;
    (void)type;
    if (value.ieee < 0 && (field->has_stars || field->has_dollar) && field->last_sign == '\0')
        return fail(machine, BASICPLUS_USING_SIGN);
    binary_round_to_digits(value.ieee, SURE_DIGITS, &digits);
    if (field->has_exponent)
        return push_with_exponent(machine, field, value, digits);
    digits_round(&digits, digits.exponent + field->decimals);
    digits.negative = value.ieee < 0 && (digits.count > 0 || field->decimals > 0);
    if (!using_fits(field, &digits) || (value.ieee == 0 && field->places == 0))
        return push_too_wide(machine, value);
    return using_push(machine, field, &digits, (Text){"", 0});
}

const UsingRules basicplus_using = {.between_rounds = "\r\n", .push_number = push_number};

void basicplus_compile_using(Compiler *compiler)
{
    compile_using_format(compiler);
    bool holds_line = false;
    if (compile_peek(compiler) == ';' && !basicplus_is_lenient(compiler))
        compile_fail(compiler, FAULT_COMMA_EXPECTED);
    if (!accept_char(compiler, ','))
        accept_char(compiler, ';');
    while (!basicplus_at_statement_end(compiler)) {
        compile_expression(compiler);
        emit_using_text(compiler, NATIVE(print_string));
        emit_using_value(compiler, NATIVE(print_string));
        holds_line = accept_char(compiler, ';');
        if (!holds_line)
            accept_char(compiler, ',');
    }
    emit_using_end(compiler, NATIVE(print_string));
    if (!holds_line)
        emit_call(compiler, NATIVE(print_new_line));
}
