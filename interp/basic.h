/* One user's BASIC: a work area, and the dialect's command loop that edits and runs it.
 *
 * The interpreter does no I/O and never waits. The host calls basic_run, takes the output, supplies
 * whatever was asked for, and calls basic_run again. */
#ifndef INTERP_BASIC_H
#define INTERP_BASIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "interp/advice/advice.h"
#include "interp/base/file_request.h"
#include "interp/base/host_types.h"
#include "interp/base/memory_pool.h"
#include "interp/dialects/registry.h"
#include "interp/rca_compiler/board.h"
#include "interp/rca_compiler/rca_compiler.h"
#include "interp/routines/tsbasic_routine.h"

typedef struct Basic Basic;

/* Life cycle. */

typedef struct {
    size_t work_area;                /* the most bytes that the program and its data may take */
    uint64_t seed;                   /* varies the sequences that a manual says are repeatable */
    uint64_t entropy;                /* seeds those that are not */
    const TsbModule *const *modules; /* for CALL; ends with NULL and outlives the interpreter */
    MemoryPool pool;                 /* that the work area is drawn from; zeroed if there is none */
    BasicClock clock;
} BasicOptions;

/* The routines that come with the interpreter, ending with NULL. */
const TsbModule *const *basic_standard_modules(void);

/* NULL if there is no memory. The first basic_run prints the greeting and the prompt. */
Basic *basic_new(const Dialect *dialect, const BasicOptions *options);

/* Whatever was written to files since they were last flushed is lost: see basic_sync. */
void basic_free(Basic *basic);

const Dialect *basic_dialect(const Basic *basic);
void basic_set_work_area(Basic *basic, size_t bytes);

/* What counts against the work area; and what the caches hold besides, which are the history for
 * UNDO and the spare pages of files. */
size_t basic_memory_used(const Basic *basic);
size_t basic_memory_cached(const Basic *basic);

/* Frees the least useful part of the caches, or is false. The pool's `take` may call it. */
bool basic_evict(Basic *basic);

/* For tests: the allocation after the next `count` fails. Returns what was left of the last count,
 * which is negative once it has failed. */
long basic_fail_allocation(Basic *basic, long count);

void basic_set_terminal(Basic *basic, const BasicTerminal *terminal);

/* The private 64 KiB, for a Board to use while the interpreter is not busy. NULL if there is no
 * room for it. */
Bus *basic_memory(Basic *basic);

/* Running. */

/* Works for about `budget` units, each the time of a few instructions. */
BasicStop basic_run(Basic *basic, int32_t budget);

/* Takes all that has been printed, with CR LF line ends. It lasts until the next call on `basic`.
 */
const char *basic_take_output(Basic *basic, size_t *length);

/* Whether a run or a command is under way, so that there is something to interrupt. */
bool basic_is_busy(const Basic *basic);

/* Whether that is the stored program, as against a command. */
bool basic_is_in_program(const Basic *basic);

/* Stops what is under way, in the next basic_run. A program can trap or switch off an interrupt
 * unless it is `hard`. */
void basic_interrupt(Basic *basic, bool hard);

/* Starts or stops throwing away what a run prints. Its end, or an INPUT, stops it too. */
void basic_toggle_output(Basic *basic);

/* Whether the program has switched Control-C off, so that it is a key like any other. */
bool basic_ignores_interrupt(const Basic *basic);

typedef enum {
    OUTCOME_DONE,
    OUTCOME_ERROR,
    OUTCOME_INTERRUPTED,
    OUTCOME_SYSTEM, /* the user asked for the system's commands; basic_resume comes back */
    OUTCOME_LOG_OFF,
    OUTCOME_REFUSED, /* the host's edit has changed nothing, and basic_why says why */
} BasicOutcome;

BasicOutcome basic_outcome(const Basic *basic);

/* The last error in plain words; empty if there has been none. */
const char *basic_why(const Basic *basic);

/* The number of the line that it was in; negative if that was typed. */
int32_t basic_error_line(const Basic *basic);

