#include "terminals/screen.h"

#include <string.h>

#include "terminals/link.h"

enum {
    COLUMNS = 80,
    MOVE_CODE_SIZE = 16,

    /* A code of two bytes may take two thousand to imitate. Beyond this much waiting output, it is
     * not done. */
    BACKLOG_MAX = 16 * 1024,
};

/* Each type's own codes, beside those in its TerminalType. */
static const struct {
    const char *type;
    const char *codes[SCREEN_ACTION_COUNT];
} own_codes[] = {
    {"ansi",
     {[SCREEN_UP] = "\033[A",
      [SCREEN_DOWN] = "\033[B",
      [SCREEN_LEFT] = "\b",
      [SCREEN_RIGHT] = "\033[C",
      [SCREEN_UP_OR_SCROLL] = "\033M",
      [SCREEN_HOME] = "\033[H",
      [SCREEN_SAVE_CURSOR] = "\0337",
      [SCREEN_RESTORE_CURSOR] = "\0338",
      [SCREEN_ERASE_TO_END] = "\033[J",
      [SCREEN_ERASE_FROM_START] = "\033[1J",
      [SCREEN_ERASE_LINE] = "\033[2K",
      [SCREEN_ERASE_LINE_TO_END] = "\033[K",
      [SCREEN_ERASE_LINE_FROM_START] = "\033[1K",
      [SCREEN_INSERT_LINE] = "\033[L",
      [SCREEN_DELETE_LINE] = "\033[M",
      [SCREEN_INSERT_BLANK] = "\033[@",
      [SCREEN_DELETE_CHARACTER] = "\033[P",
      [SCREEN_REVERSE] = "\033[7m",
      [SCREEN_REVERSE_END] = "\033[m",
      [SCREEN_INSERTING] = "\033[4h",
      [SCREEN_INSERTING_END] = "\033[4l",
      [SCREEN_HIDDEN_CURSOR] = "\033[?25l",
      [SCREEN_HIDDEN_CURSOR_END] = "\033[?25h"}},
    {"vt52",
     {[SCREEN_UP] = "\033A",
      [SCREEN_DOWN] = "\033B",
      [SCREEN_LEFT] = "\b",
      [SCREEN_RIGHT] = "\033C",
      [SCREEN_UP_OR_SCROLL] = "\033I",
      [SCREEN_HOME] = "\033H",
      [SCREEN_ERASE_TO_END] = "\033J",
      [SCREEN_ERASE_LINE_TO_END] = "\033K"}},
    {"adm3a",
     {[SCREEN_UP] = "\v",
      [SCREEN_DOWN] = "\n",
      [SCREEN_LEFT] = "\b",
      [SCREEN_RIGHT] = "\f",
      [SCREEN_HOME] = "\036"}},
    {"petscii",
     {[SCREEN_UP] = "\x91",
      [SCREEN_DOWN] = "\x11",
      [SCREEN_LEFT] = "\x9D",
      [SCREEN_RIGHT] = "\x1D",
      [SCREEN_HOME] = "\x13",
      [SCREEN_REVERSE] = "\x12",
      [SCREEN_REVERSE_END] = "\x92"}},
    {"dumb", {[SCREEN_LEFT] = "\b"}},
};

static const char *own_code(const Terminal *terminal, ScreenAction action)
{
    for (size_t i = 0; i < sizeof own_codes / sizeof own_codes[0]; i++) {
        if (strcmp(own_codes[i].type, terminal->display.type->name) == 0)
            return own_codes[i].codes[action];
    }
    return NULL;
}

static bool has_backlog(const Terminal *terminal)
{
    return terminal->output.length > BACKLOG_MAX;
}

bool screen_send(Terminal *terminal, ScreenAction action, unsigned times)
{
    const char *code = own_code(terminal, action);
    for (unsigned i = 0; code != NULL && i < times && (i == 0 || !has_backlog(terminal)); i++)
        terminal_write_raw(terminal, code, strlen(code));
    return code != NULL;
}

static void repeat(Terminal *terminal, const char *text, unsigned times)
{
    for (unsigned i = 0; i < times && !has_backlog(terminal); i++)
        terminal_write(terminal, text, strlen(text));
}

/* The cursor. */

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static unsigned last_column(const Terminal *terminal)
{
    const unsigned width = terminal_width(terminal);
    return (width != 0 ? least(width, COLUMNS) : COLUMNS) - 1;
}

ScreenPlace screen_cursor(const Terminal *terminal)
{
    const unsigned width = terminal_width(terminal);
    return (ScreenPlace){terminal->emulator.row,
                         terminal->display.column % (width != 0 ? width : COLUMNS)};
}

void screen_note_cursor(Terminal *terminal, ScreenPlace place)
{
    terminal->emulator.row = place.row;
    terminal->display.column = place.column;
}

/* Paper only goes forward, so a place that has been passed is taken on a new line. */
static void feed_to(Terminal *terminal, ScreenPlace to)
{
    const ScreenPlace from = screen_cursor(terminal);
    if (to.row > from.row)
        repeat(terminal, "\r\n", to.row - from.row);
    else if (to.row < from.row ? from.column > 0 : to.column < from.column)
        repeat(terminal, "\r\n", 1);
    repeat(terminal, " ", to.column - least(to.column, terminal->display.column));
    terminal->emulator.row = to.row;
}

