/* A system command: a row of the table that a session is given. */
#ifndef SERVER_SESSION_COMMAND_H
#define SERVER_SESSION_COMMAND_H

#include "server/session/role.h"

typedef struct {
    const char *name;

    /* Must see that session_prompt is called, now or later, unless it hands the terminal on. */
    void (*run)(Session *session, const char *arguments);

    const char *form;
    const char *help;

    /* If not NULL, this says whether a line is for the command, in place of the usual rule. */
    bool (*claims)(const char *arguments);

    Role role; /* that is needed. Such rows come last, and others do not see them */
} Command;

#endif
