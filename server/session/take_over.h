/* Moving a terminal to another of its user's sessions. */
#ifndef SERVER_SESSION_TAKE_OVER_H
#define SERVER_SESSION_TAKE_OVER_H

#include <stdbool.h>
#include <stdint.h>

#include "server/session/types.h"

/* Whether `other` is another session of the same user. */
bool session_is_same_user(const Session *session, const Session *other);

/* Moves the terminal of `from`, which is then dropped, to `to`. */
void session_take_over(Session *from, Session *to);

/* The same for a tab that has come back to its session. Nothing is said: the screen goes on after
 * its first `drawn` bytes. False, leaving `from` alone, if `to` could not keep its place. */
bool session_return_to(Session *from, Session *to, uint64_t drawn);

#endif
