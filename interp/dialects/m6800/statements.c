/* The table of keywords, and the statements that are not about input, output or files. A colon
 * separates nothing, but it is the line's mistake and not that of the statement before it. */
#include "interp/dialects/m6800/m6800.h"
#include "interp/text/characters.h"

static void compile_assignment(Compiler *compiler)
{
    const Target target = compile_target(compiler);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, M6800_UNKNOWN_NAME);
    if (!target.name.is_string && compile_peek(compiler) == '"')
        compile_fail(compiler, FAULT_OPERAND_EXPECTED);
    compile_expression(compiler);
    emit_store(compiler, &target);
}

void m6800_compile_unnamed(Compiler *compiler)
{
    if (!is_letter(compile_peek(compiler)))
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
    compile_assignment(compiler);
}

/* Whatever follows a line number is never looked at. */
int32_t m6800_expect_destination(Compiler *compiler)
{
    const int32_t line = expect_line_number(compiler);
    skip_rest_of_line(compiler);
    return line;
}

static void compile_if(Compiler *compiler)
{
    static const Operator relations[] = {
        {"><", INFIX_RELATION, .variant = RELATION_NE},
        OPERATORS_RELATIONS(0),
        {NULL},
    };
    compile_comparison(compiler, relations);
    const bool has_then = accept_word(compiler, "THEN");
    Scanner ahead = compiler->scan;
    if ((scan_word(&ahead, "GOTO") || has_then) && is_digit(scan_peek(&ahead))) {
        compiler->scan = ahead;
        compile_branch_to_line(compiler);
    } else {
        aim_at_line_end(compiler, emit_branch(compiler, false));
        compiler->goes_on = true;
    }
}

static void compile_one_argument_def(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    scan_skip_to(&ahead, ",$=");
    if (scan_peek(&ahead) != '=')
        compile_fail(compiler, FAULT_DEFINITION_SYNTAX);
    compile_def(compiler);
}

static void compile_poke(Compiler *compiler)
{
    compile_number(compiler);
    expect_char(compiler, ',');
    compile_number(compiler);
    expect_char(compiler, ')');
    emit_with_operands(compiler, NATIVE(memory_poke), 0);
}

static Step set_tracing(Machine *machine, const Instruction *instruction)
{
    machine->tracing = instruction->a != 0;
    return STEP_NEXT;
}

static void compile_trace_on(Compiler *compiler)
{
    emit_native(compiler, NATIVE(set_tracing), true, 0, 0);
}

static void compile_trace_off(Compiler *compiler)
{
    emit_native(compiler, NATIVE(set_tracing), false, 0, 0);
}

/* PATCH may never come back to what follows, so a typed one looks first. */
static void compile_patch(Compiler *compiler)
{
    if (compiler->origin.typed)
        expect_line_end(compiler);
    compile_leave_for_system(compiler);
}

static void compile_bare_trace(Compiler *compiler)
{
    compile_fail(compiler, M6800_TRACE);
}

