/* The code for an operator, once its operands are on the stack. */
#ifndef INTERP_COMPILE_OPERATORS_H
#define INTERP_COMPILE_OPERATORS_H

#include "interp/compile/compiler.h"

void apply_operator(Compiler *compiler, const Operator *op);

#endif
