/* The tables of statements and commands. */
#include "interp/dialects/mbasic/files.h"

const Keyword mbasic_keywords[] = {
#include "statements.inc"
    {"SAVE", mbasic_compile_save, ANYWHERE | IS_COMMAND, "SAVE \"NAME\"[,A|,P]",
     "Stores the program. With P, BASIC will not list or change it once it is loaded again."},
    {"SYSTEM", mbasic_compile_end, ANYWHERE | IS_COMMAND, "SYSTEM",
     "Closes files and ends the run. There is no CP/M to go back to."},

    {"CALL", mbasic_compile_call, ANYWHERE, "CALL A[(B,C$)]",
     "Runs the Z80 code at the address in A, and gives it the addresses of the variables."},
    {"CHAIN", mbasic_compile_chain, ANYWHERE,
     "CHAIN [MERGE] \"NAME\"[,[line][,ALL][,DELETE first-last]]",
     "Runs a stored program, which is given the variables that COMMON names, or ALL."},
    {"COMMON", mbasic_compile_common, ANYWHERE, "COMMON A,B$,C()",
     "Names the variables and arrays that CHAIN hands on."},
    {"FOR", compile_for, ANYWHERE, "FOR I=first TO last [STEP size]",
     "Repeats the statements up to its own NEXT, perhaps no times."},
    {"GO SUB", compile_gosub, ANYWHERE},
    {"INPUT", mbasic_compile_input, ANYWHERE, "INPUT[;] [\"PROMPT\";]A,B$",
     "Asks for values. A comma after the prompt leaves out the question mark, and a semicolon "
     "before it holds the line."},
    {"LET", mbasic_compile_let, ANYWHERE, "[LET] A=expression",
     "Gives a value to a variable. A name may end in % for an integer, # for a double, or $ for a "
     "string."},
    {"NEXT", mbasic_compile_next, ANYWHERE, "NEXT [J[,I]]",
     "Ends a FOR loop. Each loop has one NEXT, the first that no later FOR has taken."},
    {"OPTION", mbasic_compile_option, ANYWHERE, "OPTION BASE 1",
     "Makes subscripts start at 1, and not 0."},
    {"RANDOMIZE", mbasic_compile_randomize, ANYWHERE, "RANDOMIZE [seed]",
     "Changes the numbers that RND will give. With no seed, it asks for one."},
    {"RESET", mbasic_compile_reset, ANYWHERE | IS_COMMAND, "RESET", "Closes every file."},
    {"WRITE", mbasic_compile_write, ANYWHERE, "WRITE [#1,]A,B$",
     "Prints values with commas between them, and strings in quotes, so that INPUT # can read "
     "them."},
    {"WEND", mbasic_compile_wend, ANYWHERE, "WEND", "Goes back to its WHILE."},
    {"WHILE", compile_while, ANYWHERE, "WHILE A<B",
     "Repeats the statements up to WEND, for as long as the value is not 0."},
    {NULL},
};

static void compile_raw_disk(Compiler *compiler)
{
    microsoft_skip_statement(&compiler->scan);
    emit_native(compiler, NATIVE(machine_raise), 0, MBASIC_RAW_DISK, 0);
}

/* Its numbers are those of disks or ports, which make no difference here. */
static void compile_ignored(Compiler *compiler)
{
    microsoft_skip_statement(&compiler->scan);
}

const Keyword mbasic4_keywords[] = {
#include "statements.inc" // NOLINT(readability-duplicate-include)
    {"CLOAD", mbasic_compile_load, ANYWHERE | IS_COMMAND, "CLOAD \"NAME\"", "The same as LOAD."},
    {"CSAVE", mbasic_compile_save, ANYWHERE | IS_COMMAND, "CSAVE \"NAME\"", "The same as SAVE."},
    {"MOUNT", compile_ignored, ANYWHERE | IS_COMMAND, "MOUNT [disk]",
     "Does nothing: your files are always there."},
    {"SAVE", mbasic_compile_save, ANYWHERE | IS_COMMAND, "SAVE \"NAME\"[,disk][,A]",
     "Stores the program."},
    {"UNLOAD", compile_ignored, ANYWHERE | IS_COMMAND, "UNLOAD [disk]",
     "Does nothing: there is no disk to take out."},

    {"CONSOLE", compile_ignored, ANYWHERE, "CONSOLE port,switches",
     "Does nothing: the console is your terminal."},
    {"DSKINI", compile_raw_disk, ANYWHERE, "DSKINI disk",
     "An error here, as there is no disk to erase."},
    {"DSKO$", compile_raw_disk, ANYWHERE, "DSKO$ A$,sector",
     "An error here, as there are no sectors to write."},
    {"FOR", compile_for, ANYWHERE, "FOR I=first TO last [STEP size]",
     "Repeats the statements up to NEXT, at least once."},
    {"INPUT", mbasic_compile_input, ANYWHERE, "INPUT [\"PROMPT\";]A,B$",
     "Asks for values. An empty reply leaves the variables as they were."},
    {"LET", mbasic_compile_let, ANYWHERE, "[LET] A=expression",
     "Gives a value to a variable. Only two letters of a name count, and it may not contain a "
     "keyword. It may end in %, # or $."},
    {"NEXT", microsoft_compile_next, ANYWHERE, "NEXT [J[,I]]",
     "Ends the newest FOR loop, or those that it names."},
    {NULL},
};
