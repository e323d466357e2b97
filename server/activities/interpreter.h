/* BASIC itself: running the interpreter, and bringing it what it stops for. */
#ifndef SERVER_ACTIVITIES_INTERPRETER_H
#define SERVER_ACTIVITIES_INTERPRETER_H

#include "server/session/file_job.h"

/* Replaces the interpreter, if there is one, with an empty one, from which UNDO can go back. False
 * if there is no memory. */
bool interpreter_start(Session *session, const Dialect *dialect);

/* The same as a step of going back, which is not itself a change to be undone. */
bool interpreter_start_for_undo(Session *session, const Dialect *dialect);

/* Loads the program that a job has fetched, changing dialect if need be, and takes over its text.
 * False, with the cause in the job, if the user may not. */
bool interpreter_load(Session *session, FileJob *job, const char *name, BasicLoadKind how);

/* These end a system command. They renumber the program, change some text throughout it, and prompt
 * with one of its lines already typed. */
void interpreter_renumber(Session *session, int32_t first, int32_t gap);
void interpreter_change(Session *session, const char *old, const char *new);
void interpreter_edit_line(Session *session, int32_t number);

/* Gives it a command, as if that had been typed at its prompt. */
void interpreter_give_line(Session *session, const char *line);

/* Stops what it is doing, as BREAK does. */
void interpreter_break(Session *session);

#endif
