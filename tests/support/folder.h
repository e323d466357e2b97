/* Temporary folders, and the files in them. Each function fails the test if it cannot do its job.
 */
#ifndef TESTS_SUPPORT_FOLDER_H
#define TESTS_SUPPORT_FOLDER_H

#include "tests/support/check.h"

/* A new, empty folder, removed when the test ends. Its path is short enough to hold a socket. */
const char *folder_new(void);

/* Writes a file in the folder, and gives its path. */
const char *folder_write(const char *folder, const char *name, const char *text);
const char *folder_write_bytes(const char *folder, const char *name, const void *bytes,
                               size_t length);

/* All of a file, with a NUL after it. */
Capture capture_file(const char *path);

bool path_exists(const char *path);

#endif
