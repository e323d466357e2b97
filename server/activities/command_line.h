/* Telling a system command from a line of BASIC, and carrying it out. */
#ifndef SERVER_ACTIVITIES_COMMAND_LINE_H
#define SERVER_ACTIVITIES_COMMAND_LINE_H

#include "server/session/session.h"

/* Carries out the line and returns true, if it is a system command or `must_be` one. */
bool command_line_take(Session *session, const char *line, bool must_be);

/* False for the row that ends the user's part of the table. */
bool command_is_known(const Session *session, const Command *command);

/* "/" if the dialect has a use of its own for a system command's name, and otherwise "". */
const char *command_line_slash_for(const Session *session, const char *name);

#endif
