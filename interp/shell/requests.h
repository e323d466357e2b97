/* All that a running instruction, or a dialect's hook, may ask of the shell above it. Nothing else
 * of the shell's can be reached from there. */
#ifndef INTERP_SHELL_REQUESTS_H
#define INTERP_SHELL_REQUESTS_H

#include "interp/base/file_request.h"
#include "interp/compile/compiler.h"

/* Looking. */

const Program *shell_program(const Machine *machine);

Compilation *shell_compilation(Machine *machine);

/* Empty if it has none. */
const char *shell_program_name(const Machine *machine);

/* Whether it came from a checkpoint. */
bool shell_program_is_restored(const Machine *machine);

/* The name to save it under on leaving: the one that BASIC was started on, or else that it was last
 * loaded or saved under. Empty if there is none. */
const char *shell_output_name(const Machine *machine);

/* The line that was last typed at the prompt, or read from a program file. */
const char *shell_typed_line(const Machine *machine);

/* Where the run was when it last ended, or NO_LINE. */
int32_t shell_ended_line(const Machine *machine);

/* Listing, saving and loading. Each of these may wait. */

/* Prints the lines numbered from `first` to `last` on the current head. It counts them in
 * machine->progress.index. */
Step shell_list(Machine *machine, int64_t first, int64_t last);

/* Notes that the user was offered to save the program as it stands, and would not. */
void shell_decline_saving(Machine *machine);

/* Stores those lines. `request` has the name, or is for the tape, and has the existence. */
Step shell_save(Machine *machine, FileRequest request, int64_t first, int64_t last);

/* Stores the whole program, with `mark` before the body of its first line. */
Step shell_save_marked(Machine *machine, FileRequest request, const char *mark);

/* Stores the whole program, which keeps its name and does not count as saved. */
Step shell_save_copy(Machine *machine, FileRequest request);

void shell_name_program(Machine *machine, const char *name);

/* For a RUN that only jumps to the first line. */
void shell_note_whole_run(Machine *machine);

/* What follows loading or compiling. */
typedef enum {
    THEN_PROMPT,
    THEN_TYPED,      /* run the typed line */
    THEN_RUN,        /* run from the line that was asked for, or from the top */
    THEN_RUN_ONWARD, /* run from the first line after the one that asked, if there is one */
} Sequel;

/* How a file's lines join the program's. */
typedef struct {
    bool must_follow; /* the new lines must all come after those that are kept */
    int32_t cut;      /* the program's lines from here on go */
    int32_t first_deleted, after_deleted; /* and so do these, up to the second */
} Merge;

/* Fetches a file, and leaves to load it. `request` has the name and the purpose. */
Step shell_load(Machine *machine, FileRequest request, Merge merge, Sequel sequel);

/* The same, once host_do has fetched it. THEN_RUN starts at `line`, unless that is NO_LINE. The
 * variables are cleared as variables.keeps says, which holds until the run starts or fails to. */
Step shell_load_fetched(Machine *machine, const FileRequest *request, Merge merge, Sequel sequel,
                        int32_t line);

/* Running. */

/* Leaves, to run the program from `line`, or from the top if that is NO_LINE. */
Step shell_run(Machine *machine, int32_t line);

/* Leaves, to compile the program again and go on with the statement that starts after the current
 * instruction. See vm/bookmarks.h. */
Step shell_compile_again(Machine *machine);

/* After shell_run: has the program compiled afresh, though it has not changed. */
void shell_forget_code(Machine *machine);

/* Whether each line has some code, by which it could be traced. */
bool shell_can_trace(const Machine *machine);

/* Starts to compile `text`, such as a reply, for compile_end_fragment to finish and run. */
void shell_begin_fragment(Machine *machine, Compiler *compiler, Scanner text);

void shell_clear_variables(Machine *machine);

/* Editing. The code is stale after a change to the program, so only machine_end may follow. */

/* Has a line offered for editing at the next prompt. */
void shell_offer_line(Machine *machine, int32_t number);

/* For the `prompt` hook: has this taken as the next command. */
void shell_type_command(Machine *machine, const char *command);

/* Stores or deletes a line as if it had been typed, and ends the command. */
Step shell_enter_line(Machine *machine, const char *line);

typedef struct {
    int32_t first, last;
} LineRange;

/* Deletes them as one change. It sorts the ranges. */
void shell_delete_lines(Machine *machine, LineRange *ranges, size_t count);

/* Erases the program and its variables. */
void shell_erase(Machine *machine);

#endif
