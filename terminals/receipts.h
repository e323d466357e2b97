/* A terminal whose other end says how much output it has drawn. That paces the output, and lets a
 * new link go on from the very byte where a lost one stopped. */
#ifndef TERMINALS_RECEIPTS_H
#define TERMINALS_RECEIPTS_H

#include "terminals/terminal.h"

enum {
    UNDRAWN_MAX = 16 * 1024 /* of output that has been sent; the rest waits for a receipt */
};

/* Both are counted in bytes, from the start of the first link. */
typedef struct {
    uint64_t keys;   /* that have come */
    uint64_t output; /* that has been sent */
} Traffic;

void terminal_want_receipts(Terminal *terminal);
Traffic terminal_traffic(const Terminal *terminal);

/* Takes a receipt for the first `drawn` bytes of all the output. Any number is harmless. */
void terminal_take_receipt(Terminal *terminal, uint64_t drawn);

/* What a terminal had in hand when its link was lost: its settings, the type-ahead, the line being
 * edited and the lines before it, and the output that had not been drawn. */
typedef struct TerminalState TerminalState;

/* Takes that from a terminal that is about to be closed. NULL if there is no memory. */
TerminalState *terminal_state_take(Terminal *terminal);

size_t terminal_state_size(const TerminalState *state);

/* Puts it in place of the terminal's own, and frees it. Output starts again after the first `drawn`
 * bytes, or as near to there as was kept. */
void terminal_state_restore(TerminalState *state, Terminal *terminal, uint64_t drawn);

/* `state` may be NULL. */
void terminal_state_free(TerminalState *state);

#endif
