/* The kinds of terminal, and what each can do. */
#ifndef TERMINALS_BASE_TERMINAL_TYPE_H
#define TERMINALS_BASE_TERMINAL_TYPE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    unsigned width;           /* until it says otherwise; 0 if that cannot be guessed */
    bool prints;              /* on paper, in capitals: no backspacing and no escape codes */
    bool edits;               /* it has ANSI cursor keys and movement */
    bool short_cursor_keys;   /* ESC A, not ESC [ A */
    bool is_petscii;          /* a Commodore: all that is typed and shown is translated */
    const char *clear_screen; /* NULL if it cannot */
    const char *wipe; /* that also undoes a program's modes and the scrollback, if it has those */
    size_t (*move_cursor)(char *out, unsigned row, unsigned column);
} TerminalType;

/* Whether its width is not that of a window which stands in for it. */
static inline bool terminal_type_has_own_width(const TerminalType *type)
{
    return type->prints || type->is_petscii;
}

/* The types in order, then NULL. */
const TerminalType *terminal_type_at(size_t index);
const TerminalType *terminal_type_find(const char *name);

#endif
