#include "terminals/page/files.h"

#include <string.h>

const PageFile *page_file(const char *name)
{
    for (const PageFile *file = page_files; file->name != NULL; file++) {
        if (strcmp(file->name, name) == 0)
            return file;
    }
    return NULL;
}

/* xterm.js draws with style elements of its own making, so those must be allowed. */
const char *page_policy(void)
{
    return "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
           "font-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action "
           "'none'; "
           "frame-ancestors 'none'";
}
