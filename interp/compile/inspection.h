/* What the compiler makes of one line, found by compiling it for a machine that is thrown away. */
#ifndef INTERP_COMPILE_INSPECTION_H
#define INTERP_COMPILE_INSPECTION_H

#include "interp/compile/compiler.h"

struct Inspection {
    /* The first mistake, or FAULT_NONE. One that follows a jump may never be reached. */
    Fault fault;
    size_t column;
    bool is_reached;

    bool computes_jump;
    unsigned mode; /* as the line leaves Compilation.mode */

    /* Where the number of a line starts, this has where it ends. Elsewhere it is 0. */
    uint16_t number_ends[STORED_LINE_MAX + 1];
};

/* Inspects `text` from `body` on, as a line of a program unless it is `typed`. It holds no memory
 * afterwards. False if there was none to work in. */
bool inspect_line(const MachineRules *rules, const Syntax *syntax, const char *text, size_t body,
                  bool typed, Inspection *inspection);

/* The same for a line of a program that comes after one which left that mode. */
bool inspect_line_in(unsigned mode, const MachineRules *rules, const Syntax *syntax,
                     const char *text, size_t body, Inspection *inspection);

/* The compiler reports with these, which do nothing unless it is inspecting. */

/* The line has a mistake, at the scanner. */
void note_mistake(Compiler *compiler, Fault fault);

/* The digits that are next, if there are any, are the number of a line. */
void note_line_number(Compiler *compiler);

/* The line to go to is worked out as the program runs. */
void note_computed_jump(Compiler *compiler);

#endif
