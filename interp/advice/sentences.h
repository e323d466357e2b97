/* Putting a piece of advice together. */
#ifndef INTERP_ADVICE_SENTENCES_H
#define INTERP_ADVICE_SENTENCES_H

#include "interp/advice/advice.h"

/* Adds a sentence, as far as it fits. */
void add_sentence(char text[ADVICE_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds one that names the other dialects for which `has` is true of `thing`, if there are any, and
 * says that they have `what`. */
void add_owners(char text[ADVICE_SIZE], const Dialect *dialect,
                bool (*has)(const Dialect *other, const char *thing), const char *thing,
                const char *what);

#endif
