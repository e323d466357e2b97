/* The table of keywords, and the statements that are too small for a file of their own. */
#include <string.h>

#include "interp/dialects/basicplus/files.h"
#include "interp/dialects/basicplus/line.h"

/* Assignment. */

/* For the type of a constant, all the subscripts are one expression. */
Target basicplus_compile_target(Compiler *compiler)
{
    compiler->follows_integer = false;
    compiler->is_nested = true;
    const Target target = compile_target(compiler);
    compiler->is_nested = false;
    return target;
}

void basicplus_compile_value(Compiler *compiler, bool is_string)
{
    if (basicplus_at_statement_end(compiler))
        compile_fail(compiler, FAULT_SYNTAX);
    compile_expression(compiler);
    if (top_is_string(compiler) != is_string)
        compile_fail(compiler, BASICPLUS_MIXED_ASSIGNMENT);
}

/* Each target's subscripts are worked out when its turn comes, which is from right to left. So the
 * targets are first passed over, and compiled when the value has been. */
static void compile_multiple_assignment(Compiler *compiler)
{
    const Snapshot start = basicplus_snapshot(compiler);
    size_t places[NOTES_PER_LINE];
    size_t count = 0;
    bool is_string = false;
    do {
        places[count++] = compiler->scan.at;
        is_string = basicplus_compile_target(compiler).name.is_string;
        compiler->depth = 0;
    } while (count < COUNT_OF(places) && accept_char(compiler, ','));
    if (!accept_char(compiler, '=')) {
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
        return;
    }
    const size_t value = compiler->scan.at;
    basicplus_go_back(compiler, &start);
    compiler->scan.at = value;
    basicplus_compile_value(compiler, is_string);
    pin_operands(compiler, 0);

    const size_t end = compiler->scan.at;
    while (count > 0 && !compiler->failed) {
        compiler->scan.at = places[--count];
        const Target target = basicplus_compile_target(compiler);
        if (target.name.is_string != is_string)
            compile_fail(compiler, BASICPLUS_MIXED_ASSIGNMENT);
        compiler->last_result = 0;
        if (is_string && count > 0) {
            emit_string_source(compiler, NATIVE(string_copy_top), 0, 0);
        } else if (is_string) {
            push_string(compiler);
        } else {
            push_register(compiler, 0);
            set_top_type(compiler, compiler->operands[0].type);
        }
        emit_store(compiler, &target);
        compiler->depth = 1;
    }
    compiler->scan.at = end;
}

/* Whether it may matter that an element's subscripts are worked out after its value. */
static bool may_show_order(const Compiler *compiler)
{
    const char *rest = compiler->scan.text + compiler->scan.at;
    return strcasestr(rest, "FN") != NULL || strcasestr(rest, "RND") != NULL;
}

void basicplus_compile_assignment(Compiler *compiler)
{
    Name name;
    Scanner ahead = compiler->scan;
    if (!scan_variable(compiler, &ahead, &name))
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
    if (sees_target(compiler, ",", &name) ||
        (scan_peek(&ahead) == '(' && may_show_order(compiler))) {
        compile_multiple_assignment(compiler);
        return;
    }
    const Target target = basicplus_compile_target(compiler);
    if (!accept_char(compiler, '='))
        compile_fail(compiler, FAULT_UNKNOWN_STATEMENT);
    basicplus_compile_value(compiler, target.name.is_string);
    emit_store(compiler, &target);
}

/* Jumps. */

int32_t basicplus_expect_destination(Compiler *compiler)
{
    const int32_t line = expect_line_number(compiler);
    if (line > BASICPLUS_HIGHEST_LINE || (line == 0 && !basicplus_is_lenient(compiler)))
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    return line;
}

bool basicplus_accept_goto(Compiler *compiler)
{
    return accept_word(compiler, "GOTO") || accept_word(compiler, "GOT");
}

static void compile_subroutine_call(Compiler *compiler)
{
    compile_gosub(compiler);
    basicplus_note_place(compiler, false);
}

static void compile_choice(Compiler *compiler)
{
    compile_number(compiler);
    const bool as_gosub = accept_word(compiler, "GOSUB") || accept_word(compiler, "GOS");
    if (!as_gosub && !basicplus_accept_goto(compiler))
        compile_fail(compiler, FAULT_ON_SYNTAX);
    int32_t lines[BASIC_LINE_MAX];
    int32_t count = 0;
    do
        lines[count++] = basicplus_expect_destination(compiler);
    while (count < BASIC_LINE_MAX && accept_char(compiler, ','));
    emit_on(compiler, as_gosub, lines, count);
    basicplus_note_place(compiler, false);
}

