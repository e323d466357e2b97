/* Microsoft BASIC-80 5.21 for CP/M, and the Altair Extended and Disk BASIC that it grew from. */
#ifndef INTERP_DIALECTS_MBASIC_H
#define INTERP_DIALECTS_MBASIC_H

#include "interp/dialects/microsoft/microsoft.h"

enum {
    MBASIC_RAISED = MICROSOFT_FAULT_COUNT, /* by ERROR, whose code is the failure's detail */
    MBASIC_NO_RESUME,
    MBASIC_RESUME_WITHOUT_ERROR,
    MBASIC_LETTER_RANGE,
    MBASIC_BASE_SYNTAX,
    MBASIC_BASE_TOO_LATE,
    MBASIC_SWAP_TYPES,
    MBASIC_UNSET_VARIABLE,
    MBASIC_NO_ARRAY,
    MBASIC_PROTECTED,
    MBASIC_MERGE_PROTECTED,
    MBASIC_RAW_DISK,
    MBASIC_FILE_NUMBER,
    MBASIC_FILE_MODE,
    MBASIC_FILE_OPEN,
    MBASIC_RECORD_NUMBER,
    MBASIC_USING_FORM,
    MBASIC_FAULT_COUNT,
};

/* An error's index is its code, except that Syntax error is also the first. */
enum {
    MBASIC_NEXT_WITHOUT_FOR = 1,
    MBASIC_SYNTAX = 2,
    MBASIC_ILLEGAL_CALL = 5,
    MBASIC_OVERFLOW = 6,
    MBASIC_SUBSCRIPT = 9,
    MBASIC_DIVISION = 11,
    MBASIC_TYPE_MISMATCH = 13,
    MBASIC_UNPRINTABLE = 21,
    MBASIC_MISSING_OPERAND = 22,
    MBASIC_FOR_WITHOUT_NEXT = 26,
    MBASIC_ERROR_COUNT = 68
};

enum {
    MBASIC_LETTERS = 26,
    MBASIC_USR_COUNT = 10,
    MBASIC_WINDOWS_MAX = 64,
    MBASIC_TYPED_LINE = 65535 /* as ERL has it */
};

/* For each letter, what ends a name that starts with it and has no ending of its own; or NUL. */
typedef struct {
    char of[MBASIC_LETTERS];
} Endings;

/* See letter_types.c. */
typedef struct {
    Endings in_force, compiled;
    uint32_t used; /* a bit for each letter whose ending the code depends on */
    bool is_opening, is_guessing;
    bool starts_midway; /* the run that is about to start */
} LetterTypes;

/* An IF that awaits its ELSE. */
typedef struct {
    Address jump;
    uint32_t head; /* the index of the statement that it is part of */
} OpenIf;

/* What Compiler.own points to. */
typedef struct {
    LetterTypes *types;
    uint32_t head;        /* the index of the statement under way, as RESUME counts them */
    NumberType assigned;  /* the type of that statement's target, if it is an assignment */
    bool has_plain_names; /* it has some with no ending */
    bool has_branched;    /* it is an IF whose false case comes straight to what follows */
    uint32_t if_count;
    OpenIf ifs[STORED_LINE_MAX / 2];
} MbasicLine;

typedef struct {
    bool is_on;
    int32_t line, step;
} AutoNumbering;

typedef enum {
    EDITOR_CLOSED,
    EDITOR_COMMAND,
    EDITOR_INSERTING,
    EDITOR_CHANGING,
    EDITOR_SEARCHING,
    EDITOR_KILLING,
} EditorMode;

typedef struct {
    EditorMode mode;
    int32_t number;
    uint32_t count; /* that has been typed before a command */
    size_t cursor;
    char text[STORED_LINE_MAX + 1]; /* without the number and its blank */
} Editor;

/* A variable or an array that has been given a place in memory: see addresses.c. */
typedef struct {
    SymbolClass class;
    NumberType type;
    bool holds_strings;
    int32_t index;
    uint16_t address, count;
    uint8_t text_room; /* for each string's characters */
} Window;

typedef struct {
    Window items[MBASIC_WINDOWS_MAX];
    uint32_t count;
    uint32_t used; /* bytes */
} Windows;

