/* Code for operators, functions and comparisons. Each takes the bytecode's instruction. */
#ifndef INTERP_RCA_COMPILER_EXPRESSIONS_H
#define INTERP_RCA_COMPILER_EXPRESSIONS_H

#include "interp/rca_compiler/generator.h"

typedef enum {
    OPERATION_ADD, /* the first four are in the order of the opcodes */
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_MOD,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_XOR,
} Operation;

/* a = b and c, combined. With no c, it is b. */
void generate_operation(Generator *generator, const Instruction *instruction, Operation operation);

/* Goes to the label if a stands to b as the opcode says. */
void generate_comparison(Generator *generator, const Instruction *instruction, Opcode opcode,
                         const char *label);

/* Each of these is for the native of its name. */
void generate_abs(Generator *generator, const Instruction *instruction);
void generate_sgn(Generator *generator, const Instruction *instruction);
void generate_and(Generator *generator, const Instruction *instruction);
void generate_or(Generator *generator, const Instruction *instruction);
void generate_xor(Generator *generator, const Instruction *instruction);
void generate_mod(Generator *generator, const Instruction *instruction);
void generate_max(Generator *generator, const Instruction *instruction);
void generate_min(Generator *generator, const Instruction *instruction);
void generate_rnd(Generator *generator, const Instruction *instruction);
void generate_inp(Generator *generator, const Instruction *instruction);
void generate_peek(Generator *generator, const Instruction *instruction);
void generate_usr(Generator *generator, const Instruction *instruction);

/* Loads the two operands of a library routine. */
void load_operands(Generator *generator, Location left, Location right);

bool is_port(Location place);

#endif
