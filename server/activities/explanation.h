/* Our own help, which comes after the dialect's messages unless EXPLAIN is off. */
#ifndef SERVER_ACTIVITIES_EXPLANATION_H
#define SERVER_ACTIVITIES_EXPLANATION_H

#include "server/session/session.h"

/* For when the interpreter has finished something: explains an error, warns of a line that cannot
 * be run, and gives its notices. */
void explain_outcome(Session *session);

/* Only the notices, such as that UNDO would bring back what a system command has just removed. */
void explain_changes(Session *session);

/* Says something beside the dialect's own output. For a script, it goes to standard error. */
void explain_aside(Session *session, const char *notice);

/* Explains the last error again, whether or not EXPLAIN is on. */
void explain_last_error(Session *session);

/* The system commands, as the interpreter's advice wants them. */
HostCommands explanation_commands(const Session *session);

#endif
