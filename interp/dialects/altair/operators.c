#include "interp/dialects/altair/altair.h"

enum {
    EITHER = 2,
    BOTH,
    NEGATION,
    RELATION,
    ADDITIVE,
    MULTIPLICATIVE,
    SIGN,
    POWER
};

const Operator altair_operators[] = {
    {"^", INFIX_NATIVE, POWER, .native = maths_power},
    {"-", PREFIX_MINUS, SIGN},
    {"+", PREFIX_PLUS, SIGN},
    OPERATORS_ARITHMETIC(ADDITIVE, MULTIPLICATIVE),
    MICROSOFT_RELATIONS(RELATION),
    {"NOT", PREFIX_NATIVE, NEGATION, .variant = OP_NOT, .native = microsoft_not},
    {"AND", INFIX_NATIVE, BOTH, .variant = OP_AND, .native = microsoft_and},
    {"OR", INFIX_NATIVE, EITHER, .variant = OP_OR, .native = microsoft_or},
    {NULL},
};
