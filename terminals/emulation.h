/* Showing a program's output as an ADM-3A or an H19 would, on whatever terminal the user has. Only
 * what is given to terminal_write_emulated is translated, so the echo and the system's own messages
 * are as ever. */
#ifndef TERMINALS_EMULATION_H
#define TERMINALS_EMULATION_H

#include "terminals/screen.h"

/* NULL for none. */
const Emulation *terminal_emulation(const Terminal *terminal);
void terminal_set_emulation(Terminal *terminal, const Emulation *emulation);

/* The type whose codes a program is to be given for clearing the screen and moving the cursor. */
const TerminalType *terminal_type_for_programs(const Terminal *terminal);

/* Is told of the text that was shown, with no codes in it, and an LF for each jump of the cursor.
 */
typedef void (*TextShown)(void *context, const char *text, size_t length);

/* As terminal_write, for a program's output while there is an emulation. A code may be split
 * between calls. */
void terminal_write_emulated(Terminal *terminal, const char *text, size_t length, TextShown shown,
                             void *context);

/* For the end of a run: forgets half a code, and ends reverse video and the other modes. */
void terminal_settle_emulation(Terminal *terminal);

/* Looks in a program's output, while there is no emulation, for signs that it wants one. */
void terminal_watch_for_emulation(Terminal *terminal, const char *text, size_t length);

/* The one that is wanted, or NULL. It is given once in a visit, and not after one has been set. */
const Emulation *terminal_take_wanted_emulation(Terminal *terminal);

/* A Terminal's state. Zeroed, it has no emulation. */
typedef struct {
    const Emulation *emulation;
    CodeReader reader;
    unsigned row; /* as far as the line feeds show; the column is the Display's */
    ScreenPlace saved;
    bool is_in_graphics;
    uint32_t modes; /* a bit for the action of each that has been used in this run */

    const Emulation *wanted;
    bool is_known; /* the user needs no hint */
} Emulator;

/* For output.c, with all the text that it writes while there is an emulation. */
void emulator_count_rows(Emulator *emulator, const char *text, size_t length);

#endif