/* After BASIC_FINISHED: whether that was a run which came to its end, or to a STOP. */
bool basic_ran_to_end(const Basic *basic);

/* After OUTCOME_SYSTEM, goes on from where the program left off, or to the prompt. */
void basic_resume(Basic *basic);

/* Typing. */

typedef struct {
    bool is_command;          /* it is asked for at the prompt, so it may be a system command */
    bool holds_line;          /* Enter is not to be echoed */
    const char *offered_line; /* if not NULL, the line to offer for editing */
    bool is_hidden;           /* nothing is to be echoed */
    bool drops_type_ahead;
} BasicLineRequest;

BasicKeys basic_keys(const Basic *basic);

/* After BASIC_WANTS_LINE. It offers an old line, or drops type-ahead, only once. */
BasicLineRequest basic_line_request(Basic *basic);

/* `line` has no line end. If it is too long, its start is enough. */
void basic_give_line(Basic *basic, const char *line, size_t length);
void basic_give_key(Basic *basic, uint8_t key);

/* In milliseconds: after BASIC_WANTS_SLEEP, how long to sleep; and after a stop for a line or a
 * key, how long to wait for it before calling basic_time_out, or 0 for no limit. */
uint32_t basic_wait_time(const Basic *basic);
void basic_time_out(Basic *basic);

/* Says whether a key has been typed ahead, for a program that asks without waiting. */
void basic_set_key_ready(Basic *basic, bool ready);

/* Prompts again, after the host has answered a command line itself. */
void basic_prompt_again(Basic *basic);

/* Files. */

/* After BASIC_WANTS_FILE. The request and its data last until basic_file_done. */
const FileRequest *basic_file_request(const Basic *basic);
void basic_file_done(Basic *basic, const FileReply *reply);

/* On whose behalf it is making a request, or would be. */
Requester basic_requester(const Basic *basic);

#define ALL_OPEN_FILES INT64_C(0)

/* Has it ask again before its next use of that file, if it has it open. It may be called at any
 * time. */
void basic_doubt_file(Basic *basic, int64_t id);

/* In place of an answer to FILE_LOAD or FILE_OPEN: as basic_interrupt, and the request is
 * forgotten. */
void basic_file_interrupt(Basic *basic, bool hard);

/* Makes a request if data written to files is waiting in memory, without disturbing the program.
 * Call it until it returns false, but not while another request is unanswered. */
bool basic_sync(Basic *basic);

/* The program. */

typedef enum {
    LOAD_ONLY,
    LOAD_AND_RUN,
    LOAD_AS_UNSAVED, /* text that is in no file, such as a checkpoint */
    LOAD_AFRESH,     /* the greeting follows, and the name is the one to save under on leaving */
} BasicLoadKind;

/* Starts to replace the program, at the prompt or in place of the greeting. `text` is copied, and
 * is numbered lines that end in LF. If one is refused, the outcome is an error and the old program
 * stays. */
void basic_load(Basic *basic, const char *name, const char *text, size_t length,
                BasicLoadKind kind);

/* The same, but takes over `text`, which is from malloc, and says where it is from. */
void basic_load_block(Basic *basic, const char *name, void *text, size_t length,
                      const ProgramSource *source, BasicLoadKind kind);

/* The program as text with LF line ends: its length, and that many bytes of it. */
size_t basic_program_length(const Basic *basic);
void basic_program_copy(const Basic *basic, char *out);

/* The name it was last loaded or saved under; empty if none. */
const char *basic_program_name(const Basic *basic);

/* A number that changes whenever the text does. */
uint32_t basic_program_revision(const Basic *basic);

/* Whether there is a program that has changed since it was loaded or saved. */
bool basic_program_unsaved(const Basic *basic);
void basic_program_saved(Basic *basic, const char *name, int64_t file);

const ProgramSource *basic_program_source(const Basic *basic);

/* Whether the dialect has offered to save the program as it stands, and the user said no. */
bool basic_saving_was_declined(const Basic *basic);

/* The text of a line, or NULL. It lasts until the program changes. */
const char *basic_program_line(const Basic *basic, int32_t number);