static void compile_pause(Compiler *compiler)
{
    compile_stop(compiler);
    basicplus_note_place(compiler, false);
}

/* The rest. */

static void compile_randomize(Compiler *compiler)
{
    emit_call(compiler, NATIVE(basicplus_randomize));
}

/* b is whether to extend. */
static Step set_mode(Machine *machine, const Instruction *instruction)
{
    BasicPlus *own = machine->own;
    own->has_lines_of_both_modes |= own->extends != instruction->b;
    own->extends = instruction->b;
    return STEP_NEXT;
}

static void compile_mode(Compiler *compiler, bool extends)
{
    if (compiler->origin.typed)
        emit_native(compiler, NATIVE(set_mode), 0, extends, 0);
    else
        compiler->compilation->mode = extends ? MODE_EXTEND : MODE_NO_EXTEND;
}

static void compile_extend(Compiler *compiler)
{
    compile_mode(compiler, true);
}

static void compile_no_extend(Compiler *compiler)
{
    compile_mode(compiler, false);
}

/* For what line.c takes before it looks in the table. */
static void compile_misplaced(Compiler *compiler)
{
    compile_fail(compiler, FAULT_SYNTAX);
}

enum {
    DECLARATION = IN_PROGRAM | IS_UNCONDITIONAL,
    ABBREVIATION = ANYWHERE | IS_EXTENSION,
};