typedef struct {
    Microsoft microsoft;
    LetterTypes types;
    bool has_option_base;
    bool keeps_declarations, keeps_functions; /* for CHAIN, while it keeps variables */
    bool keeps_files;                         /* for the run that is about to start */

    uint8_t error_code;
    uint16_t error_line;

    int32_t current_line; /* that a full stop stands for */
    LineRange listed;
    AutoNumbering numbering;
    Editor editor;
    char keys[MICROSOFT_STRING_MAX]; /* that INPUT$ has had so far */
    uint32_t input_file;             /* of the INPUT # under way */

    uint16_t routines[MBASIC_USR_COUNT];
    uint32_t defined_routines;   /* a bit for each */
    NumberType accumulator_type; /* of the number that machine code was last given, or gave */
    Windows windows;
} Mbasic;

static inline Mbasic *mbasic_of(const Machine *machine)
{
    return machine->own;
}

static inline MbasicLine *mbasic_line_of(const Compiler *compiler)
{
    return compiler->own;
}

/* Whether it is release 5.21, and not one for the Altair. */
static inline bool mbasic_is_cpm(const Machine *machine)
{
    return microsoft_release(machine) == MICROSOFT_CPM;
}

extern const Dialect mbasic_dialect, mbasic4_dialect;
extern const char *const mbasic_reserved[], *const mbasic4_reserved[];
extern const Keyword mbasic_keywords[], mbasic4_keywords[];
extern const Builtin mbasic_builtins[], mbasic4_builtins[];
extern const Operator mbasic_operators[];
extern const ErrorKind mbasic_errors[MBASIC_ERROR_COUNT], mbasic4_errors[MBASIC_ERROR_COUNT];
extern const FaultRule mbasic_faults[MBASIC_FAULT_COUNT];

/* words.c */
bool mbasic_scan_name(Scanner *scanner, Name *name);

/* listing.c */
Fault mbasic_tidy(const Syntax *syntax, Entry *entry);
void mbasic_list_line(Machine *machine, const Line *line);

/* lines.c */
void mbasic_compile_line(Compiler *compiler);
void mbasic_compile_if(Compiler *compiler);
void mbasic_compile_past_end(Compiler *compiler);

/* flow.c */
int32_t mbasic_expect_destination(Compiler *compiler);
void mbasic_compile_next(Compiler *compiler);
void mbasic_compile_wend(Compiler *compiler);
void mbasic_compile_end(Compiler *compiler);
void mbasic_compile_restore(Compiler *compiler);
void mbasic_compile_tron(Compiler *compiler);
void mbasic_compile_troff(Compiler *compiler);
Step mbasic_trace(Machine *machine, unsigned line);

/* letter_types.c */
void mbasic_complete_name(const Compiler *compiler, Name *name);
void mbasic_compile_defint(Compiler *compiler);
void mbasic_compile_defsng(Compiler *compiler);
void mbasic_compile_defdbl(Compiler *compiler);
void mbasic_compile_defstr(Compiler *compiler);

/* These come before a line is compiled, before each statement that follows a colon or starts it,
 * and after the code for CLEAR. */
void mbasic_types_begin_line(Compiler *compiler, LetterTypes *types);
void mbasic_types_begin_statement(Compiler *compiler);
void mbasic_types_follow_clear(Compiler *compiler);

/* Must come before a run that starts at any line but the first. */
void mbasic_types_start_midway(Machine *machine);

/* assignment.c */
void mbasic_compile_let(Compiler *compiler);
void mbasic_compile_unnamed(Compiler *compiler);
void mbasic_compile_swap(Compiler *compiler);
void mbasic_compile_erase(Compiler *compiler);
void mbasic_compile_option(Compiler *compiler);

/* Compiles a target that must have been given a value already, if it is not an element. */
Target mbasic_compile_set_variable(Compiler *compiler);

/* definitions.c */
void mbasic_compile_def(Compiler *compiler);

/* Defines again the functions that have outlasted their code. */
void mbasic_restore_functions(Machine *machine);

/* operands.c */
bool mbasic_take_operand(Compiler *compiler);

/* strings.c */
void mbasic_apply_instr(Compiler *compiler, const Builtin *builtin, int depth);
void mbasic_apply_string(Compiler *compiler, const Builtin *builtin, int depth);
void mbasic_apply_val(Compiler *compiler, const Builtin *builtin, int depth);
Step mbasic_spaces(Machine *machine, const Instruction *instruction);
Step mbasic_in_base(Machine *machine, const Instruction *instruction); /* c is 8 or 16 */
void mbasic_compile_mid(Compiler *compiler);

/* functions.c. False, having failed, unless the operands from `depth` up are as the letters say: N
 * for a number, S for a string, and A for either. */
bool mbasic_check_arguments(Compiler *compiler, int depth, const char *letters);

