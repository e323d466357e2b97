#include "terminals/emulation.h"

#include <string.h>

#include "terminals/link.h"

_Static_assert(SCREEN_ACTION_COUNT <= 32, "each needs a bit in Emulator.modes");

enum {
    STATUS_ROW = SCREEN_LAST_ROW + 1 /* the H19's 25th line */
};

/* Returns whether what follows is on a new line of text. */
static bool carry_out(Terminal *terminal, ScreenAction action)
{
    Emulator *emulator = &terminal->emulator;
    const CodeReader *reader = &emulator->reader;
    switch (action) {
    case SCREEN_NOTHING:
        return false;
    case SCREEN_ANSI:
        terminal_write(terminal, "\033[", 2);
        return true;
    case SCREEN_UP:
    case SCREEN_DOWN:
    case SCREEN_UP_OR_SCROLL:
        screen_move_vertically(terminal, action);
        return true;
    case SCREEN_LEFT:
    case SCREEN_RIGHT:
        screen_move_sideways(terminal, action);
        return false;
    case SCREEN_HOME:
        screen_home(terminal);
        return true;
    case SCREEN_MOVE:
        /* A row that is off the screen is how a program moves along its own. */
        screen_move(terminal, (ScreenPlace){reader->row <= STATUS_ROW ? reader->row : emulator->row,
                                            reader->column});
        return true;
    case SCREEN_SAVE_CURSOR:
        emulator->saved = screen_cursor(terminal);
        screen_send(terminal, action, 1);
        return false;
    case SCREEN_RESTORE_CURSOR:
        if (screen_send(terminal, action, 1))
            screen_note_cursor(terminal, emulator->saved);
        else
            screen_move(terminal, emulator->saved);
        return true;
    case SCREEN_RESET:
        terminal_settle_emulation(terminal);
        screen_clear(terminal);
        return true;
    case SCREEN_CLEAR:
        screen_clear(terminal);
        return true;
    case SCREEN_ERASE_TO_END:
    case SCREEN_ERASE_FROM_START:
    case SCREEN_ERASE_LINE:
    case SCREEN_ERASE_LINE_TO_END:
    case SCREEN_ERASE_LINE_FROM_START:
        screen_erase(terminal, action);
        return false;
    case SCREEN_INSERT_LINE:
    case SCREEN_DELETE_LINE:
        if (screen_send(terminal, action, 1))
            terminal_write(terminal, "\r", 1);
        return true;
    case SCREEN_GRAPHICS:
    case SCREEN_GRAPHICS_END:
        emulator->is_in_graphics = action == SCREEN_GRAPHICS;
        return false;
    default:
        emulator->modes |= UINT32_C(1) << action;
        screen_send(terminal, action, 1);
        return false;
    }
}

void terminal_write_emulated(Terminal *terminal, const char *text, size_t length, TextShown shown,
                             void *context)
{
    Emulator *emulator = &terminal->emulator;
    const bool has_unicode = terminal->display.type->edits && !terminal_is_seven_bit(terminal);
    size_t start = 0; /* of the text that has yet to be written */
    for (size_t at = 0; at < length; at++) {
        const uint8_t byte = (uint8_t)text[at];
        const ScreenAction action = emulation_read(emulator->emulation, &emulator->reader, byte);
        const char *graphic = action == SCREEN_TEXT && emulator->is_in_graphics
                                  ? emulation_graphic(byte, has_unicode)
                                  : NULL;
        if (action == SCREEN_TEXT && graphic == NULL)
            continue;
        terminal_write(terminal, text + start, at - start);
        shown(context, text + start, at - start);
        start = at + 1;
        if (graphic != NULL) {
            terminal_write(terminal, graphic, strlen(graphic));
            shown(context, graphic, strlen(graphic));
        } else if (carry_out(terminal, action)) {
            shown(context, "\n", 1);
        }
    }
    terminal_write(terminal, text + start, length - start);
    shown(context, text + start, length - start);
}

void emulator_count_rows(Emulator *emulator, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        emulator->row += text[i] == '\n' && emulator->row < SCREEN_LAST_ROW;
}

/* A mode is ended even if the program ended it, as an interrupt may have dropped that. */
void terminal_settle_emulation(Terminal *terminal)
{
    Emulator *emulator = &terminal->emulator;
    for (unsigned mode = SCREEN_REVERSE; mode < SCREEN_ACTION_COUNT; mode += 2) {
        if ((emulator->modes & UINT32_C(1) << mode) != 0)
            screen_send(terminal, (ScreenAction)(mode + 1), 1);
    }
    emulator->modes = 0;
    emulator->is_in_graphics = false;
    emulator->reader = (CodeReader){0};
}

const Emulation *terminal_emulation(const Terminal *terminal)
{
    return terminal->emulator.emulation;
}

void terminal_set_emulation(Terminal *terminal, const Emulation *emulation)
{
    terminal_settle_emulation(terminal);
    terminal->emulator = (Emulator){emulation, .row = SCREEN_LAST_ROW, .is_known = true};
}

const TerminalType *terminal_type_for_programs(const Terminal *terminal)
{
    const Emulation *emulation = terminal->emulator.emulation;
    const TerminalType *own = terminal->display.type;
    return emulation != NULL && own->clear_screen != NULL ? emulation_type(emulation) : own;
}

void terminal_watch_for_emulation(Terminal *terminal, const char *text, size_t length)
{
    Emulator *emulator = &terminal->emulator;
    if (emulator->is_known || emulator->wanted != NULL)
        return;
    const Emulation *guess = emulation_guess(text, length);
    if (guess != NULL && emulation_type(guess) != terminal->display.type)
        emulator->wanted = guess;
}

const Emulation *terminal_take_wanted_emulation(Terminal *terminal)
{
    const Emulation *wanted = terminal->emulator.wanted;
    terminal->emulator.wanted = NULL;
    terminal->emulator.is_known |= wanted != NULL;
    return wanted;
}
