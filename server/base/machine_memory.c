/* How much memory this process may have. libuv's own answer knows only one version of control
 * groups, and nothing of their ancestors. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <uv.h>

#include "server/base/machine_memory.h"
#include "server/base/text.h"

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* A file that is missing, or says "max", sets no limit. */
static size_t read_limit(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return SIZE_MAX;
    const unsigned long long limit =
        fgets(text, sizeof text, file) != NULL ? strtoull(text, NULL, 10) : 0;
    fclose(file);
    return limit > 0 && limit < SIZE_MAX ? (size_t)limit : SIZE_MAX;
}

/* Of the group and its ancestors. In a container the top of the mount may be the group itself,
 * with none of the folders that its name has; the last step finds that too. */
static size_t least_limit(const char *root, const char *mount, const char *group, const char *name)
{
    size_t length = strlen(group);
    for (size_t least = SIZE_MAX;;) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/sys/fs/cgroup%s%.*s/%s", root, mount, (int)length, group,
                 name);
        least = lesser(least, read_limit(path));
        const char *slash = memrchr(group, '/', length);
        if (slash == NULL)
            return least;
        length = (size_t)(slash - group);
    }
}

/* The line is NUMBER:CONTROLLERS:GROUP, and in version 2 has no controllers. */
static size_t limit_of_group(const char *root, char *line)
{
    line[strcspn(line, "\n")] = '\0';
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");
    if (line == NULL)
        return SIZE_MAX;
    /* Over memory.high a process is not killed, but is slowed until it is of no use. */
    if (controllers[0] == '\0')
        return lesser(least_limit(root, "", line, "memory.max"),
                      least_limit(root, "", line, "memory.high"));
    return text_list_has(controllers, "memory")
               ? least_limit(root, "/memory", line, "memory.limit_in_bytes")
               : SIZE_MAX;
}

size_t machine_memory(const char *root)
{
    const uint64_t total = uv_get_total_memory();
    size_t least = total > 0 && total < SIZE_MAX ? (size_t)total : SIZE_MAX;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(path, "re");
    if (groups == NULL)
        return least;
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups) != NULL;)
        least = lesser(least, limit_of_group(root, line));
    fclose(groups);
    return least;
}
