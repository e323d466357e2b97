/* Leaving nothing of one user for the next, on a terminal that stays connected. */
#include <string.h>

#include "terminals/link.h"

enum {
    SCREEN_ROWS = 24
};

uint64_t terminal_last_key_time(const Terminal *terminal)
{
    return terminal->last_key_time;
}

void terminal_forget_keys(Terminal *terminal)
{
    terminal_forget(terminal);
    terminal_set_interrupt_keys(terminal, true, '\0');
    link_drop_input(terminal);
    terminal->last_key_time = 0;
}

void terminal_drop_output(Terminal *terminal)
{
    link_drop_output(terminal);
    terminal->delivery = DELIVERY_DONE;
    terminal->escape_state = 0;
}

void terminal_wipe_screen(Terminal *terminal)
{
    const TerminalType *type = terminal->display.type;
    const char *wipe = type->wipe != NULL ? type->wipe : type->clear_screen;
    if (wipe != NULL) {
        terminal_write(terminal, wipe, strlen(wipe));
        terminal->display.column = 0;
        return;
    }
    terminal_write(terminal, "\r\n", 2);
    for (int row = 1; !type->prints && row < SCREEN_ROWS; row++)
        terminal_write(terminal, "\n", 1);
}
