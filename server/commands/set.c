/* The SET command. */
#include <string.h>
#include <strings.h>

#include "server/commands/commands.h"
#include "terminals/emulation.h"

static bool read_count(const char *value, int64_t least, int64_t most, unsigned *count)
{
    char why[SETTINGS_WHY_MAX];
    int64_t number = 0;
    const bool good = value_read_number(value, UNIT_COUNT, least, most, &number, why);
    *count = (unsigned)number;
    return good;
}

/* Each of these returns what is wrong with the value, or NULL. */

static const char *set_width(Session *session, const char *value)
{
    unsigned width;
    if (!read_count(value, TERMINAL_WIDTH_MIN, TERMINAL_WIDTH_MAX, &width))
        return "The width must be from 20 to 255.";
    terminal_set_width(session->terminal, width);
    return NULL;
}

static const char *set_type(Session *session, const char *value)
{
    const TerminalType *type = terminal_type_find(value);
    if (type == NULL)
        return "The terminal types are ANSI, VT52, ADM3A, DUMB, TELETYPE and PETSCII.";
    if (!terminal_can_be(session->terminal, type))
        return "That type needs a line of 8 data bits, and this one has 7.";
    terminal_set_type(session->terminal, type);
    return NULL;
}

static const char *set_emulation(Session *session, const char *value)
{
    const Emulation *emulation = emulation_find(value);
    if (emulation == NULL && strcasecmp(value, "OFF") != 0)
        return "Type SET EMULATE ADM3A, SET EMULATE H19 or SET EMULATE OFF.";
    terminal_set_emulation(session->terminal, emulation);
    return NULL;
}

static const char *set_baud(Session *session, const char *value)
{
    unsigned baud = 0;
    if (strcasecmp(value, "OFF") != 0 && (!read_count(value, 0, TERMINAL_BAUD_MAX, &baud) ||
                                          (baud != 0 && baud < TERMINAL_BAUD_MIN)))
        return "The baud rate must be from 110 to 115200, or 0 for full speed.";
    return terminal_set_baud(session->terminal, baud)
               ? NULL
               : "The speed of a serial line is the operator's to set.";
}

static const char *set_echo(Session *session, const char *value)
{
    bool echoes = false;
    if (!value_read_switch(value, &echoes))
        return "Type SET ECHO ON if you cannot see your keys, or SET ECHO OFF if you see them "
               "twice.";
    terminal_set_echo(session->terminal, echoes);
    return NULL;
}

static const char *set_explain(Session *session, const char *value)
{
    return value_read_switch(value, &session->preferences.explains)
               ? NULL
               : "Type SET EXPLAIN ON or SET EXPLAIN OFF.";
}

static const char *set_tell(Session *session, const char *value)
{
    return value_read_switch(value, &session->preferences.takes_messages)
               ? NULL
               : "Type SET TELL ON or SET TELL OFF.";
}

static const char *change(Session *session, const char *arguments)
{
    static const struct {
        const char *name;
        const char *(*set)(Session *session, const char *value);
    } settings[] = {
        {"WIDTH", set_width},     {"TERMINAL", set_type},     {"TYPE", set_type},
        {"TERM", set_type},       {"BAUD", set_baud},         {"SPEED", set_baud},
        {"EXPLAIN", set_explain}, {"TELL", set_tell},         {"MESSAGES", set_tell},
        {"ECHO", set_echo},       {"EMULATE", set_emulation},
    };
    const size_t length = strcspn(arguments, " =");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (strlen(settings[i].name) == length &&
            strncasecmp(arguments, settings[i].name, length) == 0)
            return settings[i].set(session, arguments + length + strspn(arguments + length, " ="));
    }
    return set_type(session, arguments) == NULL
               ? NULL
               : "You can set WIDTH, TERMINAL, EMULATE, BAUD, ECHO, EXPLAIN and TELL.";
}

void command_set(Session *session, const char *arguments)
{
    if (arguments[0] == '\0') {
        const Emulation *emulation = terminal_emulation(session->terminal);
        session_say(session, "WIDTH %u", session_width(session));
        session_say(session, "TERMINAL %s", terminal_type(session->terminal)->name);
        session_say(session, "BAUD %u", terminal_baud(session->terminal));
        session_say(session, "ECHO %s", terminal_echoes(session->terminal) ? "ON" : "OFF");
        session_say(session, "EXPLAIN %s", session->preferences.explains ? "ON" : "OFF");
        session_say(session, "TELL %s", session->preferences.takes_messages ? "ON" : "OFF");
        session_say(session, "EMULATE %s", emulation != NULL ? emulation_name(emulation) : "OFF");
    } else {
        const char *problem = change(session, arguments);
        if (problem != NULL)
            session_say(session, "%s", problem);
    }
    session_prompt(session);
}
