#include "server/session/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/base/wrap.h"
#include "server/session/session.h"
#include "terminals/emulation.h"

enum {
    SAY_SIZE = 600,
    USUAL_WIDTH = 80,
    ANSWER_ROOM = 3,
    MESSAGE_BACKLOG = 32 * 1024
};

/* What breaks in from elsewhere is not noted, or other users could keep this one from idling. */
static void note_printing(Session *session)
{
    session->alarms.printed_at =
        uv_now(session->server->loop) + terminal_printing_time(session->terminal);
}

void session_write(Session *session, const char *text, size_t length)
{
    if (session->terminal == NULL || length == 0)
        return;
    terminal_write(session->terminal, text, length);
    session_note_written(session, text, length);
    note_printing(session);
}

static void note_shown(void *session, const char *text, size_t length)
{
    session_note_written(session, text, length);
}

void session_write_from_basic(Session *session, const char *text, size_t length)
{
    if (session->terminal == NULL || length == 0)
        return;
    if (terminal_emulation(session->terminal) == NULL) {
        terminal_watch_for_emulation(session->terminal, text, length);
        session_write(session, text, length);
    } else {
        terminal_write_emulated(session->terminal, text, length, note_shown, session);
        note_printing(session);
    }
}

void session_note_written(Session *session, const char *text, size_t length)
{
    const char *line_end = memrchr(text, '\n', length);
    if (line_end != NULL) {
        session->tail.length = 0;
        length -= (size_t)(line_end + 1 - text);
        text = line_end + 1;
    }
    const size_t room = TAIL_SIZE - session->tail.length;
    memcpy(session->tail.text + session->tail.length, text, length < room ? length : room);
    session->tail.length += length < room ? length : room;
}

/* Some terminals start a new line by themselves once the last column is filled. One whose width is
 * not known is left to fold its own lines. */
static size_t room_on_line(const Terminal *terminal)
{
    return terminal_width(terminal) != 0 ? terminal_width(terminal) - 1 : SIZE_MAX;
}

static void write_line(Terminal *terminal, char *text)
{
    text_make_harmless(text);
    if (terminal_column(terminal) != 0)
        terminal_write(terminal, "\r\n", 2);
    const size_t room = room_on_line(terminal);
    const size_t later_indent = wrap_indent(text, room);
    size_t indent = 0;
    do {
        const size_t length = wrap_line_length(text, room - indent);
        for (size_t i = 0; i < indent; i++)
            terminal_write(terminal, " ", 1);
        terminal_write(terminal, text, length);
        terminal_write(terminal, "\r\n", 2);
        text += length + strspn(text + length, " ");
        indent = later_indent;
    } while (*text != '\0');
}

static void say_line(Session *session, char *text)
{
    SideChannel *channel = session->connection.side_channel;
    write_line(session->terminal, text);
    if (channel != NULL)
        channel->overhear(channel, text);
}

void session_write_prompt(Session *session, const char *text)
{
    session_fresh_line(session);
    while (session->terminal != NULL && *text != '\0') {
        const size_t length = wrap_line_length(text, room_on_line(session->terminal) - ANSWER_ROOM);
        const char *rest = text + length + strspn(text + length, " ");
        session_write(session, text, *rest != '\0' ? length : strlen(text));
        if (*rest != '\0')
            session_write(session, "\r\n", 2);
        text = rest;
    }
}

void session_say(Session *session, const char *format, ...)
{
    char text[SAY_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (session->terminal != NULL) {
        say_line(session, text);
        note_printing(session);
    }
    session->tail.length = 0;
}

void session_say_aside(Session *session, const char *format, ...)
{
    char text[SAY_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (session->terminal != NULL)
        say_line(session, text);
}

unsigned session_width(const Session *session)
{
    const unsigned width = session->terminal != NULL ? terminal_width(session->terminal) : 0;
    return width == 0 ? USUAL_WIDTH : width < TERMINAL_WIDTH_MAX ? width : TERMINAL_WIDTH_MAX;
}

void session_say_wrapped(Session *session, unsigned indent, const char *text)
{
    const size_t room = session_width(session) - 1 - indent;
    while (*text != '\0') {
        const size_t length = wrap_line_length(text, room);
        session_say(session, "%*s%.*s", (int)indent, "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

void session_repeat_prompt(Session *session)
{
    terminal_write(session->terminal, session->tail.text, session->tail.length);
    terminal_retype(session->terminal);
}

bool session_notify(Session *session, const char *format, ...)
{
    char text[SAY_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (session->terminal == NULL || terminal_is_binary(session->terminal) ||
        terminal_output_pending(session->terminal) > MESSAGE_BACKLOG)
        return false;
    write_line(session->terminal, text);
    if (session_awaits_input(session))
        session_repeat_prompt(session);
    terminal_flush(session->terminal);
    return true;
}

void session_warn_of_shutdown(Session *session, int64_t seconds)
{
    session_notify(session, "The system will shut down in %lld second%s.%s", (long long)seconds,
                   seconds == 1 ? "" : "s",
                   session->user.is_guest ? " A guest's work is not kept." : "");
}

void session_fresh_line(Session *session)
{
    if (session->terminal != NULL && terminal_column(session->terminal) != 0)
        session_write(session, "\r\n", 2);
}

void session_reply(Session *session, const char *format, ...)
{
    char text[2 * BASIC_WHY_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    session_say(session, "%s", text);
    session_prompt(session);
}
