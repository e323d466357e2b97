/* Renumbering a program, and the references in it, in any dialect. */
#ifndef INTERP_SHELL_RENUMBER_H
#define INTERP_SHELL_RENUMBER_H

#include "interp/vm/machine.h"

typedef struct {
    int32_t first, step;
    int32_t highest; /* that the last line may have */

    /* A reference to a line that is not there is left alone. If this is set, and a line would come
     * to have that number, nothing is renumbered. */
    bool guards_stray_jumps;

    int32_t from; /* the lines before this keep their numbers */

    /* If not NULL, this prints a report of such a reference, in the line whose old number is given.
     */
    void (*report_stray_jump)(Machine *machine, int32_t target, int32_t line);
} Numbering;

/* Renumbering may wait, and counts the lines in machine->progress.index. If it fails, it says at
 * which line and nothing has changed. Otherwise the code is stale, so only machine_end may follow.
 */
Step shell_renumber(Machine *machine, const Numbering *numbering);

#endif
