/* The shell's part of a dialect. A hook may be NULL unless it says otherwise. */
#ifndef INTERP_SHELL_RULES_H
#define INTERP_SHELL_RULES_H

#include "interp/shell/entry.h"

/* A look at a line that has just been stored, or typed and run, for what works but may not be what
 * its writer meant. */
typedef struct {
    Scanner line;                       /* at its body; it has no text when no review is due */
    int32_t number;                     /* or NO_LINE */
    uint32_t part, searched, sightings; /* how far the dialect has got; they start at 0 */
    char warning[BASIC_WHY_MAX];        /* empty for none */
} Review;

typedef struct {
    EntryRules entry;
    BasicKeys keys;
    unsigned closes_files;      /* a bit for each Ending of a program that does */
    bool continues_key_wait;    /* CONT goes on after an interrupt while a key was awaited */
    bool traps_typed_lines;     /* `trap` is offered their errors too */
    bool continues_after_error; /* with the statement that failed, which must have been noted */
    bool continues_after_edit;  /* likewise: see vm/bookmarks.h */
    bool has_worded_errors; /* so a script is given those alone, with no explanation among them */
    bool shows_failed_line; /* as the last line of an error message */

    /* Required. Prints what the dialect says when something ends, such as its error message. */
    void (*announce)(Machine *machine, Ending ending);

    /* Required. Prints the prompt, and before the first, the greeting. */
    void (*prompt)(Machine *machine, Ending ending);

    /* Whether that prompt asks for something other than a command. */
    bool (*has_own_prompt)(const Machine *machine);

    /* Sees each line typed at the prompt first, and may change it or refuse it. */
    Fault (*intercept)(Machine *machine, char line[BASIC_LINE_MAX + 1]);

    /* May improve the explanation of an error, from the body of the line that it is in. */
    void (*explain)(Scanner line, Failure *failure);

    /* Carries out a review, or waits. */
    Step (*review)(Machine *machine, Review *review);

    /* For a dialect that checks lines as they are entered. The program's lines have been compiled,
     * unless there was no room, and this says what is wrong with the one that was typed, or after a
     * load, when `line` is NO_LINE, with them all. It may wait, and for a typed line it may fail.
     */
    Step (*report_entry)(Machine *machine, int32_t line);

    /* Called as RUN starts the program. */
    Step (*start)(Machine *machine);

    /* Called when shell_compile_again has done so. */
    void (*compiled_again)(Machine *machine);

    /* Prints a line of the program for shell_list. Without it, that is as it is stored. */
    void (*list_line)(Machine *machine, const Line *line);

    /* Called when variables are cleared. */
    void (*clear)(Machine *machine);

    /* Offered each error and interrupt; true if it has set the program counter to a handler. */
    bool (*trap)(Machine *machine);

    /* For editing keys and an interrupt switch that a program can change. */
    void (*adjust_keys)(const Machine *machine, BasicKeys *keys);
    bool (*ignores_interrupt)(const Machine *machine);
} ShellRules;

#endif
