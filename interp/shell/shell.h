/* The dialect's command loop: prompt, read a line, store it or run it, and say how that ended. */
#ifndef INTERP_SHELL_SHELL_H
#define INTERP_SHELL_SHELL_H

#include "interp/shell/program.h"

typedef enum {
    ENDING_START,     /* nothing has happened yet */
    ENDING_AGAIN,     /* the host answered the line, and left the head at the margin */
    ENDING_EDIT,      /* a line was stored or deleted, or was empty */
    ENDING_STATEMENT, /* a typed line ran to its end */
    ENDING_COMMAND,
    ENDING_END,
    ENDING_STOP,
    ENDING_BREAK,
    ENDING_ERROR,
    ENDING_SYSTEM,
    ENDING_LOG_OFF,
} Ending;

typedef enum {
    PHASE_PROMPT,
    PHASE_READ,
    PHASE_LOAD,
    PHASE_COMPILE,
    PHASE_EXECUTE,
    PHASE_SETTLE, /* something has ended; files are being stored before that is announced */
} Phase;

/* What follows loading or compiling. */
typedef enum {
    THEN_PROMPT,
    THEN_TYPED,      /* run the typed line */
    THEN_RUN,        /* run from Shell.start_line, or from the top if that is NO_LINE */
    THEN_RUN_ONWARD, /* run from the first line after Shell.start_line, if there is one */
} Sequel;

typedef enum {
    INTERRUPT_NONE,
    INTERRUPT_SOFT,
    INTERRUPT_HARD
} Interrupt;

/* A file's text being turned into lines. The program changes only when all of them are good. */
typedef struct {
    bool replaces;
    bool must_follow; /* the new lines must all come after those that are kept */
    int32_t cut;      /* when merging, the program's lines from here on go */
    bool unsaved;
    char name[FILE_NAME_MAX + 1];
    size_t at;
    unsigned line;
} Load;

enum {
    NO_CHANNEL = -1
};

typedef struct {
    Phase phase;
    Ending ending;
    Sequel sequel;
    int32_t start_line;
    Interrupt interrupt;
    bool was_waiting;   /* the current instruction has been started before */
    int32_t ended_line; /* where the run was, or NO_LINE */
    char typed[BASIC_LINE_MAX + 1];

    int input_channel; /* NO_CHANNEL for the keyboard */
    bool own_prompt;   /* the dialect has asked for something other than a command */
    int32_t old_line;  /* a line to offer for editing, or NO_LINE */

    Load load;
    unsigned refused_line;
    Program staged; /* a program being built; it is dropped when anything ends */

    char name[FILE_NAME_MAX + 1];
    uint32_t revision;
    uint32_t saved_revision;
} Shell;

/* Does the work of the current phase, until it has to stop. */
BasicStop shell_work(Basic *basic);

/* These return STEP_LEAVE, for an instruction to pass on. */
Step shell_end(Basic *basic, Ending ending);
Step shell_run(Basic *basic, int32_t line);

/* Ends with the Ending in b. */
Step shell_end_with(Basic *basic, const Instruction *instruction);

/* Fails about the typed line, at a column of it, where no instruction is to blame. */
Step shell_refuse(Basic *basic, Fault fault, size_t column);

/* Must follow every change to the program. */
void shell_program_changed(Basic *basic);

void shell_clear_variables(Basic *basic);

/* Clears the program and its variables. Only ending may follow. */
void shell_scratch(Basic *basic);

#endif
