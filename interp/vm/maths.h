/* Instructions that calculate. */
#ifndef INTERP_VM_MATHS_H
#define INTERP_VM_MATHS_H

#include "interp/vm/code.h"

enum {
    MATHS_COST = 30
};

/* Gives a value without its fraction, or fails with FAULT_RANGE, naming it as `what`. */
Step ranged_integer(Machine *machine, Value value, int64_t least, int64_t most, const char *what,
                    uint32_t *integer);

/* Applies the dialect's rule to a result whose status is not NUMBER_OK. */
Step settle_result(Machine *machine, NumberStatus status, Value *result, Fault domain_fault);

/* Stores a calculation's result in register a, if the dialect's rule for its status lets it. */
Step give_result(Machine *machine, const Instruction *instruction, NumberStatus status,
                 Value result, Fault domain_fault);

/* The slow paths of the four arithmetic opcodes, and of QUOTIENT. */
Step maths_arithmetic(Machine *machine, const Instruction *instruction);
Step maths_quotient(Machine *machine, const Instruction *instruction);

/* a = f(b), or a = f(b, c). */
Step maths_function(Machine *machine, const Instruction *instruction); /* c is the Maths */
Step maths_power(Machine *machine, const Instruction *instruction);
Step maths_absolute(Machine *machine, const Instruction *instruction);
Step maths_sign(Machine *machine, const Instruction *instruction);

#endif
