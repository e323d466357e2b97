/* The files of the terminal in the browser, which are built into the program. */
#ifndef TERMINALS_PAGE_FILES_H
#define TERMINALS_PAGE_FILES_H

#include <stddef.h>

typedef struct {
    const char *name;
    const char *type; /* for Content-Type */
    const unsigned char *bytes;
    size_t size;
} PageFile;

/* All of them, and then one with no name. The build writes this. */
extern const PageFile page_files[];

/* The file with a name such as "index.html", or NULL. There is none at all in a program that was
 * built without the page's packages. */
const PageFile *page_file(const char *name);

/* The Content-Security-Policy to send with each. */
const char *page_policy(void);

#endif