const Keyword m6800_keywords[] = {
    {"APPEND", m6800_compile_append, COMMAND, "APPEND [name]",
     "Adds a stored program, or the tape, to this one."},
    {"CONT", compile_continue, COMMAND, "CONT", "Goes on after STOP or BREAK."},
    {"EXIT", m6800_compile_exit, COMMAND, "EXIT",
     "Offers to save the program, and leaves for the system's commands."},
    {"LIST", m6800_compile_list, COMMAND | IN_PROGRAM, "LIST [#2,][first[,|-last]]",
     "Prints the program, one line, or a range; #2 is the printer."},
    {"LOAD", m6800_compile_load, COMMAND, "LOAD [name]",
     "Replaces the program with a stored one, or with the tape."},
    {"NEW", m6800_compile_new, COMMAND | IN_PROGRAM, "NEW",
     "Erases the program and its variables, and resets LINE and DIGITS."},
    {"RUN", m6800_compile_run, COMMAND | IN_PROGRAM, "RUN",
     "Clears the variables and runs the program."},
    {"SAVE", m6800_compile_save, COMMAND, "SAVE [name]",
     "Stores the program, or with no name, writes it on the tape."},

    {"CLOSE", m6800_compile_close, ANYWHERE, "CLOSE #3",
     "Closes a file. One opened with O or U and never used is deleted."},
    {"DATA", m6800_compile_data, ANYWHERE, "DATA 1,-2.5,TEXT,\"A,B\"", "Holds constants for READ."},
    {"DEF", compile_one_argument_def, IN_PROGRAM, "DEF FNA(X)=expression", "Defines a function."},
    {"DIGITS=", m6800_compile_digits, ANYWHERE, "DIGITS=2",
     "Cuts printed numbers to that many places; 0 prints all there are."},
    {"DIM", compile_dim, ANYWHERE, "DIM A(20),B(5,5),C$(9)",
     "Gives arrays their highest subscripts, up to 255. The lowest is 1."},
    {"END", compile_end, ANYWHERE, "END", "Ends the run."},
    {"FOR", compile_for, ANYWHERE, "FOR I=first TO last [STEP size]",
     "Repeats the lines up to NEXT I, at least once. Loops nest eight deep."},
    {"GOSUB", compile_gosub, ANYWHERE, "GOSUB line",
     "Goes to a line, to come back at RETURN. They nest eight deep."},
    {"GOTO", compile_goto, ANYWHERE, "GOTO line",
     "Goes to a line. Typed alone, it runs from there and keeps the variables."},
    {"IF", compile_if, ANYWHERE, "IF A>B THEN line|statement",
     "Does one thing if the comparison holds. Compare with = <> < <= > >=."},
    {"INPUT", m6800_compile_input, ANYWHERE, "INPUT [\"PROMPT\",|#3,]A,B$",
     "Asks for values, or reads one record of a file."},
    {"LET", compile_assignment, ANYWHERE, "[LET] A=expression",
     "Gives a value to a variable. A string keeps 18 characters."},
    {"LINE=", m6800_compile_line_length, ANYWHERE, "LINE=60",
     "Sets the line length. A blank in its last quarter ends the line."},
    STATEMENT_NEXT(ANYWHERE),
    {"ON", compile_on, ANYWHERE, "ON N GOTO|GOSUB line,line", "Goes to the Nth of the lines."},
    {"OPEN", m6800_compile_open, ANYWHERE, "OPEN #3,NAME,I|O|U",
     "Opens a file to read, to write anew, or to update. Closing after a write in U cuts off the "
     "rest."},
    {"PATCH", compile_patch, ANYWHERE, "PATCH",
     "Leaves for the system's commands, until ;P comes back."},
    {"POKE(", compile_poke, ANYWHERE, "POKE(address,byte)",
     "Stores a byte in your private memory."},
    {"PRINT", m6800_compile_print, ANYWHERE, "PRINT [#2,]A,\"TEXT\";TAB(30);B",
     "Prints values. A comma moves to the next zone; a semicolon at the end holds the line. #2 is "
     "the printer."},
    {"READ", m6800_compile_read, ANYWHERE, "READ A,B$", "Takes the next items from DATA."},
    STATEMENT_REM(ANYWHERE),
    {"RESTORE", m6800_compile_restore, ANYWHERE, "RESTORE [#3]",
     "Starts again at the first DATA, or at the start of a file."},
    {"RETURN", compile_return, ANYWHERE, "RETURN", "Goes back to after the last GOSUB."},
    STATEMENT_STOP(ANYWHERE),
    {"TRACE", compile_bare_trace, ANYWHERE, "TRACE ON|OFF",
     "Starts or stops printing each line's number as it is run."},
    {"TRACEOFF", compile_trace_off, ANYWHERE, "TRACE OFF", "Stops tracing."},
    {"TRACEON", compile_trace_on, ANYWHERE, "TRACE ON", "Prints each line's number as it is run."},
    {NULL},
};
