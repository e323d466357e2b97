#include "terminals/receipts.h"

#include <stdlib.h>
#include <string.h>

#include "terminals/link.h"

/* Only the members that `exchange` names are used. */
struct TerminalState {
    Terminal kept;
};

void terminal_want_receipts(Terminal *terminal)
{
    terminal->receipts.are_wanted = true;
}

Traffic terminal_traffic(const Terminal *terminal)
{
    return terminal->receipts.traffic;
}

size_t receipts_room(const Receipts *receipts)
{
    return receipts->are_wanted ? UNDRAWN_MAX - receipts->undrawn.length : SIZE_MAX;
}

bool receipts_note_sent(Receipts *receipts, const uint8_t *bytes, size_t length)
{
    receipts->traffic.output += length;
    return !receipts->are_wanted || bytes_add(&receipts->undrawn, bytes, length);
}

static void forget_drawn(Receipts *receipts, uint64_t drawn)
{
    const uint64_t sent = receipts->traffic.output;
    const uint64_t undrawn = drawn < sent ? sent - drawn : 0;
    if (undrawn < receipts->undrawn.length)
        bytes_drop(&receipts->undrawn, receipts->undrawn.length - (size_t)undrawn);
}

void terminal_take_receipt(Terminal *terminal, uint64_t drawn)
{
    forget_drawn(&terminal->receipts, drawn);
}

static void swap(void *one, void *other, size_t size)
{
    uint8_t held[sizeof(Terminal)];
    memcpy(held, one, size);
    memcpy(one, other, size);
    memcpy(other, held, size);
}

/* Exchanges all that belongs to the user, and nothing that belongs to the link. */
static void exchange(Terminal *one, Terminal *other)
{
#define SWAP(member) swap(&one->member, &other->member, sizeof one->member)
    SWAP(display);
    SWAP(screen_width);
    SWAP(fill);
    SWAP(echo_is_chosen);
    SWAP(commodore);
    SWAP(type_ahead);
    SWAP(input_mode);
    SWAP(flow_keys);
    SWAP(line_end);
    SWAP(hidden);
    SWAP(interrupts);
    SWAP(editor);
    SWAP(output);
    SWAP(held);
    SWAP(delivery);
    SWAP(pacing);
    SWAP(receipts);
    SWAP(counter);
    SWAP(escape_state);
#undef SWAP
    one->editor.display = &one->display;
    other->editor.display = &other->display;
}

TerminalState *terminal_state_take(Terminal *terminal)
{
    TerminalState *state = calloc(1, sizeof *state);
    if (state == NULL)
        return NULL;
    link_init_display(&state->kept);
    exchange(terminal, &state->kept);
    return state;
}

size_t terminal_state_size(const TerminalState *state)
{
    const Terminal *kept = &state->kept;
    return sizeof *state + kept->type_ahead.capacity + kept->output.capacity +
           kept->receipts.undrawn.capacity;
}

/* What was sent and never drawn goes back to the front of the output. */
static void take_back_undrawn(Terminal *terminal)
{
    Receipts *receipts = &terminal->receipts;
    Bytes *output = &terminal->output;
    receipts->traffic.output -= receipts->undrawn.length;
    if (output->length > 0 && !bytes_add(&receipts->undrawn, bytes_front(output), output->length))
        link_fail(terminal);
    bytes_free(output);
    *output = receipts->undrawn;
    receipts->undrawn = (Bytes){0};
}

void terminal_state_restore(TerminalState *state, Terminal *terminal, uint64_t drawn)
{
    exchange(terminal, &state->kept);
    terminal_state_free(state);
    forget_drawn(&terminal->receipts, drawn);
    take_back_undrawn(terminal);
}

void terminal_state_free(TerminalState *state)
{
    if (state != NULL)
        link_free_buffers(&state->kept);
    free(state);
}
