/* RCA's BASIC 1 for the CDP1802, as the MicroDOS interpreter had it. */
#ifndef INTERP_DIALECTS_RCA_H
#define INTERP_DIALECTS_RCA_H

#include "interp/dialects/dialect.h"

/* A program has one file to read and one to write. Input from the first is the shell's
 * input_channel, and output to the second is the standing head. */
enum {
    RCA_READ_CHANNEL,
    RCA_WRITE_CHANNEL
};

#define RCA_XON "\x11"
#define RCA_DC3 "\x13"

enum {
    RCA_UNKNOWN_WORD = FAULT_COUNT,
    RCA_AFTER_JUMP,
    RCA_LIST_ZERO,
    RCA_RANDOM,
    RCA_FAULT_COUNT,
};

enum {
    RCA_ERROR_COUNT = 25,
    RCA_LINE_MAX = 80
};

/* The codes of the editing keys, in memory. */
enum {
    RCA_AT_RUB_OUT = 0x13,
    RCA_AT_CANCEL = 0x14
};

/* What DOUT can name in place of a file. */
typedef struct {
    const char *name;
    uint32_t head;
} RcaDevice;

typedef struct {
    const RcaDevice *device; /* NULL unless one has taken the place of the file being written */
    bool is_greeting_due;

    /* The input line's address in memory; and the pointer and the buffer as they were left there,
     * to tell whether the program has changed them. */
    uint8_t line_address;
    uint8_t shown[1 + RCA_LINE_MAX + 1];
} Rca;

extern const Keyword rca_keywords[];
extern const Builtin rca_builtins[];
extern const ErrorKind rca_errors[RCA_ERROR_COUNT];
extern const FaultRule rca_faults[RCA_FAULT_COUNT];

/* statements.c */

void rca_compile_line(Compiler *compiler);
void rca_compile_unnamed(Compiler *compiler);
Step rca_new(Machine *machine, const Instruction *instruction);

/* machine_code.c. USR's operands are as for a Builtin of three arguments. */
Step rca_usr(Machine *machine, const Instruction *instruction);

/* functions.c */
Step rca_peek(Machine *machine, const Instruction *instruction);

/* print.c */
void rca_compile_print(Compiler *compiler);
void rca_compile_list(Compiler *compiler);

/* Prints a code for the tape reader, but only into a file. It needs print_ready first. */
void rca_print_code(Machine *machine, const char *code);

/* input.c */
/* Puts a new input line in the buffer in memory. */
void rca_show_line(Machine *machine);

void rca_compile_input(Compiler *compiler);
void rca_compile_in(Compiler *compiler);

/* files.c */
void rca_use_terminal(Machine *machine); /* TIN and TOUT */
void rca_write_record(const NumberFormat *format, const Record *record, RecordFile *file);
void rca_compile_din(Compiler *compiler);
void rca_compile_dout(Compiler *compiler);
void rca_compile_rfln(Compiler *compiler);
void rca_compile_wfln(Compiler *compiler);
void rca_compile_weof(Compiler *compiler);
void rca_compile_close(Compiler *compiler);
void rca_compile_tin(Compiler *compiler);
void rca_compile_tout(Compiler *compiler);
void rca_compile_nout(Compiler *compiler);

#endif
