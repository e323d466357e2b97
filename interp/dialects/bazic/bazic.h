/* Micro Mike's baZic II, a work-alike of North Star BASIC. */
#ifndef INTERP_DIALECTS_BAZIC_H
#define INTERP_DIALECTS_BAZIC_H

#include "interp/dialects/dialect.h"

enum {
    BAZIC_LINE_MAX = 165,
    BAZIC_BLOCK_SIZE = 256,
    BAZIC_LAST_DEVICE = 7
};

/* Places in memory that the manual gives a meaning. A program's own data began after the last. */
enum {
    AT_BACKSPACE = 279,
    AT_NO_CONTROL_C = 280,
    AT_PROGRAM = 12970
};

enum {
    BAZIC_ARGUMENT = FAULT_COUNT,
    BAZIC_FORMAT,
    BAZIC_INPUT,
    BAZIC_RECORD_TYPE,
    BAZIC_NO_FNEND,
    BAZIC_LAST_FOR,
    BAZIC_EXIT,
    BAZIC_STRING_CONDITION,
    BAZIC_ZERO_STEP,
    BAZIC_FAULT_COUNT,
};

/* Errors up to this number can be trapped. Those after it have no number in the manual. */
enum {
    BAZIC_SYNTAX_ERROR = 10,
    BAZIC_LAST_TRAPPABLE = 16,
    BAZIC_ERROR_COUNT = 27
};

/* A variable that ADDR has given an address. */
typedef struct {
    uint16_t address;
    uint32_t size;
    SymbolClass class;
    int32_t index;
    uint32_t cell; /* of an array */
} Exposure;

/* A letter, with no digit or one of ten, in each of six uses. */
enum {
    XREF_USES = 6,
    XREF_SYMBOLS = 26 * 11 * XREF_USES
};

typedef struct {
    bool is_used[XREF_SYMBOLS];
    uint32_t symbol; /* being listed */
    bool is_begun;
    unsigned symbols, references;
} CrossReference;

typedef struct {
    bool is_trapping;
    int32_t trap_line;
    Register line_variable, error_variable;

    bool reads_tape; /* these three are about the INPUT under way */
    bool holds_line;
    bool has_more;

    /* What %# chose. It is looked up for each number, as a function or a direct statement may
     * change it while another statement is under way. */
    uint32_t default_style;

    int32_t auto_line, auto_step; /* AUTO is off while the step is 0 */
    bool is_ready_due;

    uint32_t disk_address; /* of the next file that CAT comes to */

    VECTOR(Exposure) exposures;
    CrossReference xref;
} Bazic;

static inline Bazic *bazic_of(const Machine *machine)
{
    return machine->own;
}

extern const Keyword bazic_keywords[];
extern const Builtin bazic_builtins[];
extern const ErrorKind bazic_errors[BAZIC_ERROR_COUNT];
extern const FaultRule bazic_faults[BAZIC_FAULT_COUNT];

/* dialect.c */
bool bazic_scan_name(Scanner *scanner, Name *name);

/* flow.c */
bool bazic_at_statement_end(Compiler *compiler);
void bazic_compile_line(Compiler *compiler);
void bazic_compile_past_end(Compiler *compiler);
void bazic_compile_condition(Compiler *compiler);
void bazic_compile_return(Compiler *compiler);
void bazic_compile_next(Compiler *compiler);
void bazic_compile_exit(Compiler *compiler);
void bazic_compile_def(Compiler *compiler);
void bazic_compile_fnend(Compiler *compiler);
void bazic_compile_errset(Compiler *compiler);
void bazic_compile_data(Compiler *compiler);
void bazic_compile_restore(Compiler *compiler);
bool bazic_trap(Machine *machine);

/* format.c. A style is a format packed into a word; 0 is free form, and no format gives it. */
enum {
    BAZIC_NUMBER_SIZE = 160
};
uint32_t bazic_compile_style(Compiler *compiler, bool *is_default);
void bazic_format_freely(const NumberFormat *number, Value value, char *text); /* of 24 bytes */
Step bazic_format(Machine *machine, uint32_t style, Value value, char text[BAZIC_NUMBER_SIZE],
                  size_t *length);

/* print.c */
void bazic_compile_print(Compiler *compiler);
void bazic_compile_print_at(Compiler *compiler);
void bazic_compile_cls(Compiler *compiler);
void bazic_compile_line_length(Compiler *compiler);

/* What PRINT@ and CLS do. Rows and columns count from 1. */
Step bazic_move_cursor(Runtime *runtime, uint32_t row, uint32_t column);
Step bazic_clear_screen(Runtime *runtime);

/* Compiles `#device`, if it is there, to direct this statement's output. */
bool bazic_compile_device(Compiler *compiler);
Step bazic_choose_device(Machine *machine, const Instruction *instruction);

/* input.c */
void bazic_compile_input(Compiler *compiler);
void bazic_compile_input1(Compiler *compiler);
Step bazic_inchar(Machine *machine, const Instruction *instruction);
Step bazic_instat(Machine *machine, const Instruction *instruction);
Step bazic_cpmfn(Machine *machine, const Instruction *instruction);

