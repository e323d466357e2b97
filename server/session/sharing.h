/* Changing how a file is shared, and the words for that. access.h has what it then allows. */
#ifndef SERVER_SESSION_SHARING_H
#define SERVER_SESSION_SHARING_H

#include "server/session/file_job.h"

/* OFF, READ, WRITE or PROGRAMS. */
const char *sharing_name(Sharing sharing);
bool sharing_find(const char *name, Sharing *sharing);

/* On the store's thread, for the file that job->request names. Call open_files_doubt afterwards. */
StoreStatus sharing_set(Database *database, FileJob *job, Sharing sharing, bool is_for_group);

/* Says who may now do what with job->file. */
void sharing_describe(const FileJob *job, char *text, size_t size);

#endif
