#include "server/activities/command_line.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

bool command_is_known(const Session *session, const Command *command)
{
    return command->name != NULL && command->role <= account_role(&session->user.account);
}

/* The command that starts the line, and what follows it; NULL if there is none. */
static const Command *find_command(const Session *session, const char *line, const char **arguments)
{
    size_t length = 0;
    while (isascii(line[length]) && isalpha(line[length]))
        length++;
    *arguments = line + length + strspn(line + length, " ");
    for (const Command *command = session->commands; command_is_known(session, command);
         command++) {
        if (strlen(command->name) == length && strncasecmp(command->name, line, length) == 0)
            return command;
    }
    return NULL;
}

static bool is_for_system(const Session *session, const Command *command, const char *line,
                          const char *arguments)
{
    if (command->claims != NULL)
        return command->claims(arguments);
    return !advice_has_use_for(basic_dialect(session->basic), command->name, line);
}

const char *command_line_slash_for(const Session *session, const char *name)
{
    return advice_has_use_for(basic_dialect(session->basic), name, name) ? "/" : "";
}

bool command_line_take(Session *session, const char *line, bool must_be)
{
    line += strspn(line, " ");
    const bool is_forced = line[0] == '/' || must_be;
    line += line[0] == '/';
    const char *arguments;
    const Command *command = find_command(session, line + strspn(line, " "), &arguments);
    char trimmed[LINE_CAPACITY + 1];
    TEXT_COPY(trimmed, arguments);
    for (size_t length = strlen(trimmed); length > 0 && trimmed[length - 1] == ' ';)
        trimmed[--length] = '\0';
    if (!is_forced && (command == NULL || !is_for_system(session, command, line, trimmed)))
        return false;
    session->is_command_forced = is_forced;
    if (command == NULL)
        session_reply(session, "That is not a system command. HELP lists them.");
    else if (command->role > session_authority(session).role)
        session_reply(session, ROLE_NEEDS_SECURITY);
    else if (trimmed[0] != '\0' && strcmp(command->form, command->name) == 0)
        session_reply(session, "Nothing was done. Type %s alone.", command->name);
    else
        command->run(session, trimmed);
    return true;
}
