#include "server/daemon/exhibit_commands.h"

#include "server/activities/confirm_discard.h"
#include "server/commands/commands.h"
#include "server/daemon/exhibits.h"

static const char withheld[] = "TELL,MAIL,IGNORE,HAND,REGISTER,PASSWORD,DETACH,RESUME";
static const char ways_out[] = "BYE,QUIT,EXIT,LOGOUT";

static void leave(Session *session, const char *arguments)
{
    (void)arguments;
    exhibit_reset(session);
}

static void command_leave(Session *session, const char *arguments)
{
    confirm_discard(session, leave, arguments);
}

const Command *exhibit_commands(void)
{
    static Command *table;
    if (table != NULL)
        return table;
    size_t count = 0;
    while (system_commands[count].name != NULL)
        count++;
    table = session_allocate((count + 1) * sizeof *table);
    Command *next = table;
    for (const Command *usual = system_commands; usual->name != NULL; usual++) {
        if (text_list_has(ways_out, usual->name))
            *next++ = (Command){usual->name, command_leave, usual->form, "Ends your visit."};
        else if (!text_list_has(withheld, usual->name))
            *next++ = *usual;
    }
    return table;
}
