/* Types any bytes at an interpreter and plays its host, interrupting whatever goes on too long. It
 * aborts if the interpreter breaks a promise of basic.h.
 *
 * A script is lines that end in LF. Those of the form /WORD NUMBER, for the words in typist.c, are
 * not typed, but make the host do something, such as fail an allocation. */
#ifndef TESTS_SUPPORT_TYPIST_H
#define TESTS_SUPPORT_TYPIST_H

#include <stdio.h>

#include "tests/support/small_disk.h"

typedef struct {
    Basic *basic;
    SmallDisk disk;
    BasicStop stop;
    int32_t budget; /* for each basic_run */

    /* In units of budget. */
    int64_t patience; /* for one line, before it is interrupted */
    int64_t stamina;  /* left for the script, whose rest is then not typed */

    unsigned interrupt_in; /* runs, counting from 1; 0 for none */
    unsigned sync_in;
    bool interrupts_hard;

    bool is_disturbed; /* by the script's own actions, or for going on too long */
    size_t errors;
    uint64_t digest; /* of all that has been printed */
    FILE *log;       /* if not NULL, gets what is typed and printed */
} Typist;

/* Leaves the interpreter at its first prompt. */
void typist_begin(Typist *typist, const Dialect *dialect);

/* Types the script, and leaves the interpreter at its prompt. */
void typist_type(Typist *typist, const char *script, size_t length);

/* Loads a program as the host would, and returns whether it was taken. */
bool typist_load(Typist *typist, const char *text, size_t length);

/* The program's text, with a NUL after it. The caller frees it. */
char *typist_program(const Typist *typist);

/* Frees the interpreter, which asserts that every block it took has been given back. */
void typist_end(Typist *typist);

/* The words that may follow a slash, then NULL. */
const char *typist_word_at(size_t index);

#endif
