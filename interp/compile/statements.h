/* Statements, and parts of statements, that more than one dialect has. Those that take only a
 * Compiler can stand in a table of keywords. */
#ifndef INTERP_COMPILE_STATEMENTS_H
#define INTERP_COMPILE_STATEMENTS_H

#include "interp/compile/compiler.h"

/* Assignment: targets.c. */

/* Something that can be assigned to. Its subscripts are the operands from `depth` up. */
typedef struct {
    Name name;
    int32_t index;
    int depth;
    int subscript_count;
    bool needs_native; /* as prepare_element says */
} Target;

Target compile_target(Compiler *compiler);

/* Marks a name that has been resolved as one that may be given a value. */
void note_assignment(Compiler *compiler, const Name *name, SymbolClass class);

/* Whether a target is next, with one of `followers` after it. */
bool sees_target(const Compiler *compiler, const char *followers, Name *name);

/* Stores the top operand and pops it. The subscripts stay. */
void emit_store(Compiler *compiler, const Target *target);

/* Compiles a list of targets, each filled by the native for its type. The natives get these bits in
 * b, and in c, what comes after this one. */
enum {
    TARGET_IS_FIRST = 1,
    TARGET_IS_PRECISE = 2 /* and so must the number be */
};

enum {
    NOTHING_FOLLOWS,
    STRING_FOLLOWS,
    NUMBER_FOLLOWS
};
void compile_target_list(Compiler *compiler, Native number_source, Native string_source);

void compile_let(Compiler *compiler);
void compile_read(Compiler *compiler);

/* DIM with bounds that are worked out when it runs; and one item of its list. */
void compile_dim(Compiler *compiler);
void compile_dim_item(Compiler *compiler);

/* Loops: loops.c. */

void compile_for(Compiler *compiler);

/* NEXT with a variable that ends the line; and its parts. A bare NEXT has NO_REGISTER. */
void compile_next(Compiler *compiler);
Register expect_loop_variable(Compiler *compiler);
void emit_next(Compiler *compiler, Register variable);

/* Compiles what follows NEXT, in a dialect where loops may run no times. Such a loop goes on after
 * one that `is_conditional` only if it has no other. */
void compile_next_of_skippable(Compiler *compiler, bool is_bare, bool is_conditional);

/* Under NEXT_PAIRED, compiles one variable after NEXT, or none. It answers the last FOR in the text
 * that has not been answered, whether or not either is conditional. */
void compile_paired_next(Compiler *compiler, bool is_bare);

/* WHILE and WEND, which are paired likewise. The dialect must note its statements. */
void compile_while(Compiler *compiler);
void compile_wend(Compiler *compiler);

/* Once there is no more text, deals with a loop that has no end. False if there was none. */
bool close_unended_loop(Compiler *compiler);

/* Pops the subscripts of an element, and gives it to a native in b and c, as array_get has it. */
void emit_on_element(Compiler *compiler, Native native, int32_t a, const Target *element);

/* The rest: statements.c. */

/* A statement that is one native, and has nothing after its keyword. */
void compile_whole_line(Compiler *compiler, Native native);

/* A statement that is one native, and has two numbers with a comma between, for a and b. */
void compile_two_numbers(Compiler *compiler, Native native);

bool at_colon_or_line_end(Compiler *compiler);

/* For `past_end`, where a program must have an END. */
void compile_missing_end(Compiler *compiler);

/* Ends a typed line as a command, which some dialects answer differently from a statement. */
void emit_command_end(Compiler *compiler);

void compile_continue(Compiler *compiler);

void compile_remark(Compiler *compiler);
void compile_end(Compiler *compiler);
void compile_stop(Compiler *compiler);
void compile_leave_for_system(Compiler *compiler);
void compile_return(Compiler *compiler);
void compile_restore(Compiler *compiler);

void compile_goto(Compiler *compiler);
void compile_gosub(Compiler *compiler);

/* A line number, and a jump to it if the top operand is true. */
void compile_branch_to_line(Compiler *compiler);

/* ON, its value, GOTO or GOSUB, and the line numbers. */
void compile_on(Compiler *compiler);

/* The line numbers of an ON statement, whose value is the top operand. */
void compile_on_list(Compiler *compiler, bool as_gosub, bool ends_line);
void emit_on(Compiler *compiler, bool as_gosub, const int32_t *lines, int32_t count);

/* The name and parameters after DEF. */
typedef struct {
    int32_t index;
    NumberType type; /* of its value */
    Function function;
    uint32_t integer_parameters; /* a bit for each */
} Heading;

Heading compile_heading(Compiler *compiler);

/* Starts the function's code here. */
void emit_function_entry(Compiler *compiler, Heading *heading);

/* Both of those, for a DEF that acts without being run. Returns the jump that is to be aimed past
 * the body. */
Address compile_definition_head(Compiler *compiler, bool *is_repeated, Heading *heading);

/* Aims that jump, after a body that is one expression. */
void aim_past_definition(Compiler *compiler, Address over);

/* Returns the top operand from a function. */
void emit_return_value(Compiler *compiler, NumberType type);

/* DEF of a function of numbers that is one expression. */
void compile_def(Compiler *compiler);

/* Adds a DATA item, giving it the current line and column. */
void add_datum(Compiler *compiler, Datum datum);

/* Reads a DATA item that is a signed number or a string in quotes. */
Datum scan_datum(Compiler *compiler);

#endif
