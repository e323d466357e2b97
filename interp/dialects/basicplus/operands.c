/* Constants, and the operators. */
#include <math.h>
#include <string.h>

#include "interp/dialects/basicplus/line.h"

/* Constants. */

static void take_string(Compiler *compiler)
{
    Scanner *scan = &compiler->scan;
    const size_t start = ++scan->at;
    const size_t length = strcspn(scan->text + start, "\"");
    scan->at += length + (scan->text[start + length] == '"');
    push_literal(compiler, line_of(compiler)->source + start, length);
}

static void take_number(Compiler *compiler)
{
    Scanner digits = compiler->scan;
    Value value;
    const NumberFormat *format = compiler->machine->number;
    const Fault fault = scan_number(&compiler->scan, format, "", &value);
    if (fault != FAULT_NONE)
        compile_fail(compiler, fault);

    const bool is_whole = scan_unsigned(&digits, &(int32_t){0}) && digits.at == compiler->scan.at;
    const bool fits = value.ieee <= INT16_MAX;
    const bool is_marked = is_whole && accept_char(compiler, '%');
    if (is_marked && !fits)
        compile_fail(compiler, BASICPLUS_INTEGER);
    const bool is_integer = is_whole && fits && (is_marked || compiler->follows_integer);
    push_constant(compiler, is_integer ? TYPE_INTEGER : TYPE_USUAL, value);
}

bool basicplus_take_operand(Compiler *compiler)
{
    if (compile_peek(compiler) == '"')
        take_string(compiler);
    else if (scan_sees_number(compiler->scan))
        take_number(compiler);
    else
        return basicplus_accept_own_result(compiler);
    return true;
}

/* Powers. */

/* The original multiplied out a small whole power, and took any other through LOG and EXP. */
static Fault power_fault(NumberStatus status, double exponent)
{
    enum {
        MULTIPLIED_MAX = 31
    };
    if (status == NUMBER_DOMAIN || status == NUMBER_DIVIDE_ZERO)
        return status == NUMBER_DOMAIN ? FAULT_POWER : FAULT_DIVIDE_ZERO;
    return fabs(exponent) <= MULTIPLIED_MAX && exponent == floor(exponent)
               ? BASICPLUS_FLOATING_POINT
               : BASICPLUS_EXPONENTIAL;
}

static Step power(Machine *machine, const Instruction *instruction)
{
    Value result;
    const NumberStatus status = number_power(machine->number, REGISTER(b), REGISTER(c), &result);
    charge(machine, MATHS_COST);
    if (status != NUMBER_OK || (result.ieee == 0 && REGISTER(b).ieee != 0)) {
        TRY(basicplus_warn(machine, power_fault(status, REGISTER(c).ieee)));
        result = (Value){0};
    }
    REGISTER(a) = result;
    return STEP_NEXT;
}

static Step integer_power(Machine *machine, const Instruction *instruction)
{
    int32_t base = (int32_t)INTEGER(b);
    int32_t exponent = (int32_t)INTEGER(c);
    int32_t result = exponent >= 0;
    for (; exponent > 0; exponent /= 2) {
        result = exponent % 2 != 0 ? whole_wrap((int64_t)result * base) : result;
        base = whole_wrap((int64_t)base * base);
    }
    return give_integer(machine, instruction, result);
}

/* Relations. */

static Step print_alike(Machine *machine, const Instruction *instruction)
{
    char left[BASICPLUS_NUMBER_SIZE];
    char right[BASICPLUS_NUMBER_SIZE];
    const size_t length = basicplus_format(REGISTER(b).ieee, left);
    const bool is_alike =
        basicplus_format(REGISTER(c).ieee, right) == length && memcmp(left, right, length) == 0;
    charge(machine, MATHS_COST);
    REGISTER(a) = machine->truth[is_alike];
    return STEP_NEXT;
}

static Step are_identical(Machine *machine, const Instruction *instruction)
{
    const Text right = string_pop(machine);
    const Text left = string_pop(machine);
    charge_bytes(machine, left.length);
    REGISTER(a) = machine->truth[left.length == right.length &&
                                 memcmp(left.start, right.start, left.length) == 0];
    return STEP_NEXT;
}

/* Logic. */

static Step bitwise_not(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, ~INTEGER(b));
}

static Step bitwise_and(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, INTEGER(b) & INTEGER(c));
}

static Step bitwise_or(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, INTEGER(b) | INTEGER(c));
}

static Step bitwise_xor(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, INTEGER(b) ^ INTEGER(c));
}

static Step implication(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, ~INTEGER(b) | INTEGER(c));
}

static Step equivalence(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, ~(INTEGER(b) ^ INTEGER(c)));
}

enum {
    EQUIVALENCE = 2,
    IMPLICATION,
    EITHER,
    BOTH,
    NEGATION,
    RELATION,
    ADDITIVE,
    MULTIPLICATIVE,
    SIGN,
    POWER
};

/* clang-format off */
#define RAISING(name) \
    {name, INFIX_NATIVE, POWER, .variant = OP_CUBE, .native = power, .for_integers = integer_power}
#define LOGIC(name, form, precedence, shortcut, function) \
    {name, form, precedence, .variant = (shortcut), .native = (function), .type = TYPE_INTEGER, \
     .needs_integers = true}
/* clang-format on */

const Operator basicplus_operators[] = {
    RAISING("^"),
    RAISING("**"),
    {"-", PREFIX_MINUS, SIGN},
    {"+", PREFIX_PLUS, SIGN},
    {"/", INFIX_ARITHMETIC, MULTIPLICATIVE, .variant = ARITHMETIC_DIVIDE,
     .for_integers = types_divide},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    {"==", INFIX_RELATION, RELATION, .native = print_alike, .for_strings = are_identical},
    OPERATORS_RELATIONS(RELATION),
    LOGIC("NOT", PREFIX_NATIVE, NEGATION, OP_NOT, bitwise_not),
    LOGIC("AND", INFIX_NATIVE, BOTH, OP_AND, bitwise_and),
    LOGIC("OR", INFIX_NATIVE, EITHER, OP_OR, bitwise_or),
    LOGIC("XOR", INFIX_NATIVE, EITHER, OP_XOR, bitwise_xor),
    LOGIC("IMP", INFIX_NATIVE, IMPLICATION, OP_BRIEF, implication),
    LOGIC("EQV", INFIX_NATIVE, EQUIVALENCE, OP_BRIEF, equivalence),
    {NULL},
};
