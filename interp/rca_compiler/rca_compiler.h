/* RCA BASIC 1's compiler: from a program's text to CDP1802 code for a real board.
 *
 * Like the interpreter it does no I/O, takes its memory from a counted allocator, and works a
 * little at a time. */
#ifndef INTERP_RCA_COMPILER_H
#define INTERP_RCA_COMPILER_H

#include "interp/base/memory_pool.h"
#include "interp/rca_compiler/output_form.h"
#include "interp/rca_compiler/target.h"

typedef struct RcaCompiler RcaCompiler;

enum {
    RCA_ERRORS_MAX = 50, /* it gives up after so many */
    RCA_MESSAGE_SIZE = BASIC_WHY_MAX + 80,
};

typedef struct {
    RcaTarget target;
    unsigned forms; /* a bit for each OutputForm that is wanted */
    size_t memory_limit;
    MemoryPool pool; /* zeroed if there is none */

    /* The text of a line, counting from 0, or NULL past the last. It ends at an LF or a NUL. The
     * lines are in order of number, and must not change until the compiler is freed. */
    const char *(*line_at)(void *context, size_t index);

    /* Is given each error, with its line counting from 1, or 0 if it is about no one line. */
    void (*report)(void *context, size_t line, const char *message);
    void *context;
} RcaCompilerOptions;

typedef enum {
    COMPILER_WORKING,
    COMPILER_DONE,
    COMPILER_FAILED,
} RcaCompilerStatus;

/* NULL if there is no memory. */
RcaCompiler *rca_compiler_new(const RcaCompilerOptions *options);
void rca_compiler_free(RcaCompiler *compiler);

/* Works for some tens of microseconds. */
RcaCompilerStatus rca_compiler_step(RcaCompiler *compiler);

/* After COMPILER_DONE, one of the forms that were asked for. It lasts as long as the compiler. */
const char *rca_compiler_output(const RcaCompiler *compiler, OutputForm form, size_t *length);

/* After COMPILER_DONE, how many bytes of code there are, library and all. */
size_t rca_compiler_code_size(const RcaCompiler *compiler);

#endif
