/* Help that goes beyond a dialect's own messages. It is worked out from the tables and compilers of
 * all the dialects, and needs no interpreter. */
#ifndef INTERP_ADVICE_ADVICE_H
#define INTERP_ADVICE_ADVICE_H

#include "interp/base/host_types.h"
#include "interp/dialects/registry.h"

enum {
    ADVICE_SIZE = 400,
    ADVICE_SUMMARY_SIZE = 64,
};

typedef struct {
    char text[ADVICE_SIZE]; /* the rule that was broken, and the way out */

    /* The line and the byte of it to point to. It is empty if no place is to blame. */
    char line[BASIC_LINE_MAX + 1];
    size_t place;
    bool line_was_shown; /* as the end of the dialect's own message */
} Advice;

/* The host's own commands, to be offered as near spellings: each in turn, and then NULL. */
typedef struct {
    const char *(*at)(const void *context, size_t index);
    const void *context;
} HostCommands;

/* Whether a typed line that starts with `word`, given in upper case, is the dialect's own: it is an
 * assignment, or the word is a command, or the line lacks only a number to be a statement. */
bool advice_has_use_for(const Dialect *dialect, const char *word, const char *line);

/* Whether the dialect would take this as a statement of a program. */
bool advice_accepts_statement(const Dialect *dialect, const char *statement);

/* Explains the mistake in a line, and returns true, if it has one that a run would meet. `mode`
 * is the compiler's as the lines before leave it, or 0. */
bool advice_on_line(const Dialect *dialect, unsigned mode, HostCommands commands, const char *line,
                    Advice *advice);

/* Explains the `fault` that `line` ended with, for which the interpreter gave `why`. */
void advice_on_error(const Dialect *dialect, HostCommands commands, const char *line, int fault,
                     const char *why, Advice *advice);

/* For HELP on a word that the dialect lacks: says whose it is, or what may have been meant. False
 * if there is nothing to say. */
bool advice_on_word(const Dialect *dialect, HostCommands commands, const char *word,
                    char text[ADVICE_SIZE]);

typedef enum {
    ROLE_KEYWORD, /* a statement, a command, or a word such as THEN */
    ROLE_FUNCTION,
    ROLE_REMARK, /* the rest of the line is not BASIC */
} WordRole;

/* Gives `each` all of the dialect's words, for colouring a program. One may come twice, and then
 * the later role is the better. */
void advice_each_word(const Dialect *dialect,
                      void (*each)(void *context, const char *name, WordRole role), void *context);

/* What a program says of itself in its first remark, less its `name` and any ornament; empty if
 * there is none. `start` is as much of its text as is at hand. */
void advice_summary(const Dialect *dialect, const char *name, const char *start, size_t length,
                    char summary[ADVICE_SUMMARY_SIZE]);

#endif
