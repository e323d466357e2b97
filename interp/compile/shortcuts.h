/* Choosing quicker opcodes that have the same effect. */
#ifndef INTERP_COMPILE_SHORTCUTS_H
#define INTERP_COMPILE_SHORTCUTS_H

#include "interp/vm/machine.h"

/* The quickest opcode for a native with these operands, which at worst is OP_NATIVE. */
Opcode shortcut_for(const Machine *machine, Native native, int32_t a, int32_t b, int32_t c);

/* From `first` on, turns into COUNT_UP and COUNT_DOWN each sum that they can do. */
void find_counting(Machine *machine, Address first);

/* Marks each instruction after `first` whose left operand is register a of the one before. From
 * then on, their registers may not be changed. */
void forward_results(Code *code, Address first);

#endif
