/* `ann/`: the program in a pupil's workspace, as a file that is stored nowhere. */
#ifndef SERVER_SESSION_UNSAVED_PROGRAM_H
#define SERVER_SESSION_UNSAVED_PROGRAM_H

#include "server/session/file_job.h"

#define UNSAVED_PROGRAM_ID INT64_C(-2)

/* On the loop. The user's session whose program matters most: one that is unsaved, and then the
 * one that was last used. NULL if the user has none, so that only a checkpoint can tell. */
const Session *unsaved_program_session(const Server *server, const char *user);

/* Sets job->file and job->access, and leaves the text in the job's scratch. STORE_MISSING if there
 * is no program, or it is not to be seen. */
StoreStatus unsaved_program_find(Database *database, FileJob *job, const char *user);

#endif
