/* Compiling for each target, and models of their consoles to run the result against. A model fails
 * the test if the code breaks one of its console's rules. */
#ifndef TESTS_SUPPORT_BOARD_MODEL_H
#define TESTS_SUPPORT_BOARD_MODEL_H

#include "interp/processors/cdp1802.h"
#include "interp/rca_compiler/rca_compiler.h"
#include "tests/support/check.h"

typedef struct {
    RcaTarget target;
    bool is_done;
    const char *errors; /* a line for each: the line's place in the program, and the message */
    Capture outputs[OUTPUT_FORM_COUNT];
    size_t code_size;
} Compiled;

/* Such as "membership,baud=300". */
RcaTarget target_of(const char *text);

/* The lines of `program` are in order, and each ends in LF. */
Compiled compile_text(const char *program, RcaTarget target);

typedef struct {
    const char *output;   /* with LF line ends */
    bool has_ended;       /* in the way that the target should; else it waits for a key */
    uint64_t open_cycle;  /* when it printed [ */
    uint64_t close_cycle; /* and ] */
    const Bus *bus;
} BoardRun;

/* Loads the HEX, over memory that is full of junk unless `is_clean`, and runs it. An LF in `input`
 * is typed as CR. A run with no end, or that changes its own code, fails the test. */
BoardRun board_model_run(const Compiled *compiled, const char *input, bool is_clean);

/* Both steps, on junk. The program must compile and end. */
const char *run_compiled(const char *program, const char *target, const char *input);

#endif
