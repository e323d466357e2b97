/* The dialect's command loop: prompt, read a line, store it or run it, and say how that ended. This
 * header is for the shell's own files and for basic.c. A dialect has requests.h. */
#ifndef INTERP_SHELL_SHELL_H
#define INTERP_SHELL_SHELL_H

#include "interp/shell/history.h"
#include "interp/shell/renumber.h"
#include "interp/shell/requests.h"
#include "interp/shell/rewrite.h"
#include "interp/shell/rules.h"

typedef enum {
    PHASE_PROMPT,
    PHASE_READ,
    PHASE_LOAD,
    PHASE_CHECK, /* the lines that have just been entered, for a dialect that does */
    PHASE_COMPILE,
    PHASE_COMPILE_AGAIN, /* in the middle of a run */
    PHASE_EXECUTE,
    PHASE_RENUMBER, /* for the host */
    PHASE_REWRITE,  /* likewise */
    PHASE_SETTLE,   /* something has ended; files are being stored before that is announced */
} Phase;

typedef enum {
    INTERRUPT_NONE,
    INTERRUPT_SOFT,
    INTERRUPT_HARD
} Interrupt;

/* A file's text being turned into lines. The program changes only when all of them are good. */
typedef struct {
    bool replaces;
    Merge merge; /* if it does not */
    bool unsaved;
    bool is_fresh_start;
    char name[FILE_NAME_MAX + 1];
    ProgramSource source;
    size_t at;
} Load;

typedef struct {
    Runtime runtime; /* first, for shell_of */
    const ShellRules *rules;
    Compilation compilation;

    Program program;
    Program staged; /* a program being built; it is dropped when anything ends */
    char name[FILE_NAME_MAX + 1];
    ProgramSource source;
    uint32_t revision;
    uint32_t saved_revision;
    uint32_t declined_revision;          /* that the user was offered to save, and would not */
    char output_name[FILE_NAME_MAX + 1]; /* that BASIC was started on; empty for none */
    History history;

    Phase phase;
    Ending ending;
    int32_t ended_line; /* where the run was, or NO_LINE */
    Sequel sequel;
    int32_t start_line;
    bool is_steered; /* the run is to start at a line, or with something that is handed to it */
    Interrupt interrupt;
    bool is_whole_run;       /* it began at the top of the program, and has not ended */
    bool is_typed_from_file; /* and not by the user */
    char typed[BASIC_LINE_MAX + 1];
    bool is_typed_for_user; /* that is to be the next command */
    int32_t offered_line;   /* for editing, or NO_LINE */
    int32_t stored_line;    /* by the last thing that was typed, or NO_LINE */
    Numbering numbering;
    unsigned inspected_mode; /* after the last line that has been renumbered */
    Rewrite rewrite;
    Review review;
    size_t copied; /* bytes of the program, by a SAVE that is under way */
    Load load;

    /* For PHASE_COMPILE_AGAIN. */
    Bookmark resume;
    bool has_typed_code;
} Shell;

static inline Shell *shell_of(Machine *machine)
{
    return (Shell *)machine;
}

/* Sets up a zeroed shell, all but its run-time library. */
void shell_init(Shell *shell, const ShellRules *rules, const Syntax *syntax);

/* Frees the library too. */
void shell_free(Shell *shell);

/* Does the work of the current phase, until it has to stop. */
BasicStop shell_work(Shell *shell);

/* Returns STEP_LEAVE, for an instruction to pass on. */
Step shell_enter_phase(Shell *shell, Phase phase);

/* Fails about the typed line, at a column of it, where no instruction is to blame. */
Step shell_refuse(Shell *shell, Fault fault, size_t column);

/* Stores a numbered line that has been typed, or deletes what it names. */
Step shell_store_line(Shell *shell, const char *line);

/* One of these must follow every change to the program. The second is for one that leaves the other
 * lines their numbers. */
void shell_program_changed(Shell *shell);
void shell_program_edited(Shell *shell);

/* Notes that the program is in a file of this name. */
void shell_program_saved(Shell *shell, const char *name);

/* Notes that the user has stored it as that file, and so made it their own. */
void shell_program_stored(Shell *shell, int64_t file);

/* Whether the stored program is what is under way, as against a command. */
bool shell_is_in_program(const Shell *shell);

Requester shell_requester(const Shell *shell);

/* The text of the line that the last error was in, and where its body starts; NULL if it is gone.
 */
const char *shell_failed_line(const Shell *shell, size_t *body);

/* changes.c. Those that return false have changed nothing: for want of memory, or of lines to
 * delete. */

bool change_line(Shell *shell, const Entry *entry);
bool change_by_deleting(Shell *shell, LineRange *ranges, size_t count);

/* Adds the staged lines, in place of those from `cut` on. */
bool change_by_merging(Shell *shell, int64_t cut);

/* These two put the staged lines in place of the program. The first makes it a new one, with no
 * name or variables. */
void change_program(Shell *shell);
void change_to_renumbered(Shell *shell);

/* Takes back the latest change, which must have been made in this dialect. It reports what it did,
 * or why it could not. */
bool change_undo(Shell *shell, char report[BASIC_WHY_MAX]);

#endif
