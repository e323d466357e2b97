/* Lawrence Livermore Laboratory's BASIC for the 8080. */
#ifndef INTERP_DIALECTS_LLL_H
#define INTERP_DIALECTS_LLL_H

#include "interp/dialects/dialect.h"

enum {
    LLL_WIDTH = 72
};

enum {
    LLL_AFTER_END = FAULT_COUNT,
    LLL_AFTER_LOOP,
    LLL_CHARACTER,
    LLL_PARENTHESIS,
    LLL_UNFINISHED,
    LLL_LINE_HIGH,
    LLL_FUNCTION,
    LLL_NO_CHOICE,

    LLL_FAULT_COUNT,
};

enum {
    LLL_MEMORY_FULL = 22,
    LLL_ERROR_COUNT = 23
};

typedef struct {
    uint32_t column; /* within the PRINT under way, as the original counted it */
    bool offers_choices;
} Lll;

extern const Keyword lll_keywords[];
extern const Builtin lll_builtins[];
extern const ErrorKind lll_errors[LLL_ERROR_COUNT];
extern const FaultRule lll_faults[LLL_FAULT_COUNT];

/* errors.c */

/* A mistake is error 07 if the line ends where more is needed. */
Fault lll_refine_fault(const Compiler *compiler, Fault fault);

/* Whether the rest of the line is at least `least` characters of the word, and nothing else. */
bool lll_ends_in(Scanner rest, const char *word, size_t least);

/* statements.c */
int32_t lll_expect_destination(Compiler *compiler);

/* print.c */
void lll_compile_print(Compiler *compiler);
Step lll_number_fault(Machine *machine, NumberStatus status);

#endif
