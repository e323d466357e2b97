/* Choosing quicker opcodes that have the same effect. */
#ifndef INTERP_COMPILE_SHORTCUTS_H
#define INTERP_COMPILE_SHORTCUTS_H

#include "interp/vm/machine.h"

/* The quickest opcode for a native with these operands, which at worst is OP_NATIVE. */
Opcode shortcut_for(const Machine *machine, Native native, int32_t b, int32_t c);

/* Links each instruction after `first` to the one before, if it takes that one's register a. From
 * then on, their registers may not be changed. */
void link_instructions(Code *code, Address first);

#endif
