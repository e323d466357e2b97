#include "terminals/base/terminal_type.h"

#include <stdio.h>
#include <strings.h>

#include "terminals/base/keys.h"

enum {
    CODE_SIZE = 16,
    LAST_ADDRESS = 94
};

static size_t move_ansi(char *out, unsigned row, unsigned column)
{
    return (size_t)snprintf(out, CODE_SIZE, "\x1b[%u;%uH", row % 1000 + 1, column % 1000 + 1);
}

/* These terminals take each coordinate as one printing character. */
static size_t move_by_bytes(char *out, char command, unsigned row, unsigned column)
{
    out[0] = KEY_ESCAPE;
    out[1] = command;
    out[2] = (char)(' ' + (row < LAST_ADDRESS ? row : LAST_ADDRESS));
    out[3] = (char)(' ' + (column < LAST_ADDRESS ? column : LAST_ADDRESS));
    return 4;
}

static size_t move_vt52(char *out, unsigned row, unsigned column)
{
    return move_by_bytes(out, 'Y', row, column);
}

static size_t move_adm3a(char *out, unsigned row, unsigned column)
{
    return move_by_bytes(out, '=', row, column);
}

/* The usual letters and colours, the whole screen to scroll, wrapping, and a cursor that shows. A
 * full reset would make a VT100 test itself, and lose what came meanwhile. */
#define ANSI_USUAL_MODES "\x18\x0f\x1b(B\x1b[m\x1b[r\x1b[?7h\x1b[?25h"
#define ANSI_CLEAR "\x1b[H\x1b[2J"
#define ANSI_CLEAR_SCROLLBACK "\x1b[3J"

static const TerminalType types[] = {
    {"ansi", .edits = true, .clear_screen = ANSI_CLEAR,
     .wipe = ANSI_USUAL_MODES ANSI_CLEAR ANSI_CLEAR_SCROLLBACK, .move_cursor = move_ansi},
    {"vt52", 80, .short_cursor_keys = true, .clear_screen = "\x1bH\x1bJ", .move_cursor = move_vt52},
    {"adm3a", 80, .clear_screen = "\x1a", .move_cursor = move_adm3a},
    {"dumb"},
    {"teletype", 72, .prints = true},
    {"petscii", 40, .is_petscii = true, .clear_screen = "\f"},
};

const TerminalType *terminal_type_at(size_t index)
{
    return index < sizeof types / sizeof types[0] ? &types[index] : NULL;
}

const TerminalType *terminal_type_find(const char *name)
{
    const TerminalType *type;
    for (size_t i = 0; (type = terminal_type_at(i)) != NULL; i++) {
        if (strcasecmp(type->name, name) == 0)
            break;
    }
    return type;
}
