/* Operators, and the operands that are not variables or ordinary functions. */
#include <string.h>

#include "interp/compile/inspection.h"
#include "interp/dialects/mbasic/mbasic.h"

/* a is the nearest that there is to the constant in b, whose NumberStatus is c. */
static Step overflow(Machine *machine, const Instruction *instruction)
{
    return give_result(machine, instruction, (NumberStatus)instruction->c, REGISTER(b),
                       FAULT_RANGE);
}

static void compile_constant(Compiler *compiler)
{
    const MicrosoftNumber number = microsoft_scan_constant(&compiler->scan, "", TYPE_USUAL);
    if (number.status == NUMBER_OK)
        push_register(compiler, add_constant(compiler, number.value));
    else
        emit_number_source(compiler, NATIVE(overflow), add_constant(compiler, number.value),
                           (int32_t)number.status);
    set_top_type(compiler, number.type);
}

static Step error_line(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, mbasic_of(machine)->error_line);
}

/* A number that ERL is compared with is renumbered, if it could be a line's. */
static void compile_error_line(Compiler *compiler)
{
    const Scanner after = compiler->scan;
    bool is_compared = false;
    while (accept_char(compiler, '=') || accept_char(compiler, '<') || accept_char(compiler, '>'))
        is_compared = true;
    Scanner ahead = compiler->scan;
    int32_t line;
    if (is_compared && scan_unsigned(&ahead, &line) && line > 0 && line <= MICROSOFT_HIGHEST_LINE)
        note_line_number(compiler);
    compiler->scan = after;
    emit_number_source(compiler, NATIVE_WITH(OP_BRIEF, error_line), 0, 0);
}

static void compile_varptr(Compiler *compiler)
{
    if (compiler->is_nested) {
        compile_fail(compiler, FAULT_TOO_COMPLEX);
        return;
    }
    expect_char(compiler, '(');
    compiler->is_nested = true;
    if (compile_peek(compiler) == '#')
        mbasic_push_record_address(compiler);
    else
        mbasic_push_address(compiler, true);
    compiler->is_nested = false;
    expect_char(compiler, ')');
}

/* A # may stand before INPUT$'s second argument. */
static void skip_file_sign(Compiler *compiler)
{
    const char *text = compiler->scan.text;
    const char *function = strcasestr(text, "INPUT$");
    if (compile_peek(compiler) == '#' && function != NULL && function < text + compiler->scan.at)
        accept_char(compiler, '#');
}

bool mbasic_take_operand(Compiler *compiler)
{
    if (compiler->depth > 0)
        skip_file_sign(compiler);
    if (microsoft_take_operand(compiler))
        return true;
    if (microsoft_sees_constant(compiler->scan))
        compile_constant(compiler);
    else if (accept_word(compiler, "ERL"))
        compile_error_line(compiler);
    else if (accept_word(compiler, "VARPTR"))
        compile_varptr(compiler);
    else
        return false;
    return true;
}

enum {
    IMPLICATION = 2,
    EQUIVALENCE,
    DIFFERENCE,
    EITHER,
    BOTH,
    NEGATION,
    RELATION,
    ADDITIVE,
    REMAINDER,
    WHOLE_DIVISION,
    MULTIPLICATIVE,
    SIGN,
    POWER
};

const Operator mbasic_operators[] = {
    {"^", INFIX_NATIVE, POWER, .native = maths_power},
    {"-", PREFIX_MINUS, SIGN},
    {"+", PREFIX_PLUS, SIGN, .variant = true},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    {"\\", INFIX_NATIVE, WHOLE_DIVISION, .native = types_divide, .type = TYPE_INTEGER},
    {"MOD", INFIX_NATIVE, REMAINDER, .native = types_remainder, .type = TYPE_INTEGER},
    MICROSOFT_RELATIONS(RELATION),
    {"NOT", PREFIX_NATIVE, NEGATION, .variant = OP_NOT, microsoft_not, TYPE_INTEGER},
    {"AND", INFIX_NATIVE, BOTH, .variant = OP_AND, microsoft_and, TYPE_INTEGER},
    {"OR", INFIX_NATIVE, EITHER, .variant = OP_OR, microsoft_or, TYPE_INTEGER},
    {"XOR", INFIX_NATIVE, DIFFERENCE, .variant = OP_XOR, microsoft_xor, TYPE_INTEGER},
    {"EQV", INFIX_NATIVE, EQUIVALENCE, .variant = OP_BRIEF, microsoft_eqv, TYPE_INTEGER},
    {"IMP", INFIX_NATIVE, IMPLICATION, .variant = OP_BRIEF, microsoft_imp, TYPE_INTEGER},
    {NULL},
};
