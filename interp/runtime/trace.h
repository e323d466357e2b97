/* TRACE, for the dialects that have none of their own. */
#ifndef INTERP_RUNTIME_TRACE_H
#define INTERP_RUNTIME_TRACE_H

#include "interp/vm/machine.h"

/* Prints a line's number in brackets on the terminal, wherever the program's output is going; or
 * waits. */
Step trace_line(Machine *machine, unsigned line);

#endif
