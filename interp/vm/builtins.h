/* Instructions that several dialects have: maths, DATA, random numbers, memory and ports. */
#ifndef INTERP_VM_BUILTINS_H
#define INTERP_VM_BUILTINS_H

#include "interp/vm/code.h"

enum {
    MEMORY_SIZE = 65536,
    PORT_COUNT = 256
};

/* What stands in for the original machine. None of it is the host's. */
typedef struct {
    uint8_t *memory; /* NULL until it is first written */
    uint8_t ports[PORT_COUNT];
    uint64_t random;
    uint64_t entropy;
} Hardware;

/* Sets the heap's limit from the operator's and the user's own. */
void memory_apply_limit(Basic *basic);

uint8_t memory_read(const Basic *basic, uint16_t address);
Step memory_write(Basic *basic, uint16_t address, uint8_t byte);

/* Advances a generator and gives its next 64 bits. */
uint64_t random_next(uint64_t *state);

/* Restarts the user's generator from a number, the same way for the same number. */
void random_seed(Basic *basic, Value seed);

/* A number from 0 up to but not including 1: with `places` decimal places, or all that a binary
 * fraction has. */
Value random_fraction(Basic *basic, int places);

/* Gives a value without its fraction, or fails with FAULT_RANGE, naming it as `what`. */
Step ranged_integer(Basic *basic, Value value, int64_t least, int64_t most, const char *what,
                    uint32_t *integer);

/* Stores a calculation's result in register a, if the dialect's rule for its status lets it. */
Step give_result(Basic *basic, const Instruction *instruction, NumberStatus status, Value result,
                 Fault domain_fault);

/* Takes the next DATA item. One of the wrong type fails, and is used up all the same. */
Step data_take(Basic *basic, bool as_string, const Datum **datum);

/* The slow path of the four arithmetic opcodes. */
Step builtin_arithmetic(Basic *basic, const Instruction *instruction);

/* a = f(b), or a = f(b, c). */
Step builtin_maths(Basic *basic, const Instruction *instruction); /* c is the Maths */
Step builtin_power(Basic *basic, const Instruction *instruction);
Step builtin_absolute(Basic *basic, const Instruction *instruction);
Step builtin_sign(Basic *basic, const Instruction *instruction);

Step builtin_read_number(Basic *basic, const Instruction *instruction); /* into a */
Step builtin_read_string(Basic *basic, const Instruction *instruction);
Step builtin_restore(Basic *basic, const Instruction *instruction); /* b is a line, or NO_LINE */

/* Fails with the Fault in b. For FAULT_NO_SUCH_LINE, c is the number. */
Step builtin_raise(Basic *basic, const Instruction *instruction);

#endif
