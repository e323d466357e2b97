/* A terminal's type, width and echo, and its binary mode. */
#include "terminals/base/petscii.h"
#include "terminals/link.h"

enum {
    DEFAULT_FILL = 2
};

const TerminalType *terminal_type(const Terminal *terminal)
{
    return terminal->display.type;
}

void terminal_set_type(Terminal *terminal, const TerminalType *type)
{
    const TerminalType *old = terminal->display.type;
    if (type != old && terminal_type_has_own_width(type)) {
        if (!terminal_type_has_own_width(old))
            terminal->screen_width = terminal->display.width;
        terminal->display.width = 0;
        terminal->fill = DEFAULT_FILL;
    } else if (type != old && terminal_type_has_own_width(old)) {
        terminal->display.width = terminal->screen_width;
    }
    terminal->commodore.has_both_cases = false;
    terminal->display.type = type;
}

bool terminal_can_be(const Terminal *terminal, const TerminalType *type)
{
    return !type->is_petscii || !terminal->display.is_seven_bit;
}

void terminal_detect_petscii(Terminal *terminal, bool detects)
{
    if (!detects)
        terminal->commodore.type_before_detection = NULL;
    else if (terminal->commodore.type_before_detection == NULL)
        terminal->commodore.type_before_detection = terminal->display.type;
}

bool link_detects_type(Terminal *terminal, uint8_t key)
{
    const TerminalType *type = terminal->commodore.type_before_detection;
    if (type == NULL || (key != PETSCII_DELETE && key != KEY_DELETE && key != '\b'))
        return false;
    if (key == PETSCII_DELETE)
        type = terminal_type_find("petscii");
    if (type == terminal->display.type || !terminal_can_be(terminal, type))
        return false;
    terminal_set_type(terminal, type);
    /* A Commodore's modem may have refused to let us echo, though the machine itself does not. */
    if (!terminal->pacing.fixed)
        terminal_set_echo(terminal, true);
    return true;
}

bool terminal_sends_lines(const Terminal *terminal)
{
    return terminal->sends_lines;
}

void terminal_set_sends_lines(Terminal *terminal, bool sends_lines)
{
    terminal->sends_lines = sends_lines;
}

bool terminal_echoes(const Terminal *terminal)
{
    return terminal->display.echoes;
}

void terminal_set_echo(Terminal *terminal, bool echoes)
{
    terminal->display.echoes = echoes;
    terminal->echo_is_chosen = true;
    if (terminal->transport->choose_echo != NULL)
        terminal->transport->choose_echo(terminal);
}

bool terminal_can_be_binary(const Terminal *terminal)
{
    return terminal->transport->set_binary != NULL && !terminal->display.is_seven_bit;
}

void terminal_set_binary(Terminal *terminal, bool is_binary)
{
    if (is_binary == terminal_is_binary(terminal))
        return;
    /* The text before a transfer, and the end of one, each go out in their own mode. */
    terminal->held = false;
    link_write(terminal);
    terminal->input_mode = is_binary ? INPUT_BINARY : INPUT_LINES;
    terminal->line_end = (LineEnd){0};
    if (is_binary)
        terminal_set_interrupt_keys(terminal, true, '\0');
    else
        link_drop_input(terminal);
    terminal->transport->set_binary(terminal, is_binary);
}

bool terminal_is_binary(const Terminal *terminal)
{
    return terminal->input_mode == INPUT_BINARY;
}

void terminal_note_block(Terminal *terminal, bool was_sound)
{
    if (terminal->transport->note_block != NULL)
        terminal->transport->note_block(terminal, was_sound);
}

unsigned terminal_width(const Terminal *terminal)
{
    return display_width(&terminal->display);
}

void terminal_set_width(Terminal *terminal, unsigned width)
{
    terminal->display.width = width;
}

bool terminal_is_seven_bit(const Terminal *terminal)
{
    return display_is_seven_bit(&terminal->display);
}
