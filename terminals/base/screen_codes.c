#include "terminals/base/screen_codes.h"

#include <string.h>
#include <strings.h>

#include "terminals/base/keys.h"

enum {
    SEVEN_BITS = 0x7F,
    ANY = '?'
};

typedef struct {
    const char *bytes; /* ANY is a parameter; the first row that matches is taken */
    ScreenAction action;
    bool is_telling; /* a program that sends it is for this terminal */
} Code;

struct Emulation {
    const char *name;
    const char *type;
    const Code *codes;
};

/* Lear Siegler's own, and then those that TeleVideo and Kaypro added, which programs mix in. */
static const Code adm3a_codes[] = {
    {"\b", SCREEN_LEFT},
    {"\v", SCREEN_UP},
    {"\f", SCREEN_RIGHT},
    {"\032", SCREEN_CLEAR, true},
    {"\036", SCREEN_HOME},
    {"\033=??", SCREEN_MOVE, true},

    {"\026", SCREEN_DOWN},
    {"\027", SCREEN_ERASE_TO_END},
    {"\030", SCREEN_ERASE_LINE_TO_END},
    {"\033*", SCREEN_CLEAR, true},
    {"\033+", SCREEN_CLEAR},
    {"\033:", SCREEN_CLEAR},
    {"\033;", SCREEN_CLEAR},
    {"\033T", SCREEN_ERASE_LINE_TO_END},
    {"\033t", SCREEN_ERASE_LINE_TO_END},
    {"\033Y", SCREEN_ERASE_TO_END},
    {"\033y", SCREEN_ERASE_TO_END},
    {"\033E", SCREEN_INSERT_LINE},
    {"\033R", SCREEN_DELETE_LINE},
    {"\033Q", SCREEN_INSERT_BLANK},
    {"\033W", SCREEN_DELETE_CHARACTER},
    {"\033G4", SCREEN_REVERSE},
    {"\033G?", SCREEN_REVERSE_END},
    {"\033B0", SCREEN_REVERSE},
    {"\033C0", SCREEN_REVERSE_END},
    {"\033C4", SCREEN_HIDDEN_CURSOR},
    {"\033B4", SCREEN_HIDDEN_CURSOR_END},
    {"\033B?", SCREEN_NOTHING},
    {"\033C?", SCREEN_NOTHING},
    {"\033.?", SCREEN_NOTHING},
    {"\033[", SCREEN_ANSI},
    {NULL},
};

/* The VT52's, and then Heath's own. */
static const Code h19_codes[] = {
    {"\b", SCREEN_LEFT},
    {"\033A", SCREEN_UP},
    {"\033B", SCREEN_DOWN},
    {"\033C", SCREEN_RIGHT},
    {"\033D", SCREEN_LEFT},
    {"\033F", SCREEN_GRAPHICS},
    {"\033G", SCREEN_GRAPHICS_END},
    {"\033H", SCREEN_HOME, true},
    {"\033I", SCREEN_UP_OR_SCROLL},
    {"\033J", SCREEN_ERASE_TO_END, true},
    {"\033K", SCREEN_ERASE_LINE_TO_END, true},
    {"\033Y??", SCREEN_MOVE, true},

    {"\033E", SCREEN_CLEAR, true},
    {"\033L", SCREEN_INSERT_LINE},
    {"\033M", SCREEN_DELETE_LINE},
    {"\033N", SCREEN_DELETE_CHARACTER},
    {"\033@", SCREEN_INSERTING},
    {"\033O", SCREEN_INSERTING_END},
    {"\033b", SCREEN_ERASE_FROM_START},
    {"\033j", SCREEN_SAVE_CURSOR},
    {"\033k", SCREEN_RESTORE_CURSOR},
    {"\033l", SCREEN_ERASE_LINE},
    {"\033o", SCREEN_ERASE_LINE_FROM_START},
    {"\033p", SCREEN_REVERSE, true},
    {"\033q", SCREEN_REVERSE_END},
    {"\033z", SCREEN_RESET},
    {"\033x5", SCREEN_HIDDEN_CURSOR},
    {"\033y5", SCREEN_HIDDEN_CURSOR_END},
    {"\033x?", SCREEN_NOTHING},
    {"\033y?", SCREEN_NOTHING},
    {"\033r?", SCREEN_NOTHING},
    {"\033[", SCREEN_ANSI},
    {NULL},
};