const Keyword basicplus_keywords[] = {
    {"APPEND", basicplus_compile_append, COMMAND, "APPEND [name]",
     "Adds a saved program's lines to yours, in place of any with the same numbers."},
    {"CATALOG", basicplus_compile_catalog, COMMAND | YIELDS_TO_HOST, "CAT[ALOG] [$]",
     "Lists your files, or with $ the library's. /CATALOG is the system's, and shows more."},
    {"CAT", basicplus_compile_catalog, COMMAND},
    {"COMPILE", basicplus_compile_compile, COMMAND, "COMPILE [name]",
     "Saves NAME.BAC, which can be run but not listed. RUN and CHAIN prefer it to NAME.BAS."},
    {"CONT", compile_continue, COMMAND, "CONT",
     "Goes on after STOP or Control-C, even if lines have been changed."},
    {"DELETE", basicplus_compile_delete, COMMAND, "DELETE [10,30-50]",
     "Deletes those lines, or if none is given, all."},
    {"LENGTH", basicplus_compile_length, COMMAND, "LENGTH",
     "Shows the memory used, and the most there can be, in units of 2048 bytes."},
    {"LIST", basicplus_compile_list, COMMAND, "LIST [10,30-50]",
     "Prints a heading, and the program or those lines. A ? marks a line that has a mistake."},
    {"LISTNH", basicplus_compile_list_bare, COMMAND, "LISTNH [10,30-50]", "LIST, with no heading."},
    {"NEW", basicplus_compile_new, COMMAND, "NEW [name]",
     "Erases the program, and names the next one."},
    {"OLD", basicplus_compile_old, COMMAND, "OLD [name]", "Fetches a saved program."},
    {"RENAME", basicplus_compile_rename, COMMAND, "RENAME name",
     "Gives the program in hand another name. /RENAME does that to a file."},
    {"REPLACE", basicplus_compile_replace, COMMAND, "REPLACE [name]",
     "Saves the program, in place of any that has that name."},
    {"RUN", basicplus_compile_run, COMMAND, "RUN [name]",
     "Prints a heading, clears the variables and runs the program; or fetches one and runs it."},
    {"RUNNH", basicplus_compile_run_bare, COMMAND, "RUNNH", "RUN, with no heading."},
    {"SAVE", basicplus_compile_save, COMMAND, "SAVE [name]",
     "Saves the program, unless there is one of that name already: see REPLACE."},
    {"UNSAVE", basicplus_compile_unsave, COMMAND, "UNSAVE [name]", "Deletes a saved program."},

    {"CHAIN", basicplus_compile_chain, ANYWHERE, "CHAIN \"NAME\" [start]",
     "Closes the files, clears the variables, and runs another program, perhaps from a line."},
    {"CHANGE", basicplus_compile_change, IN_PROGRAM | MAY_BE_TYPED, "CHANGE A$ TO A",
     "Puts a string's length in A(0), and its codes after that. CHANGE A TO A$ goes back."},
    {"CLOSE", basicplus_compile_close, ANYWHERE, "CLOSE 1[,2]",
     "Stores what was written on those channels, and closes them."},
    {"DATA", basicplus_compile_data, IN_PROGRAM, "DATA 1,-2.5,TEXT,\"A B\"",
     "Holds constants for READ, and takes the rest of its line. Without quotes, blanks are lost."},
    {"DEF", basicplus_compile_def, DECLARATION, "DEF FNA[(X,S$,N%)][=expression]",
     "Defines a function. With no = it runs to FNEND, and FNA=X sets its result."},
    {"DIM", basicplus_compile_dim, DECLARATION, "DIM A(20),B$(5,9)",
     "Gives arrays their highest subscripts, as constants. The lowest is 0, and with no DIM the "
     "highest is 10. DIM #1,A%(99),S$(9)=32 lays arrays over the file on a channel."},
    {"END", compile_end, ANYWHERE | HAS_NO_MODIFIERS, "END", "Closes the files and ends the run."},
    {"EXTEND", compile_extend, ANYWHERE | HAS_NO_MODIFIERS, "EXTEND",
     "Lets later lines have names of up to 30 letters, digits and dots. Their keywords need blanks "
     "around them, and a final & continues a line. NO EXTEND undoes it."},
    {"NO EXTEND", compile_no_extend, ANYWHERE | HAS_NO_MODIFIERS},
    {"FIELD", basicplus_compile_field, ANYWHERE, "FIELD #1,20 AS N$,2 AS Q$",
     "Makes strings windows on a channel's buffer, from its start. GET and LSET fill them."},
    {"FNEND", basicplus_compile_fnend, ANYWHERE | IS_UNCONDITIONAL, "FNEND",
     "Ends a function of several lines."},
    {"FOR", basicplus_compile_for, DECLARATION, "FOR I=first TO last [STEP size]",
     "Repeats the statements up to NEXT I, perhaps no times. WHILE or UNTIL and a condition may "
     "take the place of TO last. After a statement, it repeats that alone."},
    {"GET", basicplus_compile_get, ANYWHERE, "GET #1[,RECORD block]",
     "Reads a block into the channel's buffer: the next, unless it is told. In MODE 1 it locks "
     "it."},
    {"GOSUB", compile_subroutine_call, ANYWHERE, "GOSUB line",
     "Goes to a line, to come back at RETURN."},
    {"GO SUB", compile_subroutine_call, ANYWHERE},
    {"GOTO", compile_goto, ANYWHERE, "GOTO line",
     "Goes to a line. Typed alone, it runs from there and keeps the variables."},
    {"GO TO", compile_goto, ANYWHERE},
    {"IF", compile_misplaced, ANYWHERE, "IF A>B THEN line|statement [ELSE line|statement]",
     "Chooses by a comparison or an integer. With no ELSE, the rest of the line depends on it too. "
     "After a statement, as in PRINT A IF A>B, it governs that alone."},
    {"INPUT", basicplus_compile_input, ANYWHERE, "INPUT [\"PROMPT\";]A,B$",
     "Asks for values. INPUT LINE A$ takes a whole line, with its CR and LF. With #1, before the "
     "variables, they read a file."},
    {"INPUT LINE", basicplus_compile_input_line, ANYWHERE},
    {"KILL", basicplus_compile_kill, ANYWHERE, "KILL \"NAME\"", "Deletes a file."},
    {"LET", basicplus_compile_assignment, ANYWHERE, "[LET] A[,B]=expression",
     "Gives a value to variables. A name is a letter and perhaps a digit, then % for an integer or "
     "$ for a string. See EXTEND."},
    {"LSET", basicplus_compile_lset, ANYWHERE, "LSET A$[,B$]=text",
     "Overwrites a string where it lies, keeping its length. Blanks fill it on the right."},
    {"MAT", basicplus_compile_mat, ANYWHERE,
     "MAT A=B, B+C, B-C, B*C, (X)*B, TRN(B), INV(B), ZER, CON or IDN",
     "Works on whole arrays, from row and column 1. There are also MAT READ, MAT INPUT and MAT "
     "PRINT. Bounds may follow ZER, CON, IDN and the arrays of those three."},
    {"NAME", basicplus_compile_name, ANYWHERE, "NAME \"OLD\" AS \"NEW\"", "Renames a file."},
    {"NEXT", basicplus_compile_next, DECLARATION, "NEXT [I]",
     "Ends a FOR loop, or with no variable, a WHILE or UNTIL loop."},
    {"ON", compile_choice, ANYWHERE, "ON N GOTO|GOSUB line,line",
     "Goes to the Nth of the lines. ON ERROR GOTO line sends errors there: see RESUME."},
    {"ON ERROR", basicplus_compile_on_error, ANYWHERE},
    {"OPEN", basicplus_compile_open, ANYWHERE,
     "OPEN \"NAME\" [FOR INPUT|FOR OUTPUT] AS FILE 1[,MODE m]",
     "Opens a file, KB: or NL: on a channel from 1 to 12. OUTPUT makes a new file. MODE 2 appends, "
     "and MODE 1 lets several write at once. RECORDSIZE bytes and FILESIZE blocks may follow too."},
    {"PRINT", basicplus_compile_print, ANYWHERE, "PRINT A,\"TEXT\";TAB(30);B",
     "Prints values. A comma moves to the next zone; a separator at the end holds the line. & is "
     "short for PRINT. PRINT #1, writes in a file. PRINT USING \"##.## \\  \\\",X,A$ follows a "
     "format."},
    {"&", basicplus_compile_print, ANYWHERE},
    {"PUT", basicplus_compile_put, ANYWHERE, "PUT #1[,RECORD block]",
     "Writes the channel's buffer to a block: the next, unless it is told. It frees any lock."},
    {"RANDOMIZE", compile_randomize, ANYWHERE, "RANDOMIZE",
     "Makes RND give other numbers than it does in every other run."},
    {"RANDOM", compile_randomize, ANYWHERE},
    {"READ", basicplus_compile_read, ANYWHERE, "READ A,B$", "Takes the next constants from DATA."},
    {"!", compile_remark, ANYWHERE},
    {"REM", compile_remark, ANYWHERE, "REM text",
     "A remark, which takes the rest of the line. So does !, which needs no colon before it."},
    {"RESTORE", compile_restore, ANYWHERE, "RESTORE", "Starts again at the first DATA."},
    {"RESUME", basicplus_compile_resume, ANYWHERE, "RESUME [line]",
     "Ends the handling of an error, and goes to the line, or tries again. ERR and ERL say what "
     "went wrong, and where."},
    {"RETURN", compile_return, ANYWHERE, "RETURN", "Goes back to after the last GOSUB."},
    {"RSET", basicplus_compile_rset, ANYWHERE, "RSET A$[,B$]=text",
     "As LSET, with the blanks on the left."},
    {"SLEEP", basicplus_compile_sleep, ANYWHERE, "SLEEP seconds", "Pauses."},
    {"STOP", compile_pause, ANYWHERE, "STOP", "Stops the run, for CONT to go on with."},
    {"UNLESS", compile_misplaced, ANYWHERE, "UNLESS A>B THEN statement",
     "The opposite of IF. It too may follow a statement."},
    {"UNLOCK", basicplus_compile_unlock, ANYWHERE, "UNLOCK #1",
     "Frees the block that the channel has locked in MODE 1."},
    {"UNTIL", basicplus_compile_until, DECLARATION, "UNTIL A>B",
     "Repeats the statements up to NEXT, or the one that it follows, until the condition holds."},
    {"WAIT", basicplus_compile_wait, ANYWHERE, "WAIT seconds",
     "Makes any reply that takes longer error 15. WAIT 0 cancels that."},
    {"WHILE", basicplus_compile_while, DECLARATION, "WHILE A>B",
     "Repeats the statements up to NEXT, or the one that it follows, while the condition holds."},

    {"DAT", basicplus_compile_data, IN_PROGRAM | IS_EXTENSION},
    {"GOS", compile_subroutine_call, ABBREVIATION},
    {"GOT", compile_goto, ABBREVIATION},
    {"INP", basicplus_compile_input, ABBREVIATION},
    {"NEX", basicplus_compile_next, DECLARATION | IS_EXTENSION},
    {"PRI", basicplus_compile_print, ABBREVIATION},
    {"RAN", compile_randomize, ABBREVIATION},
    {"REA", basicplus_compile_read, ABBREVIATION},
    {"RES", compile_restore, ABBREVIATION},
    {"RET", compile_return, ABBREVIATION},
    {"STO", compile_pause, ABBREVIATION},
    {NULL},
};
