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

/* From version 5, xterm.js draws with style elements of its own making. */
#if XTERM_MAJOR >= 5
#define STYLES "'self' 'unsafe-inline'"
#else
#define STYLES "'self'"
#endif

const char *page_policy(void)
{
    return "default-src 'none'; script-src 'self'; style-src " STYLES "; font-src 'self'; "
           "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
           "frame-ancestors 'none'";
}