static const Emulation emulations[] = {
    {"ADM3A", "adm3a", adm3a_codes},
    {"H19", "vt52", h19_codes},
    {NULL},
};

const Emulation *emulation_find(const char *name)
{
    for (const Emulation *emulation = emulations; emulation->name != NULL; emulation++) {
        if (strcasecmp(emulation->name, name) == 0)
            return emulation;
    }
    return NULL;
}

const char *emulation_name(const Emulation *emulation)
{
    return emulation->name;
}

const TerminalType *emulation_type(const Emulation *emulation)
{
    return terminal_type_find(emulation->type);
}

/* The first code that starts with these bytes, or NULL. */
static const Code *find_code(const Emulation *emulation, const uint8_t *bytes, size_t length)
{
    for (const Code *code = emulation->codes; code->bytes != NULL; code++) {
        size_t same = 0;
        while (same < length && code->bytes[same] != '\0' &&
               (code->bytes[same] == ANY || (uint8_t)code->bytes[same] == bytes[same]))
            same++;
        if (same == length)
            return code;
    }
    return NULL;
}

const Emulation *emulation_guess(const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    if (memchr(text, KEY_ESCAPE, length) == NULL && memchr(text, CONTROL('Z'), length) == NULL)
        return NULL;
    for (size_t at = 0; at < length; at++) {
        const size_t size = bytes[at] == CONTROL('Z') ? 1 : 2;
        if (size == 2 && (bytes[at] != KEY_ESCAPE || at + 1 == length || bytes[at + 1] == '['))
            continue;
        for (const Emulation *emulation = emulations; emulation->name != NULL; emulation++) {
            const Code *code = find_code(emulation, bytes + at, size);
            if (code != NULL && code->is_telling)
                return emulation;
        }
    }
    return NULL;
}

/* The bell, tab, line ends, fill, and those that work a tape. */
static bool is_common_control(uint8_t byte)
{
    return memchr("\a\t\n\r\021\022\023\024", byte, sizeof "\a\t\n\r\021\022\023\024") != NULL;
}

ScreenAction emulation_read(const Emulation *emulation, CodeReader *reader, uint8_t byte)
{
    /* A control character ends a code that is unfinished, so that no line end is ever lost. */
    if (byte < ' ')
        reader->length = 0;
    if (reader->length == 0 && (byte >= ' ' || is_common_control(byte)))
        return SCREEN_TEXT;

    /* The terminals had seven bits, and programs set the eighth to get a byte past BASIC. */
    reader->bytes[reader->length++] = byte & SEVEN_BITS;
    const Code *code = find_code(emulation, reader->bytes, reader->length);
    if (code != NULL && code->bytes[reader->length] != '\0')
        return SCREEN_NOTHING;
    reader->length = 0;
    if (code != NULL && code->action == SCREEN_MOVE) {
        reader->row = reader->bytes[2] > ' ' ? reader->bytes[2] - (unsigned)' ' : 0;
        reader->column = reader->bytes[3] > ' ' ? reader->bytes[3] - (unsigned)' ' : 0;
    }
    return code != NULL ? code->action : SCREEN_NOTHING;
}

const char *emulation_graphic(uint8_t byte, bool has_unicode)
{
    /* The H19's, from ^ to ~. */
    static const char *const graphics[][2] = {
        {"*", "•"}, {"\\", "◥"}, {"|", "│"}, {"-", "─"}, {"+", "┼"},  {"+", "┐"}, {"+", "┘"},
        {"+", "└"}, {"+", "┌"},  {"#", "±"}, {">", "→"}, {"#", "▒"},  {"/", "÷"}, {"v", "↓"},
        {".", "▗"}, {".", "▖"},  {"'", "▘"}, {"'", "▝"}, {"\"", "▀"}, {"|", "▐"}, {"/", "◤"},
        {"+", "┬"}, {"+", "┤"},  {"+", "┴"}, {"+", "├"}, {"X", "╳"},  {"/", "╱"}, {"\\", "╲"},
        {"-", "▔"}, {"_", "▁"},  {"|", "▏"}, {"|", "▕"}, {"P", "¶"},
    };
    _Static_assert(sizeof graphics / sizeof graphics[0] == '~' - '^' + 1, "one for each");
    return byte >= '^' && byte <= '~' ? graphics[byte - '^'][has_unicode] : NULL;
}
