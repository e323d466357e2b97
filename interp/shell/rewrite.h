/* Editing many lines at once, for the host. The new lines are staged a few at a time, and then
 * merged as one change, so that if one is refused, or there is an interrupt, nothing has changed.
 */
#ifndef INTERP_SHELL_REWRITE_H
#define INTERP_SHELL_REWRITE_H

#include "interp/text/program.h"
#include "interp/vm/machine.h"

typedef enum {
    REWRITE_MATCHES, /* the lines that have `old` get `new` in its place */
    REWRITE_ALL,     /* the text that is the host's data takes the place of every line */
} RewriteKind;

typedef struct {
    RewriteKind kind;
    char old[BASIC_LINE_MAX + 1], new[BASIC_LINE_MAX + 1];
    size_t length; /* of the text */

    size_t at;         /* in the text */
    uint32_t row;      /* how many lines have been taken up, of the text or else of the program */
    uint32_t matches;  /* of `old` */
    bool differs;      /* a staged line is not the same as the program's */
    const Line *wrong; /* the first changed line that has a mistake, while it is staged; or NULL */

    char report[BASIC_WHY_MAX]; /* how REWRITE_MATCHES came out, until the host has taken it */
} Rewrite;

/* It may wait. If it fails, it says why, and `row` is the line that was refused, or 0. */
Step shell_rewrite(Machine *machine, Rewrite *rewrite);

#endif
