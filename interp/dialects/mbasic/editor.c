/* EDIT, which was made for a printing terminal: what has been printed of the line is what lies to
 * the left of the cursor. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/byte_codes.h"
#include "interp/text/characters.h"

enum {
    ESCAPE = 0x1B,
    RUB_OUT = 0x7F,
    COUNT_MAX = 255
};

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* Where the character after the one at `at` starts. */
static size_t after(const Editor *editor, size_t at)
{
    at += editor->text[at] != '\0';
    while (continues_character(editor->text[at]))
        at++;
    return at;
}

static size_t before(const Editor *editor, size_t at)
{
    while (at > 0 && continues_character(editor->text[--at]))
        continue;
    return at;
}

static void show(Runtime *runtime, const Editor *editor, size_t from, size_t to)
{
    char text[STORED_LINE_MAX + 1];
    text_terminate(text, sizeof text, (Text){editor->text + from, to - from});
    print_source(runtime, text);
}

static void ring(Runtime *runtime)
{
    print_raw(runtime, "\a", 1);
}

static void move_to(Runtime *runtime, Editor *editor, size_t place)
{
    show(runtime, editor, editor->cursor, place);
    editor->cursor = place;
}

static void remove_between(Editor *editor, size_t from, size_t to)
{
    memmove(editor->text + from, editor->text + to, strlen(editor->text + to) + 1);
    editor->cursor = from;
}

static void delete_between(Runtime *runtime, Editor *editor, size_t from, size_t to)
{
    if (from == to)
        return;
    print_source(runtime, "\\");
    show(runtime, editor, from, to);
    print_source(runtime, "\\");
    remove_between(editor, from, to);
}

static void start_line(Runtime *runtime, Editor *editor)
{
    print_fresh_line(runtime);
    print_formatted(runtime, "%d ", editor->number);
    editor->cursor = 0;
    editor->count = 0;
    editor->mode = EDITOR_COMMAND;
}

static Step open_line(Machine *machine, Editor *editor)
{
    const Line *line = program_find(shell_program(machine), editor->number);
    if (line == NULL)
        return fail_no_line(machine, editor->number);
    const char *body = line->text + line->body;
    snprintf(editor->text, sizeof editor->text, "%s", body + (*body == ' '));
    start_line(runtime_of(machine), editor);
    return STEP_NEXT;
}

/* For a terminal at which the editor's keys cannot be pressed. */
static Step offer_line(Machine *machine, int32_t number)
{
    if (program_find(shell_program(machine), number) == NULL)
        return fail_no_line(machine, number);
    shell_offer_line(machine, number);
    return machine_end(machine, ENDING_EDIT);
}

static Step store_line(Machine *machine, Editor *editor)
{
    char line[sizeof "65529 " + STORED_LINE_MAX];
    snprintf(line, sizeof line, "%d %s", editor->number, editor->text);
    print_line_end(runtime_of(machine));
    return shell_enter_line(machine, line);
}

static void insert(Runtime *runtime, Editor *editor, char key)
{
    char number[sizeof "65529 "];
    const size_t taken = (size_t)snprintf(number, sizeof number, "%d ", editor->number);
    char *place = editor->text + editor->cursor;
    const bool is_full =
        taken + strlen(editor->text) >= STORED_LINE_MAX ||
        (!continues_character(key) && taken + byte_codes_measure(editor->text) >= BASIC_LINE_MAX);
    if (is_full || key == RUB_OUT || ((uint8_t)key < ' ' && key != '\a' && key != '\t')) {
        ring(runtime);
        return;
    }
    memmove(place + 1, place, strlen(place) + 1);
    *place = key;
    move_to(runtime, editor, editor->cursor + 1);
}

static void take_inserted_key(Runtime *runtime, Editor *editor, char key)
{
    const size_t last = before(editor, editor->cursor);
    if (key == ESCAPE) {
        editor->mode = EDITOR_COMMAND;
    } else if ((key == RUB_OUT || key == '\b') && editor->cursor > 0) {
        print_words(runtime, key == RUB_OUT ? "_" : "\b \b");
        remove_between(editor, last, editor->cursor);
    } else {
        insert(runtime, editor, key);
    }
}

static void take_changed_key(Runtime *runtime, Editor *editor, char key)
{
    if ((uint8_t)key < ' ' || (uint8_t)key >= RUB_OUT) {
        ring(runtime);
        return;
    }
    remove_between(editor, editor->cursor, after(editor, editor->cursor));
    insert(runtime, editor, key);
    if (--editor->count == 0 || editor->text[editor->cursor] == '\0') {
        editor->count = 0;
        editor->mode = EDITOR_COMMAND;
    }
}

