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

    /* With no server running, each call opens the database afresh, unless this gives it somewhere
     * to keep it for the next. That starts as NULL, and ends with client_close_server. */
    Server **kept;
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

/* Writes a group's files to a folder, and returns the exit status: a failure unless every one was
 * written. In group_export.c. */
int client_export_group(const Client *client, const AdminRequest *request, char *const *arguments,
                        int count);

/* Has a command that is known to parse carried out, by the server if there is one. In call.c. */
Outcome client_call(const Client *client, char *const *arguments, int count, const char *payload,
                    size_t payload_length);

/* `server` may be NULL. In call.c. */
void client_close_server(Server *server);

/* False, with errno set, if it cannot. In call.c. */
bool client_write_all(int fd, const void *bytes, size_t length);

/* Shows a command's output afresh every second, until a key is pressed. In watch.c. */
int client_watch(const Client *client, char *const *arguments, int count);

/* Between these two, Control-C makes a read fail instead of ending the process. The second says
 * whether it was pressed. In interrupts.c. */
void client_catch_interrupt(void);
bool client_was_interrupted(void);

/* Reads commands until the end of input. In prompt.c. */
int client_console(const Client *client);

#endif
