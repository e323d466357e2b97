/* The code for each kind of thing in an expression, once its operands are on the stack. */
#ifndef INTERP_COMPILE_OPERATORS_H
#define INTERP_COMPILE_OPERATORS_H

#include "interp/compile/compiler.h"

void apply_operator(Compiler *compiler, const Operator *op);

/* In these three, the arguments or subscripts are the operands from `depth` up. */
void apply_builtin(Compiler *compiler, const Builtin *builtin, int depth);
void apply_function(Compiler *compiler, const Name *name, int depth);
void apply_subscripts(Compiler *compiler, const Name *name, int depth);

/* Whether subscripts after this name pick part of a string, and not an element of an array. */
bool subscripts_pick_part(const Compiler *compiler, const Name *name);

/* Fails unless the operands from `depth` up will do as subscripts for the name. */
void check_subscripts(Compiler *compiler, const Name *name, int depth);

/* Whether an element with those subscripts is beyond GET1, GET2 and their SETs. If so, this puts
 * them side by side for array_get or array_set. */
bool prepare_element(Compiler *compiler, const Name *name, int depth);

#endif
