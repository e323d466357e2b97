/* The system commands, which are the same in every dialect. */
#ifndef SERVER_COMMANDS_COMMANDS_H
#define SERVER_COMMANDS_COMMANDS_H

#include "server/activities/command_line.h"

/* Ends with one that has no name. */
extern const Command system_commands[];

/* The handlers that have files of their own. */

void command_help(Session *session, const char *arguments); /* help.c */
void command_set(Session *session, const char *arguments);  /* set.c */
void command_who(Session *session, const char *arguments);  /* other_users.c */
void command_tell(Session *session, const char *arguments);
void command_resume(Session *session, const char *arguments);
void command_new(Session *session, const char *arguments); /* editing.c */
void command_edit(Session *session, const char *arguments);
void command_renumber(Session *session, const char *arguments);
void command_undo(Session *session, const char *arguments);
void command_cls(Session *session, const char *arguments);
void command_find(Session *session, const char *arguments); /* searching.c */
void command_change(Session *session, const char *arguments);
void command_trace(Session *session, const char *arguments); /* debugging.c */
void command_variables(Session *session, const char *arguments);
void command_catalog(Session *session, const char *arguments);   /* catalog.c */
void command_save_file(Session *session, const char *arguments); /* programs.c */
void command_load_file(Session *session, const char *arguments);
void command_run_file(Session *session, const char *arguments);
bool command_run_claims(const char *arguments);
void command_share(Session *session, const char *arguments);    /* share.c */
void command_versions(Session *session, const char *arguments); /* versions.c */
void command_recover(Session *session, const char *arguments);
void command_admin(Session *session, const char *arguments); /* admin.c */
void command_quiet(Session *session, const char *arguments);
void command_collect(Session *session, const char *arguments); /* collect.c */
void command_try(Session *session, const char *arguments);
void command_class(Session *session, const char *arguments); /* class.c */
void command_hand(Session *session, const char *arguments);  /* hand.c */
void command_watch(Session *session, const char *arguments); /* watch.c */
void command_demo(Session *session, const char *arguments);
void command_mail(Session *session, const char *arguments);   /* mail.c */
void command_ignore(Session *session, const char *arguments); /* ignore.c */
void command_unsave(Session *session, const char *arguments); /* files.c */
void command_rename(Session *session, const char *arguments);
void command_copy(Session *session, const char *arguments);
void command_show(Session *session, const char *arguments);
void command_mount(Session *session, const char *arguments);
void command_register(Session *session, const char *arguments); /* register.c */
void command_compile(Session *session, const char *arguments);  /* compiler.c */
void command_go(Session *session, const char *arguments);

/* Reads a command's one argument as a file's name. If it will not do, it replies with the example.
 */
bool command_take_name(Session *session, const char *arguments, char name[FILE_NAME_MAX + 1],
                       const char *example);

/* Reads it as a group in the user's reach, or with none given, as "" for all that the user teaches.
 * If it will not do, it replies. */
bool command_take_class(Session *session, const char *arguments, char group[STORED_NAME_MAX + 1]);

/* Lists what is shared among the user's own files, or a library's. */
void catalog_shares(Session *session, const char *scope);

#endif
