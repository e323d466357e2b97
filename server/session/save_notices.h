/* What a user should know when a program has been stored, whichever command stored it. */
#ifndef SERVER_SESSION_SAVE_NOTICES_H
#define SERVER_SESSION_SAVE_NOTICES_H

#include "server/session/file_job.h"

#define NOW_YOURS "It is yours now: when you run it, it can read, change and delete your files."

typedef struct {
    char texts[2][2 * BASIC_WHY_MAX];
    size_t count;
} SaveNotices;

/* For a FILE_SAVE that has succeeded. */
void save_notices_make(const FileJob *job, SaveNotices *notices);

#endif
