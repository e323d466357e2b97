/* The codes that Microsoft's BASICs gave to their keywords. */
#ifndef INTERP_DIALECTS_MICROSOFT_TOKENS_H
#define INTERP_DIALECTS_MICROSOFT_TOKENS_H

#include <stdbool.h>

typedef enum {
    MICROSOFT_8K,       /* Altair 8K BASIC 4.0 */
    MICROSOFT_EXTENDED, /* Altair Extended and Disk BASIC */
    MICROSOFT_CPM,      /* BASIC-80, for CP/M */
} MicrosoftRelease;

/* After 8K BASIC, a function takes two bytes, and so its token is FF00 plus the second. */
enum {
    TOKEN_FIRST = 0x80,
    TOKEN_FUNCTION = 0xFF,
    TOKEN_FUNCTIONS = TOKEN_FUNCTION << 8,
};

/* The keyword or operator, or NULL if that release has no such token. */
const char *microsoft_word(MicrosoftRelease release, unsigned token);

/* Whether the release gives this token to `word`. */
bool microsoft_token_is(MicrosoftRelease release, unsigned token, const char *word);

#endif