/* The character at the cursor is not looked at. One that is not found is at the line's end. */
static void take_sought_key(Runtime *runtime, Editor *editor, char key)
{
    size_t place = editor->cursor;
    while (editor->count > 0 && editor->text[place] != '\0') {
        place = after(editor, place);
        editor->count -= editor->text[place] == key;
    }
    if (editor->mode == EDITOR_KILLING)
        delete_between(runtime, editor, editor->cursor, place);
    else
        move_to(runtime, editor, place);
    editor->count = 0;
    editor->mode = EDITOR_COMMAND;
}

static size_t ahead_by(const Editor *editor, uint32_t count)
{
    size_t place = editor->cursor;
    while (count-- > 0)
        place = after(editor, place);
    return place;
}

static void move_back(Runtime *runtime, Editor *editor, char key, uint32_t count)
{
    for (; count > 0 && editor->cursor > 0; count--) {
        const size_t last = before(editor, editor->cursor);
        if (key == RUB_OUT)
            show(runtime, editor, last, editor->cursor);
        else
            print_raw(runtime, "\b", 1);
        editor->cursor = last;
    }
}

static void await_key(Editor *editor, EditorMode mode, uint32_t count)
{
    editor->mode = mode;
    editor->count = count;
}

static Step take_command(Machine *machine, Editor *editor, char key)
{
    Runtime *runtime = runtime_of(machine);
    const uint32_t count = editor->count > 0 ? editor->count : 1;
    const size_t end = strlen(editor->text);
    editor->count = 0;
    switch (upper_case(key)) {
    case ' ':
        move_to(runtime, editor, ahead_by(editor, count));
        break;
    case RUB_OUT:
    case '\b':
        move_back(runtime, editor, key, count);
        break;
    case 'D':
        delete_between(runtime, editor, editor->cursor, ahead_by(editor, count));
        break;
    case 'H':
        remove_between(editor, editor->cursor, end);
        editor->mode = EDITOR_INSERTING;
        break;
    case 'X':
        move_to(runtime, editor, end);
        editor->mode = EDITOR_INSERTING;
        break;
    case 'I':
        editor->mode = EDITOR_INSERTING;
        break;
    case 'C':
        if (editor->cursor < end)
            await_key(editor, EDITOR_CHANGING, count);
        break;
    case 'S':
        await_key(editor, EDITOR_SEARCHING, count);
        break;
    case 'K':
        await_key(editor, EDITOR_KILLING, count);
        break;
    case 'L':
        move_to(runtime, editor, end);
        start_line(runtime, editor);
        break;
    case 'A':
        return open_line(machine, editor);
    case 'E':
        return store_line(machine, editor);
    case 'Q':
        return machine_end(machine, ENDING_COMMAND);
    default:
        ring(runtime);
    }
    return STEP_NEXT;
}

static Step take_key(Machine *machine, Editor *editor, char key)
{
    Runtime *runtime = runtime_of(machine);
    if (key == '\r' || key == '\n') {
        move_to(runtime, editor, strlen(editor->text));
        return store_line(machine, editor);
    }
    if (editor->mode == EDITOR_INSERTING)
        take_inserted_key(runtime, editor, key);
    else if (editor->mode == EDITOR_CHANGING)
        take_changed_key(runtime, editor, key);
    else if (editor->mode != EDITOR_COMMAND)
        take_sought_key(runtime, editor, key);
    else if (!is_digit(key))
        return take_command(machine, editor, key);
    else if (editor->count <= COUNT_MAX)
        editor->count = editor->count * 10 + (uint32_t)(key - '0');
    return STEP_NEXT;
}

/* b is the line. */
static Step edit(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    Mbasic *own = mbasic_of(machine);
    Editor *editor = &own->editor;
    TRY(print_ready(runtime));
    if (machine->progress.phase == 0) {
        TRY(mbasic_check_unprotected(machine));
        editor->number = own->current_line = mbasic_resolve_line(machine, instruction->b);
        if (runtime->terminal.sends_lines)
            return offer_line(machine, editor->number);
        TRY(open_line(machine, editor));
        machine->progress.phase++;
    }
    for (;;) {
        uint8_t key;
        TRY(input_key(runtime, &key));
        charge(machine, STORED_LINE_MAX);
        TRY(take_key(machine, editor, (char)key));
        TRY(print_ready(runtime));
    }
}

void mbasic_compile_edit(Compiler *compiler)
{
    const LineRange range = mbasic_take_range(compiler);
    if (range.first == NO_LINE || range.last != range.first)
        compile_fail(compiler, FAULT_LINE_EXPECTED);
    emit_native(compiler, NATIVE(edit), 0, range.first, 0);
}