/* Goes a step at a time, which is right even if the row is not known. */
static void step_to(Terminal *terminal, ScreenPlace to)
{
    const ScreenPlace from = screen_cursor(terminal);
    const bool is_back = to.column < from.column;
    const bool is_up = to.row < from.row;
    if ((to.row == from.row || screen_send(terminal, is_up ? SCREEN_UP : SCREEN_DOWN,
                                           is_up ? from.row - to.row : to.row - from.row)) &&
        screen_send(terminal, is_back ? SCREEN_LEFT : SCREEN_RIGHT,
                    is_back ? from.column - to.column : to.column - from.column))
        screen_note_cursor(terminal, to);
    else
        feed_to(terminal, to);
}

void screen_move(Terminal *terminal, ScreenPlace to)
{
    const TerminalType *type = terminal->display.type;
    char code[MOVE_CODE_SIZE];
    to.column = least(to.column, last_column(terminal));
    if (type->move_cursor != NULL) {
        terminal_write_raw(terminal, code, type->move_cursor(code, to.row, to.column));
        link_note_shown(terminal, "\033[H", 3);
        screen_note_cursor(terminal, to);
    } else if (screen_send(terminal, SCREEN_HOME, 1)) {
        screen_note_cursor(terminal, (ScreenPlace){0, 0});
        step_to(terminal, to);
    } else {
        feed_to(terminal, to);
    }
}

void screen_home(Terminal *terminal)
{
    if (screen_send(terminal, SCREEN_HOME, 1))
        screen_note_cursor(terminal, (ScreenPlace){0, 0});
    else
        feed_to(terminal, (ScreenPlace){0, 0});
}

/* A window may have more rows than were counted, so up and down are left to the terminal. */
void screen_move_vertically(Terminal *terminal, ScreenAction action)
{
    ScreenPlace to = screen_cursor(terminal);
    to.row = action == SCREEN_DOWN ? least(to.row + 1, SCREEN_LAST_ROW) : to.row - (to.row > 0);
    if (screen_send(terminal, action, 1) ||
        (action == SCREEN_UP_OR_SCROLL && screen_send(terminal, SCREEN_UP, 1)))
        terminal->emulator.row = to.row;
    else
        feed_to(terminal, to);
}

void screen_move_sideways(Terminal *terminal, ScreenAction action)
{
    ScreenPlace to = screen_cursor(terminal);
    if (action == SCREEN_RIGHT && to.column < last_column(terminal)) {
        to.column++;
        step_to(terminal, to);
    } else if (action == SCREEN_LEFT && to.column > 0 && screen_send(terminal, SCREEN_LEFT, 1)) {
        terminal->display.column--;
    }
}

/* Erasing. */

void screen_clear(Terminal *terminal)
{
    const TerminalType *type = terminal->display.type;
    const char *code = type->clear_screen;
    if (code == NULL)
        code = terminal->display.column > 0 ? "\r\n" : "";
    terminal_write(terminal, code, strlen(code));
    screen_note_cursor(terminal, (ScreenPlace){0, 0});
}

/* For a screen with no code to erase: writes blanks from one place up to another. The last column
 * is left alone, as writing there may scroll. */
static void blank_out(Terminal *terminal, ScreenPlace from, ScreenPlace to)
{
    const ScreenPlace cursor = screen_cursor(terminal);
    if (own_code(terminal, SCREEN_UP) == NULL || has_backlog(terminal))
        return;
    for (ScreenPlace at = from; at.row <= to.row; at = (ScreenPlace){at.row + 1, 0}) {
        const unsigned end = least(at.row == to.row ? to.column : COLUMNS, last_column(terminal));
        step_to(terminal, at);
        repeat(terminal, " ", end - least(end, at.column));
    }
    step_to(terminal, cursor);
}

void screen_erase(Terminal *terminal, ScreenAction action)
{
    const ScreenPlace cursor = screen_cursor(terminal);
    const ScreenPlace past_cursor = {cursor.row, cursor.column + 1};
    const ScreenPlace line_start = {cursor.row, 0};
    const ScreenPlace line_end = {cursor.row, COLUMNS};
    if (screen_send(terminal, action, 1))
        return;
    if (action == SCREEN_ERASE_TO_END && cursor.row == 0 && cursor.column == 0)
        screen_clear(terminal);
    else if (action == SCREEN_ERASE_TO_END)
        blank_out(terminal, cursor, (ScreenPlace){SCREEN_LAST_ROW, COLUMNS});
    else if (action == SCREEN_ERASE_FROM_START)
        blank_out(terminal, (ScreenPlace){0, 0}, past_cursor);
    else
        blank_out(terminal, action == SCREEN_ERASE_LINE_TO_END ? cursor : line_start,
                  action == SCREEN_ERASE_LINE_FROM_START ? past_cursor : line_end);
}
