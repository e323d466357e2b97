/* The dialects' words: who has one, what another calls it, and what a slip may have been meant for.
 * Words are given in upper case. */
#ifndef INTERP_ADVICE_VOCABULARY_H
#define INTERP_ADVICE_VOCABULARY_H

#include "interp/advice/advice.h"
#include "interp/dialects/dialect.h"

enum {
    WORD_SIZE = 24
};

/* The kinds of word, to be combined. */
enum {
    WORD_KEYWORD = 1, /* a statement or command */
    WORD_FUNCTION = 2,
    WORD_JOINER = 4, /* such as THEN and AND */
    WORD_ANY = WORD_KEYWORD | WORD_FUNCTION | WORD_JOINER,
};

typedef struct {
    char name[WORD_SIZE];
    unsigned kind;
    const char *form; /* these two may be NULL */
    const char *help;
    const Keyword *keyword; /* at most one of these two is set */
    const Builtin *builtin;
} Word;

bool word_find(const Dialect *dialect, const char *name, unsigned kinds, Word *word);

bool word_is_host_command(HostCommands commands, const char *name);

/* If other dialects have a word that this one lacks, says what it is called here, and whose it is.
 */
bool word_explain_foreign(const Dialect *dialect, const char *name, unsigned kinds,
                          char text[ADVICE_SIZE]);

/* If the word is a command on other systems, says how that is done here. */
bool word_explain_wish(const Dialect *dialect, const char *name, char text[ADVICE_SIZE]);

/* Finds the word of the dialect's or the host's that is closest in spelling, if one is close. */
bool word_find_near(const Dialect *dialect, HostCommands commands, const char *name, unsigned kinds,
                    char near[WORD_SIZE]);

#endif
