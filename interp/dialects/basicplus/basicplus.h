/* DEC's BASIC-PLUS, as it was in RSTS/E V06C. */
#ifndef INTERP_DIALECTS_BASICPLUS_H
#define INTERP_DIALECTS_BASICPLUS_H

#include "interp/compile/mat_form.h"
#include "interp/dialects/dialect.h"
#include "interp/vm/matrices.h"

#define BASICPLUS_COMPILED ".BAC"

enum {
    BASICPLUS_HIGHEST_LINE = 32767,
    BASICPLUS_NUMBER_SIZE = 16,
    BASICPLUS_MOMENT_SIZE = 16,
    BASICPLUS_COMMON_MAX = 127,
    BASICPLUS_END_OF_FILE = 'Z' - '@',
    BASICPLUS_ERROR_COUNT = 128
};

enum {
    BASICPLUS_SYMBOL = FAULT_COUNT,
    BASICPLUS_EXPRESSION,
    BASICPLUS_UNCLOSED,
    BASICPLUS_SEPARATOR,
    BASICPLUS_CONDITION,
    BASICPLUS_THEN_EXPECTED,
    BASICPLUS_AFTER_THEN,
    BASICPLUS_STRAY_ELSE,
    BASICPLUS_NO_END,
    BASICPLUS_SEVERAL_TYPED,
    BASICPLUS_MIXED_ASSIGNMENT,
    BASICPLUS_STRING_SUBSCRIPT,
    BASICPLUS_STRING_VARIABLE,
    BASICPLUS_FUNCTION_NAME,
    BASICPLUS_TOO_MANY_ARGUMENTS,
    BASICPLUS_TOO_FEW_ARGUMENTS,
    BASICPLUS_FUNCTION_USE,
    BASICPLUS_SUBSCRIPT_USE,
    BASICPLUS_DEF_NESTING,
    BASICPLUS_DEF_WITHOUT_FNEND,
    BASICPLUS_FNEND_WITHOUT_DEF,
    BASICPLUS_FNEND_WITHOUT_CALL,
    BASICPLUS_FAULTY_LINE,
    BASICPLUS_NEEDS_RUN,
    BASICPLUS_FLOATING_POINT,
    BASICPLUS_EXPONENTIAL,
    BASICPLUS_DATA_FORMAT,
    BASICPLUS_INTEGER,
    BASICPLUS_NUMBER,
    BASICPLUS_RESUME_WITHOUT_ERROR,
    BASICPLUS_CONTROL_C,
    BASICPLUS_BAD_MAT,
    BASICPLUS_BAD_CHANGE,
    BASICPLUS_CATALOG,
    BASICPLUS_MATRIX_SIZE,
    BASICPLUS_SINGULAR,
    BASICPLUS_SYS,
    BASICPLUS_PRIVILEGED,
    BASICPLUS_NOT_INSTALLED,
    BASICPLUS_EXECUTE_ONLY,
    BASICPLUS_ALREADY_SAVED,
    BASICPLUS_DEVICE,
    BASICPLUS_CHANNEL,
    BASICPLUS_NOT_OPEN,
    BASICPLUS_ARRAY_NOT_OPEN,
    BASICPLUS_OPEN_FORM,
    BASICPLUS_BYTE_COUNT,
    BASICPLUS_SHORT_RECORD,
    BASICPLUS_USING_SIGN,
    BASICPLUS_FAULT_COUNT,
};

/* More bits for Keyword.use. */
enum {
    IS_UNCONDITIONAL = 0x100, /* no THEN or ELSE may govern it, and it has no modifiers */
    HAS_NO_MODIFIERS = 0x200,
    IS_EXTENSION = 0x400, /* the original did not know it */
    MAY_BE_TYPED = 0x800, /* as IN_DIRECT, but a system command of its name has its own forms */
};

typedef struct {
    bool extends;                 /* by the command */
    bool has_lines_of_both_modes; /* that has been changed since the program was begun */
    char unfinished_line[BASIC_LINE_MAX + 1]; /* typed with a final ampersand */
    bool hides_prompt;

    uint32_t random; /* 0 until RND is used */
    bool traps_control_c;

    bool has_item;            /* there is more to take from the reply */
    bool wants_key;           /* the next reply is to be one key */
    const char *reply_ending; /* what ended the last one */
    uint32_t input_channel;   /* of the INPUT under way */
    bool has_read_line;       /* from its file */
    int32_t status, bytes_read;
    int32_t rows_input, columns_input;
    Inversion inversion;
    int32_t spare_array; /* its index plus one, while MAT is using it */

    /* What one program leaves for the next. */
    uint8_t common_length;
    char common[BASICPLUS_COMMON_MAX];
} BasicPlus;

