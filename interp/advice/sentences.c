#include "interp/advice/sentences.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    OWNERS_MAX = 16
};

void add_sentence(char text[ADVICE_SIZE], const char *format, ...)
{
    size_t length = strlen(text);
    if (length > 0 && length < ADVICE_SIZE - 1)
        text[length++] = ' ';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, ADVICE_SIZE - length, format, arguments);
    va_end(arguments);
}

void add_owners(char text[ADVICE_SIZE], const Dialect *dialect,
                bool (*has)(const Dialect *other, const char *thing), const char *thing,
                const char *what)
{
    const char *owners[OWNERS_MAX];
    size_t count = 0;
    const Dialect *other;
    for (size_t i = 0; count < OWNERS_MAX && (other = dialect_at(i)) != NULL; i++) {
        /* One name stands for a language at all of its precisions. */
        const bool is_repeat = i > 0 && dialect_is_kin(other, dialect_at(i - 1));
        if (!is_repeat && !dialect_is_kin(other, dialect) && has(other, thing))
            owners[count++] = dialect_name(other);
    }
    if (count == 0)
        return;
    add_sentence(text, count == 1 ? "The dialect" : "The dialects");
    for (size_t i = 0; i + 1 < count; i++)
        add_sentence(text, i + 2 < count ? "%s," : "%s and", owners[i]);
    add_sentence(text, "%s %s %s.", owners[count - 1], count == 1 ? "has" : "have", what);
}
