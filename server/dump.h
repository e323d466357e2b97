/* `tsbasic run --dump`. */
#ifndef SERVER_DUMP_H
#define SERVER_DUMP_H

#include "interp/program_reader.h"

/* Prints each line of the program with its bytecode, and runs nothing. Returns the exit status. */
int dump_program(const char *path, const Dialect *dialect, const ProgramText *program,
                 size_t work_area);

#endif
