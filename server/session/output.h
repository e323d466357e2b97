/* What the system itself says to a user. With no terminal, these do nothing. */
#ifndef SERVER_SESSION_OUTPUT_H
#define SERVER_SESSION_OUTPUT_H

#include <stdint.h>

#include "server/base/text.h"
#include "server/session/types.h"

enum {
    TAIL_SIZE = 100
};

/* The unfinished line of output, to print again after a message. */
typedef struct {
    char text[TAIL_SIZE];
    size_t length;
} OutputTail;

void session_write(Session *session, const char *text, size_t length);

/* The same for BASIC's output, to which SET EMULATE applies. */
void session_write_from_basic(Session *session, const char *text, size_t length);

/* Takes the text as written without sending it, so that session_repeat_prompt can show it later. */
void session_note_written(Session *session, const char *text, size_t length);

/* Prints a question of the system's on a fresh line, broken so that there is room to answer. */
void session_write_prompt(Session *session, const char *text);

/* Prints a line of the system's, starting at the margin, with any control bytes made harmless. If
 * the terminal's width is known, it is broken at blanks to fit: see base/wrap.h. */
void session_say(Session *session, const char *format, ...) PRINTF_LIKE(2);

/* The same, as a terminal comes or goes: it leaves the prompt for session_repeat_prompt. */
void session_say_aside(Session *session, const char *format, ...) PRINTF_LIKE(2);

/* As session_say, indented, and for any length of text. An unknown width is taken to be 80. */
void session_say_wrapped(Session *session, unsigned indent, const char *text);

unsigned session_width(const Session *session);

/* Breaks in with a message, and puts back what it interrupted. False if it could not be shown. */
bool session_notify(Session *session, const char *format, ...) PRINTF_LIKE(2);

void session_warn_of_shutdown(Session *session, int64_t seconds);

/* Prints again the prompt that was waiting, and what had been typed after it. */
void session_repeat_prompt(Session *session);

/* Ends the line, unless nothing is on it. */
void session_fresh_line(Session *session);

/* Says something, and brings back the prompt. */
void session_reply(Session *session, const char *format, ...) PRINTF_LIKE(2);

#endif
