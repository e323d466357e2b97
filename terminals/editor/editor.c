#include "terminals/editor/editor.h"

#include <stdlib.h>
#include <string.h>

#include "terminals/base/keys.h"

/* Changing the text. */

/* Whether the code before the cursor has all of its bytes. */
static bool is_after_whole_code(const Editor *editor)
{
    const size_t start = editor_previous_code(editor, editor->cursor);
    const uint8_t lead = (uint8_t)editor->text[start];
    return editor->cursor - start >= 1U + (lead >= 0xC2) + (lead >= 0xE0) + (lead >= 0xF0);
}

/* The control characters that programs have in their strings. */
static bool may_be_in_string(uint8_t key)
{
    return key == '\t' || key == '\f' || key == '\a';
}

static void insert(Editor *editor, const char *text, size_t length)
{
    const size_t from = editor->cursor;
    char *at = editor->text + from;
    memmove(at + length, at, editor->length - from);
    for (size_t i = 0; i < length; i++)
        at[i] =
            (char)((uint8_t)text[i] < ' ' && !may_be_in_string((uint8_t)text[i]) ? ' ' : text[i]);
    editor->length += length;
    editor->cursor += length;
    editor->effort += length;
    editor_note_change(editor, from);

    /* In mid-line, a character is drawn only when all of its bytes have come. */
    if (editor->cursor == editor->length)
        editor_echo_stored(editor, from, editor->length);
    else if (length > 1 || is_after_whole_code(editor))
        editor_redraw_from(editor, editor_previous_code(editor, from + 1), 0);
}

void editor_insert(Editor *editor, const char *text, size_t length)
{
    const size_t room = LINE_CAPACITY - editor->length;
    const size_t fitting = length < room ? length : room;
    if (fitting > 0)
        insert(editor, text, fitting);
    if (fitting < length && editor->surplus == 0)
        editor_echo(editor, "\a");
    editor->surplus += length - fitting;
}

/* Removes the bytes from `from` up to `to`, on the screen too if it can be done there. */
static void erase(Editor *editor, size_t from, size_t to, bool on_screen)
{
    const size_t old_end = editor_place_of(editor, editor->length);
    if (on_screen)
        editor_move_cursor(editor, from);
    memmove(editor->text + from, editor->text + to, editor->length - to);
    editor->length -= to - from;
    editor->cursor = from;
    editor_note_change(editor, from);
    const size_t new_end = editor_place_of(editor, editor->length);
    if (on_screen)
        editor_redraw_from(editor, from, old_end > new_end ? old_end - new_end : 0);
}

static void set_brackets(Editor *editor, bool open)
{
    if (editor->is_in_brackets != open)
        editor_echo(editor, "\\");
    editor->is_in_brackets = open;
}

static void rub_out(Editor *editor, const LineStyle *style, uint8_t key)
{
    if (editor->surplus > 0) {
        editor->surplus--;
        return;
    }
    if (editor->cursor == 0) {
        editor_echo(editor, style->has_north_star_keys ? "\a" : "");
        return;
    }
    const size_t from = editor_previous_character(editor, editor->cursor);
    size_t codes = 0;
    for (size_t at = from; at < editor->cursor; at = editor_next_code(editor, at))
        codes++;
    const bool on_paper =
        editor->display->type->prints || (key == '_' && !editor->display->type->edits);
    if (on_paper && style->brackets_rubbed_out && key == KEY_DELETE)
        set_brackets(editor, true);
    if (on_paper && (style->echoes_rubbed_out || editor->is_in_brackets))
        editor_echo_stored(editor, from, editor->cursor);
    else if (on_paper)
        editor_echo(editor, "_");
    erase(editor, from, editor->cursor, !on_paper);
    while (codes-- > 0)
        north_star_follow(editor, false);
}

void editor_cancel(Editor *editor)
{
    if (editor->is_hidden)
        explicit_bzero(editor->text, sizeof editor->text);
    editor->length = editor->cursor = editor->surplus = editor->recalled = editor->previous_at = 0;
    editor_note_change(editor, 0);
    editor->is_complete = editor->inserting = editor->is_in_brackets = false;
    editor->state = KEYS_PLAIN;
}

