/* MITS Altair 8K BASIC 4.0, the first of Microsoft's family. */
#ifndef INTERP_DIALECTS_ALTAIR_H
#define INTERP_DIALECTS_ALTAIR_H

#include "interp/dialects/microsoft/microsoft.h"

enum {
    ALTAIR_RESTORE_LINE = MICROSOFT_FAULT_COUNT,
    ALTAIR_STRING_FUNCTION,
    ALTAIR_CASSETTE_FORM,
    ALTAIR_CASSETTE_NAME,
    ALTAIR_FAULT_COUNT,
};

typedef enum {
    ALTAIR_SN,
    ALTAIR_NF,
    ALTAIR_RG,
    ALTAIR_OD,
    ALTAIR_FC,
    ALTAIR_OV,
    ALTAIR_OM,
    ALTAIR_UL,
    ALTAIR_BS,
    ALTAIR_DD,
    ALTAIR_DIVISION,
    ALTAIR_ID,
    ALTAIR_TM,
    ALTAIR_LS,
    ALTAIR_CN,
    ALTAIR_UF,
    ALTAIR_MO,
    ALTAIR_ERROR_COUNT
} AltairError;

typedef struct {
    Microsoft microsoft;
    Value usr_value; /* USR's argument, until its code replaces that with a result */
} Altair;

extern const Dialect altair_dialect;
extern const char *const altair_reserved[];
extern const Keyword altair_keywords[];
extern const Builtin altair_builtins[];
extern const Operator altair_operators[];
extern const ErrorKind altair_errors[ALTAIR_ERROR_COUNT];
extern const FaultRule altair_faults[ALTAIR_FAULT_COUNT];

/* words.c */
Fault altair_tidy(const Syntax *syntax, Entry *entry);

/* Whether there is an ELSE after an IF, where it is taken for a variable or ignored. */
bool altair_has_else(Scanner line);

/* statements.c */
void altair_compile_line(Compiler *compiler);

/* flow.c */
void altair_compile_if(Compiler *compiler);
void altair_compile_def(Compiler *compiler);
void altair_compile_past_end(Compiler *compiler);

/* print.c */
void altair_compile_print(Compiler *compiler);
void altair_compile_width(Compiler *compiler);

/* usr.c. Locations 4 to 7 read as the addresses of BASIC's routines, unless they have been set. */
Step altair_peek(Machine *machine, const Instruction *instruction);

Step altair_usr(Machine *machine, const Instruction *instruction);

/* commands.c */
void altair_compile_clear(Compiler *compiler);
void altair_compile_list(Compiler *compiler);
void altair_compile_new(Compiler *compiler);
void altair_compile_run(Compiler *compiler);
void altair_compile_csave(Compiler *compiler);
void altair_compile_cload(Compiler *compiler);

/* explanations.c. If the error has a cause that surprises people, its explanation names that. */
void altair_explain(Scanner line, Failure *failure);

#endif
