/* Characters in BASIC's terms, whatever the locale. */
#ifndef INTERP_TEXT_CHARACTERS_H
#define INTERP_TEXT_CHARACTERS_H

#include <stdbool.h>
#include <stddef.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char upper_case(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static inline bool is_letter(char c)
{
    return upper_case(c) >= 'A' && upper_case(c) <= 'Z';
}

/* Counts each UTF-8 sequence as one. */
size_t character_count(const char *text);

/* Replaces, in place, what word processors and web pages do to a line of BASIC: curly quotes
 * around strings, no-break spaces, and outside strings, the up arrow and the minus sign. */
void characters_straighten(char *line);

#endif
