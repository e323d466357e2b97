/* All that makes one BASIC differ from another. Shared code reads these tables and calls these
 * hooks; it never asks which dialect it serves. A hook may be NULL unless it says otherwise. */
#ifndef INTERP_DIALECTS_DIALECT_H
#define INTERP_DIALECTS_DIALECT_H

#include "interp/compile/syntax.h"
#include "interp/shell/entry.h"
#include "interp/shell/shell.h"
#include "interp/text/buffer.h"
#include "interp/vm/arrays.h"
#include "interp/vm/control.h"
#include "interp/vm/print.h"
#include "interp/vm/strings.h"

/* One of the errors in the dialect's manual. */
typedef struct {
    const char *name; /* as it is printed */
    const char *meaning;
} ErrorKind;

typedef struct {
    uint16_t error;  /* an index into the errors; the first is for any fault not listed */
    const char *why; /* NULL for the fault's usual explanation */
} FaultRule;

typedef enum {
    TOKENS_NOT_OURS,
    TOKENS_READ,
    TOKENS_REFUSED
} TokenResult;

/* Which line is named when READ cannot use an item. */
typedef enum {
    BLAME_READ,
    BLAME_MALFORMED_DATA, /* the item's if it is badly formed, the READ's if of the wrong type */
    BLAME_DATA,
} DataBlame;

struct Dialect {
    const char *name;
    const char *title;
    NumberFormat number;
    Syntax syntax;
    EntryRules entry;
    ControlRules control;
    ArrayRules arrays;
    StringRules strings;
    PrintRules print;
    BasicKeys keys;

    const ErrorKind *errors; /* there may be gaps, with no name */
    size_t error_count;
    const FaultRule *faults; /* indexed by Fault */
    DataBlame data_blame;

    unsigned closes_files;         /* a bit for each Ending of a program that does */
    const char *implied_suffix[3]; /* dropped from the end of file names, in this order */
    const char *tape_end;          /* a word that may close a program on tape */

    int first_routine, last_routine; /* that CALL can name */

    size_t own_size; /* of the state at basic->own, which starts zeroed */

    /* Required. Prints what the dialect says when something ends, such as its error message. */
    void (*announce)(Basic *basic, Ending ending);

    /* Required. Prints the prompt, and before the first, the greeting. */
    void (*prompt)(Basic *basic, Ending ending);

    /* Sees each line typed at the prompt first, and may change it or refuse it. */
    Fault (*intercept)(Basic *basic, char line[BASIC_LINE_MAX + 1]);

    /* Called as RUN starts the program. */
    Step (*start)(Basic *basic);

    /* Called when variables are cleared. */
    void (*clear)(Basic *basic);

    /* Offered each error and interrupt; true if it has set the program counter to a handler. */
    bool (*trap)(Basic *basic);

    /* Decides about overflow, underflow and division by zero. If it returns STEP_NEXT, the nearest
     * result stands. Without it, underflow is silent and the rest are errors. */
    Step (*number_fault)(Basic *basic, NumberStatus status);

    /* Prints the mark for a line, while basic->tracing is set. */
    void (*trace)(Basic *basic, unsigned line);

    /* For editing keys and an interrupt switch that a program can change. */
    void (*adjust_keys)(const Basic *basic, BasicKeys *keys);
    bool (*ignores_interrupt)(const Basic *basic);

    /* Turns a program in the original's own file format into lines of text. */
    TokenResult (*untokenise)(const uint8_t *bytes, size_t length, Buffer *text,
                              char why[BASIC_WHY_MAX]);

    bool (*recognises_data)(const Dialect *dialect, const uint8_t *bytes, size_t length);
};

const char *dialect_explain(const Dialect *dialect, Fault fault);

/* The dialect's error for the last fault. */
unsigned trouble_error(const Basic *basic);
const char *trouble_name(const Basic *basic);

#endif
