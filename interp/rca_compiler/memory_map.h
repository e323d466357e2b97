/* Where the code, the variables and the stack lie. */
#ifndef INTERP_RCA_COMPILER_MEMORY_MAP_H
#define INTERP_RCA_COMPILER_MEMORY_MAP_H

#include "interp/rca_compiler/assembler.h"
#include "interp/rca_compiler/target.h"

/* Whether addresses 0 to 3 get a jump to the origin, for a reset to start the program. */
bool memory_map_has_low_jump(const RcaTarget *target);

/* Once the code has been laid out, defines the variables' labels and the stack's limit. If the
 * parts do not fit together it returns false, with the cause. */
bool memory_map_finish(Assembler *assembler, const RcaTarget *target, char why[BASIC_WHY_MAX]);

#endif
