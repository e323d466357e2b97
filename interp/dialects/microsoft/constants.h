/* The floating constants of a tokenised program, as text. */
#ifndef INTERP_DIALECTS_MICROSOFT_CONSTANTS_H
#define INTERP_DIALECTS_MICROSOFT_CONSTANTS_H

#include <stdint.h>

#include "interp/dialects/microsoft/tokens.h"
#include "interp/number/digits.h"

enum {
    CONSTANT_TEXT_SIZE = 64
};

/* Spells a constant as that release's LIST does, with ! or # where its type needs one. Where LIST's
 * 6 or 16 digits would change the value, there are as many more as will keep it.
 *
 * `stored` is its four or eight bytes, the first lowest: the fraction with the sign in place of its
 * leading 1, and then the exponent plus 128. */
void microsoft_spell_constant(MicrosoftRelease release, uint64_t stored, bool is_double,
                              char text[CONSTANT_TEXT_SIZE]);

/* Writes the digits with no sign or suffix, plainly or with an exponent, as that release would.
 * Returns the end of what it wrote. */
char *microsoft_write_digits(MicrosoftRelease release, bool is_double, const Digits *digits,
                             char *out);

#endif
