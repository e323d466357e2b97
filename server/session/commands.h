/* The system commands, which are the same in every dialect. */
#ifndef SERVER_SESSION_COMMANDS_H
#define SERVER_SESSION_COMMANDS_H

#include "server/session/session.h"

typedef struct {
    const char *name;
    /* It must see that commands_done is called, now or later, unless it hands the terminal on. */
    void (*run)(Session *session, const char *arguments);
    const char *form;
    const char *help;
} Command;

/* Ends with one that has no name. */
extern const Command system_commands[];

/* Carries out the line and returns true, if it is a system command. */
bool commands_take(Session *session, const char *line);

/* Brings back the prompt. */
void commands_done(Session *session);

/* Says something, and brings back the prompt. */
void commands_reply(Session *session, const char *format, ...) PRINTF_LIKE(2);

/* Whether the current command may throw the program away. If not, the user has been asked, and on a
 * yes the command is run again. */
bool commands_may_discard(Session *session);

/* Starts the prompt that takes only system commands. */
void commands_enter_system(Session *session);

/* False if the session is one that cannot be detached. */
bool commands_may_detach(const Session *session);
bool commands_detach(Session *session);

void command_help(Session *session, const char *arguments);     /* help.c */
void command_password(Session *session, const char *arguments); /* password.c */
void command_set(Session *session, const char *arguments);      /* set.c */
void command_who(Session *session, const char *arguments);      /* others.c */
void command_tell(Session *session, const char *arguments);
void command_resume(Session *session, const char *arguments);
void command_catalog(Session *session, const char *arguments); /* file_commands.c */
void command_save_file(Session *session, const char *arguments);
void command_load_file(Session *session, const char *arguments);
void command_unsave(Session *session, const char *arguments);
void command_rename(Session *session, const char *arguments);
void command_copy(Session *session, const char *arguments);
void command_show(Session *session, const char *arguments);
void command_mount(Session *session, const char *arguments);

#endif
