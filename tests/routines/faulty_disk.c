/* A module with no routines, which gives the server a disk that a test can spoil: while the folder
 * named by TSBASIC_TEST_DISK has a file `full` or `read-only`, SQLite's writes fail as they would.
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <sqlite3.h>

#include "tsbasic_routine.h"

static bool is_marked(const char *name)
{
    const char *folder = getenv("TSBASIC_TEST_DISK");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder != NULL ? folder : "", name);
    return folder != NULL && access(path, F_OK) == 0;
}

static ssize_t write_at(int fd, const void *bytes, size_t length, int64_t offset)
{
    const bool is_full = is_marked("full");
    if (!is_full && !is_marked("read-only"))
        return pwrite(fd, bytes, length, offset);
    errno = is_full ? ENOSPC : EROFS;
    return -1;
}

/* SQLite uses one name or the other, by how it was built. */
__attribute__((constructor)) static void take_over_writes(void)
{
    sqlite3_vfs *system = sqlite3_vfs_find(NULL);
    system->xSetSystemCall(system, "pwrite64", (sqlite3_syscall_ptr)write_at);
    system->xSetSystemCall(system, "pwrite", (sqlite3_syscall_ptr)write_at);
}

const TsbModule TSB_MODULE = {TSB_ROUTINE_VERSION, "faulty disk"};
