/* A line that the compiler stopped in, taken apart as its writer would see it. */
#ifndef INTERP_ADVICE_MISTAKE_H
#define INTERP_ADVICE_MISTAKE_H

#include "interp/advice/trial.h"
#include "interp/advice/vocabulary.h"

/* Places are offsets in the text. */
typedef struct {
    const Dialect *dialect;
    HostCommands commands;
    const char *text;
    Fault fault;
    bool is_typed; /* it has no number */
    size_t body;
    size_t next; /* the first thing that the compiler did not take */

    /* The statement that the mistake is in. */
    size_t statement;
    const Keyword *keyword; /* NULL if it starts with none */
    size_t after_keyword;
    bool follows_then;

    /* The word that the compiler stopped in or before, in upper case; empty if there is none. */
    char word[WORD_SIZE];
    size_t word_start;
    char after_word; /* the next character but blanks */
} Mistake;

/* The result points into `trial`, which must have a fault. */
Mistake mistake_of(const Dialect *dialect, HostCommands commands, const Trial *trial);

bool mistake_is_in(const Mistake *mistake, const char *keyword);

/* Each of these writes advice and returns true, if the mistake is of its kind. */

/* Something that other BASICs allow, or another way to write a sign. In signs.c. */
bool explain_sign(const Mistake *mistake, Advice *advice);

/* A first word that is another dialect's, the system's, or misspelt. In words.c. */
bool explain_known_word(const Mistake *mistake, Advice *advice);

/* Any other word that is unknown, or too long for a name. In words.c. */
bool explain_word(const Mistake *mistake, Advice *advice);

/* A statement that starts with no keyword. In words.c. */
bool explain_start(const Mistake *mistake, Advice *advice);

#endif
