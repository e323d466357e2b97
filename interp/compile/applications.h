/* The code for a function or an element of an array, once its arguments are on the stack. */
#ifndef INTERP_COMPILE_APPLICATIONS_H
#define INTERP_COMPILE_APPLICATIONS_H

#include "interp/compile/compiler.h"

/* Whether a letter of a builtin's arguments is for one that may not be left out. */
static inline bool is_required(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

/* In these three, the arguments or subscripts are the operands from `depth` up. */
void apply_builtin(Compiler *compiler, const Builtin *builtin, int depth);
void apply_function(Compiler *compiler, const Name *name, int depth);
void apply_subscripts(Compiler *compiler, const Name *name, int depth);

/* Whether subscripts after this name pick part of a string, and not an element of an array. */
bool subscripts_pick_part(const Compiler *compiler, const Name *name);

/* Fails unless the operands from `depth` up will do as subscripts for the name. None is left
 * precise. */
void check_subscripts(Compiler *compiler, const Name *name, int depth);

/* Whether an element with those subscripts is beyond GET1, GET2 and their SETs. If so, this puts
 * them side by side for array_get or array_set. */
bool prepare_element(Compiler *compiler, const Name *name, int depth);

#endif