/* With a `notice`, or on paper, the line is left as it stands and typing starts on the next. */
static void cancel_line(Editor *editor, const char *notice)
{
    if (notice == NULL && !editor->display->type->prints) {
        erase(editor, 0, editor->length, true);
    } else {
        editor_move_cursor(editor, editor->length);
        editor_echo(editor, notice != NULL ? notice : "");
        editor_echo(editor, "\r\n");
    }
    editor_cancel(editor);
}

/* History. */

void editor_remember(Editor *editor, const char *line)
{
    editor->previous_at = 0;
    if (line[0] == '\0' || (editor->history[0] != NULL && strcmp(editor->history[0], line) == 0))
        return;
    char *copy = strndup(line, LINE_CAPACITY);
    if (copy == NULL)
        return;
    free(editor->history[HISTORY_SIZE - 1]);
    memmove(editor->history + 1, editor->history, (HISTORY_SIZE - 1) * sizeof editor->history[0]);
    editor->history[0] = copy;
    editor->previous_length = strlen(copy);
}

void editor_forget(Editor *editor)
{
    for (size_t i = 0; i < HISTORY_SIZE; i++)
        free(editor->history[i]);
    Display *display = editor->display;
    explicit_bzero(editor, sizeof *editor);
    editor->display = display;
}

/* Replaces the line with the one `back` lines ago, or with nothing if that is 0. */
static void recall(Editor *editor, size_t back)
{
    if (back > HISTORY_SIZE || (back > 0 && editor->history[back - 1] == NULL) || editor->is_hidden)
        return;
    erase(editor, 0, editor->length, true);
    editor->recalled = back;
    editor->surplus = 0;
    if (back > 0)
        editor_insert(editor, editor->history[back - 1], strlen(editor->history[back - 1]));
}

/* Keys. */

static void take_cursor_key(Editor *editor, uint8_t key)
{
    enum {
        HOME = 1,
        DELETE = 3,
        END = 4,
        OTHER_HOME = 7,
        OTHER_END = 8
    };
    const unsigned number = key == '~' ? editor->parameter : 0;
    const bool at_end = editor->cursor == editor->length;
    if (!editor->display->type->edits || !editor->display->echoes)
        return;
    if (key == 'A')
        recall(editor, editor->recalled + 1);
    else if (key == 'B' && editor->recalled > 0)
        recall(editor, editor->recalled - 1);
    else if (key == 'C' && !at_end)
        editor_move_cursor(editor, editor_next_character(editor, editor->cursor));
    else if (key == 'D' && editor->cursor > 0)
        editor_move_cursor(editor, editor_previous_character(editor, editor->cursor));
    else if (key == 'H' || number == HOME || number == OTHER_HOME)
        editor_move_cursor(editor, 0);
    else if (key == 'F' || number == END || number == OTHER_END)
        editor_move_cursor(editor, editor->length);
    else if (number == DELETE && !at_end)
        erase(editor, editor->cursor, editor_next_character(editor, editor->cursor), true);
}

/* Returns whether the key was part of an escape sequence. */
static bool take_escape(Editor *editor, uint8_t key)
{
    const KeyState state = editor->state;
    if (state == KEYS_SEARCH)
        return false;
    editor->state = key == KEY_ESCAPE ? KEYS_ESCAPE : KEYS_PLAIN;
    if (state == KEYS_PLAIN || key < ' ')
        return key == KEY_ESCAPE;
    if (state == KEYS_ESCAPE) {
        editor->parameter = 0;
        editor->state = key == '[' || key == 'O' ? KEYS_SEQUENCE : KEYS_PLAIN;
        return editor->state == KEYS_SEQUENCE || editor->display->type->short_cursor_keys;
    }
    if (state == KEYS_FUNCTION)
        return true;
    if (key == '[') {
        editor->state = KEYS_FUNCTION;
    } else if (key >= '@') {
        take_cursor_key(editor, key);
    } else {
        editor->parameter =
            key >= '0' && key <= '9' ? editor->parameter % 1000 * 10 + key - '0' : 0;
        editor->state = KEYS_SEQUENCE;
    }
    return true;
}

static void complete_line(Editor *editor, const LineStyle *style)
{
    editor_move_cursor(editor, editor->length);
    editor->text[editor->length] = '\0';
    editor->is_complete = true;
    if (!style->hidden)
        editor_remember(editor, editor->text);
    if (!editor->display->echoes)
        editor->display->column = 0;
    else if (!style->holds_line)
        editor->display->write(editor->display, "\r\n", 2);
}

