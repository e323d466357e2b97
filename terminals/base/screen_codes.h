/* The codes that old programs draw with: what each means on the terminal that it was meant for. */
#ifndef TERMINALS_BASE_SCREEN_CODES_H
#define TERMINALS_BASE_SCREEN_CODES_H

#include <stdint.h>

#include "terminals/base/terminal_type.h"

typedef enum {
    SCREEN_NOTHING, /* the byte is part of a code, or is one that we cannot carry out */
    SCREEN_TEXT,    /* it means the same everywhere */
    SCREEN_ANSI,    /* ESC [, which is left to the user's terminal */
    SCREEN_UP,
    SCREEN_DOWN,
    SCREEN_LEFT,
    SCREEN_RIGHT,
    SCREEN_UP_OR_SCROLL,
    SCREEN_HOME,
    SCREEN_MOVE,
    SCREEN_SAVE_CURSOR,
    SCREEN_RESTORE_CURSOR,
    SCREEN_CLEAR,
    SCREEN_RESET,
    SCREEN_ERASE_TO_END,
    SCREEN_ERASE_FROM_START,
    SCREEN_ERASE_LINE,
    SCREEN_ERASE_LINE_TO_END,
    SCREEN_ERASE_LINE_FROM_START,
    SCREEN_INSERT_LINE,
    SCREEN_DELETE_LINE,
    SCREEN_INSERT_BLANK,
    SCREEN_DELETE_CHARACTER,

    /* Each of the modes has its end after it. */
    SCREEN_REVERSE,
    SCREEN_REVERSE_END,
    SCREEN_INSERTING,
    SCREEN_INSERTING_END,
    SCREEN_HIDDEN_CURSOR,
    SCREEN_HIDDEN_CURSOR_END,
    SCREEN_GRAPHICS,
    SCREEN_GRAPHICS_END,
    SCREEN_ACTION_COUNT
} ScreenAction;

/* A terminal that can be emulated. */
typedef struct Emulation Emulation;

/* Ignores case; NULL if there is none. */
const Emulation *emulation_find(const char *name);
const char *emulation_name(const Emulation *emulation);

/* The type of ours whose codes it understands. */
const TerminalType *emulation_type(const Emulation *emulation);

/* The one that this output seems to be for, or NULL. */
const Emulation *emulation_guess(const char *text, size_t length);

/* The code that is being read. Zeroed, there is none. */
typedef struct {
    uint8_t bytes[4];
    uint8_t length;
    unsigned row, column; /* of the last SCREEN_MOVE, from 0 */
} CodeReader;

/* Takes the next byte of a program's output, and says what is now to be done. */
ScreenAction emulation_read(const Emulation *emulation, CodeReader *reader, uint8_t byte);

/* What the byte shows in SCREEN_GRAPHICS, in UTF-8 or ASCII; NULL if it is itself. */
const char *emulation_graphic(uint8_t byte, bool has_unicode);

#endif