extern const Dialect basicplus_dialect;
extern const Keyword basicplus_keywords[];
extern const Builtin basicplus_builtins[];
extern const Operator basicplus_operators[];
extern const ErrorKind basicplus_errors[BASICPLUS_ERROR_COUNT];
extern const FaultRule basicplus_faults[BASICPLUS_FAULT_COUNT];

/* words.c */
bool basicplus_scan_name(Scanner *scanner, Name *name);
LineEnding basicplus_line_ending(const char *text, bool *extends);

/* survey.c */
void basicplus_free_survey(Heap *heap, void *own);

/* Notes a place that CONT can find again after an edit. RESUME goes back to the last that
 * `is_restart`. */
void basicplus_note_place(Compiler *compiler, bool is_restart);

/* entry.c */
bool basicplus_is_extended(const Compilation *compilation);
void basicplus_compile_line(Compiler *compiler);
void basicplus_compile_past_end(Compiler *compiler);
Step basicplus_report_entry(Machine *machine, int32_t line);
bool basicplus_line_is_faulty(Machine *machine, uint16_t number);

/* Reports each FOR, NEXT, DEF and FNEND that has no partner, and fails if there is one. */
Step basicplus_check_pairs(Machine *machine);

/* line.c */
bool basicplus_at_statement_end(Compiler *compiler);
Fault basicplus_refine(const Compiler *compiler, Fault fault);

/* Whether the line has failed as the original would read it, so that the extensions are allowed. */
bool basicplus_is_lenient(const Compiler *compiler);

/* statements.c */
Target basicplus_compile_target(Compiler *compiler);
void basicplus_compile_assignment(Compiler *compiler);
bool basicplus_accept_goto(Compiler *compiler);
int32_t basicplus_expect_destination(Compiler *compiler);

/* Pushes what follows an equals sign. */
void basicplus_compile_value(Compiler *compiler, bool is_string);

/* loops.c */
void basicplus_compile_for(Compiler *compiler);
void basicplus_compile_while(Compiler *compiler);
void basicplus_compile_until(Compiler *compiler);
void basicplus_compile_next(Compiler *compiler);

/* declarations.c */
void basicplus_compile_dim(Compiler *compiler);
void basicplus_compile_def(Compiler *compiler);
void basicplus_compile_fnend(Compiler *compiler);
void basicplus_note_use(Compiler *compiler, const Name *name, SymbolClass class, int depth);

/* Notes that an array is a list, unless something else has said what it is. */
void basicplus_note_list(Compiler *compiler, int32_t index);

/* Compiles one array of a DIM, and gives its name and index. */
int32_t basicplus_declare_array(Compiler *compiler, Name *name);

/* operands.c */
bool basicplus_take_operand(Compiler *compiler);

/* print.c. The first writes what NUM$ gives, and the second a number's size with no exponent. */
size_t basicplus_format(double number, char text[BASICPLUS_NUMBER_SIZE]);
char *basicplus_write_plain(const Digits *digits, char *out);
Step basicplus_print_comma(Machine *machine, const Instruction *instruction);
void basicplus_emit_print(Compiler *compiler); /* of the top operand */
void basicplus_compile_print(Compiler *compiler);

/* data.c */

typedef struct {
    Text text;
    bool is_quoted;
    bool is_sound; /* nothing follows its closing quote */
} Item;

/* Moves `*rest` on to the comma or NUL after the item. */
Item basicplus_take_item(const char **rest);

/* After BASICPLUS_DATA_FORMAT, the value is as much as could be read. */
Fault basicplus_read_number(Text text, NumberType type, Value *value);
void basicplus_push_datum(Compiler *compiler, const Name *name);
void basicplus_compile_data(Compiler *compiler);
void basicplus_compile_read(Compiler *compiler);

/* input.c */
bool basicplus_begin_input(Compiler *compiler); /* as basicplus_accept_input */
Step basicplus_ask_keyboard(Machine *machine, const char *prompt);
Step basicplus_ask(Machine *machine, const Instruction *instruction);
void basicplus_push_reply(Compiler *compiler, const Name *name);
void basicplus_compile_input(Compiler *compiler);
void basicplus_compile_input_line(Compiler *compiler);

