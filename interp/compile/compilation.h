/* Turning a whole program, a typed line or a fragment into code for a machine. */
#ifndef INTERP_COMPILE_COMPILATION_H
#define INTERP_COMPILE_COMPILATION_H

#include "interp/compile/syntax.h"
#include "interp/text/program.h"
#include "interp/vm/machine.h"

/* An instruction whose c is to become the address of a line. */
typedef struct {
    Address at;
    int32_t line;
} LineReference;

/* How much code there is, so that what comes later can be dropped. */
typedef struct {
    uint32_t instructions, text, constants, statements;
} CodeMark;

/* A WHILE that awaits its WEND. */
typedef struct {
    Address start, exit;
} OpenWhile;

typedef struct Inspection Inspection;

/* What lasts from one line to the next. */
typedef struct {
    Machine *machine;
    const Syntax *syntax;
    const Program *program;
    bool
        is_plain; /* for translating, and for tests: no shortcuts, forwarding or folded constants */

    bool is_again;   /* the run is to go on afterwards, so its loops and calls are kept */
    bool is_current; /* the machine's code holds the program as that now stands */
    bool is_open;    /* it holds the first `next_line` lines and nothing else, so more can follow */
    CodeMark program_end;
    CodeMark typed_end;
    Address early_fault; /* an error that RUN raises before it starts, or 0 */

    bool has_untraceable_lines; /* such as remarks, which have no instruction */

    bool exhausted; /* memory ran out */
    uint32_t next_line;
    uint32_t straight_run; /* the work since the budget was last sure to be checked */
    VECTOR(LineReference) references;
    VECTOR(Address) open_loops; /* jumps that skip a loop and await its NEXT */
    VECTOR(OpenWhile) open_whiles;
    Address open_definition; /* the jump over a function that awaits its end, or 0 */
    Inspection *inspection;  /* NULL, unless the code is not to be run: see inspection.h */

    /* The dialect's own. Only the mode is carried from one inspected line to the next. */
    unsigned mode;
    void *own;
} Compilation;

/* Compiles the program unless its code is current. It waits when the budget is spent. */
Step compile_program(Compilation *compilation);

/* Compiles the lines that are not yet, to see what is wrong with them, and leaves the code open.
 * If there is no room, there is then no code. It waits likewise. */
Step compile_lines(Compilation *compilation);

/* Compiles a typed line after the program, and points the program counter at it. */
Step compile_typed(Compilation *compilation, const char *line);

/* For a running instruction: starts and ends a fragment of code that replaces the last one. Ending
 * jumps to the fragment, which goes on to the instruction after the running one. */
void compile_begin_fragment(Compiler *compiler, Compilation *compilation, Scanner text);
Step compile_end_fragment(Compiler *compiler);

/* Drops all the code. */
void compile_free(Compilation *compilation);

#endif