/* The same by its place in the program, counting from 0. */
const char *basic_program_line_at(const Basic *basic, size_t index);

/* Whether that line is there and has the text, which is not empty, after its number. Case is
 * ignored, and outside strings, so is a blank inside the text that the line lacks. */
bool basic_program_line_has(const Basic *basic, size_t index, const char *text);

/* Editing, for the host's own commands. These are for when it is not busy. */

void basic_erase(Basic *basic);

/* Starts to give the lines numbers from `first` by `step`, which is at least 1, and to mend the
 * references to them. It is done by basic_run, all or nothing. */
void basic_renumber(Basic *basic, int32_t first, int32_t step);

/* The next two are done by basic_run too, all or nothing. Each is an edit, which keeps the
 * program's name and is one step for basic_undo. One that makes no difference is no step, and
 * leaves a stopped run able to go on. */

/* Starts to put `new` wherever basic_program_line_has would find `old`. Each is at most
 * BASIC_LINE_MAX long. */
void basic_change(Basic *basic, const char *old, const char *new);

/* Starts to put the lines of `text` in place of all the program's. It takes over the text, which is
 * from malloc. The lines end in LF or CR LF and may be in any order; blank ones are skipped. */
void basic_replace_program(Basic *basic, void *text, size_t length);

/* After that has come to OUTCOME_REFUSED: which line of the text is the cause, counting from 1 and
 * blank ones too. It is 0 if the cause is want of room. */
size_t basic_refused_row(const Basic *basic);

/* After BASIC_FINISHED: takes what basic_change has to say of its work, or is false. */
bool basic_take_report(Basic *basic, char report[BASIC_WHY_MAX]);

/* The dialect that the change which basic_undo would take back was made in; NULL if there is none.
 */
const Dialect *basic_undo_dialect(const Basic *basic);

/* Takes back the latest change to the program, which must have been made in this dialect. It
 * reports what it did, or why it could not. */
bool basic_undo(Basic *basic, char report[BASIC_WHY_MAX]);

/* Passes on what can be undone, and what the user has been told, to a new interpreter that takes
 * its place and draws on the same pool. */
void basic_hand_over(Basic *from, Basic *to);

/* Debugging. None of this disturbs a run that is stopped. */

/* Whether a run prints the number of each line that it comes to. */
void basic_set_tracing(Basic *basic, bool is_on);
bool basic_is_tracing(const Basic *basic);

enum {
    BASIC_VARIABLE_SIZE = 512
};

/* Zeroed, it is at the start. */
typedef struct {
    uint32_t simple, array;
    size_t steps;
} BasicVariableWalk;

/* Goes a little further through the variables, and gives a line to show, such as A(2) = 5, or an
 * empty one. False at the end. */
bool basic_next_variable(const Basic *basic, BasicVariableWalk *walk,
                         char line[BASIC_VARIABLE_SIZE]);

/* Advice. The interpreter never prints any itself. */

/* The last error, at more length than basic_why. */
void basic_explain_error(const Basic *basic, HostCommands commands, Advice *advice);

/* The typed line that the last error was in; empty if it was in the program. */
const char *basic_failed_command(const Basic *basic);

/* As advice_on_line, for a line that might be one of the program's. */
bool basic_check_line(const Basic *basic, HostCommands commands, const char *line, Advice *advice);

/* After BASIC_FINISHED: if a line has just been stored that cannot be run, gives its number and
 * explains it. Else it gives a negative number. */
int32_t basic_check_stored_line(const Basic *basic, HostCommands commands, Advice *advice);

/* Takes the next thing that the user should be told, such as that work has gone which UNDO would
 * bring back. False if there is no more. */
bool basic_take_notice(Basic *basic, char notice[BASIC_WHY_MAX]);

/* Compiles the program at one go, and gives `each` every line of it, followed by that line's
 * bytecode. It is for the prompt of an interpreter that has nobody waiting. False, with the cause
 * in basic_why, if there is no room. */
bool basic_dump(Basic *basic, void (*each)(void *context, const char *line), void *context);

#endif
