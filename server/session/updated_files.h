/* Files that several programs update at once, locking a few blocks at a time. On the store's
 * thread.
 */
#ifndef SERVER_SESSION_UPDATED_FILES_H
#define SERVER_SESSION_UPDATED_FILES_H

#include "server/session/file_job.h"

/* Opens job->file in that way. */
StoreStatus updated_files_lock(Database *database, FileJob *job);

/* Carries out FILE_GET, FILE_PUT or FILE_UNLOCK. */
StoreStatus updated_files_serve(Database *database, FileJob *job);

#endif
