/* $WHOAMI, which tells a program who is running it, and when. It is stored nowhere. */
#ifndef SERVER_SESSION_WHOAMI_H
#define SERVER_SESSION_WHOAMI_H

#include "server/session/file_job.h"

#define WHOAMI_NAME "WHOAMI"

/* No stored file has this. */
#define WHOAMI_ID INT64_C(-1)

/* Describes it in `file`, and gives its contents as the job's dialect reads them. */
RecordFile whoami_make(const FileJob *job, StoredFile *file);

#endif