/* trapping.c */
void mbasic_compile_on(Compiler *compiler);
void mbasic_compile_resume(Compiler *compiler);
void mbasic_compile_error(Compiler *compiler);
bool mbasic_trap(Machine *machine);
Step mbasic_number_fault(Machine *machine, NumberStatus status);

/* Sets ERR and ERL from the last failure. */
void mbasic_note_error(Machine *machine);

/* errors.c */
uint8_t mbasic_error_code(const Failure *failure);
const ErrorKind *mbasic_error(const Machine *machine, unsigned code);

/* explanations.c */
void mbasic_explain(Scanner line, Failure *failure);
void mbasic4_explain(Scanner line, Failure *failure);

/* print.c */
void mbasic_compile_print(Compiler *compiler);
void mbasic_compile_lprint(Compiler *compiler);
void mbasic_compile_width(Compiler *compiler);
Step mbasic_select_printer(Machine *machine, const Instruction *instruction);

/* Pops a string and prints it. If b is set, it starts a new line sooner than be broken. */
Step mbasic_print_string(Machine *machine, const Instruction *instruction);

/* input.c */
void mbasic_compile_input(Compiler *compiler);
void mbasic_compile_line_input(Compiler *compiler);
void mbasic_compile_randomize(Compiler *compiler);
Step mbasic_waiting_key(Machine *machine, const Instruction *instruction);
Step mbasic_input_keys(Machine *machine, const Instruction *instruction); /* b is how many */

/* commands.c */

/* An end that is left out is NO_LINE. */
LineRange mbasic_take_range(Compiler *compiler);

/* A line as the compiler has read it, which may have been a full stop. */
int32_t mbasic_resolve_line(const Machine *machine, int32_t line);

/* Fails unless the range has lines to delete, and gives their numbers. */
Step mbasic_check_deletion(Machine *machine, LineRange *range);
void mbasic_compile_auto(Compiler *compiler);
void mbasic_compile_clear(Compiler *compiler);
void mbasic_compile_delete(Compiler *compiler);
void mbasic_compile_list(Compiler *compiler);
void mbasic_compile_llist(Compiler *compiler);
void mbasic_compile_new(Compiler *compiler);
void mbasic_compile_renum(Compiler *compiler);

/* prompt.c */
void mbasic_announce(Machine *machine, Ending ending);
void mbasic_prompt(Machine *machine, Ending ending);
bool mbasic_has_own_prompt(const Machine *machine);
Fault mbasic_intercept(Machine *machine, char line[BASIC_LINE_MAX + 1]);

/* editor.c */
void mbasic_compile_edit(Compiler *compiler);

/* programs.c */
void mbasic_compile_run(Compiler *compiler);
void mbasic_compile_load(Compiler *compiler);
void mbasic_compile_save(Compiler *compiler);
void mbasic_compile_merge(Compiler *compiler);
void mbasic_compile_chain(Compiler *compiler);
void mbasic_compile_common(Compiler *compiler);
Step mbasic_start(Machine *machine);
bool mbasic_is_protected(const Machine *machine);
Step mbasic_check_unprotected(Machine *machine);

/* files.c */
Step mbasic_name_file(Machine *machine, Text name, FileRequest *request);
Step mbasic_close_files(Machine *machine);

/* addresses.c */

/* Pushes the address of the variable that is next, which may have to have a value already. */
void mbasic_push_address(Compiler *compiler, bool must_be_set);
void mbasic_push_record_address(Compiler *compiler); /* of the file whose number is next */
Step mbasic_peek(Machine *machine, const Instruction *instruction);
void mbasic_compile_poke(Compiler *compiler);

/* A number or a string in memory, as the originals kept it. */
Value mbasic_load_number(const Bus *bus, uint16_t address, NumberType type);
void mbasic_store_number(Bus *bus, uint16_t address, NumberType type, Value value);
Text mbasic_text_at(const Bus *bus, uint16_t descriptor);

/* Sets a string, in place if it can, since it may be a field of a record. */
Step mbasic_take_back_text(Machine *machine, StringVariable *string, Text text);

/* Copies the variables that have addresses into memory, and back from it. */
Step mbasic_show_variables(Machine *machine);
Step mbasic_take_back_variables(Machine *machine);

/* machine_code.c */
void mbasic_compile_def_usr(Compiler *compiler);
void mbasic_apply_usr(Compiler *compiler, const Builtin *builtin, int depth);
void mbasic_compile_call(Compiler *compiler);

/* A byte of memory, where the pointers to BASIC's own routines read as they should. */
uint8_t mbasic_read_memory(Machine *machine, uint16_t address);

#endif
