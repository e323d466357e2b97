#include "interp/text/search.h"

#include <string.h>

#include "interp/text/characters.h"

static void pass_character(Search *search)
{
    search->is_quoted ^= search->line[search->end++] == '"';
}

/* Takes the wanted text if it is next. */
static bool take_match(Search *search)
{
    Search ahead = *search;
    ahead.start = ahead.end;
    for (const char *next = ahead.wanted; *next != '\0';) {
        if (upper_case(*next) == upper_case(ahead.line[ahead.end])) {
            pass_character(&ahead);
            next++;
            continue;
        }
        if (*next != ' ' || ahead.is_quoted || ahead.end == ahead.start)
            return false;
        next += strspn(next, " ");
        if (*next == '\0')
            return false;
    }
    *search = ahead;
    return true;
}

bool search_next(Search *search)
{
    for (; search->line[search->end] != '\0'; pass_character(search)) {
        if (upper_case(search->line[search->end]) == upper_case(search->wanted[0]) &&
            take_match(search))
            return true;
    }
    return false;
}
