/* Putting a new text in the program's place, with nothing shown on the terminal. */
#ifndef SERVER_ACTIVITIES_PROGRAM_REPLACEMENT_H
#define SERVER_ACTIVITIES_PROGRAM_REPLACEMENT_H

#include "server/session/session.h"

/* `why` is NULL if it was done. Otherwise `row` is as basic_refused_row gives it. */
typedef void (*ProgramReplaced)(Session *session, const char *why, size_t row);

/* For a session that is waiting at BASIC's prompt, where any half-typed line stays. It takes over
 * `text`, which is as basic_replace_program wants it. `then` may come after the terminal has gone.
 */
void program_replacement_begin(Session *session, char *text, size_t length, ProgramReplaced then);

/* False once `then` has been called, or if something else has taken the session over. */
bool program_replacement_is_under_way(const Session *session);

#endif
