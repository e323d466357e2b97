/* The table of keywords, and how a line is made of statements. */
#include "interp/dialects/altair/altair.h"
#include "interp/text/characters.h"

/* What follows a mistake cannot be reached, but is compiled for the sake of any DATA in it. */
void altair_compile_line(Compiler *compiler)
{
    do {
        const Scanner start = compiler->scan;
        compile_statement(compiler);
        microsoft_expect_statement_end(compiler);
        microsoft_recover(compiler, start);
    } while (accept_char(compiler, ':'));
}

static void compile_plain_end(Compiler *compiler)
{
    microsoft_expect_statement_end(compiler);
    compile_end(compiler);
}

static void compile_plain_restore(Compiler *compiler)
{
    if (is_digit(compile_peek(compiler)))
        compile_fail(compiler, ALTAIR_RESTORE_LINE);
    compile_restore(compiler);
}

const Keyword altair_keywords[] = {
    {"CLEAR", altair_compile_clear, ANYWHERE | IS_COMMAND, "CLEAR [size]",
     "Forgets variables, arrays, functions, loops and GOSUBs, and restores DATA. The size is "
     "ignored."},
    {"CLOAD", altair_compile_cload, ANYWHERE | IS_COMMAND, "CLOAD \"NAME\"",
     "Replaces the program with a stored one."},
    {"CONT", microsoft_compile_continue, COMMAND | IN_PROGRAM, "CONT",
     "Goes on after STOP, END or Control-C."},
    {"CSAVE", altair_compile_csave, ANYWHERE | IS_COMMAND, "CSAVE \"NAME\"", "Stores the program."},
    {"LIST", altair_compile_list, COMMAND | IN_PROGRAM, "LIST [first][-[last]]",
     "Prints the program, from a line on, or a range."},
    {"NEW", altair_compile_new, COMMAND | IN_PROGRAM, "NEW",
     "Erases the program and its variables."},
    {"RUN", altair_compile_run, COMMAND | IN_PROGRAM, "RUN [line]",
     "Clears the variables and runs the program."},

    {"DATA", microsoft_compile_data, ANYWHERE, "DATA 1,-2.5,TEXT,\"A,B\"",
     "Holds constants for READ."},
    {"DEF", altair_compile_def, IN_PROGRAM, "DEF FNA(X)=expression",
     "Defines a function of one number, from when the DEF is run."},
    {"DIM", microsoft_compile_dim, ANYWHERE, "DIM A(20),B(5,N),C$(9)",
     "Gives arrays their highest subscripts. The lowest is 0. With no DIM the highest is 10."},
    {"END", compile_plain_end, ANYWHERE, "END", "Ends the run."},
    {"FOR", compile_for, ANYWHERE, "FOR I=first TO last [STEP size]",
     "Repeats the statements up to NEXT, at least once."},
    STATEMENT_GOSUB(ANYWHERE),
    {"GOTO", compile_goto, ANYWHERE, "GOTO line",
     "Goes to a line. Typed alone, it runs from there and keeps the variables."},
    {MICROSOFT_GOTO, compile_goto, ANYWHERE},
    {"IF", altair_compile_if, ANYWHERE, "IF A>B THEN line|statements",
     "Does the rest of the line unless the value is 0. There is no ELSE."},
    {"INPUT", microsoft_compile_input, IN_PROGRAM, "INPUT [\"PROMPT\";]A,B$",
     "Asks for values. An empty reply leaves the variables as they were."},
    {"LET", compile_let, ANYWHERE, "[LET] A=expression",
     "Gives a value to a variable. Only two letters of a name count, and it may not contain a "
     "keyword."},
    {"NEXT", microsoft_compile_next, ANYWHERE, "NEXT [J[,I]]",
     "Ends the newest FOR loop, or those that it names."},
    {"NULL", microsoft_compile_null, ANYWHERE, "NULL 3",
     "Sends that many NULs after each line, for a slow printer."},
    {"ON", microsoft_compile_on, ANYWHERE, "ON N GOTO|GOSUB line,line",
     "Goes to the Nth of the lines, or if there is none, to the next statement."},
    {"OUT", microsoft_compile_out, ANYWHERE, "OUT port,byte",
     "Writes to one of your private ports. Port 17 prints the byte."},
    {"POKE", microsoft_compile_poke, ANYWHERE, "POKE address,byte",
     "Stores a byte in your private memory."},
    {"PRINT", altair_compile_print, ANYWHERE, "PRINT A,\"TEXT\";TAB(30);B",
     "Prints values. A comma moves to the next zone; a separator at the end holds the line. ? is "
     "short for PRINT."},
    {"?", altair_compile_print, ANYWHERE},
    {"READ", microsoft_compile_read, ANYWHERE, "READ A,B$", "Takes the next constants from DATA."},
    STATEMENT_REM(ANYWHERE),
    {"RESTORE", compile_plain_restore, ANYWHERE, "RESTORE", "Starts again at the first DATA."},
    {"RETURN", microsoft_compile_return, ANYWHERE, "RETURN", "Goes back to after the last GOSUB."},
    {"STOP", microsoft_compile_stop, ANYWHERE, "STOP", "Stops the run, for CONT to go on with."},
    {"WAIT", microsoft_compile_wait, ANYWHERE, "WAIT port,mask[,inverted]",
     "Waits until one of the mask's bits is set in a port, or clear if it is inverted."},
    {"WIDTH", altair_compile_width, ANYWHERE, "WIDTH 80",
     "Sets the length of a printed line, from 15 to 255."},
    {NULL},
};
