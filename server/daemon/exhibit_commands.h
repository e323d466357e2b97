/* The system commands of an exhibit's visitor. */
#ifndef SERVER_DAEMON_EXHIBIT_COMMANDS_H
#define SERVER_DAEMON_EXHIBIT_COMMANDS_H

#include "server/session/command.h"

/* The usual table, less what reaches other people or outlasts the visit, and with a BYE that starts
 * the exhibit afresh. */
const Command *exhibit_commands(void);

#endif
