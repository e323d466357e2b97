/* The system commands for rca's compiler. */
#include <string.h>

#include "server/activities/compiling.h"
#include "server/activities/hex_run.h"
#include "server/commands/commands.h"
#include "server/session/file_job.h"

/* Says why not, if the command cannot go on. */
static bool take_name(Session *session, const char *command, const char *text,
                      char name[FILE_NAME_MAX + 1])
{
    if (basic_dialect(session->basic) != dialect_find("rca"))
        session_reply(session, "%s is for the 1802 of RCA BASIC 1. DIALECT rca changes to that.",
                      command);
    else if (strchr(text, ' ') != NULL || !files_read_name(session, text, strlen(text), name))
        session_reply(session, "Give a file name, with no blanks, as in %s GAME.", command);
    else
        return true;
    return false;
}

void command_compile(Session *session, const char *arguments)
{
    enum {
        LONGEST = STORED_NAME_MAX - sizeof HEX_ENDING
    };
    /* A program from a library or another user is compiled among the user's own files. */
    const char *last = basic_program_name(session->basic);
    if (basic_program_source(session->basic)->author[0] != '\0' && strchr(last, '/') != NULL)
        last = strchr(last, '/') + 1;
    char name[FILE_NAME_MAX + 1];
    if (!take_name(session, "COMPILE", arguments[0] != '\0' ? arguments : last + strspn(last, "$*"),
                   name))
        return;
    char *dot = strrchr(name, '.');
    if (dot != NULL && (strcmp(dot, ".BAS") == 0 || strcmp(dot, HEX_ENDING) == 0))
        *dot = '\0';
    if (basic_program_length(session->basic) == 0)
        session_reply(session, "There is no program to compile. Type one, or LOAD it first.");
    else if (strlen(name) > LONGEST)
        session_reply(session, "That name is too long: it may have %d characters.", LONGEST);
    else
        compiling_begin(session, name);
}

void command_go(Session *session, const char *arguments)
{
    char name[FILE_NAME_MAX + 1];
    if (take_name(session, "GO", arguments, name))
        hex_run_begin(session, name);
}
