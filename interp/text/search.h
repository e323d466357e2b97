/* Looking for a piece of text in a line of a program. Case is ignored. Outside strings, a blank
 * between two other characters may be missing from the line, since dialects and their users leave
 * blanks out. */
#ifndef INTERP_TEXT_SEARCH_H
#define INTERP_TEXT_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

/* Start from one that has the first three members. */
typedef struct {
    const char *line;
    const char *wanted; /* not empty */
    size_t end;         /* of the last match, which is where the search goes on */
    size_t start;
    bool is_quoted; /* at `end` */
} Search;

/* Finds the next match, or is false. Matches do not overlap. */
bool search_next(Search *search);

#endif
