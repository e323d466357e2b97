/* The files that a session has open. */
#ifndef SERVER_SESSION_OPEN_FILES_H
#define SERVER_SESSION_OPEN_FILES_H

#include "server/session/file_job.h"

/* On the store's thread. */

/* Whether job->request is to open job->file as one for taking turns at. */
bool open_files_take_turns(const FileJob *job);

/* Whether the lock on job->file is to be a visitor's. */
bool open_files_is_visit(const FileJob *job);

/* Locks job->file for the session, once it is its turn if the file is one for taking turns at. */
StoreStatus open_files_lock(Database *database, FileJob *job);

/* Carries out a request that names its file by id. Access is decided afresh each time. */
StoreStatus open_files_serve(Database *database, FileJob *job);

/* On the loop. */

/* Lets go of all that the session has open. */
void open_files_close_all(Session *session);

/* Lets go of those that others may be waiting for, and drops the changes to them. */
void open_files_lose_turns(Session *session);

/* Has the locks on blocks yield, once the session has no terminal. */
void open_files_yield_blocks(Session *session);

/* Has every program that has this file open ask again before it goes on with it. */
void open_files_doubt(Server *server, int64_t id);

#endif
