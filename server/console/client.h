/* The operator's side of `tsbasic admin`. */
#ifndef SERVER_CONSOLE_CLIENT_H
#define SERVER_CONSOLE_CLIENT_H

#include "server/admin/admin.h"
#include "server/core/options.h"

/* `tsbasic admin`. Returns the exit status. In client.c. */
int admin_main(const Options *options);

typedef struct {
    const Options *options;
    const char *folder;
    bool json;
} Client;

/* Carries out one command, prints what it says, and returns its exit status. In client.c. */
int client_command(const Client *client, char **arguments, int count);

/* Prints a report, and empties it. In client.c. */
void client_print(Report *report);

/* Tells of a failure on this side in the same form as one in the server, so --json always gives
 * JSON. Returns `status`. In client.c. */
int client_refuse(const Client *client, int status, const char *format, ...) PRINTF_LIKE(3);

/* Imports each path of a request that was parsed from `arguments`, and returns the exit status: a
 * failure unless every one came in. In many_imports.c. */
int client_import_many(const Client *client, const AdminRequest *request, char *const *arguments,
                       int count);

/* Has a command that is known to parse carried out, by the server if there is one. In call.c. */
Outcome client_call(const Client *client, char *const *arguments, int count, const char *payload,
                    size_t payload_length);

/* Shows a command's output afresh every second, until a key is pressed. In watch.c. */
int client_watch(const Client *client, char *const *arguments, int count);

/* Between these two, Control-C makes a read fail instead of ending the process. The second says
 * whether it was pressed. In interrupts.c. */
void client_catch_interrupt(void);
bool client_was_interrupted(void);

/* Reads commands until the end of input. In prompt.c. */
int client_console(const Client *client);

#endif
