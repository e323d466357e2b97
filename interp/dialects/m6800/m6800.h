/* Motorola's M6800 BASIC, with the MDOS disk statements. */
#ifndef INTERP_DIALECTS_M6800_H
#define INTERP_DIALECTS_M6800_H

#include "interp/dialects/dialect.h"

enum {
    M6800_LINE_MAX = 72,
    M6800_STRING_SIZE = 18,
    M6800_DIGITS = 9,
    M6800_NUMBER_SIZE = 32
};

/* The numbers that go after #. Those from the first file's up are channels too. */
enum {
    M6800_CONSOLE = 1,
    M6800_PRINTER = 2,
    M6800_FIRST_FILE = 3,
    M6800_LAST_FILE = 9
};

enum {
    M6800_INPUT = FAULT_COUNT,
    M6800_UNKNOWN_NAME,
    M6800_TRACE,
    M6800_DIRECTION,
    M6800_VAL,
    M6800_FILE_NUMBER,
    M6800_TOO_MANY_FILES,
    M6800_MODE,
    M6800_RECORD,
    M6800_FAULT_COUNT,
};

enum {
    M6800_ERROR_COUNT = 37
};

typedef struct {
    uint32_t input_device;                /* of the INPUT under way */
    bool reply_in_quotes, data_in_quotes; /* a long string has been read in part */
    char exit_name[FILE_NAME_MAX + 1];
} M6800;

extern const Keyword m6800_keywords[];
extern const Builtin m6800_builtins[];
extern const ErrorKind m6800_errors[M6800_ERROR_COUNT];
extern const FaultRule m6800_faults[M6800_FAULT_COUNT];

/* statements.c */
int32_t m6800_expect_destination(Compiler *compiler);
void m6800_compile_unnamed(Compiler *compiler);

/* print.c */
size_t m6800_format(const Machine *machine, Value value, char text[M6800_NUMBER_SIZE]);
void m6800_compile_print(Compiler *compiler);
void m6800_compile_line_length(Compiler *compiler);
void m6800_compile_digits(Compiler *compiler);

/* Compiles `#device`, if it is there, to direct this statement's output. */
bool m6800_compile_device(Compiler *compiler);

/* input.c */
bool m6800_scan_reply(const Machine *machine, Scanner *scanner, Value *value);
void m6800_compile_input(Compiler *compiler);
void m6800_compile_data(Compiler *compiler);
void m6800_compile_read(Compiler *compiler);

/* files.c. This gives the number of an open file that may be written, or else read. */
Step m6800_find_file(Machine *machine, Value number, bool to_write, uint32_t *channel);
void m6800_write_record(const NumberFormat *format, const Record *record, RecordFile *file);
void m6800_compile_open(Compiler *compiler);
void m6800_compile_close(Compiler *compiler);
void m6800_compile_restore(Compiler *compiler);

/* machine_code.c */
Step m6800_user(Machine *machine, const Instruction *instruction);
void m6800_forget_routine(Runtime *runtime); /* USER(X) is X again */

/* commands.c */
void m6800_compile_list(Compiler *compiler);
void m6800_compile_run(Compiler *compiler);
void m6800_compile_new(Compiler *compiler);
void m6800_compile_save(Compiler *compiler);
void m6800_compile_load(Compiler *compiler);
void m6800_compile_append(Compiler *compiler);
void m6800_compile_exit(Compiler *compiler);

#endif
