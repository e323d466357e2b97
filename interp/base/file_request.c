#include "interp/base/file_request.h"

#include <stdio.h>
#include <string.h>

static void drop_from_each_end(const char **name, size_t *length, char mark, size_t most)
{
    const char *start = *name;
    const char *end = start + *length;
    for (size_t i = 0; i != most && start != end && start[0] == mark; i++)
        start++;
    for (size_t i = 0; i != most && start != end && end[-1] == mark; i++)
        end--;
    *name = start;
    *length = (size_t)(end - start);
}

void file_name_unquote(const char **name, size_t *length)
{
    drop_from_each_end(name, length, ' ', SIZE_MAX);
    drop_from_each_end(name, length, '"', 1);
}

bool file_name_fits(const char *name, size_t length)
{
    const char *slash = memchr(name, '/', length);
    const size_t owner_length = slash != NULL ? (size_t)(slash - name) : 0;
    return owner_length <= FILE_OWNER_MAX && length - owner_length <= FILE_OWN_NAME_MAX;
}

void program_source_add_author(ProgramSource *source, const char *author)
{
    if (author[0] != '\0' && strcmp(author, source->author) != 0)
        snprintf(source->author, sizeof source->author, "%s",
                 source->author[0] == '\0' ? author : SEVERAL_AUTHORS);
}
