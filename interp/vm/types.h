/* The types of number, for a dialect that has more than one. The compiler knows the type of every
 * value, so none carries a tag. */
#ifndef INTERP_VM_TYPES_H
#define INTERP_VM_TYPES_H

#include "interp/vm/code.h"

/* The usual type is the dialect's own kind of number, which must be a binary one if there are to be
 * others. An integer is a usual number that is known to be whole and to fit in 16 bits, so whatever
 * takes the one takes the other. A precise number is of KIND_PRECISE, and has to be converted. */
typedef enum {
    TYPE_USUAL,
    TYPE_INTEGER,
    TYPE_PRECISE
} NumberType;

/* That of a variable, array or function: % ends an integer's name, and # a precise number's. */
NumberType type_of_name(const char *name);

/* That of the variable in a register. It searches, so it is for when something has gone wrong. */
NumberType type_of_variable(Machine *machine, Register variable);

const NumberFormat *type_format(const Machine *machine, NumberType type);

/* What does not fit in an integer becomes 0. */
NumberStatus type_convert(const Machine *machine, NumberType from, NumberType to, Value *value);

/* As number_apply. Two integers give an integer, by the dialect's rule for overflow. */
NumberStatus type_apply(const Machine *machine, NumberType type, Arithmetic operation, Value a,
                        Value b, Value *result);

/* The slow paths of the opcodes for types. */
Step types_on_integers(Machine *machine, const Instruction *instruction);
Step types_on_precise(Machine *machine, const Instruction *instruction);
Step types_to_integer(Machine *machine, const Instruction *instruction);

/* a = b, converted from the type c / TYPE_FACTOR to the type c % TYPE_FACTOR. */
enum {
    TYPE_FACTOR = 4
};
Step types_convert(Machine *machine, const Instruction *instruction);

/* a = b divided by c, and what is left over, once both are made integers. */
Step types_divide(Machine *machine, const Instruction *instruction);
Step types_remainder(Machine *machine, const Instruction *instruction);

/* a = f(b), where both are precise. */
Step types_precise_absolute(Machine *machine, const Instruction *instruction);
Step types_precise_floor(Machine *machine, const Instruction *instruction);

#endif