/* CP/M's console calls, by their numbers. `byte` is the argument, and becomes the answer. */
bool bazic_is_console_call(int64_t call);
Step bazic_console_call(Runtime *runtime, int64_t call, uint8_t *byte);

/* functions.c */
Step bazic_get_part(Machine *machine, const Instruction *instruction);
Step bazic_set_part(Machine *machine, const Instruction *instruction);
Step bazic_power(Machine *machine, const Instruction *instruction);

/* memory.c */
void bazic_compile_fill(Compiler *compiler);
void bazic_compile_out(Compiler *compiler);
void bazic_compile_break(Compiler *compiler);
bool bazic_compile_addr(Compiler *compiler);
Step bazic_exam(Machine *machine, const Instruction *instruction);

/* Machine code works on a copy of the variables that have addresses. These make the copy, and take
 * back what has changed. They count in machine->progress.index, and may wait. */
Step bazic_variables_to_memory(Machine *machine, Bus *bus);
Step bazic_variables_from_memory(Machine *machine, const Bus *bus);

/* machine_code.c */
Step bazic_call(Machine *machine, const Instruction *instruction);

/* records.c: the bytes of a number, and of a data file. */
enum {
    RECORD_END = 1,
    RECORD_LONG_STRING = 2,
    RECORD_SHORT_STRING = 3,
    BAZIC_PACKED_MAX = 8
};
size_t bazic_packed_size(const NumberFormat *format);
void bazic_pack(const NumberFormat *format, Value value, uint8_t *bytes);
bool bazic_unpack(const NumberFormat *format, const uint8_t *bytes, Value *value);
bool bazic_recognises_data(const NumberFormat *format, const uint8_t *bytes, size_t length);
void bazic_read_item(const NumberFormat *format, const uint8_t *bytes, size_t length,
                     DataItem *item);
void bazic_write_record(const NumberFormat *format, const Record *record, RecordFile *file);

/* read_write.c */
Step bazic_channel_number(Machine *machine, Value value, uint32_t *number);
uint32_t bazic_blocks(uint32_t size);
void bazic_compile_read(Compiler *compiler);
void bazic_compile_write(Compiler *compiler);
Step bazic_typ(Machine *machine, const Instruction *instruction);
Step bazic_filesize(Machine *machine, const Instruction *instruction);
Step bazic_fileptr(Machine *machine, const Instruction *instruction);

/* files.c */
Step bazic_name_file(Machine *machine, Text name, bool is_new, FileRequest *request);
void bazic_compile_create(Compiler *compiler);
void bazic_compile_destroy(Compiler *compiler);
void bazic_compile_open(Compiler *compiler);
void bazic_compile_close(Compiler *compiler);
void bazic_compile_doscmd(Compiler *compiler);
void bazic_compile_cat(Compiler *compiler);
Step bazic_file(Machine *machine, const Instruction *instruction);

/* commands.c */
int32_t bazic_expect_argument(Compiler *compiler);
void bazic_end_arguments(Compiler *compiler);
void bazic_compile_list(Compiler *compiler);
void bazic_compile_del(Compiler *compiler);
void bazic_compile_scr(Compiler *compiler);
void bazic_compile_ren(Compiler *compiler);
void bazic_compile_auto(Compiler *compiler);
void bazic_compile_edit(Compiler *compiler);
void bazic_compile_psize(Compiler *compiler);
void bazic_compile_memset(Compiler *compiler);
void bazic_compile_run(Compiler *compiler);
void bazic_compile_save(Compiler *compiler);
void bazic_compile_nsave(Compiler *compiler);
void bazic_compile_load(Compiler *compiler);
void bazic_compile_chain(Compiler *compiler);
void bazic_compile_append(Compiler *compiler);
void bazic_compile_bye(Compiler *compiler);

/* line_walker.c: a line as XREF sees it, whether or not it would run. */
typedef enum {
    ITEM_END,
    ITEM_LINE_NUMBER,
    ITEM_VARIABLE,
    ITEM_FUNCTION
} ItemKind;

typedef struct {
    Scanner scan;
    bool wants_line, in_line_list, in_print, after_branch;

    /* The item that was found last, which ends where the scanner is. */
    size_t start;
    int32_t number;
    Name name;

    const char *mistake; /* explains one that was passed and that XREF stops at; or NULL */
} LineWalker;

LineWalker bazic_walk_line(const Runtime *runtime, const Line *line);
ItemKind bazic_next_item(const Machine *machine, LineWalker *walker);

Step bazic_renumber(Machine *machine, const Instruction *instruction); /* renumber.c: from b by c */
Step bazic_xref(Machine *machine, const Instruction *instruction);     /* xref.c */

/* tokens.c */
TokenResult bazic_untokenise(const uint8_t *bytes, size_t length, Buffer *text,
                             char why[BASIC_WHY_MAX]);

#endif
