/* Typing at a terminal in any dialect. Their prompts differ, and some have none after a numbered
 * line, so these wait for the answer to a system command that is typed behind the rest. */
#ifndef TESTS_SUPPORT_TALK_H
#define TESTS_SUPPORT_TALK_H

#include "tests/support/client.h"

#define TALK_PASSWORD "open sesame"

/* Adds a user who starts in the dialect and has its name, and logs in with no echo. */
Client *talk_add_user(const TestServer *server, const char *dialect);

/* Logs in as a user whose password is TALK_PASSWORD. */
Client *talk_log_in(const TestServer *server, const char *name);

/* Types the lines, which have LF between. */
void talk_type(Client *client, const char *lines);

/* The same, and gives all that was printed until they had been dealt with. */
const char *talk(Client *client, const char *lines);

/* The bytes of a stored file. */
Ran talk_export(const TestServer *server, const char *owner, const char *name);

#endif