/* trapping.c */

/* Fails if there is a handler to take the fault. Otherwise it prints the message, or waits to. */
Step basicplus_warn(Machine *machine, Fault fault);
Step basicplus_number_fault(Machine *machine, NumberStatus status);
bool basicplus_trap(Machine *machine);
void basicplus_print_message(Machine *machine, const char *text, int32_t line);
void basicplus_print_failure(Machine *machine);
void basicplus_compile_on_error(Compiler *compiler);
void basicplus_compile_resume(Compiler *compiler);
Step basicplus_error_number(Machine *machine, const Instruction *instruction);
Step basicplus_error_line(Machine *machine, const Instruction *instruction);

/* mat.c */
void basicplus_compile_mat(Compiler *compiler);

/* elements.c. Each of the first three takes its array's name, and any bounds. */
void basicplus_compile_mat_read(Compiler *compiler);
void basicplus_compile_mat_input(Compiler *compiler);
void basicplus_compile_mat_print(Compiler *compiler);
void basicplus_compile_change(Compiler *compiler);

typedef struct {
    Name name;
    int32_t index;
} NamedArray;

NamedArray basicplus_expect_array(Compiler *compiler);

/* Compiles the bounds that may follow ZER, CON or IDN, and that statement. */
void basicplus_compile_fill(Compiler *compiler, const NamedArray *array, MatOperation operation);

/* functions.c */
Step basicplus_randomize(Machine *machine, const Instruction *instruction);

/* strings.c */
Step basicplus_left(Machine *machine, const Instruction *instruction);
Step basicplus_right(Machine *machine, const Instruction *instruction);
Step basicplus_middle(Machine *machine, const Instruction *instruction);
Step basicplus_search(Machine *machine, const Instruction *instruction);
Step basicplus_character(Machine *machine, const Instruction *instruction);
Step basicplus_repeat(Machine *machine, const Instruction *instruction);
Step basicplus_spaces(Machine *machine, const Instruction *instruction);
Step basicplus_tab(Machine *machine, const Instruction *instruction);
Step basicplus_translate(Machine *machine, const Instruction *instruction);
Step basicplus_edit(Machine *machine, const Instruction *instruction);
Step basicplus_radix_50(Machine *machine, const Instruction *instruction);

/* time.c */
void basicplus_write_date(BasicMoment moment, char text[BASICPLUS_MOMENT_SIZE]);
void basicplus_write_time(BasicMoment moment, char text[BASICPLUS_MOMENT_SIZE]);
Step basicplus_date(Machine *machine, const Instruction *instruction);
Step basicplus_time_of_day(Machine *machine, const Instruction *instruction);
Step basicplus_time(Machine *machine, const Instruction *instruction);
void basicplus_compile_sleep(Compiler *compiler);
void basicplus_compile_wait(Compiler *compiler);

/* system.c */
Step basicplus_system_call(Machine *machine, const Instruction *instruction);

/* listing.c */
void basicplus_list_line(Machine *machine, const Line *line);
Step basicplus_print_heading(Machine *machine, const Instruction *instruction);
void basicplus_compile_list(Compiler *compiler);
void basicplus_compile_list_bare(Compiler *compiler);
void basicplus_compile_delete(Compiler *compiler);
void basicplus_compile_catalog(Compiler *compiler);
void basicplus_compile_length(Compiler *compiler);

/* programs.c */

/* The work area's name, less any owner and extension. */
Text basicplus_program_name(const Machine *machine);

/* Whether the program came from a .BAC file; and failing if so. */
bool basicplus_is_compiled(const Machine *machine);
Step basicplus_need_source(Machine *machine, const Instruction *instruction);

void basicplus_compile_new(Compiler *compiler);
void basicplus_compile_old(Compiler *compiler);
void basicplus_compile_append(Compiler *compiler);
void basicplus_compile_save(Compiler *compiler);
void basicplus_compile_replace(Compiler *compiler);
void basicplus_compile_compile(Compiler *compiler);
void basicplus_compile_unsave(Compiler *compiler);
void basicplus_compile_rename(Compiler *compiler);
void basicplus_compile_run(Compiler *compiler);
void basicplus_compile_run_bare(Compiler *compiler);
void basicplus_compile_chain(Compiler *compiler);

/* file_names.c */
Step basicplus_name_file(Machine *machine, Text name, FileRequest *request);

/* explanations.c */
void basicplus_explain(Scanner line, Failure *failure);

#endif
