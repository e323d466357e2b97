/* Short ways to say what an operator and the users do. */
#ifndef TESTS_SUPPORT_OPERATOR_H
#define TESTS_SUPPORT_OPERATOR_H

#include "tests/support/client.h"

/* The password of everyone that operator_enrols. */
#define USUAL_PASSWORD "open sesame"

/* Runs `tsbasic admin` with the words of a line, which is split at blanks. */
Ran operator_tries(const TestServer *server, const char *line);

/* The same for a command that must succeed. Gives its standard output. */
const char *operator_does(const TestServer *server, const char *line);

/* The same for one that must end with `status`. Gives its standard error. */
const char *operator_fails(const TestServer *server, int status, const char *line);

/* operator_enrols(server, "ann --group 7b") */
void operator_enrols(const TestServer *server, const char *name_and_options);

/* The number that follows the first such key in some JSON. */
double json_number_of(const char *json, const char *key);

/* Whether `who` has a session in this state. */
bool operator_sees(const TestServer *server, const char *state);

/* A client that has given the name and the usual password, and waited for nothing more. */
Client *user_calls(const TestServer *server, const char *name);

/* The same, once it is known to be logged in. */
Client *user_arrives(const TestServer *server, const char *name);

/* Types lines that have LF between, in any dialect, and waits until the last has been dealt with.
 * Gives all that was shown, prompts and echo too. A prompt is left unread, so this does not mix
 * with client_command. */
const char *user_types(Client *client, const char *lines);

/* Closes the connection, and waits until the server has noticed. */
void user_loses_line(const TestServer *server, Client *client);

/* Says BYE, with nothing unsaved, and waits for the line to close. */
void user_leaves(Client *client);

#endif
