/* The compiler of one line, and what a dialect's statement handlers are written with.
 *
 * A mistake compiles to an instruction that raises it, so all that stood before it still runs. From
 * then on nothing is accepted and nothing is emitted, so a handler reads straight through without
 * checking each step.
 *
 * Values wait on a stack of operands. The one at depth N is a constant, a variable, temporary N, or
 * a string on the string stack. A register is good only from when it is popped until the next
 * expression is compiled, so parse all of an instruction's operands before popping any. */
#ifndef INTERP_COMPILE_COMPILER_H
#define INTERP_COMPILE_COMPILER_H

#include "interp/compile/compilation.h"
#include "interp/compile/syntax.h"
#include "interp/runtime/runtime.h"

typedef struct {
    bool is_string;
    Register place;
    bool is_truth; /* it is sure to be one of the two values that a relation gives */
    NumberType type;
    bool is_whole; /* it comes of arithmetic on integers, and may have outgrown them */
} Operand;

struct Compiler {
    Compilation *compilation;
    Machine *machine;
    const Syntax *syntax;
    Scanner scan;
    Origin origin;
    RefineFault refine; /* the syntax's, unless a statement has put in its own for a while */
    void *own;          /* whatever the dialect keeps for the length of a line */
    bool failed;
    bool goes_on; /* set by a statement, such as IF, that another follows directly */
    Address
        line_skips; /* jumps to the end of the line, each with the last one's address as its c */

    Operand operands[TEMPORARY_COUNT];
    int depth;
    Address
        last_result; /* the instruction that made the top operand, if it could put it elsewhere */
    bool is_nested;  /* an operand hook is parsing an expression of its own */
    bool after_operator;  /* for the operand hook */
    bool follows_integer; /* likewise: the expression has had one, apart from a relation's value */

    /* In a DEF whose parameters are its own. */
    int32_t scope;
    uint32_t parameter_count;
    Name parameters[PARAMETER_MAX];
};

/* Lines: compiler.c. */

/* Starts on `text` from `at`. */
void compile_begin(Compiler *compiler, Compilation *compilation, const char *text, size_t at,
                   Origin origin);

/* Compiles all the rest of the line. */
void compile_line(Compiler *compiler);

/* Compiles one statement, with any that it governs, and leaves the scanner after it. */
void compile_statement(Compiler *compiler);

/* Notes that a statement starts here. `head` is the index of an earlier one that it is part of, or
 * its own, which is the count of code.statements. */
void note_statement(Compiler *compiler, uint32_t head, bool ends_line);

/* The same for whatever comes after the last line. */
void note_past_end(Compiler *compiler);

/* Parsing: compiler.c. */

void compile_fail(Compiler *compiler, Fault fault);
void compile_run_out_of_memory(Compiler *compiler);
char compile_peek(Compiler *compiler);
bool accept_char(Compiler *compiler, char wanted);
bool accept_word(Compiler *compiler, const char *word);
void expect_char(Compiler *compiler, char wanted);
void expect_line_end(Compiler *compiler);
int32_t expect_line_number(Compiler *compiler);
void skip_rest_of_line(Compiler *compiler);

/* Reads a variable's name with any scanner, or takes nothing and returns false. */
bool scan_variable(const Compiler *compiler, Scanner *scanner, Name *name);

/* Gives the index of a name, in its class. */
int32_t resolve_name(Compiler *compiler, const Name *name, SymbolClass class);

/* 0 unless it is a parameter of the function that is being compiled. */
int32_t scope_of_name(const Compiler *compiler, const Name *name, SymbolClass class);

/* Emitting: emit.c. Each emit_ gives the instruction's address, or 0 if nothing was emitted. */

Address next_address(const Compiler *compiler);
Address emit(Compiler *compiler, Opcode opcode, unsigned x, int32_t a, int32_t b, int32_t c);
Address emit_native(Compiler *compiler, Native native, int32_t a, int32_t b, int32_t c);

/* The budget is checked at jumps and natives, so a long run without one is broken up by a TICK. */
Address emit_tick_if_due(Compiler *compiler);

/* A native that takes no operands. */
Address emit_call(Compiler *compiler, Native native);

/* Pops the operands above `depth`, and gives a native the numbers among them as a, b and c. None
 * of them is precise by then. */
void emit_with_operands(Compiler *compiler, Native native, int depth);

/* An opcode that leaves a new number in a. */
void emit_result(Compiler *compiler, Opcode opcode, unsigned x, Register b, Register c);

/* A native that leaves a new operand: a number in a, or a string. */
void emit_number_source(Compiler *compiler, Native native, int32_t b, int32_t c);
void emit_string_source(Compiler *compiler, Native native, int32_t b, int32_t c);

/* Jumps: branches.c. */

/* Pops a number, and jumps if its truth is `when`. The jump is aimed by one of those below. */
Address emit_branch(Compiler *compiler, bool when);
void aim_here(Compiler *compiler, Address jump);
void aim_at_line(Compiler *compiler, Address jump, int32_t line);
void aim_at_line_end(Compiler *compiler, Address jump);

/* Aims a jump at a new instruction that raises a fault as if from the jump's own line. */
void aim_at_fault(Compiler *compiler, Address jump, Fault fault, int32_t detail);

/* Constants and the stack of operands: emit.c. */

Literal add_literal(Compiler *compiler, const char *text, size_t length);
Register add_constant(Compiler *compiler, Value value);
Register add_integer(Compiler *compiler, int64_t integer);

/* Pushes the rest of the line as a string. */
void push_rest_of_line(Compiler *compiler);

/* Compiles the string in quotes that is next. */
void push_quoted(Compiler *compiler);

void push_register(Compiler *compiler, Register place);
Register push_temporary(Compiler *compiler);
void push_string(Compiler *compiler);
void push_literal(Compiler *compiler, const char *text, size_t length);
bool top_is_string(const Compiler *compiler);
Register pop_number(Compiler *compiler); /* as a usual one */
Register pop_as(Compiler *compiler, NumberType type);
void pop_string(Compiler *compiler);

/* Where the string that the last instruction pushed can be found. If that is a variable or a
 * literal, the instruction is taken back. */
StringSource take_back_string(Compiler *compiler, bool allows_literal);

/* Takes back the instructions from `start` on, which must be those of whole operands. */
void take_back_from(Compiler *compiler, Address start);

/* Moves the numbers from `depth` up into their own temporaries, where they lie in a row and no
 * assignment can change them. */
void pin_operands(Compiler *compiler, int depth);

/* The last instruction, if it made `place` and may be changed; else NULL. */
Instruction *producer_of(Compiler *compiler, Register place);

/* Types: types.c. What is pushed is of the usual type, until it is said to be of another. */

NumberType top_type(const Compiler *compiler);
void set_top_type(Compiler *compiler, NumberType type);
void push_constant(Compiler *compiler, NumberType type, Value value);

/* A string is left as it is, and so is an integer that is to be usual. */
void convert_operand(Compiler *compiler, int depth, NumberType type);
void convert_top(Compiler *compiler, NumberType type);

/* Expressions: expression.c and operators.c. Each pushes one operand. */

void compile_expression(Compiler *compiler);
void compile_number(Compiler *compiler); /* which is not left precise */
void compile_string(Compiler *compiler);

/* Compiles `(expression)` as a number. */
void compile_bracketed(Compiler *compiler);

/* Compiles two expressions with one of `relations` between them, where relations are not values. */
void compile_comparison(Compiler *compiler, const Operator *relations);

#endif
