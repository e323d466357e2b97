/* MITS Altair 8K BASIC 4.0, the first of Microsoft's family. */
#ifndef INTERP_DIALECTS_ALTAIR_H
#define INTERP_DIALECTS_ALTAIR_H

#include "interp/dialects/dialect.h"

/* GOTO is the one keyword that blanks do not break. */
#define ALTAIR_GOTO "G O T O"

enum {
    ALTAIR_HIGHEST_LINE = 65529,
    ALTAIR_STRING_MAX = 255,
    ALTAIR_NUMBER_SIZE = 16
};

enum {
    ALTAIR_OPERAND_MISSING = FAULT_COUNT,
    ALTAIR_THEN_EXPECTED,
    ALTAIR_PROMPT,
    ALTAIR_RESTORE_LINE,
    ALTAIR_PRINT_ONLY,
    ALTAIR_STRING_FUNCTION,
    ALTAIR_BAD_ITEM,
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

/* RND's state, which nothing but RND changes. */
typedef struct {
    double last; /* 0 until RND is first used */
    unsigned multiplier;
    int count; /* of calls since the last nudge */
} AltairRandom;

/* What the console's serial card has received. */
typedef struct {
    uint8_t key;
    bool is_unread;
} AltairConsole;

typedef struct {
    AltairRandom random;
    AltairConsole console;
    Value usr_value; /* USR's argument, until its code replaces that with a result */

    /* Those lately used in lines with no number, each with a comma after it; for the warnings. */
    char typed_names[BASIC_LINE_MAX + 1];
} Altair;

extern const Dialect altair_dialect;
extern const char *const altair_reserved[];
extern const Keyword altair_keywords[];
extern const Builtin altair_builtins[];
extern const Operator altair_operators[];
extern const ErrorKind altair_errors[ALTAIR_ERROR_COUNT];
extern const FaultRule altair_faults[ALTAIR_FAULT_COUNT];

/* words.c */

/* A keyword, a string in quotes, or else one character. */
typedef struct {
    const char *keyword; /* as it is in altair_reserved, or NULL */
    size_t start;
    size_t verbatim; /* from here to the scanner is a string, or the text after REM or DATA */
} AltairToken;

AltairToken altair_take_token(Scanner *scanner);
bool altair_token_is(AltairToken token, const char *keyword);
bool altair_scan_name(Scanner *scanner, Name *name);
Fault altair_tidy(const Syntax *syntax, Entry *entry);

/* Goes on to the colon or line end that ends the statement. */
void altair_skip_statement(Scanner *scanner);

/* statements.c */
void altair_compile_line(Compiler *compiler);
void altair_compile_unnamed(Compiler *compiler);
void altair_expect_statement_end(Compiler *compiler);

/* After a mistake in the statement that has `start` in it, goes on compiling at its end. */
void altair_recover(Compiler *compiler, Scanner start);

/* Compiles the string that is next, which the end of the line closes as well as a quote does. */
void altair_push_quoted(Compiler *compiler);

/* flow.c */
int32_t altair_expect_destination(Compiler *compiler);
void altair_compile_if(Compiler *compiler);
void altair_compile_on(Compiler *compiler);
void altair_compile_next(Compiler *compiler);
void altair_compile_def(Compiler *compiler);
void altair_compile_past_end(Compiler *compiler);
void altair_forget_functions(Machine *machine);

/* print.c. The first writes what STR$ gives. */
size_t altair_format(Value value, char text[ALTAIR_NUMBER_SIZE]);
void altair_compile_print(Compiler *compiler);
void altair_compile_width(Compiler *compiler);
void altair_compile_null(Compiler *compiler);

/* input.c. The first reads as much of a signed constant as starts the text, which may be none. */
Fault altair_read_number(const Machine *machine, Text text, Value *value, bool *is_whole_text);
void altair_compile_input(Compiler *compiler);
void altair_compile_data(Compiler *compiler);
void altair_compile_read(Compiler *compiler);

/* random.c */
Step altair_random(Machine *machine, const Instruction *instruction);

/* memory.c */
Step altair_peek(Machine *machine, const Instruction *instruction);
void altair_compile_poke(Compiler *compiler);

/* ports.c */
Step altair_read_port(Runtime *runtime, uint8_t port, uint8_t *byte);
Step altair_write_port(Runtime *runtime, uint8_t port, uint8_t byte);
void altair_compile_out(Compiler *compiler);
void altair_compile_wait(Compiler *compiler);

/* Forgets a key that a WAIT was woken by and no INP has taken, as a line is about to be read. */
void altair_drop_key(Runtime *runtime);

/* usr.c. Locations 4 to 7 read as the addresses of BASIC's routines, unless they have been set. */
uint8_t altair_read_memory(const Runtime *runtime, uint16_t address);
Step altair_usr(Machine *machine, const Instruction *instruction);

/* commands.c */
void altair_compile_clear(Compiler *compiler);
void altair_compile_continue(Compiler *compiler);
void altair_compile_list(Compiler *compiler);
void altair_compile_new(Compiler *compiler);
void altair_compile_run(Compiler *compiler);
void altair_compile_csave(Compiler *compiler);
void altair_compile_cload(Compiler *compiler);

/* explanations.c. If the error has a cause that surprises people, its explanation names that. */
void altair_explain(Scanner line, Failure *failure);

/* warnings.c */
Step altair_review(Machine *machine, Review *review);

#endif