static void end_file(Editor *editor, uint8_t key)
{
    cancel_line(editor, (const char[]){'^', (char)(key + '@'), '\0'});
    editor->text[editor->length++] = (char)key;
    editor->text[editor->length] = '\0';
    editor->is_complete = true;
}

static void type_character(Editor *editor, uint8_t key)
{
    if (editor->display->type->prints && !editor->is_hidden && key >= 'a' && key <= 'z')
        key = (uint8_t)(key - 'a' + 'A');
    editor_insert(editor, (const char *)&key, 1);
    if (!editor_is_continuation((char)key))
        north_star_follow(editor, true);
}

static void type_control(Editor *editor, const LineStyle *style, uint8_t key)
{
    /* On an ADM-3A, form feed is an arrow key. */
    if (key == '\f' && !(style->is_command && editor->display->type->edits))
        return;
    if (style->is_command && editor_is_in_quotes(editor))
        type_character(editor, key);
    else if (key != '\a')
        type_character(editor, ' ');
}

/* A dialect may edit with a printing key, such as _ or @. A screen has other keys for that, so
 * there it is text inside quotes. */
static bool is_editing_key(Editor *editor, uint8_t key, char editing_key)
{
    return key == (uint8_t)editing_key &&
           (key < ' ' || editor->display->type->prints || !editor_is_in_quotes(editor));
}

/* Whether the line is UTF-8 so far, and its last character wants another byte. */
static bool awaits_continuation(Editor *editor)
{
    unsigned missing = 0;
    editor->effort += editor->cursor;
    for (size_t at = 0; at < editor->cursor; at++) {
        const uint8_t byte = (uint8_t)editor->text[at];
        if (editor_is_continuation((char)byte) != (missing > 0))
            return false;
        missing = missing > 0 ? missing - 1 : 0U + (byte >= 0xC2) + (byte >= 0xE0) + (byte >= 0xF0);
    }
    return missing > 0;
}

/* The image of a tape has parity on its line ends. The owner takes it off the rest of the line. */
static uint8_t without_line_end_parity(Editor *editor, uint8_t key)
{
    if (key == (0x80 | '\n') && editor->length == 0)
        return '\0';
    return key == (0x80 | '\r') && !awaits_continuation(editor) ? '\r' : key;
}

bool editor_key(Editor *editor, const LineStyle *style, uint8_t key)
{
    if (editor->is_complete)
        editor_cancel(editor);
    editor->effort++;
    editor->is_hidden = style->hidden;
    if (editor->length == 0)
        editor->start_column = editor->display->column;
    if (style->is_command)
        key = without_line_end_parity(editor, key);
    if (key == '\0' || take_escape(editor, key) ||
        (style->has_north_star_keys && north_star_key(editor, key)))
        return false;

    set_brackets(editor, editor->is_in_brackets && key == KEY_DELETE);
    const bool is_bare_feed = key == '\n' && editor->display->type->prints;
    if (is_bare_feed && style->line_feed_cancels) {
        cancel_line(editor, "");
    } else if (key == '\r' || (key == '\n' && !(is_bare_feed && style->line_feed_ignored))) {
        complete_line(editor, style);
    } else if (key == '\b' || key == KEY_DELETE || is_editing_key(editor, key, style->rub_out) ||
               (key == CONTROL('Q') && style->has_north_star_keys)) {
        rub_out(editor, style, key);
    } else if (is_editing_key(editor, key, style->cancel)) {
        cancel_line(editor, style->cancel_text);
    } else if (key == (uint8_t)style->end_of_file) {
        end_file(editor, key);
    } else if (key == CONTROL('U')) {
        cancel_line(editor, NULL);
    } else if (may_be_in_string(key)) {
        type_control(editor, style, key);
    } else if (key >= ' ') {
        type_character(editor, key);
    }
    return editor->is_complete;
}

void editor_preload(Editor *editor, const char *text)
{
    editor_cancel(editor);
    editor->is_hidden = false;
    editor->start_column = editor->display->column;
    editor_insert(editor, text, strlen(text));
}

void editor_retype(Editor *editor)
{
    editor->start_column = editor->display->column;
    if (!editor->is_complete)
        editor_redraw_from(editor, 0, 0);
}
