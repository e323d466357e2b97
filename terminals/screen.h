/* Moving the cursor and erasing, for emulation.c, on any type of terminal: by its own code if it
 * has one, and otherwise as nearly as its other codes allow. */
#ifndef TERMINALS_SCREEN_H
#define TERMINALS_SCREEN_H

#include "terminals/base/screen_codes.h"
#include "terminals/terminal.h"

enum {
    SCREEN_LAST_ROW = 23
};

typedef struct {
    unsigned row, column; /* from 0 */
} ScreenPlace;

/* Sends the terminal's own code, and leaves the cursor for the caller to note. False if it has no
 * such code. */
bool screen_send(Terminal *terminal, ScreenAction action, unsigned times);

ScreenPlace screen_cursor(const Terminal *terminal);
void screen_note_cursor(Terminal *terminal, ScreenPlace place);

void screen_move(Terminal *terminal, ScreenPlace to);
void screen_home(Terminal *terminal);
void screen_clear(Terminal *terminal);

/* Each takes the actions that its name suggests. */
void screen_move_vertically(Terminal *terminal, ScreenAction action);
void screen_move_sideways(Terminal *terminal, ScreenAction action);
void screen_erase(Terminal *terminal, ScreenAction action);

#endif
