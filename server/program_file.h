/* A program that is named on the command line. */
#ifndef SERVER_PROGRAM_FILE_H
#define SERVER_PROGRAM_FILE_H

#include <stddef.h>

/* The file's bytes, from malloc; or NULL, having said why on standard error. */
char *program_file_read(const char *path, size_t *length);

#endif
