/* Computer Automation's ALPHA-16 BASIC-3. */
#ifndef INTERP_DIALECTS_ALPHA16_H
#define INTERP_DIALECTS_ALPHA16_H

#include "interp/dialects/dialect.h"
#include "interp/vm/matrices.h"

enum {
    ALPHA16_WIDTH = 72,
    ALPHA16_LAST_LINE = 9999
};

enum {
    ALPHA16_NOT_CONFORMABLE = FAULT_COUNT,
    ALPHA16_SAME_MATRIX,
    ALPHA16_NOT_SQUARE,
    ALPHA16_NOT_TWO_DIMENSIONAL,
    ALPHA16_UNDEFINED_MATRIX,
    ALPHA16_SINGULAR,
    ALPHA16_BAD_MAT,
    ALPHA16_STRING_MATRIX,
    ALPHA16_BAD_TARGET,
    ALPHA16_EXPRESSION,
    ALPHA16_STATEMENT_AFTER_THEN,
    ALPHA16_NOT_INTEGER,
    ALPHA16_PART_BACKWARD,
    ALPHA16_UNKNOWN_FUNCTION,

    ALPHA16_FAULT_COUNT,
};

typedef struct {
    Inversion inversion;
    bool zone_is_due; /* a comma has been passed, and a TAB may yet take its place */
    float last_seed;  /* that RND was given in this run, or 0 */
} Alpha16;

extern const Keyword alpha16_keywords[];
extern const Builtin alpha16_builtins[];
extern const FaultRule alpha16_faults[ALPHA16_FAULT_COUNT];
enum {
    ALPHA16_ERROR_COUNT = 52
};
extern const ErrorKind alpha16_errors[ALPHA16_ERROR_COUNT];

/* statements.c */
int32_t alpha16_expect_destination(Compiler *compiler);

/* print.c. These two need print_ready first. */
void alpha16_print_value(Machine *machine, Value value);
void alpha16_print_zone(Runtime *runtime);
void alpha16_compile_print(Compiler *compiler);

/* Makes the move that a comma left due. Anything but PRINT that may write needs this first. */
Step alpha16_settle_comma(Machine *machine, const Instruction *instruction);

/* input.c. */
void alpha16_compile_data(Compiler *compiler);
void alpha16_compile_input(Compiler *compiler);

/* What is wrong if `next` follows a constant. */
Fault alpha16_check_after_constant(char next);

/* dim.c. */
void alpha16_compile_dim(Compiler *compiler);

/* functions.c. */
Step alpha16_get_part(Machine *machine, const Instruction *instruction);
Step alpha16_set_part(Machine *machine, const Instruction *instruction);

/* Fails unless the value fits the machine's 16-bit integers. */
Step alpha16_fix(Machine *machine, Value value, int32_t *integer);

/* mat_statement.c. */
void alpha16_compile_mat(Compiler *compiler);

/* matrix.c. Operands are arrays: a = b op c, unless it says otherwise. */
Step alpha16_mat_copy(Machine *machine, const Instruction *instruction);
Step alpha16_mat_add(Machine *machine, const Instruction *instruction);
Step alpha16_mat_subtract(Machine *machine, const Instruction *instruction);
Step alpha16_mat_scale(Machine *machine, const Instruction *instruction); /* c is a register */
Step alpha16_mat_multiply(Machine *machine, const Instruction *instruction);
Step alpha16_mat_transpose(Machine *machine, const Instruction *instruction);
Step alpha16_mat_invert(Machine *machine, const Instruction *instruction);
Step alpha16_mat_fill(Machine *machine, const Instruction *instruction); /* with the number c */
Step alpha16_mat_identity(Machine *machine, const Instruction *instruction);
Step alpha16_mat_read(Machine *machine, const Instruction *instruction);
Step alpha16_mat_print(Machine *machine, const Instruction *instruction); /* in zones if c */

/* Rounds a result into a cell. */
Step alpha16_store(Machine *machine, double exact, float *cell);

#endif
